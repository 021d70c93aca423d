"""The reduction's black box: a dynamic, unweighted, bipartite matcher."""

from collections.abc import Callable
from typing import Protocol

from lowloss.core.graph import Edge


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


BlackBoxFactory = Callable[[int, list[Edge], float], BlackBox]
"""Builds a black box from the number of vertices on each side, the first edges, and eps."""
