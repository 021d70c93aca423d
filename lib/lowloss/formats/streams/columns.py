"""The parts that a column of a stream can play, and what the cells of each column are like."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError, shown
from lowloss.formats.tables.cells import distinct, is_gap, is_word, looks_numeric, rough
from lowloss.formats.tables.delimited import TextTable
from lowloss.formats.tables.edge_layout import edge_layout
from lowloss.formats.tables.table import Layout
from lowloss.formats.times import looks_dated

_INSERTS = "+ add added insert inserted ins create created set update updated modify change"
_DELETES = "- delete deleted del remove removed rm drop"
_OPPOSITES = "on/off up/down open/close start/end connect/disconnect link/unlink follow/unfollow"
WORDS = dict.fromkeys(_INSERTS.split(), True) | dict.fromkeys(_DELETES.split(), False)
"""Whether a row inserts, by the words that say so wherever they stand."""
WORDS |= {word: not at for pair in _OPPOSITES.split() for at, word in enumerate(pair.split("/"))}
FLAGS = {"1": True, "+1": True, "true": True, "0": False, "-1": False, "false": False}
"""These may as well be vertices or weights."""
ACTIONS = WORDS | FLAGS | {"a": True, "i": True, "d": False, "r": False}
_GROUPING = re.compile(r"[,.'\s](?=\d{3}\b)")  # as in 1,700,000,000, which reading will refuse


class Parts(NamedTuple):
    """The position of the column that plays each part. With an end, the time is a start."""

    u: int
    v: int
    weight: int | None = None
    time: int | None = None
    end: int | None = None
    duration: int | None = None
    action: int | None = None

    @property
    def expires(self) -> bool:
        return self.end is not None or self.duration is not None

    def given(self) -> dict[str, int]:
        """The parts that have a column, under the names that the option ``columns`` has."""
        names = ("start" if name == "time" and self.expires else name for name in self._fields)
        return {name: at for name, at in zip(names, self, strict=True) if at is not None}


def aside(table: TextTable, **options: Any) -> TextTable:
    """Return the same table under other options, with notes and doubts that no one is told."""
    source = table.reading
    settings = source.options._replace(**options)
    return replace(table, reading=replace(source, options=settings, notes=[], doubts=[], hints={}))


class Columns:
    """A table below its header. A question is answered from the first rows, unless it says not."""

    def __init__(self, table: TextTable, layout: Layout) -> None:
        self.table, self.layout, self.width = table, layout._replace(table=table), layout.span.width
        first, end = layout.span.first, layout.span.end
        self.rows = [row.cells for row in table.head if first <= row.line < end and any(row.cells)]
        self.header = layout.header.cells if layout.header else []
        # R gives no name to its column of row names.
        self.header = [""] * (self.width - len(self.header)) * bool(self.header) + self.header
        self.names = self.header if any(map(is_word, self.header)) else []
        self._cells = [
            [cells[at] for cells in self.rows if at < len(cells) and cells[at]]
            for at in range(self.width)
        ]

    @classmethod
    def of(cls, table: TextTable, wanted: Sequence[Any] | None) -> "Columns":
        """Find the header and the rows. ``wanted`` are the columns that the user chose, if any."""
        if wanted is None and max((len(row.cells) for row in table.head), default=0) > 2:
            wanted = 0, 1  # any choice keeps the reader of edge lists from making its own
        found = cls(table, edge_layout(aside(table, columns=wanted)))
        unsaid = found.layout.header is None and table.said("header") is None
        if unsaid and any(map(found._is_headed, range(found.width))):
            return cls(table, edge_layout(aside(table, columns=wanted, header=True)))
        return found

    def _is_headed(self, at: int) -> bool:
        """Tell whether some other word stands above actions or dates."""
        top, *below = self._cells[at] or [""]
        if not below or any(map(looks_numeric, self.rows[0])) or self.width < 3:
            return False
        kinds = (lambda cell: cell.lower() in WORDS), looks_dated
        return any(all(map(is_kind, below)) and not is_kind(top) for is_kind in kinds)

    def name(self, at: int) -> str:
        return self.names[at] if self.names else ""

    def label(self, at: int) -> str:
        return shown(self.name(at)) if self.name(at) else f"column {at}"

    def describe(self, parts: Parts) -> str:
        return ", ".join(f"{part} = {self.label(at)}" for part, at in parts.given().items())

    def spell(self, parts: Parts) -> str:
        """Return the option that asks for this reading, by name wherever a name can be typed."""
        items = []
        for part, at in parts.given().items():
            name = self.name(at)
            usable = is_word(name) and self.names.count(name) == 1 and not re.search("[,=]", name)
            prefix = "" if part in ("u", "v", "weight") else f"{part}="
            items.append(f"{prefix}{name if usable else at}")
        return self.table.reading.spell(columns=",".join(items))

    def ask(self, reason: str) -> FormatError:
        top = self.layout.header or next(row for row in self.table.head if any(row.cells))
        listing = ", ".join(f"{at}={shown(cell)}" for at, cell in enumerate(top.cells[:8]))
        return self.table.error(
            f"{reason}; give {self.table.reading.spell(columns='U,V,WEIGHT')}, by name or by "
            f"position ({listing}), and add time=, action=, or start= and end= for such columns",
            top.line,
        )

    def values(self, at: int) -> set[str]:
        return {cell.lower() for cell in self._cells[at]}

    def _filled(self, at: int) -> list[str]:
        return [cell for cell in self._cells[at] if not is_gap(cell)]

    def is_numeric(self, at: int) -> bool:
        """A few words among numbers are mistakes, which reading the column will point out."""
        cells = self._filled(at)
        return 2 * sum(map(looks_numeric, cells)) >= len(cells)

    def is_dated(self, at: int) -> bool:
        cells = self._filled(at)
        return 2 * sum(map(looks_dated, cells)) > len(cells)

    def is_unix_time(self, at: int) -> bool:
        """Tell whether the numbers are of the years 1995 to 2039, in seconds or a finer unit."""
        numbers = filter(looks_numeric, self._filled(at)) if self.is_numeric(at) else ()
        times = [rough(_GROUPING.sub("", cell)) for cell in numbers]
        scales = (1, 1e3, 1e6, 1e9) if times else ()
        return any(all(8e8 < time / scale < 2.2e9 for time in times) for scale in scales)

    def rises(self, at: int) -> bool:
        numbers = list(map(rough, self._filled(at)))
        return len(set(numbers)) > 1 and all(a <= b for a, b in pairwise(numbers))

    def may_span(self, start: int, end: int) -> bool:
        """Tell whether no row ends before it starts. Dates are only compared once they are read."""
        if self.is_dated(start) or self.is_dated(end):
            return all(len(cell) > 8 or ":" not in cell for cell in self._cells[end])  # no clock
        rows = (cells for cells in self.rows if end < len(cells) and not is_gap(cells[end]))
        return all(rough(cells[start]) <= rough(cells[end]) for cells in rows)

    @cached_property
    def whole(self) -> dict[int, NDArray[Any]]:
        """All rows of every column. Only a doubtful table pays for this second reading."""
        return self.table.columns(self.layout.span, [], range(self.width))

    def all_values(self, at: int) -> set[str]:
        """Like `values`, for all rows."""
        return {text.lower() for text in distinct(self.whole[at])[1]}

    def deletes(self, at: int) -> bool:
        """Tell whether any row of a column of actions does not insert."""
        return not all(map(ACTIONS.get, self.all_values(at)))

    def overlap(self, first: int, second: int) -> float:
        """Return the share of their values that two columns have in common, over all rows."""
        a, b = self.all_values(first), self.all_values(second)
        return len(a & b) / len(a | b)

    def deletes_what_it_inserted(self, parts: Parts) -> bool:
        """Tell whether, over all rows, the actions are flags that mostly delete a known pair."""
        assert parts.action is not None
        codes, flags = distinct(self.whole[parts.action])
        if not all(flag.lower() in FLAGS for flag in flags):
            return False
        inserts = np.array([FLAGS[flag.lower()] for flag in flags], dtype=bool)[codes]
        ends = [self.whole[at] for at in parts[:2]]
        vertex, labels = distinct(np.concatenate(ends))
        u, v = np.sort(vertex.reshape(2, -1), axis=0)
        pairs, first = np.unique(u * len(labels) + v, return_inverse=True)
        since = np.full(len(pairs), len(u))
        np.minimum.at(since, first[inserts], np.flatnonzero(inserts))
        known = since[first[~inserts]] < np.flatnonzero(~inserts)
        return 2 * int(known.sum()) >= len(known)
