"""A dynamic matcher with additive error, whose every query goes to a bipartite black box.

This is the first half of the proof of Theorem 6.5. The black box holds the auxiliary graph of the
extension. An update of G changes O(1 / eps) of its edges, and now and then the framework rebuilds
the matching through it.

Departures: the framework is not shown the vertices that have no edge. Parallel edges, which
sparsification makes, all stay in the extension; keeping only the heaviest would turn an insertion
into a deletion, and a deletion into an insertion, which Theorem 6.6 cannot allow.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from lowloss.cited.black_boxes import BlackBoxFactory
from lowloss.core.blossoms import matched_pairs
from lowloss.core.checks import Weight
from lowloss.core.dynamic import Multigraph
from lowloss.core.graph import Edge, WeightedEdge
from lowloss.paper.auxiliary import AuxiliaryOracle, Mode
from lowloss.paper.extension import Extension
from lowloss.paper.framework import framework
from lowloss.paper.lazy import Lazy
from lowloss.paper.oracles import Answer, Asks, InducedQuery, drive, relay
from lowloss.paper.parameters import Parameters


class DynamicAdditive(Lazy):
    """A `DynamicMatcher` that loses the framework's eps * W * n, plus what laziness allows."""

    def __init__(
        self,
        n: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        *,
        parameters: Parameters,
        rng: np.random.Generator,
        lazy_eps: float = 0,
        lazy_share: float = 0,
        black_box: BlackBoxFactory | None = None,
        mode: Mode = "dynamic",
    ) -> None:
        """Rebuild after updates that weigh ``lazy_eps * W * n + lazy_share * w(M)``."""
        self._parameters, self._rng = parameters, rng
        self._extension = Extension(n, parameters.resolution, max_weight)
        self._copies = Counter(copy for edge in edges for copy in self._extension.edges_of(*edge))
        eps = float(parameters.black_box_eps)
        self._oracle = AuxiliaryOracle(self._extension.side, self._copies, eps, black_box, mode)
        super().__init__(edges, lazy_eps * max_weight * n, lazy_share)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for copy in self._extension.edges_of(u, v, weight):
            self._copies[copy] += 1
            if self._copies[copy] == 1:
                self._oracle.insert(*copy)
        super().insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        for copy in self._extension.edges_of(u, v, weight):
            self._copies[copy] -= 1
            if not self._copies[copy]:
                del self._copies[copy]
                self._oracle.delete(*copy)
        super().delete(u, v, weight)

    def solve(self) -> list[Edge]:
        algorithm = match_multigraph(self._extension, self.graph, self._parameters, self._rng)
        return drive(algorithm, self._oracle, lambda left, right: (left, right) in self._copies)


def match_multigraph(
    extension: Extension, graph: Multigraph, parameters: Parameters, rng: np.random.Generator
) -> Asks[list[Edge]]:
    """Run the framework on the vertices that have an edge. Queries are on all of ``extension``."""
    vertices = sorted({end for u, v, _ in graph.edges() for end in (u, v)})
    small = replace(extension, n=len(vertices))
    levels = range(extension.resolution + 1)
    outside = [extension.copy(vertex, level) for vertex in vertices for level in levels]
    inside = {copy: number for number, copy in enumerate(outside)}

    def weight(u: int, v: int) -> Weight:
        return graph.weight(vertices[u], vertices[v])

    adjacent = small.adjacency(weight)

    def ask(query: InducedQuery) -> Asks[Answer]:
        answer = yield InducedQuery(*([outside[copy] for copy in side] for side in query))
        # A lighter parallel edge is tight on its own only where the heaviest is in E_del already.
        pairs = ((inside[left], inside[right]) for left, right in answer)
        return [pair for pair in pairs if adjacent(*pair)]

    state = yield from relay(framework(small, weight, parameters, rng), ask)
    return [(vertices[u], vertices[v]) for u, v in matched_pairs(state.mate)]
