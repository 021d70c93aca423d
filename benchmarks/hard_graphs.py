"""Graphs on which matchers struggle: ties, long augmenting paths, many blossoms.

Each family takes a number of edges, which it meets roughly, and a random generator.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, Delaunay
from scipy.spatial.distance import cdist
from workloads import Integers, Rng, distinct, geometric_pairs, preferential_pairs

from lowloss.core.graph import WeightedGraph, normalise

Family = Callable[[int, Rng], WeightedGraph]
Weights = Callable[[Integers, Rng], Integers]  # from an array of pairs


def _weighed(pairs: Integers, weights: Integers) -> WeightedGraph:
    return normalise(range(int(pairs.max()) + 1), pairs[:, 0], pairs[:, 1], weights)


def family(shape: Callable[[int, Rng], Integers], weights: Weights) -> Family:
    def build(edges: int, rng: Rng) -> WeightedGraph:
        pairs = shape(edges, rng)
        return _weighed(pairs, weights(pairs, rng))

    return build


def between(lightest: int, heaviest: int) -> Weights:
    return lambda pairs, rng: rng.integers(lightest, heaviest + 1, len(pairs))


def vertex_sums(pairs: Integers, rng: Rng) -> Integers:
    """Weigh each edge p(u) + p(v), so that duals of p make every edge tight."""
    return rng.integers(1, 1001, pairs.max() + 1)[pairs].sum(axis=1)


UNIT, SPREAD, NEARLY_EQUAL = between(1, 1), between(1, 1000), between(10**6 + 1, 10**6 + 1000)


def random_pairs(edges: int, rng: Rng) -> Integers:
    return distinct(edges // 5, *rng.integers(edges // 5, size=(2, edges)))


def planted_pairs(edges: int, rng: Rng) -> Integers:
    """G(n, 5n) with a perfect matching among its edges."""
    n = edges // 10 * 2
    ends = np.hstack([rng.integers(n, size=(2, edges - n // 2)), rng.permutation(n).reshape(2, -1)])
    return distinct(n, *ends)


def cubic_pairs(edges: int, rng: Rng) -> Integers:
    """Three random perfect matchings."""
    n = edges // 3 * 2
    return distinct(n, *np.hstack([rng.permutation(n).reshape(2, -1) for _ in range(3)]))


def hub_pairs(edges: int, rng: Rng) -> Integers:
    return preferential_pairs(edges // 6, rng)


def universal_pairs(edges: int, rng: Rng) -> Integers:
    """G(n, 2n), and three vertices that are joined to all others."""
    n = edges // 5
    spokes = np.tile(np.arange(n), 3), n + np.repeat(np.arange(3), n)
    return distinct(n + 3, *np.hstack([rng.integers(n, size=(2, 2 * n)), spokes]))


def disc_pairs(edges: int, rng: Rng) -> Integers:
    return geometric_pairs(edges // 6, rng)


def _lattice(side: int, steps: list[tuple[int, int]]) -> Integers:
    cells = np.arange(side * side).reshape(side, side)
    ends = [(cells[: side - i, : side - j].ravel(), cells[i:, j:].ravel()) for i, j in steps]
    return distinct(side * side, *np.hstack(ends))


def grid_pairs(edges: int, rng: Rng) -> Integers:
    """The side is odd, so that no row can be matched within itself."""
    return _lattice(math.isqrt(edges // 2) | 1, [(0, 1), (1, 0)])


def triangular_pairs(edges: int, rng: Rng) -> Integers:
    return _lattice(math.isqrt(edges // 12) * 2, [(0, 1), (1, 0), (1, 1)])


def triangle_chain(edges: int, rng: Rng) -> Integers:
    """Triangles in a row; the i-th is joined to the next at corner i mod 3."""
    first = 3 * np.arange(edges // 8 * 2)
    joint = (first + first // 3 % 3)[:-1]
    ends = [(first, first + 1), (first, first + 2), (first + 1, first + 2), (joint, joint + 3)]
    return distinct(3 * len(first), *np.hstack(ends))


def triangle_tube(edges: int, rng: Rng) -> Integers:
    """Triangles in a row, each joined to the next at all three corners."""
    v = np.arange(edges // 12 * 6)
    return distinct(len(v), *np.hstack([(v, v - v % 3 + (v + 1) % 3), (v[:-3], v[3:])]))


def clique_with_pendants(edges: int, rng: Rng) -> Integers:
    n = math.isqrt(2 * edges) // 4 * 4
    pendants = np.arange(0, n, 2), n + np.arange(n // 2)
    return distinct(2 * n, *np.hstack([np.triu_indices(n, 1), pendants]))


def alternating_path(edges: int, rng: Rng) -> WeightedGraph:
    """The heavier edges are the wrong ones, by the least possible margin."""
    v = np.arange(edges // 2 * 2 - 1)
    return _weighed(np.column_stack([v, v + 1]), len(v) + 1 + v % 2)


def _lengths(points: Integers, pairs: Integers) -> Integers:
    return np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1).astype(np.int64) + 1


def delaunay(edges: int, rng: Rng, *, tied: bool = False) -> WeightedGraph:
    """Weigh edges by length; if ``tied``, in a square so small that few lengths occur."""
    n = edges // 6 * 2
    points = rng.random((n, 2)) * (math.sqrt(n) if tied else 10**6)
    corners = Delaunay(points).simplices.astype(np.int64)
    pairs = distinct(n, corners.ravel(), np.roll(corners, 1, axis=1).ravel())
    return _weighed(pairs, _lengths(points, pairs))


def reversed_weights(graph: WeightedGraph, top: int) -> WeightedGraph:
    return normalise(graph.labels, graph.u, graph.v, top - graph.w)


def complete_geometric(edges: int, rng: Rng) -> WeightedGraph:
    n = math.isqrt(edges // 2) * 2
    pairs = np.column_stack(np.triu_indices(n, 1))
    return _weighed(pairs, _lengths(rng.random((n, 2)) * 10**6, pairs))


def dot_products(edges: int, rng: Rng) -> WeightedGraph:
    """A complete graph on points with five positive coordinates; all prefer the same few."""
    n = math.isqrt(edges // 2) * 2
    points, (u, v) = rng.integers(1, 1001, size=(n, 5)), np.triu_indices(n, 1)
    return _weighed(np.column_stack([u, v]), (points[u] * points[v]).sum(axis=1))


def swiss_tournament(edges: int, rng: Rng) -> WeightedGraph:
    """A pairing costs its squared difference in score first, and its difference in rank second."""
    n = math.isqrt(edges // 2) * 2
    score, (u, v) = np.sort(rng.binomial(7, 0.5, n)), np.triu_indices(n, 1)
    costs = 10 * n * (score[u] - score[v]) ** 2 + abs(v - u - n // 16) + 1
    unmet = rng.random(len(u)) > 7 / n
    return _weighed(np.column_stack([u, v])[unmet], costs[unmet])


def planar_cut(edges: int, rng: Rng, *, dearest: int) -> WeightedGraph:
    """The matching problem behind a maximum cut of a triangulated sphere; costs are raised by 1."""
    points = rng.normal(size=(edges // 9, 3))
    across = ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True)).neighbors
    v = np.arange(across.size)
    facing = 3 * across.ravel() + (across[across.ravel()] == (v // 3)[:, None]).argmax(axis=1)
    ends = np.hstack([(v, v - v % 3 + (v + 1) % 3), (v[v < facing], facing[v < facing])])
    costs = np.append(np.zeros_like(v), rng.integers(dearest + 1, size=len(v) // 2))
    return _weighed(ends.T, costs + 1)


def _two_sided(costs: Integers) -> WeightedGraph:
    rows, columns = np.indices(costs.shape).reshape(2, -1)
    return normalise(range(2 * len(costs)), rows, columns + len(costs), costs.ravel())


def dense_random(edges: int, rng: Rng, *, dearest: int) -> WeightedGraph:
    return _two_sided(rng.integers(1, dearest + 1, size=(math.isqrt(edges),) * 2))


def dense_geometric(edges: int, rng: Rng) -> WeightedGraph:
    return _two_sided(cdist(*rng.random((2, math.isqrt(edges), 2)) * 10**6).astype(np.int64) + 1)


def dense_products(edges: int, rng: Rng) -> WeightedGraph:
    """Machol and Wien's costs i * j, for which every row prefers the same column."""
    ranks = np.arange(1, math.isqrt(edges) + 1)
    return _two_sided(np.outer(ranks, ranks))


