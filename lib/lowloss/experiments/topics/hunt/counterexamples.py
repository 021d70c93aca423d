"""The smallest counterexample of each rival at eps = 0.1: how it is found, and where it is kept."""

import json
from typing import Any

from lowloss.core.graph import Edge, WeightedEdge
from lowloss.experiments.harness import stored
from lowloss.experiments.hunting import Find, hunt
from lowloss.experiments.hunting.judges import Solve, judge
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.hunt.contestants import solver

EPS = 0.1
NET = [(3, 2, 4), (1, 2, 4), (0, 1, 3), (4, 3, 3), (2, 5, 3), (1, 3, 4)]
"""Breaks "no dissolving". A hunt on the framework alone, with coarse prices, took 1,133 answers."""


def counterexamples() -> dict[str, list[WeightedEdge]]:
    """Read the stored graphs, each under the name of the matcher that it breaks."""
    rows = stored("hunt_counterexamples").itertuples()
    return {row.matcher: [tuple(edge) for edge in json.loads(row.edges)] for row in rows}


def counterexample_trial(matcher: str) -> dict[str, Any]:
    """Hunt a heuristic on six seeds, or an ablation on one, and keep the find of fewest edges."""
    solve = both_ways(solver(matcher, EPS))
    seeds, budget = (range(6), 3000) if matcher in HEURISTICS else (range(1), 200)
    finds = [hunt(solve, EPS, seed, budget=budget, max_weight=1000) for seed in seeds]
    find = min(finds, key=lambda find: (not find.broken, len(find.edges), -find.loss))
    return {"ratio": find.ratio, "edges": json.dumps(find.edges)}


def both_ways(solve: Solve) -> Solve:
    """Let a matcher try again with labels and edges in reverse order, and keep its better answer.

    A graph that breaks this is less likely to rest on one unlucky tie.
    """

    def better(edges: list[WeightedEdge]) -> list[Edge]:
        def weight(pairs: list[Edge]) -> float:
            return sum(w for u, v, w in edges if (u, v) in pairs or (v, u) in pairs)

        if weight(first := solve(edges)) == optimum(edges):
            return first
        last = max(max(u, v) for u, v, _ in edges)
        mirrored = solve([(last - u, last - v, w) for u, v, w in reversed(edges)])
        return max(first, [(last - u, last - v) for u, v in mirrored], key=weight)

    return better


def judged(name: str, edges: list[Any]) -> Find:
    """Run one of `contestants.NAMES` on a graph, beside the optimum."""
    return judge(solver(name, EPS), edges, EPS)
