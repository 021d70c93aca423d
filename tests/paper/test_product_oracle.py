import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from lowloss.experiments.topics.offline.costs import oracle_trial
from lowloss.experiments.topics.offline.product_costs import product_cost
from lowloss.experiments.topics.offline.traces import traced_sweep
from lowloss.paper.lock_step import lock_step
from lowloss.paper.oracles import InducedQuery, OracleError, check_answer
from lowloss.paper.product_oracle import DenseOracle, ProductCost, ProductOracle

SUBSET = st.lists(st.integers(0, 11), unique=True)
BOTH = pytest.mark.parametrize("kind", [DenseOracle, ProductOracle])


@BOTH
@given(
    st.dictionaries(st.integers(0, 4), st.builds(InducedQuery, SUBSET, SUBSET), min_size=1),
    st.sampled_from([1, 3, 40]),
    st.sampled_from([0.1, 0.5, 1]),
    st.integers(0, 1000),
)
def test_every_answer_is_a_maximal_matching_of_its_own_graph(kind, queries, groups, density, seed):
    rng = np.random.default_rng(seed)
    graphs = rng.random((5, 12, 12)) < density
    answers = kind(graphs, groups, rng)(queries)
    assert list(answers) == list(queries)
    for number, (left, right) in queries.items():
        graph, answer = graphs[number], answers[number]
        check_answer(queries[number], answer, graph.item)
        for row, column in answer:
            graph[row], graph[:, column] = False, False
        assert not graph[left][:, right].any()


def test_products_find_what_sampling_leaves_in_few_deals():
    row = oracle_trial(n=200, k=8, groups=24, seed=0)
    assert row["found by products"] > 0.3 and row["corrections"] > 0
    assert row["sweeps"] <= row["sweeps allowed"] and row["share of maximum"] >= 0.5


def test_products_are_costed_by_their_shapes():
    cost = ProductCost()
    cost.shapes[8, 4, 4] = 3
    assert cost.multiplications() == 3 * 128 and cost.multiplications(omega=2) == 3 * 2 * 16


def test_a_rectangular_cost_is_the_published_one_in_any_order_and_never_below_the_output():
    for shape in ((32, 32, 1024), (1024, 32, 32), (32, 1024, 32)):
        assert product_cost({shape: 2}, "rectangular") == pytest.approx(2 * 32**3.250385)
    assert product_cost({(1, 50, 70): 1}, "rectangular") == pytest.approx(50 * 70)
    assert product_cost({(1, 1, 1): 1}, "rectangular") == 1


def test_sampling_matches_a_complete_graph_in_several_chunks():
    oracle = ProductOracle([np.ones((150, 150))], 1, np.random.default_rng(0))
    assert len(oracle({0: InducedQuery(range(150), range(150))})[0]) == 150
    assert oracle.cost.edges_by_sampling >= 145


def test_a_correction_moves_the_edge_that_a_product_isolates():
    groups, matched = traced_sweep([[[1, 0], [0, 0]], [[0, 1], [0, 0]]], groups=1, seed=0)
    row = groups[0].outcome.loc["row 0"]
    assert row["graph 0", "product"] == row["graph 1", "product"] != row["graph 1", "corrected"]
    assert matched == [[(0, 0)], [(0, 1)]]


@BOTH
def test_bad_arguments_are_refused(kind):
    rng = np.random.default_rng(0)
    for graphs in ([], [csr_array((2, 3))]):
        with pytest.raises(ValueError, match="square"):
            kind(graphs, 1, rng)
    with pytest.raises(ValueError, match="groups"):
        kind([csr_array((2, 2))], 0, rng)
    with pytest.raises(ValueError, match="differ in shape"):
        kind([np.eye(2), np.eye(3)], 1, rng)
    oracle = kind([np.eye(2)], 1, rng)
    with pytest.raises(IndexError, match="no graph 1"):
        oracle({1: InducedQuery([0], [0])})
    with pytest.raises(IndexError, match="vertex outside"):
        oracle({0: InducedQuery([0], [-1])})


def asking(times):
    found = 0
    for _ in range(times):
        found += len((yield InducedQuery([0], [0])))
    return found


def test_lock_step_batches_the_queries_of_runs_of_unequal_length():
    batches = []

    def oracle(queries):
        batches.append(list(queries))
        return {number: [(0, 0)] for number in queries}

    assert lock_step([(asking(t), lambda u, v: True) for t in (1, 0, 3)], oracle) == [1, 0, 3]
    assert batches == [[0, 2], [2], [2]]


def test_lock_step_checks_each_answer():
    with pytest.raises(OracleError, match="not an edge"):
        lock_step([(asking(1), lambda u, v: False)], lambda queries: {0: [(0, 0)]})


def test_sampling_comes_before_the_products_and_is_not_repeated_between_them():
    sampled_after = []

    class Watched(ProductOracle):
        def sample(self, batch):
            sampled_after.append(self.cost.sweeps)
            return super().sample(batch)

    rng, everyone = np.random.default_rng(0), list(range(60))
    oracle = Watched([rng.random((60, 60)) < 0.1], 20, rng)
    oracle({0: InducedQuery(everyone, everyone)})
    assert oracle.cost.sweeps > 0
    assert sampled_after == [0]
