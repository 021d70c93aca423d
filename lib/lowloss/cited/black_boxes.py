"""Dynamic unweighted bipartite matchers: the black boxes that the paper's reductions call.

The paper assumes such algorithms and gives none. `PhaseMatcher` is a reconstruction in the style of
Gupta and Peng, with amortised cost. The partially dynamic ones, with worst-case cost and rollback,
are in `lowloss.cited.journalled`.
"""

import math
from collections.abc import Callable, Iterable
from typing import Protocol

from lowloss.core.checks import check_eps
from lowloss.core.graph import Edge


class BlackBox(Protocol):
    """Keeps a matching of at least (1 - eps) times the maximum size in a bipartite graph."""

    def insert(self, left: int, right: int) -> None:
        """Add an absent edge."""

    def delete(self, left: int, right: int) -> None:
        """Remove a present edge."""

    def mate(self, left: int) -> int | None:
        """Return the right vertex that is matched with ``left``, or None."""


BlackBoxFactory = Callable[[int, list[Edge], float], BlackBox]
"""Called as ``factory(side, edges, eps)``. Each side has its own vertices 0..side-1."""


def check_update(side: int, left: int, right: int, present: bool, inserting: bool) -> None:
    """Raise unless the edge has known ends, and is absent if ``inserting`` and present if not."""
    if not (0 <= left < side and 0 <= right < side):
        raise ValueError(f"edge ({left}, {right}) has an end outside 0..{side - 1}")
    if inserting and present:
        raise ValueError(f"edge ({left}, {right}) is already present")
    if not inserting and not present:
        raise KeyError(f"there is no edge ({left}, {right})")


class PhaseMatcher:
    """A fully dynamic (1 - eps)-approximation: wait, then repair by Hopcroft-Karp phases.

    A repair leaves no augmenting path with 2 / eps unmatched edges or fewer, which costs at most
    eps / 2. The other half pays for the next eps / 2 * |M| updates. A repair that is due waits
    until the matching is read.

    >>> box = PhaseMatcher(2, [(0, 0), (1, 0)], eps=0.1)
    >>> box.insert(0, 1)
    >>> box.mate(0), box.mate(1)
    (1, 0)
    """

    def __init__(self, side: int, edges: Iterable[Edge], eps: float) -> None:
        self._side, self._eps = side, check_eps(eps)
        self._neighbours: dict[int, dict[int, None]] = {}  # dicts keep their order; sets do not
        self._right_of: dict[int, int] = {}
        self._left_of: dict[int, int] = {}
        self._free: dict[int, None] = {}  # the unmatched left vertices that have an edge
        self._updates_left = -1.0
        for left, right in edges:
            self.insert(left, right)

    def insert(self, left: int, right: int) -> None:
        row = self._neighbours.get(left)
        check_update(self._side, left, right, row is not None and right in row, inserting=True)
        if row is None:
            row = self._neighbours[left] = {}
        row[right] = None
        self._updates_left -= 1
        if left not in self._right_of:
            self._free[left] = None

    def delete(self, left: int, right: int) -> None:
        row = self._neighbours.get(left, {})
        check_update(self._side, left, right, right in row, inserting=False)
        del row[right]
        if self._right_of.get(left) == right:
            del self._right_of[left], self._left_of[right]
            self._free[left] = None
            self._updates_left -= 1
        if not row:
            del self._neighbours[left], self._free[left]

    def mate(self, left: int) -> int | None:
        if self._updates_left < 0:
            while layers := self._layers():
                for root in list(self._free):
                    self._augment(root, layers)
            self._updates_left = self._eps / 2 * len(self._right_of)
        return self._right_of.get(left)

    def _layers(self) -> dict[int, int]:
        """Return left vertices' distances from the free ones, or nothing if no path is short."""
        left_of, neighbours = self._left_of, self._neighbours
        layers = dict.fromkeys(self._free, 0)
        frontier = list(layers)
        for depth in range(1, math.ceil(2 / self._eps) + 1):
            reached = []
            for left in frontier:
                for right in neighbours[left]:
                    owner = left_of.get(right)
                    if owner is None:
                        return layers
                    if owner not in layers:
                        layers[owner] = depth
                        reached.append(owner)
            if not reached:
                break
            frontier = reached
        return {}

    def _augment(self, root: int, layers: dict[int, int]) -> None:
        """Follow the layers from ``root`` to a free right vertex, using up those that it visits."""
        del layers[root]
        path = [(root, iter(self._neighbours[root]))]
        while path:
            for right in path[-1][1]:
                owner = self._left_of.get(right)
                if owner is None:
                    self._flip([left for left, _ in path], right)
                    return
                if layers.get(owner) == len(path):
                    del layers[owner]
                    path.append((owner, iter(self._neighbours[owner])))
                    break
            else:
                path.pop()

    def _flip(self, lefts: list[int], right: int) -> None:
        del self._free[lefts[0]]
        for left in reversed(lefts):
            self._left_of[right] = left
            self._right_of[left], right = right, self._right_of.get(left, -1)
