"""A table taken as a matrix: where its numbers begin and end, and whether labels frame them.

Words cannot be weights, so a row or column of them holds labels. Numbers are weights unless
something marks them as labels. One mark makes both readings fit, and two declare labels.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import takewhile
from typing import NamedTuple

from lowloss.formats.reading import shown
from lowloss.formats.tables.cells import counts_from_zero, is_gap, is_word, looks_numeric, rough
from lowloss.formats.tables.names import family, is_label_name, is_total_name
from lowloss.formats.tables.table import SAMPLE, Layout, Row, Span, Table, extent
from lowloss.formats.tables.ways import NO, YES, Answers, either

_Cells = list[list[str]]


class _Line(NamedTuple):
    """The cells of a row or column that may be labels, and the ``others`` that it would label."""

    cells: list[str]
    others: _Cells

    @classmethod
    def of(cls, cells: list[str], others: _Cells) -> "_Line":
        """Leave out the gaps at the end, and a total, which is a word among numbers."""
        cells = cells[: extent(cells)]
        return cls(cells[:-1] if any(map(is_total_name, cells[-1:])) else cells, others)

    def is_words(self) -> bool:
        return 2 * sum(map(is_word, self.cells)) > len(self.cells)

    def keys(self) -> list[int]:
        """Return the cells if they are distinct whole numbers, as labels are, and else nothing."""
        whole = all(re.fullmatch(r"-?[0-9]{1,18}", cell) for cell in self.cells)
        return [*map(int, self.cells)] if whole and len({*self.cells}) == len(self.cells) else []

    def counts_up(self) -> bool:
        keys = self.keys()
        long_enough = len(keys) > 2 or keys in ([0, 1], [1, 2])
        return long_enough and keys == list(range(keys[0], keys[0] + len(keys)))

    def stands_above(self, factor: int = 1, least: int = 0) -> bool:
        keys = self.keys()
        if len(keys) < 2 or (lowest := min(keys)) < least:
            return False
        sizes = (abs(rough(x)) for row in self.others for x in row[:SAMPLE] if not is_gap(x))
        return not any(factor * size >= lowest for size in sizes)

    def stands_apart(self) -> bool:
        return self.stands_above(factor=2, least=100)

    def marks(self) -> int:
        """Count the marks that weights hardly ever have, and staff numbers do."""
        return self.counts_up() + self.stands_apart()

    def without_gaps(self) -> "_Line":
        """Leave out the point, too, that a gap makes pandas give to whole numbers."""
        cells = [re.sub(r"[.,]0+$", "", cell) for cell in self.cells if not is_gap(cell)]
        return self._replace(cells=cells)


@dataclass(frozen=True)
class _Block:
    """The first rows of a matrix, below its ``header`` and after ``margin`` unused columns."""

    table: Table
    header: Row | None
    rows: list[Row]
    first: int
    height: int
    margin: int
    width: int

    @cached_property
    def body(self) -> _Cells:
        return [row.cells[self.margin : self.margin + self.width] or [""] for row in self.rows]

    @cached_property
    def names(self) -> list[str]:
        cells = self.header.cells if self.header else []
        return cells[self.margin : None if self.table.typed else extent(cells)]

    @property
    def two_sided(self) -> bool:
        return self.table.reading.options.two_sided

    def first_column(self, skipped: int = 0) -> _Line:
        body = self.body[skipped:]
        return _Line.of([cells[0] for cells in body], [cells[1:] for cells in body])

    def below_first_row(self, header: Row | None) -> "_Block":
        first, rows = self.rows[0].line + 1, self.rows[1:]
        return replace(self, header=header, rows=rows, first=first, height=self.height - 1)


def matrix_layout(table: Table) -> Layout:
    table, doubts = table.as_matrix(), list[str]()
    if declared := table.declared_layout():
        return declared
    rows = [row for row in table.head if any(row.cells) or table.typed]
    titles, header = _top(table, rows)
    rows = rows[len(titles) + (header is not None) :]
    first = rows[0].line if rows else max((row.line for row in table.head), default=0) + 1
    end = table.end_of_data(first, partial(_is_note, header), doubts)
    block = _with_header(_block(table, header, rows, Span(first, end)), titles, doubts)
    corner = f"the column {shown(block.names[0])}" if block.names else "the first column"
    labelled = table.settle("labels", corner, _first_column_as_labels(block), doubts)
    rivals = [row for row in titles if block.header or (labelled and is_word(row.cells[0]))]
    doubts += table.question_titles(rivals, block.header, block.width)
    span = Span(_first_line(block, titles, labelled), end, _width(block, labelled))
    return Layout(table, span, block.header, doubts, None, block.margin, labelled)


def _block(table: Table, header: Row | None, rows: list[Row], span: Span) -> _Block:
    rows = [row for row in rows[:SAMPLE] if row.line < span.end]
    framed = [row.cells for row in ([header, *rows] if header else rows)]
    margin = _margin(framed) if table.header is None else 0
    if header:  # ignoring the first column lets the next one name the rows
        ignored = table.reading.options.ignored
        margin += len([*takewhile(ignored.__contains__, header.cells[margin:-1])])
    width = max(map(extent if table.header is None else len, framed), default=0) - margin
    return _Block(table, header, rows, span.first, table.height(span), margin, width)


def _margin(rows: _Cells) -> int:
    """Count the empty columns before the labels. Before numbers, an empty column is a vertex."""
    start = min((next(at for at, cell in enumerate(row) if cell) for row in rows), default=0)
    return start if any(is_word(row[start]) for row in rows if len(row) > start) else 0


def _first_line(block: _Block, titles: list[Row], labelled: bool) -> int:
    """Without a header or labels, a first row may be all gaps."""
    if block.header or labelled:
        return block.first
    below = (row.line for row in block.table.head if not titles or titles[-1].line < row.line)
    return next(below, block.first)


def _width(block: _Block, labelled: bool) -> int:
    """Return the width that the header gives. R gives the corner no cell."""
    if not (names := block.names):
        return 0
    # In a triangle, only the first label shows that.
    alike = block.first_column().cells[:1] == names[:1] and names[0] not in names[1:]
    cornerless = len(names) < block.width or (alike and not block.table.typed)
    return block.margin + len(names) + (labelled and cornerless)


def _is_note(header: Row | None, row: Row) -> bool:
    label, *cells = filter(None, row.cells)
    unfit = ": " in label or not any(map(looks_numeric, cells))
    return unfit and is_word(label) and not (header and label in header.cells)


def _top(table: Table, rows: list[Row]) -> tuple[list[Row], Row | None]:
    """Return the titles, and the header if it is declared or is a row of words."""
    if table.header is not None:
        return [], rows[0] if table.header and rows else None
    lines = [row.cells[: extent(row.cells)] for row in rows[:SAMPLE]]
    at = None if table.reading.options.header is False else _row_of_names(lines)
    if at is not None:
        return rows[:at], rows[at]
    titles = (at for at in range(len(lines) - 1) if not _is_above_the_matrix(lines[at:]))
    return rows[: next(titles, max(len(lines) - 1, 0))], None


def _row_of_names(lines: _Cells) -> int | None:
    """Above the first full row of numbers, find one that gives each column a name.

    The best has only words, and none twice. Of several the last is taken, since a title may have
    the right width too; but the first if no numbers follow, so that the error names a cell.
    """
    width = max(map(len, lines[len(lines) // 2 :]), default=0)
    all_words, some_words, repeats = list[int](), list[int](), list[int]()
    for at, cells in enumerate(lines):
        names = [*filter(None, cells[1:SAMPLE])]
        words, values = sum(map(is_word, names)), len(names) - sum(map(is_gap, names))
        if 2 * words < values and len(cells) >= width:
            return next(iter(all_words[-1:] + some_words + repeats[-1:]), None)
        enough = len(cells) >= width - 1 and (len({*names}) > 1 or width < 3 or cells[0])
        if enough and 2 * words >= values > 0:
            kind = all_words if words == values else some_words
            (repeats if len({*names}) < len(names) else kind).append(at)
    return next(iter(all_words + some_words + repeats), None)


def _is_above_the_matrix(lines: _Cells) -> bool:
    """Tell whether the first of several lines is no part of a matrix without a row of names."""
    first, second = lines[:2]
    if len(first) == 1 and is_word(second[0]):
        if first[0].isdecimal():
            return True  # PHYLIP puts the number of rows above them
        if list(map(len, lines[1:3])) == [2, 3] and rough(second[1]) not in (0, 1):
            return False  # the tip of a triangle without its diagonal
    upper_level = not first[0] and len(set(first)) == 2 and is_word(first[-1])  # of a pivot table
    return upper_level or _is_title(first)


def _is_title(cells: list[str]) -> bool:
    return [*map(is_word, filter(None, cells))] == [True]


def _with_header(block: _Block, titles: list[Row], doubts: list[str]) -> _Block:
    """Take a first row of numbers for the header, or question a header that has numbers."""
    table, header = block.table, block.header
    if block.rows and header is None and table.header is None:
        if table.settle("header", f"line {block.rows[0].line}", _first_row_as_names(block), doubts):
            block = block.below_first_row(block.rows[0])
    elif header and table.reading.options.header is None and _may_be_weights(block):
        doubts.append(table.question_header(header))
    # Below a header of two levels, pandas gives the name of the rows a line of its own.
    two_levels = titles and not titles[-1].cells[0] and any(block.names[:1])
    if two_levels and len(block.body) > 1 and _is_title(block.body[0]):
        return block.below_first_row(block.header)
    return block


def _may_be_weights(block: _Block) -> bool:
    table, (corner, *names) = block.table, block.names[: SAMPLE + 1] or [""]
    line = _Line.of([corner] * looks_numeric(corner) + names, block.first_column().others)
    framed = is_gap(corner) or table.labels or (table.typed and is_label_name(corner))
    return not framed and any(map(looks_numeric, names)) and not line.marks()


def _first_row_as_names(block: _Block) -> Answers:
    """Judge a first row of numbers."""
    (corner, *cells), below, side = block.body[0], block.body[1:], block.first_column(1)
    top = _Line.of(cells, side.others)
    if not below or not any(cells):
        return NO
    if len(below) > 1 and {*map(len, below)} == {len(cells) + 2}:  # R leaves out the corner
        return YES
    if not is_word(corner):
        return (_row_after_a_gap if is_gap(corner) else _row_after_a_number)(block, top, side)
    marks = top.marks() + is_label_name(corner)
    if side.is_words():  # this is the corner, or the first of the rows' labels
        if not block.two_sided:
            return (block.height == block.width,)
        repeats = len({*top.cells}) < len(top.cells)
        return YES if marks > 1 else NO if repeats and not marks else either(top.counts_up())
    if re.search(r"[\d#]", corner) and not top.marks():  # a damaged weight
        return NO
    return YES if marks or {*top.cells} == {*side.cells} else either(True)


def _row_after_a_gap(block: _Block, top: _Line, side: _Line) -> Answers:
    """The gap is an empty corner, or the first cell of an empty diagonal."""
    if not top.keys() or not (side.keys() or (block.two_sided and not side.cells)):
        return (side.is_words(),)
    hollow = all(is_gap("".join(row[at : at + 1])) for at, row in enumerate(block.body))
    if top.marks() or not (block.two_sided or hollow):
        return YES
    return either(not hollow and not block.body[0][0])


def _row_after_a_number(block: _Block, top: _Line, side: _Line) -> Answers:
    """The default takes no names but pandas' 0, 1, 2..., and on one side the row too many."""
    row = _Line([block.body[0][0], *top.cells], block.body[1:])
    numbered = counts_from_zero(row.cells)
    framed = len(top.cells) > 2 and top.counts_up() and side.counts_up()
    if block.two_sided:
        marked = framed or row.counts_up() or row.stands_above()
        return either(numbered and block.height != block.width) if marked else NO
    if (block.height == block.width + 1 and row.keys()) or (numbered and not any(side.cells)):
        return YES
    return either(False) if framed else NO


