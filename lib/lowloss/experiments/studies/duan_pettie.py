"""Duan and Pettie's algorithm: its ratio, and how its counted work grows."""

import math
from typing import Any

import numpy as np

from lowloss.cited.duan_pettie import Work, duan_pettie, resolution_for, run_scales
from lowloss.cited.duan_pettie.search import Search
from lowloss.core.graph import WeightedGraph
from lowloss.core.verification import verify
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import FAMILIES, numbered_graph, random_graph
from lowloss.paper.rehearsal import greedy_weight


def spread_graph(n: int, rng: np.random.Generator, degree: float = 5) -> WeightedGraph:
    """A random graph whose float weights are log-uniform over twelve orders of magnitude."""
    edges = random_graph(n, rng, degree).edges()
    return numbered_graph(n, ((u, v, 10 ** rng.uniform(-6, 6)) for u, v, _ in edges))


GRAPHS = {**FAMILIES, "spread weights": spread_graph}


def ratio_trial(family: str, eps: float, seed: int, n: int) -> dict[str, Any]:
    """Compare with the exact optimum, and with taking the heaviest free edge again and again."""
    graph = GRAPHS[family](n, np.random.default_rng(seed))
    matching, best = duan_pettie(graph, eps), optimum(graph.edges())
    return {
        "ratio": matching.weight / best,
        "proven": verify(graph, matching),
        "greedy": greedy_weight(list(graph.edges())) / best,
    }


class _OnePath(Search):
    """The control: a search that stops at its first augmenting path."""

    def _grow_tree(self, start: int) -> None:
        if not self.paths:
            super()._grow_tree(start)


def work_trial(weights: str, n: int, eps: float, search: str, seed: int) -> dict[str, Any]:
    """Count the visits to edges and vertices on a random graph with 4 n edges."""
    make = spread_graph if weights == "spread" else random_graph
    graph, work = make(n, np.random.default_rng(seed), 8), Work()
    run_scales(graph, eps, work, _OnePath if search == "one path" else Search)
    # A scale has resolution / 2 steps of two searches each, and the last has twice as many.
    resolution = resolution_for(eps)
    scales = graph.m * (math.log2(resolution) + 2) + n * (math.log2(n) + 5)
    return {"m": graph.m, "visits": work.visits, "bound": resolution * scales}
