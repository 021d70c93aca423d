"""The first question about a table: is it a matrix, an edge list, or could it be either?"""

import re
from itertools import pairwise, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.cells import is_gap, is_word, looks_numeric, rough
from lowloss.formats.tables.edge_layout import edge_layout
from lowloss.formats.tables.edge_lists import edge_rows
from lowloss.formats.tables.matrices import matrix_rows, rows_of_columns
from lowloss.formats.tables.matrix_layout import matrix_layout
from lowloss.formats.tables.names import (
    is_row_number,
    is_weak_name,
    names_a_pair,
    names_endpoints,
    speaks_of_edges,
)
from lowloss.formats.tables.table import SAMPLE, Layout, Table, extent
from lowloss.formats.tables.ways import NO, YES, Answers, Way, either, question

_TWO_TYPES = re.compile(r"\d+ \d+ \S*[.,]\d+")  # integers at the ends, and a decimal weight


class _Corner(NamedTuple):
    """The top left of a table, taken as a matrix. ``height`` and ``width`` are of the whole.

    ``header`` has the ``names`` of the columns, after the corner cell if there is one.
    """

    table: Table
    header: list[str]
    names: list[str]
    labels: list[str]
    values: list[list[str]]
    height: int
    width: int

    @classmethod
    def of(cls, layout: Layout) -> "_Corner":
        table, span, start = layout.table, layout.span, layout.margin + layout.labelled
        rows = [row.cells for row in table.sample(span) if any(row.cells)]
        width = (span.width or max(map(len if table.typed else extent, rows), default=0)) - start
        header = layout.header.cells[layout.margin : span.width] if layout.header else []
        header = header[: extent(header)]
        labels = ["".join(cells[layout.margin : start]) for cells in rows if layout.labelled]
        values = [cells[start : start + min(width, SAMPLE)] for cells in rows[:SAMPLE]]
        return cls(table, header, header[-width:], labels, values, table.height(span), width)

    def is_numeric(self) -> bool:
        ignored = self.table.reading.options.ignored
        columns = enumerate(zip_longest(*self.values, fillvalue=""))
        kept = [cells for at, cells in columns if ignored.isdisjoint(self.names[at : at + 1])]
        return bool(kept) and all(2 * sum(map(is_word, cells)) <= len(cells) for cells in kept)

    def is_regular(self) -> bool:
        """Tell whether the rows make a rectangle or a triangle, of two columns or more."""
        steps = {len(b) - len(a) for a, b in pairwise(self.values)}
        return self.width > 1 and (steps in ({0}, {1}, {-1}) or self.table.from_cells)

    def is_cross_table(self) -> bool:
        """Tell whether words label the rows and the columns."""
        framed = bool(self.labels and self.names) and self.width > 1
        return framed and all(map(is_word, self.labels[:SAMPLE] + self.names))

    def square(self) -> NDArray[np.float64]:
        """Return the values with 0 for a gap, or one NaN if the matrix is not square."""
        if self.height != self.width:
            return np.full((1, 1), np.nan)
        n = len(self.values)
        rows = ((row + [""] * n)[:n] for row in self.values)
        return np.array([[0 if is_gap(cell) else rough(cell) for cell in row] for row in rows])

    def is_symmetric(self) -> bool:
        cells = self.square()
        return len(cells) > 1 and np.allclose(np.triu(cells, 1), np.triu(cells.T, 1), 1e-5, 0)

    def is_half(self) -> bool:
        """Tell whether one triangle says everything."""
        cells = self.square()
        return self.is_symmetric() or not (np.triu(cells, 1).any() and np.tril(cells, -1).any())

    def is_adjacency(self) -> bool:
        diagonal = {*self.square().diagonal()}
        return (diagonal == {0} or (diagonal == {1} and self.height > 2)) and self.is_symmetric()


def table_rows(table: Table) -> EdgeRows:
    layout = decide(table)
    return matrix_rows(layout) if layout.roles is None else edge_rows(layout)


def decide(table: Table) -> Layout:
    """Return how to read ``table``, and record the doubts that this leaves."""
    reading, options = table.reading, table.reading.options
    if options.matrix:
        layout = matrix_layout(table)
    elif options.edges or options.columns is not None or (options.weight_name and not table.typed):
        layout = edge_layout(table)
    else:
        layout = _by_its_cells(table)
    reading.doubts += layout.doubts
    return layout


