"""Matrices saved as tables, by a spreadsheet, R, NumPy or pandas, with or without their labels."""

import re
from collections.abc import Hashable, Sequence
from itertools import chain, islice, pairwise, zip_longest
from typing import Any

import numpy as np

from lowloss.formats.objects.matrices import TWO_SIDES, Grid, grid_rows, rows_of_columns
from lowloss.formats.objects.sequences import resembles_matrix
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import Block, Row
from lowloss.formats.tables.cells import (
    as_labels,
    as_numbers,
    distinct,
    first_row,
    looks_numeric,
    question_points,
)
from lowloss.formats.tables.column_names import is_known_name
from lowloss.formats.tables.delimiters import DELIMITER_NAMES
from lowloss.formats.tables.layout import counts_from_zero
from lowloss.formats.text.limits import check_columns, check_size
from lowloss.formats.text.source import FormatError, Source, counted, shown

_GAPS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "--", "\u2013", "\u2014", "?"}
_GAPS |= {sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "\u221e")}
_COMMENT = r"[#%](?![\w,;])"  # so that #N/A and #1 are cells
_SAMPLE = 30  # rows, and cells of each, by which a table is judged


def _is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def _is_word(cell: str) -> bool:
    return not _is_gap(cell) and not looks_numeric(cell)


def _is_run(cells: list[str]) -> bool:
    """Tell whether the cells count up, as labels do and weights hardly ever."""
    whole = len(cells) > 1 and all(cell.isdecimal() and len(cell) < 19 for cell in cells)
    return whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _table(source: Source, delimiter: str, most: int | None) -> tuple[Row | None, list[Row]]:
    """Return the header of words, if there is one, and the rows from the first with a number."""
    rows = list(islice(Block(source, delimiter, comment=_COMMENT).rows(whole=True), most))
    header = None
    for at, (_, cells) in enumerate(rows):
        filled = [cell for cell in cells[1:_SAMPLE] if not _is_gap(cell)]
        if filled and 2 * sum(map(_is_word, filled)) >= len(filled):
            header = at
        elif filled or (looks_numeric(cells[0]) and not _is_count_line(rows, at)):
            break
    else:
        at = len(rows)
    if header is None:
        while at and _is_gap(rows[at - 1].cells[0]):  # a first row may be all gaps
            at -= 1
        return None, rows[at:]
    return rows[header], rows[header + 1 :]


def _is_count_line(rows: list[Row], at: int) -> bool:
    """PHYLIP puts the number of rows above them."""
    return any(_is_word(row.cells[0]) for row in rows[at + 1 : at + 2])


def _sample(source: Source, delimiter: str) -> tuple[list[str], list[list[str]]]:
    """Return the header and the first rows, without empty margins."""
    try:
        header, rows = _table(source, delimiter, _SAMPLE)
    except FormatError:  # the reader of edge lists will say what is wrong
        return [], []
    body = [row.cells for row in rows if any(row.cells)]
    names = header.cells if header else []
    margin, width = _margins([names, *body])
    return names[margin:width], [cells[margin:width] for cells in body]


def _wordy_columns(body: list[list[str]]) -> list[tuple[str, ...]]:
    """Return the columns after the first that are mostly words."""
    columns = islice(zip_longest(*body, fillvalue=""), 1, _SAMPLE)
    return [column for column in columns if 2 * sum(map(_is_word, column)) > len(column)]


def _margins(table: list[list[str]]) -> tuple[int, int]:
    """Return the span of the columns that hold anything, leaving an empty column before numbers."""
    spans = [_span(cells) for cells in table if any(cells)]
    start, width = min((a for a, _ in spans), default=0), max((b for _, b in spans), default=0)
    labelled = any(_is_word(cells[start]) for cells in table if len(cells) > start)
    return start if labelled else 0, width