def _first_column_as_labels(block: _Block) -> Answers:
    table, names, written = block.table, block.names, block.first_column()
    if written.is_words() or (names and (len(names) < block.width or _is_blank(names[0]))):
        return YES
    if block.width < 2:
        return NO
    if table.textual == {0} and written.keys() and not is_word(table.last_rows[-1].cells[0]):
        return YES  # digits that were kept as text, and not because of a note below them
    column = written.without_gaps()
    if not block.two_sided:  # labels are the one column too many
        counts = column.counts_up() and block.height > 2
        return (block.height == block.width - 1 and bool(names or counts or column.stands_apart()),)
    return _column_below_a_name(block, column, written) if names else _bare_column(block, column)


def _is_blank(corner: str) -> bool:
    return is_gap(corner) and not corner.isalpha()  # NA may be a name


def _bare_column(block: _Block, column: _Line) -> Answers:
    marked = column.counts_up() or column.stands_above()
    return either(False) if marked and block.table.header is None else NO


def _column_below_a_name(block: _Block, column: _Line, written: _Line) -> Answers:
    corner, *others = _Line.of(block.names, []).cells or block.names
    others = others or block.names[-1:]
    kinds, keys = {*map(family, others)}, column.keys()
    if all(map(looks_numeric, others)):
        return (not looks_numeric(corner),)
    named = is_label_name(corner) or is_gap(corner)
    if kinds == {family(corner)} or not keys:
        return either(False) if named and kinds != {family(corner)} else NO
    if (marks := named + column.marks() + (len(kinds) == 1 < len(others))) > 1:
        return YES
    # These are too faint to help declare labels, but enough to make them fit.
    ordered = keys == sorted(keys) or max(keys) - min(keys) < len(keys)
    faint = ordered or column.stands_above() or corner.islower() != others[0].islower()
    # A column that merely counts up is labels in a file, and data in a table that has an index.
    default = written.counts_up() and not block.table.numbered
    return either(default) if marks or (faint and written.keys()) else NO
