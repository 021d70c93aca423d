"""The reduction in one file makes the library's very moves, and keeps the theorem's ratio."""

import shutil
import subprocess
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

from lowloss.experiments import hunt
from lowloss.experiments.instances.families import FAMILIES
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper import in_one_file as text
from lowloss.paper.additive import run_framework
from lowloss.paper.extension import Extension, ExtensionView
from lowloss.paper.oracles import InducedQuery, greedy_matching
from lowloss.paper.parameters import Parameters


class Dice:
    """Serves as the generator of either version, and makes the same choices for both.

    Each blossom draws from a stream of its own, under the name of its first vertex.
    """

    def __init__(self, seed):
        self._order, self._streams, self._seed = Random(seed), {}, seed

    def _draw(self, name):
        if name not in self._streams:
            self._streams[name] = Random(1000 * self._seed + name)
        return self._streams[name].random()

    def sample(self, population, count):
        return self._order.sample(population, count)

    def choice(self, blossom):
        return sorted(blossom)[int(self._draw(blossom[0]) * len(blossom))]

    def permutation(self, count):
        return np.array(self.sample(range(count), count))

    def random(self, size):
        return self  # the library looks up one draw for each name

    def __getitem__(self, names):
        return np.array([self._draw(name) for name in names.tolist()])


def sorted_greedy(view):
    """An oracle whose answer does not depend on the order within the query."""
    return lambda query: greedy_matching(sorted(view.induced_edges(query)))


def run_both(graph, seed, levels, **limits):
    """Return the matching, y and z of each version, and the events of the library's run."""
    parameters = replace(Parameters.practical(1 / levels), sample_limit=None, **limits)
    state = run_framework(graph, parameters, Dice(seed), sorted_greedy)

    constants = text.Constants(0.5)
    vars(constants).update(vars(parameters), levels=levels, step_limit=parameters.round_limit)
    constants.beta = parameters.small_answer
    extension = text.Extension(graph.n, graph.max_weight, constants)
    for edge in graph.edges():
        extension.update(*edge)
    numbering = Extension(graph.n, levels, graph.max_weight)
    oracle = sorted_greedy(ExtensionView(numbering, graph))

    def query(*sides):
        answer = oracle(InducedQuery(*([numbering.copy(*c) for c in side] for side in sides)))
        return [tuple(map(numbering.original, edge)) for edge in answer]

    extension.query = query
    mate, y, blossoms = text.framework(graph.n, extension, constants, Dice(seed))
    for blossom in blossoms:
        blossoms += blossom.children
    z, expected_z = {b.vertices: b.z for b in blossoms if b.children}, state.z.items()
    return (mate, y, z), (state.mate, state.y, {b.vertices: z for b, z in expected_z}), state.events


def case(seed):
    """A graph and its constants. Small limits make holds, cuts and dissolutions happen."""
    rng = Random(seed)
    family = rng.choice(["random", "random", "sparse random", "nested blossoms", "decoys"])
    graph = FAMILIES[family](rng.randint(9, 24), np.random.default_rng(seed))
    limits = {
        "depth_limit": rng.choice([2, 3, 12]),
        "size_limit": rng.choice([4, 7, 25]),
        "blossom_limit": rng.choice([3, 5, 7]),
        "round_limit": rng.choice([4, 100, 100]),
    }
    return graph, seed, rng.choice([4, 6, 8]), limits


# Samples of samples make a few cases take seconds, so these are quick ones, and those up to 300 in
# which a rare move occurs.
SEEDS = [*range(1, 11), *range(12, 51), 82, 91, 100, 113, 127, 218, 273, 282]


def test_with_the_same_oracle_and_dice_it_gives_the_librarys_matching_and_duals():
    events = Counter()
    for graph, seed, levels, limits in map(case, SEEDS):
        ours, expected, own_events = run_both(graph, seed, levels, **limits)
        assert ours == expected, f"seed {seed}"
        events += own_events
    rare = {
        "overtake: own structure",
        "overtake: other structure",
        "overtake: other structure, with its working vertex",
        "edge no longer valid",
        "on hold at the end",
        "dissolve: zero dual",
        "dissolve: too large, free",
        "dissolve: too large, matched",
    }
    assert rare <= set(events)


