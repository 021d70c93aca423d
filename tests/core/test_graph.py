import numpy as np
import pytest

from lowloss.core.checks import check_eps
from lowloss.core.graph import LeftOut, normalise


def test_direction_is_ignored_and_the_heaviest_repeat_counts():
    graph = normalise("abc", [1, 0, 2], [0, 1, 1], [3, 5, 4])
    assert list(graph.edges()) == [(0, 1, 5), (1, 2, 4)]


def test_sum_adds_repeats_after_leaving_out_loops_and_non_positive_rows():
    graph = normalise("ab", [0, 1, 0, 1, 0], [1, 0, 1, 1, 1], [3, 5, -2, 7, 0], "sum")
    assert list(graph.edges()) == [(0, 1, 8)]
    assert graph.left_out == LeftOut(loops=1, non_positive=2, repeated=1, negative=1)


@pytest.mark.parametrize(("combine", "merged"), [("max", 3), ("min", -5), ("sum", -2)])
@pytest.mark.parametrize("container", [list, np.array])
def test_a_signed_graph_keeps_every_weight(combine, merged, container):
    graph = normalise("abc", [1, 0, 1], [2, 1, 0], container([0, 3, -5]), combine, signed=True)
    assert list(graph.edges()) == [(0, 1, merged), (1, 2, 0)]


@pytest.mark.parametrize("weights", [[-(2**64), 1], [-(2**62), -(2**62) - 1]])
def test_a_negative_weight_too_large_to_hold_is_refused_only_where_it_counts(weights):
    assert normalise("ab", [0, 0], [1, 1], weights, "sum").left_out.negative
    with pytest.raises(ValueError, match="below the integer limit"):
        normalise("ab", [0, 0], [1, 1], weights, "sum", signed=True)


def test_large_integers_stay_exact():
    graph = normalise("ab", [0], [1], [2**63 - 1])
    assert list(graph.edges()) == [(0, 1, 2**63 - 1)]


@pytest.mark.parametrize(
    ("weights", "combine"), [([2**63, 1], "max"), ([2**62, 2**62], "sum"), ([1e308, 1e308], "sum")]
)
def test_a_weight_too_large_to_hold_is_refused(weights, combine):
    with pytest.raises(ValueError, match=r"edge \('a', 'b'\)"):
        normalise("ab", [0, 0], [1, 1], weights, combine)


@pytest.mark.parametrize("weight", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("container", [list, np.array])
def test_a_weight_that_is_not_finite_names_its_edge(weight, container):
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\).*finite"):
        normalise("abc", [0, 1], [1, 2], container([1.0, weight]))


def test_a_weight_that_is_no_number_names_its_edge():
    with pytest.raises(TypeError, match=r"edge \('a', 'b'\).*not a number"):
        normalise("ab", [0], [1], ["3"])


def test_the_callers_weights_are_copied():
    weights = np.array([4])
    assert not np.shares_memory(normalise("ab", [0], [1], weights).w, weights)


def test_find_edges_marks_absent_pairs():
    graph = normalise("abc", [0, 1], [1, 2], [1, 1])
    assert graph.find_edges([2, 0, 2], [1, 2, 2]).tolist() == [1, -1, -1]


@pytest.mark.parametrize("eps", [0, 1, -0.1, float("nan"), float("inf")])
def test_eps_out_of_range_is_refused(eps):
    with pytest.raises(ValueError, match="0 < eps < 1"):
        check_eps(eps)


def test_keys_too_large_to_pack_are_still_sorted():
    last = 2**31 - 1
    graph = normalise(range(2**31), [last, 0, last - 1], [last - 1, 1, last], [1, 2, 3], "sum")
    assert list(graph.edges()) == [(0, 1, 2), (last - 1, last, 4)]
