"""Read the weight, the bound, the matching and its certificate out of a settled state."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.core.arithmetic import round_up
from lowloss.core.certificate import Certificate
from lowloss.core.checks import Weight
from lowloss.core.matching import Matching, labelled_matching
from lowloss.engine.kernels.state import NONE, State


class Duals(NamedTuple):
    """The fields of a `Certificate`, after its labels."""

    y: NDArray[np.int64]
    z: NDArray[np.int64]
    vertex_blossom: NDArray[np.int64]
    blossom_parent: NDArray[np.int64]
    unit: Fraction


def weight(state: State, integral: bool) -> Weight:
    """Return the exact sum of the matched weights, for floats rounded once."""
    head = state.head
    if head["rounded"]:
        limbs = state.limbs
        total = sum(int(limbs[i]) << (32 * i) for i in limbs.nonzero()[0].tolist())
        denominator = 2**1074
    else:
        total, denominator = _as_ratio(head["weight_high"], head["weight_low"], head["shift"])
    return total // denominator if integral else _nearest_float(total, denominator)


def upper_bound(state: State, integral: bool) -> Weight:
    """Return the sum of the duals: rounded down if the optimum must be whole, otherwise up."""
    head = state.head
    high, low = head["weight_high"] + head["gap_high"], head["weight_low"] + head["gap_low"]
    total, denominator = _as_ratio(high, low, head["shift"])
    return total // denominator if integral else round_up(Fraction(total, denominator))


def _as_ratio(high: np.int64, low: np.int64, shift: np.int64) -> tuple[int, int]:
    total, bits = (int(high) << 32) + int(low), int(shift)
    return (total, 1 << bits) if bits >= 0 else (total << -bits, 1)


def _nearest_float(total: int, denominator: int) -> float:
    try:
        return total / denominator
    except OverflowError:
        return math.inf


def _numbering(state: State, vertices: NDArray[np.int64]) -> NDArray[np.int64]:
    """Number some nodes from 0. The extra last entry keeps NONE as it is."""
    number = np.full(state.head["nodes_used"] + 1, NONE, dtype=np.int64)
    number[vertices] = np.arange(len(vertices))
    return number


def duals(state: State, vertices: NDArray[np.int64]) -> Duals:
    """Return a copy of the duals; ``vertices`` ascends, and omits no node with an edge."""
    used = int(state.head["nodes_used"])
    nodes = state.nodes[:used]
    blossoms = np.flatnonzero(state.nesting["size"][:used] > 1)
    number = _numbering(state, blossoms)
    y, leaders, parents = nodes["y"][vertices], nodes["leader"][vertices], state.nesting["parent"]
    led = leaders != vertices
    y[led] += nodes["y"][leaders[led]]
    homes = np.where(nodes["nested"][vertices], number[parents[vertices]], NONE)
    z = 2 * state.nesting["half_z"][blossoms]
    return Duals(y, z, homes, number[parents[blossoms]], Fraction(2) ** -int(state.head["shift"]))


def matching(
    state: State, vertices: NDArray[np.int64], labels: Sequence[Hashable], integral: bool
) -> Matching:
    """Return a snapshot; ``vertices`` are as for `duals`, and have ``labels``."""
    nodes, number = state.nodes, _numbering(state, vertices)
    certificate = Certificate(labels, *duals(state, vertices))
    lower = vertices[nodes["mate"][vertices] > vertices]
    weights = nodes["weight"][lower].astype(np.int64 if integral else np.float64)
    u, v = number[lower], number[nodes["mate"][lower]]
    return labelled_matching(labels, u, v, weights, upper_bound(state, integral), certificate)
