"""What only shows on hundreds of vertices: laziness, the thresholds, and the box's error."""

from dataclasses import replace
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from lowloss import ReductionMatching
from lowloss.cited.cover_box import CoverBlackBox
from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.core.dynamic import heaviest_first, sum_weights, total_weight
from lowloss.experiments.instances.streams import apply_update, decoy_graph, decoy_stream
from lowloss.experiments.rivals.black_boxes import Meter, Spendthrift
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, default_parameters


def rng():
    return np.random.default_rng(0)


def planted_weight(graph):
    return total_weight(edge for edge in graph.edges() if edge[1] >= graph.n // 2)


def recording(errors, box=CoverBlackBox):
    def factory(side, edges, eps):
        errors.append(eps)
        return box(side, edges, eps)

    return Meter(factory)


def test_a_rebuild_waits_for_its_share_of_the_matching_and_no_longer():
    meter, pairs = Meter(), 240
    matcher = ReductionMatching([(2 * i, 2 * i + 1) for i in range(pairs)], 0.25, mcm=meter)
    asked = []
    for i in range(12):
        before = meter.count["pendant insertions"]
        matcher.delete(2 * i, 2 * i + 1)
        asked.append(meter.count["pendant insertions"] > before)
    assert asked == [False] * 10 + [True, False]  # eps / 6 of 240 edges is 10


def test_answers_under_the_threshold_are_ignored():
    # Two edges become tight in a round of their own, where the threshold is 0.003 * 1204 edges.
    # They are too heavy for the next weight class, which would see them alone and match them.
    edges = [(2 * i, 2 * i + 1, 100 if i >= 2 else 60) for i in range(602)]
    matched = ReductionMatching(edges, 0.25).matching().edges
    assert len(matched) > 590
    assert not {(0, 1), (2, 3)} & set(matched)
    without = class_matcher(Parameters.practical(0.25), rng())(1204, edges, 100)
    assert len(without.matched()) == 602


def test_the_search_stops_after_a_phase_that_found_little():
    graph = decoy_graph(1200, rng())
    phases = []
    for few_removed in (10 * default_parameters(0.25).few_removed, 0):
        parameters = replace(default_parameters(0.25), few_removed=few_removed)
        matcher = class_matcher(parameters, rng())(graph.n, list(graph.edges()), 100)
        phases.append(matcher.events["phases"])
    assert phases[0] < phases[1]


@pytest.mark.parametrize("box", [CoverBlackBox, Spendthrift])
def test_the_default_error_is_spent_and_the_ratio_survives_it(box):
    graph, meter = decoy_graph(1600, rng()), Meter(box, audit=True)
    weight, best = ReductionMatching(graph, 0.25, mcm=meter).weight, planted_weight(graph)
    assert meter.short > meter.shortfalls.total() / 50
    assert total_weight(heaviest_first(graph.edges())) < 0.75 * best <= weight


def test_box_eps_reaches_the_box_as_it_is():
    errors = []
    graph = decoy_graph(120, rng())
    matcher = ReductionMatching(graph, 0.25, mcm=recording(errors, Spendthrift), box_eps=0.002)
    assert errors == [0.002]
    assert matcher.weight < 0.75 * planted_weight(graph)  # which is why the default is smaller


def test_thresholds_and_error_shrink_where_the_matching_is_small():
    stars = [(leaf % 3, leaf, 1) for leaf in range(3, 900)]
    assert ReductionMatching(stars, 0.4, mcm=Meter(Spendthrift)).weight == 3
    # Without hashing, which would shrink n, the whole threshold is more than 3 edges.
    assert default_parameters(0.4).small_answer * 900 > 3
    assert class_matcher(default_parameters(0.4), rng())(900, stars, 1).weight == 3


def test_a_box_is_replaced_when_the_matching_dwindles():
    errors, pairs = [], [(2 * i, 2 * i + 1, 1) for i in range(300)]
    lazier = replace(default_parameters(0.5), lazy_share=0.5)
    matcher = class_matcher(lazier, rng(), recording(errors, Spendthrift))(600, pairs, 1)
    for edge in pairs[4:]:
        matcher.delete(*edge)
    assert matcher.weight == 4
    assert len(errors) > 1
    assert errors == sorted(errors, reverse=True)


def test_a_box_that_was_built_for_a_small_matching_is_loosened():
    errors, star = [], [(0, leaf, 1) for leaf in range(1, 600)]
    lazier = replace(default_parameters(0.5), lazy_share=0.5)
    matcher = class_matcher(lazier, rng(), recording(errors))(600, star, 1)
    for i in range(1, 300):
        matcher.insert(2 * i, 2 * i + 1, 1)
    assert errors[-1] >= 8 * errors[0]


def test_near_ties_thresholds_and_laziness_together():
    """Each of the three losses that the constants budget for, in one graph."""
    # The two weights of a fork tie in the first weight class, and no finer class sees them.
    forks = [(3 * i + j, 3 * i + j + 1, (574, 618)[j]) for i in range(700) for j in (0, 1)]
    stairs = [(2100 + 2 * i, 2101 + 2 * i, w) for i, w in enumerate(range(300, 1001, 48))]
    graph = nx.empty_graph(2400)
    graph.add_weighted_edges_from(forks + stairs)
    matcher = ReductionMatching(graph, 0.25, 1000, mcm=Meter(Spendthrift))
    best = total_weight(forks[1::2] + stairs)
    for u in range(2200, 2400, 2):
        matcher.insert(u, u + 1, 150)
        best += 150
        assert 0.75 * best <= matcher.weight < 0.95 * best


def test_a_box_with_three_methods_is_sent_the_same_edges():
    counts = []
    for box in (LazyBlackBox, CoverBlackBox):
        graph, adversary = decoy_stream(12, rng(), adaptive=False)
        meter = Meter(box)
        matcher = ReductionMatching(graph, 0.4, 100, mcm=meter)
        for update in islice(adversary(None), 6):
            apply_update(matcher, update)
        counts.append(
            [meter.count[k] for k in ("initial edges", "edge insertions", "edge deletions")]
        )
    assert counts[0] == counts[1]
    assert min(counts[0]) > 0


def test_float_weights_add_up_the_same_on_every_python():
    assert sum_weights([0.1] * 10) == 1.0
    assert sum_weights([1e308] * 2) == float("inf")
    assert sum_weights([2**62, 2**62, 1]) == 2**63 + 1


@pytest.mark.parametrize(("weight", "share"), [(1, 1), (0.5, 1), (0.49, 1 / 2), (0.24, 1 / 4)])
def test_the_error_of_the_box_is_halved_as_the_matching_halves(weight, share):
    errors, pairs = [], [(2 * i, 2 * i + 1, weight) for i in range(20)]
    parameters = replace(Parameters.practical(0.5), black_box_eps=0.1)
    options = {"parameters": parameters, "rng": rng(), "black_box": recording(errors)}
    DynamicAdditive(40, pairs, 1, relative=True, **options)
    assert errors == [0.1 * share]
