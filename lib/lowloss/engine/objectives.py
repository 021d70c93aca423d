"""The exact objectives, each as a heaviest matching in which every edge earns a *reward*.

The reward is infinite for the best of the matchings with most edges, twice the cost of an unmatched
vertex where there is one, and 0 for the plain heaviest matching. The solver gets it as a *bonus*:
in whole units, and at most `BONUS`. At that cap it only stands in for the reward, so a barrier
has to prove that no matching has more edges.
"""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lowloss.core.arithmetic import exact_total, nearest, round_down, round_up, total
from lowloss.core.certificate import Certificate
from lowloss.core.checks import Weight
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching, Objective, labelled_edges
from lowloss.engine.problems import Answer, Gains, Matrix, Problem, problem_of
from lowloss.engine.refining import NOTICEABLE, refined
from lowloss.engine.solve import BONUS
from lowloss.engine.weights import FLOAT_BITS
from lowloss.formats import warn

_BITS_GIVEN_UP = 6  # each time that the duals outgrow 64 bits
_WORTH_SOLVING_AGAIN = 64  # a unit this many times finer


class _Solution(NamedTuple):
    answer: Answer
    gains: Gains
    bonus: int
    barrier: list[int]
    dual_sum: int  # in units; it bounds the total gain of any matching, with its bonuses


def best_of_largest(graph: WeightedGraph | Problem, *, minimize: bool, perfect: bool) -> Matching:
    """Return the best matching of the largest size; ``graph`` has kept its weights <= 0."""
    problem = problem_of(graph) if isinstance(graph, WeightedGraph) else graph
    if perfect:
        _check_counts(problem)
    gains = Gains(sign=-1 if minimize else 1)
    solution = _solve_without_worst(problem, gains) or _solve(problem, gains, reward=math.inf)
    if perfect:
        _check_perfect(problem, solution.answer)
    units = solution.dual_sum - len(solution.answer.w) * solution.bonus
    bound = _times_unit(units, solution.gains.exponent)
    if not minimize:
        upper = int(bound) if problem.integral else round_up(bound)
        return _matching(problem, solution, "max_cardinality", total(solution.answer.w), upper)
    weight = total(solution.answer.w, may_be_infinite=True)
    lower = -int(bound) if problem.integral else round_down(-bound)
    return _matching(problem, solution, "min_weight", weight, weight, lower)


def heaviest(problem: Problem) -> Matching:
    """Return the heaviest matching of any size."""
    solution = _solve(problem, Gains(sign=1), reward=0)
    bound = _times_unit(solution.dual_sum, solution.gains.exponent)
    upper = int(bound) if problem.integral else round_up(bound)
    return _matching(problem, solution, "max_weight", total(solution.answer.w), upper)


