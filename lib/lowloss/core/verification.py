"""Recheck a matching and its duals from scratch, in exact arithmetic, trusting nothing."""

import math
from collections.abc import Hashable
from fractions import Fraction
from numbers import Rational

import numpy as np

from lowloss.core.arithmetic import round_up, total
from lowloss.core.certificate import Certificate, inside_out, shortfalls
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching


class VerificationError(ValueError):
    """A matching or its certificate does not prove what it states."""


def verify(graph: WeightedGraph, matching: Matching) -> float:
    """Return ``matching.ratio`` once it is proven for ``graph``, or raise `VerificationError`."""
    check_matching(graph, matching)
    certificate = matching.certificate
    if certificate is None:
        raise VerificationError(
            "the matching is valid, but it has no certificate, so its upper bound cannot be checked"
        )
    _check_shape(certificate)
    _check_feasible(graph, certificate)
    proven = proven_bound(graph, certificate)
    if not matching.upper_bound >= proven:
        shown = proven if proven.denominator == 1 else round_up(proven)
        raise VerificationError(
            f"the stated upper bound is {matching.upper_bound}, but the duals prove only {shown}"
        )
    return matching.ratio


def proven_bound(graph: WeightedGraph, certificate: Certificate) -> Fraction:
    """Return the bound that feasible duals prove; with whole weights, the optimum is whole too."""
    bound = certificate.bound()
    return Fraction(math.floor(bound)) if (graph.w % 1 == 0).all() else bound


def check_matching(graph: WeightedGraph, matching: Matching) -> None:
    """Raise unless the edges are disjoint edges of ``graph`` with the weights stated."""
    number = {label: vertex for vertex, label in enumerate(graph.labels)}
    seen: set[Hashable] = set()
    for edge in matching.edges:
        for label in edge:
            if label not in number:
                raise VerificationError(f"matched vertex {label!r} is not in the graph")
            if label in seen:
                raise VerificationError(f"vertex {label!r} is matched twice")
            seen.add(label)
    found = graph.find_edges(*([number[edge[side]] for edge in matching.edges] for side in (0, 1)))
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
    weight = total(actual)
    if matching.weight != weight and not (
        isinstance(matching.weight, float) and matching.weight == float(weight)
    ):
        raise VerificationError(
            f"the stated weight is {matching.weight}, but the edges weigh {weight}"
        )


def _check_shape(certificate: Certificate) -> None:
    vertices, blossoms = len(certificate.labels), len(certificate.z)
    if len(set(certificate.labels)) != vertices:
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


def _check_feasible(graph: WeightedGraph, certificate: Certificate) -> None:
    number = {label: vertex for vertex, label in enumerate(certificate.labels)}
    place = np.array([number.get(label, -1) for label in graph.labels], dtype=np.int64)
    violated = shortfalls(certificate, place[graph.u], place[graph.v], graph.w)
    for edge, amount in violated.items():
        pair = graph.labels[graph.u[edge]], graph.labels[graph.v[edge]]
        raise VerificationError(
            f"the duals are infeasible: edge {pair!r} of weight {graph.w[edge]} is short by "
            f"{float(amount):.6g} (edges affected: {len(violated)})"
        )
