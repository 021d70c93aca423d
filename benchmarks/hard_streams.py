"""Streams of updates on the graphs of `hard_graphs`. Each takes a number of vertices."""

from collections.abc import Callable
from functools import partial

import hard_graphs
import numpy as np
from hard_graphs import MAXIMUM_WEIGHT, Family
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
    """Double an edge's weight, then give it back its own."""
    rows = _rows(graph, rng.permutation(graph.m))
    chosen = rows.part(0, graph.m // 4)
    return rows, _in_turn(chosen._replace(w=2 * chosen.w), chosen)


_ORDERS: dict[str, Order] = {
    "random order": at_random,
    "vertex by vertex": by_vertex,
    "lightest first": lightest_first,
    "emptying": emptying,
    "sliding": sliding,
    "swinging": swinging,
}
_FAMILIES: dict[str, Family] = MAXIMUM_WEIGHT | {
    "double cover, unit": hard_graphs.family(hard_graphs.two_sided_pairs, hard_graphs.UNIT)
}
_EDGES_PER_VERTEX = {
    "grid": 2,
    "Delaunay": 3,
    "triangular": 3,
    "cubic": 1.5,
    "hubs": 6,
    "geometric": 6,
}


def stream(family: str, order: str, n: int) -> Workload:
    rng, shape = np.random.default_rng(0), family.replace(",", " ").split()[0]
    graph = _FAMILIES[family](int(n * _EDGES_PER_VERTEX.get(shape, 5)), rng)
    return Workload(f"{family}; {order}", graph.n, *_ORDERS[order](graph, rng))


STREAMS: list[Callable[[int], Workload]] = [
    partial(stream, family, order)
    for family, order in [
        ("G(n,m), unit", "random order"),
        ("G(n,m), unit", "vertex by vertex"),
        ("G(n,m), unit", "sliding"),
        ("G(n,m), nearly equal", "random order"),
        ("G(n,m), nearly equal", "emptying"),
        ("G(n,m), nearly equal", "swinging"),
        ("G(n,m), p(u) + p(v)", "random order"),
        ("G(n,m), 1..1000", "lightest first"),
        ("double cover, unit", "random order"),
        ("grid, 1000..1009", "vertex by vertex"),
        ("grid, 1000..1009", "random order"),
        ("Delaunay, 10^7 - length", "vertex by vertex"),
        ("triangular lattice, nearly equal", "random order"),
        ("cubic, nearly equal", "random order"),
        ("hubs, nearly equal", "vertex by vertex"),
    ]
]
