"""Lemma 5.2 as an implication: on states that meet Property 5.1, and that no algorithm made.

The matching, blossoms, prices and deleted sets are drawn first. The graph is then the worst that
the property allows them: each matched edge as light as it may be, and every other pair as heavy.
No other graph for that state has a larger loss. W is ``resolution``, so a price unit is 1.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from lowloss.core.blossoms import FREE, Blossom, match_across, matched_pairs, shrink
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.instances.families import numbered_graph
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper.framework import FrameworkState
from lowloss.paper.relaxation import RelaxationChecker

TERMS = ["tightness", "free prices", "E_del", "M_del", "F_del"]
"""The terms of the bound. Each pays for one allowance of Property 5.1."""


def any_state_trial(
    n: int, resolution: int, draws: int, seed: int, lowest_price: int = 0
) -> Iterator[dict[str, Any]]:
    """Yield the loss and the proof's bound, for each drawn state that the checker of 5.1 accepts.

    A negative ``lowest_price`` is a control: the states need not meet non-negativity then.
    """
    rng = np.random.default_rng([seed, n, resolution])
    for _ in range(draws):
        free_price = int(rng.integers(3))
        state = _matched_blossoms(n, rng)
        _set_prices(state, resolution, free_price, lowest_price, rng)
        matched = matched_pairs(state.mate)
        state.deleted_matched_edges = {edge for edge in matched if rng.integers(4 * n) < 3}
        deleted = [edge for edge in combinations(range(n), 2) if rng.integers(n * n) == 0]
        graph = _worst_graph(state, deleted, resolution)
        if graph.max_weight < resolution:
            continue
        checker = RelaxationChecker(graph, resolution, optimum)
        checker.deleted_edges.update(deleted)
        checker.round_ended(state)
        report = checker.reports[0]
        if any(
            faults
            for clause, faults in report.violations.items()
            if clause != "non-negativity" or lowest_price >= 0
        ):
            continue
        best = optimum(graph.edges())
        yield {
            "optimum": best,
            "loss": best - report.weight,
            "bound": report.loss_bound,
            "blossoms": len(state.z),
            "tightness": 2 * len(matched),
            "free prices": free_price * state.mate.count(FREE),
            "E_del": resolution * optimum(deleted),
            "M_del": resolution * len(state.deleted_matched_edges),
            "F_del": resolution * len(state.deleted_free_vertices),
        }


def _matched_blossoms(n: int, rng: np.random.Generator) -> FrameworkState:
    """Draw blossoms, which may nest, and a matching that respects them. All prices are 0."""

    def any_vertex(blossom: Blossom) -> int:
        return blossom.vertices[rng.integers(len(blossom))]

    roots = [Blossom((v,)) for v in range(n)]
    state = FrameworkState([FREE] * n, list(roots), [0] * n)
    for length in rng.choice([3, 3, 5], size=rng.integers(3)).tolist():
        if length <= len(roots):
            roots = [roots[i] for i in rng.permutation(len(roots))]
            ring = roots[:length]
            cycle = [
                (any_vertex(ring[i]), any_vertex(ring[(i + 1) % length])) for i in range(length)
            ]
            roots[:length] = [blossom := shrink(ring, cycle)]
            state.z[blossom] = 0
            for vertex in blossom.vertices:
                state.root_of[vertex] = blossom

    bases = [any_vertex(roots[i]) for i in rng.permutation(len(roots))]
    for base in bases:
        for u, v in state.root_of[base].matching_without(base):
            state.mate[u], state.mate[v] = v, u
    pairs = list(zip(bases[::2], bases[1::2], strict=False))
    match_across(state.mate, state.root_of, pairs[rng.integers(2) :])
    return state


def _set_prices(
    state: FrameworkState, resolution: int, free_price: int, lowest: int, rng: np.random.Generator
) -> None:
    state.rounds = resolution // 2 - free_price
    for blossom in state.z:
        state.z[blossom] = 2 * int(rng.integers(blossom in state.root_of, resolution // 6 + 2))
    for vertex, partner in enumerate(state.mate):
        if partner != FREE:
            state.y[vertex] = int(rng.integers(lowest, 2 * resolution // 3))
        elif rng.integers(4):
            state.y[vertex] = free_price
        else:
            state.y[vertex] = int(rng.integers(resolution + 1))
            state.deleted_free_vertices.add(vertex)


def _worst_graph(state: FrameworkState, deleted: list[Edge], resolution: int) -> WeightedGraph:
    edges = []
    for u, v in combinations(range(len(state.mate)), 2):
        around = (z for blossom, z in state.z.items() if {u, v} <= set(blossom.vertices))
        paid = state.y[u] + state.y[v] + sum(around)
        if state.mate[u] == v:
            slack = resolution if (u, v) in state.deleted_matched_edges else 2
            weight = max(paid - slack, 1)
        else:
            weight = resolution if (u, v) in deleted else paid
        if weight > 0:
            edges.append((u, v, min(weight, resolution)))
    return numbered_graph(len(state.mate), edges)
