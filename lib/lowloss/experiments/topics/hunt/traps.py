"""Graphs that are built against the constants of the weight classes, which no blind hunt met.

Two heavy edges nearly tie, and lie just above the top of the second class. So only the first class
sees them, and at their lightest in its price units. A chain of light edges hangs from each of their
three ends. The first class cannot tell the chain's right edges from its wrong ones. The lighter
classes can, but they do not see that the heavy edges take the end that the chain hangs from.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations, product
from typing import Any

import numpy as np

from lowloss.experiments.hunting import hunt
from lowloss.experiments.hunting.finds import Graph, ends_of
from lowloss.experiments.hunting.judges import Solve, judge
from lowloss.experiments.topics.hunt.contestants import shipped_parameters
from lowloss.experiments.topics.hunt.trials import Row, summary
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_parameters, default_parameters, reduction

MAX_WEIGHT = 100_000
ROLES = ("hub", "end", "wrong", "right")
CLASSES = {"every second": default_parameters, "all": shipped_parameters}


def trap(
    parameters: Parameters, links: int = 1, level: int = 1, roles: Sequence[str] = ROLES
) -> Graph:
    """Return a trap whose light edges weigh between ``2 * level`` and ``2 * level + 2`` units.

    Ties are broken by the vertices' numbers, which follow the order of ``roles``.
    """
    unit = Fraction(MAX_WEIGHT, class_parameters(parameters).resolution)

    def just_below(units: int) -> int:
        return math.ceil(units * unit) - 1

    heavy = int(MAX_WEIGHT / parameters.class_interval) + 1
    heavier = just_below(heavy // (2 * unit) * 2 + 2)
    light, lighter = just_below(2 * level + 2), int(2 * level * unit) + 1
    edges: list[tuple[Any, Any, int]] = [
        (("end", 0), ("end", 1), heavier),
        (("end", 1), ("end", 2), heavy),
    ]
    for end, link in product(range(3), range(links)):
        hub, above = ("hub", end, link), ("wrong", end, link - 1) if link else ("end", end)
        edges += (above, hub, light), (hub, ("right", end, link), light)
        edges.append((hub, ("wrong", end, link), lighter))
    order = sorted({v for e in edges for v in e[:2]}, key=lambda v: (roles.index(v[0]), v))
    return [(order.index(u), order.index(v), weight) for u, v, weight in edges]


def trapped(parameters: Parameters) -> Solve:
    """Return the reduction as a solver, with ``MAX_WEIGHT`` as the largest weight that may come."""

    def solve(edges: list[Any]) -> list[Any]:
        build = reduction(parameters, np.random.default_rng(0))
        return build(len(ends_of(edges)), edges, MAX_WEIGHT).matched()

    return solve


def trap_trial(classes: str, eps: float) -> Row:
    """Try traps for these constants, of three sizes and in every order. Hunt from the worst."""
    parameters = CLASSES[classes](eps)
    solve = trapped(parameters)
    traps = [
        trap(parameters, links, level, roles)
        for links, level in ((1, 1), (2, 2), (3, 2))
        for roles in permutations(ROLES)
    ]
    worst = max((judge(solve, edges, eps) for edges in traps), key=lambda find: find.loss)
    find = hunt(
        solve, eps, budget=40, vertices=30, max_weight=MAX_WEIGHT, shrink=False, start=worst.edges
    )
    return {"traps": len(traps), "worst_trap": worst.ratio, **summary(find)}
