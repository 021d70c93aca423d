"""Vertex sparsification (A.1 to A.3): make n proportional to the size of the matching.

Hash the vertices into O(mu / eps) buckets, and contract each bucket. Few vertices of any one
matching collide, so little is lost, and an error of eps' * W * n on the contracted graph is small
beside the optimum. Keep several hashings, and output the best of their matchings.

Four edges among 100,000 vertices reach the inner matcher on 256:

>>> import networkx as nx
>>> from lowloss.paper.reduction import class_matcher
>>> graph = nx.empty_graph(100_000)
>>> graph.add_weighted_edges_from([(0, 500, 6), (500, 900, 10), (900, 99_999, 6), (7, 8, 9)])
>>> parameters, rng = Parameters.practical(0.25), np.random.default_rng(0)
>>> matcher = Sparsified(
...     len(graph), list(graph.edges(data="weight")), max_weight=10,
...     inner=class_matcher(parameters, rng), parameters=parameters, rng=rng,
... )
>>> matcher.buckets, sorted(matcher.matched())
(256, [(0, 500, 6), (7, 8, 9), (900, 99999, 6)])

The paper cites A.1 without giving it, so this is a reconstruction. `EveryGuess` keeps hashings for
every value that mu may take, as the paper does. `Sparsified`, which the reduction runs, departs:

- A maximal matching estimates mu. Only the hashings for the current estimate are kept, and they are
  built afresh when it has doubled or halved, so the update time is not worst-case.
- Where the hashings would have n buckets between them, the graph itself is used.

The practical number of hashings is too small for the union bound over all sets of vertices. An
adversary who knows them can make every one of them lose more than eps.
"""

import math
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import Weight
from lowloss.core.dynamic import MatcherFactory, total_weight
from lowloss.core.graph import WeightedEdge, undirected
from lowloss.paper.parameters import Parameters


class MaximalMatching:
    """A matching that no edge can be added to: it has at least half of mu edges.

    ``scanned`` counts the neighbours that deletions have looked at.
    """

    def __init__(self, edges: list[WeightedEdge]) -> None:
        self.neighbours: dict[int, dict[int, Weight]] = {}
        self.scanned = 0
        self._mate: dict[int, int] = {}
        for edge in edges:
            self.insert(*edge)

    def __len__(self) -> int:
        return len(self._mate) // 2

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self.neighbours.setdefault(u, {})[v] = self.neighbours.setdefault(v, {})[u] = weight
        if u not in self._mate and v not in self._mate:
            self._mate.update({u: v, v: u})

    def delete(self, u: int, v: int) -> None:
        del self.neighbours[u][v], self.neighbours[v][u]
        if self._mate.get(u) == v:
            del self._mate[u], self._mate[v]
            for end in (u, v):
                for other in self.neighbours[end]:
                    self.scanned += 1
                    if other not in self._mate:
                        self._mate.update({end: other, other: end})
                        break

    def edges(self) -> list[WeightedEdge]:
        """Return all the edges of the graph."""
        return [(u, v, w) for u, row in self.neighbours.items() for v, w in row.items() if u < v]


class Contraction:
    """A matcher on G / Gamma, seen from G. ``bucket`` is the partition Gamma."""

    def __init__(
        self,
        bucket: Sequence[int],
        buckets: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        inner: MatcherFactory,
    ) -> None:
        self.bucket = bucket
        self._originals: dict[WeightedEdge, list[WeightedEdge]] = {}
        images = [image for edge in edges if (image := self._record(*edge))]
        self._inner = inner(buckets, images, max_weight)

    def image(self, u: int, v: int, weight: Weight) -> WeightedEdge | None:
        """Return the contracted edge, or None if both ends share a bucket."""
        a, b = undirected(self.bucket[u], self.bucket[v])
        return (a, b, weight) if a != b else None

    def insert(self, u: int, v: int, weight: Weight) -> None:
        if image := self._record(u, v, weight):
            self._inner.insert(*image)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        if image := self.image(u, v, weight):
            self._originals[image].remove((*undirected(u, v), weight))
            if not self._originals[image]:
                del self._originals[image]
            self._inner.delete(*image)

    def matched(self) -> list[WeightedEdge]:
        return [self._originals[image][0] for image in self._inner.matched()]

    def _record(self, u: int, v: int, weight: Weight) -> WeightedEdge | None:
        if image := self.image(u, v, weight):
            self._originals.setdefault(image, []).append((*undirected(u, v), weight))
        return image


class _Uncontracted(Contraction):
    """Each vertex is its own bucket, so there is nothing to record or to translate."""

    def __init__(
        self, n: int, edges: list[WeightedEdge], max_weight: Weight, inner: MatcherFactory
    ) -> None:
        self.bucket = range(n)
        self._inner = inner(n, edges, max_weight)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._inner.insert(*undirected(u, v), weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self._inner.delete(*undirected(u, v), weight)

    def matched(self) -> list[WeightedEdge]:
        return self._inner.matched()


class _BestContraction:
    """Passes each update to all of ``contractions``, and answers with the best of them."""

    contractions: list[Contraction]

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for contraction in self.contractions:
            contraction.insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        for contraction in self.contractions:
            contraction.delete(u, v, weight)

    def matched(self) -> list[WeightedEdge]:
        return max((contraction.matched() for contraction in self.contractions), key=total_weight)


class EveryGuess(_BestContraction):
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
        self.contractions = [_Uncontracted(n, edges, max_weight, inner)]
        buckets = math.ceil(parameters.buckets_per_edge)
        while buckets < n:  # for larger guesses the graph itself is small enough
            for bucket in _compact(hashings(n, buckets, parameters.partitions, seed)):
                self.contractions.append(Contraction(bucket, buckets, edges, max_weight, inner))
            buckets *= 2


class Sparsified(_BestContraction):
    """A `DynamicMatcher` that runs ``inner`` on contractions with O(mu / eps) vertices.

    ``estimate`` is the maximal matching from which it guesses mu.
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
        self.contractions = []
        self._resize()

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self.estimate.insert(u, v, weight)
        if not self._resize():
            super().insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self.estimate.delete(u, v)
        if not self._resize():
            super().delete(u, v, weight)

    def _resize(self) -> bool:
        """Move to another guess of mu, if the present one is too small or far too large."""
        needed = math.ceil(self._parameters.buckets_per_edge * max(2 * len(self.estimate), 1))
        if self.contractions and self._round(needed) <= self.buckets <= self._round(2 * needed):
            return False
        self.buckets = self._round(needed)
        self.contractions = []  # frees the old black boxes before the new ones are built
        edges, top, inner = self.estimate.edges(), self._max_weight, self._inner
        if self.buckets == self._n:
            self.contractions = [_Uncontracted(self._n, edges, top, inner)]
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


def hashings(n: int, buckets: int, count: int, seed: int) -> NDArray[np.int64]:
    """Return ``count`` partitions, as rows of buckets. One seed and size always give the same."""
    return np.random.default_rng([seed, buckets]).integers(buckets, size=(count, n))


def _compact(partitions: NDArray[np.int64]) -> list[Sequence[int]]:
    """Return rows that yield plain integers, in a tenth of the space of lists."""
    return [array("i", row.astype(np.intc).tobytes()) for row in partitions]
