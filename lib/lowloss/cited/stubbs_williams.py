"""Stubbs and Williams' reduction, the one that the paper improves on. A reconstruction.

Round the weights down to powers of 1 + eps, keep an unweighted matching for each power, and merge
those greedily, heaviest first. The merge can lose half: one edge can block two almost as heavy.
"""

import math

from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory, Multigraph
from lowloss.core.graph import WeightedEdge


class StubbsWilliams:
    """A `DynamicMatcher` that keeps 1 / (2 + 2 eps) of the ratio of ``unweighted``."""

    def __init__(
        self, n: int, edges: list[WeightedEdge], eps: float, unweighted: MatcherFactory
    ) -> None:
        self._n, self._eps, self._unweighted = n, eps, unweighted
        self._graph = Multigraph()
        self._classes: dict[int, DynamicMatcher] = {}
        for edge in edges:
            self.insert(*edge)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._graph.insert(u, v, weight)
        self._class_of(weight).insert(u, v, 1)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self._graph.delete(u, v, weight)
        self._class_of(weight).delete(u, v, 1)

    def matched(self) -> list[WeightedEdge]:
        taken: set[int] = set()
        merged = []
        for power in sorted(self._classes, reverse=True):
            for u, v, _ in self._classes[power].matched():
                if u not in taken and v not in taken:
                    taken.update((u, v))
                    merged.append((u, v, self._graph.weight(u, v)))
        return merged

    def _class_of(self, weight: Weight) -> DynamicMatcher:
        power = math.floor(math.log(weight, 1 + self._eps))
        if power not in self._classes:
            self._classes[power] = self._unweighted(self._n, [], 1)
        return self._classes[power]
