"""Solve one graph once."""

from dataclasses import replace
from typing import Any

import numpy as np

from lowloss.core.checks import check_eps
from lowloss.core.matching import Matching
from lowloss.engine import results
from lowloss.engine.objectives import best_of_largest
from lowloss.engine.solve import solved
from lowloss.engine.weights import check_graph
from lowloss.formats import as_graph
from lowloss.formats.doubts import warn
from lowloss.formats.rows import WeightChoice


def max_weight_matching(
    graph: Any,
    eps: float = 0.01,
    weight: WeightChoice = "weight",
    *,
    combine: str = "max",
    maxcardinality: bool = False,
    perfect: bool = False,
    two_sided: bool = False,
) -> Matching:
    """Return a matching with at least ``1 - eps`` of the maximum weight, and the proof of it.

    Parameters
    ----------
    graph : networkx graph, sparse matrix, pandas edge table, edges, `from_matrix` result, or path
        Direction is ignored, and so are loops. A missing weight is 1. Weights <= 0 are left out,
        unless ``maxcardinality`` or ``perfect`` is set.
    eps : float
        The share of the optimum that may be given up, with 0 <= eps < 1. With 0, integer weights
        are solved exactly, and floats to a relative error of 2**-46 per matched edge.
    weight : hashable, callable or None
        The edge attribute or column that holds the weights, or a function of
        ``(u, v, attributes)``. None gives every edge weight 1.
    combine : {"max", "min", "sum"}
        What a pair that is listed more than once weighs.
    maxcardinality : bool
        Return the heaviest of the matchings that have most edges. This is exact whatever ``eps``
        is, in the sense that `min_weight_matching` describes.
    perfect : bool
        The same, but raise `ValueError` unless every vertex is matched.
    two_sided : bool
        Keep first ends (or rows) apart from second ends (or columns), even where labels are equal.

    Returns
    -------
    Matching
        With ``ratio >= 1 - eps``, no edge whose ends are both free, and a certificate that
        `lowloss.verify` rechecks.

    Raises
    ------
    ValueError
        For a weight that is NaN, infinite, or an integer beyond 2**53.

    Examples
    --------
    >>> path = [("a", "b", 2), ("b", "c", 5), ("c", "d", 2)]
    >>> best = max_weight_matching(path, eps=0)
    >>> best.edges, best.weight, best.unmatched
    ([('b', 'c')], 5, ['a', 'd'])
    >>> max_weight_matching(path, maxcardinality=True).edges
    [('a', 'b'), ('c', 'd')]
    """
    eps = check_eps(eps, allow_zero=True)
    most = bool(maxcardinality or perfect)
    edges = as_graph(graph, weight, combine, signed=most, two_sided=bool(two_sided))
    if most:
        return best_of_largest(edges, minimize=False, perfect=perfect)
    if not edges.m and edges.left_out.negative:
        warn(
            "no weight is positive, so the heaviest matching is empty; to pair as many as possible "
            "at least cost, give the costs to min_weight_matching (--minimize), or keep these "
            "weights and set maxcardinality=True (--max-cardinality)"
        )
    integral = check_graph(edges)
    matching = results.matching(solved(edges, eps), np.arange(edges.n), edges.labels, integral)
    return replace(matching, _left=edges.left)


def min_weight_matching(
    graph: Any,
    weight: WeightChoice = "weight",
    *,
    eps: float = 0,
    combine: str = "min",
    perfect: bool = False,
    two_sided: bool = False,
) -> Matching:
    """Return the lightest of the matchings that have most edges, and the proof of both claims.

    The number of edges is always the largest possible, and with integer weights the total is the
    least to the last unit. Floats are rounded, as a rule to 53 bits below the largest magnitude;
    ``lower_bound`` allows for that, and a warning tells if it may have cost a billionth.

    Parameters
    ----------
    graph, weight, combine, two_sided
        As for `max_weight_matching`, but zero and negative weights are edges like any other, and
        of a pair that is listed more than once, the lightest counts by default.
    eps : float
        Has no effect, since the answer is exact. It lets one call serve for either function.
    perfect : bool
        Raise `ValueError` unless every vertex is matched.

    Returns
    -------
    Matching
        With a ``lower_bound``, and a certificate that `lowloss.verify` rechecks.

    Raises
    ------
    ValueError
        For a weight that is NaN, infinite, or an integer beyond 2**53 in magnitude.

    Examples
    --------
    >>> costs = [("a", "b", 3), ("b", "c", 0), ("c", "d", 9), ("d", "a", 5), ("d", "e", 7)]
    >>> best = min_weight_matching(costs)
    >>> best.edges, best.weight, best.unmatched
    ([('a', 'd'), ('b', 'c')], 5, ['e'])
    """
    check_eps(eps, allow_zero=True)
    edges = as_graph(graph, weight, combine, minimize=True, two_sided=bool(two_sided))
    return best_of_largest(edges, minimize=True, perfect=perfect)
