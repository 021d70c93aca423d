"""The whole reduction with the proofs' constants, and an account of all that its boxes are sent."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, cast

import numpy as np
import pandas as pd

from lowloss.core.checks import Weight
from lowloss.core.dynamic import total_weight
from lowloss.core.graph import WeightedEdge
from lowloss.experiments.rivals.black_boxes import Meter
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper.contracted import Group
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.framework import FrameworkObserver, FrameworkState
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.oracles import InducedQuery, QueryCount
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, class_parameters
from lowloss.paper.search.forest import Forest
from lowloss.paper.weight_classes import WeightClasses

EPS = 0.5
LEVELS = [
    "updates", "classes", "hashings", "rebuilds", "rounds", "phases", "steps", "loops", "turns",
    "samples in the search", "samples on the extension", "pendant edges",
]  # fmt: skip
"""The factors from the top. The proofs charge each piece of work to one on the level above."""
_EXTREMES = ["largest structure", "largest blossom", "most steps"]

_EDGES: list[WeightedEdge] = [
    (0, 1, 64), (1, 2, 64), (0, 2, 64), (2, 3, 40), (5, 6, 24), (1, 4, 33), (6, 7, 9), (0, 7, 14),
    (3, 4, 64), (4, 5, 64), (3, 5, 64),
]  # fmt: skip
"""A heavy triangle, lighter edges of three weight classes, and a second triangle."""


class _Meter(Meter):
    """Also notes the largest error that any box was allowed."""

    largest_error = 0.0

    def __call__(self, side: int, edges: Any, eps: float) -> Any:
        self.largest_error = max(self.largest_error, eps)
        return super().__call__(side, edges, eps)


class _Account(FrameworkObserver):
    """Adds up the work level by level, and drops any that lies in no piece of the level above."""

    def __init__(self, meter: Meter, resolution: int) -> None:
        self.queries = QueryCount()
        self.most: Counter[str] = Counter()
        self._meter, self._rounds = meter, resolution // 2
        self._held: list[Counter[str]] = [Counter() for _ in range(len(LEVELS) + 1)]
        self._before: tuple[int, int] | None = None  # the counts when the open query was asked
        self._stepping = False

    @property
    def totals(self) -> Counter[str]:
        return self._held[0]

    def close(self, level: str, pieces: int = 1) -> None:
        """These pieces of work have ended. They take in what has ended on the next level down."""
        depth = LEVELS.index(level)
        self._held[depth] += self._held[depth + 1] + Counter({level: pieces})
        for held in self._held[depth + 1 :]:
            held.clear()

    def discard(self) -> None:
        for held in self._held:
            held.clear()

    def asked(self, query: InducedQuery) -> None:
        self._answered()
        self._before = _sent(self._meter, "pendant"), self.queries.queries

    def _answered(self) -> None:
        if self._before is not None:
            self.close("pendant edges", _sent(self._meter, "pendant") - self._before[0])
            self.close("samples on the extension", self.queries.queries - self._before[1])
            self.close("samples in the search")
        self._before = None

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        self._answered()
        if answers:
            self.close("turns", answers)
            self.close("loops")

    def between_rounds(self, forest: Forest) -> None:
        if self._stepping:
            self.close("steps")
        self._stepping = True
        self._note("largest structure", *(len(each.vertices) for each in forest.structures))

    def phase_ended(self, forest: Forest) -> None:
        self._note("most steps", self._held[LEVELS.index("steps")]["steps"])
        self._stepping = False
        self.close("phases")

    def round_ended(self, state: FrameworkState) -> None:
        self._note("largest blossom", *map(len, state.root_of))
        self.close("rounds")
        if state.rounds == self._rounds:
            self.close("rebuilds")

    def _note(self, name: str, *values: int) -> None:
        self.most[name] = max([self.most[name], *values])


class _Accounted:
    """An additive matcher that reports each of its updates to an account."""

    def __init__(self, *start: Any, build: Any, account: _Account) -> None:
        self._inner: DynamicAdditive = build(*start, observer=account)
        self._inner.count, self._account = account.queries, account
        self.matched = self._inner.matched

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._inner.insert(u, v, weight)
        self._account.close("hashings")

    def delete(self, u: int, v: int, weight: Weight) -> None:
        self._inner.delete(u, v, weight)
        self._account.close("hashings")


def end_to_end_trial(n: int, m: int, updates: int) -> dict[str, Any]:
    """Run the stack with `Parameters.paper` on ``m`` edges. It hashes once n is over 8.

    In turn, an adversary deletes the heaviest matched edge and then the lightest, and the edge that
    has been gone longest comes back. The counts leave out the start.
    """
    parameters, meter, rng = Parameters.paper(EPS), _Meter(), np.random.default_rng(0)
    account = _Account(meter, resolution := class_parameters(parameters).resolution)
    edges, gone = _EDGES[:m], list[WeightedEdge]()
    additive = partial(_Accounted, build=class_matcher(parameters, rng, meter), account=account)
    matcher = cast(WeightClasses, multiplicative(additive, parameters, rng)(n, list(edges), 64))
    account.discard()
    at_the_start, ratios = meter.sent, [total_weight(matcher.matched()) / optimum(edges)]
    for update in range(updates):
        if update % 3 < 2:
            by_weight = sorted(matcher.matched(), key=lambda each: (each[2], each))
            edges.remove(edge := by_weight[update % 3 - 1])
            gone.append(edge)
            matcher.delete(*edge)
        else:
            edges.append(edge := gone.pop(0))
            matcher.insert(*edge)
        account.close("classes", len(matcher.classes_of(edge[2])))
        account.close("updates")
        ratios.append(total_weight(matcher.matched()) / optimum(edges))
    return {
        "worst ratio": min(ratios),
        "boxes": meter.count["boxes"],
        "resolution": resolution,
        "box error, as a power of eps": 1 - math.frexp(meter.largest_error)[1],
        **{name: account.most[name] for name in _EXTREMES},
        **{f"all {level}": account.totals[level] for level in LEVELS},
        "copies of edges": _sent(meter, "edge"),
        "sent": meter.sent - at_the_start,
    }  # fmt: skip


def mean_factors(run: pd.Series) -> pd.Series:
    """Return the mean number of pieces on each level for one piece of the level above, exactly."""
    totals = [int(run[f"all {level}"]) for level in LEVELS]
    return pd.Series([Fraction(below, above) for above, below in pairwise(totals)], LEVELS[1:])


def unaccounted(run: pd.Series, without: Sequence[str] = ()) -> int:
    """How many updates of the boxes are neither in the factors' product, nor copies of an edge?"""
    product = int(run["all updates"]) * mean_factors(run).drop(list(without)).prod()
    return abs(int(run["sent"]) - int(run["copies of edges"]) - int(product))


def _sent(meter: Meter, kind: str) -> int:
    return meter.count[f"{kind} insertions"] + meter.count[f"{kind} deletions"]
