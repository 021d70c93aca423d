"""Lazy updates (Lemma 6.1): keep a matching until the updates may have cost it too much.

An update moves the matching's weight, and the optimum, by no more than the edge weighs. So after
updates of total weight eps * W * n, a matching has lost at most 2 * eps * W * n more.

Departure: the paper rebuilds every eps * n updates, charging each W. We charge an update only what
it can cost, which is all that the proof uses: the rise of an edge, or the fall of a matched one.
With the practical constants, the stack allows a share of w(M) in place of eps * W * n.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable

from lowloss.core.checks import Weight
from lowloss.core.dynamic import Multigraph, sum_weights
from lowloss.core.graph import Edge, WeightedEdge, undirected

__all__ = ["Lazy", "LazyStatic"]


class Lazy(ABC):
    """A `DynamicMatcher` that rebuilds when the charges pass ``additive + relative * w(M)``."""

    def __init__(self, edges: list[WeightedEdge], additive: float = 0, relative: float = 0) -> None:
        self.graph = Multigraph(edges)
        self.rebuilds = 0
        self._matched: dict[Edge, Weight] = {}  # a pair whose edge has gone stays, at weight 0
        self._additive, self._relative = additive, relative
        self._rebuild()

    @abstractmethod
    def solve(self) -> list[Edge]:
        """Return a good matching of ``self.graph``."""

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self.replace([], [(u, v, weight)])

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self.replace([(u, v, weight)], [])

    def replace(self, old: Iterable[WeightedEdge], new: Iterable[WeightedEdge]) -> None:
        """Make several updates, and rebuild at most once."""
        for u, v, weight in new:
            self._allowance -= max(weight - self.graph.weight(u, v), 0)
            self.graph.insert(u, v, weight)
            if (pair := undirected(u, v)) in self._matched:
                self._matched[pair] = self.graph.weight(u, v)
        for u, v, weight in old:
            self.graph.delete(u, v, weight)
            if (pair := undirected(u, v)) in self._matched:
                self._matched[pair] = self.graph.weight(u, v)
                self._allowance -= max(weight - self._matched[pair], 0)
        if self._allowance < 0:
            self._rebuild()

    def matched(self) -> list[WeightedEdge]:
        return [(u, v, weight) for (u, v), weight in self._matched.items() if weight]

    def matched_weight(self, u: int, v: int) -> Weight:
        """Return the weight with which this pair is in the matching, or 0."""
        return self._matched.get(undirected(u, v), 0)

    @property
    def weight(self) -> Weight:
        """The weight of the matching."""
        return sum_weights(self._matched.values())

    def _rebuild(self) -> None:
        self._matched = {undirected(u, v): self.graph.weight(u, v) for u, v in self.solve()}
        shares = (self._relative * w for w in self._matched.values())  # the plain sum may overflow
        self._allowance: float = self._additive + sum_weights(shares)
        self.rebuilds += 1


class LazyStatic(Lazy):
    """Lazy updates around a static matcher, which is given the list of edges."""

    def __init__(
        self,
        static: Callable[[list[WeightedEdge]], list[Edge]],
        edges: list[WeightedEdge],
        additive: float = 0,
        relative: float = 0,
    ) -> None:
        self._static = static
        super().__init__(edges, additive, relative)

    def solve(self) -> list[Edge]:
        return self._static(self.graph.edges())
