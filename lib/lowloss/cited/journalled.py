"""Incremental and decremental (1 - eps)-approximate bipartite matchers that can undo updates.

Both put work off. The matching M is maximum in the graph without a queue of waiting edges, or of
waiting vertices. Each of those can add at most one edge to it, so eps * |M| of them may wait; with
eps * |M| < 1 none does, and the matching is exact. Serving one takes a search or two for an
augmenting path, and an update serves at most three, so it takes O(m) time in the worst case.

A journal records every change, and undoing an update costs no more than making it did: that is why
Theorem 6.6 asks for worst-case bounds.
"""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from lowloss.core.blossoms import FREE
from lowloss.core.graph import Edge

_WAITING = FREE - 1
"""The mate of a vertex that searches are not to enter yet."""
T = TypeVar("T")


class _Journalled(Generic[T]):
    """Left vertex i is stored as i, and right vertex j as side + j.

    ``work`` counts the steps of all updates: edges that their searches scanned, and changes that
    they wrote in the journal. ``undone`` counts the steps of all rollbacks. Neither is rolled back.
    """

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._side, self._eps = side, eps
        # A deleted edge is only switched off, so that undoing restores the order of neighbours too.
        self._neighbours: list[dict[int, bool]] = [{} for _ in range(2 * side)]
        self._mate = [FREE] * (2 * side)
        self._queue: deque[T] = deque()
        self._journal: list[Callable[[], object]] | None = None
        self._size = self._size_at_checkpoint = self._steps = self.undone = 0
        for left, right in edges:
            self._require(left, side + right, present=False)
            self._set_edge(left, side + right, True)
        hopeless: set[int] = set()
        for left in range(side):
            if self._neighbours[left]:
                self._augment(self._search(left, hopeless))
        self._steps = 0

    @property
    def work(self) -> int:
        return self._steps + self.undone + len(self._journal or ())

    def mate(self, left: int) -> int | None:
        partner = self._mate[left]
        return partner - self._side if partner >= 0 else None

    def checkpoint(self) -> None:
        self._steps += len(self._journal or ())
        self._journal, self._size_at_checkpoint = [], self._size

    def rollback(self) -> None:
        if self._journal is None:
            raise RuntimeError("there is no checkpoint to roll back to")
        for undo in reversed(self._journal):
            undo()
        self.undone += len(self._journal)
        self._journal, self._size, self._size_at_checkpoint = None, self._size_at_checkpoint, 0

    def _wait(self, item: T) -> None:
        self._queue.append(item)
        if self._journal is not None:
            self._journal.append(self._queue.pop)

    def _serve_overdue(self) -> None:
        while len(self._queue) > self._eps * self._size:
            item = self._queue.popleft()
            if self._journal is not None:
                self._journal.append(partial(self._queue.appendleft, item))
            self._serve(item)

    def _serve(self, item: T) -> None:
        """Let a waiting item into the graph, and make the matching maximum again."""
        raise NotImplementedError

    def _search(self, start: int, hopeless: set[int]) -> list[Edge]:
        """Return the new edges of an alternating path from ``start`` to a free vertex, if any.

        A search that fails adds what it saw to ``hopeless``, which later searches skip.
        """
        mate, own = self._mate, self._mate[start]
        came_from: dict[int, int] = {}
        queue = [start]
        for vertex in queue:
            row = self._neighbours[vertex]
            self._steps += len(row)
            for other, present in row.items():
                if not present or other in came_from or other in hopeless or other == own:
                    continue
                partner = mate[other]
                if partner >= 0:
                    came_from[other] = vertex
                    queue.append(partner)
                elif partner == FREE:
                    path = [(vertex, other)]
                    while path[-1][0] != start:
                        before = mate[path[-1][0]]
                        path.append((came_from[before], before))
                    return path
        hopeless.update(came_from)
        return []

    def _augment(self, edges: list[Edge]) -> None:
        """Match the new edges of an augmenting path, if there are any."""
        self._size += bool(edges)
        for a, b in edges:
            self._set_mate(a, b)
            self._set_mate(b, a)

    def _set_mate(self, vertex: int, partner: int) -> None:
        if self._journal is not None:
            self._journal.append(partial(self._mate.__setitem__, vertex, self._mate[vertex]))
        self._mate[vertex] = partner

    def _has(self, a: int, b: int) -> bool:
        return self._neighbours[a].get(b, False)

    def _require(self, a: int, b: int, present: bool) -> None:
        if self._has(a, b) != present:
            raise KeyError(
                f"edge ({a}, {b - self._side}) is {'absent' if present else 'already present'}"
            )

    def _set_edge(self, a: int, b: int, present: bool) -> None:
        at_a, at_b = self._neighbours[a], self._neighbours[b]
        if self._journal is not None:
            self._journal += (
                (partial(at_a.pop, b), partial(at_b.pop, a))
                if present
                else (partial(at_a.__setitem__, b, True), partial(at_b.__setitem__, a, True))
            )
        at_a[b] = at_b[a] = present


