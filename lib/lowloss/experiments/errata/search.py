"""The printed text of Section 5 and Appendix B, where small examples contradict it."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lowloss.core.blossoms import FREE, Blossom, Mates, match_across
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import numbered_graph
from lowloss.paper.additive import run_framework
from lowloss.paper.framework import FrameworkState
from lowloss.paper.oracles import bipartization, drive, exact_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.search import SearchResult, search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker


def printed_inner(result: SearchResult) -> list[int]:
    """V_in as printed: every vertex that is matched to one of V_out."""
    return sorted(result.mate[v] for v in result.outer if result.mate[v] != FREE)


def invariant_violations(n: int, edges: list[Edge]) -> dict[str, int]:
    """Search from the empty matching with an exact oracle, and count what breaks B.3 to B.6."""
    graph, checker = bipartization(n, edges), InvariantChecker(n, edges)
    searching = search(
        n, [FREE] * n, graph.adjacent, Parameters.practical(0.25), np.random.default_rng(0), checker
    )
    drive(searching, exact_oracle(graph), graph.adjacent)
    return dict(+checker.violations)


def augment_along_all(n: int, answer: list[Edge]) -> Mates:
    """Algorithm 8 as printed, from the empty matching: Augment on every edge of one answer."""
    forest = Forest([Blossom((v,)) for v in range(n)], [FREE] * n, 2, Counter())
    for u, v in answer:
        forest.augment(u, v)
    for path in forest.augmenting:
        match_across(forest.mate, forest.blossom_of, path)
    return forest.mate


def slack_example(resolution: int) -> WeightedGraph:
    """A graph on which edge (0, 1) enters M_del in round 1, and then has two inner ends.

    W is ``resolution``, so a step is 1. Vertex 1 lies on an odd cycle that is just too large to
    keep. Vertex 0 has the leaves 2 and 3, and vertex 1 the lighter leaves 4 and 5.
    """
    ring = [1, *range(6, 6 + resolution**2)]
    cycle = [(u, v, resolution) for u, v in zip(ring, ring[1:] + ring[:1], strict=True)]
    leaves = [
        (0, 2, resolution),
        (0, 3, resolution),
        (1, 4, resolution - 3),
        (1, 5, resolution - 3),
    ]
    return numbered_graph(ring[-1] + 1, [(0, 1, resolution - 2), *leaves, *cycle])


class _SlackWatcher(RelaxationChecker):
    def __init__(self, graph: WeightedGraph, resolution: int) -> None:
        super().__init__(graph, resolution, optimum)
        self.rows: list[dict[str, object]] = []

    def round_ended(self, state: FrameworkState) -> None:
        slack: Fraction = self.slacks(state)[0, 1]
        self.rows.append({
            "round": state.rounds,
            "matched": state.mate[0] == 1,
            "in M_del": (0, 1) in state.deleted_matched_edges,
            "slack": int(slack),
            "W": self._resolution,
            "violations once corrected": sum(self.violations(state).values()),
        })  # fmt: skip


def slack_history(resolution: int) -> list[dict[str, object]]:
    """Follow edge (0, 1) of `slack_example` through a run with limits that never bind.

    Round 1 may match vertex 0 to 1, 2 or 3; the paper leaves that open. This is the first run, by
    seed, in which it takes 1.
    """
    graph = slack_example(resolution)
    parameters = replace(Parameters.paper(1 / resolution), sample_limit=0)
    for seed in range(1000):
        watcher = _SlackWatcher(graph, resolution)
        run_framework(graph, parameters, np.random.default_rng(seed), exact_oracle, watcher)
        if watcher.rows[0]["matched"]:
            return watcher.rows
    raise RuntimeError("no run matched the edge (0, 1) in round 1")
