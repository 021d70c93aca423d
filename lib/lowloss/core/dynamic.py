"""What the layers of a dynamic matcher say to each other."""

import math
from collections.abc import Callable, Iterable
from typing import Protocol

from lowloss.core.checks import Weight
from lowloss.core.graph import Edge, WeightedEdge, undirected


class DynamicMatcher(Protocol):
    """A matcher on numbered vertices. It trusts its updates: the public classes check them."""

    def insert(self, u: int, v: int, weight: Weight) -> None: ...

    def delete(self, u: int, v: int, weight: Weight) -> None:
        """Remove an edge. The weight tells apart the parallel edges that a contraction makes."""

    def matched(self) -> list[WeightedEdge]:
        """Return the current matching, each edge with its smaller end first."""


MatcherFactory = Callable[[int, list[WeightedEdge], Weight], DynamicMatcher]
"""Builds a matcher from the number of vertices, the first edges, and the largest weight to come."""


class Multigraph:
    """Weighted edges that may be parallel. For a matching, only the heaviest of a pair matters."""

    def __init__(self, edges: Iterable[WeightedEdge] = ()) -> None:
        self._parallel: dict[Edge, list[Weight]] = {}
        for edge in edges:
            self.insert(*edge)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._parallel.setdefault(undirected(u, v), []).append(weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        pair = undirected(u, v)
        self._parallel[pair].remove(weight)
        if not self._parallel[pair]:
            del self._parallel[pair]

    def weight(self, u: int, v: int) -> Weight:
        """Return the weight of the heaviest edge between u and v, or 0."""
        return max(self._parallel.get(undirected(u, v), (0,)))

    def edges(self) -> list[WeightedEdge]:
        """Return the heaviest edge of each pair."""
        return [(u, v, max(weights)) for (u, v), weights in self._parallel.items()]


def total_weight(edges: Iterable[WeightedEdge]) -> Weight:
    return sum_weights(weight for _, _, weight in edges)


def sum_weights(weights: Iterable[Weight]) -> Weight:
    """Add integers exactly, and floats with one rounding; the built-in sum varies with Python."""
    terms = list(weights)
    if isinstance(total := sum(terms), int):
        return total
    try:
        return math.fsum(terms)
    except OverflowError:
        return math.inf
