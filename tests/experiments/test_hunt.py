"""The hunter finds faults of many kinds, reports them truly, and accuses no sound matcher."""

import random
import subprocess
import sys
from functools import partial

import networkx as nx
import pytest

from lowloss.experiments import hunt, hunt_dynamic, shrink
from lowloss.experiments.rivals.exact import heaviest_matching, heaviest_pairs, optimum
from lowloss.experiments.rivals.heuristics import HEURISTICS, greedy, local_search


def weight(edges, pairs):
    return sum(w for u, v, w in edges if (u, v) in pairs or (v, u) in pairs)


def greedy_if(condition):
    def solve(edges):
        graph = nx.Graph(edge[:2] for edge in edges)
        return greedy(edges) if condition(graph, [w for *_, w in edges]) else heaviest_pairs(edges)

    return solve


RIVALS = {
    **HEURISTICS,
    "local search 7": partial(local_search, new_edges=7),
    "ties": greedy_if(lambda graph, weights: len(set(weights)) < len(weights)),
    "spread": greedy_if(lambda graph, weights: max(weights) > 10**4 * min(weights)),
    "long odd cycles": greedy_if(lambda g, _: not nx.is_bipartite(g) and nx.girth(g) >= 7),
    "many vertices": greedy_if(lambda graph, _: len(graph) > 16),
}


@pytest.mark.parametrize("name", RIVALS)
def test_a_rival_is_broken_by_the_graph_that_is_reported(name):
    find = hunt(RIVALS[name], 0.1, seed=1, budget=1000)
    true = weight(find.edges, RIVALS[name](find.edges)) / optimum(find.edges)
    assert find.broken
    assert find.lowest <= find.ratio == pytest.approx(true)
    assert true < 0.9


@pytest.mark.parametrize("new_edges", [1, 2, 3, 4])
def test_local_search_is_driven_to_its_guarantee_on_the_smallest_graph(new_edges):
    find = hunt(partial(local_search, new_edges=new_edges), budget=1000)
    assert len(find.edges) == 2 * new_edges + 1
    assert new_edges / (new_edges + 1) <= find.lowest < new_edges / (new_edges + 1) + 0.02


def test_an_exact_solver_passes_within_the_limits_though_it_wrecks_its_input():
    seen = []

    def solve(edges):
        seen.append(list(edges))
        edges.clear()
        return iter(heaviest_pairs(seen[-1]))

    find = hunt(solve, eps=0, budget=300, vertices=9, max_weight=50)
    assert (find.broken, find.ratio, find.tried, len(seen)) == (False, 1, 300, 300)
    assert repr(find).startswith("No counterexample in 300 answers")
    for edges in seen:
        graph = nx.Graph(edge[:2] for edge in edges)
        assert 0 < graph.number_of_edges() == len(edges) and not nx.number_of_selfloops(graph)
        assert sorted(graph) == list(range(len(graph))) and len(graph) <= 9
        assert all(type(w) is int and 1 <= w <= 50 for *_, w in edges)


def test_a_ratio_of_exactly_one_minus_eps_is_no_counterexample():
    assert not hunt(greedy, eps=0.5, budget=200).broken


def test_a_seed_fixes_the_hunt():
    def run(seed):
        return hunt(HEURISTICS["greedy by degree"], seed=seed, budget=200, shrink=False)

    state = random.getstate()
    assert run(3) == run(3) != run(4)
    assert random.getstate() == state


@pytest.mark.parametrize(
    ("solve", "error", "size"),
    [
        (lambda edges: [][0] if len(edges) > 3 else heaviest_pairs(edges), "raised IndexError", 4),
        (lambda edges: None, "returned None", 1),
        (lambda edges: [(0, 99)], "(0, 99) is not an edge", 1),
        (lambda edges: [0, 1], "0 is not an edge", 1),
        (lambda edges: edges, "is in both", 2),
    ],
)
def test_a_fault_is_reported_with_a_smallest_graph(solve, error, size):
    find = hunt(solve, budget=300)
    assert (find.broken, find.ratio, len(find.edges)) == (True, 0, size)
    assert error in find.error and find.error in repr(find) and str(find.edges) in repr(find)


def test_answers_may_be_mates_but_their_weights_are_not_believed():
    def mates(edges):
        return {a: b for u, v in heaviest_pairs(edges) for a, b in ((u, v), (v, u))}

    assert not hunt(mates, eps=0, budget=50).broken
    assert hunt(lambda edges: [(u, v, 10**9) for u, v in greedy(edges)], budget=50).broken


def test_a_hunt_begins_at_the_graph_that_it_is_given():
    path = [(0, 1, 90), (1, 2, 100), (2, 3, 90)]
    find = hunt(greedy, budget=100, start=path, shrink=False)
    assert find.broken_at == 1
    assert find.ratio < 100 / 180


