import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss.experiments.topics.contracted.trials import links_trial, paired_cliques, sampling_trial
from lowloss.paper.contracted import contracted_matching, sample_count, sampled_matching
from lowloss.paper.oracles import (
    InducedQuery,
    QueryCount,
    bipartization,
    drive,
    exact_oracle,
    lossy_oracle,
    maximum_matching,
)

LEFT, RIGHT = [(0, 1, 2)], [(3, 4, 5), (6,)]
both_versions = pytest.mark.parametrize("algorithm", [sampled_matching, contracted_matching])


def ask(edges, sample_limit):
    graph, count = bipartization(7, edges), QueryCount()
    asking = contracted_matching(LEFT, RIGHT, 7, np.random.default_rng(0), sample_limit)
    return drive(asking, exact_oracle(graph), graph.adjacent, count), count.queries


@pytest.mark.parametrize("sample_limit", [None, 0, 2])
def test_the_one_edge_between_two_blossoms_is_found(sample_limit):
    assert ask([(2, 4)], sample_limit)[0] == [(2, 4)]


@pytest.mark.parametrize("sample_limit", [None, 0, 2])
def test_a_blossom_is_matched_once(sample_limit):
    assert len(ask([(0, 3), (1, 4), (2, 6)], sample_limit)[0]) == 1


def test_an_empty_first_answer_ends_capped_sampling():
    assert ask([], sample_limit=5) == ([], 1)


def test_edges_inside_blossoms_cannot_crowd_out_the_answer():
    repaired, printed = (
        sampling_trial(method, gamma=3, seed=0, pairs=30, alpha=0.5)
        for method in ("Algorithm 2", "as printed")
    )
    assert printed["found"] < repaired["promised"] <= repaired["found"]


@both_versions
def test_the_largest_of_the_samples_answers_is_returned(algorithm):
    rng = np.random.default_rng(0)
    groups, edges = paired_cliques(pairs=30, gamma=3, rng=rng)
    graph, answers = bipartization(180, edges), []

    def recording(query):
        answers.append(exact_oracle(graph)(query))
        return answers[-1]

    best = drive(algorithm(groups, groups, 180, rng), recording, graph.adjacent)
    assert len(best) == max(map(len, answers)) > len(answers[-1])


@both_versions
def test_every_vertex_of_a_blossom_stands_in_equally_often(algorithm):
    asked = []
    sampling = algorithm([(4, 0, 2)], [(1, 3, 5)], 10**20, np.random.default_rng(0))
    drive(sampling, lambda query: asked.append((*query.left, *query.right)) or [], None)
    pairs = Counter(asked)
    assert len(asked) == sample_count(3, 3, 10**20)
    assert len(pairs) == 9
    assert min(pairs.values()) > len(asked) / 12


def test_the_samples_find_the_links_inside_the_framework():
    sampled, greedy = (links_trial(method, 0, 36, 1 / 8) for method in ("samples", "greedy"))
    assert greedy["links matched"] < sampled["links matched"] == sampled["links"]


@pytest.mark.parametrize(("a", "b"), [(1, 3), (3, 3), (9, 5), (31, 31)])
@pytest.mark.parametrize("n", [64, 10**6])
def test_the_tries_are_as_many_as_the_proof_needs_and_not_twice_that(a, b, n):
    needed = math.log(1 / n**2) / math.log(1 - 1 / (2 * a * b))
    assert needed <= sample_count(a, b, n) < 2 * needed


@both_versions
def test_the_tries_find_the_only_edge_between_two_large_blossoms(algorithm):
    left, right, graph = tuple(range(15)), tuple(range(15, 30)), bipartization(30, [(7, 22)])
    for seed in range(8):
        tries = algorithm([left], [right], 30, np.random.default_rng(seed))
        assert drive(tries, graph.induced_edges, graph.adjacent) == [(7, 22)]


@st.composite
def queries(draw, sides):
    """Return cliques, the edges of the graph, and the cliques on the left and on the right."""
    sizes = draw(st.lists(st.sampled_from([1, 3, 5]), min_size=2, max_size=6))
    vertices = iter(draw(st.permutations(range(sum(sizes)))))
    groups = [tuple(next(vertices) for _ in range(size)) for size in sizes]
    vertex = st.integers(0, sum(sizes) - 1)
    edges = [(u, v) for u, v in draw(st.lists(st.tuples(vertex, vertex), max_size=12)) if u != v]
    edges += [(u, v) for group in groups for u in group for v in group if u < v]
    places = [(group, draw(st.sampled_from(sides))) for group in groups]
    return groups, edges, *([group for group, at in places if side in at] for side in "LR")


def contracted_answer(algorithm, groups, edges, left, right):
    """Check that the answer matches blossoms. Return its size, the best size and the queries."""
    number = {vertex: i for i, group in enumerate(groups) for vertex in group}
    graph, count = bipartization(len(number), edges), QueryCount()
    oracle = lossy_oracle(graph, 0.5, 0, useless=lambda u, v: number[u] == number[v])
    answer = drive(algorithm, oracle, graph.adjacent, count)
    asked = InducedQuery(
        *([vertex for group in side for vertex in group] for side in (left, right))
    )
    between = {(number[u], number[v]) for u, v in graph.induced_edges(asked)}
    between = sorted((a, b) for a, b in between if a != b)
    pairs = [(number[u], number[v]) for u, v in answer]
    assert all(graph.adjacent(u, v) for u, v in answer)
    assert set(pairs) <= set(between)
    assert len({a for a, _ in pairs}) == len({b for _, b in pairs}) == len(pairs)
    return len(pairs), len(maximum_matching(between)), count.queries


@both_versions
@settings(max_examples=40)
@given(queries(["L", "R", "LR"]), st.integers(0, 10**6))
def test_both_versions_keep_the_contract_of_lemma_5_11(algorithm, query, seed):
    (groups, _, left, right), n = query, 1000  # so that a run fails with probability 1e-6
    tries = algorithm(left, right, n, np.random.default_rng(seed))
    found, best, asked = contracted_answer(tries, *query)
    gamma = max(map(len, groups))
    assert found >= 0.5 * best / (2 * gamma**2)
    assert asked <= math.ceil(4 * gamma**2 * math.log(n))


@given(queries(["L", "R"]))
def test_one_query_on_whole_blossoms_keeps_its_share_if_the_sides_are_disjoint(query):
    groups, _, left, right = query
    one_query = contracted_matching(left, right, 30, np.random.default_rng(0), sample_limit=0)
    found, best, asked = contracted_answer(one_query, *query)
    assert found >= 0.5 * best / (2 * max(map(len, groups)) - 1)
    assert asked <= 1


@pytest.mark.parametrize(("a", "b"), [(1, 5), (5, 1), (3, 7), (7, 3)])
def test_the_tries_follow_the_largest_blossom_of_each_side(a, b):
    count, left, right = QueryCount(), [tuple(range(a)), (20,)], [(21,), tuple(range(a, a + b))]
    tries = contracted_matching(left, right, 30, np.random.default_rng(0))
    drive(tries, lambda query: [], None, count)
    misses = (1 - 1 / (2 * a * b)) ** count.queries
    assert 1 / 30**4 < misses <= 1 / 30**2


def test_one_try_is_enough_where_nothing_is_contracted():
    count = QueryCount()
    tries = contracted_matching([(0,), (1,)], [(2,)], 30, np.random.default_rng(0))
    drive(tries, lambda query: [], None, count)
    assert count.queries == 1
