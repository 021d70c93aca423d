"""What the layers of a dynamic matcher say to each other."""

import math
from collections.abc import Callable, Iterable
from operator import itemgetter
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
        self._parallel: dict[Edge, tuple[Weight, ...]] = {}
        self._degree: dict[int, int] = {}
        for edge in edges:
            self.insert(*edge)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        pair = undirected(u, v)
        self._parallel[pair] = (*self._parallel.get(pair, ()), weight)
        for end in pair:
            self._degree[end] = self._degree.get(end, 0) + 1

    def delete(self, u: int, v: int, weight: Weight) -> None:
        pair = undirected(u, v)
        rest = list(self._parallel[pair])
        rest.remove(weight)
        if rest:
            self._parallel[pair] = tuple(rest)
        else:
            del self._parallel[pair]
        for end in pair:
            self._degree[end] -= 1
            if not self._degree[end]:
                del self._degree[end]

    def weight(self, u: int, v: int) -> Weight:
        """Return the weight of the heaviest edge between u and v, or 0."""
        weights = self._parallel.get((u, v) if u < v else (v, u))
        return max(weights) if weights else 0

    def weights(self, u: int, v: int) -> tuple[Weight, ...]:
        """Return the weights of all the edges between u and v."""
        return self._parallel.get(undirected(u, v), ())

    def edges(self) -> list[WeightedEdge]:
        """Return the heaviest edge of each pair."""
        return [(u, v, max(weights)) for (u, v), weights in self._parallel.items()]

    def pairs(self) -> Iterable[Edge]:
        return self._parallel.keys()

    def vertices(self) -> list[int]:
        """Return the vertices that have an edge, in order, without reading the edges."""
        return sorted(self._degree)


def heaviest_first(edges: Iterable[WeightedEdge]) -> list[WeightedEdge]:
    """Greedy: take the heaviest free edge again and again. That gets half of the optimum.

    >>> heaviest_first([(0, 1, 6), (1, 2, 7), (2, 3, 6)])
    [(1, 2, 7)]
    """
    taken: set[int] = set()
    matching = []
    for edge in sorted(edges, key=itemgetter(2), reverse=True):
        if edge[0] not in taken and edge[1] not in taken:
            taken.update(edge[:2])
            matching.append(edge)
    return matching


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
