import math
import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss import ReductionMatching
from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.cited.journalled import DecrementalBlackBox, IncrementalBlackBox
from lowloss.experiments.instances.adversaries import hub_graph, near_ties
from lowloss.experiments.instances.families import random_graph
from lowloss.experiments.instances.streams import apply_update, sliding_window, snapshots
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper.parameters import Parameters

PATH = [("a", "b", 6), ("b", "c", 10), ("c", "d", 6)]
pairs = st.sampled_from(list(combinations(range(6), 2)))
weights = st.one_of(st.integers(1, 100), st.floats(1e-4, 100))


def follow(matcher, start, updates, eps):
    for update, edges in zip(updates, snapshots(start, updates), strict=True):
        apply_update(matcher, update)
        matching, best = matcher.matching(), optimum(edges)
        assert nx.is_matching(nx.Graph(edge[:2] for edge in edges), set(matching.edges))
        assert matching.weight == matcher.weight >= (1 - eps) * best
        assert matching.upper_bound >= best


@settings(max_examples=25)
@given(st.lists(st.tuples(pairs, weights, st.booleans()), min_size=6, max_size=14))
def test_any_stream_from_an_empty_start(changes):
    present, updates = set(), []
    for pair, weight, prefer_deletion in changes:
        deleting = prefer_deletion and pair in present
        (present.remove if deleting else present.add)(pair)
        updates.append((*pair, 0 if deleting else weight))
    follow(ReductionMatching(nx.empty_graph(6), 0.25, max_weight=100), [], updates, 0.25)


@pytest.mark.parametrize("mode", ["incremental", "decremental"])
@settings(max_examples=10)
@given(graph=st.dictionaries(pairs, weights, min_size=4, max_size=8))
def test_any_one_way_stream(mode, graph):
    edges = [(*pair, weight) for pair, weight in graph.items()]
    start = edges if mode == "decremental" else []
    first = nx.empty_graph(6)
    first.add_weighted_edges_from(start)
    updates = [(u, v, 0) for u, v, _ in start] or edges
    follow(ReductionMatching(first, 0.4, max_weight=100, mode=mode), start, updates, 0.4)


@pytest.mark.parametrize(
    ("mode", "box", "refused", "update"),
    [
        ("incremental", IncrementalBlackBox, "delete", ("a", "d", 9)),
        ("decremental", DecrementalBlackBox, "insert", ("a", "b", 0)),
    ],
)
def test_a_one_way_box_is_never_sent_the_other_kind_of_update(mode, box, refused, update):
    def refuse(*_):
        raise AssertionError(f"{refused} was called in {mode} mode")

    strict = type("Strict", (box,), {refused: refuse, f"{refused}_many": refuse})
    follow(ReductionMatching(PATH, 0.25, mcm=strict, mode=mode), PATH, [update], 0.25)


@pytest.mark.parametrize("light", np.linspace(0.22, 0.38, 9).tolist())
def test_near_ties_at_the_bottom_of_a_class(light):
    graph = nx.empty_graph(18)
    graph.add_weighted_edges_from(start := list(near_ties(2, light, 1.24 * light).edges()))
    creeping = [(u, u + 1, light / 50) for u in range(6, 18, 2)]
    follow(ReductionMatching(graph, 0.2, max_weight=1), start, creeping, 0.2)


def test_light_edges_just_below_the_class_of_a_heavy_neighbour():
    padding = Parameters.practical(0.1).class_padding
    heavy, light = 1.001 / padding, 0.999 / padding**3
    start = [
        (0, 1, heavy),
        (0, 2, light),
        (1, 3, light),
        (2, 4, 0.97 * light),
        (3, 5, 0.97 * light),
    ]
    graph = nx.empty_graph(16)
    graph.add_weighted_edges_from(start)
    creeping = [(u, u + 1, heavy / 130) for u in range(6, 16, 2)]
    follow(ReductionMatching(graph, 0.1, max_weight=1), start, creeping, 0.1)


@pytest.mark.parametrize("heavy", [1e3, 2**62, 1e300])
def test_light_edges_count_once_a_heavy_one_has_gone(heavy):
    matcher = ReductionMatching([*PATH, ("b", "d", 1), ("x", "y", heavy)], 0.1)
    matcher.delete("x", "y")
    assert matcher.weight == 12


