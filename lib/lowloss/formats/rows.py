"""Edges as the input lists them. Every reader gives these; the graph rules come afterwards."""

import sys
from collections.abc import Hashable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import LeftOut, WeightedGraph, check_combine, normalise
from lowloss.formats.reading import Reading, WeightChoice, counted, shown
from lowloss.formats.tables.names import is_better_low

Vertices = NDArray[np.int64]

SIDES = ("left", "right")


@dataclass(frozen=True, eq=False, repr=False)
class EdgeRows:
    """Rows in input order; ``u`` and ``v`` are positions in ``labels``.

    With two sides, the first ``left`` labels are those of ``u``. ``cells`` says that the rows are
    the cells of a matrix, and ``tidy`` that they already satisfy all that `normalise` establishes,
    apart from the signs of their weights. ``unweighted`` says that the input gave no weight at all.
    """

    labels: Sequence[Hashable]
    u: Vertices
    v: Vertices
    w: NDArray[Any]
    times: NDArray[Any] | None = None
    left: int | None = None
    cells: bool = False
    tidy: bool = False
    unweighted: bool = False
    sure_of_zeros: bool = False  # the user has said whether a cell of 0 is an edge
    costs: str = ""  # the name that the input gives its weights, if it says that low ones are good

    def __repr__(self) -> str:
        n = len(self.labels)
        size = n if self.left is None else f"{self.left} + {n - self.left}"
        return f"<graph on {size} vertices, from {len(self.w)} entries>"

    def select(self, which: NDArray[Any]) -> "EdgeRows":
        times = None if self.times is None else self.times[which]
        return replace(self, u=self.u[which], v=self.v[which], w=self.w[which], times=times)

    def weighed(self, weight: WeightChoice) -> "EdgeRows":
        """Apply a ``weight`` of None or a function. A name has been dealt with by the reader."""
        if weight is None:
            rows = self.select(self.w != 0) if self.cells else self
            return replace(rows, w=np.ones(len(rows.u), dtype=np.int64), unweighted=False, costs="")
        if not callable(weight):
            return self
        rows_in = zip(self.u.tolist(), self.v.tolist(), self.w.tolist(), strict=True)
        values = [weight(self.labels[u], self.labels[v], {"weight": w}) for u, v, w in rows_in]
        return self.with_computed(values)

    def called(self, name: str, reading: Reading) -> "EdgeRows":
        """Keep a name such as ``cost`` or ``rank``, until it is known what is sought."""
        matters = is_better_low(name) and "costs" not in reading.options.accepted
        return replace(self, costs=name) if matters else self

    def with_zeros(self, zeros: bool | None) -> "EdgeRows":
        """Apply the option ``zeros``, which says whether a weight of 0 is an edge."""
        if zeros is None:
            return self
        return replace(self if zeros else self.select(self.w != 0), sure_of_zeros=True)

    def with_computed(self, values: list[Any]) -> "EdgeRows":
        """Take the results of a weight function, where None hides the edge, as in networkx."""
        visible = np.array([value is not None for value in values], dtype=bool)
        rows = replace(self, w=as_weights(values)[0], tidy=False, unweighted=False, costs="")
        return rows.select(visible)

    def on_two_sides(self, reading: Reading) -> "EdgeRows":
        """Keep the first ends apart from the second ones, even where their labels are equal."""
        if self.left is not None:
            return self
        (first, u), (second, v) = (np.unique(end, return_inverse=True) for end in (self.u, self.v))
        alone = np.ones(len(self.labels), dtype=bool)
        alone[first] = alone[second] = False
        if alone.any():
            reading.guess(
                "isolated",
                f"{counted(int(alone.sum()), 'vertex', 'vertices')} without an edge, such as "
                f"{shown(self.labels[int(alone.argmax())])}, could be on either side and went to "
                "neither",
                f"leave out {reading.spell(two_sided=True)}",
            )
        labels = [self.labels[vertex] for vertex in (*first.tolist(), *second.tolist())]
        return replace(self, labels=labels, u=u, v=v + len(first), left=len(first), tidy=False)

    def on_declared_sides(self, side: NDArray[Any], reading: Reading) -> "EdgeRows":
        """Put each vertex on the side, 0 or 1, that the input gives it."""
        for row in np.flatnonzero(side[self.u] == side[self.v])[:1]:
            pair = self.labels[self.u[row]], self.labels[self.v[row]]
            raise reading.error(f"edge {pair!r} has both ends on one side")
        order = np.argsort(side, kind="stable")
        labels: list[Any] = [self.labels[vertex] for vertex in order.tolist()]
        tags = [SIDES[at] for at in side[order].tolist()]
        if [x[0] if isinstance(x, tuple) and len(x) == 2 else None for x in labels] == tags:
            labels = [label for _, label in labels]  # as `distinct_labels` tagged them
        place, left = np.argsort(order), tags.count(SIDES[0])
        return replace(self, labels=labels, u=place[self.u], v=place[self.v], left=left, tidy=False)

    def graph(self, combine: str = "max", signed: bool = False) -> WeightedGraph:
        """Apply the graph rules."""
        if not self.tidy:
            # A symmetric matrix holds each pair twice, which a sum must not count twice.
            twice = combine == "sum" and self.cells and self.is_symmetric()
            rows = self.select((self.u <= self.v) | (self.w == 0)) if twice else self
            ends = rows.u, rows.v
            return normalise(self.labels, *ends, rows.w, combine, signed=signed, left=self.left)
        check_combine(combine)
        if signed or (positive := self.w > 0).all():
            return WeightedGraph(self.labels, self.u, self.v, self.w, left=self.left)
        kept = self.select(positive)
        left_out = LeftOut(non_positive=len(self.w) - len(kept.w), negative=int((self.w < 0).sum()))
        return WeightedGraph(self.labels, kept.u, kept.v, kept.w, left_out, self.left)

    def is_symmetric(self) -> bool:
        """Tell whether the rows (v, u) repeat the rows (u, v), within rounding; zeros aside."""
        above, below = (
            np.flatnonzero(x & (self.w != 0)) for x in (self.u < self.v, self.u > self.v)
        )
        if len(above) != len(below):
            return False
        n = len(self.labels)
        pairs = np.minimum(self.u, self.v) * n + np.maximum(self.u, self.v)
        above, below = (half[np.argsort(pairs[half], kind="stable")] for half in (above, below))
        return np.array_equal(pairs[above], pairs[below]) and agree(self.w[above], self.w[below])


