"""Incremental and decremental bipartite matchers whose updates can be undone.

Each update runs one search for an augmenting path, so the matching is always maximum and an update
takes O(m) time in the worst case. A journal records every change, and undoing an update costs no
more than making it did: that is why Theorem 6.6 asks for worst-case bounds.
"""

from collections.abc import Callable
from functools import partial

from lowloss.core.blossoms import FREE
from lowloss.core.graph import Edge


class _Journalled:
    """Left vertex i is stored as i, and right vertex j as side + j."""

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._side = side
        # A deleted edge is only switched off, so that undoing restores the order of neighbours too.
        self._neighbours: list[dict[int, bool]] = [{} for _ in range(2 * side)]
        self._mate = [FREE] * (2 * side)
        self._journal: list[Callable[[], object]] | None = None
        for left, right in edges:
            self._set_edge(left, side + right, True)
        hopeless: set[int] = set()
        for left in range(side):
            self._rematch(self._search(left, hopeless))

    def mate(self, left: int) -> int | None:
        return None if self._mate[left] == FREE else self._mate[left] - self._side

    def checkpoint(self) -> None:
        self._journal = []

    def rollback(self) -> None:
        if self._journal is None:
            raise RuntimeError("there is no checkpoint to roll back to")
        for undo in reversed(self._journal):
            undo()
        self._journal = None

    def _search(self, start: int, hopeless: set[int]) -> list[Edge]:
        """Return the new edges of an alternating path from ``start`` to a free vertex, if any.

        A search that fails adds what it saw to ``hopeless``, which later searches skip.
        """
        came_from: dict[int, int] = {}
        queue = [start]
        for vertex in queue:
            for other, present in self._neighbours[vertex].items():
                if (
                    not present
                    or other in came_from
                    or other in hopeless
                    or other == self._mate[start]
                ):
                    continue
                came_from[other] = vertex
                if self._mate[other] == FREE:
                    path = [(vertex, other)]
                    while path[-1][0] != start:
                        before = self._mate[path[-1][0]]
                        path.append((came_from[before], before))
                    return path
                queue.append(self._mate[other])
        hopeless.update(came_from)
        return []

    def _rematch(self, edges: list[Edge]) -> None:
        for a, b in edges:
            self._set_mate(a, b)
            self._set_mate(b, a)

    def _set_mate(self, vertex: int, partner: int) -> None:
        if self._journal is not None:
            self._journal.append(partial(self._mate.__setitem__, vertex, self._mate[vertex]))
        self._mate[vertex] = partner

    def _require(self, a: int, b: int, present: bool) -> None:
        if self._neighbours[a].get(b, False) != present:
            raise KeyError(
                f"edge ({a}, {b - self._side}) is {'absent' if present else 'already present'}"
            )

    def _set_edge(self, a: int, b: int, present: bool) -> None:
        self._require(a, b, not present)
        for row, other in ((self._neighbours[a], b), (self._neighbours[b], a)):
            if self._journal is not None:
                self._journal.append(
                    partial(row.pop, other) if present else partial(row.__setitem__, other, True)
                )
            row[other] = present


class IncrementalBlackBox(_Journalled):
    """An `UndoableBlackBox` that refuses deletions."""

    _hopeless: set[int]
    _leaves: list[bool]

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        super().__init__(side, edges, eps)
        self._forget()

    def insert(self, left: int, right: int) -> None:
        ends = left, self._side + right
        self._require(*ends, present=False)
        # Failed searches stay failed while the new edges are leaves, all on the same side.
        leaves = [not self._neighbours[end] for end in ends]
        if not any(leaves) or (not all(leaves) and leaves != self._leaves):
            self._forget()
            self._leaves = leaves
        hopeless = self._hopeless if any(leaves) else set()
        # An end makes room by sending its partner down an alternating path. The two paths cannot
        # meet, since the matching was maximum.
        paths = [self._search(self._mate[end], hopeless) for end in ends if self._mate[end] != FREE]
        self._set_edge(*ends, True)
        if all(paths):
            self._rematch([*(edge for path in paths for edge in path), ends])

    def delete(self, left: int, right: int) -> None:
        raise ValueError("an incremental black box cannot delete an edge")

    def checkpoint(self) -> None:
        super().checkpoint()
        self._forget()

    def rollback(self) -> None:
        super().rollback()
        self._forget()

    def _forget(self) -> None:
        self._hopeless, self._leaves = set(), []


class DecrementalBlackBox(_Journalled):
    """An `UndoableBlackBox` that refuses insertions."""

    def insert(self, left: int, right: int) -> None:
        raise ValueError("a decremental black box cannot insert an edge")

    def delete(self, left: int, right: int) -> None:
        right += self._side
        self._set_edge(left, right, False)
        if self._mate[left] == right:
            self._set_mate(left, FREE)
            self._set_mate(right, FREE)
            self._rematch(self._search(left, set()) or self._search(right, set()))
