"""A tree that broke the practical constants at eps = 0.1. Notebook 24 explains it."""

import networkx as nx

from lowloss import ReductionMatching, offline_matchings
from lowloss.experiments.hunting.judges import judge
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.hunt.contestants import shipped_parameters
from lowloss.experiments.topics.hunt.traps import MAX_WEIGHT, trap, trapped
from lowloss.paper.reduction import default_parameters

TRAP = [
    (3, 4, 19277), (4, 5, 18258),
    (3, 0, 2409), (0, 9, 2409), (0, 6, 1205),
    (4, 1, 2409), (1, 10, 2409), (1, 7, 1205),
    (5, 2, 2409), (2, 11, 2409), (2, 8, 1205),
]  # fmt: skip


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
