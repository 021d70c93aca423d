"""Simple weighted matchers that do well on most graphs, though none can promise 1 - eps.

Each maps a list of (u, v, w) to a list of pairs.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from lowloss.core.checks import Weight
from lowloss.core.dynamic import total_weight
from lowloss.core.graph import Edge, WeightedEdge
from lowloss.experiments.rivals.exact import heaviest_pairs


def greedy(edges: list[WeightedEdge]) -> list[Edge]:
    """Take the heaviest free edge again and again."""
    return _pairs(_first_fit(_by_weight(edges)))


def greedy_by_degree(edges: list[WeightedEdge]) -> list[Edge]:
    """One greedy pass by w^2 / (d(u) + d(v)), where d is the total weight at a vertex."""
    degree: dict[int, Weight] = Counter()  # type: ignore[assignment]
    for u, v, weight in edges:
        degree[u] += weight
        degree[v] += weight

    def score(edge: WeightedEdge) -> Fraction:
        u, v, weight = edge
        return Fraction(weight) ** 2 / Fraction(degree[u] + degree[v])

    return _pairs(_first_fit(sorted(edges, key=score, reverse=True)))


def largest_matching(edges: list[WeightedEdge]) -> list[Edge]:
    """Match as many vertices as possible, whatever the weights."""
    return heaviest_pairs(_pairs(edges))


def best_threshold(edges: list[WeightedEdge]) -> list[Edge]:
    """For each halving of a threshold, top up a largest matching above it. Keep the heaviest."""
    ordered = _by_weight(edges)
    edge_at = {edge[:2]: edge for edge in edges}
    tries: list[list[WeightedEdge]] = [[]]
    above: list[WeightedEdge] = []
    halvings = 0
    while len(above) < len(edges):
        halvings += 1
        before, above = above, [edge for edge in edges if edge[2] * 2**halvings > ordered[0][2]]
        if len(above) > len(before):
            tries.append(_first_fit([*map(edge_at.__getitem__, largest_matching(above)), *ordered]))
    return _pairs(max(tries, key=total_weight))


def local_search(edges: list[WeightedEdge], new_edges: int) -> list[Edge]:
    """Greedy, then any improving alternating path or cycle with at most ``new_edges`` new edges.

    With k new edges it keeps k / (k + 1) of the optimum, at a cost that is exponential in k.

    >>> path = [(0, 1, 9), (1, 2, 10), (2, 3, 9), (3, 4, 10), (4, 5, 9)]
    >>> local_search(path, 2), local_search(path, 3)
    ([(1, 2), (3, 4)], [(0, 1), (2, 3), (4, 5)])
    """
    weight: dict[int, dict[int, Fraction | int]] = {}
    for u, v, w in edges:  # exact, so that rounding cannot make a circle of improvements
        exact = w if isinstance(w, int) else Fraction(w)
        weight.setdefault(u, {})[v] = weight.setdefault(v, {})[u] = exact
    mate = {a: b for u, v in greedy(edges) for a, b in ((u, v), (v, u))}

    def extend(path: list[int], gain: Fraction | int) -> list[int]:
        """``path`` lists the ends of the new edges, then the vertex that the next one leaves."""
        for v, w in weight[path[-1]].items():
            if v in path or v == mate.get(path[-1]):
                continue
            goes_on = v in mate and mate[v] != path[0]  # a cycle's last old edge is paid for
            total = gain + w - (weight[v][mate[v]] if goes_on else 0)
            if total > 0:
                return [*path, v]
            room = len(path) + 1 < 2 * new_edges
            if goes_on and room and (found := extend([*path, v, mate[v]], total)):
                return found
        return []

    improved = True
    while improved:
        improved = False
        for first in weight:
            if path := extend([first], -weight[first][mate[first]] if first in mate else 0):
                for vertex in path:
                    if vertex in mate:
                        del mate[mate.pop(vertex)]
                for u, v in zip(path[::2], path[1::2], strict=True):
                    mate[u], mate[v] = v, u
                improved = True
    return [(u, v) for u, v, _ in edges if mate.get(u) == v]


HEURISTICS: dict[str, Callable[[list[WeightedEdge]], list[Edge]]] = {
    "greedy": greedy,
    "greedy by degree": greedy_by_degree,
    "ignores weights": largest_matching,
    "best threshold": best_threshold,
    **{f"local search {k}": partial(local_search, new_edges=k) for k in (2, 3, 4, 5)},
}


def _by_weight(edges: list[WeightedEdge]) -> list[WeightedEdge]:
    return sorted(edges, key=lambda edge: edge[2], reverse=True)


def _first_fit(edges: Iterable[WeightedEdge]) -> list[WeightedEdge]:
    taken: set[int] = set()
    matching = []
    for edge in edges:
        if taken.isdisjoint(edge[:2]):
            taken.update(edge[:2])
            matching.append(edge)
    return matching


def _pairs(edges: Iterable[WeightedEdge]) -> list[Edge]:
    return [(u, v) for u, v, _ in edges]
