"""The verifier, on certificates for the best among the matchings with most edges."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lowloss.core.certificate import Certificate
from lowloss.core.graph import normalise
from lowloss.core.matching import Matching
from lowloss.core.verification import VerificationError, verify

# A star a-bcd, whose centre is the barrier, beside a path e-f-g-h with a cheap middle.
GRAPH = normalise(
    "abcdefgh", [0, 0, 0, 4, 5, 6], [1, 2, 3, 5, 6, 7], [0, 2, 3, 4, -1, 4], signed=True
)
NO_BLOSSOMS = np.zeros(0, int), np.full(8, -1), np.zeros(0, int)
DUALS = Certificate(
    "abcdefgh", np.array([9, 0, 0, 0, 0, 5, 5, 0]), *NO_BLOSSOMS, bonus=9, barrier=[0]
)
PAIRS = [("a", "b"), ("e", "f"), ("g", "h")]
BEST = Matching(PAIRS, [0, 4, 4], 8, 8, DUALS, objective="min_weight", _lower_bound=8)


def test_the_lightest_largest_matching_is_proven():
    assert verify(GRAPH, BEST) == 1


def test_a_dearer_one_gets_its_ratio_and_cannot_claim_more():
    edges = [("a", "c"), *PAIRS[1:]]
    dearer = replace(BEST, edges=edges, edge_weights=[2, 4, 4], weight=10, upper_bound=10)
    assert verify(GRAPH, dearer) == 8 / 10
    with pytest.raises(VerificationError, match="lower bound is 10, but the duals prove only 8"):
        verify(GRAPH, replace(dearer, _lower_bound=None))


def test_no_barrier_passes_a_lighter_matching_with_fewer_edges():
    edges = [("a", "b"), ("f", "g")]
    fewer = replace(
        BEST, edges=edges, edge_weights=[0, -1], weight=-1, upper_bound=-1, _lower_bound=-1
    )
    for subset in range(2**8):
        barrier = [vertex for vertex in range(8) if subset >> vertex & 1]
        with pytest.raises(VerificationError, match="more edges may exist"):
            verify(GRAPH, replace(fewer, certificate=replace(DUALS, barrier=barrier)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"objective": "max_cardinality", "_lower_bound": None}, "infeasible"),
        ({"objective": "max_weight", "_lower_bound": None}, "bonus"),
        ({"objective": "best"}, "unknown"),
        ({"_lower_bound": math.nan}, "prove only 8"),
        ({"upper_bound": 7}, "own weight"),
        ({"_left": 1}, "two sides"),
    ],
)
def test_a_changed_claim_is_rejected(change, cause):
    with pytest.raises(VerificationError, match=cause):
        verify(GRAPH, replace(BEST, **change))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"barrier": []}, "more edges may exist"),
        ({"barrier": [0, 1]}, "more edges may exist"),
        ({"barrier": [0, 8]}, "does not have"),
        ({"barrier": [0, -1]}, "does not have"),
        ({"bonus": 10}, "short by 1"),
        ({"bonus": 10**400}, "short by inf"),
        ({"bonus": 8}, "prove only 5"),
        ({"bonus": 9.0}, "integer"),
        ({"y": np.array([9, 0, 0, 0, 0, 5, 4, 1])}, r"\('f', 'g'\) of weight -1"),
    ],
)
def test_a_broken_certificate_is_rejected(change, cause):
    with pytest.raises(VerificationError, match=cause):
        verify(GRAPH, replace(BEST, certificate=replace(DUALS, **change)))


def test_duals_of_one_side_do_not_pay_for_the_same_label_on_the_other():
    graph = normalise([1, 2, 1, 2], [0, 1], [2, 2], [3, 3], left=2)
    none = np.zeros(0, int), np.full(4, -1), np.zeros(0, int)
    right, wrong = (
        Certificate(graph.labels, np.array(y), *none) for y in ([0, 0, 3, 0], [3, 0, 0, 0])
    )
    assert verify(graph, Matching([(1, 1)], [3], 3, 3, right, _left=2)) == 1
    with pytest.raises(VerificationError, match="infeasible"):
        verify(graph, Matching([(1, 1)], [3], 3, 3, wrong, _left=2))
    with pytest.raises(VerificationError, match="not an edge"):
        verify(graph, Matching([(1, 2)], [3], 3, 3, right, _left=2))
