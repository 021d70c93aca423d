"""Every matcher that is hunted, by name, in each of the forms that a hunt or a stream needs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from lowloss.core.dynamic import MatcherFactory
from lowloss.core.graph import Edge
from lowloss.experiments.rivals.ablations import CUTS, REAL, cut_reduction
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import default_parameters, reduction

NAMES = [*HEURISTICS, *CUTS, REAL]


def shipped_parameters(eps: float) -> Parameters:
    """Return the constants of `lowloss.ReductionMatching`. `matcher` has every second class."""
    return default_parameters(eps).with_classes_between()


def matcher(name: str, eps: float, seed: int = 0, **options: Any) -> MatcherFactory:
    """Return one of `NAMES` as a dynamic matcher. ``options`` are those of `reduction`.

    A heuristic is run afresh whenever the reduction's rule of laziness says so.
    """
    if name not in NAMES:
        raise ValueError(f"name must be one of {NAMES}, not {name!r}")
    parameters, rng = default_parameters(eps), np.random.default_rng(seed)
    if name in HEURISTICS:
        lazy = partial(LazyStatic, HEURISTICS[name], relative=parameters.lazy_share)
        return lambda n, edges, max_weight: lazy(edges)
    if name in CUTS:
        return cut_reduction(name, parameters, rng, **options)
    return reduction(parameters, rng, **options)


def solver(name: str, eps: float, seed: int = 0) -> Callable[[list[Any]], list[Edge]]:
    """Return one of `NAMES` as `hunt` takes it. Every call starts from the same seed."""
    if name in HEURISTICS:
        return HEURISTICS[name]
    return lambda edges: solve_once(matcher(name, eps, seed), edges)


def solve_once(build: MatcherFactory, edges: list[Any]) -> list[Edge]:
    n = max(max(u, v) for u, v, _ in edges) + 1
    return [(u, v) for u, v, _ in build(n, edges, max(w for _, _, w in edges)).matched()]


class Hunted:
    """Gives an inner matcher the methods that `hunt_dynamic` calls."""

    def __init__(self, build: MatcherFactory, graph: nx.Graph, max_weight: int) -> None:
        self._graph = graph
        self._matcher = build(len(graph), list(graph.edges(data="weight")), max_weight)
        self.matching = self._matcher.matched

    def insert(self, u: int, v: int, weight: int) -> None:
        self._graph.add_edge(u, v, weight=weight)
        self._matcher.insert(u, v, weight)

    def delete(self, u: int, v: int) -> None:
        self._matcher.delete(u, v, self._graph[u][v]["weight"])
