"""The one kind of table, and its form for arrays, nested lists and pandas tables.

A table shows its first and last rows as text, whatever it came from. `layout.decide` looks at
nothing else, so the same cells get the same reading by every route.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, Literal, NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError, Reading, counted, shown
from lowloss.formats.rows import Vertices
from lowloss.formats.tables.cells import Blame, as_text, factorize, first_row, is_missing
from lowloss.formats.tables.names import Roles
from lowloss.formats.tables.ways import Answers, Way, question

Columns = dict[int, NDArray[Any]]
Choice = Literal["header", "labels", "totals"]
END = 2**62  # a line after every row
SAMPLE = 32  # rows, and cells of each, by which a matrix is judged

_MEANINGS = {  # of yes and no
    "header": ("names", "data"),
    "labels": ("labels", "weights"),
    "totals": ("a summary", "data"),
}
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "empty")


class Row(NamedTuple):
    """Trimmed cells. ``line`` is the line of a file; in an object the header is 0, then 1, 2..."""

    line: int
    cells: list[str]
    quoted: bool = False


class Span(NamedTuple):
    """The rows from line ``first`` to just before ``end``, of ``fewest`` to ``width`` cells."""

    first: int = 1
    end: int = END
    width: int = 0
    fewest: int = 0


def extent(cells: Sequence[Any]) -> int:
    """Count the cells up to the last that is not empty."""
    return next((len(cells) - at for at, cell in enumerate(reversed(cells)) if cell), 0)


def sample_size(width: int) -> int:
    """The number of rows by which a table is judged."""
    return min(max(6000 // max(width, 1), SAMPLE), 200)


@dataclass(kw_only=True)
class Table(ABC):
    """Rows of cells, and what their container declares about them; None where it says nothing."""

    reading: Reading
    header: bool | None = None  # the first row names the columns
    labels: bool | None = None  # the first column names the rows
    numbered: bool = False  # rows and columns without names go by their numbers, as in NumPy
    typed: bool = False  # cells are Python objects, and labels are taken as they are
    textual: frozenset[int] = frozenset()  # columns whose type is no number, whatever they hold
    unnamed_width: int = 4  # u, v, weight and time
    delimiter: str = " "
    from_cells: bool = False  # a workbook or Parquet file, whose rows may stop short

    def said(self, choice: Choice) -> bool | None:
        """Return what the user said, or else what the container declares."""
        given = getattr(self.reading.options, choice)
        return getattr(self, choice, None) if given is None else given

    def settle(self, choice: Choice, subject: str, fitting: Answers, doubts: list[str]) -> bool:
        """Answer as was said, or else in the first way that fits, with a doubt if both do."""
        if (said := self.said(choice)) is not None:
            return said
        if len(fitting) > 1:
            ways = (Way(_MEANINGS[choice][not yes], {choice: yes}) for yes in fitting)
            doubts.append(question(self.reading, subject, *ways))
        return fitting[0]

    @cached_property
    def head(self) -> list[Row]:
        return self._head()

    @cached_property
    def last_rows(self) -> list[Row]:
        return [row for row in self.tail((self.reading.options.footer or 0) + 20) if any(row.cells)]

    def sample(self, span: Span) -> list[Row]:
        return [row for row in self.head if span.first <= row.line < span.end]

    def end_of_data(self, first: int, is_note: Callable[[Row], bool], doubts: list[str]) -> int:
        """Return the line after the data. A footer is as given, or is notes below a blank row."""
        footer = self.reading.options.footer
        if footer == 0 or (footer is None and self.typed and 0 not in self.textual):
            return END
        rows = [row for row in self.last_rows if row.line >= first]
        if footer and footer >= len(rows):
            raise self.reading.error(f"a footer of {counted(footer, 'row')} leaves no data")
        footer = footer or self._notes(rows, is_note, doubts)
        if self.typed and rows:  # blank rows at the end are no data either
            return rows[-footer - 1].line + 1
        return rows[-footer].line if footer else END

    def _notes(self, rows: list[Row], is_note: Callable[[Row], bool], doubts: list[str]) -> int:
        notes = next((at for at, row in enumerate(reversed(rows)) if not is_note(row)), 0)
        apart = [n for n in range(1, len(rows)) if rows[-n].line > rows[-n - 1].line + 1]
        if count := max((n for n in apart if n <= notes), default=0):
            ways = Way("a footer", {"footer": count}), Way("data", {"footer": 0})
            doubts.append(
                question(self.reading, f"the part from {self.place(rows[-count].line)}", *ways)
            )
        elif last := notes or max(apart, default=0):
            advice = f"or another table, give {self.reading.spell(footer=last)}"
            self.reading.hints["footer"] = f"if it ends in notes, a total {advice}"
        return count

    def question_titles(self, titles: list[Row], header: Row | None, width: int) -> list[str]:
        """A title passes in silence only above a header, and if it is too short to be a row."""
        full = (len({*filter(None, row.cells)}) >= max(width - 1, 2) for row in titles)
        if not titles or self.said("header") is not None or (header and not any(full)):
            return []
        what = f"{counted(len(titles), 'row')} from line {titles[0].line} skipped as a title"
        return [f"{what}; give {self.reading.spell(header=header is not None)} to confirm"]

    def question_header(self, header: Row) -> str:
        """A header that is declared, or has some words, could be the first row of data."""
        again = "; if so, give header=None to pandas" * self.typed
        what = f"{self.place(header.line)} was read as names, but may be data{again}"
        return f"{what}; give {self.reading.spell(header=True)} to confirm"

    def kept(self, *groups: Sequence[Any]) -> list[NDArray[np.bool_]]:
        """Tell which names of each group the option ``ignore`` leaves. It must name no others."""
        ignored = self.reading.options.ignored
        texts = [[normalize("NFC", as_text(name)) for name in group] for group in groups]
        if unknown := ignored.difference(*texts):
            raise self.reading.error(f"no row or column is named {shown(min(unknown))}")
        return [np.array([text not in ignored for text in group], dtype=bool) for group in texts]

    @abstractmethod
    def _head(self) -> list[Row]:
        """Return the first rows, about `sample_size` of them."""

    @abstractmethod
    def tail(self, count: int) -> list[Row]:
        """Return the last rows; as a rule, at least ``count`` that are not blank."""

    @abstractmethod
    def height(self, span: Span) -> int:
        """Count the rows that are not blank. Exact wherever the table could be square."""

    @abstractmethod
    def columns(self, span: Span, ends: Sequence[int], numbers: Sequence[int] = ()) -> Columns:
        """Return whole columns, as numbers where that loses nothing. An empty cell is ""."""

    @abstractmethod
    def vertices(
        self, first: NDArray[Any], second: NDArray[Any], blame: Blame
    ) -> tuple[Sequence[Hashable], Vertices, Vertices]:
        """Return the labels in two columns, and the position of each cell among them."""

    @abstractmethod
    def grid(self, span: Span, margin: int, labelled: bool) -> tuple[list[Any], NDArray[Any], Any]:
        """Return the labels of a matrix's rows (or none), its cells, and the line of each row."""

    @abstractmethod
    def place(self, line: int) -> str:
        """Name a row for a message."""

    @abstractmethod
    def blame(self, span: Span) -> Blame:
        """Return what builds the error for the row at a position in ``span``."""

    def error(self, message: str, line: int) -> FormatError:
        return self.reading.error(message, line)

    def names(self, header: Row) -> Sequence[Any]:
        return header.cells[: extent(header.cells)]

    def comments(self, before: int) -> list[Row]:
        """Return the ways to split each comment above a line into cells, nearest first."""
        return []

    def question_text(self, layout: "Layout", weights: NDArray[Any]) -> None:
        """Raise the doubts that only a text file has, about what was read from it."""
        return

    def declared_layout(self) -> "Layout | None":
        """Return the layout as a matrix, if the table declares so much that nothing is guessed."""
        return None

    def as_matrix(self) -> "Table":
        """Return the table as a matrix sees it."""
        return self


