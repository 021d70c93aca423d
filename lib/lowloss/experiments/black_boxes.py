"""Black boxes for experiments: one that counts, and one that spends all of its allowed error."""

from collections import Counter
from typing import Any

from lowloss.cited.black_boxes import BlackBoxFactory
from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.core.graph import Edge


class Meter:
    """A `BlackBoxFactory` for auxiliary graphs that adds up what its boxes are sent.

    ``count`` has the keys "boxes", "initial edges", and "edge" or "pendant" with "insertions" or
    "deletions".
    """

    def __init__(self, factory: BlackBoxFactory = LazyBlackBox) -> None:
        self.count: Counter[str] = Counter()
        self._factory = factory

    def __call__(self, side: int, edges: list[Edge], eps: float) -> "_Metered":
        self.count.update({"boxes": 1, "initial edges": len(edges)})
        return _Metered(self._factory(side, edges, eps), side // 2, self.count)

    @property
    def sent(self) -> int:
        """All the edges that the boxes were given or had taken away, their first ones included."""
        return self.count.total() - self.count["boxes"]


class _Metered:
    def __init__(self, box: Any, first_partner: int, count: Counter[str]) -> None:
        self._box, self._first_partner, self._count = box, first_partner, count
        self.mate = box.mate
        if hasattr(box, "rollback"):
            self.checkpoint, self.rollback = box.checkpoint, box.rollback

    def insert(self, left: int, right: int) -> None:
        real = left < self._first_partner > right
        self._count["edge insertions" if real else "pendant insertions"] += 1
        self._box.insert(left, right)

    def delete(self, left: int, right: int) -> None:
        real = left < self._first_partner > right
        self._count["edge deletions" if real else "pendant deletions"] += 1
        self._box.delete(left, right)


class Spendthrift(LazyBlackBox):
    """A legal (1 - eps)-approximation for auxiliary graphs, as unhelpful as it can cheaply be.

    It finds a maximum matching and hides an eps share of it: the first edges that it is asked for,
    pendant ones aside.
    """

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        super().__init__(side, edges, 1 / (4 * side + 1))  # too small to allow any error
        self._share, self._first_partner = eps, side // 2
        self._hidden: set[int] = set()

    def mate(self, left: int) -> int | None:
        if self._credit < 0:
            self._hidden.clear()
        right = super().mate(left)
        may_hide = len(self._hidden) + 1 <= self._share * len(self._left_of)
        if may_hide and right is not None and max(left, right) < self._first_partner:
            self._hidden.add(left)
        return None if left in self._hidden else right


def spendthrift(error: float) -> BlackBoxFactory:
    """Return a factory of `Spendthrift` boxes with this error, whatever they are asked for."""
    return lambda side, edges, _: Spendthrift(side, edges, error)
