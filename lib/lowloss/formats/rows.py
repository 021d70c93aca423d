"""Edges as the input lists them. Every reader gives these; the graph rules come afterwards."""

import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import LeftOut, WeightedGraph, check_combine, normalise

Vertices = NDArray[np.int64]
WeightChoice = Hashable | Callable[[Any, Any, Any], Any] | None
"""The name of an attribute or column, a function of ``(u, v, attributes)``, or None for all 1."""

SIDES = ("left", "right")


@dataclass(frozen=True, eq=False, repr=False)
class EdgeRows:
    """Rows in input order; ``u`` and ``v`` are positions in ``labels``.

    With two sides, the first ``left`` labels are those of ``u``. ``cells`` says that the rows are
    the cells of a matrix, and ``tidy`` that they already satisfy all that `normalise` establishes,
    apart from the signs of their weights.
    """

    labels: Sequence[Hashable]
    u: Vertices
    v: Vertices
    w: NDArray[Any]
    times: NDArray[Any] | None = None
    left: int | None = None
    cells: bool = False
    tidy: bool = False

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
            return replace(rows, w=np.ones(len(rows.u), dtype=np.int64))
        if not callable(weight):
            return self
        rows_in = zip(self.u.tolist(), self.v.tolist(), self.w.tolist(), strict=True)
        values = [weight(self.labels[u], self.labels[v], {"weight": w}) for u, v, w in rows_in]
        return self.with_computed(values)

    def with_computed(self, values: list[Any]) -> "EdgeRows":
        """Take the results of a weight function, where None hides the edge, as in networkx."""
        shown = np.array([value is not None for value in values], dtype=bool)
        return replace(self, w=as_weights(values), tidy=False).select(shown)

    def on_two_sides(self) -> "EdgeRows":
        """Keep the first ends apart from the second ones, even where their labels are equal."""
        if self.left is not None:
            return self
        (first, u), (second, v) = (np.unique(end, return_inverse=True) for end in (self.u, self.v))
        labels = [self.labels[vertex] for vertex in (*first.tolist(), *second.tolist())]
        return replace(self, labels=labels, u=u, v=v + len(first), left=len(first), tidy=False)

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


def as_weights(values: list[Any]) -> NDArray[Any]:
    """Make a missing weight 1. Convert nothing: NumPy would round a huge integer to a float."""
    not_available = getattr(sys.modules.get("pandas"), "NA", None)
    filled = [1 if value is None or value is not_available else value for value in values]
    return np.fromiter(filled, dtype=object, count=len(values))


def agree(first: NDArray[Any], second: NDArray[Any]) -> bool:
    """Compare integers exactly, and floats within the rounding of a few operations."""
    if first.dtype.kind != "f":
        return bool((first == second).all())
    single = first.dtype.itemsize < 8
    return bool(np.allclose(first, second, rtol=1e-5 if single else 1e-12, atol=0))


def loops_hint(rows: EdgeRows) -> str | None:
    """Many weighted loops suggest that worker 1 and job 1 were taken for one vertex."""
    if rows.tidy or rows.left is not None:
        return None
    loops = rows.u == rows.v
    count = int(np.count_nonzero(rows.w[loops] != 0))
    many = count > 1 and (4 * count >= len(loops) or 2 * count > len(rows.labels))
    if not many or (not loops.all() and rows.is_symmetric()):
        return None
    return (
        f"{count:,} of {len(loops):,} entries are loops, and were left out; if the two ends are "
        "different things, such as worker 1 and job 1, give two_sided=True (--two-sided)"
    )


def zeros_hint(rows: EdgeRows) -> str | None:
    """Where zeros count as edges, a matrix that is largely zeros may have meant them as gaps."""
    zeros = int(np.count_nonzero(rows.w == 0)) if rows.cells else 0
    if zeros < 2 or 2 * zeros < len(rows.w):
        return None
    return (
        f"{zeros:,} of {len(rows.w):,} cells are 0, and count as edges here; for no edge, "
        "leave a cell empty, or make it NaN or infinite"
    )


def shares_labels(graph: WeightedGraph) -> bool:
    if graph.left is None:
        return False
    return not set(graph.labels[: graph.left]).isdisjoint(graph.labels[graph.left :])


def distinct_labels(graph: WeightedGraph) -> Sequence[Hashable]:
    """Return the labels; if the two sides share any, as ``("left", x)`` and ``("right", y)``."""
    if graph.left is None or not shares_labels(graph):
        return graph.labels
    return [(SIDES[at >= graph.left], label) for at, label in enumerate(graph.labels)]
