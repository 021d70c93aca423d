from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss.core.blossoms import FREE, Blossom, matched_pairs
from lowloss.experiments.instances.families import FAMILIES
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.oracles import ORACLES
from lowloss.experiments.topics.search.crowding import crowded_trial
from lowloss.experiments.topics.search.errata import forked_search
from lowloss.experiments.topics.search.trials import (
    growth_trial,
    heaviest_first,
    limits,
    search_example,
    search_trial,
)
from lowloss.paper.oracles import QueryCount, bipartization, drive, exact_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker, OutputChecker
from lowloss.paper.search.observer import SearchObserver
from lowloss.paper.search.phase import Phase

cramped = st.builds(
    replace,
    st.builds(limits, st.integers(2, 8), st.integers(2, 30), st.sampled_from([0, 0.05])),
    small_answer=st.sampled_from([0, 0.02]),
    round_limit=st.sampled_from([3, 10, 1000]),
)


def watched_search(family, n, seed, parameters, oracle):
    rng = np.random.default_rng(seed)
    graph = FAMILIES[family](n, rng)
    edges, start = [(u, v) for u, v, _ in graph.edges()], heaviest_first(graph)
    bipartite, checker = bipartization(n, edges), InvariantChecker(n, edges)
    searching = search(n, start, bipartite.adjacent, parameters, rng, checker)
    result = drive(searching, ORACLES[oracle].build(bipartite), bipartite.adjacent)
    assert not any(checker.output_violations(start, result).values())
    assert not +checker.violations
    return checker, result


instances = st.sampled_from(list(FAMILIES)), st.integers(25, 120), st.integers(0, 10**6)


@settings(max_examples=150)
@given(*instances, cramped, st.sampled_from(list(ORACLES)))
def test_the_invariants_hold_under_any_limits(family, n, seed, parameters, oracle):
    checker, result = watched_search(family, n, seed, parameters, oracle)
    assert checker.largest_structure <= parameters.size_limit * parameters.depth_limit
    assert len(result.cut_layer) <= n / (parameters.depth_limit + 1)


@settings(max_examples=60)
@given(*instances)
def test_without_limits_the_matching_is_maximum(family, n, seed):
    parameters = replace(Parameters.paper(0.25), sample_limit=1)
    checker, result = watched_search(family, n, seed, parameters, "halving")
    assert len(matched_pairs(result.mate)) == optimum(checker.edges)
    assert not checker.deleted_edges(result)
    assert not result.deleted_free_vertices


def search_pairs(n, pairs, observer=None, **changes):
    """Search disjoint edges from the empty matching. Return the edges matched, and the queries."""
    graph, count = bipartization(n, [(2 * i, 2 * i + 1) for i in range(pairs)]), QueryCount()
    parameters = replace(Parameters.practical(0.25), **changes)
    rng = np.random.default_rng(0)
    searching = search(n, [FREE] * n, graph.adjacent, parameters, rng, observer)
    result = drive(searching, exact_oracle(graph), graph.adjacent, count)
    return len(matched_pairs(result.mate)), count.queries


def test_at_a_threshold_of_one_edge_the_splits_miss_nothing():
    assert search_pairs(1000, 300, few_removed=1)[0] == 300


def test_one_small_answer_ends_the_splitting_once_the_threshold_is_log_n():
    assert search_pairs(1000, 5, small_answer=0.01) == (0, 1)


def test_splitting_goes_on_while_it_pays():
    assert search_pairs(1000, 500, small_answer=0.01, few_removed=1)[0] > 450


def test_only_the_splits_that_fall_short_count_towards_giving_up():
    tried = []

    class Splits(SearchObserver):
        def gave_up(self, step, left, right, answers):
            if step == "augment":
                tried.append(answers)

    # There are 10 splits, and at a threshold of 5 edges it takes two short ones to stop.
    search_pairs(1000, 200, Splits(), small_answer=0.005, few_removed=1)
    assert tried[:10].count(1) == 2
    assert tried[0] > 1
    assert tried[9] == 0


def test_the_counted_splits_are_those_that_were_tried():
    """With no edge, 5 structures take three splits in their one step, and none is left out."""
    assert search_example(5, [], []).events["splits"] == 3


def test_a_query_too_small_to_count_is_not_asked():
    assert search_pairs(100, 50, small_answer=0.6) == (0, 0)


def test_the_queries_do_not_grow_with_n():
    small, large = (growth_trial(n, beta=0.01, seed=0) for n in (1000, 8000))
    assert large["queries"] <= 1.25 * small["queries"]
    assert large["splits tried"] < large["all splits"] / 3


