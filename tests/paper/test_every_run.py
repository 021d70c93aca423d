"""The enumeration of the search's runs: that it leaves nothing out, and that it notices faults."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

from lowloss.core.blossoms import FREE, Blossom
from lowloss.experiments.topics.search.every_run import (
    CHECKS,
    Choices,
    every_graph,
    every_run,
    small_graphs,
)
from lowloss.paper.contracted import contracted_matching
from lowloss.paper.oracles import InducedQuery, bipartization, drive
from lowloss.paper.search.forest import Forest


def failed(counts):
    return {check for check in CHECKS if counts[check]}


def test_each_graph_with_its_matching_is_listed_exactly_once():
    def drawn(edges):
        graph = nx.empty_graph(5)
        graph.add_edges_from((*edge, {"matched": at < 2}) for at, edge in enumerate(edges))
        return graph

    matching = [(0, 1), (2, 3)]
    others = [pair for pair in combinations(range(5), 2) if pair not in matching]
    listed = [drawn(edges) for edges in small_graphs(free=1, matched=2, most=3)]
    for size in range(4):
        for chosen in combinations(others, size):
            graph = drawn([*matching, *chosen])
            assert sum(nx.is_isomorphic(graph, x, edge_match=dict.__eq__) for x in listed) == 1


def all_outcomes(choices, forest, run):
    outcomes = []
    while not outcomes or choices.advance():
        choices.start(forest)
        outcomes.append(run())
    return outcomes


@pytest.mark.parametrize(("hides", "answers"), [(False, 4 + 4), (True, 1 + 4 + 4)])
def test_every_answer_meets_every_order_of_the_structures(hides, answers):
    """A square has four matchings of one edge, and two of two edges, in two orders each."""
    choices = Choices(bipartization(4, [(0, 2), (0, 3), (1, 2), (1, 3)]), hides)
    query = InducedQuery([0, 1], [2, 3])
    outcomes = all_outcomes(
        choices, None, lambda: (*choices.permutation(3), *choices.answer(query))
    )
    assert len(outcomes) == len(set(outcomes)) == 6 * answers


def test_every_stand_in_is_drawn():
    forest = Forest([Blossom((v,)) for v in range(4)], [FREE, 2, 1, FREE], 9, Counter(rounds=1))
    forest.overtake(0, 1, 1)
    forest.contract(0, 2)
    graph = bipartization(4, [(0, 3), (1, 3), (2, 3)])
    choices = Choices(graph, hides=False)

    def run():
        tries = contracted_matching([(0, 1, 2)], [(3,)], 4, choices)
        return drive(tries, choices.answer, graph.adjacent)

    assert sorted(all_outcomes(choices, forest, run)) == [[(0, 3)], [(1, 3)], [(2, 3)]]


@pytest.mark.parametrize("setting", ["roomy", "shallow", "held", "stand-ins"])
def test_no_run_on_four_vertices_fails_a_check(setting):
    counts = every_graph(4, 2, 5, connected=False, setting=setting, hides=True)
    assert counts["contract"] and counts["augment"]
    assert not failed(counts)


def pairs(count):
    return [(2 * i, 2 * i + 1) for i in range(count)]


@pytest.mark.parametrize(
    ("fault", "n", "matched", "others", "checks"),
    [
        ("no contraction", 6, 2, [(4, 0), (1, 2), (3, 4), (0, 5), (1, 4)], {"5.5", "path missed"}),
        ("no recheck", 9, 4, [(8, 0), (8, 1), (0, 2), (1, 4), (3, 6)], {"B.3", "B.6"}),
        ("victim moves on", 10, 4, [(8, 0), (1, 2), (1, 6), (9, 4), (9, 2)], {"B.6"}),
        (
            "thief starts over",
            14,
            6,
            [(12, 0), (1, 2), (3, 4), (5, 6), (13, 8), (13, 9), (9, 10), (13, 2)],
            {"B.6"},
        ),
    ],
)
def test_some_run_shows_a_fault_where_none_of_the_true_search_does(
    fault, n, matched, others, checks
):
    graph = n, pairs(matched) + others, matched
    assert failed(every_run(*graph, "roomy", hides=False, fault=fault)) >= checks
    assert not failed(every_run(*graph, "roomy", hides=False))


@pytest.mark.parametrize(("free", "fault", "cause"), [(1, "none", "leaves 1"), (2, "x", "unknown")])
def test_a_job_that_makes_no_sense_is_refused(free, fault, cause):
    with pytest.raises(ValueError, match=cause):
        every_graph(4, free, 5, False, "roomy", False, fault)
