"""The contracted tight subgraph of one round, simulated on the extension (5.9, 5.10, 5.12, 5.13).

Between two root blossoms no z counts, so an edge is tight according to y alone. The tight edges
are therefore the subgraph of the extension induced by each vertex's copy at level y. The graph is
never built: this module answers the search's two kinds of question about it.

Lemma 5.12 samples the blossoms. With the practical constants, the stack asks once about all their
vertices instead.
"""

from collections.abc import Sequence

import numpy as np

from lowloss.core.blossoms import FREE, Blossom, Mates
from lowloss.core.graph import Edge
from lowloss.paper.contracted import match_blossoms
from lowloss.paper.extension import Extension, WeightLookup
from lowloss.paper.oracles import Answer, Asks, InducedQuery, Vertices, packed, relay

__all__ = ["TightGraph"]


class TightGraph:
    """G_tight / Omega as it is at the start of a round. Its vertex i is ``blossoms[i]``."""

    def __init__(
        self,
        extension: Extension,
        weight: WeightLookup,
        y: Sequence[int],
        mate: Mates,
        root_of: Sequence[Blossom],
    ) -> None:
        self._extension, self._weight = extension, weight
        self._y = list(y)
        self.blossoms = list(dict.fromkeys(root_of))
        self._groups = [blossom.vertices for blossom in self.blossoms]
        number = {blossom: i for i, blossom in enumerate(self.blossoms)}
        self.number_of = [number[blossom] for blossom in root_of]
        self._matched: dict[Edge, Edge] = {
            (self.number_of[u], self.number_of[v]): (u, v)
            for u, v in enumerate(mate)
            if v != FREE and root_of[u] is not root_of[v]
        }
        # A query can hold most of the graph, so what it needs is kept in arrays.
        self._mate = np.array(mate, dtype=np.int64)
        self._number = np.array(self.number_of, dtype=np.int64)
        self._name = np.array([blossom.vertices[0] for blossom in root_of], dtype=np.int64)
        self._copy = np.array([extension.copy(*dual) for dual in enumerate(y)], dtype=np.int64)

    def contracted_mates(self) -> Mates:
        """Return M / Omega."""
        mate = [FREE] * len(self.blossoms)
        for a, b in self._matched:
            mate[a] = b
        return mate

    def edge_between(self, a: int, b: int) -> Edge | None:
        """Return a matched or tight edge from blossom a to b, in at most gamma^2 lookups (5.13).

        Both directions give the same edge, so that a cycle and a matching can agree on it.
        """
        if (a, b) in self._matched:
            return self._matched[a, b]
        for u in self._groups[min(a, b)]:
            for v in self._groups[max(a, b)]:
                weight = self._weight(u, v)
                if weight and self._y[u] + self._y[v] in self._extension.tight_sums(weight):
                    return (u, v) if a < b else (v, u)
        return None

    def adjacent(self, a: int, b: int) -> bool:
        return a != b and self.edge_between(a, b) is not None

    def answer(
        self, query: InducedQuery, rng: np.random.Generator, sample_limit: int | None
    ) -> Asks[Answer]:
        """Answer a query on the contracted graph by asking the extension's oracle (5.12)."""
        if len(self.blossoms) == len(self._y):  # nothing is contracted
            return (yield from self._answer_uncontracted(query))
        left, right = map(self._vertices_of, query)
        sampling = match_blossoms(left, right, self._name, len(self._y), rng, sample_limit)
        edges = yield from relay(sampling, self._answer_uncontracted)
        return [(self.number_of[u], self.number_of[v]) for u, v in edges]

    def _vertices_of(self, numbers: Sequence[int]) -> Vertices:
        asked = np.zeros(len(self.blossoms), dtype=bool)
        asked[np.asarray(numbers, dtype=np.int64)] = True
        return asked[self._number].nonzero()[0]

    def _answer_uncontracted(self, query: InducedQuery) -> Asks[Answer]:
        """Return the larger of the oracle's answer and M, whose edges count even if not tight."""
        left, right = (np.asarray(side, dtype=np.int64) for side in query)
        copies = yield InducedQuery(packed(self._copy[left]), packed(self._copy[right]))
        on_right = np.zeros(len(self._y) + 1, dtype=bool)  # the last place stands for FREE
        on_right[right] = True
        matched = left[on_right[self._mate[left]]]
        if len(matched) > len(copies):
            return list(zip(matched.tolist(), self._mate[matched].tolist(), strict=True))
        original = self._extension.original
        return [(original(u)[0], original(v)[0]) for u, v in copies]