@pytest.mark.parametrize(("edges", "matched"), [(1, 0), (20, 20)])
def test_the_search_ignores_an_answer_of_under_beta_n_edges(edges, matched):
    constants = text.Constants(0.9)
    constants.beta = 2 / 40
    matcher = text.Lazy(40, 1, constants, Random(0))
    for i in range(edges):
        matcher.update(2 * i, 2 * i + 1, 1)
    assert matched - 1 <= len(matcher.matching()) <= matched


def ratio(matching, weights):
    """Check that this is a matching of the graph, and compare it with the optimum."""
    assert all(weights[edge] == weight > 0 for edge, weight in matching.items())
    assert len({end for edge in matching for end in edge}) == 2 * len(matching)
    best = optimum((*edge, weight) for edge, weight in weights.items() if weight)
    return sum(matching.values()) / best if best else 1


@pytest.mark.parametrize(
    "draw", [lambda rng: rng.randint(70, 100), lambda rng: 100 ** rng.random()]
)
def test_it_keeps_the_ratio_after_every_update(draw):
    rng, weights = Random(0), {}
    matcher = text.WeightClasses(8, 100, text.Constants(0.25), Random(0))
    for _ in range(15):
        if weights and rng.random() < 0.35 and (matching := matcher.matching()):
            (u, v), weight = max(matching, key=matching.get), 0
        else:
            (u, v), weight = rng.sample(range(8), 2), draw(rng)
        weights[min(u, v), max(u, v)] = weight
        matcher.update(u, v, weight)
        assert ratio(matcher.matching(), weights) >= 0.75


def solver(constants):
    def solve(edges):
        n, top = max(max(edge[:2]) for edge in edges) + 1, max(edge[2] for edge in edges)
        matcher = text.WeightClasses(n, top, constants, Random(0))
        for edge in edges:
            matcher.update(*edge)
        return list(matcher.matching())

    return solve


def test_the_hunter_finds_no_counterexample_but_does_if_structures_cannot_grow(monkeypatch):
    solve, limits = solver(text.Constants(0.25)), {"budget": 40, "vertices": 8, "max_weight": 20}
    assert not hunt(solve, eps=0.25, **limits).broken
    monkeypatch.setattr(text.Phase, "extend", lambda phase, moving: None)
    assert hunt(solve, eps=0.25, **limits).broken


def test_weight_classes_tell_light_edges_apart_once_the_heavy_one_goes():
    matcher = text.WeightClasses(6, 10**6, text.Constants(0.25), Random(0))
    for edge in [(0, 1, 10**6), (2, 3, 2), (3, 4, 8), (4, 5, 2), (0, 1, 0)]:
        matcher.update(*edge)
    assert matcher.matching() == {(3, 4): 8}


def test_two_heavy_edges_that_nearly_tie_share_a_fine_class_with_their_light_neighbours():
    # With only every second class, this tree keeps 0.77 of its optimum.
    weights = {(0, 1): 33333, (1, 2): 28868}
    for end in range(3):
        weights |= {(end, 9 + end): 9523, (3 + end, 9 + end): 9523, (6 + end, 9 + end): 4762}
    matcher = text.WeightClasses(12, 100_000, text.Constants(0.25), Random(0))
    for edge, weight in weights.items():
        matcher.update(*edge, weight)
    assert ratio(matcher.matching(), weights) > 0.9


def test_the_best_of_two_matchings_is_the_optimum_of_their_union():
    rng = Random(0)
    for _ in range(200):
        weights = {edge: rng.randint(1, 9) for edge in combinations(range(10), 2)}
        orders = rng.sample(range(10), 10), rng.sample(range(10), rng.choice([6, 10]))
        pairs = (map(text.ordered, order[::2], order[1::2]) for order in orders)
        first, second = ({edge: weights[edge] for edge in own} for own in pairs)
        assert ratio(text.best_in_union(first, second), first | second) == 1


