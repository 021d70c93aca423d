"""A dynamic matcher as an induced matching oracle (Lemma 6.2, Definitions 6.3 and 6.4).

Give each vertex a private partner. To ask about a set, join every vertex outside it to its partner
by a pendant edge. A near-maximum matching can do no better than use those, so what it holds inside
the set is within eps * n of the largest matching there.

A fully dynamic black box is sent only the pendant edges that differ between consecutive queries.
One that takes a single kind of update is brought to each query, then rolled back (Theorem 6.6).
"""

from collections.abc import Iterable
from typing import Literal, cast, get_args

from lowloss.cited.black_boxes import BlackBoxFactory, UndoableBlackBox
from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.cited.journalled import DecrementalBlackBox, IncrementalBlackBox
from lowloss.core.graph import Edge
from lowloss.paper.oracles import Answer, InducedQuery

Mode = Literal["dynamic", "incremental", "decremental"]
DEFAULT_BLACK_BOXES: dict[Mode, BlackBoxFactory] = {
    "dynamic": LazyBlackBox,
    "incremental": IncrementalBlackBox,
    "decremental": DecrementalBlackBox,
}


def check_mode(mode: str) -> None:
    if mode not in get_args(Mode):
        raise ValueError(f"mode must be one of {get_args(Mode)}, not {mode!r}")


class AuxiliaryOracle:
    """An `Oracle` on a changing bipartite graph, which ``insert`` and ``delete`` update.

    The black box has twice the vertices: the partner of vertex i is side + i, on the other side.
    """

    def __init__(
        self,
        side: int,
        edges: Iterable[Edge],
        eps: float,
        black_box: BlackBoxFactory | None = None,
        mode: Mode = "dynamic",
    ) -> None:
        self._side, self._mode = side, mode
        everything = InducedQuery(range(side), range(side))
        # The query that the black box's graph stands for while it is at rest.
        self._current = everything if mode == "incremental" else InducedQuery((), ())
        start = [*self._pendants(everything, without=self._current), *edges]
        self._box = (black_box or DEFAULT_BLACK_BOXES[mode])(2 * side, start, eps)
        if mode != "dynamic" and not all(
            hasattr(self._box, name) for name in ("checkpoint", "rollback")
        ):
            raise TypeError(f"in {mode} mode the black box needs checkpoint() and rollback()")
        self.insert, self.delete = self._box.insert, self._box.delete

    def __call__(self, query: InducedQuery) -> Answer:
        if self._mode == "dynamic":
            answer = self._answer(query)
            self._current = query
            return answer
        box = cast(UndoableBlackBox, self._box)
        box.checkpoint()
        try:
            return self._answer(query)
        finally:
            box.rollback()

    def _answer(self, query: InducedQuery) -> Answer:
        for edge in self._pendants(self._current, without=query):
            self._box.insert(*edge)
        for edge in self._pendants(query, without=self._current):
            self._box.delete(*edge)
        right = set(query.right)
        mates = ((left, self._box.mate(left)) for left in query.left)
        return [(left, mate) for left, mate in mates if mate is not None and mate in right]

    def _pendants(self, query: InducedQuery, without: InducedQuery) -> list[Edge]:
        """Return the pendant edges of the vertices that are in one query and not in the other."""
        side, left, right = self._side, set(without.left), set(without.right)
        return [
            *((u, side + u) for u in query.left if u not in left),
            *((side + v, v) for v in query.right if v not in right),
        ]