def _span(cells: list[str]) -> tuple[int, int]:
    first, last = (next(at for at, x in enumerate(way) if x) for way in (cells, reversed(cells)))
    return first, len(cells) - last


def is_labelled_matrix(source: Source, delimiter: str) -> bool:
    """Tell whether the first rows begin with the labels of the columns."""
    names, body = _sample(source, delimiter)
    if _wordy_columns(body):
        return False
    if not names and body:
        names, body = body[0], body[1:]
        cornerless = len(names) > 3 and all(len(cells) == len(names) + 1 for cells in body)
        diagonal = [cells[at] for at, cells in enumerate(body, 1) if at < len(cells)]
        # A symmetric matrix without labels also has its first row for a first column.
        unlabelled = _is_gap(names[0]) and all(map(_is_gap, diagonal)) and not _is_run(names[1:])
        if not cornerless and (looks_numeric(names[0]) or unlabelled):
            return False
    labels = [cells[0] for cells in body]
    if not any(map(_is_word, labels)):  # numbers may agree by chance, so all must
        if names and len(names) == max(map(len, body), default=0):
            corner, *names = names
            if re.fullmatch(r"[VvXx][0-9]", corner):  # V1, V2, V3 head an edge list from R
                return False
        found = len(set(rows_of_columns(labels, names)) - {None})
        return found == len(labels) >= max(2, min(len(names), _SAMPLE // 2))
    return len(set(rows_of_columns(labels, names)) - {None}) >= max(2, len(labels) - 1)


def matrix_advice(source: Source, delimiter: str, two_sided: bool, refused: bool) -> str | None:
    """Say how to read a table as a matrix, if it could be one. Less will do once it is refused."""
    names, body = _sample(source, delimiter)
    labels = [cells[0] for cells in body]
    cornered = names[:1] == [""] and all(map(_is_word, labels))
    if len(body) < 2 or (2 * sum(map(is_known_name, names)) >= len(names) > 0 and not cornered):
        return None
    if wordy := _wordy_columns(body):
        if refused and any(len(set(column) & set(names)) > 2 for column in (labels, *wordy)):
            return (
                "if it is a matrix, put the labels of its rows first, and only numbers after them"
            )
        return None
    labelled = all(map(_is_word, labels)) or names[:1] == [""]
    values = [cells[labelled:] for cells in body]
    width = max(map(len, values))
    if width < 2 or any(_is_word(cell) for cells in values for cell in cells[:_SAMPLE]):
        return None
    if {len(b) - len(a) for a, b in pairwise(values)} not in (
        {0},
        {1},
        {-1},
    ) and not source.converted:
        return None
    if labelled:
        plausible = len(set(labels)) == len(labels) and (
            width > 2 or (bool(names) and not any(map(is_known_name, names)))
        )
        plausible = plausible and not counts_from_zero(names[1:])
    elif refused:
        plausible = width > 3 or len(values) == width or not all(map(all, values))
    elif names or (counts_from_zero(values[0]) and len(values) == width + 1):
        plausible = len(values) - (not names) == width and not any(map(is_known_name, names))
    else:
        numbers = [[_rough(cell) for cell in cells] for cells in values]
        fractions = any(cell % 1 for cells in numbers for cell in cells[:2])
        plausible = resembles_matrix(numbers, two_sided) or (width > 2 and fractions)
    if not plausible:
        return None
    square = len(values) == width and not (labelled and names)
    sides = "" if two_sided or square else f", and {TWO_SIDES}"
    return f"if it is a matrix of weights, give matrix=True (--matrix){sides}"


def _rough(cell: str) -> float:
    try:
        return 0.0 if _is_gap(cell) else float(cell.replace(",", "."))
    except ValueError:
        return 1.0


def read_matrix(source: Source, delimiter: str, two_sided: bool) -> EdgeRows:
    header, rows = _table(source, delimiter, None)
    if not any(any(row.cells) for row in rows):
        raise source.error("the matrix has no rows of numbers")
    margin, width = _margins([header.cells if header else [], *(row.cells for row in rows)])
    with source.blamed():
        check_columns(width - 1)
        check_size(len(rows) * width, len(source.data))
    rows = [Row(line, cells[margin:width] or [""]) for line, cells in rows]
    filled = [row for row in rows if any(row.cells)]
    if header:
        header = Row(header.line, header.cells[margin:width])
    elif _begins_with_header(source, filled, two_sided):
        header, *filled = filled
    labelled = _has_row_labels(source, header, filled, two_sided)
    if header is None and not labelled and (two_sided or len(filled) != width):
        filled = [row for row in rows if row.line <= filled[-1].line]  # an empty row is a vertex
    body = [Row(line, cells[labelled:]) for line, cells in filled]
    width = max(len(row.cells) for row in body)
    names = None
    if header:
        corner = labelled and len(header.cells) > width and header.cells[0] != filled[0].cells[0]
        names = _labels(source, header.cells[corner:], [header.line] * len(header.cells))
        width = len(names)
    own = None
    if labelled:
        own = _labels(source, [row.cells[0] for row in filled], [row.line for row in filled])
    values, present = _numbers(source, _padded(source, body, width, two_sided), delimiter)
    if not two_sided and names is None:
        ragged = len({len(row.cells) for row in body}) > 1
        may_lack = own is None and (ragged or rows[0].line < body[0].line)
        values, present = _with_diagonal(source, values, present, may_lack)
    shared = None if two_sided or values.shape[0] != values.shape[1] else own or names
    grid = Grid(
        own or shared or range(values.shape[0]),
        names or shared or range(values.shape[1]),
        values,
        present,
    )
    source.notes += [
        f"{len(grid.rows):,} by {len(grid.columns):,} matrix",
        f"separated by {DELIMITER_NAMES[delimiter]}",
        f"header on line {header.line}" if header else "no header",
        "rows labelled" if labelled else "rows not labelled",
    ]
    with source.blamed():
        return grid_rows(grid, two_sided, source.doubts.append)


def _begins_with_header(source: Source, rows: list[Row], two_sided: bool) -> bool:
    """Tell whether a first row of numbers holds the labels of the columns."""
    (line, cells), below = rows[0], [row.cells for row in rows[1:]]
    if not below:
        return False
    column, width = [cells[0] for cells in below], max(map(len, below))
    if all(len(other) == len(cells) + 1 for other in below) and len(below) > 1:
        return True  # R leaves out the corner
    if looks_numeric(cells[0]) and not _is_gap(cells[0]):
        header = counts_from_zero(cells) and len(rows) != width
        sure = not two_sided and (header or len(rows) < 4 or column != cells[1:])
        if sure or not counts_from_zero(cells):
            return header
    elif _is_word(cells[0]) != any(map(_is_word, column)):
        if _is_gap(cells[0]) or _is_run(cells[1:]):
            return True
        if re.search(r"[\d#]", cells[0]):  # a damaged number, which is refused in its turn
            return False
        header = True
    elif _is_run(cells[1:]) and (not two_sided or _is_run(column)) and len(cells) > 3:
        return _is_gap(cells[0]) or two_sided or len(rows) == width
    elif _is_word(cells[0]):
        if not two_sided:
            return len(rows) == width
        header = _is_run(cells[1:])
    else:
        numbered = all(cell.isdecimal() for cell in (*cells[1:], *column))
        hollow = all(_is_gap(row[at]) for at, row in enumerate(below, 1) if at < len(row))
        if not numbered or (not two_sided and not hollow) or _is_run(cells[1:]):
            return numbered
        header = two_sided and not cells[0] and not hollow
    source.doubts.append(
        f"line {line} was read as {'labels' if header else 'weights'}, but may be "
        f"{'weights' if header else 'labels'}; give the rows and columns names to be sure"
    )
    return header


def _has_row_labels(source: Source, header: Row | None, rows: list[Row], two_sided: bool) -> bool:
    column, width = [row.cells[0] for row in rows], max(len(row.cells) for row in rows)
    if 2 * sum(map(_is_word, column)) > len(column):
        return True
    if header is None:
        return False
    corner = header.cells[0]
    if _is_gap(corner) or len(header.cells) < width:
        return True
    if not two_sided:
        return len(rows) == width - 1
    if not all(cell.isdecimal() for cell in column) or len(set(column)) < len(column):
        return False
    if looks_numeric(header.cells[-1]):
        return _is_word(corner)
    if any(float(a) > float(b) for a, b in pairwise(column)) and not corner.lower().endswith("id"):
        return False
    labelled = _is_run(column)
    source.doubts.append(
        f"the column {shown(corner)} was read as {'labels' if labelled else 'weights'}; "
        "the labels of the rows are sure to be found in a first column with an empty heading"
    )
    return labelled


def _labels(source: Source, cells: list[str], lines: list[int]) -> Sequence[Hashable]:
    if "" in cells:
        raise source.error("a row or column of the matrix has no label", lines[cells.index("")])
    return as_labels(cells)


def _padded(source: Source, rows: list[Row], width: int, two_sided: bool) -> list[Row]:
    """Only a triangle may have short rows. A workbook does not store a row's last empty cells."""
    lengths = [len(row.cells) for row in rows]
    steps = {b - a for a, b in pairwise(lengths)}
    triangle = not two_sided and steps in ({1}, {-1}) and min(lengths) <= 1
    for line, cells in rows:
        if len(cells) > width or (len(cells) < width and not (triangle or source.converted)):
            raise source.error(f"{counted(len(cells), 'cell')} where {width} were expected", line)
    if triangle and steps == {-1} and not source.converted:
        return [Row(line, [""] * (width - len(cells)) + cells) for line, cells in rows]
    return [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _numbers(source: Source, rows: list[Row], delimiter: str) -> tuple[Any, Any]:
    shape = len(rows), len(rows[0].cells)
    cells = chain.from_iterable(row.cells for row in rows)
    codes, texts = distinct(np.fromiter(cells, dtype=object, count=shape[0] * shape[1]))
    gaps = [_is_gap(text) for text in texts]

    def refuse(code: int, reason: str) -> FormatError:
        line = rows[first_row(codes, code) // shape[1]].line
        return source.error(f"the cell {shown(texts[code])} {reason}", line)

    filled = ["0" if gap else text for text, gap in zip(texts, gaps, strict=True)]
    numbers = as_numbers(source, filled, refuse, delimiter)
    question_points(source, numbers, delimiter)
    present = ~np.array(gaps, dtype=bool) & np.isfinite(numbers)
    return numbers[codes].reshape(shape), present[codes].reshape(shape)


def _with_diagonal(source: Source, values: Any, present: Any, may_lack: bool) -> tuple[Any, Any]:
    """A triangle without its diagonal has an empty row or column, which no header vouches for.

    It ``may_lack`` the diagonal even when square, if its rows are short or follow an empty one.
    """
    height, width = values.shape
    diagonal = set(values.diagonal()[present.diagonal()].tolist())
    lower, upper = not np.triu(present, 1).any(), not np.tril(present, -1).any()
    if height == width - 1 and not np.tril(present).any():
        padding = (0, 1), (0, 0)
    elif height == width + 1 and not np.triu(present).any():
        padding = (0, 0), (0, 1)
    elif height == width and (lower or upper) and may_lack and not diagonal <= {0}:
        kind = "a diagonal of ones" if diagonal == {1} else "no diagonal"
        source.doubts.append(
            f"the triangle was read as having {kind}; label the rows and columns to be sure"
        )
        if diagonal == {1}:
            return values, present
        padding = ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0))
    else:
        return values, present
    return np.pad(values, padding), np.pad(present, padding)
