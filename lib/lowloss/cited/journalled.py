"""Bipartite black boxes whose updates can be undone, for Theorem 6.6 and Algorithm 3.

They keep a maximum matching, by at most two alternating searches an update, so they meet any eps
and their cost is O(m) in the worst case. After a checkpoint each change goes into a journal, which
`JournalledMatcher.rollback` plays backwards.
"""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterable
from functools import partial
from typing import Protocol

from lowloss.cited.black_boxes import BlackBox, check_update
from lowloss.core.graph import Edge


class WrongDirectionError(ValueError):
    """An incremental matcher was asked to delete, or a decremental one to insert."""


class UndoableBlackBox(BlackBox, Protocol):
    def checkpoint(self) -> None:
        """Remember the present state. Checkpoints nest."""

    def rollback(self) -> None:
        """Return to the latest checkpoint, and forget it."""


class JournalledMatcher:
    """An exact, fully dynamic bipartite matcher with rollback. It has no use for ``eps``.

    >>> box = JournalledMatcher(2, [(0, 0), (0, 1)])
    >>> box.checkpoint()
    >>> box.delete(0, 0)
    >>> box.mate(0), box.rollback(), box.mate(0)
    (1, None, 0)
    """

    def __init__(self, side: int, edges: Iterable[Edge], eps: float = 0) -> None:
        # Right vertex r is stored as side + r. Rows are sorted, so undoing restores their order.
        self._side = side
        self._neighbours: dict[int, list[int]] = {}
        self._mate: dict[int, int] = {}
        self._journals: list[list[Callable[[], object]]] = []
        for left, right in edges:
            check_update(side, left, right, self._has(left, right), inserting=True)
            self._link(left, side + right)
        for vertex in self._neighbours:
            if vertex < side:
                self._rematch(vertex)

    def insert(self, left: int, right: int) -> None:
        check_update(self._side, left, right, self._has(left, right), inserting=True)
        u, v = left, self._side + right
        # The matching was maximum, so it grows exactly if both ends can be set free at no cost.
        if self._release(u) and self._release(v):
            self._set_mate(u, v)
            self._set_mate(v, u)
        self._link(u, v)
        self._note(self._unlink, u, v)

    def delete(self, left: int, right: int) -> None:
        check_update(self._side, left, right, self._has(left, right), inserting=False)
        u, v = left, self._side + right
        self._unlink(u, v)
        self._note(self._link, u, v)
        if self._mate.get(u) == v:
            self._set_mate(u, None)
            self._set_mate(v, None)
            if not self._rematch(u):
                self._rematch(v)

    def mate(self, left: int) -> int | None:
        right = self._mate.get(left)
        return None if right is None else right - self._side

    def checkpoint(self) -> None:
        self._journals.append([])

    def rollback(self) -> None:
        if not self._journals:
            raise ValueError("there is no checkpoint to roll back to")
        for undo in reversed(self._journals.pop()):
            undo()

    def _has(self, left: int, right: int) -> bool:
        row = self._neighbours.get(left, [])
        position = bisect_left(row, self._side + right)
        return position < len(row) and row[position] == self._side + right

    def _link(self, u: int, v: int) -> None:
        insort(self._neighbours.setdefault(u, []), v)
        insort(self._neighbours.setdefault(v, []), u)

    def _unlink(self, u: int, v: int) -> None:
        for end, other in ((u, v), (v, u)):
            row = self._neighbours[end]
            del row[bisect_left(row, other)]
            if not row:
                del self._neighbours[end]

    def _note(self, undo: Callable[..., object], *arguments: object) -> None:
        if self._journals:
            self._journals[-1].append(partial(undo, *arguments))

    def _set_mate(self, vertex: int, mate: int | None) -> None:
        self._note(self._store_mate, vertex, self._mate.get(vertex))
        self._store_mate(vertex, mate)

    def _store_mate(self, vertex: int, mate: int | None) -> None:
        if mate is None:
            del self._mate[vertex]
        else:
            self._mate[vertex] = mate

    def _release(self, vertex: int) -> bool:
        """Set ``vertex`` free, if its mate can be matched elsewhere."""
        if vertex not in self._mate:
            return True
        if released := self._rematch(self._mate[vertex]):
            self._set_mate(vertex, None)
        return released

    def _rematch(self, root: int) -> bool:
        """Give ``root`` a new mate along a shortest alternating path to a free vertex, if any."""
        mate = self._mate
        came_from = {root: root}
        queue = [root]
        for vertex in queue:
            for neighbour in self._neighbours.get(vertex, ()):
                owner = mate.get(neighbour)
                if owner is None:
                    self._flip(vertex, neighbour, came_from)
                    return True
                if owner not in came_from:
                    came_from[owner] = vertex
                    queue.append(owner)
        return False

    def _flip(self, vertex: int, taken: int, came_from: dict[int, int]) -> None:
        while True:
            given_up = self._mate.get(vertex, -1)
            self._set_mate(vertex, taken)
            self._set_mate(taken, vertex)
            if came_from[vertex] == vertex:
                return
            vertex, taken = came_from[vertex], given_up


class IncrementalMatcher(JournalledMatcher):
    """Refuses deletions."""

    def delete(self, left: int, right: int) -> None:
        raise WrongDirectionError(f"an incremental matcher cannot delete ({left}, {right})")


class DecrementalMatcher(JournalledMatcher):
    """Refuses insertions."""

    def insert(self, left: int, right: int) -> None:
        raise WrongDirectionError(f"a decremental matcher cannot insert ({left}, {right})")
