from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lowloss.experiments.errata.omv import PrintedMatcherOmv, printed_sides, shared_columns
from lowloss.experiments.exact import optimum
from lowloss.experiments.omv_kinds import ForgetfulOmv, NoisyOmv
from lowloss.experiments.studies.omv import algorithm_3_trial, mixed_matrix
from lowloss.paper.omv.decremental import MatcherOmv
from lowloss.paper.omv.matching import OmvMatching, OmvOracle, omv_from_matcher
from lowloss.paper.omv.problems import BruteForceOmv, OmvCost, hamming_error
from lowloss.paper.omv.rebuilding import RebuildingOmv
from lowloss.paper.oracles import InducedQuery, check_answer

N = 6
INDEX = st.integers(0, N - 1)
VECTOR = st.lists(st.booleans(), min_size=N, max_size=N).map(np.array)
MATRIX = st.lists(VECTOR, min_size=N, max_size=N).map(np.array)


def rng():
    return np.random.default_rng(0)


def brute_force(n):
    return BruteForceOmv(np.zeros((n, n), dtype=bool))


@given(MATRIX, st.lists(st.tuples(INDEX, INDEX, VECTOR)), st.sampled_from([1e-20, 1e-6, 1e-3]))
def test_algorithm_3_is_exact_when_its_bound_is_below_one_row(matrix, steps, eps):
    omv = MatcherOmv(matrix, eps=eps, rng=rng())
    for row, column, vector in steps:
        omv.delete(row, column)
        matrix[row, column] = False
        assert hamming_error(matrix, vector, omv.query(vector)) == 0


def test_each_stage_of_algorithm_3_finds_rows():
    matrix, vector = mixed_matrix(200, rng()), np.ones(200, dtype=bool)
    omv = MatcherOmv(matrix, eps=1e-8, rng=rng())
    assert hamming_error(matrix, vector, omv.query(vector)) == 0
    assert min(omv.cost.rows_by_sampling, omv.cost.rows_by_columns, omv.cost.rows_by_matching) > 0
    assert vector.all()  # the caller's vector is not used as scratch space


def test_a_lossy_matcher_costs_rows_but_within_the_bound():
    for row in algorithm_3_trial(eps=0.01, seed=0, n=300, queries=3, sampling=False):
        assert 0 < row["error"] <= row["error bound"]


def test_the_printed_loop_reports_one_row_of_a_column():
    for kind, expected in ((PrintedMatcherOmv, 1), (MatcherOmv, 2)):
        assert kind(shared_columns(2, 2), eps=1e-12, rng=rng()).query([1, 0]).sum() == expected


def test_the_printed_sides_hold_the_pendant_edges():
    left, edges = printed_sides(shared_columns(1, 1))
    assert [(u, v) for u, v in edges if (u in left) == (v in left)] == [
        ("r0", "r0'"),
        ("c0", "c0'"),
    ]


@given(
    st.lists(st.tuples(INDEX, INDEX, st.booleans(), VECTOR), max_size=40),
    st.integers(1, 8),
    st.sampled_from([0, 1, 2]),
)
def test_rebuilding_adds_no_error(steps, period, errors):
    noisy = partial(NoisyOmv, gamma=(errors + 0.5) / N, rng=rng())
    inner = noisy if errors else partial(MatcherOmv, eps=1e-20, rng=rng())
    omv, truth = RebuildingOmv(N, decremental=inner, period=period), brute_force(N)
    for row, column, bit, vector in steps:
        omv.update(row, column, bit)
        truth.update(row, column, bit)
        assert hamming_error(truth.matrix, vector, omv.query(vector)) <= errors
    assert omv.cost.initialisations == 1 + len(steps) // period
    assert omv.cost.scanned <= len(steps) * (period - 1)


def test_an_entry_set_cleared_and_set_again_across_a_rebuild():
    for kind, last in ((RebuildingOmv, True), (ForgetfulOmv, False)):
        omv = kind(1, decremental=BruteForceOmv, period=3)
        for bit in (1, 0, 1, 0):
            omv.update(0, 0, bit)
        assert omv.cost.forwarded_deletions == 1 and not omv.query([1])[0]
        omv.update(0, 0, 1)
        assert omv.query([1])[0] == last


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda omv: omv.update(0, 2, 1), IndexError, "not an entry"),
        (lambda omv: omv.update(-1, 0, 0), IndexError, "not an entry"),
        (lambda omv: omv.update(0.0, 0, 0), IndexError, "not an entry"),
        (lambda omv: omv.update(0, 0, 2), ValueError, "0 or 1"),
        (lambda omv: omv.query([1]), ValueError, "shape"),
        (lambda omv: omv.query([1, 3]), ValueError, "zeros and ones"),
    ],
)
@pytest.mark.parametrize("build", [brute_force, omv_from_matcher(1e-20, rng())])
def test_refused_operations_change_nothing(build, call, error, message):
    omv = build(2)
    omv.update(1, 0, True)
    with pytest.raises(error, match=message):
        call(omv)
    assert omv.query([1, 1]).tolist() == [False, True]


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="square"):
        MatcherOmv([[1, 0]], eps=0.1, rng=rng())
    with pytest.raises(IndexError, match="not an entry"):
        MatcherOmv([[1]], eps=0.1, rng=rng()).delete(0, 1)
    with pytest.raises(ValueError, match="period"):
        RebuildingOmv(2, decremental=BruteForceOmv, period=0)
    with pytest.raises(ValueError, match="groups"):
        OmvMatching(2, 0.1, omv=brute_force, rng=rng(), groups=0)


@pytest.mark.parametrize("gamma", [0, 0.2])
def test_the_oracle_returns_real_edges_and_with_exact_products_a_maximal_matching(gamma):
    generator, cost, n = rng(), OmvCost(), 60
    oracle = OmvOracle(
        n, lambda n: NoisyOmv(np.zeros((n, n)), gamma, generator), 12, generator, cost
    )
    matrix = generator.random((n, n)) < 0.05
    for row, column in np.argwhere(matrix).tolist():
        oracle.update(row, column, True)
    query = InducedQuery(range(50), range(10, n))
    answer = oracle(query)
    check_answer(query, answer, lambda u, v: matrix[u, v])
    if not gamma:
        rows, columns = np.transpose(answer)
        matrix[rows], matrix[:, columns] = False, False
        assert cost.edges_by_omv > 0 and not matrix[:50, 10:].any()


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