def test_algorithm_7_needs_its_recheck():
    assert forked_search(printed=True)[1].keys() >= {"B.3", "3: edges at outer vertices"}
    assert not forked_search(printed=False)[1]


@pytest.mark.parametrize("loop", ["Algorithm 7", "Algorithm 8"])
def test_the_recheck_can_lengthen_a_loop_by_up_to_a_factor_gamma(loop):
    single, crowded = (crowded_trial(loop, gamma, k=128, seed=0) for gamma in (1, 15))
    assert single["answers"] <= single["allowed as printed"]
    assert crowded["allowed as printed"] < crowded["answers"] <= crowded["allowed with the recheck"]


def test_the_cut_is_at_a_thin_layer_when_the_first_and_the_last_are_thick():
    run = search_trial("brooms", "own", "exact", seed=0, n=140, settings={"own": limits(6, 99)})
    assert 0 < run["B.12"] <= run["B.12 bound"] < run["deepest layer"]


def test_the_structures_are_split_at_random():
    """A split by parity would separate no edge here, and its empty answer would end the phase."""
    graph = bipartization(1000, [(i, i + 2) for i in range(1000) if i % 4 < 2])
    parameters = replace(Parameters.practical(0.25), small_answer=0.01, few_removed=1)
    searching = search(1000, [FREE] * 1000, graph.adjacent, parameters, np.random.default_rng(0))
    assert len(matched_pairs(drive(searching, exact_oracle(graph), graph.adjacent).mate)) > 450


@pytest.fixture
def forest():
    """Root 0 has grown the path 0 - 2=3 - 4=5 - 6=7; root 1 has not moved."""
    mate = [FREE, FREE, 3, 2, 5, 4, 7, 6]
    forest = Forest([Blossom((v,)) for v in range(8)], mate, 9, Counter())
    for label, (u, v) in enumerate([(0, 2), (3, 4), (5, 6)], start=1):
        forest.overtake(u, v, label)
    return forest


def shapes(forest):
    return [(sorted(s.vertices), s.working.vertices[0]) for s in forest.structures]


def test_a_stolen_subtree_takes_its_working_vertex_along(forest):
    forest.overtake(1, 4, 1)
    assert shapes(forest) == [([0, 2, 3], 3), ([1, 4, 5, 6, 7], 7)]


def test_a_stolen_subtree_leaves_a_working_vertex_outside_it_alone(forest):
    for _ in range(3):
        forest.backtrack(forest.structures[0])
    forest.overtake(1, 4, 1)
    assert shapes(forest) == [([0, 2, 3], 0), ([1, 4, 5, 6, 7], 5)]


def test_a_shortcut_within_a_structure_rehangs_the_subtree(forest):
    for _ in range(3):
        forest.backtrack(forest.structures[0])
    forest.overtake(0, 6, 1)
    assert forest.path_to_root(forest.structures[0].working)[1] == [(7, 6), (6, 0)]


def test_a_blossom_keeps_the_depth_of_its_base(forest):
    forest.contract(7, 3)
    blossom = forest.structures[0].working
    assert (sorted(blossom.vertices), forest.depth(blossom)) == ([3, 4, 5, 6, 7], 1)


@pytest.mark.parametrize(
    ("change", "clause"),
    [
        ({"mate": [1, 0, 1, FREE]}, "is a matching"),
        ({"mate": [FREE] * 4}, "extends the start"),
        ({"inner": [0]}, "is a partition"),
        ({"outer": [3]}, "1: blossoms are outer"),
        ({"blossoms": []}, "2: matched edges"),
        ({"blossoms": []}, "3: edges at outer vertices"),
        ({"deleted_free_vertices": [3]}, "4: free vertices"),
    ],
)
def test_the_checker_notices_a_broken_output(change, clause):
    edges, start = [(0, 1), (1, 2), (0, 2)], [FREE, 2, 1, FREE]
    result, checker = search_example(4, edges, [(1, 2)]), OutputChecker(4, edges)
    assert not any(checker.output_violations(start, result).values())
    assert checker.output_violations(start, replace(result, **change))[clause]


@pytest.mark.parametrize(("sample_limit", "matched"), [(0, 6), (None, 4)])
def test_only_samples_multiply_the_threshold_by_gamma(sample_limit, matched):
    """Four triangles, each with a free corner, in two pairs. The threshold is 1 edge, or 3."""
    edges = [(s + i, s + (i + 1) % 3) for s in range(0, 12, 3) for i in range(3)] + [
        (1, 4),
        (7, 10),
    ]
    mate = [FREE if v % 3 == 0 else v + 1 if v % 3 == 1 else v - 1 for v in range(12)]
    parameters = replace(Parameters.practical(0.25), small_answer=0.08, sample_limit=sample_limit)
    graph = bipartization(12, sorted(edges))
    searching = search(12, mate, graph.adjacent, parameters, np.random.default_rng(0))
    assert len(matched_pairs(drive(searching, exact_oracle(graph), graph.adjacent).mate)) == matched


