"""Trials for Lemmas 6.1 and 6.2: a dynamic matcher as the oracle, and lazy rebuilding."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.core.graph import Edge
from lowloss.experiments.adversaries import attacker, oblivious, play
from lowloss.experiments.black_boxes import Meter, Spendthrift
from lowloss.experiments.families import random_graph
from lowloss.experiments.streams import sliding_window
from lowloss.experiments.sweep import Row
from lowloss.paper.additive import run_framework
from lowloss.paper.auxiliary import AuxiliaryOracle
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.extension import Extension
from lowloss.paper.oracles import (
    InducedQuery,
    ListedBipartite,
    QueryCount,
    check_answer,
    exact_oracle,
)
from lowloss.paper.parameters import Parameters


class _NoPendants(LazyBlackBox):
    """The control: it ignores pendant edges, so it matches the whole graph whatever is asked."""

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._first_partner = side // 2
        super().__init__(side, edges, eps)

    def insert(self, left: int, right: int) -> None:
        if max(left, right) < self._first_partner:
            super().insert(left, right)

    def delete(self, left: int, right: int) -> None:
        if max(left, right) < self._first_partner:
            super().delete(left, right)


BOXES = {"lazy": LazyBlackBox, "spendthrift": Spendthrift, "no pendants": _NoPendants}


def oracle_trial(box: str, eps: float, seed: int, side: int, queries: int) -> Iterator[Row]:
    """Ask about a drifting set of vertices of a random bipartite graph, which changes as well."""
    rng = np.random.default_rng(seed)
    edges = list(dict.fromkeys((u, v) for u, v in rng.integers(side, size=(5 * side, 2)).tolist()))
    oracle = AuxiliaryOracle(side, edges[queries:], eps, BOXES[box])
    asked = rng.random((2, side)) < 0.5
    for step in range(queries):
        oracle.insert(*edges[queries - 1 - step])
        oracle.delete(*edges.pop())
        asked ^= rng.random(asked.shape) < 1 / side
        query = InducedQuery(*(np.flatnonzero(row).tolist() for row in asked))
        graph = ListedBipartite(side, edges[queries - 1 - step :])
        check_answer(query, answer := oracle(query), graph.adjacent)
        best = len(exact_oracle(graph)(query))
        yield {"best": best, "shortfall": best - len(answer), "n": 2 * side}


def pendant_trial(n: int, eps: float, seed: int) -> Row:
    """Count the pendant edges sent during one run of the framework."""
    rng, meter, count = np.random.default_rng(seed), Meter(), QueryCount()
    graph, parameters = random_graph(n, rng), Parameters.practical(eps)
    extension = Extension(n, parameters.resolution, graph.max_weight)
    edges = [copy for edge in graph.edges() for copy in extension.edges_of(*edge)]
    oracle = AuxiliaryOracle(extension.side, edges, float(parameters.black_box_eps), meter)
    run_framework(graph, parameters, rng, lambda _: oracle, count=count)
    sent = meter.count["pendant insertions"] + meter.count["pendant deletions"]
    return {
        "queries": count.queries,
        "pendant updates a query": round(sent / count.queries),
        "vertices of the extension": 2 * extension.side,
    }


def lazy_trial(
    adversary: str, eps: float, seed: int, n: int, steps: int, rebuilding: bool = True
) -> Iterator[Row]:
    """Follow the additive matcher, in units of eps * W * n."""
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng)
    build = partial(DynamicAdditive, parameters=Parameters.practical(eps), rng=rng)
    lazy_eps = eps if rebuilding else math.inf
    matcher = build(n, list(graph.edges()), graph.max_weight, lazy_eps=lazy_eps)
    source = (
        attacker(n // 2)
        if adversary == "adaptive"
        else oblivious(sliding_window(graph, steps, rng))
    )
    unit = eps * graph.max_weight * n
    loss_when_rebuilt: dict[int, float] = {}
    for row in play(matcher, graph, source, steps):
        loss = (row["optimum"] - row["weight"]) / unit
        since = loss - loss_when_rebuilt.setdefault(matcher.rebuilds, loss)
        yield {**row, "loss": loss, "since rebuild": since, "rebuilds": matcher.rebuilds}
