"""What ``make study`` runs for this topic."""

from typing import Any

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.copies.trials import copies_trial, rivals

VERTICES = {
    "dynamic": 6000,  # at eps = 0.1 the threshold is under one edge below 3,300
    "additive": 2000,
    "offline": 240,  # these three are far slower for each query
    "decremental": 160,
    "incremental": 80,
    "Larsen-Williams": 80,  # these two hold a matrix of (167 n)^2 cells for each weight class
    "ORS": 80,
}
_DEAREST = ("no weight classes", "never rebuilds")  # seven classes, and a stream ten times as long


def _job(matcher: str, rival: str, n: int) -> dict[str, Any]:
    eps = 0.01 if matcher == "additive" else 0.1
    return {"matcher": matcher, "rival": rival, "n": n, "eps": eps, "seed": 0}


def _size(rival: str, most: int) -> int:
    """An ablation costs as much as the reduction, so its stream is smaller than a heuristic's."""
    if rival in _DEAREST:
        return max(most // 6, 36)
    return most if rival in HEURISTICS else min(most, 2000)


# An ablation is set for a relative error, so the additive matcher meets the heuristics only.
JOBS = [
    _job(name, rival, _size(rival, most))
    for name, most in VERTICES.items()
    for rival in (HEURISTICS if name == "additive" else rivals())
]
CHECK_SIZE = 28
CHECKS = [_job(name, "greedy", CHECK_SIZE) for name in VERTICES]
"""A small job of each matcher, for its notebook to run again."""

LONG_RUNS = [LongRun("copies", copies_trial, [*CHECKS, *JOBS])]
