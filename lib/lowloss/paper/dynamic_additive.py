"""A dynamic matcher with additive error, whose every query goes to a bipartite black box.

This is the first half of the proof of Theorem 6.5. The black box holds the auxiliary graph of the
extension. An update of G changes O(1 / eps) of its edges, and now and then the framework rebuilds
the matching through it.

Departures:

- The framework is not shown the vertices that have no edge.
- Parallel edges, which sparsification makes, all stay in the extension. Keeping only the heaviest
  would turn an insertion into a deletion, and the reverse, which Theorem 6.6 cannot allow.
- The thresholds and the box's error lose a share of W * n, which must be small beside the optimum.
  The paper sets them for the least that the optimum can be. With ``relative``, which the practical
  stack uses, we measure it instead, and scale them by the fill: the weight of a matching at hand,
  as a share of W * n / 2. A box whose error no longer suits that is replaced, in O(m / eps) time.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lowloss.cited.black_boxes import BlackBoxFactory, Edges, edge_array
from lowloss.core.blossoms import matched_pairs
from lowloss.core.checks import Weight
from lowloss.core.dynamic import Multigraph, heaviest_first, total_weight
from lowloss.core.graph import Edge, WeightedEdge
from lowloss.paper.auxiliary import AuxiliaryOracle, Mode
from lowloss.paper.extension import Extension, WeightLookup
from lowloss.paper.framework import FrameworkObserver, framework
from lowloss.paper.lazy import Lazy
from lowloss.paper.oracles import Answer, Asks, InducedQuery, QueryCount, drive, packed, relay
from lowloss.paper.parameters import Parameters
from lowloss.paper.tight import TightGraph

__all__ = ["DynamicAdditive", "match_multigraph"]


class DynamicAdditive(Lazy):
    """A `DynamicMatcher` that loses the framework's eps * W * n, plus what laziness allows.

    Attributes
    ----------
    count : QueryCount
        The queries of all rebuilds so far.
    events : Counter
        How often each operation of the framework and the search has run in them.
    """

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
        relative: bool = False,
        box_eps: float | None = None,
        observer: FrameworkObserver | None = None,
    ) -> None:
        """Rebuild after updates that weigh ``lazy_eps * W * n + lazy_share * w(M)``.

        A ``box_eps`` replaces ``parameters.black_box_eps``, and is never scaled. An ``observer``
        watches every rebuild.
        """
        self.count = QueryCount()
        self.events: Counter[str] = Counter()
        self._parameters, self._rng, self._black_box = parameters, rng, black_box
        self._mode: Mode = mode
        self._scales, self._box_eps, self._observer = relative, box_eps, observer
        self._extension = Extension(n, parameters.resolution, max_weight)
        self._oracle: AuxiliaryOracle
        super().__init__(edges, lazy_eps * max_weight * n, lazy_share)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._oracle.insert_many(self._own_edges(u, v, weight, self.graph.weights(u, v)))
        super().insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        others = list(self.graph.weights(u, v))
        others.remove(weight)
        self._oracle.delete_many(self._own_edges(u, v, weight, others))
        super().delete(u, v, weight)

    def solve(self) -> list[Edge]:
        at_hand = self.weight if self.rebuilds else total_weight(heaviest_first(self.graph.edges()))
        n = len(self.graph.vertices())
        self._provide_oracle(at_hand, n)
        fill = self._fill(at_hand, n)
        parameters = replace(
            self._parameters,
            small_answer=self._parameters.small_answer * fill,
            few_removed=self._parameters.few_removed * fill,
        )
        algorithm = match_multigraph(
            self._extension, self.graph, parameters, self._rng, self.events, self._observer
        )
        return drive(algorithm, self._oracle, self._adjacent, self.count)

    def _fill(self, weight: Weight, n: float) -> float:
        return min(2 * (weight / self._extension.max_weight) / n, 1) if self._scales and n else 1

    def _provide_oracle(self, at_hand: Weight, n: int) -> None:
        """Build the black box, the first time and whenever its error has become unsuitable."""
        if self.rebuilds:
            # Vertices that have lost their edges still have pendant ones, and add to the error.
            held, copies = self._oracle.eps, self._oracle.vertices
            wanted = self._error(at_hand, max(n, copies / (2 * self._extension.resolution + 2)))
            if held <= wanted < 8 * held or max(held, wanted) * copies < 1:
                return
        pairs_at: dict[int, list[Edge]] = {}
        for pair in self.graph.pairs():
            for level_sum in self._sums(self.graph.weights(*pair)):
                pairs_at.setdefault(level_sum, []).append(pair)
        edges = self._edges_at(pairs_at)
        self._oracle = AuxiliaryOracle(
            self._extension.side, edges, self._error(at_hand, n), self._black_box, self._mode
        )

    def _error(self, weight: Weight, n: float) -> float:
        """Return the black box's error: whole from a fill of 1/2 up, and halved as that halves."""
        if self._box_eps is not None:
            return self._box_eps
        whole, exact = float(self._parameters.black_box_eps), 1 / (4 * self._extension.side + 1)
        scale = 2.0 ** min(math.frexp(fill)[1], 0) if (fill := self._fill(weight, n)) else 0
        return min(max(whole * scale, exact), whole)

    def _adjacent(self, left: int, right: int) -> bool:
        (u, i), (v, j) = self._extension.original(left), self._extension.original(right)
        return any(i + j in self._extension.tight_sums(w) for w in self.graph.weights(u, v))

    def _own_edges(self, u: int, v: int, weight: Weight, parallel: Iterable[Weight]) -> Edges:
        """Return the edges of the extension that stand for this edge and for no parallel one."""
        shared = self._sums(parallel)
        sums = self._extension.tight_sums(weight)
        return self._edges_at({each: [(u, v)] for each in sums if each not in shared})

    def _sums(self, weights: Iterable[Weight]) -> dict[int, None]:
        return {each: None for weight in weights for each in self._extension.tight_sums(weight)}

    def _edges_at(self, pairs_at: dict[int, list[Edge]]) -> Edges:
        parts = [self._extension.edges_at(pairs, each) for each, pairs in pairs_at.items()]
        return np.concatenate([edge_array([]), *parts])


