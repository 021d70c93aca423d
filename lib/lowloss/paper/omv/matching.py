"""Fully dynamic matching from fully dynamic OMv (7.6), and the chain of Theorem 1.9.

The paper cites 7.6 without giving it, so this is a reconstruction, of the one direction that 1.9
uses. OMv on the adjacency matrix answers induced matching queries (see `lowloss.paper.isolation`):
one product for each bit of a column's place in its group spells out a row's only neighbour there.
Each candidate is confirmed in the matrix, so a wrong bit can cost an edge but never invent one.

The search of Lemma 5.5 boosts that oracle to a near-maximum matching, in any graph. It is rerun
lazily, from the matching in hand, under vertex sparsification to make the error relative.
"""

import math
from collections import Counter
from functools import partial
from itertools import chain

import numpy as np

from lowloss.cited.journalled import DecrementalBlackBox
from lowloss.core.blossoms import FREE, matched_pairs
from lowloss.core.checks import Weight
from lowloss.core.graph import Edge, WeightedEdge, graph_of, undirected
from lowloss.core.matching import Matching
from lowloss.paper.isolation import Indices, check_groups, random_pairs, sweep_limit
from lowloss.paper.labelled import LabelledGraph
from lowloss.paper.lazy import Lazy
from lowloss.paper.omv.decremental import MatcherOmv, UndoableFactory
from lowloss.paper.omv.problems import Bits, DynamicOmvFactory, OmvCost
from lowloss.paper.omv.rebuilding import RebuildingOmv
from lowloss.paper.oracles import Answer, InducedQuery, drive, greedy_matching
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import search
from lowloss.paper.sparsification import Sparsified


class OmvMatching:
    """A (1 - eps)-approximate unweighted matching on vertices 0..n-1, which start with no edges.

    ``omv(size)`` builds the OMv structure, and ``groups`` is D. The constants are practical ones.
    Where no degree is above O(D), ``sampling`` may be turned off, and OMv then finds every edge.

    >>> rng = np.random.default_rng(0)
    >>> matcher = OmvMatching(4, 0.2, omv=omv_from_matcher(1e-12, rng), rng=rng)
    >>> for u, v in [(1, 2), (0, 1), (2, 3)]:
    ...     matcher.insert(u, v)
    >>> matcher.matching().edges
    [(0, 1), (2, 3)]
    """

    def __init__(
        self,
        n: int,
        eps: float,
        *,
        omv: DynamicOmvFactory,
        rng: np.random.Generator,
        groups: int = 8,
        sampling: bool = True,
        cost: OmvCost | None = None,
    ) -> None:
        parameters = Parameters.practical(eps)
        self.cost = cost or OmvCost()

        def inner(size: int, edges: list[WeightedEdge], max_weight: Weight) -> Lazy:
            oracle = OmvOracle(size, omv, groups, rng, self.cost, sampling)
            return _Searching(oracle, edges, parameters, eps / 2, rng)

        self._graph = LabelledGraph(graph_of(range(n), []))
        self._matcher = Sparsified(n, [], 1, inner=inner, parameters=parameters, rng=rng)

    def insert(self, u: int, v: int) -> None:
        self._graph.set_weight(self._graph.pair(u, v), 1, self._matcher)

    def delete(self, u: int, v: int) -> None:
        self._graph.set_weight(self._graph.present(u, v), 0, self._matcher)

    def matching(self) -> Matching:
        return self._graph.matching(self._matcher.matched())


def omv_from_matcher(
    eps: float,
    rng: np.random.Generator,
    *,
    black_box: UndoableFactory = DecrementalBlackBox,
    cost: OmvCost | None = None,
) -> DynamicOmvFactory:
    """Put Lemma 7.4 on Algorithm 3 on a decremental matcher, which is allowed the error ``eps``.

    The period Q is the least that a query can cost: n, plus eps^(1/4) n^2 probes.
    """
    decremental = partial(MatcherOmv, eps=eps, rng=rng, black_box=black_box, cost=cost)
    return lambda n: RebuildingOmv(
        n, decremental=decremental, period=n + math.ceil(eps**0.25 * n * n), cost=cost
    )


