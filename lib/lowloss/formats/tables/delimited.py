"""A table in a text file. Its rows are split by pandas when they are regular, else one by one.

The row-by-row reader defines what a file means and knows its line numbers. pandas is only trusted
where it must agree, and anything else falls back.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, pairwise, takewhile
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError, counted
from lowloss.formats.rows import Vertices
from lowloss.formats.tables.cells import (
    SPREADSHEET_ERROR,
    Blame,
    looks_numeric,
    question_point,
    read_labels,
)
from lowloss.formats.tables.table import END, Columns, Layout, Row, Span, Table, extent, sample_size
from lowloss.formats.tables.ways import Way, question
from lowloss.formats.text.limits import MAX_COLUMNS, check_columns, check_size
from lowloss.formats.text.source import Source

SPACES = " "
"""The delimiter that stands for any run of spaces and tabs."""
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}

_COMMENT = "[#%]"
_FLAGS = {"true": "1", "false": "0"}
_MAYBE_GROUPED = re.compile(rb"\b[1-9][0-9]{0,2}\.[0-9]{3}\b")
_PLAIN_DECIMAL = re.compile(rb"\.(?:[0-9]{1,2}\b|[0-9]{4}|(?<=\b0\.)|(?<=[0-9]{4}\.))")
# Before 3.1, pandas rounds the last digit of a float correctly only on request.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _OLD_PANDAS else {}

_Cells = list[list[str]]


@dataclass(kw_only=True)
class TextTable(Table):
    """A line that begins with the pattern ``comment`` is no row."""

    reading: Source
    comment: str = _COMMENT
    flags: bool = False  # True and False are the weights 1 and 0

    def rows(self, span: Span | None = None) -> Iterator[Row]:
        """Yield each row with all its cells, even if they are all empty."""
        first, end, _, _ = span or Span()
        return takewhile(lambda row: row.line < end, self._split(self.reading.lines(first)))

    def filled_rows(self, span: Span | None = None) -> Iterator[Row]:
        """Yield each row that is not blank, without the empty cells at its end."""
        for row in self.rows(span):
            while row.cells and not row.cells[-1]:
                row.cells.pop()
            if row.cells:
                yield row

    def _split(self, lines: Iterator[tuple[int, str]]) -> Iterator[Row]:
        following = (text for _, text in lines)  # a quoted cell may run over several lines
        skipped = re.compile(rf"[ \t]*{self.comment}| *$").match
        for number, text in lines:
            if text == "\n" or skipped(text):
                continue
            try:
                cells = split(text, self.delimiter, following)
            except csv.Error as failure:
                raise self.error(f"a misplaced or unclosed quote ({failure})", number) from None
            if self.flags:
                cells = [_FLAGS.get(cell.lower(), cell) for cell in cells]
            if cells:
                yield Row(number, cells, text.startswith('"'))

    def _head(self) -> list[Row]:
        rows, filled, width = list[Row](), 0, 0
        for row in self.rows():
            if any(row.cells) or len(rows) < 1000:
                rows.append(row)
            filled, width = filled + any(row.cells), max(width, len(row.cells))
            if filled >= sample_size(width):
                break
        return rows

    def tail(self, count: int) -> list[Row]:
        data = self.reading.data.rstrip(b"\n\t ,;")
        _, *lines = data.rsplit(b"\n", 3 * count)
        rows: list[Row] = []
        with suppress(FormatError):  # these lines may begin inside a quoted cell
            first = data.count(b"\n") + 2 - len(lines)
            rows = list(self._split(enumerate(map(bytes.decode, lines), first)))
        too_few = sum(any(row.cells) for row in rows) < count
        whole = len(lines) < 3 * count or (too_few and self.reading.options.footer)
        return list(self.rows()) if whole else rows

    def height(self, span: Span) -> int:
        filled = [row for row in self.head if any(row.cells)]
        width = max((len(row.cells) for row in filled), default=0)
        if len(filled) < sample_size(width):  # the head is the whole table
            return sum(span.first <= row.line < span.end for row in filled)
        is_row = re.compile(rf'(?![ \t]*{self.comment}).*?[^\s,;|"]').match
        lines = takewhile(lambda line: line[0] < span.end, self.reading.lines(span.first))
        return sum(1 for _ in islice((text for _, text in lines if is_row(text)), 2 * width + 9))

    def vertices(
        self, first: NDArray[Any], second: NDArray[Any], blame: Blame
    ) -> tuple[Sequence[Hashable], Vertices, Vertices]:
        return read_labels(first, second, blame)

    def place(self, line: int) -> str:
        return f"line {line}"

    def blame(self, span: Span) -> Blame:
        """Only a failure pays for finding its line."""
        return lambda at, text: self.error(
            text, next(islice(self.filled_rows(span), at, None)).line
        )

    def comments(self, before: int) -> list[Row]:
        above = takewhile(lambda line: line[0] < before, self.reading.lines())
        return [
            Row(number, [cell.strip() for cell in text.lstrip("#% \t").split(delimiter)])
            for number, text in reversed(list(islice(above, 200)))
            for delimiter in (None if self.delimiter == SPACES else self.delimiter, None)
        ]

    def as_matrix(self) -> "TextTable":
        """A matrix has no comment that could be a cell, such as #N/A or #1, and may hold flags."""
        table = self
        if self.comment == _COMMENT and any(mark in self.reading.data for mark in (b"#", b"%")):
            table = replace(table, comment=r"[#%](?![\w,;])")
        middle = {x.lower() for row in self.head[len(self.head) // 2 :][:3] for x in row.cells[1:]}
        flags = middle & _FLAGS.keys() and not any(map(looks_numeric, middle))
        return replace(table, flags=True) if flags else table

    def question_text(self, layout: Layout, weights: NDArray[Any]) -> None:
        self._question_points(weights)
        if self.comment == _COMMENT and any(mark in self.reading.data for mark in (b"#", b"%")):
            self._question_comments(layout)

    def _question_comments(self, layout: Layout) -> None:
        """A row whose first label is a hashtag reads as a comment, and must not vanish unseen."""
        source = self.reading
        if found := re.search(rf"(?m)^{SPREADSHEET_ERROR}(?=[\t,;|])".encode(), source.data):
            message = f"{found[0].decode()} is a spreadsheet's error, not a vertex or a comment"
            raise self.error(message, source.line_at(found.start()))
        delimiter = None if self.delimiter == SPACES else self.delimiter.encode()
        start = source.stream(layout.header.line + 1 if layout.header else 1).tell()
        for match in re.compile(rb"(?m)^([#%])[^\s#%].*").finditer(source.data, start):
            if len(match[0].split(delimiter)) == layout.span.width:
                mark, line = match[1].decode(), source.line_at(match.start())
                what = f"lines such as {line}, that begin with {mark}, are comments"
                source.guess("comments", what, "quote a label that begins so")
                return

    def _question_points(self, weights: NDArray[Any]) -> None:
        """Among whole numbers, 1.500 may have been saved where a point groups thousands."""
        if self.delimiter == ";" or self.from_cells:  # beside semicolons, `cells` has asked
            return
        if weights.dtype.kind != "f" or not (weights.ravel()[:1000] % 1 == 0).any():
            return
        data = self.reading.data
        if not _PLAIN_DECIMAL.search(data) and (found := _MAYBE_GROUPED.search(data)):
            question_point(self.reading, found[0].decode())

    def grid(self, span: Span, margin: int, labelled: bool) -> tuple[list[Any], NDArray[Any], Any]:
        """Only a triangle may have short rows."""
        rows, width = self._rows_of_matrix(span, labelled)
        check_columns(width - 1)
        check_size(len(rows) * width, len(self.reading.data))
        start = margin + labelled
        lengths = [max(min(len(row.cells), width), extent(row.cells)) - start for row in rows]
        steps, width = {b - a for a, b in pairwise(lengths)}, width - start
        triangle = not self.reading.options.two_sided and steps in ({1}, {-1}) and min(lengths) <= 1
        cells = np.full((len(rows), max(width, 0)), "", dtype=object)
        for at, (row, length) in enumerate(zip(rows, lengths, strict=True)):
            if length > width or (length < width and not (triangle or self.from_cells)):
                raise self.error(f"{counted(length, 'cell')} where {width} were expected", row.line)
            shift = width - length if triangle and steps == {-1} and not self.from_cells else 0
            cells[at, shift : shift + max(length, 0)] = row.cells[start : start + max(length, 0)]
        own = ["".join(row.cells[margin:start]) for row in rows if labelled]
        return own, cells, [row.line for row in rows]

    def _rows_of_matrix(self, span: Span, labelled: bool) -> tuple[list[Row], int]:
        """Return the rows and their width. Without labels, a row of empty cells may be a vertex."""
        once: dict[str, str] = {}  # a text takes some 50 bytes, so equal cells share theirs
        rows = [Row(at, list(map(once.setdefault, x, x))) for at, x, _ in self.rows(span)]
        rows = rows[: extent([any(row.cells) for row in rows])]
        width = span.width or max((extent(row.cells) for row in rows), default=0)
        filled = [row for row in rows if any(row.cells)]
        if span.width or labelled or not (self.reading.options.two_sided or len(filled) != width):
            rows = filled
        self._question_break(rows)
        return rows, width

    def _question_break(self, rows: list[Row]) -> None:
        """On two sides, nothing but a blank row tells a second table from more of the first."""
        reading, options = self.reading, self.reading.options
        ends = (row.line + row.cells[0].count("\n") for row in rows)  # a label may run over lines
        apart = [
            at
            for at, end in zip(range(1, len(rows)), ends, strict=False)
            if rows[at].line > end + 1
        ]
        if options.two_sided and options.footer is None and 0 < len(apart) < len(rows) - 1:
            notes = sum(1 for _ in self.filled_rows(Span(rows[-1].line + 1)))
            after = notes + sum(any(row.cells) for row in rows[apart[0] :])
            ways = Way("more rows", {"footer": notes}), Way("another table", {"footer": after})
            reading.hints.pop("footer", None)
            reading.doubts.append(
                question(reading, f"the part from line {rows[apart[0]].line}", *ways)
            )

    def columns(self, span: Span, ends: Sequence[int], numbers: Sequence[int] = ()) -> Columns:
        regular = self._regular_columns(span, ends, numbers)
        return self.columns_row_by_row(span, [*ends, *numbers]) if regular is None else regular

    def columns_row_by_row(self, span: Span, wanted: Sequence[int]) -> Columns:
        columns: dict[int, list[str]] = {position: [] for position in wanted}
        for line, cells, _ in self.filled_rows(span):
            if not span.fewest <= len(cells) <= span.width:
                expected = span.width if len(cells) > span.width else span.fewest
                raise self.error(
                    f"{counted(len(cells), 'field')} where {expected} were expected", line
                )
            for position, column in columns.items():
                column.append(cells[position] if position < len(cells) else "")
        return {position: np.array(column, dtype=object) for position, column in columns.items()}

    def _regular_columns(
        self, span: Span, ends: Sequence[int], numbers: Sequence[int]
    ) -> Columns | None:
        stream = self.reading.stream(span.first)
        body = stream.read() if span.end == END else b"".join(islice(stream, span.end - span.first))
        body = re.sub(rb"\n[ \t]*%s.*" % self.comment.encode(), b"", b"\n" + body)
        # pandas pads every row to the width of the first, which could take quadratic memory.
        first = next(self.rows(span), Row(0, []))
        if max(len(first.cells), span.width) * body.count(b"\n") > 2 * len(body):
            return None
        as_text = list(ends) if _has_padded_number(body, self.delimiter) else []
        frame = self._parse(span, body, as_text)
        if frame is None:
            return None
        if b'"' in body and len(frame) != body.strip().count(b"\n") + 1:
            return None  # a cell may span lines, or a stray quote has swallowed some rows
        # Beside semicolons a point may group thousands, which only the text can show.
        exact = ("int64",) if self.delimiter == ";" else ("int64", "float64")
        altered = [at for at in ends if not _is_kept(frame[at], ("int64",))]
        altered += [at for at in numbers if not _is_kept(frame[at], exact)]
        if altered and (frame := self._parse(span, body, as_text + altered)) is None:
            return None
        required = {*ends, *([span.fewest - 1] if span.fewest else [])}
        if any(_blanks(frame[at]).any() for at in required):
            return None
        if not all(_blanks(frame[at]).all() for at in range(span.width, frame.shape[1])):
            return None
        return {at: np.asarray(frame[at]) for at in (*ends, *numbers)}

    def _parse(self, span: Span, body: bytes, as_text: list[int]) -> pd.DataFrame | None:
        try:
            frame = pd.read_csv(
                io.BytesIO(body),
                sep=r"\s+" if self.delimiter == SPACES else self.delimiter,
                header=None,
                dtype=dict.fromkeys(as_text, object),
                na_filter=False,
                skipinitialspace=True,
                low_memory=False,  # else chunks of different types are joined, and 1.50 becomes 1.5
                **_EXACT_FLOATS,
            )
        except (ValueError, OverflowError):
            return None
        if frame.shape[1] < span.fewest:
            return None
        for absent in range(frame.shape[1], span.width):
            frame[absent] = ""
        return frame


def _is_kept(column: pd.Series, number_types: tuple[str, ...]) -> bool:
    return column.dtype.name in number_types or isinstance(column.iloc[0], str)


def _blanks(column: pd.Series) -> NDArray[np.bool_]:
    cells = np.asarray(column)
    return cells == "" if cells.dtype == object else np.zeros(1, dtype=bool)


def _has_padded_number(body: bytes, delimiter: str) -> bool:
    """Tell whether some cell may be like 007, +7 or -07, which pandas would turn into a number."""
    openers = {mark for mark in (delimiter.encode(), b"\n", b" ", b"\t", b'"') if mark in body}
    return any(re.search(re.escape(mark) + rb"(?:\+|-?0[0-9])", body) for mark in openers)


def split(line: str, delimiter: str, following: Iterable[str] = ()) -> list[str]:
    """Return the trimmed cells. May raise `csv.Error`.

    >>> split('a, "b, c" ,3,', ",")
    ['a', 'b, c', '3', '']
    """
    if delimiter == SPACES:
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        return [part.strip() for part in line.split(delimiter) if part or delimiter != SPACES]
    if delimiter != SPACES:
        line = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line)
    lines = chain([line], following)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    return [part.strip() for part in next(reader)]


def text_table(source: Source, delimiter: str | None = None) -> TextTable:
    if source.declared:
        return TextTable(reading=source, **source.declared)
    delimiter = delimiter or _find_delimiter(source)
    if delimiter == SPACES and b"#" in source.data and b'"' not in source.data:
        end_of_line_comment = rb"(?<=\S[ \t])[ \t]*#[ \t].*"
        source.data = re.sub(end_of_line_comment, b"", source.data)
    source.notes.append(f"separated by {DELIMITER_NAMES[delimiter]}")
    return TextTable(reading=source, delimiter=delimiter)


def _find_delimiter(source: Source) -> str:
    if declared := re.match(rb'"?sep=([\t;,| ])"?\n', source.data, re.IGNORECASE):
        source.data = source.data[declared.end() - 1 :]  # Excel's hint; its line stays, empty
        return declared[1].decode()
    lines = [re.sub(r"\[(,\d+|\d+,)\]", "R", line) for line in _first_lines(source)]  # R's [1,]
    tables = {mark: [_cells(line, mark) for line in lines] for mark in DELIMITER_NAMES}
    candidates = [mark for mark in "\t;,|" if _splits(tables[mark])]
    if "," in candidates:
        for other in (*candidates, SPACES):
            if other != "," and _commas_are_decimal(tables[other]):
                return other
    candidates = [mark for mark in candidates if not _is_padding(mark, tables)]
    return max(candidates, key=lambda mark: _regularity(tables[mark]), default=SPACES)


def _first_lines(source: Source) -> list[str]:
    content = (line for line in source.lines() if line[1].lstrip()[:1] not in ("", "#", "%"))
    lines = []
    for number, text in islice(content, sample_size(1)):
        if len(text) > MAX_COLUMNS:
            words = len(text.split(maxsplit=MAX_COLUMNS + 1)) - 1
            check_columns(max(*map(text.count, "\t;,|"), words), number)
        if text.strip().strip(";,|"):
            lines.append(text)
    return lines


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = split(line, delimiter)
    except csv.Error:
        return []
    return cells[: extent(cells)]


def _splits(table: _Cells) -> bool:
    """Most lines have two cells, or at least the last ones do, below a long title."""
    several = [len(cells) > 1 for cells in table]
    return any(several) and (2 * sum(several) >= len(several) or all(several[-2:]))


def _regularity(table: _Cells) -> int:
    return max(Counter(len(cells) for cells in table if len(cells) > 1).values(), default=0)


def _commas_are_decimal(table: _Cells) -> bool:
    """Tell whether the lower rows are like ``a;b;1,5``, with no comma but in a number."""
    return all(
        len(cells) > 2 and all(looks_numeric(cell) for cell in cells if "," in cell)
        for cells in table[len(table) // 2 :]
    ) and any("," not in cells[0] or "," not in cells[1] for cells in table[-1:])


def _is_padding(mark: str, tables: dict[str, _Cells]) -> bool:
    """Tell whether tabs merely align a table that commas or spaces separate."""
    if mark != "\t":
        return False
    firsts = [cells[0] for cells in tables[mark] if len(cells) > 1]
    if all(first.endswith(",") or re.fullmatch(r"[0-9]+( +[0-9.]+)+", first) for first in firsts):
        return True
    spaced = (cells for cells in tables[mark][1:] if len(cells) == 1)
    return any(spaced) and _regularity(tables[SPACES]) == len(tables[SPACES])