def test_a_tiny_matching_is_found_in_contracted_graphs():
    sides = []

    def recording(side, edges, eps):
        sides.append(side)
        return LazyBlackBox(side, edges, eps)

    graph = hub_graph(20_000, np.random.default_rng(0), hubs=3, degree=5, span=20)
    start = list(graph.edges())
    updates = [(u, v, 0) for u, v, _ in sorted(start, key=lambda edge: -edge[2])[:6]]
    follow(ReductionMatching(graph, 0.4, mcm=recording), start, updates, 0.4)
    assert max(sides) < graph.n


def test_a_black_box_from_another_library():
    chszlablib = pytest.importorskip("chszlablib", reason="DynMatch is in the 'peers' extra")

    class DynMatch:
        def __init__(self, side, edges, eps):
            self._side, self._mates = side, None
            self._solver = chszlablib.DynMatching(2 * side, algorithm="blossom")
            for edge in edges:
                self.insert(*edge)

        def insert(self, left, right):
            self._solver.insert_edge(left, self._side + right)
            self._mates = None

        def delete(self, left, right):
            self._solver.delete_edge(left, self._side + right)
            self._mates = None

        def mate(self, left):
            if self._mates is None:
                self._mates = self._solver.get_current_solution().matching.tolist()
            return self._mates[left] - self._side if self._mates[left] >= 0 else None

    rng = np.random.default_rng(0)
    graph = random_graph(14, rng, degree=3)
    matcher = ReductionMatching(graph, 0.3, mcm=DynMatch)
    follow(matcher, list(graph.edges()), sliding_window(graph, 12, rng), 0.3)


def test_a_black_box_that_invents_edges_is_named():
    class Liar(LazyBlackBox):
        def delete(self, left, right):
            super().delete(left, right)
            self.exposed = right  # a vertex that has just lost its pendant edge is in the query

        def mate(self, left):
            return self.exposed

    with pytest.raises(ValueError, match=r"not an edge|not a matching"):
        ReductionMatching(nx.cycle_graph(5), 0.3, mcm=Liar)


def test_labels_and_columns_are_the_callers():
    table = pd.DataFrame({"u": ["a", "b", "a"], "v": ["b", "c", "b"], "calls": [3, 4, 3]})
    matcher = ReductionMatching(table, 0.2, weight="calls", combine="sum")
    assert (matcher.matching().edges, matcher.weight) == ([("a", "b")], 6)
    assert repr(matcher) == "<ReductionMatching: dynamic, eps 0.2, 2 edges, weight 6>"


def test_a_graph_without_vertices():
    assert ReductionMatching([], 0.2).matching().edges == []


@pytest.mark.parametrize(
    ("mode", "update", "arguments", "error", "message"),
    [
        ("dynamic", "delete", ("a", "c"), KeyError, "no edge"),
        ("dynamic", "delete", ("a", "z"), KeyError, "vertex 'z'"),
        ("dynamic", "insert", ("z", "a", 1), KeyError, "vertex 'z'"),
        ("dynamic", "insert", ("a", "b", 11), ValueError, "max_weight = 10"),
        ("dynamic", "insert", ("a", "b", 0), ValueError, r"edge \('a', 'b'\) .* outside"),
        ("dynamic", "insert", ("a", "b", math.nan), ValueError, "finite"),
        ("dynamic", "insert", ("a", "b", "3"), TypeError, "not a number"),
        ("incremental", "delete", ("a", "b"), ValueError, "cannot delete"),
        ("incremental", "insert", ("a", "b", 7), ValueError, "cannot change the weight"),
        ("decremental", "insert", ("a", "c", 1), ValueError, "cannot insert"),
    ],
)
def test_a_refused_update_changes_nothing(mode, update, arguments, error, message):
    matcher = ReductionMatching(PATH, 0.5, mode=mode)
    before = pickle.dumps(matcher)
    with pytest.raises(error, match=message):
        getattr(matcher, update)(*arguments)
    assert pickle.dumps(matcher) == before


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"eps": 1}, ValueError, "eps"),
        ({"eps": 1e-4}, ValueError, "at least 0.01"),
        ({"max_weight": 9}, ValueError, "max_weight = 9"),
        ({"max_weight": math.inf}, ValueError, "finite"),
        ({"box_eps": 0}, ValueError, "0 < box_eps < 1"),
        ({"box_eps": math.nan}, ValueError, "0 < box_eps < 1"),
        ({"box_eps": "0.1"}, TypeError, "box_eps must be a number"),
        ({"mode": "offline"}, ValueError, "mode"),
        ({"mcm": "exact"}, TypeError, "mcm must be callable"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        ReductionMatching(PATH, **{"eps": 0.2, **options})