class Tally(SearchObserver):
    def __init__(self):
        self.operations, self.moved_at = Counter(), set()

    def between_rounds(self, forest):
        self.sizes = {s.root: len(s.vertices) for s in forest.structures}

    def operated(self, forest, operation, vertices):
        self.operations[operation] += 1
        if operation == "backtrack":
            self.moved_at.add(self.sizes[vertices[0]])


def tallied_search(parameters, family="random"):
    rng, tally = np.random.default_rng(0), Tally()
    graph = FAMILIES[family](400, rng)
    bipartite = bipartization(400, [(u, v) for u, v, _ in graph.edges()])
    searching = search(400, heaviest_first(graph), bipartite.adjacent, parameters, rng, tally)
    return tally, drive(searching, exact_oracle(bipartite), bipartite.adjacent).events


def test_the_counted_events_are_the_operations_that_ran():
    kinds = set()
    for family in FAMILIES:
        tally, events = tallied_search(Parameters.practical(0.1), family)
        overtakes = {name: count for name, count in events.items() if name.startswith("overtake: ")}
        assert sum(overtakes.values()) == tally.operations.pop("overtake", 0)
        assert {name: events[name] for name in tally.operations} == tally.operations
        assert min(events.values()) >= 0
        kinds |= overtakes.keys()
    assert len(kinds) == 4


def test_a_structure_is_on_hold_from_exactly_the_size_limit():
    tally, _ = tallied_search(replace(Parameters.practical(0.1), size_limit=5))
    assert tally.moved_at == {1, 3}


def test_an_observer_sees_each_move_on_its_edge_and_the_state_after_the_last_step():
    graph = FAMILIES["random"](60, np.random.default_rng(0))
    bipartite, seen = bipartization(60, [(u, v) for u, v, _ in graph.edges()]), []

    class Log(SearchObserver):
        def between_rounds(self, forest):
            seen.append("between")

        def operated(self, forest, operation, vertices):
            seen.append(operation)
            assert operation == "backtrack" or bipartite.adjacent(*vertices)

        def phase_ended(self, forest):
            assert seen[-1] == "between"

    rng, parameters = np.random.default_rng(0), Parameters.practical(0.25)
    searching = search(60, heaviest_first(graph), bipartite.adjacent, parameters, rng, Log())
    drive(searching, exact_oracle(bipartite), bipartite.adjacent)
    assert set(seen) == {"between", "overtake", "contract", "augment", "backtrack"}


def test_the_counted_look_ups_are_those_that_were_made():
    graph, asked = bipartization(7, nx.complete_graph(7).edges), []

    def adjacent(u, v):
        asked.append((u, v))
        return graph.adjacent(u, v)

    searching = search(7, [FREE] * 7, adjacent, limits(12, 97), np.random.default_rng(0))
    events = drive(searching, exact_oracle(graph), graph.adjacent).events
    assert events["adjacency queries"] == len(asked) > 0


@pytest.mark.parametrize(
    ("move", "arguments", "touched"),
    [("overtake", (1, 4, 1), 4), ("contract", (7, 3), 5), ("augment", (7, 1), 8)],
)
def test_a_move_is_charged_for_the_vertices_that_it_touches(forest, move, arguments, touched):
    before = forest.events["steps"]
    getattr(forest, move)(*arguments)
    assert forest.events["steps"] - before == touched


def test_an_edge_between_structures_that_were_just_removed_is_counted_as_skipped():
    """Roots 0 and 1 have two branches each, so one answer joins their structures twice."""
    mate = [FREE, FREE, 3, 2, 5, 4, 7, 6, 9, 8]
    forest = Forest([Blossom((v,)) for v in range(10)], mate, 9, Counter())
    for root, inner in [(0, 2), (0, 4), (1, 6), (1, 8)]:
        forest.overtake(root, inner, 1)
    graph = bipartization(10, [(3, 7), (5, 9)])
    phase = Phase(forest, graph.adjacent, limits(12, 97), np.random.default_rng(0), None)
    drive(phase.run(), exact_oracle(graph), graph.adjacent)
    assert (forest.events["augment"], forest.events["edge no longer valid"]) == (1, 1)