def as_weights(values: list[Any], missing: float | None = None) -> tuple[NDArray[Any], list[int]]:
    """Fill in the missing weights, by default with 1, and tell where they were.

    Nothing is converted: NumPy would round a huge integer to a float.
    """
    not_available = getattr(sys.modules.get("pandas"), "NA", None)
    gaps = [at for at, value in enumerate(values) if value is None or value is not_available]
    weights = np.fromiter(values, dtype=object, count=len(values))
    if gaps:
        weights[gaps] = 1 if missing is None else missing
    return weights, gaps


def agree(first: NDArray[Any], second: NDArray[Any]) -> bool:
    """Compare integers exactly, and floats within the rounding of a few operations."""
    if first.dtype.kind != "f":
        return bool((first == second).all())
    single = first.dtype.itemsize < 8
    return bool(np.allclose(first, second, rtol=1e-5 if single else 1e-12, atol=0))


def question_gaps(reading: Reading, rows: EdgeRows, gaps: Sequence[int]) -> None:
    """Tell of the rows at the positions ``gaps``, whose weight was missing."""
    if len(gaps) and reading.options.missing is None:
        pair = rows.labels[rows.u[gaps[0]]], rows.labels[rows.v[gaps[0]]]
        reading.doubts.append(
            f"{counted(len(gaps), 'missing weight')} read as 1, first on the edge {shown(pair)}; "
            f"give {reading.spell(missing=1)} to confirm, or another number"
        )


