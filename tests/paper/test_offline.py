from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss import offline_matchings
from lowloss.core.verification import check_matching
from lowloss.experiments.instances.families import numbered_graph
from lowloss.experiments.instances.streams import snapshots
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.offline.trials import matching_trial
from lowloss.paper.offline import unweighted_offline
from lowloss.paper.parameters import Parameters
from lowloss.paper.product_oracle import ProductCost

N = 8
PAIR = st.sampled_from(list(combinations(range(N), 2)))
WEIGHTS = [st.integers(1, 100), st.integers(1, 2**63 - 1), st.floats(1e-30, 1e30)]


@st.composite
def streams(draw, weights):
    """Draw a graph, and updates that insert, reweigh or delete."""
    start = draw(st.dictionaries(PAIR, weights, max_size=6))
    present, updates = set(start), []
    for pair, weight, delete in draw(
        st.lists(st.tuples(PAIR, weights, st.booleans()), min_size=4, max_size=12)
    ):
        if delete and present:
            present.remove(pair := sorted(present)[sum(pair) % len(present)])
            updates.append((*pair, 0))
        else:
            present.add(pair)
            updates.append((*pair, weight))
    return numbered_graph(N, ((*pair, weight) for pair, weight in start.items())), updates


def assert_near_optimal(graph, updates, matchings, eps):
    for edges, matching in zip(snapshots(graph.edges(), updates), matchings, strict=True):
        check_matching(numbered_graph(N, edges), matching)
        assert (1 - eps) * optimum(edges) <= matching.weight <= matching.upper_bound


@settings(max_examples=20)
@given(st.one_of(map(streams, WEIGHTS)), st.sampled_from([0.5, 0.3]))
def test_every_matching_is_near_the_optimum(stream, eps):
    assert_near_optimal(*stream, offline_matchings(*stream, eps), eps)


@settings(max_examples=30)
@given(streams(st.just(1)))
def test_the_unweighted_matcher_is_near_the_optimum(stream):
    matchings = unweighted_offline(*stream, Parameters.practical(0.2), 0, ProductCost())
    assert_near_optimal(*stream, matchings, 0.2)


@pytest.mark.parametrize("stream, count", [("spread weights", 24), ("tiny matching", 8)])
def test_the_error_is_relative_where_an_additive_one_would_be_useless(stream, count):
    rows = matching_trial(stream, eps=0.3, seed=0, count=count)
    assert min(row["ratio"] for row in rows) >= 0.7
    assert rows[0]["queries"] > 2 * rows[0]["rounds"]  # snapshots really share their products


@pytest.mark.parametrize("variant", ["never rebuilds", "no blossoms"])
def test_the_unweighted_matcher_needs_each_of_its_pieces(variant):
    real, ablated = (
        min(row["ratio"] for row in matching_trial("unweighted new tips", 0.1, 0, 16, each))
        for each in (REAL, variant)
    )
    assert ablated < 0.9 <= real


def test_an_ablation_that_does_not_apply_is_refused():
    with pytest.raises(ValueError, match="variant must be one of"):
        matching_trial("unweighted new tips", 0.1, 0, 8, "ignores weights")


def test_labels_new_vertices_loops_and_options():
    graph = nx.MultiGraph([("a", "b", {"cost": 2}), ("a", "b", {"cost": 2})])
    updates = iter([("b", (1, 2), 1), (7, 7, 9), (7, 7, 0), ("b", "a", 0)])
    matchings = offline_matchings(graph, updates, 0.2, weight="cost", combine="sum")
    assert [m.weight for m in matchings] == [4, 4, 4, 1]
    assert matchings[-1].edges == [("b", (1, 2))] and matchings[-1].certificate is None
    assert graph.number_of_edges() == 2


def test_empty_inputs_and_arrays():
    assert offline_matchings([], [], 0.2) == offline_matchings([(0, 1)], [], 0.2) == []
    assert [m.weight for m in offline_matchings([], [(0, 0, 0)], 0.2)] == [0]
    matchings = offline_matchings([], np.array([[0, 1, 5], [0, 1, 0]]), 0.2)
    assert [m.edges for m in matchings] == [[(0, 1)], []]


def test_the_seed_fixes_the_result():
    graph, updates = nx.cycle_graph(12), [(0, 6, 1), (0, 1, 0), (3, 9, 1)]
    assert offline_matchings(graph, updates, 0.3, 5) == offline_matchings(graph, updates, 0.3, 5)


@pytest.mark.parametrize(
    "updates, error, message",
    [
        ([(0, 1, 0), (1, 0, 0)], KeyError, r"update 1: there is no edge \(1, 0\)"),
        ([(0, 9, 0)], KeyError, "update 0: there is no edge"),
        ([(0, 2, -1)], ValueError, "update 0: .* positive, or 0"),
        ([(0, 2, float("nan"))], ValueError, "update 0: .* finite"),
        ([(0, 2, "heavy")], TypeError, "update 0: .* not a number"),
        ([(0, 2)], ValueError, r"update 0: an update is \(u, v, w\)"),
        (["021"], ValueError, r"update 0: an update is \(u, v, w\)"),
        ([{0, 2, 5}], ValueError, r"update 0: an update is \(u, v, w\)"),
        ([(None, 2, 1)], ValueError, "cannot be a vertex"),
        ([([0], 2, 1)], TypeError, "not hashable"),
        (7, TypeError, "a path or an iterable"),
    ],
)
def test_bad_updates_are_refused(updates, error, message):
    with pytest.raises(error, match=message):
        offline_matchings([(0, 1, 3)], updates, 0.2)


def test_bad_eps_and_weights_in_the_unweighted_matcher_are_refused():
    with pytest.raises(ValueError, match="eps"):
        offline_matchings([], [], 0)
    with pytest.raises(ValueError, match="weigh 1"):
        unweighted_offline(
            numbered_graph(2, []), [(0, 1, 2)], Parameters.practical(0.2), 0, ProductCost()
        )


def test_updates_may_be_a_file(tmp_path):
    (path := tmp_path / "updates.csv").write_text("u,v,w\nb,c,5\nb,c,0\n")
    assert [m.weight for m in offline_matchings([("a", "b", 2)], path, 0.2)] == [5, 2]


def test_updates_may_be_a_table():
    updates = pd.DataFrame({"u": ["b", "b"], "v": ["c", "c"], "w": [5, 0]})
    assert [m.weight for m in offline_matchings([("a", "b", 2)], updates, 0.2)] == [5, 2]