def two_sided_pairs(edges: int, rng: Rng) -> Integers:
    """Ten random columns for each row, among them a perfect matching."""
    side = edges // 10
    columns = np.append(rng.permutation(side), rng.integers(side, size=9 * side))
    return distinct(2 * side, np.tile(np.arange(side), 10), side + columns)


HEAVIEST: dict[str, Family] = {
    "G(n,m), 1..1000": family(random_pairs, SPREAD),
    "G(n,m), unit": family(random_pairs, UNIT),
    "G(n,m), nearly equal": family(random_pairs, NEARLY_EQUAL),
    "G(n,m), p(u) + p(v)": family(random_pairs, vertex_sums),
    "cubic, nearly equal": family(cubic_pairs, NEARLY_EQUAL),
    "hubs, nearly equal": family(hub_pairs, NEARLY_EQUAL),
    "universal vertices, nearly equal": family(universal_pairs, NEARLY_EQUAL),
    "triangle tube, nearly equal": family(triangle_tube, NEARLY_EQUAL),
    "geometric, p(u) + p(v)": family(disc_pairs, vertex_sums),
    "grid, 1000..1009": family(grid_pairs, between(1000, 1009)),
    "triangular lattice, nearly equal": family(triangular_pairs, NEARLY_EQUAL),
    "Delaunay, 10^7 - length": lambda edges, rng: reversed_weights(delaunay(edges, rng), 10**7),
    "triangle chain, unit": family(triangle_chain, UNIT),
    "triangle tube, unit": family(triangle_tube, UNIT),
    "clique with pendants, unit": family(clique_with_pendants, UNIT),
    "alternating path": alternating_path,
}

PERFECT: dict[str, Family] = {
    "planted, 1..10^6": family(planted_pairs, between(1, 10**6)),
    "Delaunay": delaunay,
    "Delaunay, tied lengths": lambda edges, rng: delaunay(edges, rng, tied=True),
    "planar cut, 0..10^6": lambda edges, rng: planar_cut(edges, rng, dearest=10**6),
    "planar cut, 0..1": lambda edges, rng: planar_cut(edges, rng, dearest=1),
    "complete geometric": complete_geometric,
    "Swiss tournament": swiss_tournament,
}

DENSE: dict[str, Family] = {
    "dense, 1..10^6": lambda edges, rng: dense_random(edges, rng, dearest=10**6),
    "dense, 1..100": lambda edges, rng: dense_random(edges, rng, dearest=100),
    "dense, distances": dense_geometric,
}
DENSE_AND_CUBIC: dict[str, Family] = {"dense, i * j": dense_products}  # so it is timed smaller

SPARSE: dict[str, Family] = {
    "sparse, 1..10^6": family(two_sided_pairs, between(1, 10**6)),
    "sparse, 1..100": family(two_sided_pairs, between(1, 100)),
}
