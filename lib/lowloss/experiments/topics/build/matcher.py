"""What the reader is given: a black box, a search for augmenting paths, and the glue."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from lowloss.experiments.drawing import Mistake
from lowloss.paper.oracles import maximum_matching

Pair = tuple[Any, Any]
Ask = Callable[[Iterable[Any], Iterable[Any]], list[Pair]]


class Stages(NamedTuple):
    """The reader's five functions."""

    is_tight: Callable[..., Any]
    move_prices: Callable[..., Any]
    extension_edges: Callable[..., Any]
    ask_box: Callable[..., Any]
    charge: Callable[..., Any]


def largest_matching(edges: Iterable[Pair]) -> list[Pair]:
    """Match (left, right) edges whose ends have any names."""
    number: dict[Hashable, int] = {}
    numbered = [
        (number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in edges
    ]
    name = list(number)
    return [(name[u], name[v]) for u, v in maximum_matching(numbered)]


class Box:
    """A black box that solves afresh whenever it is read. Edges may bring new vertices."""

    def __init__(self, left: Sequence[Hashable], right: Sequence[Hashable]) -> None:
        self.left, self.right = tuple(left), tuple(right)
        self._edges: dict[Pair, None] = {}

    def insert(self, left: Hashable, right: Hashable) -> None:
        self._edges[left, right] = None

    def delete(self, left: Hashable, right: Hashable) -> None:
        if (left, right) not in self._edges:
            raise Mistake(f"The box has no edge from left {left!r} to right {right!r} to delete.")
        del self._edges[left, right]

    def matching(self) -> list[Pair]:
        return largest_matching(self._edges)


def augment(mate: dict[Any, Any], left: Sequence[Any], right: Sequence[Any], ask: Ask) -> None:
    """Flip augmenting paths of tight edges until none is left. Matched vertices stay matched."""
    came_from: dict[Any, Any] = {}
    while True:
        outer = [u for u in left if u not in mate or mate[u] in came_from]
        answer = ask(outer, [v for v in right if v not in came_from])
        if not answer:
            return
        came_from |= {v: u for u, v in answer}
        if free := [v for _, v in answer if v not in mate]:
            v = free[0]
            while v is not None:  # flip the path, from its end back to its root
                u = came_from[v]
                mate[v], mate[u], v = u, v, mate.get(u)
            came_from = {}


class Matcher:
    """A dynamic weighted bipartite matcher, for weights up to the even number ``top``.

    It loses at most ``allowance``, and 2 for each edge that its last rebuild matched.
    """

    def __init__(
        self, stages: Stages, left: Sequence[Any], right: Sequence[Any], top: int, allowance: float
    ) -> None:
        self.stages, self.left, self.right = stages, left, right
        self.vertices, self.prices, self.top = [*left, *right], range(top + 1), top
        copies = [(v, price) for v in self.vertices for price in self.prices]
        self.box = Box(copies, copies)
        self.weights: dict[Pair, float] = {}
        self.mate: dict[Any, Any] = {}
        self.allowance = allowance
        self.debt: float = 0

    def update(self, u: Any, v: Any, weight: float) -> None:
        """Give the edge from left u to right v this weight; 0 deletes it."""
        old, self.weights[u, v] = self.weights.get((u, v), 0), weight
        for edge in self._copies_of(u, v, old):
            self.box.delete(*edge)
        for edge in self._copies_of(u, v, weight):
            self.box.insert(*edge)
        self.debt += self.stages.charge(self.mate.get(u) == v, old, weight)
        if self.debt > self.allowance:
            self.rebuild()

    def rebuild(self) -> None:
        price = dict.fromkeys(self.vertices, self.top // 2)
        self.mate, self.debt = {}, 0
        for _ in range(self.top // 2):
            ask = partial(self.ask, price)
            augment(self.mate, self.left, self.right, ask)
            price = self.stages.move_prices(dict(price), dict(self.mate), ask)

    def ask(self, price: dict[Any, int], these: Iterable[Any], those: Iterable[Any]) -> list[Pair]:
        left, right = ([(v, price[v]) for v in side] for side in (these, those))
        return [(u, v) for (u, _), (v, _) in self.stages.ask_box(self.box, left, right)]

    def matching(self) -> dict[Pair, float]:
        pairs = [(u, self.mate[u]) for u in self.left if u in self.mate]
        return {pair: self.weights[pair] for pair in pairs if self.weights[pair]}

    def _copies_of(self, u: Any, v: Any, weight: float) -> list[Pair]:
        if not weight:
            return []
        edges = self.stages.extension_edges(u, v, weight, self.prices, self.stages.is_tight)
        return sorted({(left, right) for left, right in edges})
