"""The product oracle alone, and the offline matchers that stand on it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching
from lowloss.core.verification import check_matching
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import numbered_graph, random_graph
from lowloss.experiments.streams import Update, sliding_window, snapshots
from lowloss.paper.isolation import sweep_limit
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.offline import Wrap, unweighted_offline, weighted_offline
from lowloss.paper.oracles import InducedQuery
from lowloss.paper.parameters import Parameters
from lowloss.paper.product_oracle import Batch, ProductCost, ProductOracle, Triples

Row = dict[str, Any]
Rng = np.random.Generator
Stream = tuple[WeightedGraph, list[Update]]
OMEGAS = [3, 2.81, 2.37]


class _LateSampling(ProductOracle):
    """The control: leaves out the first round of sampling, without which it would never end."""

    _started = False

    def _sample(self, batch: Batch) -> Triples:
        query, row, column = super()._sample(batch)
        kept, self._started = len(query) * self._started, True
        return query[:kept], row[:kept], column[:kept]


def drifting_graphs(n: int, k: int, drift: float, rng: Rng) -> Iterator[csr_array]:
    """Yield k bipartite graphs: a complete block, and 2 n edges of which drift * n move a step."""
    block, moving = n // 2, round(drift * n)
    rows, columns = np.divmod(np.arange(block // 2 * block), block)
    loose = rng.integers(n, size=(2, 2 * n))
    for step in range(k):
        ends = np.append(rows, loose[0]), np.append(columns, loose[1])
        yield csr_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(n, n))
        moved = (np.arange(moving) + step * moving) % (2 * n)
        loose[:, moved] = rng.integers(n, size=(2, moving))


def oracle_trial(
    n: int, k: int, groups: int, seed: int, drift: float = 0.016, fault: str = ""
) -> Row:
    """Ask each graph about a random three quarters of each side. Costs are per query and vertex."""
    rng = np.random.default_rng(seed)
    graphs = list(drifting_graphs(n, k, drift, rng))
    kind = _LateSampling if fault == "no sampling" else ProductOracle
    oracle = kind([graphs[0]] * k if fault == "no correction" else graphs, groups, rng)
    sides = [[np.flatnonzero(rng.random(n) < 0.75).tolist() for _ in "LR"] for _ in graphs]
    answers = oracle({number: InducedQuery(*query) for number, query in enumerate(sides)})
    shares = []
    for graph, (left, right), answer in zip(graphs, sides, answers.values(), strict=True):
        largest = (maximum_bipartite_matching(graph[left][:, right]) >= 0).sum()
        shares.append(graph[tuple(np.transpose(answer))].sum() / largest)
    cost = oracle.cost
    return {
        "share of maximum": min(shares),
        "found by products": cost.edges_by_products / sum(map(len, answers.values())),
        "sweeps": cost.sweeps,
        "sweep bound": sweep_limit(n),
        "products": cost.shapes.total(),
        "samples": cost.samples / (k * n),
        "corrections": cost.corrections / (k * n),
        **{f"omega {omega}": cost.multiplications(omega) / (k * n) for omega in OMEGAS},
    }


def scaling_trial(n: int, seed: int) -> Row:
    """Run the oracle with the k and D of Corollary 1.7."""
    return oracle_trial(n, math.ceil(n**0.579), math.ceil(n**0.421), seed)


def _uniform(count: int, rng: Rng) -> Stream:
    graph = random_graph(40, rng, degree=4)
    return graph, sliding_window(graph, count, rng)


def _spread(count: int, rng: Rng) -> Stream:
    """Weights from 1 to a million, deleted heaviest first, so that light ones come to matter."""
    shape = random_graph(40, rng, degree=(count + 10) / 20)
    edges = [(u, v, round(10 ** rng.uniform(0, 6))) for u, v, _ in shape.edges()]
    heaviest = sorted(edges, key=lambda edge: edge[2], reverse=True)[:count]
    return numbered_graph(40, edges), [(u, v, 0) for u, v, _ in heaviest]


def _few_hubs(count: int, rng: Rng) -> Stream:
    """Every edge touches one of 3 hubs among 2,000 vertices, so no matching has 4 edges."""
    leaves = (3 + rng.permutation(1997)).tolist()
    edges = [(leaf % 3, leaf, int(rng.integers(1, 101))) for leaf in leaves[: 30 + count]]
    live, updates = edges[:30], list[Update]()
    for edge in edges[30:]:
        live.remove(heaviest := max(live, key=lambda edge: edge[2]))
        live.append(edge)
        updates += [(*heaviest[:2], 0), edge]
    return numbered_graph(2000, edges[:30]), updates[:count]


STREAMS: dict[str, Callable[[int, Rng], Stream]] = {
    "uniform weights": _uniform,
    "spread weights": _spread,
    "tiny matching": _few_hubs,
}


def weighted_trial(stream: str, eps: float, seed: int, count: int, bare: bool = False) -> list[Row]:
    """Corollary 1.7. With ``bare``, the transformations of Lemma 3.3 are left out."""
    graph, updates = STREAMS[stream](count, np.random.default_rng(seed))
    wrap: Wrap = (lambda inner, parameters, rng: inner) if bare else multiplicative
    cost = ProductCost()
    matchings = weighted_offline(graph, updates, Parameters.practical(eps), seed, cost, wrap)
    return _judged((graph, updates), matchings, cost)


def unweighted_trial(eps: float, seed: int, n: int, count: int, stale: bool = False) -> list[Row]:
    """Theorem 1.6 on a sliding window. With ``stale``, snapshots are ten times too rare."""
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng, degree=3, max_weight=1)
    updates, parameters, cost = (
        sliding_window(graph, count, rng),
        Parameters.practical(eps),
        ProductCost(),
    )
    if stale:
        parameters = replace(parameters, lazy_share=10 * eps)
    return _judged(
        (graph, updates), unweighted_offline(graph, updates, parameters, seed, cost), cost
    )


def _judged(stream: Stream, matchings: list[Matching], cost: ProductCost) -> list[Row]:
    graph, updates = stream
    totals = {
        name: getattr(cost, name)
        for name in ("batches", "queries", "edges_by_sampling", "edges_by_products")
    }
    rows: list[Row] = []
    for edges, matching in zip(snapshots(graph.edges(), updates), matchings, strict=True):
        check_matching(numbered_graph(graph.n, edges), matching)
        rows.append({"update": len(rows) + 1, "ratio": matching.weight / optimum(edges), **totals})
    return rows
