"""The hunt that is the same for every matcher."""

from typing import Any

import numpy as np

from lowloss.core.dynamic import MatcherFactory
from lowloss.experiments.hunting import Find, hunt, hunt_dynamic
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.hunt import contestants
from lowloss.experiments.topics.hunt.contestants import Hunted, shipped_parameters, solve_once
from lowloss.experiments.topics.hunt.counterexamples import EPS
from lowloss.paper.reduction import reduction

Row = dict[str, Any]
BUDGETS = {"graphs": 250, "streams": 100}


def hunt_trial(matcher: str, inputs: str, seed: int) -> Row:
    """Hunt one of `contestants.NAMES` on "graphs" or on "streams"."""

    def fresh() -> MatcherFactory:
        if matcher == REAL:
            return reduction(shipped_parameters(EPS), np.random.default_rng(seed))
        return contestants.matcher(matcher, EPS, seed)

    limits: Row = {"budget": BUDGETS[inputs], "max_weight": 1000, "shrink": False}
    if inputs == "graphs":
        solve = HEURISTICS.get(matcher, lambda edges: solve_once(fresh(), edges))
        return summary(hunt(solve, EPS, seed, **limits))
    limits["vertices"] = 8
    return summary(hunt_dynamic(lambda *start: Hunted(fresh(), *start), EPS, seed, **limits))


def summary(find: Find) -> Row:
    """Return a hunt's row of a table. A crash must not pass for a low ratio."""
    if find.error:
        raise RuntimeError(f"a matcher of this project failed. {find}")
    return {"tried": find.tried, "first_counterexample": find.broken_at or 0, "ratio": find.lowest}
