"""The reduction's black box: a dynamic, unweighted, bipartite matcher."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from lowloss.core.blossoms import FREE
from lowloss.core.graph import Edge

Vertices = NDArray[np.integer[Any]]
Edges = NDArray[np.integer[Any]]
"""One (left, right) edge a row."""


class BlackBox(Protocol):
    """Keeps a matching within a factor 1 - eps of the largest. Each side is numbered from 0."""

    def insert(self, left: int, right: int) -> None:
        """Add an edge that is absent."""

    def delete(self, left: int, right: int) -> None:
        """Remove an edge that is present."""

    def mate(self, left: int) -> int | None:
        """Return the right vertex that ``left`` is matched to, or None."""


class UndoableBlackBox(BlackBox, Protocol):
    """What Theorem 6.6 needs of a black box that takes only one kind of update."""

    def checkpoint(self) -> None:
        """Start recording changes."""

    def rollback(self) -> None:
        """Return to the state at the checkpoint."""


class BatchBlackBox(BlackBox, Protocol):
    """A black box that also takes arrays. That saves Python's overhead, and changes no count."""

    def insert_many(self, edges: Edges) -> None:
        """Add distinct edges that are absent."""

    def delete_many(self, edges: Edges) -> None:
        """Remove distinct edges that are present."""

    def mate_many(self, lefts: Vertices) -> Vertices:
        """Return the mate of each left vertex, or -1."""


BlackBoxFactory = Callable[[int, list[Edge], float], BlackBox]
"""Builds a black box from the number of vertices on each side, the first edges, and eps.

A factory whose attribute ``takes_arrays`` is true is given `Edges` in place of the list.
"""


def edge_array(edges: Iterable[Edge] | Edges) -> Edges:
    rows = edges if isinstance(edges, np.ndarray) else list(edges)
    return np.ascontiguousarray(rows, dtype=np.int32).reshape(-1, 2)


def build_box(factory: BlackBoxFactory, side: int, edges: Edges, eps: float) -> BatchBlackBox:
    """Build a black box of either kind, and give it the batch methods if it lacks them."""
    start: Any = edges if getattr(factory, "takes_arrays", False) else _pairs(edges)
    box = factory(side, start, eps)
    batches = all(hasattr(box, name) for name in ("insert_many", "delete_many", "mate_many"))
    return cast(BatchBlackBox, box) if batches else _OneAtATime(box)


def _pairs(edges: Edges) -> list[Edge]:
    return list(zip(*edges.T.tolist(), strict=True))


class _OneAtATime:
    def __init__(self, box: Any) -> None:
        self.insert, self.delete, self.mate = box.insert, box.delete, box.mate
        if hasattr(box, "checkpoint") and hasattr(box, "rollback"):
            self.checkpoint, self.rollback = box.checkpoint, box.rollback

    def insert_many(self, edges: Edges) -> None:
        for left, right in _pairs(edges):
            self.insert(left, right)

    def delete_many(self, edges: Edges) -> None:
        for left, right in _pairs(edges):
            self.delete(left, right)

    def mate_many(self, lefts: Vertices) -> Vertices:
        mates = map(self.mate, lefts.tolist())
        return np.array([FREE if mate is None else mate for mate in mates], dtype=np.int64)
