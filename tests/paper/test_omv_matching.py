import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss.core.graph import graph_of
from lowloss.experiments.instances.adversaries import play
from lowloss.experiments.rivals.ablations import ablated
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.omv.matching_trials import (
    chain_trial,
    exchanges,
    layered_edges,
    matching_trial,
    oracle_trial,
)
from lowloss.experiments.topics.omv.variants import NoisyOmv
from lowloss.paper.omv.matching import OmvMatching, OmvOracle, omv_from_matcher, search_parameters
from lowloss.paper.omv.problems import BruteForceOmv, OmvCost
from lowloss.paper.oracles import InducedQuery, check_answer

SUBSET = st.lists(st.integers(0, 19), unique=True)


def rng():
    return np.random.default_rng(0)


def brute_force(n):
    return BruteForceOmv(np.zeros((n, n), dtype=bool))


def loaded(oracle, matrix):
    for row, column in np.argwhere(matrix).tolist():
        oracle.update(row, column, True)
    return oracle


@given(
    st.builds(InducedQuery, SUBSET, SUBSET),
    st.sampled_from([0, 1, 3]),
    st.sampled_from([1, 4, 30]),
    st.sampled_from([0.05, 0.3, 1]),
    st.booleans(),
    st.integers(0, 1000),
)
def test_an_answer_is_maximal_but_for_the_wrong_rows(query, wrong, groups, density, sampling, seed):
    generator = np.random.default_rng(seed)
    matrix = generator.random((20, 20)) < density
    omv = NoisyOmv(np.zeros((20, 20)), wrong / 20, generator)
    oracle = OmvOracle(20, lambda n: omv, groups, generator, OmvCost(), sampling, omv.aim)
    answer = loaded(oracle, matrix)(query)
    check_answer(query, answer, matrix.item)
    for row, column in answer:
        matrix[row], matrix[:, column] = False, False
    assert matrix[query.left][:, query.right].any(axis=1).sum() <= wrong


def test_the_last_product_recovers_what_the_groups_hid():
    rows = [oracle_trial(0.02, 3, 0, 300, last_product=last) for last in (True, False)]
    assert rows[0]["rows overlooked"] <= rows[0]["wrong rows"] < rows[1]["rows overlooked"]


