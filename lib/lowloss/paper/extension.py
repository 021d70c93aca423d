"""The eps-extension (Definition 4.2): one bipartite graph that holds every tight subgraph.

Each vertex gets a left and a right copy for each value that its dual can take. Two copies are
adjacent when their values would make the edge between the originals tight. Duals are counted in
units of eps * W, so tightness is a comparison of integers.

So whatever the duals are, the tight edges of the graph are those between the copies that the duals
pick. With weights up to 8 and eps = 1/4, a level is worth 2, and tight means covered with at most
4 to spare:

>>> import networkx as nx
>>> from lowloss.formats import as_graph
>>> triangle = nx.Graph([(0, 1, {"weight": 8}), (1, 2, {"weight": 5}), (0, 2, {"weight": 1})])
>>> extension = Extension(n=3, resolution=4, max_weight=8)
>>> bipartite = materialise(extension, as_graph(triangle))
>>> def tight_edges(levels):
...     copies = [extension.copy(vertex, level) for vertex, level in enumerate(levels)]
...     found = bipartite.induced_edges(InducedQuery(copies, copies))
...     return sorted((copies.index(a), copies.index(b)) for a, b in found if a < b)
>>> tight_edges([2, 2, 2]), tight_edges([1, 3, 0])
([(0, 1), (1, 2)], [(0, 1), (0, 2), (1, 2)])

The dynamic stack calls neither `materialise` nor `ExtensionView`. It keeps the extension's edges
inside the black box, and `Extension.edges_at` says which ones an update changes.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from lowloss.cited.black_boxes import Edges, edge_array
from lowloss.core.checks import Weight
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.paper.oracles import Adjacent, InducedQuery, ListedBipartite

__all__ = ["Extension", "ExtensionView", "WeightLookup", "materialise", "weight_lookup"]

WeightLookup = Callable[[int, int], Weight]
"""The adjacency matrix of G: the weight of a pair, 0 where there is no edge."""


@dataclass(frozen=True)
class Extension:
    """The numbering of copies, and the rule for edges, for ``n`` vertices and weights up to W.

    ``resolution`` is 1 / eps. A dual takes the values 0..resolution, called levels.

    >>> extension = Extension(n=2, resolution=4, max_weight=8)
    >>> list(extension.tight_sums(5))  # 5 <= 2 * (i + j) <= 5 + 4
    [3, 4]
    """

    n: int
    resolution: int
    max_weight: Weight

    @property
    def side(self) -> int:
        """The number of copies on each side."""
        return self.n * (self.resolution + 1)

    @property
    def unit(self) -> Fraction:
        """eps * W."""
        return Fraction(self.max_weight) / self.resolution

    def copy(self, vertex: int, level: int) -> int:
        return vertex * (self.resolution + 1) + level

    def original(self, copy: int) -> tuple[int, int]:
        """Return the vertex and the level of a copy."""
        return divmod(copy, self.resolution + 1)

    def tight_sums(self, weight: Weight) -> range:
        """Return the sums of two levels with weight <= sum * unit <= weight + 2 * unit."""
        return _tight_sums(weight, self.max_weight, self.resolution)

    def edges_of(self, u: int, v: int, weight: Weight) -> Iterator[Edge]:
        """Yield the (left copy, right copy) edges that stand for the edge {u, v}."""
        for level_sum in self.tight_sums(weight):
            for i in self._levels(level_sum):
                at_u, at_v = self.copy(u, i), self.copy(v, level_sum - i)
                yield at_u, at_v
                yield at_v, at_u

    def edges_at(self, pairs: Sequence[Edge], level_sum: int) -> Edges:
        """Return, as an array, the edges between copies of ``pairs`` whose levels have this sum."""
        levels = self._levels(level_sum)
        own = np.arange(levels.start, levels.stop, dtype=np.int32)
        first_copies = edge_array(pairs) * (self.resolution + 1)
        edges = np.empty((len(pairs), len(own), 2, 2), dtype=np.int32)
        edges[..., 0, 0] = edges[..., 1, 1] = first_copies[:, :1] + own
        edges[..., 0, 1] = edges[..., 1, 0] = first_copies[:, 1:] + (level_sum - own)
        return edges.reshape(-1, 2)

    def adjacency(self, weight: WeightLookup) -> Adjacent:
        """Return the extension's adjacency matrix, given that of the graph."""

        def adjacent(left: int, right: int) -> bool:
            (u, i), (v, j) = self.original(left), self.original(right)
            return i + j in self.tight_sums(weight(u, v))

        return adjacent

    def _levels(self, level_sum: int) -> range:
        return range(max(level_sum - self.resolution, 0), min(level_sum, self.resolution) + 1)


@lru_cache(maxsize=1 << 16)
def _tight_sums(weight: Weight, max_weight: Weight, resolution: int) -> range:
    if weight <= 0:
        return range(0)
    whole, rest = divmod(Fraction(weight) * resolution, Fraction(max_weight))
    return range(whole + (rest > 0), whole + 3)


def weight_lookup(graph: WeightedGraph) -> WeightLookup:
    """Return the adjacency matrix of ``graph``, stored sparsely."""
    rows: list[dict[int, Weight]] = [{} for _ in range(graph.n)]
    for u, v, weight in graph.edges():
        rows[u][v] = rows[v][u] = weight
    return lambda u, v: rows[u].get(v, 0)


def materialise(extension: Extension, graph: WeightedGraph) -> ListedBipartite:
    """Build every edge of the extension."""
    edges = (edge for u, v, w in graph.edges() for edge in extension.edges_of(u, v, w))
    return ListedBipartite(extension.side, edges)


class ExtensionView:
    """The extension of a graph in O(m) space: edges are worked out when a query needs them."""

    def __init__(self, extension: Extension, graph: WeightedGraph) -> None:
        self.side = extension.side
        self._extension = extension
        self._sums: list[dict[int, range]] = [{} for _ in range(graph.n)]
        for u, v, weight in graph.edges():
            self._sums[u][v] = self._sums[v][u] = extension.tight_sums(weight)

    def adjacent(self, left: int, right: int) -> bool:
        (u, i), (v, j) = self._extension.original(left), self._extension.original(right)
        return i + j in self._sums[u].get(v, ())

    def induced_edges(self, query: InducedQuery) -> list[Edge]:
        asked, levels = set(query.right), self._extension.resolution + 1
        edges = []
        for left in query.left:
            u, i = self._extension.original(left)
            for v, sums in self._sums[u].items():
                for level_sum in sums:
                    j = level_sum - i
                    if (right := v * levels + j) in asked and 0 <= j < levels:
                        edges.append((left, right))
        return edges
