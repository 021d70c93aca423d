from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss.cited.stubbs_williams import StubbsWilliams
from lowloss.experiments.instances.adversaries import attacker, hub_graph, oblivious, play
from lowloss.experiments.instances.families import numbered_graph
from lowloss.experiments.rivals.exact import heaviest_pairs
from lowloss.experiments.topics.multiplicative.trials import exact_matcher
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.parameters import Parameters
from lowloss.paper.sparsification import Contraction, MaximalMatching, Sparsified
from lowloss.paper.weight_classes import WeightClasses

N = 7
EMPTY = numbered_graph(N, [])


@st.composite
def streams(draw, weights=st.integers(1, 100)):  # noqa: B008
    """Each drawn pair is inserted if absent and deleted if present."""
    pairs = st.sampled_from(list(combinations(range(N), 2)))
    present, updates = set(), []
    for pair in draw(st.lists(pairs, min_size=8, max_size=20)):
        present ^= {pair}
        updates.append((*pair, draw(weights) if pair in present else 0))
    return oblivious(updates)


def worst_ratio(matcher, adversary, graph=EMPTY):
    return min(row["ratio"] for row in play(matcher, graph, adversary))


def worst_loss(matcher, adversary):
    return max(row["optimum"] - row["weight"] for row in play(matcher, EMPTY, adversary))


@settings(max_examples=50)
@given(streams())
def test_laziness_costs_no_more_than_its_allowance(stream):
    assert worst_loss(LazyStatic(heaviest_pairs, [], additive=60), stream) <= 60
    assert worst_ratio(LazyStatic(heaviest_pairs, [], relative=0.3), stream) >= 0.7


def test_laziness_waits_and_drops_deleted_edges():
    lazy = LazyStatic(heaviest_pairs, [(0, 1, 5), (2, 3, 5)], additive=9)
    lazy.delete(0, 1, 5)
    lazy.insert(4, 5, 4)
    assert (lazy.matched(), lazy.rebuilds) == ([(2, 3, 5)], 1)
    lazy.insert(6, 7, 1)
    assert (len(lazy.matched()), lazy.rebuilds) == (3, 2)


def additive(n, edges, max_weight, **options):
    rng = np.random.default_rng(0)
    parameters = Parameters.practical(0.02)
    return DynamicAdditive(n, edges, max_weight, parameters=parameters, rng=rng, **options)


@settings(max_examples=20)
@given(streams())
def test_the_additive_matcher(stream):
    assert worst_loss(additive(N, [], 100, lazy_eps=0.02), stream) <= 2 * 0.02 * 100 * N


def test_a_lighter_parallel_edge_takes_over_without_an_insertion():
    matcher = additive(3, [(0, 1, 10), (0, 1, 4), (0, 1, 4), (1, 2, 2)], 10, mode="decremental")
    for weight, then in ((10, (0, 1, 4)), (4, (0, 1, 4)), (4, (1, 2, 2))):
        matcher.delete(0, 1, weight)
        assert matcher.matched() == [then]


@settings(max_examples=30)
@given(streams(st.floats(1e-6, 1)))
def test_weight_classes(stream):
    def narrow(n, edges, top):
        assert all(top / 60 < weight <= top for _, _, weight in edges)
        return exact_matcher(n, edges, top)

    matcher = WeightClasses(N, [], 1, inner=narrow, parameters=Parameters.practical(0.2))
    assert worst_ratio(matcher, stream) >= 0.8


@pytest.mark.parametrize("boundary", [1, 2, 3])
def test_a_path_across_a_class_boundary_is_seen_whole(boundary):
    # Without padding, the lighter class would offer its middle edge, and half would be lost.
    parameters = Parameters.practical(0.2)
    cut = parameters.class_interval**-boundary
    path = [(0, 1, 1.01 * cut), (1, 2, 0.99 * cut), (2, 3, 0.98 * cut)]
    matcher = WeightClasses(4, path, 1, inner=exact_matcher, parameters=parameters)
    assert sorted(matcher.matched()) == [path[0], path[2]]


@settings(max_examples=30)
@given(streams())
def test_the_estimate_is_a_maximal_matching(stream):
    estimate = MaximalMatching([])
    for u, v, weight in stream(None):
        estimate.insert(u, v, weight) if weight else estimate.delete(u, v)
        largest = len(heaviest_pairs(edge[:2] for edge in estimate.edges()))
        assert largest / 2 <= len(estimate) <= largest


def test_a_contraction_answers_in_the_original_edges():
    contraction = Contraction([0, 1, 1, 0], 2, [(0, 1, 3), (2, 3, 5), (1, 2, 9)], 9, exact_matcher)
    assert contraction.matched() == [(2, 3, 5)]
    contraction.delete(2, 3, 5)
    assert contraction.matched() == [(0, 1, 3)]


def test_the_buckets_follow_the_matching_down():
    rng = np.random.default_rng(0)
    graph = hub_graph(20_000, rng, hubs=12, degree=3, span=2)
    build = partial(Sparsified, inner=exact_matcher, parameters=Parameters.practical(0.2), rng=rng)
    matcher = build(graph.n, list(graph.edges()), 2)
    first = matcher.buckets
    assert worst_ratio(matcher, attacker(np.inf), graph) >= 0.8
    assert 4 * matcher.buckets <= first < graph.n


@settings(max_examples=50)
@given(streams())
def test_stubbs_williams_keeps_about_half(stream):
    assert worst_ratio(StubbsWilliams(N, [], 0.1, exact_matcher), stream) >= 1 / 2.2


def test_stubbs_williams_can_lose_half():
    matcher = StubbsWilliams(4, [(0, 1, 97), (1, 2, 98), (2, 3, 97)], 0.1, exact_matcher)
    assert matcher.matched() == [(1, 2, 98)]


def test_the_judge_notices_an_output_that_is_no_matching():
    everything = LazyStatic(lambda edges: [edge[:2] for edge in edges], [])
    with pytest.raises(AssertionError, match="not a matching"):
        worst_ratio(everything, oblivious([(0, 1, 1), (1, 2, 1)]))


@pytest.mark.parametrize("unit", [1 / 1024, 1, 1024])
def test_only_the_weight_that_an_update_can_cost_is_charged(unit):
    lazy = LazyStatic(heaviest_pairs, [(0, 1, 9 * unit)], additive=2 * unit)
    for _ in range(5):
        lazy.insert(0, 1, unit)  # beside a heavier parallel edge
        lazy.delete(0, 1, unit)
    lazy.insert(0, 1, 11 * unit)
    assert lazy.rebuilds == 1
    lazy.insert(2, 3, unit)
    assert lazy.rebuilds == 2


@pytest.mark.parametrize(("small_answer", "matched"), [(0.5, 1), (0.51, 0)])
def test_an_additive_matcher_keeps_the_threshold_that_it_is_given(small_answer, matched):
    parameters = replace(Parameters.practical(0.25), small_answer=small_answer)
    rng = np.random.default_rng(0)
    matcher = DynamicAdditive(2, [(0, 1, 1)], 1, parameters=parameters, rng=rng)
    assert len(matcher.matched()) == matched