def cheapest(problem: Problem, unmatched_cost: Weight) -> Matching:
    """Return the matching for which its edges and its unmatched vertices cost least in all."""
    # A float reward that overflows is infinite. That acts like it unless the weights are huge too.
    solution = _solve(problem, Gains(sign=-1), reward=2 * unmatched_cost)
    n, size, cost = len(problem.labels), len(solution.answer.w), Fraction(unmatched_cost)
    exponent, bonus = solution.gains.exponent, solution.bonus
    # Each edge earns what the bonus lacks of the reward, beyond what the duals account for.
    lacking = (2 * cost - _times_unit(bonus, exponent)) * (size if bonus == BONUS else n // 2)
    if lacking < 0:
        raise ValueError(
            f"twice the unmatched cost, {unmatched_cost}, exceeds the largest float, and the "
            "weights are nearly as large; scale them all down"
        )
    lower = n * cost - _times_unit(solution.dual_sum, exponent) - lacking
    upper = exact_total(solution.answer.w) + (n - 2 * size) * cost
    whole = problem.integral and isinstance(unmatched_cost, int)
    reached = int(upper) if whole else nearest(upper)
    proven = math.ceil(lower) if whole else round_down(lower)
    weight = total(solution.answer.w, may_be_infinite=True)
    return _matching(problem, solution, "min_weight", weight, reached, proven, unmatched_cost)


def best_pairs(problem: Problem, *, most: bool) -> list[tuple[Hashable, Hashable]]:
    """Return the heaviest pairs alone, with no total that could overflow or bound to warn of."""
    answer = _solve(problem, Gains(sign=1), math.inf if most else 0).answer
    return labelled_edges(problem.labels, answer.u, answer.v)


def _solve(problem: Problem, gains: Gains, reward: Weight) -> _Solution:
    if not problem.integral or (reward < math.inf and reward % 1):
        rough = _solve_floats(problem, gains.sign, reward)
        better = refined(problem, rough.answer, rough.gains, rough.bonus, reward)
        return rough._replace(answer=better)
    solution = _solve_in_units(problem, gains, reward)
    if solution is None:
        lowest, highest = map(int, problem.extremes)
        raise ValueError(
            f"integer weights from {lowest} to {highest} span too wide a range to be "
            "solved exactly on this graph, whose long alternating paths add up their differences "
            "beyond 64 bits; pass floats if rounding is acceptable"
        )
    return solution


def _solve_without_worst(matrix: Problem, gains: Gains) -> _Solution | None:
    """Solve a full matrix without its cells for "not allowed", so that they do not set the unit.

    A row that no other cell pairs can take any free column at the worst cost. So each other pair
    saves that cost, which is therefore the reward; and with it the worst cells gain nothing, so
    any duals cover them.
    """
    if not isinstance(matrix, Matrix) or not (found := matrix.without_worst(gains.sign)):
        return None
    rest, reward = found
    solution = _solve(rest, gains, reward)
    answer = matrix.filled(solution.answer)
    bonus, dual_sum = solution.bonus, solution.dual_sum
    if bonus == BONUS and len(answer.w) > len(solution.answer.w):
        # The bound must count the worst cost in full. The barrier touches every other cell, so its
        # duals can pay for what the bonus lacked. That needs Python's integers.
        bonus = math.floor(Fraction(reward) * _times_unit(1, -solution.gains.exponent))
        y, positive = np.zeros(len(matrix.labels), object), np.flatnonzero(answer.duals.y > 0)
        y[positive] = answer.duals.y[positive]
        y[solution.barrier] += bonus - BONUS
        dual_sum += len(solution.barrier) * (bonus - BONUS)
        answer = answer._replace(duals=answer.duals._replace(y=y))
    return _Solution(answer, solution.gains, bonus, matrix.barrier(answer) or [], dual_sum)


def _solve_in_units(problem: Problem, gains: Gains, reward: Weight) -> _Solution | None:
    """Return None if one more edge would cost more than `BONUS` in gains, and might be worth it."""
    bonus = BONUS
    if reward < math.inf:
        bonus = min(math.floor(Fraction(reward) * _times_unit(1, -gains.exponent)), BONUS)
    answer = problem.solve(gains, bonus)
    barrier = problem.barrier(answer) if bonus == BONUS else []
    if barrier is None:
        return None
    dual_sum = sum(gains.of(answer.w).tolist()) + len(answer.w) * bonus  # both are optimal
    return _Solution(answer, gains, bonus, barrier, dual_sum)


def _solve_floats(problem: Problem, sign: int, reward: Weight) -> _Solution:
    """Do not let a prohibitive cost that the answer avoids, such as 1e18, set the unit."""
    floor = -float(reward)  # an edge that gains less is never worth having
    bottom, top = sorted(max(float(sign * weight), floor) for weight in problem.extremes)
    while True:
        largest = max(top, -bottom)
        exponent = math.frexp(math.nextafter(largest, 0) or largest)[1] - FLOAT_BITS
        while not (solution := _solve_in_units(problem, Gains(sign, exponent, floor), reward)):
            exponent += _BITS_GIVEN_UP
        # With an edge below the new floor, a matching is worse than the one in hand, even if all
        # its other edges are the best there are. So such an edge may as well be at the floor.
        matched = solution.answer.w
        with np.errstate(over="ignore"):
            regret = float((top - sign * matched).sum())
        if solution.bonus < BONUS and (missing := len(problem.labels) // 2 - len(matched)):
            regret += missing * (top + reward)
        floor = top - 2 * regret - max(abs(top), math.ulp(0))
        if floor <= bottom or _WORTH_SOLVING_AGAIN * max(top, -floor) > largest:
            return solution
        rounded = solution.dual_sum - len(matched) * solution.bonus
        if sign * exact_total(matched) == _times_unit(rounded, exponent):
            return solution  # rounding changed none of the matched edges
        bottom = floor


def _times_unit(units: int, exponent: int) -> Fraction | int:
    return units << exponent if exponent >= 0 else Fraction(units, 1 << -exponent)


def _matching(
    problem: Problem,
    solution: _Solution,
    objective: Objective,
    weight: Weight,
    upper: Weight,
    lower: Weight | None = None,
    unmatched_cost: Weight | None = None,
) -> Matching:
    u, v, w, duals = solution.answer
    certificate = Certificate(
        problem.labels,
        *duals[:4],
        duals.unit * _times_unit(1, solution.gains.exponent),
        bonus=solution.bonus * duals.unit.denominator,
        barrier=solution.barrier,
    )
    matching = Matching(
        labelled_edges(problem.labels, u, v),
        w.tolist(),
        weight,
        upper,
        certificate,
        objective=objective,
        unmatched_cost=unmatched_cost,
        _lower_bound=lower,
        _left=problem.left,
    )
    gap = upper - matching.lower_bound
    if upper == math.inf and objective == "min_weight":
        warn(
            "the pairs are the best, but their total cost is beyond the largest float; to forbid a "
            "pair, leave its edge out, or make its cell infinite"
        )
    elif gap > NOTICEABLE * abs(upper) and gap > np.abs(NOTICEABLE * w).sum():
        warn(
            "the weights span too wide a range for floats, so the certificate only proves that the "
            f"optimum lies between {matching.lower_bound:.17g} and {upper:.17g}; make the most "
            "extreme weights milder, or leave those edges out"
        )
    return matching


def _check_counts(problem: Problem) -> None:
    n, left = len(problem.labels), problem.left
    if left is not None and 2 * left != n:
        raise _imperfect(f"the two sides have {left} and {n - left} vertices")
    if n % 2:
        raise _imperfect(f"the number of vertices, {n}, is odd")


def _check_perfect(problem: Problem, answer: Answer) -> None:
    n = len(problem.labels)
    if 2 * len(answer.w) < n:
        free = np.setdiff1d(np.arange(n), np.append(answer.u, answer.v))
        named = ", ".join(repr(problem.labels[vertex]) for vertex in free[:4].tolist())
        raise _imperfect(f"at best {len(free)} of the {n} vertices stay unmatched, such as {named}")


def _imperfect(cause: str) -> ValueError:
    return ValueError(
        f"there is no perfect matching: {cause}; to pair as many as possible, minimise or ask for "
        "maximum cardinality, without 'perfect'"
    )
