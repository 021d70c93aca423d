"""The low-loss reduction for bipartite graphs, by unfolding and refolding. A reconstruction.

Unfolding (Kao, Lam, Sung and Ting) gives each vertex W copies, and turns an edge {u, v} of weight w
into the w unweighted edges from copy i of u to copy w - 1 - i of v. If the graph is bipartite, the
largest unfolded matching has as many edges as the heaviest matching has weight. Bernstein, Dudeja
and Langley keep the unfolded matching under updates, and refold it: the edges that have a matched
copy form a graph of degree at most W, which holds a matching at least as heavy.

With odd cycles that graph is only sure to hold a fractional matching so heavy, and a third can be
lost.

Departures: the refolded graph is matched afresh when it is read, where the cited algorithm does so
lazily. Its step that first narrows the range of the weights is left out, so an update costs the
black box up to ``max_weight / unit`` updates.
"""

import math
from fractions import Fraction

from lowloss.cited.duan_pettie import duan_pettie_pairs
from lowloss.core.checks import Weight, check_eps
from lowloss.core.dynamic import MatcherFactory, Multigraph
from lowloss.core.graph import Edge, WeightedEdge, graph_of, undirected


class Unfolding:
    """A `DynamicMatcher` for a graph without parallel edges, over any matcher ``unweighted``.

    It keeps 1 - eps of that matcher's ratio on a bipartite graph, and 2/3 as much on any graph.
    Weights are rounded up to multiples of ``unit``, which can cost a further ``unit`` for each
    edge of the matching.
    """

    def __init__(
        self,
        n: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        *,
        eps: float,
        unweighted: MatcherFactory,
        unit: Weight | Fraction = 1,
    ) -> None:
        if not unit > 0:
            raise ValueError(f"unit must be positive, not {unit!r}")
        self._n, self._eps, self._unit = n, check_eps(eps), Fraction(unit)
        self._max_weight = max_weight
        self.copies = self._in_units(max_weight)
        """Copy i of vertex v has the number v * copies + i."""
        unfolded: list[WeightedEdge] = [(a, b, 1) for edge in edges for a, b in self.unfold(*edge)]
        self.box = unweighted(n * self.copies, unfolded, 1)
        self._graph = Multigraph(edges)

    def unfold(self, u: int, v: int, weight: Weight) -> list[Edge]:
        """Return the unweighted edges that stand for one edge."""
        if not 0 < weight <= self._max_weight:
            raise ValueError(
                f"edge ({u}, {v}) has weight {weight}, outside 0 < weight <= {self._max_weight}"
            )
        w = self._in_units(weight)
        return [undirected(u * self.copies + i, v * self.copies + w - 1 - i) for i in range(w)]

    def refolded(self) -> list[WeightedEdge]:
        """Return the edges of which the black box has matched a copy."""
        pairs = {undirected(a // self.copies, b // self.copies) for a, b, _ in self.box.matched()}
        return [(u, v, self._graph.weight(u, v)) for u, v in sorted(pairs)]

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for a, b in self.unfold(u, v, weight):
            self.box.insert(a, b, 1)
        self._graph.insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self._graph.delete(u, v, weight)
        for a, b in self.unfold(u, v, weight):
            self.box.delete(a, b, 1)

    def matched(self) -> list[WeightedEdge]:
        pairs = duan_pettie_pairs(graph_of(range(self._n), self.refolded()), self._eps)
        return [(u, v, self._graph.weight(u, v)) for u, v in pairs]

    def _in_units(self, weight: Weight) -> int:
        return math.ceil(Fraction(weight) / self._unit)
