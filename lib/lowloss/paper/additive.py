"""Lemma 4.3: an additive approximation, from one oracle on the extension.

This is for a static graph, with a greedy oracle by default. The dynamic stack does not call it, but
runs the same framework on a black box (`lowloss.paper.dynamic_additive`).
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lowloss.core.blossoms import matched_pairs
from lowloss.core.bounds import certified_matching
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching
from lowloss.formats import as_graph
from lowloss.paper.extension import Extension, ExtensionView, weight_lookup
from lowloss.paper.framework import FrameworkObserver, FrameworkState, framework
from lowloss.paper.oracles import BipartiteGraph, Oracle, QueryCount, drive, greedy_oracle
from lowloss.paper.parameters import Parameters

__all__ = ["additive_matching", "run_framework"]


def additive_matching(
    graph: Any, eps: float, seed: int = 0, *, weight: str | None = "weight", combine: str = "max"
) -> Matching:
    """Match a general graph to within ``eps * W * n`` of the optimum, by the paper's framework.

    W is the largest weight and n the number of vertices. The algorithm sees the edges only through
    unweighted bipartite queries and single lookups. It runs 1 / (2 eps) rounds of plain Python; for
    speed, or for skewed weights, use `max_weight_matching`.

    The constants are practical ones, for which the bound is measured rather than proven. The
    result's own ``upper_bound`` is proven: it comes from the framework's duals, raised afterwards
    on any edge that the framework had given up.

    Parameters
    ----------
    graph
        Anything that `max_weight_matching` takes, such as a networkx graph or a list of (u, v, w).
    eps : float
        In (0, 1).
    seed : int
        Seeds the search's random splits.
    weight, combine : str
        The name of the weights, and whether a repeated pair counts by "max", "min" or "sum".

    Examples
    --------
    >>> additive_matching([("a", "b", 6), ("b", "c", 10), ("c", "d", 6)], eps=0.05).edges
    [('a', 'b'), ('c', 'd')]
    """
    parameters = Parameters.practical(eps)
    weighted = as_graph(graph, weight=weight, combine=combine, two_sided=False)
    state = run_framework(weighted, parameters, np.random.default_rng(seed))
    unit = Extension(weighted.n, parameters.resolution, weighted.max_weight).unit
    return certified_matching(weighted, matched_pairs(state.mate), state.y, state.z, unit)


def run_framework(
    graph: WeightedGraph,
    parameters: Parameters,
    rng: np.random.Generator,
    oracle: Callable[[BipartiteGraph], Oracle] = greedy_oracle,
    observer: FrameworkObserver | None = None,
    count: QueryCount | None = None,
) -> FrameworkState:
    """Run Algorithm 1 on a static graph, with ``oracle`` built once, on the extension."""
    extension = Extension(graph.n, parameters.resolution, graph.max_weight)
    view = ExtensionView(extension, graph)
    algorithm = framework(extension, weight_lookup(graph), parameters, rng, observer)
    return drive(algorithm, oracle(view), view.adjacent, count)