def match_multigraph(
    extension: Extension,
    graph: Multigraph,
    parameters: Parameters,
    rng: np.random.Generator,
    events: Counter[str] | None = None,
    observer: FrameworkObserver | None = None,
) -> Asks[list[Edge]]:
    """Run the framework on the vertices that have an edge. Queries are on all of ``extension``."""
    vertices = graph.vertices()
    small = replace(extension, n=len(vertices))
    levels = extension.resolution + 1
    skipped = (np.array(vertices, dtype=np.int64) - np.arange(len(vertices))) * levels
    number = {vertex: position for position, vertex in enumerate(vertices)}

    def weight(u: int, v: int) -> Weight:
        return graph.weight(vertices[u], vertices[v])

    def outside(side: Sequence[int]) -> Sequence[int]:
        copies = np.asarray(side, dtype=np.int64)
        return packed(copies + skipped[copies // levels])

    def inside(copy: int) -> int:
        vertex, level = extension.original(copy)
        return small.copy(number[vertex], level)

    def ask(query: InducedQuery) -> Asks[Answer]:
        answer = yield InducedQuery(outside(query.left), outside(query.right))
        return [(inside(left), inside(right)) for left, right in answer]

    def tight_graph(_: Extension, __: WeightLookup, y: list[int], *rest: Any) -> TightGraph:
        """A pair is tight when any of its parallel edges is, as in the extension."""
        duals = list(y)

        def tight_weight(u: int, v: int) -> Weight:
            for each in graph.weights(vertices[u], vertices[v]):
                if duals[u] + duals[v] in extension.tight_sums(each):
                    return each
            return 0

        return TightGraph(small, tight_weight, y, *rest)

    state = yield from relay(framework(small, weight, parameters, rng, observer, tight_graph), ask)
    if events is not None:
        events.update(state.events)
    return [(vertices[u], vertices[v]) for u, v in matched_pairs(state.mate)]
