"""Rows of cells, split two ways: by pandas when they are regular, else one by one.

The row-by-row reader defines what a file means and knows its line numbers. pandas is only trusted
where it must agree, and anything else falls back.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.formats.text.source import FormatError, Source, counted

SPACES = " "
"""The delimiter that stands for any run of spaces and tabs."""

Columns = dict[int, NDArray[Any]]

# Before 3.1, pandas rounds the last digit of a float correctly only on request.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _OLD_PANDAS else {}


class Row(NamedTuple):
    line: int
    cells: list[str]


def split(
    line: str, delimiter: str, following: Iterable[str] = (), whole: bool = False
) -> list[str]:
    """Return the trimmed cells; empty ones at the end only if ``whole``. May raise `csv.Error`.

    >>> split('a, "b, c" ,3,,', ",")
    ['a', 'b, c', '3']
    """
    if delimiter == SPACES:
        line = line.replace("\t", " ").strip()
    if '"' not in line:
        parts = line.split(delimiter)
        cells = [part.strip() for part in parts if part or delimiter != SPACES]
    else:
        if delimiter != SPACES:
            line = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line)
        lines = chain([line], following)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        cells = [part.strip() for part in next(reader)]
    while cells and not cells[-1] and not whole:
        cells.pop()
    return cells


@dataclass(frozen=True)
class Block:
    """The rows from ``first_line`` to the end, each of ``fewest`` to ``width`` cells.

    A line that begins with the pattern ``comment`` is no row.
    """

    source: Source
    delimiter: str
    first_line: int = 1
    width: int = 0
    fewest: int = 0
    comment: str = "[#%]"

    def rows(self, whole: bool = False) -> Iterator[Row]:
        """Yield every row that is not blank. With ``whole``, empty cells all count."""
        lines = self.source.lines(self.first_line)
        following = (text for _, text in lines)  # a quoted cell may run over several lines
        skipped = re.compile(rf"[ \t]*{self.comment}| *$").match
        for number, text in lines:
            if skipped(text):
                continue
            try:
                cells = split(text, self.delimiter, following, whole)
            except csv.Error as failure:
                raise self.source.error(
                    f"a misplaced or unclosed quote ({failure})", number
                ) from None
            if cells:
                yield Row(number, cells)

    def error(self, index: int, message: str) -> FormatError:
        """Blame the row at position ``index``. Only a failure pays for finding its line."""
        return self.source.error(message, next(islice(self.rows(), index, None)).line)

    def read(self, labels: Sequence[int], numbers: Sequence[int] = ()) -> Columns:
        """Return the wanted columns as arrays of text, or of numbers where that loses nothing."""
        regular = self._read_regular(labels, numbers)
        return self.read_row_by_row([*labels, *numbers]) if regular is None else regular

    def read_row_by_row(self, wanted: Sequence[int]) -> Columns:
        columns: dict[int, list[str]] = {position: [] for position in wanted}
        for line, cells in self.rows():
            if not self.fewest <= len(cells) <= self.width:
                expected = self.width if len(cells) > self.width else self.fewest
                found = counted(len(cells), "field")
                raise self.source.error(f"{found} where {expected} were expected", line)
            for position, column in columns.items():
                column.append(cells[position] if position < len(cells) else "")
        return {position: np.array(column, dtype=object) for position, column in columns.items()}

    def _read_regular(self, labels: Sequence[int], numbers: Sequence[int]) -> Columns | None:
        body = self.source.stream(self.first_line).read()
        body = re.sub(rb"\n[ \t]*%s.*" % self.comment.encode(), b"", b"\n" + body)
        if self._is_mostly_padding(body):
            return None
        as_text = list(labels) if _has_padded_number(body, self.delimiter) else []
        frame = self._parse(body, as_text)
        if frame is None:
            return None
        if b'"' in body and len(frame) != body.strip().count(b"\n") + 1:
            return None  # a cell may span lines, or a stray quote has swallowed some rows
        # Beside semicolons a point may group thousands, which only the text can show.
        exact = ("int64",) if self.delimiter == ";" else ("int64", "float64")
        altered = [at for at in labels if not _is_kept(frame[at], ("int64",))]
        altered += [at for at in numbers if not _is_kept(frame[at], exact)]
        if altered and (frame := self._parse(body, as_text + altered)) is None:
            return None
        required = {*labels, *([self.fewest - 1] if self.fewest else [])}
        if any(_blanks(frame[at]).any() for at in required):
            return None
        if not all(_blanks(frame[at]).all() for at in range(self.width, frame.shape[1])):
            return None
        return {at: np.asarray(frame[at]) for at in (*labels, *numbers)}

    def _is_mostly_padding(self, body: bytes) -> bool:
        """pandas pads every row to the width of the first, which could take quadratic memory."""
        first = next(self.rows(whole=True), Row(0, []))
        return max(len(first.cells), self.width) * body.count(b"\n") > 2 * len(body)

    def _parse(self, body: bytes, as_text: list[int]) -> pd.DataFrame | None:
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
        if frame.shape[1] < self.fewest:
            return None
        for absent in range(frame.shape[1], self.width):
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