class IncrementalBlackBox(_Journalled[Edge]):
    """An `UndoableBlackBox` that refuses deletions. The newest edges wait.

    >>> box = IncrementalBlackBox(4, [(0, 0), (1, 1)], eps=0.5)
    >>> box.insert(2, 2)
    >>> box.insert(3, 3)
    >>> box.mate(2), box.mate(3)
    (2, None)
    """

    _hopeless: set[int]
    _leaves: tuple[bool, bool] | None

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._waiting: set[Edge] = set()
        super().__init__(side, edges, eps)
        self._forget()

    def insert(self, left: int, right: int) -> None:
        ends = left, self._side + right
        self._require(*ends, present=False)
        self._waiting.add(ends)
        if self._journal is not None:
            self._journal.append(partial(self._waiting.remove, ends))
        self._wait(ends)
        self._serve_overdue()

    def delete(self, left: int, right: int) -> None:
        raise ValueError("an incremental black box cannot delete an edge")

    def checkpoint(self) -> None:
        super().checkpoint()
        self._forget()

    def rollback(self) -> None:
        super().rollback()
        self._forget()

    def _has(self, a: int, b: int) -> bool:
        return b in self._neighbours[a] or (a, b) in self._waiting

    def _serve(self, item: Edge) -> None:
        self._waiting.remove(item)
        if self._journal is not None:
            self._journal.append(partial(self._waiting.add, item))
        # Failed searches stay failed while the new edges are leaves, all on the same side.
        a, b = item
        leaves = not self._neighbours[a], not self._neighbours[b]
        if not any(leaves) or (not all(leaves) and leaves != self._leaves):
            self._hopeless, self._leaves = set(), leaves
        hopeless = self._hopeless if any(leaves) else set()
        # An end makes room by sending its partner down an alternating path. The two paths cannot
        # meet, since the matching was maximum.
        paths = [self._search(self._mate[end], hopeless) for end in item if self._mate[end] != FREE]
        self._set_edge(a, b, True)
        if all(paths):
            self._augment([*(edge for path in paths for edge in path), item])

    def _forget(self) -> None:
        self._hopeless, self._leaves = set(), None


class DecrementalBlackBox(_Journalled[int]):
    """An `UndoableBlackBox` that refuses insertions. The vertices that last lost a mate wait.

    >>> box = DecrementalBlackBox(2, [(0, 0), (0, 1)], eps=0.1)
    >>> box.checkpoint()
    >>> box.delete(0, 0)
    >>> box.mate(0)
    1
    >>> box.rollback()
    >>> box.mate(0)
    0
    """

    def insert(self, left: int, right: int) -> None:
        raise ValueError("a decremental black box cannot insert an edge")

    def delete(self, left: int, right: int) -> None:
        right += self._side
        self._require(left, right, present=True)
        self._set_edge(left, right, False)
        if self._mate[left] != right:
            return
        self._size -= 1
        self._set_mate(left, FREE)
        self._set_mate(right, FREE)
        if not self._queue and self._eps * self._size < 1:  # exact, so one path is all there is
            self._augment(self._search(left, set()) or self._search(right, set()))
            return
        for end in (left, right):
            if any(self._neighbours[end].values()):
                self._set_mate(end, _WAITING)
                self._wait(end)
        self._serve_overdue()

    def _serve(self, item: int) -> None:
        self._set_mate(item, FREE)
        self._augment(self._search(item, set()))
