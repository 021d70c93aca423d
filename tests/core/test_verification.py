import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lowloss.core.bounds import certified_matching, uncertified_matching
from lowloss.core.certificate import Certificate, shortfalls
from lowloss.core.graph import normalise
from lowloss.core.matching import Matching
from lowloss.core.verification import VerificationError, verify

# A triangle with a tail. The optimum, 14, can be proven only with a dual on the triangle.
GRAPH = normalise("abcd", [0, 1, 0, 2], [1, 2, 2, 3], [10, 10, 10, 4])
DUALS = Certificate(
    "abcd", np.array([4, 4, 4, 0]), np.array([2]), np.array([0, 0, 0, -1]), np.array([-1])
)
BEST = Matching([("a", "b"), ("d", "c")], [10, 4], 14, 14, DUALS)


def test_an_optimal_matching_is_proven_optimal():
    assert verify(GRAPH, BEST) == 1


def test_a_lighter_matching_gets_its_ratio():
    assert verify(GRAPH, Matching([("a", "b")], [10], 10, 14, DUALS)) == 10 / 14


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"edges": [("a", "b"), ("b", "c")]}, "'b' is matched twice"),
        ({"edges": [("a", "d"), ("b", "c")]}, "not an edge"),
        ({"edges": [("a", "b"), ("c", "x")]}, "'x' is not in the graph"),
        ({"edge_weights": [10, 5], "weight": 15}, "weighs 4 in the graph"),
        ({"edge_weights": [10]}, "one weight per edge"),
        ({"weight": 15}, "stated weight is 15"),
        ({"upper_bound": 13}, "prove only 14"),
        ({"upper_bound": math.nan}, "prove only 14"),
        ({"certificate": None}, "no certificate"),
    ],
)
def test_a_broken_matching_is_rejected(change, cause):
    with pytest.raises(VerificationError, match=cause):
        verify(GRAPH, replace(BEST, **change))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"y": np.array([3, 4, 4, 0])}, "short by 1"),
        ({"y": np.array([4, 4, 3, 0]), "z": np.array([3])}, r"\('c', 'd'\)"),
        ({"y": np.array([4, 4, math.nextafter(4, 0), 0])}, "infeasible"),
        ({"y": np.array([5, 5, 5, -1])}, "negative"),
        ({"y": np.array([4, 4, 4, math.nan])}, "not finite"),
        ({"y": np.array([6, 6, 6, 0]), "z": np.array([-2])}, "negative"),
        ({"y": np.array([4, 4, 4])}, "length"),
        ({"vertex_blossom": np.array([0, 0, -1, -1])}, "infeasible"),
        ({"vertex_blossom": np.array([0, 0, 0, 0])}, "prove only 16"),
        ({"vertex_blossom": np.array([0, 0, 1, -1])}, "does not have"),
        ({"blossom_parent": np.array([0])}, "inside itself"),
        ({"labels": "abca"}, "twice"),
        ({"labels": "abxd"}, "infeasible.*omits 'c'"),
        ({"unit": Fraction(1, 2)}, "infeasible"),
        ({"unit": Fraction(-1)}, "positive"),
    ],
)
def test_a_broken_certificate_is_rejected(change, cause):
    with pytest.raises(VerificationError, match=cause):
        verify(GRAPH, replace(BEST, certificate=replace(DUALS, **change)))


def test_the_bound_is_rounded_down_only_for_whole_weights():
    duals = Certificate(
        "ab", np.array([1.0, 0.75]), np.array([]), np.array([-1, -1]), np.array([], int)
    )
    assert verify(normalise("ab", [0], [1], [1]), Matching([], [], 0, 1, duals)) == 0
    with pytest.raises(VerificationError, match=r"prove only 1\.75"):
        verify(normalise("ab", [0], [1], [1.5]), Matching([], [], 0, 1, duals))


@given(st.integers(0, 2**32))
def test_an_edge_is_charged_for_exactly_the_blossoms_around_both_ends(seed):
    rng = np.random.default_rng(seed)
    parents = np.array([rng.integers(max(b - 3, -1), b) for b in range(20)])
    home, z = rng.integers(-1, 20, size=12), rng.integers(5, size=20)
    u, v = np.triu_indices(12, 1)

    def around(blossom):
        return set() if blossom < 0 else {blossom} | around(parents[blossom])

    charged = [
        sum(z[b] for b in around(home[a]) & around(home[c])) for a, c in zip(u, v, strict=True)
    ]
    duals = Certificate(range(12), np.zeros(12, int), z, home, parents)
    assert shortfalls(duals, u, v, np.full(len(u), 100)) == {
        e: 100 - c for e, c in enumerate(charged)
    }
    sizes = [sum(b in around(h) for h in home) for b in range(20)]
    assert duals.bound() == sum(dual * (size // 2) for dual, size in zip(z, sizes, strict=True))


def test_infeasible_duals_are_raised_until_they_prove_a_bound():
    matching = certified_matching(GRAPH, [(0, 1)], [1, 0, 0, 0], {}, Fraction(3, 2))
    assert matching.upper_bound >= 14
    assert verify(GRAPH, matching) == 10 / matching.upper_bound


def test_a_matching_without_duals_still_has_a_true_bound():
    assert uncertified_matching(GRAPH, [(2, 3)]).upper_bound == (10 + 10 + 10 + 4) // 2