class OmvOracle:
    """An `Oracle` on a changing bipartite graph. With exact OMv, answers are maximal w.h.p."""

    def __init__(
        self,
        side: int,
        omv: DynamicOmvFactory,
        groups: int,
        rng: np.random.Generator,
        cost: OmvCost,
        sampling: bool = True,
    ) -> None:
        self.side, self._groups, self._rng, self._cost = side, check_groups(groups), rng, cost
        self._sampling = sampling
        self._omv, self._matrix = omv(side), np.zeros((side, side), dtype=bool)

    def adjacent(self, left: int, right: int) -> bool:
        return bool(self._matrix[left, right])

    def update(self, left: int, right: int, present: bool) -> None:
        if self._matrix[left, right] != present:
            self._omv.update(left, right, present)
            self._matrix[left, right] = present
            self._cost.omv_updates += 1

    def __call__(self, query: InducedQuery) -> Answer:
        self._cost.induced_queries += 1
        left, right = (np.array(side, dtype=np.int64) for side in query)
        answer: Answer = []
        if self._sampling:
            pairs = random_pairs(left, right, self.side, self._groups, self._rng)
            answer = greedy_matching(self._confirmed(*pairs))
        sampled = len(answer)
        for _ in range(sweep_limit(self.side)):
            left = np.setdiff1d(left, [u for u, _ in answer])
            right = np.setdiff1d(right, [v for _, v in answer])
            if not len(left) or not len(right) or not self._product(right)[left].any():
                break
            groups = np.array_split(self._rng.permutation(right), self._groups)
            answer += greedy_matching(chain(*(self._isolated(left, group) for group in groups)))
        self._cost.edges_by_sampling += sampled
        self._cost.edges_by_omv += len(answer) - sampled
        return answer

    def _isolated(self, left: Indices, group: Indices) -> list[Edge]:
        """Return edges that include those of the rows with one neighbour in ``group``."""
        places = np.arange(1, len(group) + 1)  # 0 is for no neighbour
        spelled = np.zeros(len(left), dtype=np.int64)
        for bit in range(len(group).bit_length()):
            spelled += self._product(group[places >> bit & 1 == 1])[left] << bit
        named = (spelled > 0) & (spelled <= len(group))
        return self._confirmed(left[named], group[spelled[named] - 1])

    def _product(self, columns: Indices) -> Bits:
        self._cost.omv_queries += 1
        vector = np.zeros(self.side, dtype=bool)
        vector[columns] = True
        return self._omv.query(vector)

    def _confirmed(self, left: Indices, right: Indices) -> list[Edge]:
        real = self._matrix[left, right]
        return list(zip(left[real].tolist(), right[real].tolist(), strict=True))


class _Searching(Lazy):
    """Keeps the graph's bipartization in the oracle, and rebuilds by the search."""

    def __init__(
        self,
        oracle: OmvOracle,
        edges: list[WeightedEdge],
        parameters: Parameters,
        lazy_share: float,
        rng: np.random.Generator,
    ) -> None:
        self._oracle, self._parameters, self._rng = oracle, parameters, rng
        self._mate = [FREE] * oracle.side
        self._parallel: Counter[Edge] = Counter()
        for u, v, _ in edges:
            self._count(u, v, +1)
        super().__init__(edges, relative=lazy_share)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._count(u, v, +1)
        super().insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self._count(u, v, -1)
        super().delete(u, v, weight)

    def solve(self) -> list[Edge]:
        oracle = self._oracle
        for u, v in matched_pairs(self._mate):
            if not oracle.adjacent(u, v):
                self._mate[u] = self._mate[v] = FREE
        searching = search(oracle.side, self._mate, oracle.adjacent, self._parameters, self._rng)
        self._mate = drive(searching, oracle, oracle.adjacent).mate
        return matched_pairs(self._mate)

    def _count(self, u: int, v: int, change: int) -> None:
        self._parallel[undirected(u, v)] += change
        present = self._parallel[undirected(u, v)] > 0
        self._oracle.update(u, v, present)
        self._oracle.update(v, u, present)