def test_rows_that_crowd_on_a_few_columns_are_not_all_read():
    n, groups, cost = 256, 16, OmvCost()
    matrix = np.zeros((n, n), dtype=bool)
    matrix[:, :32] = True
    oracle = loaded(OmvOracle(n, brute_force, groups, rng(), cost), matrix)
    assert len(oracle(InducedQuery(range(n), range(n)))) == 32
    assert cost.cells_read <= (2 * 32 + groups * (n // groups + 1)) * n // groups


def test_the_ratio_survives_a_few_aimed_errors_but_not_many():
    few, many = (matching_trial(gamma, "aimed", 200, 0, 0.2) for gamma in (0.01, 0.15))
    assert few["wrong rows"] == 2 and few["ratio"] >= 0.8 > max(few["greedy"], many["ratio"])
    assert 1 < few["searches"] < 10  # of 50 updates


def test_the_chain_keeps_its_ratio_over_an_approximate_matcher():
    row = chain_trial(n=64, matcher_eps=0.02, seed=0, eps=0.25)
    assert row["wrong OMv answers"] > 0 and row["ratio"] >= 0.75 > row["greedy"]
    assert row["matchers built"] == 1 + row["OMv updates"] // 64


def test_a_matching_that_is_never_rebuilt_fails_on_the_same_streams():
    assert matching_trial(0.01, "aimed", 200, 0, 0.2, variant="never rebuilds")["ratio"] < 0.8
    assert chain_trial(64, 0.02, 0, 0.25, variant="never rebuilds")["ratio"] < 0.75


@pytest.mark.parametrize("eps", [0.05, 0.4])
def test_laziness_follows_eps_and_spends_at_most_half_of_it(eps):
    ratio = matching_trial(0, "random", 400, 0, eps)["ratio"]
    assert eps / 8 < 1 - ratio <= eps / 2  # half of the updates are insertions, which cost nothing


def test_exchanges_keep_the_graph_bipartite_and_its_degrees():
    edges = layered_edges(40, rng())
    graph = graph_of(range(40), [(u, v, 1) for u, v in edges])
    greedy = ablated("greedy", search_parameters(0.2), None)(40, list(graph.edges()), 1)
    assert len(list(play(greedy, graph, lambda m: exchanges(m, 40, edges, rng()), 40))) == 41
    after = np.array(list(greedy.graph.pairs()))
    assert {*map(tuple, after.tolist())} != set(edges)
    assert {*map(tuple, (after // 10).tolist())} == {(0, 1), (0, 2), (1, 3)}
    assert np.array_equal(np.bincount(after.ravel()), np.bincount(np.ravel(edges)))


def test_each_query_deals_the_columns_into_new_random_groups():
    asked = []
    oracle = loaded(OmvOracle(32, recording(asked), 4, rng(), OmvCost()), np.eye(32))
    for _ in range(2):
        oracle(InducedQuery(range(32), range(32)))
    first, second = asked[1:5], asked[6:10]
    for groups in (first, second):
        assert sorted(np.ravel(groups)) == list(range(32)) and np.shape(groups) == (4, 8)
    assert not any(group in second for group in first)


def test_a_group_reads_its_rows_in_random_order():
    # 64 rows share each column, and the one that is read first takes it.
    n, groups, cost = 1024, 32, OmvCost()
    matrix = np.arange(n)[:, None] // 64 == np.arange(n)
    oracle = loaded(OmvOracle(n, brute_force, groups, rng(), cost), matrix)
    rows = [row % 64 for row, _ in oracle(InducedQuery(range(n), range(n)))]
    assert len(rows) == 16 and 16 < np.mean(rows) < 48


def recording(asked):
    class Recording(BruteForceOmv):
        def query(self, vector):
            asked.append(np.flatnonzero(vector).tolist())
            return super().query(vector)

    return lambda n: Recording(np.zeros((n, n), dtype=bool))


def follow(matcher, toggles, eps):
    edges = set()
    for pair in (tuple(sorted(pair)) for pair in toggles if pair[0] != pair[1]):
        (matcher.delete if pair in edges else matcher.insert)(*pair)
        edges ^= {pair}
        matched = matcher.matching().edges
        assert set(matched) <= edges and len({v for e in matched for v in e}) == 2 * len(matched)
        assert len(matched) >= (1 - eps) * optimum(sorted(edges))


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=10, max_size=40))
def test_the_whole_chain_stays_near_the_optimum(toggles):
    generator = rng()
    follow(
        OmvMatching(10, 0.2, omv=omv_from_matcher(1e-20, generator), rng=generator), toggles, 0.2
    )


def test_a_tiny_matching_runs_on_a_small_matrix():
    sizes = []

    def omv(n):
        sizes.append(n)
        return brute_force(n)

    star = [(hub, leaf) for hub in (0, 1) for leaf in range(100, 130)]
    follow(OmvMatching(10_000, 0.3, omv=omv, rng=rng()), star + star, 0.3)
    assert max(sizes) < 1000


def test_the_matcher_refuses_absent_edges_and_unknown_vertices():
    matcher = OmvMatching(3, 0.2, omv=brute_force, rng=rng())
    matcher.insert(0, 1)
    with pytest.raises(KeyError, match="no edge"):
        matcher.delete(1, 2)
    with pytest.raises(KeyError, match="vertex 3"):
        matcher.insert(0, 3)
    assert matcher.matching().edges == [(0, 1)]


def test_the_first_edges_are_checked_and_matched():
    edges = [(1, 2), (1, 0), (2, 3), (0, 1), (3, 3)]
    matcher = OmvMatching(4, 0.2, omv=brute_force, rng=rng(), edges=edges)
    assert matcher.matching().edges == [(0, 1), (2, 3)]
    with pytest.raises(KeyError, match="vertex 4"):
        OmvMatching(4, 0.2, omv=brute_force, rng=rng(), edges=[(0, 4)])
    with pytest.raises(ValueError, match="groups"):
        OmvMatching(2, 0.1, omv=brute_force, rng=rng(), groups=0)


def test_omv_is_asked_only_about_the_querys_columns():
    asked = []
    oracle = OmvOracle(6, recording(asked), 2, rng(), OmvCost())
    assert loaded(oracle, np.eye(6))(InducedQuery([0, 1], [1, 2])) == [(1, 1)]
    assert asked == [[1, 2]]


def test_every_edge_weighs_one_however_it_came():
    matcher = OmvMatching(4, 0.2, omv=brute_force, rng=rng(), edges=[(0, 1)])
    matcher.insert(2, 3)
    assert (matcher.matching().edges, matcher.matching().weight) == ([(0, 1), (2, 3)], 2)
