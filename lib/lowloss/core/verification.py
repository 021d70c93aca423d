"""Recheck a matching and its duals from scratch, in exact arithmetic, trusting nothing."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.arithmetic import exact_total, nearest, round_down, round_up, total
from lowloss.core.certificate import Certificate, inside_out, shortfalls
from lowloss.core.checks import Weight, check_unmatched_cost
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import OBJECTIVES, Matching


class VerificationError(ValueError):
    """A matching or its certificate does not prove what it states."""


def verify(graph: WeightedGraph, matching: Matching) -> float:
    """Return ``matching.ratio`` once it is proven for ``graph``, or raise `VerificationError`.

    Unless the objective is "max_weight", ``graph`` must have kept its weights <= 0 as edges.
    """
    if matching.objective not in OBJECTIVES:
        raise VerificationError(f"the objective {matching.objective!r} is unknown")
    weights = check_matching(graph, matching)
    certificate = matching.certificate
    if certificate is None:
        raise VerificationError(
            "the matching is valid, but it has no certificate, so its upper bound cannot be checked"
        )
    names = _names(certificate.labels, matching._left)
    _check_shape(certificate, names)
    number = {name: position for position, name in enumerate(names)}
    place = np.array([number.get(x, -1) for x in _names(graph.labels, graph.left)], dtype=np.int64)
    in_barrier = np.isin(place, certificate.barrier)
    if matching.unmatched_cost is not None:
        proven, own = _with_unmatched_cost(graph, matching, certificate, in_barrier, weights)
    else:
        if matching.objective != "max_weight":
            _check_size(graph, len(matching), in_barrier)
        elif certificate.bonus:
            raise VerificationError("duals with a bonus do not bound the matchings of every size")
        proven, own = proven_bound(graph, certificate, len(matching)), matching.weight
    _check_feasible(graph, certificate, place, negated=matching.objective == "min_weight")
    _check_bounds(matching, proven, own)
    for position in np.setdiff1d(np.flatnonzero(certificate.y > 0), place)[:1]:
        raise VerificationError(
            f"the certificate is about another graph: it puts a dual on "
            f"{certificate.labels[position]!r}, which is not a vertex of this one"
        )
    return matching.ratio


def unlike_vertices(graph: WeightedGraph, matching: Matching) -> str:
    """Name a vertex that only the graph or only the certificate has, or else return "".

    The bounds hold all the same, but ``matching.unmatched`` is then not that of ``graph``.
    """
    assert matching.certificate is not None
    listed = matching.certificate.labels
    theirs, ours = _names(listed, matching._left), _names(graph.labels, graph.left)
    in_graph, in_certificate = set(ours), set(theirs)
    for label, name in zip(listed, theirs, strict=True):
        if name not in in_graph:
            return f"the certificate lists {label!r}, which the graph lacks"
    # A dynamic matcher, which only maximises, knows no vertex without an edge.
    needed = np.full(graph.n, matching.objective != "max_weight")
    needed[graph.u] = needed[graph.v] = True
    for vertex in np.flatnonzero(needed).tolist():
        if ours[vertex] not in in_certificate:
            return f"the certificate omits the vertex {graph.labels[vertex]!r}"
    return ""


def proven_bound(graph: WeightedGraph, certificate: Certificate, size: int = 0) -> Fraction:
    """Return the bound that feasible duals prove; with whole weights, the optimum is whole too.

    If there is a bonus, the bound is for the matchings of ``size`` edges.
    """
    bound = certificate.bound() - size * certificate.bonus * certificate.unit
    return Fraction(math.floor(bound)) if (graph.w % 1 == 0).all() else bound


def check_matching(graph: WeightedGraph, matching: Matching) -> NDArray[Any]:
    """Raise unless the edges are disjoint, in ``graph`` and weigh as stated; return the weights."""
    if matching.two_sided != (graph.left is not None):
        raise VerificationError("only one of the graph and the matching has two sides")
    number = {name: vertex for vertex, name in enumerate(_names(graph.labels, graph.left))}
    ends: tuple[list[int], list[int]] = [], []
    seen: set[int] = set()
    for edge in matching.edges:
        for side, label in enumerate(edge):
            vertex = number.get((side, label) if matching.two_sided else label)
            if vertex is None:
                raise VerificationError(f"matched vertex {label!r} is not in the graph")
            if vertex in seen:
                raise VerificationError(f"vertex {label!r} is matched twice")
            seen.add(vertex)
            ends[side].append(vertex)
    found = graph.find_edges(*ends)
    for position in np.flatnonzero(found < 0)[:1]:
        raise VerificationError(f"matched pair {matching.edges[position]!r} is not an edge")
    if len(matching.edge_weights) != len(found):
        raise VerificationError("the matching does not state one weight per edge")
    actual = graph.w[found]
    for edge, stated, weight in zip(
        matching.edges, matching.edge_weights, actual.tolist(), strict=True
    ):
        if stated != weight:
            raise VerificationError(f"edge {edge!r} weighs {weight} in the graph, not {stated}")
    # A float total may be the one rounding of the exact sum; an integer total must be that sum.
    weight = total(actual, may_be_infinite=matching.objective == "min_weight")
    if matching.weight != weight and not (
        isinstance(matching.weight, float) and matching.weight == float(weight)
    ):
        raise VerificationError(
            f"the stated weight is {matching.weight}, but the edges weigh {weight}"
        )
    return actual


def _names(labels: Sequence[Hashable], left: int | None) -> Sequence[Hashable]:
    """Tell apart the vertices of two sides, which may share labels."""
    if left is None:
        return labels
    return [(int(vertex >= left), label) for vertex, label in enumerate(labels)]


def _check_shape(certificate: Certificate, names: Sequence[Hashable]) -> None:
    vertices, blossoms = len(certificate.labels), len(certificate.z)
    if len(set(names)) != vertices:
        raise VerificationError("the certificate lists a vertex twice")
    lengths = len(certificate.y), len(certificate.vertex_blossom), len(certificate.blossom_parent)
    if lengths != (vertices, vertices, blossoms):
        raise VerificationError("the certificate's arrays disagree in length")
    if not isinstance(certificate.unit, Rational) or certificate.unit <= 0:
        raise VerificationError(f"the unit must be a positive fraction, not {certificate.unit!r}")
    for name, duals in (("vertex", certificate.y), ("blossom", certificate.z)):
        if duals.dtype.kind not in "iuf" and not all(type(dual) is int for dual in duals):
            raise VerificationError(f"the {name} duals must be all integers or all floats")
        if not ((duals >= 0) & (duals < math.inf)).all():
            raise VerificationError(f"a {name} dual is negative or not finite")
    for pointers in (certificate.vertex_blossom, certificate.blossom_parent):
        if ((pointers < -1) | (pointers >= blossoms)).any():
            raise VerificationError("the certificate refers to a blossom that it does not have")
    if len(inside_out(certificate.blossom_parent.tolist())) != blossoms:
        raise VerificationError("a blossom of the certificate lies inside itself")
    if type(certificate.bonus) is not int:
        raise VerificationError(f"the bonus must be an integer, not {certificate.bonus!r}")
    if not all(0 <= position < vertices for position in certificate.barrier):
        raise VerificationError("the barrier refers to a vertex that the certificate does not have")


def _with_unmatched_cost(
    graph: WeightedGraph,
    matching: Matching,
    certificate: Certificate,
    in_barrier: NDArray[np.bool_],
    weights: NDArray[Any],
) -> tuple[Fraction, Weight]:
    """Return the bound that feasible duals prove on minus the total cost, and the matching's total.

    With no edges the total is n times the cost. Each edge takes off twice the cost less its weight.
    """
    if matching.objective != "min_weight":
        raise VerificationError("a cost for unmatched vertices needs the objective 'min_weight'")
    try:
        cost = Fraction(check_unmatched_cost(matching.unmatched_cost))
    except (TypeError, ValueError) as failure:
        raise VerificationError(str(failure)) from None
    saved = certificate.bound()
    if (lacking := 2 * cost - certificate.bonus * certificate.unit) > 0:
        saved += lacking * ((graph.n - _forced_free(graph, in_barrier)) // 2)
    own = exact_total(weights) + (graph.n - 2 * len(matching)) * cost
    proven = saved - graph.n * cost
    if cost.denominator == 1 and (graph.w % 1 == 0).all():
        proven = Fraction(math.floor(proven))
    exact = own.denominator == 1 and not isinstance(matching.upper_bound, float)
    return proven, int(own) if exact else nearest(own)


def _check_size(graph: WeightedGraph, size: int, in_barrier: NDArray[np.bool_]) -> None:
    free = graph.n - 2 * size
    if free > 1 and (forced := _forced_free(graph, in_barrier)) < free:
        raise VerificationError(
            f"a matching with more edges may exist: {free} vertices are unmatched, but the "
            f"barrier proves only that {forced} must be"
        )


def _forced_free(graph: WeightedGraph, in_barrier: NDArray[np.bool_]) -> int:
    """Each odd component that the barrier leaves has a vertex free, or matched into the barrier."""
    from scipy.sparse import coo_array, csgraph

    kept = ~in_barrier[graph.u] & ~in_barrier[graph.v]
    rest = coo_array((kept[kept], (graph.u[kept], graph.v[kept])), shape=(graph.n, graph.n))
    component = csgraph.connected_components(rest, directed=False)[1]
    return max(int((np.bincount(component[~in_barrier]) % 2).sum() - in_barrier.sum()), 0)


def _check_feasible(
    graph: WeightedGraph, certificate: Certificate, place: NDArray[np.int64], *, negated: bool
) -> None:
    """``place`` gives each vertex's position among the certificate's labels, or -1."""
    violated = shortfalls(certificate, place[graph.u], place[graph.v], graph.w, negated=negated)
    for edge, amount in violated.items():
        ends = graph.u[edge], graph.v[edge]
        pair = tuple(graph.labels[end] for end in ends)
        unlisted = (f"; the certificate omits {graph.labels[x]!r}" for x in ends if place[x] < 0)
        raise VerificationError(
            f"the duals are infeasible: edge {pair!r} of weight {graph.w[edge]} is short by "
            f"{round_up(amount):.6g} (edges affected: {len(violated)}){next(unlisted, '')}"
        )


def _check_bounds(matching: Matching, proven: Fraction, reached: Weight) -> None:
    """The duals prove one bound on the optimum, and what the matching has ``reached`` the other."""
    lower, upper = matching.lower_bound, matching.upper_bound
    if matching.objective == "min_weight":
        side, stated, own, holds = "lower", lower, upper, lower <= -proven
        shown = -proven if proven.denominator == 1 else round_down(-proven)
    else:
        side, stated, own, holds = "upper", upper, lower, upper >= proven
        shown = proven if proven.denominator == 1 else round_up(proven)
    if not holds:
        raise VerificationError(
            f"the stated {side} bound is {stated}, but the duals prove only {shown}"
        )
    if own != reached:
        raise VerificationError(f"the bound {own} should be the matching's own weight, {reached}")
