"""An induced matching oracle from a dynamic matcher (Lemma 6.2, Definitions 6.3 and 6.4).

To ask about a set S, hang a pendant edge on every vertex outside S. A maximum matching loses
nothing by spending those vertices on their pendants, so what a (1 - eps)-approximate matching keeps
inside S is within eps * n of the best there.

Departure: a vertex that has never had an edge gets no pendant. It cannot disturb an answer, and
the n of the bound becomes the number of the other vertices.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from lowloss.core.graph import Edge
from lowloss.paper.oracles import Answer, InducedQuery


@dataclass
class Cost:
    """Counted work. One object can be shared by all the black boxes under a reduction."""

    black_boxes: int = 0
    initial_edges: int = 0
    edge_updates: int = 0
    pendant_updates: int = 0
    queries: int = 0
    rebuilds: int = 0

    @property
    def updates(self) -> int:
        """The insertions and deletions sent to black boxes."""
        return self.edge_updates + self.pendant_updates


class AuxiliaryGraph(ABC):
    """A changing bipartite graph, held by a black box; call it with a query to get an answer.

    ``mcm`` is a `lowloss.cited.black_boxes.BlackBoxFactory`. Its graph has ``2 * side`` vertices a
    side: the pendant of vertex v is vertex ``side + v`` of the other side.
    """

    def __init__(
        self,
        side: int,
        edges: Iterable[Edge],
        mcm: Callable[[int, list[Edge], float], Any],
        eps: float,
        cost: Cost | None = None,
    ) -> None:
        self.cost = cost or Cost()
        self._side = side
        self._pendants: dict[Edge, None] = {}  # those of the vertices that have had an edge
        self._missing: dict[Edge, None] = {}  # those of them that the black box lacks
        start = list(edges)
        for left, right in start:
            self._meet(left, right)
        start += self._initial_pendants()
        self._box = mcm(2 * side, start, eps)
        self.cost.black_boxes += 1
        self.cost.initial_edges += len(start)

    def insert(self, left: int, right: int) -> None:
        self._box.insert(left, right)
        self._meet(left, right)
        self.cost.edge_updates += 1

    def delete(self, left: int, right: int) -> None:
        self._box.delete(left, right)
        self.cost.edge_updates += 1

    def __call__(self, query: InducedQuery) -> Answer:
        side = self._side
        pendants = chain(((u, side + u) for u in query.left), ((side + v, v) for v in query.right))
        self.cost.queries += 1
        return self._answer(query, dict.fromkeys(filter(self._pendants.__contains__, pendants)))

    @abstractmethod
    def _answer(self, query: InducedQuery, unwanted: dict[Edge, None]) -> Answer:
        """Read the matching while the black box has every pendant edge but the ``unwanted``."""

    def _initial_pendants(self) -> list[Edge]:
        return []

    def _meet(self, left: int, right: int) -> None:
        for pendant in ((left, self._side + left), (self._side + right, right)):
            if pendant not in self._pendants:
                self._pendants[pendant] = self._missing[pendant] = None

    def _send(self, update: Callable[[int, int], None], pendants: list[Edge]) -> None:
        for left, right in pendants:
            update(left, right)
        self.cost.pendant_updates += len(pendants)

    def _read(self, query: InducedQuery) -> Answer:
        mate, asked = self._box.mate, set(query.right)
        return [(left, right) for left in query.left if (right := mate(left)) in asked]


class FullyDynamicAuxiliary(AuxiliaryGraph):
    """Goes from one query to the next by sending only the pendant edges that change.

    >>> from lowloss.cited.black_boxes import PhaseMatcher
    >>> oracle = FullyDynamicAuxiliary(2, [(0, 0), (0, 1), (1, 1)], PhaseMatcher, eps=0.01)
    >>> oracle(InducedQuery(left=[0], right=[1]))
    [(0, 1)]
    """

    def _answer(self, query: InducedQuery, unwanted: dict[Edge, None]) -> Answer:
        self._send(self._box.delete, [edge for edge in unwanted if edge not in self._missing])
        self._send(self._box.insert, [edge for edge in self._missing if edge not in unwanted])
        self._missing = unwanted
        return self._read(query)


class IncrementalAuxiliary(AuxiliaryGraph):
    """Definition 6.3: rests with no pendant edge. The black box must be an `UndoableBlackBox`."""

    def _answer(self, query: InducedQuery, unwanted: dict[Edge, None]) -> Answer:
        self._box.checkpoint()
        self._send(self._box.insert, [edge for edge in self._missing if edge not in unwanted])
        answer = self._read(query)
        self._box.rollback()
        return answer


class DecrementalAuxiliary(AuxiliaryGraph):
    """Definition 6.4: rests with all pendant edges. The black box must be an `UndoableBlackBox`."""

    def _initial_pendants(self) -> list[Edge]:
        self._missing = {}
        return list(self._pendants)

    def _answer(self, query: InducedQuery, unwanted: dict[Edge, None]) -> Answer:
        self._box.checkpoint()
        self._send(self._box.delete, list(unwanted))
        answer = self._read(query)
        self._box.rollback()
        return answer
