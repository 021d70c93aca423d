from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lowloss
from lowloss.experiments.instances.families import FAMILIES, numbered_graph
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.oracles import ORACLES
from lowloss.experiments.topics.search.errata import slack_history
from lowloss.paper.additive import run_framework
from lowloss.paper.framework import FrameworkObserver
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker

cramped = st.builds(
    replace,
    st.builds(Parameters.practical, st.sampled_from([0.5, 0.25, 0.1])),
    blossom_limit=st.integers(3, 20),
    depth_limit=st.integers(2, 12),
    size_limit=st.integers(2, 40),
    few_removed=st.sampled_from([0, 0.05]),
)


@settings(max_examples=80)
@given(
    st.sampled_from(list(FAMILIES)),
    st.integers(25, 70),
    st.integers(0, 10**6),
    cramped,
    st.sampled_from(list(ORACLES)),
)
def test_the_relaxation_holds_after_every_round(family, n, seed, parameters, oracle):
    rng = np.random.default_rng(seed)
    graph = FAMILIES[family](n, rng)
    checker = RelaxationChecker(graph, parameters.resolution, optimum)
    run_framework(graph, parameters, rng, ORACLES[oracle].build, checker)
    assert len(checker.reports) == parameters.resolution // 2
    for report in checker.reports:
        assert not any(report.violations.values())
        assert list(report.deleted) == ["E_del", "M_del", "F_del"]
        assert report.largest_blossom < parameters.blossom_limit
        assert optimum(graph.edges()) - report.weight <= report.loss_bound


@pytest.mark.parametrize(
    ("vertex", "shift", "clause"),
    [
        (3, -1, "non-negativity"),
        (3, 1, "free vertices"),
        (4, -3, "domination"),
        (4, 3, "tightness"),
    ],
)
def test_the_checker_notices_a_shifted_dual(vertex, shift, clause):
    graph = numbered_graph(6, [(0, 1, 8), (1, 2, 8), (0, 2, 8), (4, 5, 8)])
    state = run_framework(graph, Parameters.practical(1 / 8), np.random.default_rng(0))
    checker = RelaxationChecker(graph, 8, optimum)
    assert not any(checker.violations(state).values())
    state.y[vertex] += shift
    assert checker.violations(state)[clause]


@pytest.mark.parametrize("resolution", [4, 8])
def test_an_edge_of_m_del_can_pass_the_printed_slack_by_one_step(resolution):
    history = slack_history(resolution)
    assert history[-1]["slack"] == resolution + 1
    assert all(row["in M_del"] and not row["violations once corrected"] for row in history)


weights = st.integers(1, 50) | st.floats(1e-6, 1e6)
rows = st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11), weights), max_size=30)


@given(rows, st.sampled_from([0.9, 0.3, 0.1, 0.04]))
def test_additive_matching_is_close_and_certified(rows, eps):
    graph = nx.Graph()
    graph.add_weighted_edges_from(row for row in rows if row[0] != row[1])
    edges = list(graph.edges(data="weight"))
    matching, best = lowloss.additive_matching(graph, eps), optimum(edges)
    assert nx.is_matching(graph, matching.edges)
    assert matching.weight >= best - eps * max((w for *_, w in edges), default=0) * len(graph)
    assert matching.upper_bound >= best
    assert lowloss.verify(graph, matching) == matching.ratio


def test_the_same_seed_gives_the_same_matching():
    graph = nx.les_miserables_graph()
    assert lowloss.additive_matching(graph, 0.1, seed=3) == lowloss.additive_matching(
        graph, 0.1, seed=3
    )


@pytest.mark.parametrize(("eps", "resolution"), [(0.02, 50), (1 / 12, 12), (0.2, 6), (0.99, 2)])
def test_the_resolution_is_the_least_even_number_that_reaches_eps(eps, resolution):
    assert Parameters.practical(eps).resolution == resolution


@pytest.mark.parametrize(
    ("weight", "eps", "cause"), [(1, 0, "eps"), (1, 1.5, "eps"), (float("nan"), 0.1, "finite")]
)
def test_bad_input_names_its_cause(weight, eps, cause):
    with pytest.raises(ValueError, match=cause):
        lowloss.additive_matching([(0, 1, weight)], eps)


@pytest.mark.parametrize(("resolution", "allowed"), [(2, 3), (8, 8)])
def test_the_checker_allows_a_matched_edge_of_m_del_no_more_than_its_slack(resolution, allowed):
    graph = numbered_graph(2, [(0, 1, 8)])
    state = run_framework(graph, Parameters.practical(1 / resolution), np.random.default_rng(0))
    checker = RelaxationChecker(graph, resolution, optimum)
    state.deleted_matched_edges.add((0, 1))
    state.y[0] += allowed - checker.slacks(state)[0, 1]
    assert not checker.violations(state)["tightness"]
    state.y[0] += 1
    assert checker.violations(state)["tightness"]


def test_the_counted_dissolutions_are_those_that_happened():
    vanished = []

    class Dissolutions(FrameworkObserver):
        def searched(self, state, result):
            self.before = len(state.z)

        def round_ended(self, state):
            vanished.append(self.before - len(state.z))

    graph = FAMILIES["large blossoms"](200, np.random.default_rng(0))
    parameters = replace(Parameters.practical(0.1), blossom_limit=5)
    state = run_framework(graph, parameters, np.random.default_rng(0), observer=Dissolutions())
    counts = [count for name, count in state.events.items() if name.startswith("dissolve")]
    assert len(counts) == 3 and min(counts) > 1
    assert sum(counts) == sum(vanished)
