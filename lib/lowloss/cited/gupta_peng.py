"""A fully dynamic (1 - eps)-approximate bipartite matcher, in the style of Gupta and Peng.

A matching stays nearly as good for a number of updates proportional to its size. After that many,
up to 2 / eps phases of Hopcroft and Karp's algorithm repair it, starting from what is left. This is
a reconstruction of the idea; the repair waits until the matching is next read.
"""

import math
from collections import defaultdict

from lowloss.core.graph import Edge


class LazyBlackBox:
    """A `BlackBox`.

    >>> box = LazyBlackBox(2, [(0, 0), (0, 1)], eps=0.1)
    >>> box.insert(1, 0)
    >>> box.mate(0), box.mate(1)
    (1, 0)
    """

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._eps = eps
        self._neighbours: defaultdict[int, dict[int, None]] = defaultdict(dict)
        self._right_of: list[int | None] = [None] * side
        self._left_of: dict[int, int] = {}
        self._free: dict[int, None] = {}  # the free left vertices that have an edge
        self._credit = 0.0  # how many more updates the matching can sit through
        for left, right in edges:
            self.insert(left, right)

    def insert(self, left: int, right: int) -> None:
        self._neighbours[left][right] = None
        self._credit -= 1
        if self._right_of[left] is None:
            self._free[left] = None

    def delete(self, left: int, right: int) -> None:
        del self._neighbours[left][right]
        self._credit -= 1
        if self._right_of[left] == right:
            self._right_of[left] = None
            del self._left_of[right]
            self._free[left] = None
        if not self._neighbours[left]:
            del self._free[left]

    def mate(self, left: int) -> int | None:
        if self._credit < 0:
            self._repair()
        return self._right_of[left]

    def _repair(self) -> None:
        # After k phases the matching has k / (k + 1) of the maximum: that spends half of eps.
        phases = 0
        while phases * self._eps < 2 and (depth := self._layers()):
            for root in list(self._free):
                self._augment_from(root, depth)
            phases += 1
        self._credit = math.floor(self._eps * len(self._left_of) / 4)

    def _layers(self) -> dict[int, int]:
        """Layer the left vertices by distance from a free one; empty if no path augments."""
        depth = dict.fromkeys(self._free, 0)
        layer = list(depth)
        while layer:
            following: dict[int, int] = {}
            for left in layer:
                for right in self._neighbours[left]:
                    partner = self._left_of.get(right)
                    if partner is None:
                        return depth
                    if partner not in depth:
                        following[partner] = depth[left] + 1
            depth.update(following)
            layer = list(following)
        return {}

    def _augment_from(self, root: int, depth: dict[int, int]) -> None:
        """Search down the layers. A vertex is taken out of ``depth`` as it is entered."""
        stack = [(root, iter(self._neighbours[root]))]
        while stack:
            for right in stack[-1][1]:
                partner = self._left_of.get(right)
                if partner is None:
                    self._flip([left for left, _ in stack], right)
                    return
                if depth.get(partner) == len(stack):
                    del depth[partner]
                    stack.append((partner, iter(self._neighbours[partner])))
                    break
            else:
                stack.pop()

    def _flip(self, lefts: list[int], last: int) -> None:
        rights = [*(self._right_of[left] for left in lefts[1:]), last]
        for left, right in zip(lefts, rights, strict=True):
            assert right is not None
            self._right_of[left], self._left_of[right] = right, left
        del self._free[lefts[0]]
