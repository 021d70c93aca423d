"""The wrappers of Appendix A: what they pass on, their constants, and their random choices."""

import math
import subprocess
import sys
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

from lowloss.experiments.instances.adversaries import oblivious, play
from lowloss.experiments.instances.families import numbered_graph
from lowloss.experiments.rivals.inner_matchers import Tally, Waste, Wasteful
from lowloss.experiments.topics.multiplicative.trials import additive_error, hashings_needed
from lowloss.paper.buckets import Contraction, Uncontracted
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.sparsification import EveryGuess, MaximalMatching, Sparsified, hashings
from lowloss.paper.weight_classes import WeightClasses

PARAMETERS = Parameters.practical(0.25)


def disjoint(count, weight=1):
    return [(2 * i, 2 * i + 1, weight) for i in range(count)]


def hashed(kind, n, edges, inner):
    return kind(n, edges, 1, inner=inner, parameters=PARAMETERS, rng=np.random.default_rng(0))


def test_the_union_is_matched_only_after_half_a_lazy_share():
    parameters = replace(PARAMETERS, lazy_share=0.1)
    matcher = WeightClasses(200, disjoint(100), 1, inner=Wasteful, parameters=parameters)
    rebuilds = []
    for edge in disjoint(7):
        matcher.delete(*edge)
        rebuilds.append(matcher.rebuilds)
    assert rebuilds[:4] == [1] * 4 and rebuilds[-1] == 2
    assert (len(matcher.matched()), matcher.work.searches) == (93, 0)


def test_a_poor_offer_loses_to_the_class_that_sees_its_rivals():
    path = [(0, 1, 400), (1, 2, 700), (2, 3, 400)]
    matcher = WeightClasses(4, path, 20_000, inner=Wasteful, parameters=PARAMETERS)
    assert matcher.classes[0].matched() == [path[1]]
    assert sorted(matcher.matched()) == [path[0], path[2]]
    assert matcher.work.searches > 0


@pytest.mark.parametrize("weight", np.geomspace(0.01, 1000, 12).tolist())
def test_a_weight_is_in_the_classes_whose_limits_hold_it(weight):
    matcher = WeightClasses(2, [], 1000, inner=Tally(), parameters=PARAMETERS)
    holding = [k for k in range(20) if matcher.limits(k)[0] < weight <= matcher.limits(k)[1]]
    assert matcher.classes_of(weight) == holding
    assert 1 <= len(holding) <= 3


def test_every_guess_serves_a_matching_of_any_size():
    matcher = hashed(EveryGuess, 4000, [], partial(Wasteful, additive=1 / 2000))
    for count, edge in enumerate(disjoint(20), start=1):
        matcher.insert(*edge)
        assert len(matcher.matched()) >= 0.9 * count
    assert len(matcher.contractions[0].matched()) == 18  # the graph itself, which is too large
    assert len(matcher.contractions) == 1 + 7 * PARAMETERS.partitions  # 32 to 2048 buckets


def test_one_edge_that_comes_and_goes_causes_no_second_hashing():
    tally = Tally()
    matcher = hashed(Sparsified, 10_000, disjoint(4), tally)
    matcher.insert(8, 9, 1)
    before = matcher.buckets, tally.passed
    for update in (matcher.delete, matcher.insert) * 3:
        update(8, 9, 1)
    assert before[0] == matcher.buckets == 512
    assert tally.passed - before[1] <= 6 * PARAMETERS.partitions


def test_a_small_graph_reaches_the_inner_matcher_unchanged():
    matcher = hashed(Sparsified, 10, disjoint(2), Wasteful)
    matcher.insert(9, 8, 1)
    matcher.delete(1, 0, 1)
    assert (matcher.buckets, sorted(matcher.matched())) == (10, [(2, 3, 1), (8, 9, 1)])


def test_the_estimate_scans_only_as_far_as_a_free_neighbour():
    estimate = MaximalMatching([(0, leaf, 1) for leaf in range(1, 50)])
    estimate.delete(0, 1)
    assert (len(estimate), estimate.scanned) == (1, 1)


