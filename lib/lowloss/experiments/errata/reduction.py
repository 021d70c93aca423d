"""Contraction as the paper defines it: G / Gamma is a simple graph."""

from lowloss.core.checks import Weight
from lowloss.core.dynamic import MatcherFactory, Multigraph
from lowloss.core.graph import WeightedEdge


class HeaviestOnly:
    """A `DynamicMatcher` that shows ``inner`` only the heaviest of each set of parallel edges."""

    def __init__(
        self, n: int, edges: list[WeightedEdge], max_weight: Weight, *, inner: MatcherFactory
    ) -> None:
        self._graph = Multigraph(edges)
        self._inner = inner(n, self._graph.edges(), max_weight)
        self.matched = self._inner.matched

    def insert(self, u: int, v: int, weight: Weight) -> None:
        before = self._graph.weight(u, v)
        self._graph.insert(u, v, weight)
        self._pass_on(u, v, before)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        before = self._graph.weight(u, v)
        self._graph.delete(u, v, weight)
        self._pass_on(u, v, before)

    def _pass_on(self, u: int, v: int, before: Weight) -> None:
        # The new edge comes first, so that no edge of the extension leaves only to return.
        after = self._graph.weight(u, v)
        if after not in (0, before):
            self._inner.insert(u, v, after)
        if before not in (0, after):
            self._inner.delete(u, v, before)
