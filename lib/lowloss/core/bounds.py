"""True upper bounds for methods whose own duals are only nearly feasible, or that have none."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lowloss.core.arithmetic import as_integers, round_up
from lowloss.core.blossoms import Blossom
from lowloss.core.certificate import Certificate, shortfalls
from lowloss.core.checks import Weight
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.core.matching import Matching, labelled_matching
from lowloss.core.verification import proven_bound


def certified_matching(
    graph: WeightedGraph,
    pairs: Iterable[Edge],
    y: Sequence[int],
    z: Mapping[Blossom, int],
    unit: Fraction,
) -> Matching:
    """Return ``pairs`` with a certificate: the given duals, raised wherever an edge needs more.

    ``z`` is a laminar family's duals; both ``y`` and ``z`` count multiples of ``unit``.
    """
    blossoms = sorted((blossom for blossom in z if z[blossom]), key=len, reverse=True)
    home = np.full(graph.n, -1, dtype=np.int64)
    parents = np.empty(len(blossoms), dtype=np.int64)
    for number, blossom in enumerate(blossoms):
        parents[number] = home[blossom.vertices[0]]
        home[list(blossom.vertices)] = number
    duals = np.array([int(dual) for dual in y], dtype=object)
    blossom_duals = np.array([int(z[blossom]) for blossom in blossoms], dtype=object)
    given = Certificate(graph.labels, duals, blossom_duals, home, parents, unit)

    raised = np.zeros(graph.n, dtype=object)
    for edge, amount in shortfalls(given, graph.u, graph.v, graph.w).items():
        u, v = graph.u[edge], graph.v[edge]
        # Raising the end that has been raised already tends to serve its other edges too.
        end = u if raised[u] >= raised[v] else v
        raised[end] += max(math.ceil(amount / unit) - raised[u] - raised[v], 0)
    certificate = replace(given, y=duals + raised)
    return _matching(graph, pairs, proven_bound(graph, certificate), certificate)


def uncertified_matching(graph: WeightedGraph, pairs: Iterable[Edge]) -> Matching:
    """Return ``pairs`` with no certificate; the bound sums half of each vertex's heaviest edge."""
    heaviest = np.zeros(graph.n, dtype=graph.w.dtype)
    np.maximum.at(heaviest, graph.u, graph.w)
    np.maximum.at(heaviest, graph.v, graph.w)
    integers, unit = as_integers(heaviest)
    return _matching(graph, pairs, sum(integers) * unit / 2, None)


def _matching(
    graph: WeightedGraph, pairs: Iterable[Edge], bound: Fraction, certificate: Certificate | None
) -> Matching:
    ends = np.array(list(pairs), dtype=np.int64).reshape(-1, 2)
    found = np.sort(graph.find_edges(ends[:, 0], ends[:, 1]))
    if (found < 0).any():
        raise ValueError("a matched pair is not an edge of the graph")
    upper_bound: Weight = round_up(bound) if graph.w.dtype.kind == "f" else math.floor(bound)
    u, v, w = graph.u[found], graph.v[found], graph.w[found]
    return labelled_matching(graph.labels, u, v, w, upper_bound, certificate, graph.left)
