"""Solve one graph once."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from lowloss.core.checks import check_eps
from lowloss.core.matching import Matching
from lowloss.engine import results
from lowloss.engine.solve import solved
from lowloss.engine.weights import check_graph
from lowloss.formats import as_graph


def max_weight_matching(
    graph: Any, eps: float = 0.01, weight: Hashable | None = "weight", *, combine: str = "max"
) -> Matching:
    """Return a matching with at least ``1 - eps`` of the maximum weight, and the proof of it.

    Parameters
    ----------
    graph : networkx graph, SciPy sparse matrix, pandas edge table, or iterable of edges
        Direction is ignored. Loops and weights <= 0 are left out; a missing weight is 1.
    eps : float
        The share of the optimum that may be given up, with 0 <= eps < 1. With 0, integer weights
        are solved exactly, and floats to a relative error of 2**-46 per matched edge.
    weight : hashable or None
        The edge attribute or column that holds the weights; None gives every edge weight 1.
    combine : {"max", "sum"}
        What a pair that is listed more than once weighs.

    Returns
    -------
    Matching
        With ``weight >= (1 - eps) * upper_bound``, and duals that `lowloss.verify` rechecks.

    Raises
    ------
    ValueError
        For a weight that is NaN, infinite, or an integer above 2**53.

    Examples
    --------
    >>> best = max_weight_matching([("a", "b", 3), ("b", "c", 5), ("c", "d", 3)], eps=0)
    >>> best.edges, best.weight, best.upper_bound
    ([('a', 'b'), ('c', 'd')], 6, 6)
    """
    eps = check_eps(eps, allow_zero=True)
    edges = as_graph(graph, weight, combine)
    integral = check_graph(edges)
    state = solved(edges, eps)
    return results.matching(state, np.arange(edges.n), edges.labels, integral)
