"""The printed text of Section 5 and Appendix B, where small examples contradict it."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lowloss.core.blossoms import FREE, Blossom, Mates, match_across
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.harness.ledger import Correction
from lowloss.experiments.instances.families import numbered_graph
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.search.variants import PrintedPhase
from lowloss.paper.additive import run_framework
from lowloss.paper.framework import FrameworkState
from lowloss.paper.oracles import bipartization, drive, exact_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.search import SearchResult, search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker
from lowloss.paper.search.output import build_output
from lowloss.paper.search.phase import Phase

STALE_EDGES = Correction(
    "Algorithms 7 and 8",
    "gap",
    "They act on every edge of an answer, though an earlier edge may have moved or removed the "
    "structure, and Algorithm 8's edge may lie inside one structure. Recheck each edge, and split "
    "the structures at random between the sides of Algorithm 8's query. The recheck can make a "
    "loop gamma times longer. B.15 has room for that in Algorithm 7. In Algorithm 8, draw one "
    "stand-in for each structure and not for each blossom: then no split is needed, and B.15 keeps "
    "its bound. Without the recheck, B.3 and B.6 fail.",
    changes="proof",
)
SLACK = Correction(
    "Property 5.1 and Lemma 5.7",
    "false step",
    "An edge of M_del that has left the matching can gain two price units of slack a round, not "
    "one, so it needs (1 + eps) W in place of W. Lemma 5.2 uses the clause only on matched "
    "edges.",
    changes="statement",
)
INNER_SET = Correction(
    "Appendix B.4",
    "slip",
    "V_in must leave out V_out, since the vertices of an outer blossom are matched to each other. "
    "The proofs already read it so.",
    changes="notation",
)
FIRST_ROUND = Correction(
    "Observation B.4",
    "slip",
    "It holds from the second step of a phase on. Before the first, two adjacent free vertices "
    "break it. It is needed only after the last step.",
    changes="statement",
)
SIX_PROPERTIES = Correction(
    "Appendix B.5",
    "slip",
    "The proof of Lemma 5.5 opens with six properties, where the lemma lists four, and with a "
    "delta that is not defined. It goes on with eps = (beta / alpha)^(1/13).",
    changes="notation",
)

FORKED_EDGES = [
    (0, 1), (0, 2), (1, 2), (1, 3), (3, 4), (4, 7), (7, 8), (2, 5), (5, 6), (6, 9), (9, 10),
]  # fmt: skip
"""A triangle with the free vertex 0, and an alternating path from each of its other corners."""
FORKED_MATCHED = [(1, 2), (3, 4), (5, 6), (7, 8), (9, 10)]


def forked_search(printed: bool) -> tuple[SearchResult, dict[str, int]]:
    """Search `FORKED_EDGES`, and count what breaks B.3 to B.6 and Lemma 5.5.

    One answer holds both (1, 3) and (2, 5). As printed, the structure takes both, so vertex 4 never
    gets its turn as the working vertex, and 7 is never found.
    """
    n, parameters = 11, Parameters.practical(0.25)
    singletons, mate = [Blossom((v,)) for v in range(n)], [FREE] * n
    match_across(mate, singletons, FORKED_MATCHED)
    graph, checker = bipartization(n, FORKED_EDGES), InvariantChecker(n, FORKED_EDGES)
    forest = Forest(singletons, mate, parameters.depth_limit, Counter())
    checker.phase_started(forest)
    rng = np.random.default_rng(0)
    phase = (PrintedPhase if printed else Phase)(forest, graph.adjacent, parameters, rng, checker)
    drive(phase.run(), exact_oracle(graph), graph.adjacent)
    result = build_output(forest, parameters.depth_limit)
    return result, dict(checker.violations + Counter(checker.output_violations(mate, result)))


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

    W is ``resolution``, so a price unit is 1. Vertex 1 lies on an odd cycle that is just too large
    to keep. Vertex 0 has the leaves 2 and 3, and vertex 1 the lighter leaves 4 and 5.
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
