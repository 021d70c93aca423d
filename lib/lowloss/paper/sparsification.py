"""Vertex sparsification (A.1 to A.3): make n proportional to the size of the matching.

Hash the vertices into O(mu / eps) buckets, and contract each bucket. Few vertices of any one
matching collide, so little is lost, and an error of eps' * W * n on the contracted graph is small
beside the optimum. Keep several hashings, and output the best of their matchings.

Lemma A.1 is Bhattacharya, Kiss and Saranurak's, and A.2 and A.3 carry it over to weights. The paper
cites A.1 without giving it, so this is a reconstruction. `EveryGuess` keeps hashings for every
value that mu may take, as the paper does, and the stack runs it under `Parameters.paper`. With the
practical constants it runs `Sparsified`, which departs:

- A maximal matching estimates mu. Only the hashings for the current estimate are kept, and they are
  built afresh when it has doubled or halved, so the update time is not worst-case.
- Where the hashings would have n buckets between them, the graph itself is used.

The practical number of hashings is too small for the union bound over all sets of vertices. An
adversary who knows them can make every one of them lose more than eps.

Any dynamic matcher can go inside; this one solves afresh with networkx after every update. Four
edges among 100,000 vertices reach it on 256:

>>> import networkx as nx
>>> from lowloss.paper.lazy import LazyStatic
>>> def solve(edges):
...     return nx.max_weight_matching(nx.Graph((u, v, {"weight": w}) for u, v, w in edges))
>>> edges = [(0, 500, 6), (500, 900, 10), (900, 99_999, 6), (7, 8, 9)]
>>> matcher = Sparsified(
...     100_000, edges, max_weight=10,
...     inner=lambda n, edges, max_weight: LazyStatic(solve, edges),
...     parameters=Parameters.practical(0.25), rng=np.random.default_rng(0),
... )
>>> matcher.buckets, sorted(matcher.matched())
(256, [(0, 500, 6), (7, 8, 9), (900, 99999, 6)])
"""

import math
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import Weight
from lowloss.core.dynamic import MatcherFactory, total_weight
from lowloss.core.graph import WeightedEdge
from lowloss.paper.buckets import Contraction, Uncontracted
from lowloss.paper.maximal_matching import MaximalMatching
from lowloss.paper.parameters import Parameters

__all__ = ["Contraction", "EveryGuess", "MaximalMatching", "Sparsified", "hashings"]


class EveryGuess:
    """Lemma A.3 as it is proved: fixed hashings for each guess mu = 1, 2, 4, ... below n.

    An update costs one update of each inner matcher, in the worst case, and needs no estimate.
    """

    def __init__(
        self,
        n: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        *,
        inner: MatcherFactory,
        parameters: Parameters,
        rng: np.random.Generator,
    ) -> None:
        seed = int(rng.integers(2**63))
        self.contractions: list[Contraction] = [Uncontracted(n, edges, max_weight, inner)]
        buckets = math.ceil(parameters.buckets_per_edge)  # for the guess mu = 1
        while buckets < n:  # for larger guesses the graph itself is small enough
            for bucket in _compact(hashings(n, buckets, parameters.partitions, seed)):
                self.contractions.append(Contraction(bucket, buckets, edges, max_weight, inner))
            buckets *= 2

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for contraction in self.contractions:
            contraction.insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        for contraction in self.contractions:
            contraction.delete(u, v, weight)

    def matched(self) -> list[WeightedEdge]:
        return _best(self.contractions)


def hashings(n: int, buckets: int, count: int, seed: int) -> NDArray[np.int64]:
    """Return ``count`` partitions, as rows of buckets. One seed and size always give the same."""
    return np.random.default_rng([seed, buckets]).integers(buckets, size=(count, n))


class Sparsified:
    """The same with one guess at a time, so that ``inner`` only ever sees O(mu / eps) vertices.

    ``estimate`` is the maximal matching from which it guesses mu, and ``buckets`` is the number of
    vertices that each of its ``contractions`` has.
    """

    def __init__(
        self,
        n: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        *,
        inner: MatcherFactory,
        parameters: Parameters,
        rng: np.random.Generator,
    ) -> None:
        self._n, self._max_weight, self._inner, self._parameters = n, max_weight, inner, parameters
        self._seed = int(rng.integers(2**63))
        self.estimate = MaximalMatching(edges)
        self.buckets = 0
        self.contractions: list[Contraction] = []
        self._resize()

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self.estimate.insert(u, v, weight)
        if not self._resize():
            for contraction in self.contractions:
                contraction.insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self.estimate.delete(u, v)
        if not self._resize():
            for contraction in self.contractions:
                contraction.delete(u, v, weight)

    def matched(self) -> list[WeightedEdge]:
        return _best(self.contractions)

    def _resize(self) -> bool:
        """Move to another guess of mu, if the present one is too small or far too large."""
        # A maximal matching has at least half of mu edges, so twice its size is never too few.
        needed = math.ceil(self._parameters.buckets_per_edge * max(2 * len(self.estimate), 1))
        if self.contractions and self._round(needed) <= self.buckets <= self._round(2 * needed):
            return False
        self.buckets = self._round(needed)
        self.contractions = []  # frees the old black boxes before the new ones are built
        edges, top, inner = self.estimate.edges(), self._max_weight, self._inner
        if self.buckets == self._n:
            self.contractions = [Uncontracted(self._n, edges, top, inner)]
        else:
            rows = _compact(
                hashings(self._n, self.buckets, self._parameters.partitions, self._seed)
            )
            self.contractions = [Contraction(row, self.buckets, edges, top, inner) for row in rows]
        return True

    def _round(self, needed: int) -> int:
        """Return the next power of two, or n if contracting that far would save nothing."""
        buckets = 1 << (needed - 1).bit_length()
        return buckets if buckets * self._parameters.partitions < self._n else self._n


def _best(contractions: list[Contraction]) -> list[WeightedEdge]:
    return max((contraction.matched() for contraction in contractions), key=total_weight)


def _compact(partitions: NDArray[np.int64]) -> list[Sequence[int]]:
    """Return rows that yield plain integers, in a tenth of the space of lists."""
    return [array("i", row.astype(np.intc).tobytes()) for row in partitions]
