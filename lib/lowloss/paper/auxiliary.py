"""A dynamic matcher as an induced matching oracle (Lemma 6.2, Definitions 6.3 and 6.4).

Give each vertex a private partner. To ask about a set, join every vertex outside it to its partner
by a pendant edge. A near-maximum matching can do no better than use those, so what it holds inside
the set is within eps * n of the largest matching there.

A fully dynamic black box is sent only the pendant edges that differ between consecutive queries.
One that takes a single kind of update is brought to each query, then rolled back (Theorem 6.6).

Departure: a vertex that has never had an edge gets no pendant edge. It cannot disturb an answer.
"""

from collections.abc import Iterable
from itertools import chain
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
        self._pendants: dict[Edge, None] = {}  # dicts keep their order; sets do not
        self._missing: dict[Edge, None] = {}  # the pendant edges that the black box lacks, at rest
        start = list(edges)
        for left, right in start:
            self._meet(left, right)
        if mode != "incremental":
            start, self._missing = [*self._pendants, *start], {}
        self._box = (black_box or DEFAULT_BLACK_BOXES[mode])(2 * side, start, eps)
        if mode != "dynamic" and not all(
            hasattr(self._box, name) for name in ("checkpoint", "rollback")
        ):
            raise TypeError(f"in {mode} mode the black box needs checkpoint() and rollback()")

    def insert(self, left: int, right: int) -> None:
        self._box.insert(left, right)
        self._meet(left, right)

    def delete(self, left: int, right: int) -> None:
        self._box.delete(left, right)

    def __call__(self, query: InducedQuery) -> Answer:
        side = self._side
        own = chain(((u, side + u) for u in query.left), ((side + v, v) for v in query.right))
        unwanted = dict.fromkeys(filter(self._pendants.__contains__, own))
        if self._mode == "dynamic":
            answer = self._answer(query, unwanted)
            self._missing = unwanted
            return answer
        box = cast(UndoableBlackBox, self._box)
        box.checkpoint()
        try:
            return self._answer(query, unwanted)
        finally:
            box.rollback()

    def _answer(self, query: InducedQuery, unwanted: dict[Edge, None]) -> Answer:
        for edge in self._missing:
            if edge not in unwanted:
                self._box.insert(*edge)
        for edge in unwanted:
            if edge not in self._missing:
                self._box.delete(*edge)
        right = set(query.right)
        mates = ((left, self._box.mate(left)) for left in query.left)
        return [(left, mate) for left, mate in mates if mate is not None and mate in right]

    def _meet(self, left: int, right: int) -> None:
        for pendant in ((left, self._side + left), (self._side + right, right)):
            if pendant not in self._pendants:
                self._pendants[pendant] = self._missing[pendant] = None
