"""The heaviest or the lightest of the matchings that have most edges.

The solver maximises integers. So weights become *gains*: negated when minimising, and if they are
floats, rounded up to whole multiples of a unit. Rounding up keeps the duals feasible for the true
weights, so the certificate is exact even where the gains are not.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.core.arithmetic import as_integers, round_down, round_up
from lowloss.core.certificate import Certificate
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching, labelled_matching
from lowloss.engine.solve import MostEdges, most_edges
from lowloss.engine.weights import check_graph
from lowloss.formats.doubts import warn

_FLOAT_BITS = 53  # of the largest gain
_BITS_GIVEN_UP = 6  # each time that the duals outgrow 64 bits
_WORTH_SOLVING_AGAIN = 64  # a unit this many times finer
_NOTICEABLE_LOSS = 1e-9


class _Solution(NamedTuple):
    answer: MostEdges
    matched: NDArray[np.int64]  # positions among the graph's edges
    unit: Fraction
    bound: Fraction  # on the total gain of any matching of this size


def best_of_largest(graph: WeightedGraph, *, minimize: bool, perfect: bool) -> Matching:
    """Return the best matching of the largest size; ``graph`` has kept its weights <= 0."""
    integral = check_graph(graph)
    if perfect:
        _check_counts(graph)
    gains = -graph.w if minimize else graph.w
    solution = _solve_integers(graph, gains) if integral else _solve_floats(graph, gains)
    if perfect:
        _check_perfect(graph, solution.answer.mate)

    u, v, w = (column[solution.matched] for column in (graph.u, graph.v, graph.w))
    bound = int(solution.bound) if integral else round_up(solution.bound)
    certificate = _certificate(graph, solution)
    matching = labelled_matching(graph.labels, u, v, w, bound, certificate, graph.left)
    if minimize:
        lower = -bound if integral else round_down(-solution.bound)
        matching = replace(
            matching, upper_bound=matching.weight, objective="min_weight", _lower_bound=lower
        )
    else:
        matching = replace(matching, objective="max_cardinality")
    gap = matching.upper_bound - matching.lower_bound
    if gap and gap > np.abs(_NOTICEABLE_LOSS * w).sum():
        warn(
            "the weights span too wide a range for floats, so the optimum is only proven to lie "
            f"between {matching.lower_bound:.17g} and {matching.upper_bound:.17g}; make the most "
            "extreme weights milder, or leave those edges out"
        )
    return matching


def _solve(graph: WeightedGraph, multiples: NDArray[Any], unit: Fraction) -> _Solution:
    answer = most_edges(graph.n, graph.u, graph.v, multiples)
    matched = np.flatnonzero(answer.mate[graph.u] == graph.v)
    return _Solution(answer, matched, unit, sum(multiples[matched].tolist()) * unit)


def _solve_integers(graph: WeightedGraph, gains: NDArray[Any]) -> _Solution:
    try:
        return _solve(graph, gains.astype(np.int64, copy=False), Fraction(1))
    except OverflowError:
        raise ValueError(
            f"integer weights from {graph.w.min()} to {graph.w.max()} span too wide a range to be "
            "solved exactly on this graph, whose long alternating paths add up their differences "
            "beyond 64 bits; pass floats if rounding is acceptable"
        ) from None


def _solve_floats(graph: WeightedGraph, gains: NDArray[np.float64]) -> _Solution:
    """Do not let a prohibitive cost, such as 1e18 for "never", round away all the others."""
    while True:
        top, bottom = float(gains.max()), float(gains.min())
        largest = max(top, -bottom)
        solution = _solve_rounded(graph, gains, largest)
        # With an edge below this floor, a matching is worse than the one in hand, even if all its
        # other edges are the best there are. So such an edge may as well be at the floor.
        with np.errstate(over="ignore"):
            regret = float((top - gains[solution.matched]).sum())
        floor = top - 2 * regret - max(abs(top), math.ulp(0))
        if floor <= bottom or _WORTH_SOLVING_AGAIN * max(top, -floor) > largest:
            return solution
        integers, unit = as_integers(gains[solution.matched])
        if sum(integers) * unit == solution.bound:
            return solution  # rounding changed none of the matched edges
        gains = np.maximum(gains, floor)


def _solve_rounded(graph: WeightedGraph, gains: NDArray[np.float64], largest: float) -> _Solution:
    exponent = math.frexp(math.nextafter(largest, 0))[1] - _FLOAT_BITS
    while True:
        scaled = np.ldexp(gains, -exponent)
        multiples = np.ceil(scaled, out=scaled).astype(np.int64)
        if exponent > 0:
            multiples[(multiples == 0) & (gains > 0)] = 1  # it underflowed before it was rounded
        try:
            return _solve(graph, multiples, Fraction(2) ** exponent)
        except OverflowError:
            exponent += _BITS_GIVEN_UP


def _certificate(graph: WeightedGraph, solution: _Solution) -> Certificate:
    duals, size_duals = solution.answer.duals, solution.answer.size_duals
    barrier = []
    if size_duals is not None:
        # With all weights 1, the vertices that pay for an edge alone are a Tutte-Berge barrier.
        barrier = np.flatnonzero(size_duals.y >= math.ceil(1 / size_duals.unit)).tolist()
    return Certificate(
        graph.labels,
        duals.y,
        duals.z,
        duals.vertex_blossom,
        duals.blossom_parent,
        duals.unit * solution.unit,
        bonus=int(solution.answer.shift / duals.unit),
        barrier=barrier,
    )


def _check_counts(graph: WeightedGraph) -> None:
    if graph.left is not None and 2 * graph.left != graph.n:
        raise _imperfect(f"the two sides have {graph.left} and {graph.n - graph.left} vertices")
    if graph.n % 2:
        raise _imperfect(f"the number of vertices, {graph.n}, is odd")


def _check_perfect(graph: WeightedGraph, mate: NDArray[np.int64]) -> None:
    free = np.flatnonzero(mate < 0)
    if len(free):
        named = ", ".join(repr(graph.labels[vertex]) for vertex in free[:4].tolist())
        raise _imperfect(
            f"at best {len(free)} of the {graph.n} vertices stay unmatched, such as {named}"
        )


def _imperfect(cause: str) -> ValueError:
    return ValueError(
        f"there is no perfect matching: {cause}; to pair as many as possible, minimise or ask for "
        "maximum cardinality, without 'perfect'"
    )