WRAPPERS = {
    "every guess": partial(hashed, EveryGuess),
    "one guess": partial(hashed, Sparsified),
    "a bucket each": lambda n, edges, inner: Contraction(range(n), n, edges, 1, inner),
    "no buckets": lambda n, edges, inner: Uncontracted(n, edges, 1, inner),
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
@settings(max_examples=15)
@given(st.lists(st.sampled_from(list(combinations(range(8), 2))), min_size=6, max_size=16))
def test_plain_and_fast_wrappers_keep_a_near_optimal_matching_of_the_graph(wrapper, pairs):
    present, updates = set(), []
    for pair in pairs:
        present ^= {pair}
        updates.append((*pair, (0.8 + sum(pair) / 70) * (pair in present)))
    # On all 3,000 vertices this inner matcher would withhold an edge, so it needs the hashing.
    inner = partial(Wasteful, additive=additive_error(0.25, 1.25) * ("guess" in wrapper))
    rows = play(WRAPPERS[wrapper](3000, [], inner), numbered_graph(8, []), oblivious(updates))
    assert min(row["ratio"] for row in rows) >= (0.75 if "guess" in wrapper else 1)


@pytest.mark.parametrize("eps", [0.5, 0.1])
def test_the_buckets_are_enough_for_collisions_and_few_enough_for_the_inner_error(eps):
    mu, rng = 64, np.random.default_rng(0)
    # The worst case for the estimate: it takes the middle edge of each path, and is half of mu.
    edges = [(4 * i + j, 4 * i + j + 1, 1) for i in range(mu // 2) for j in (1, 0, 2)]
    parameters = Parameters.practical(eps)
    matcher = Sparsified(50_000, edges, 1, inner=Tally(), parameters=parameters, rng=rng)
    ends = hashings(2 * mu, matcher.buckets, 200, seed=0)
    crowded = (ends[:, :, None] == ends[:, None, :]).sum(axis=2) > 1
    assert (crowded[:, ::2] | crowded[:, 1::2]).mean() <= 1.1 * eps / 2  # 1.1 for sampling error
    assert additive_error(eps, 3) * 3 * matcher.buckets <= eps * mu / 2


@pytest.mark.parametrize("n, mu, eps", [(10**3, 10, 0.1), (10**9, 50, 0.1), (10**6, 1000, 0.01)])
def test_the_hashings_of_the_proof_survive_a_union_bound_over_all_sets(n, mu, eps):
    # The distribution of the collisions, if each vertex finds all earlier ones in distinct buckets.
    counts = np.ones(1)
    for earlier in range(2 * mu):
        counts = np.convolve(counts, binom.pmf([0, 1], 1, earlier * eps / (8 * mu)))
    one_fails = counts[math.floor(eps * mu) + 1 :].sum()  # a collision spoils two vertices
    all_fail = hashings_needed(n, eps) * math.log(one_fails)
    assert all_fail + math.log(math.comb(n, 2 * mu)) < -math.log(n)


def test_hashings_are_independent_within_a_guess_between_guesses_and_between_classes():
    def partitions(matcher):
        return [np.array(each.bucket) for each in matcher.contractions]

    build = multiplicative(Tally(), PARAMETERS, np.random.default_rng(0))
    classes = build(4000, [(0, 1, 1)], 1000).classes.values()
    guesses = partitions(hashed(EveryGuess, 4000, [], Tally()))[1:]
    assert len(classes) == 3
    for rows in ([row for each in classes for row in partitions(each)], guesses):
        for bits in ([row % 2 for row in rows], rows):  # a shared draw shows in low or high bits
            assert np.abs(np.corrcoef(bits) - np.eye(len(rows))).max() < 0.1


@pytest.mark.parametrize("eps", [0.5, 0.25, 0.05])
def test_an_edge_too_light_to_share_a_class_costs_under_a_third_of_eps(eps):
    matcher = WeightClasses(2, [], 1e6, inner=Tally(), parameters=Parameters.practical(eps))
    for weight in np.geomspace(10, 1e6, 200):
        assert set(matcher.classes_of(weight)) & set(matcher.classes_of(1.001 * weight * eps / 3))


def test_a_wasteful_matcher_withholds_the_heaviest_edges_that_it_can_and_says_so():
    edges = [(0, 1, 9), (2, 3, 5), (4, 5, 4), (6, 7, 1)]
    matcher = Wasteful(8, edges, 10, additive=7 / 80)
    assert matcher.matched() == matcher.matched() == [edges[0], edges[2]]
    assert matcher.waste == Waste(solves=1, wasteful_solves=1, allowed=7, withheld=6)


def test_two_examples_run_without_numba():
    program = """
import doctest, sys
sys.modules["numba"] = None
from lowloss.paper import product_oracle, sparsification
sys.exit(sum(doctest.testmod(module).failed for module in (product_oracle, sparsification)))
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("kind", [EveryGuess, Sparsified])
def test_the_heaviest_hashing_is_chosen_and_not_the_largest(kind):
    """One hashing's matcher keeps only the heavy edge. The others keep only the light ones."""
    edges, built = [*disjoint(3, 0.1), (6, 7, 1)], []

    def inner(n, contracted, max_weight):
        built.append(heavy := len(built) == 2)
        return Wasteful(n, [edge for edge in contracted if (edge[2] == 1) == heavy], max_weight)

    matcher = hashed(kind, 4000, edges, inner)
    assert max(len(each.matched()) for each in matcher.contractions) == 3
    assert matcher.matched() == [(6, 7, 1)]
