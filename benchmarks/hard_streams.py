"""Streams of updates on the graphs of `hard_graphs`. Each takes a number of vertices."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import hard_graphs
import numpy as np
from hard_graphs import HEAVIEST, Family
from workloads import NO_ROWS, Rng, Rows, Workload

from lowloss.core.graph import WeightedGraph

Order = Callable[[WeightedGraph, Rng], tuple[Rows, Rows]]  # the edges at the start, and updates


def _rows(graph: WeightedGraph, order: np.ndarray) -> Rows:
    return Rows(graph.u[order], graph.v[order], graph.w[order])


def _in_turn(first: Rows, second: Rows) -> Rows:
    return Rows(*(np.column_stack(pair).ravel() for pair in zip(first, second, strict=True)))


def _deleting(rows: Rows) -> Rows:
    return rows._replace(w=np.zeros_like(rows.w))


def at_random(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    return NO_ROWS, _rows(graph, rng.permutation(graph.m))


def by_vertex(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    """Each vertex arrives with its edges to earlier ones; a lattice arrives row by row."""
    return NO_ROWS, _rows(graph, np.argsort(graph.v, kind="stable"))


def by_list(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    """Each vertex arrives with its edges to later ones, as in a sorted file."""
    return NO_ROWS, _rows(graph, np.arange(graph.m))


def lightest_first(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    shuffled = rng.permutation(graph.m)
    return NO_ROWS, _rows(graph, shuffled[np.argsort(graph.w[shuffled], kind="stable")])


def emptying(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    """Delete nine tenths of the edges, in random order."""
    rows = _rows(graph, rng.permutation(graph.m))
    return rows, _deleting(rows.part(0, graph.m * 9 // 10))


def sliding(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    """Hold half of the edges, and replace them one by one with the other half."""
    rows, half = _rows(graph, rng.permutation(graph.m)), graph.m // 2
    return rows.part(0, half), _in_turn(rows.part(half, 2 * half), _deleting(rows.part(0, half)))


def swinging(graph: WeightedGraph, rng: Rng) -> tuple[Rows, Rows]:
    """Double an edge's weight, and restore the one doubled longest ago; one in 50 is doubled."""
    rows, lag = _rows(graph, rng.permutation(graph.m)), graph.m // 50
    doubled = rows._replace(w=2 * rows.w)
    start = rows._replace(w=np.append(doubled.w[:lag], rows.w[lag:]))
    return start, _in_turn(doubled.part(lag, lag + graph.m // 8), rows.part(0, graph.m // 8))


_ORDERS: dict[str, Order] = {
    "random order": at_random,
    "vertex by vertex": by_vertex,
    "sorted": by_list,
    "lightest first": lightest_first,
    "emptying": emptying,
    "sliding": sliding,
    "swinging": swinging,
}
_FAMILIES: dict[str, Family] = HEAVIEST | {
    "two sides, unit": hard_graphs.family(hard_graphs.two_sided_pairs, hard_graphs.UNIT)
}
_EDGES_PER_VERTEX = {"cubic": 1.5, "grid": 2, "Delaunay": 3, "triangular": 3, "hubs": 6}


def stream(family: str, order: str, n: int) -> Workload:
    rng, shape = np.random.default_rng(0), family.replace(",", " ").split()[0]
    graph = _FAMILIES[family](int(n * _EDGES_PER_VERTEX.get(shape, 5)), rng)
    return Workload(f"{family}; {order}", graph.n, *_ORDERS[order](graph, rng))


def shrinking_star(n: int) -> Workload:
    weights = (10**9 * 0.98 ** np.arange(n)).astype(np.int64) + 1
    spokes = Rows(np.zeros(n, np.int64), np.arange(1, n + 1), weights)
    leaving = _deleting(spokes.part(0, min(n // 2, 500)))
    return Workload("star; the heaviest edge leaves", n + 1, spokes, leaving)


def dwarfing_edge(n: int) -> Workload:
    start = stream("G(n,m), 1..1000", "emptying", n).start
    visits = Rows(*np.tile([[n, n], [n + 1, n + 1], [2**52, 0]], 10))
    return Workload("G(n,m), 1..1000; an edge of 2^52 comes and goes", n + 2, start, visits)


def _beginning(family: str, order: str, count: int, eps: float, n: int) -> Workload:
    whole = stream(family, order, n)
    return replace(whole, name=f"{whole.name}, eps = {eps:g}", updates=whole.updates.part(0, count))


STREAMS: list[Callable[[int], Workload]] = [
    partial(stream, family, order)
    for family, order in [
        ("G(n,m), unit", "random order"),
        ("G(n,m), unit", "sliding"),
        ("G(n,m), nearly equal", "random order"),
        ("G(n,m), nearly equal", "emptying"),
        ("G(n,m), nearly equal", "swinging"),
        ("G(n,m), 1..1000", "lightest first"),
        ("two sides, unit", "random order"),
        ("grid, 1000..1009", "sorted"),
        ("grid, 1000..1009", "random order"),
        ("Delaunay, 10^7 - length", "vertex by vertex"),
        ("triangular lattice, nearly equal", "sorted"),
        ("cubic, nearly equal", "random order"),
        ("hubs, nearly equal", "vertex by vertex"),
    ]
]

# With the eps for each. Here one update can cost time in proportion to the whole graph.
SLOW_STREAMS: list[tuple[Callable[[int], Workload], float]] = [
    (shrinking_star, 0.01),
    (dwarfing_edge, 0.01),
    *(
        (partial(_beginning, "G(n,m), nearly equal", "emptying", count, eps), eps)
        for eps, count in [(0.001, 10_000), (0, 500)]
    ),
]