class Layout(NamedTuple):
    """One way to read a table. It is a matrix if there are no ``roles``.

    A matrix begins after ``margin`` empty columns, with its labels if it is ``labelled``.
    ``doubts`` reach the user only if this layout is chosen.
    """

    table: Table
    span: Span
    header: Row | None
    doubts: list[str]
    roles: Roles | None = None
    margin: int = 0
    labelled: bool = False


@dataclass(kw_only=True)
class ObjectTable(Table):
    """``blocks`` are 2-D arrays side by side, below the column names ``titles``, if there are any.

    Each block has its own type, so that integers stay exact beside floats and text.
    """

    blocks: list[NDArray[Any]]
    titles: Sequence[Any] | None = None
    index: Sequence[Any] = field(default_factory=list)  # only to name a row in a message
    typed: bool = True
    spelt: int = END  # the columns that the first and last rows show; the rest show as 0

    def __post_init__(self) -> None:
        if self.reading.options.header is False:
            self.titles = None
        elif self.reading.options.header and self.titles is None and self.shape[0]:
            self.titles = self._part(slice(1), 0, END)[0].tolist()
            self.blocks, self.index = [block[1:] for block in self.blocks], self.index[1:]
        self.header = self.titles is not None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.blocks[0]), sum(block.shape[1] for block in self.blocks)

    def declared_layout(self) -> Layout | None:
        options = self.reading.options
        if self.labels is None or options.footer or options.labels not in (None, self.labels):
            return None
        span = Span(width=self.shape[1] if self.header else 0)
        return Layout(self, span, self._header(), [], labelled=self.labels)

    def as_matrix(self) -> Table:
        """A matrix is judged by its corner, and writing out every column would be slow."""
        if self.shape[1] <= SAMPLE + 2:
            return self
        clipped = copy(self)
        clipped.spelt = SAMPLE + 2
        return clipped

    def _part(self, rows: slice, start: int, stop: int, exact: bool = True) -> NDArray[Any]:
        """Unless ``exact``, integers may become floats to share an array with them."""
        parts = []
        for block in self.blocks:
            if start < block.shape[1] and stop > 0:
                parts.append(block[rows, max(start, 0) : stop])
            start, stop = start - block.shape[1], stop - block.shape[1]
        if len(parts) < 2:
            return parts[0] if parts else self.blocks[0][rows, :0]
        plain = not exact and all(part.dtype.kind in "iuf" for part in parts)
        return np.hstack(parts, dtype=None if plain else object)

    def _rows(self, start: int, stop: int | None = None) -> list[Row]:
        rows = self._part(slice(start, stop), 0, self.spelt).tolist()
        rest = ["0"] * max(self.shape[1] - self.spelt, 0)
        return [Row(at, [*map(as_text, row), *rest]) for at, row in enumerate(rows, start + 1)]

    def _header(self) -> Row | None:
        return None if self.titles is None else Row(0, list(map(as_text, self.titles)))

    def _head(self) -> list[Row]:
        return [*filter(None, [self._header()]), *self._rows(0, sample_size(self.shape[1]))]

    def tail(self, count: int) -> list[Row]:
        return self._rows(max(self.shape[0] - count, 0))

    def height(self, span: Span) -> int:
        return min(span.end, self.shape[0] + 1) - span.first

    def columns(self, span: Span, ends: Sequence[int], numbers: Sequence[int] = ()) -> Columns:
        rows = slice(span.first - 1, span.end - 1)
        return {at: self._part(rows, at, at + 1)[:, 0] for at in (*ends, *numbers)}

    def vertices(
        self, first: NDArray[Any], second: NDArray[Any], blame: Blame
    ) -> tuple[Sequence[Hashable], Vertices, Vertices]:
        if first.dtype != second.dtype:
            first, second = first.astype(object), second.astype(object)
        codes, labels = factorize(np.column_stack([first, second]).ravel())
        for code, label in enumerate(labels):
            if type(label) not in (int, str) and is_missing(label):
                raise blame(first_row(codes, code) // 2, "the edge is missing a vertex")
        return labels, codes[0::2], codes[1::2]

    def grid(self, span: Span, margin: int, labelled: bool) -> tuple[list[Any], NDArray[Any], Any]:
        rows = slice(span.first - 1, span.end - 1)
        own = self._part(rows, margin, margin + 1)[:, 0].tolist() if labelled else []
        cells = self._part(rows, margin + labelled, END, exact=False)
        return own, cells, range(span.first, span.first + len(cells))

    def place(self, line: int) -> str:
        if not line:
            return "the header"
        label = self.index[line - 1] if len(self.index) else line - 1
        return f"row {label.item() if isinstance(label, np.number) else label!r}"

    def blame(self, span: Span) -> Blame:
        return lambda row, message: self.error(message, span.first + row)

    def error(self, message: str, line: int) -> FormatError:
        return self.reading.error(f"{self.place(line)}: {message}")

    def names(self, header: Row) -> Sequence[Any]:
        return self.titles or []


def array_table(reading: Reading, matrix: Any) -> ObjectTable:
    """Take a NumPy array or nested lists, which have no header or labels unless the user says."""
    listed = isinstance(matrix, list | tuple)
    cells = np.asarray(matrix, dtype=object if listed else None)
    if np.ma.isMaskedArray(matrix) and matrix.mask.any():
        exact = cells if cells.dtype.kind == "f" else cells.astype(object)
        cells = np.where(matrix.mask, np.nan, exact)
    if cells.shape == (0,):
        cells = cells.reshape(0, 0)
    if cells.ndim == 0:
        raise TypeError(
            "a matrix is a NumPy array, a list of lists, a pandas table or a SciPy sparse matrix, "
            f"not {type(matrix).__name__}; for a file, use read_graph(path, matrix=True)"
        )
    if cells.ndim != 2:
        raise ValueError(
            f"a matrix has rows of equal length, and this has shape {cells.shape}; pad short rows "
            "with None, or pass condensed distances through scipy.spatial.distance.squareform"
        )
    return ObjectTable(
        reading=reading, blocks=[cells], labels=False, numbered=not listed, unnamed_width=3
    )


def frame_table(reading: Reading, frame: Any) -> ObjectTable:
    """Take a pandas table. Its index becomes the first column, unless it only counts the rows."""
    options, index = reading.options, frame.index
    if frame.shape[1] == 1:
        frame = _with_one_column(reading, frame)
    titles = _titles(frame.columns, options.matrix and options.two_sided)
    labelled = has_own_index(frame) and options.labels is not False
    blocks = [_exactly(frame.index, frame.index.dtype)[:, None]] if labelled else []
    start = 0
    for kind, run in groupby(frame.dtypes.tolist()):
        stop = start + len(list(run))
        part = frame if stop - start == frame.shape[1] else frame.iloc[:, start:stop]
        blocks.append(_exactly(part, kind))
        start = stop
    return ObjectTable(
        reading=reading,
        blocks=blocks or [frame.to_numpy()],
        titles=titles and [frame.index.name or ""] * labelled + titles,
        index=index,
        labels=labelled or None,
        numbered=True,
        textual=frozenset(_textual(blocks)),
    )


def _with_one_column(reading: Reading, frame: Any) -> Any:
    """The other columns may be in the index: by design, as from groupby, or by accident."""
    index = frame.index
    if index.nlevels == 2 and all(index.names) and not reading.options.matrix:
        return frame.reset_index()
    no_names = index.nlevels > 1 or (index.inferred_type in _NUMBERS and has_own_index(frame))
    if no_names and not any(index.names):
        what = "all columns but one are in the index, as when pandas takes a title for the header"
        reading.guess("index", what)
    return frame


def _titles(columns: Any, any_labels_do: bool) -> list[Any] | None:
    """Return the names of a pandas table's columns, unless they only count them."""
    titles: list[Any] = columns.tolist()
    if columns.nlevels == 2 and len({upper for upper, _ in titles}) == 1 and not any_labels_do:
        titles = [lower for _, lower in titles]  # of a pivot table
    if titles[:1] == ["Unnamed: 0"]:  # `pandas.read_csv` names an empty corner so
        titles[0] = ""
    return None if titles == list(range(len(titles))) else titles


def _textual(blocks: list[NDArray[Any]]) -> Iterator[int]:
    import pandas as pd

    start = 0
    for block in blocks:
        for at, column in enumerate(block[:1000].T if block.dtype == object else (), start):
            if pd.api.types.infer_dtype(column, skipna=True) not in _NUMBERS:
                yield at
        start += block.shape[1]


def has_own_index(frame: Any) -> bool:
    """Tell whether the index of a pandas table does more than count the rows."""
    import pandas as pd

    index = frame.index
    counts = index.inferred_type in _NUMBERS and index.equals(pd.RangeIndex(len(index)))
    return index.name is not None or (len(index) > 0 and not counts)


def _exactly(part: Any, kind: Any) -> NDArray[Any]:
    """Return pandas' cells of one type as an array: of numbers if they are plain, else objects."""
    plain = isinstance(kind, np.dtype) and kind.kind in "iuf"
    cells: NDArray[Any] = part.to_numpy(dtype=None if plain else object)
    return cells