class OnlyAdditive:
    """Stands in for the parts below, and gives up where the optimum is under top * n / 100."""

    def __init__(self, n, top, constants, rng):
        self.graph, self.error = nx.Graph(), top * n / 100

    def update(self, u, v, weight):
        self.graph.add_edge(u, v, weight=weight)

    def matching(self):
        weight = nx.get_edge_attributes(self.graph, "weight")
        pairs = nx.max_weight_matching(self.graph)
        best = {text.ordered(u, v): weight.get((u, v), weight.get((v, u))) for u, v in pairs}
        return {e: w for e, w in best.items() if w} if sum(best.values()) > self.error else {}


def test_hashing_turns_an_additive_error_into_a_ratio(monkeypatch):
    monkeypatch.setattr(text, "Lazy", OnlyAdditive)
    rng, weights = Random(0), defaultdict(int)
    matcher = text.Sparsified(2000, 10, text.Constants(0.25), Random(0))
    vertices = rng.sample(range(2000), 8)
    for _ in range(20):
        u, v = rng.sample(vertices, 2)
        weights[min(u, v), max(u, v)] = weight = rng.choice([0, 7, 8, 10])
        matcher.update(u, v, weight)
        assert ratio(matcher.matching(), weights) >= 0.75
    assert matcher.hashed[0].matching() == {}  # the graph as it is would not have done


def test_hashing_keeps_the_heaviest_of_parallel_edges_and_drops_loops():
    hashed = text.Hashed([0, 0, 1, 1], text.Lazy(2, 10, text.Constants(0.5), Random(0)))
    for edge in [(0, 1, 10), (3, 1, 8), (0, 2, 5)]:
        hashed.update(*edge)
    assert hashed.matching() == {(1, 3): 8}
    hashed.update(1, 3, 0)
    assert hashed.matching() == {(0, 2): 5}


def test_laziness_rebuilds_once_the_changes_add_up(monkeypatch):
    runs, framework = [], text.framework
    monkeypatch.setattr(text, "framework", lambda *given: runs.append(1) or framework(*given))
    matcher = text.Lazy(40, 10, text.Constants(0.9), Random(0))
    for i in range(20):
        matcher.update(2 * i, 2 * i + 1, 10)
    rebuilt = []
    for i in range(5):  # the allowance is 0.9 / 6 of 200, or three edges
        assert len(matcher.matching()) == 20 - i
        rebuilt.append(len(runs))
        matcher.update(2 * i, 2 * i + 1, 0)
    assert rebuilt == [1, 1, 1, 1, 2]


def test_pendant_edges_and_the_box_give_a_largest_matching_inside_each_query():
    rng, constants = Random(0), text.Constants(0.9)
    extension = text.Extension(8, 10, constants)
    copies = [(v, i) for v in range(8) for i in extension.prices]
    for _ in range(60):
        extension.update(*rng.sample(range(8), 2), rng.choice([0, 3, 7.5, 10]))
        left, right = rng.sample(copies, 20), rng.sample(copies, 20)
        edges = {(u, (v,)): 1 for u in left for v in right if extension.adjacent(u, v)}
        assert ratio({(u, (v,)): 1 for u, v in extension.query(left, right)}, edges) == 1


def test_the_box_keeps_its_ratio_and_does_use_its_error():
    rng, box, edges, ratios = Random(0), text.BlackBox(0.3), {}, []
    for _ in range(300):
        left, right = edge = rng.randrange(10), rng.randrange(10, 20)
        (box.delete if edges.get(edge) else box.insert)(left, right)
        edges[edge] = 1 - edges.get(edge, 0)
        ratios.append(ratio({(u, v): 1 for u in range(10) if (v := box.mate(u))}, edges))
    assert 0.7 <= min(ratios) < 1


def test_it_runs_when_copied_alone_with_nothing_installed(tmp_path):
    shutil.copy(text.__file__, tmp_path / "copy_of_it.py")
    command = [sys.executable, "-I", "-S", "-m", "doctest", "-v", "copy_of_it.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "5 passed" in output.stdout
    assert not hasattr(text, "__all__")