def _by_its_cells(table: Table) -> Layout:
    reading = table.reading
    try:
        matrix = matrix_layout(table)
    except FormatError:  # as an edge list it has other comments, and may be sound
        return edge_layout(table)
    corner = _Corner.of(matrix)
    if not corner.is_numeric():
        return edge_layout(table)
    is_matrix, *rivals = _as_a_matrix(corner)
    # Rows and columns that differ in number or in name can only be two sides.
    unlike = corner.height != corner.width or bool(corner.labels and corner.names and not is_matrix)
    sides = {"two_sided": True} if reading.options.two_sided or unlike else {}
    ways = {True: Way("a matrix", {"matrix": True, **sides}), False: Way("edges", {"edges": True})}
    if not is_matrix and corner.is_regular() and not _declares_edges(corner):
        advice = f"if it is a matrix of weights, give {reading.spell(**ways[True].options)}"
        reading.hints["shape"] = advice  # it explains any failure to read the rows as edges
    layout = matrix if is_matrix else edge_layout(table)
    # An edge list may have a header where a matrix has none, as in a comment.
    names = layout.header.cells if layout.header and not matrix.header else []
    if rivals and not (names_endpoints(names) or names_a_pair(names)):
        reading.hints.pop("shape", None)
        reading.doubts.append(question(reading, "the table", ways[is_matrix], ways[not is_matrix]))
    return layout


def _as_a_matrix(corner: _Corner) -> Answers:
    """Answer whether the table is a matrix, as opposed to an edge list."""
    if _has_equal_labels(corner):
        # pandas numbers the rows and the columns of a few unnamed edges alike, too.
        numbered = {*corner.names} <= {*"01234"} and corner.width <= 4 and not corner.is_half()
        return either(True) if numbered else YES
    if _declares_edges(corner):
        return NO
    other_names, name = not speaks_of_edges(corner.header), "".join(corner.header[:1])
    if other_names and _is_symmetric_beyond_chance(corner):
        return YES
    fits = _has_the_shape_of_a_matrix(corner)
    crossed = other_names and corner.table.reading.options.two_sided and corner.is_cross_table()
    if crossed and (not name or (fits and corner.width > 2)):
        return YES  # only three columns that all have a name could be u, v and w as well
    return either(crossed and not is_row_number(name)) if fits else NO


def _declares_edges(corner: _Corner) -> bool:
    """Tell whether the caller, or else the header, says that each row is an edge."""
    options, header = corner.table.reading.options, corner.header
    if options.weight_name or options.purpose != "graph":
        return True
    if not corner.is_cross_table():
        return speaks_of_edges(header) or names_a_pair(header)
    # Jobs may be called left and right; or, beside an empty corner, U and V, or Score.
    plain = [name * (not is_weak_name(name)) for name in header]
    if header[0]:
        return speaks_of_edges(plain) or names_a_pair(plain)
    return names_endpoints([name for name in plain if len(name) > 1])


def _has_equal_labels(corner: _Corner) -> bool:
    """Tell whether the rows have the labels of the columns."""
    labels, names, n = corner.labels[:SAMPLE], corner.names, corner.height
    if corner.table.numbered and not (labels and names):
        if n != corner.width or not (n > 4 or corner.is_adjacency()):
            return False  # up to four unnamed edges have equal labels too, by accident
        labels, names = labels or [*map(str, range(min(n, SAMPLE)))], names or [*map(str, range(n))]
    found = len(set(rows_of_columns(labels, names)) - {None})
    if any(map(is_word, labels)):
        return found >= max(2, len(labels) - 1)
    if len(corner.header) > len(names) and re.fullmatch(r"[VvXx][0-9]", corner.header[0]):
        return False  # V1, V2, V3 head an edge list from R
    # Numbers may agree by chance, so all must.
    return found == len(labels) >= max(2, min(len(names), SAMPLE // 2))


def _is_symmetric_beyond_chance(corner: _Corner) -> bool:
    """Without equal labels, a table must be too wide for unnamed edges, or name its vertices."""
    if corner.labels and corner.names:
        return False
    if corner.width + bool(corner.labels) > 4:
        return corner.is_symmetric()
    return corner.width > 2 and any(map(is_word, corner.names)) and corner.is_adjacency()


def _has_the_shape_of_a_matrix(corner: _Corner) -> bool:
    """Two sides fit any rectangle of one type of number. One side needs a square."""
    table, labels, names = corner.table, corner.labels, corner.names
    if not corner.is_regular() or table.textual - {0} or len({*labels}) < len(labels):
        return False
    worded = any(map(is_word, labels))
    if not worded and all(_TWO_TYPES.fullmatch(" ".join(row)) for row in corner.values):
        return False
    if table.reading.options.two_sided or (worded and names):
        return True
    if corner.height != corner.width:
        return False
    # Any table is square if enough of its numbers are taken for labels, so that needs more.
    framed_by_numbers = not worded and (labels or any(map(looks_numeric, names)))
    if corner.height == 2:  # this would be a single edge
        return not corner.square().diagonal().any() or bool(names and not framed_by_numbers)
    return not framed_by_numbers or corner.is_half()
