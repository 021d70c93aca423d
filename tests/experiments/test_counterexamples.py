"""The graphs that are kept: each breaks its own matcher, and none breaks the public ones."""

import networkx as nx
import pytest

from lowloss import ReductionMatching, offline_matchings
from lowloss.experiments.hunting.judges import judge
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.hunt.contestants import matcher, shipped_parameters
from lowloss.experiments.topics.hunt.counterexamples import NET, counterexamples, judged
from lowloss.experiments.topics.hunt.traps import MAX_WEIGHT, trap, trapped
from lowloss.paper.reduction import default_parameters

KEPT = {**counterexamples(), "no dissolving": NET}
TRAP = [
    (3, 4, 19277), (4, 5, 18258),
    (3, 0, 2409), (0, 9, 2409), (0, 6, 1205),
    (4, 1, 2409), (1, 10, 2409), (1, 7, 1205),
    (5, 2, 2409), (2, 11, 2409), (2, 8, 1205),
]  # fmt: skip


@pytest.mark.parametrize(("name", "edges"), KEPT.items(), ids=KEPT)
def test_a_counterexample_breaks_its_matcher_and_not_the_reduction(name, edges):
    assert judged(name, edges).broken
    assert not judged(REAL, edges).broken  # second, so that a swap left in place would show


@pytest.mark.parametrize("name", ["no weight classes", "never rebuilds", REAL])
def test_light_edges_are_matched_once_the_heavy_one_has_gone(name):
    if name == "no weight classes":
        edges = [(0, 1, 1000), (2, 3, 1), (3, 4, 5)]
    else:
        edges = [(0, 1, 1000), (1, 2, 900)]
    dynamic = matcher(name, 0.1)(5, edges, 1000)
    dynamic.delete(*edges[0])
    assert (dynamic.matched() == edges[-1:]) == (name == REAL)


def test_the_trap_breaks_the_constants_without_the_classes_between():
    assert trap(default_parameters(0.1)) == TRAP
    assert judge(trapped(default_parameters(0.1)), TRAP, 0.1).ratio < 0.88
    assert not judge(trapped(shipped_parameters(0.1)), TRAP, 0.1).broken


def test_the_public_matchers_escape_the_trap():
    graph = nx.empty_graph(14)
    graph.add_weighted_edges_from(TRAP)
    assert ReductionMatching(graph, 0.1, MAX_WEIGHT).weight >= 0.9 * optimum(TRAP)
    _, after = offline_matchings(graph, [(12, 13, MAX_WEIGHT), (12, 13, 0)], 0.1)
    assert after.weight >= 0.9 * optimum(TRAP)