def question_loops(reading: Reading, rows: EdgeRows) -> None:
    """Many weighted loops suggest that worker 1 and job 1 were taken for one vertex."""
    if rows.tidy or rows.left is not None or reading.options.two_sided or reading.options.edges:
        return
    loops = rows.u == rows.v
    count = int(np.count_nonzero(rows.w[loops] != 0))
    many = count > 1 and (4 * count >= len(loops) or 2 * count > len(rows.labels))
    if many and (loops.all() or not rows.is_symmetric()):
        reading.guess(
            "loops",
            f"{count:,} of {len(loops):,} entries are loops, and were left out",
            f"{reading.spell(two_sided=True)} if the two ends are different things, like worker 1 "
            "and job 1",
        )


def question_order(reading: Reading, rows: EdgeRows) -> None:
    """An undirected bipartite graph may list either end first, which splits its vertices in two."""
    if not len(shared := np.intersect1d(rows.u, rows.v)):
        return
    from scipy.sparse import coo_array, csgraph

    # A graph is bipartite if no vertex meets its copy in the graph that crosses between two copies.
    n, ends = len(rows.labels), np.concatenate([rows.u, rows.v])
    crossing = ends, np.concatenate([rows.v, rows.u]) + n
    doubled = coo_array((np.ones(len(ends)), crossing), shape=(2 * n, 2 * n))
    part = csgraph.connected_components(doubled, directed=False)[1]
    if (part[:n] != part[n:]).all():
        reading.doubts.append(
            f"{shown(rows.labels[shared[0]])} is a first end and a second end, and so became two "
            f"vertices; give {reading.spell(edges=True)} to confirm, or else leave out "
            f"{reading.spell(two_sided=True)}, which distinct labels do not need"
        )


def checked_graph(reading: Reading, rows: EdgeRows) -> WeightedGraph:
    """Apply the graph rules, and raise the doubts that depend on what is sought."""
    options = reading.options
    if options.minimize and rows.unweighted and len(rows.w):
        reading.doubts.append(
            "there are no weights to minimise, so every edge costs 1; name the column or attribute "
            f"with {reading.spell(weight='NAME')}, or give {reading.spell(weight=None)} to confirm"
        )
    # `read_graph` does not know what is sought, and whoever has negated the costs does.
    if rows.costs and not options.minimize and options.caller != "reader" and (rows.w > 0).any():
        least = "--minimize" if options.caller == "command" else "min_weight_matching"
        reading.guess("costs", f"the weights are called {rows.costs!r}, but were maximised", least)
    if options.signed:
        reading.doubts += zeros_doubt(reading, rows)
    with reading.blamed() if reading.name else nullcontext():
        return rows.graph(options.combine, options.signed)


def zeros_doubt(reading: Reading, rows: EdgeRows) -> list[str]:
    zeros = int(np.count_nonzero(rows.w == 0)) if rows.cells and not rows.sure_of_zeros else 0
    if not mostly_zeros(zeros, len(rows.w)):
        return []
    advice = reading.either("zeros", True)
    return [f"{zeros:,} of {len(rows.w):,} cells are 0, and count as edges here; {advice}"]


def mostly_zeros(zeros: int, cells: int) -> bool:
    """Where zeros count as edges, a matrix that is largely zeros may have meant them as gaps."""
    return zeros >= 2 and 2 * zeros >= cells


def shares_labels(graph: WeightedGraph) -> bool:
    if graph.left is None:
        return False
    return not set(graph.labels[: graph.left]).isdisjoint(graph.labels[graph.left :])


def distinct_labels(graph: WeightedGraph) -> Sequence[Hashable]:
    """Return the labels; if the two sides share any, as ``("left", x)`` and ``("right", y)``."""
    if graph.left is None or not shares_labels(graph):
        return graph.labels
    return [(SIDES[at >= graph.left], label) for at, label in enumerate(graph.labels)]
