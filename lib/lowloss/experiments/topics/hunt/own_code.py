"""Hunts on the public matchers, at several eps, with each option that could cost them accuracy."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from lowloss.experiments.hunting import Find, hunt, hunt_dynamic
from lowloss.experiments.hunting.climbing import climb
from lowloss.experiments.hunting.finds import Graph, ends_of
from lowloss.experiments.hunting.graphs import Breeder
from lowloss.experiments.hunting.judges import GraphJudge
from lowloss.experiments.rivals.black_boxes import Meter, Spendthrift
from lowloss.experiments.topics.hunt.contestants import shipped_parameters, solve_once
from lowloss.experiments.topics.hunt.trials import Row, summary
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.offline import offline_matchings
from lowloss.paper.reduction import ReductionMatching, class_matcher, class_parameters, reduction

STREAMS = ("dynamic", "incremental", "decremental")
SETTINGS = ["graphs", "decades", "samples", "wasteful box", *STREAMS, "offline"]


def own_code_trial(setting: str, eps: float, budget: int, seed: int) -> Row:
    """Run the hunt for one of `SETTINGS`."""
    limits: Row = {"budget": budget, "max_weight": 1000, "shrink": False}
    if setting == "wasteful box":
        return _wasteful_hunt(eps, budget, seed)
    if setting in STREAMS:
        matcher = partial(ReductionMatching, seed=seed, mode=setting)  # type: ignore[arg-type]
        return summary(
            hunt_dynamic(
                lambda graph, top: matcher(graph, eps, top),
                eps,
                seed,
                mode=setting,
                vertices=10,
                **limits,
            )
        )
    if setting == "decades":
        limits["max_weight"] = 10**6
    solvers: dict[str, Callable[..., Any]] = {
        "graphs": _plain, "decades": _plain, "samples": _with_samples, "offline": _offline,
    }  # fmt: skip
    return summary(hunt(partial(solvers[setting], eps=eps, seed=seed), eps, seed, **limits))


def _plain(edges: Graph, eps: float, seed: int) -> Any:
    return ReductionMatching(edges, eps, seed=seed).matching()


def _with_samples(edges: Graph, eps: float, seed: int) -> Any:
    """Ask about blossoms by Algorithm 2, as the paper does."""
    parameters, rng = shipped_parameters(eps), np.random.default_rng(seed)
    sampling = replace(class_parameters(parameters), sample_limit=None)
    additive = partial(class_matcher(parameters, rng), parameters=sampling)  # type: ignore[call-arg]
    return solve_once(multiplicative(additive, parameters, rng), edges)


def _offline(edges: Graph, eps: float, seed: int) -> Any:
    """Answer from the middle of a stream, in which the last edge comes and the first one goes."""
    return offline_matchings(edges[:-1], [edges[-1], (*edges[0][:2], 0)], eps, seed)[0]


def _wasteful_hunt(eps: float, budget: int, seed: int) -> Row:
    judge = _CopiesJudge(eps, seed)
    worst, broken_at = climb(judge, Breeder(random.Random(seed), 20, 1000), budget)
    find = replace(worst, tried=judge.answers, broken_at=broken_at, lowest=worst.ratio)
    return {**summary(find), "short_answers": judge.short_answers}


@dataclass(frozen=True, repr=False)
class _Copies(Find):
    """The answer on one copy, with the loss on all the copies together."""

    shared_loss: Fraction = Fraction(0)

    @property
    def loss(self) -> Fraction:
        return self.shared_loss


class _CopiesJudge(GraphJudge):
    """Judges a graph by disjoint copies of it, since on one the box's error is below an edge."""

    def __init__(self, eps: float, seed: int) -> None:
        super().__init__(list, Fraction(str(eps)))
        self._parameters, self._seed = shipped_parameters(eps), seed
        self.short_answers = 0

    def visit(self, edges: Graph) -> Find:
        n = ends_of(edges)[-1] + 1
        copies = int(3 / self._parameters.small_answer) // len(ends_of(edges))
        meter = Meter(Spendthrift, audit=True)
        build = reduction(self._parameters, np.random.default_rng(self._seed), meter)
        pairs = solve_once(
            build, [(u + i * n, v + i * n, w) for i in range(copies) for u, v, w in edges]
        )
        self.short_answers += meter.short
        own: list[list[tuple[int, int]]] = [[] for _ in range(copies)]
        for u, v in pairs:
            own[u // n].append((u % n, v % n))
        finds = [self._judge(edges, answer.copy) for answer in own]
        self.answers -= copies - 1  # they were one answer
        worst = max(finds, key=lambda find: find.loss)
        loss = sum((find.loss for find in finds), Fraction(0)) / copies
        return _Copies(edges, worst.answer, worst.best, self.eps, worst.error, shared_loss=loss)