def test_a_graph_of_ones_own_is_shrunk_and_drawn():
    find = shrink(greedy, [("a", "b", 90), ("b", "c", 100), ("c", "d", 90), ("d", "e", 3)])
    assert (len(find.edges), find.broken) == (3, True)
    assert find.draw().data.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: hunt("greedy"), TypeError, "solve must be callable"),
        (lambda: hunt(local_search), TypeError, "new_edges"),
        (lambda: hunt(greedy, eps=1), ValueError, "eps"),
        (lambda: hunt(greedy, eps="0.1"), TypeError, "eps"),
        (lambda: hunt(greedy, seed=0.5), TypeError, "seed"),
        (lambda: hunt(greedy, budget=0), ValueError, "budget"),
        (lambda: hunt(greedy, vertices=41), ValueError, "vertices"),
        (lambda: hunt(greedy, max_weight=0), ValueError, "max_weight"),
        (lambda: hunt_dynamic(Exact, mode="offline"), ValueError, "mode"),
        (lambda: hunt_dynamic(greedy), TypeError, "max_weight"),
        (lambda: shrink(greedy, [(0, 1, 2), (1, 0, 3)]), ValueError, "twice"),
        (lambda: shrink(greedy, [(0, 1, 0.5)]), TypeError, "weight"),
    ],
)
def test_bad_arguments_are_refused(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize(("vertices", "max_weight"), [(4, 1), (5, 2), (40, 10**12)])
def test_the_extreme_limits_work(vertices, max_weight):
    limits = {"eps": 0, "budget": 200, "vertices": vertices, "max_weight": max_weight}
    assert not hunt(heaviest_pairs, **limits).broken
    assert not hunt_dynamic(Exact, **limits).broken


def test_importing_the_package_does_not_load_the_hunter():
    code = "import sys, lowloss.experiments; sys.exit('lowloss.experiments.hunting' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


class Exact:
    """Solves afresh after each update for which `due` says so."""

    def __init__(self, graph, max_weight):
        self.graph, self.max_weight, self.kinds = graph, max_weight, []
        self.matched = heaviest_matching(graph.edges(data="weight"))

    def insert(self, u, v, w):
        assert u in self.graph and v in self.graph and 0 < w <= self.max_weight
        kind = "reweigh" if self.graph.has_edge(u, v) else "insert"
        self.graph.add_edge(u, v, weight=w)
        self.changed(kind, w)

    def delete(self, u, v):
        w = self.graph[u][v]["weight"]
        self.graph.remove_edge(u, v)
        self.changed("delete", w)

    def changed(self, kind, w):
        self.kinds.append(kind)
        if self.due(w):
            self.matched = heaviest_matching(self.graph.edges(data="weight"))

    def due(self, w):
        return True

    def matching(self):
        return [(u, v) for u, v, _ in self.matched if self.graph.has_edge(u, v)]


@pytest.mark.parametrize(
    ("mode", "kinds"),
    [
        ("dynamic", {"insert", "delete"}),
        ("reweighting", {"insert", "delete", "reweigh"}),
        ("incremental", {"insert"}),
        ("decremental", {"delete"}),
    ],
)
def test_a_stream_has_the_updates_of_its_mode_and_no_others(mode, kinds):
    built = []
    find = hunt_dynamic(lambda *a: built.append(Exact(*a)) or built[-1], 0, mode=mode, budget=400)
    assert (find.broken, find.tried) == (False, 400)
    assert {kind for matcher in built for kind in matcher.kinds} == kinds


@pytest.mark.parametrize(
    ("due", "mode", "most_updates"),
    [
        (lambda self, w: len(self.kinds) % 3 == 0, "dynamic", 1),
        (lambda self, w: self.kinds[-1] != "delete", "decremental", 1),
        (lambda self, w: 20 * w > sum(edge[2] for edge in self.matched), "incremental", 5),
        (lambda self, w: len(self.kinds) < 200, "dynamic", 250),
    ],
    ids=["periodic", "deaf to deletions", "forgets small updates", "wears out"],
)
def test_a_stale_matcher_is_broken_by_the_stream_that_is_reported(due, mode, most_updates):
    stale = type("Stale", (Exact,), {"due": due})
    find = hunt_dynamic(stale, mode=mode, budget=2500)
    graph = nx.empty_graph(20)
    graph.add_weighted_edges_from(find.start)
    matcher = stale(graph, 10**6)
    for u, v, w in find.updates:
        matcher.insert(u, v, w) if w else matcher.delete(u, v)
    assert 0 < len(find.updates) <= most_updates
    assert weight(find.edges, matcher.matching()) / optimum(graph.edges(data="weight")) < 0.9
