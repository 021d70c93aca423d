"""Trials for Appendix A: vertex sparsification and weight classes, apart and together."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory, total_weight
from lowloss.core.graph import WeightedEdge, WeightedGraph
from lowloss.experiments.adversaries import attacker, colliding_set, hub_graph, oblivious, play
from lowloss.experiments.exact import heaviest_pairs, optimum
from lowloss.experiments.families import Rng, numbered_graph, random_graph
from lowloss.experiments.sweep import Row
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher
from lowloss.paper.sparsification import Contraction, Sparsified, hashings
from lowloss.paper.weight_classes import WeightClasses


def exact_matcher(n: int, edges: list[WeightedEdge], max_weight: Weight) -> DynamicMatcher:
    """A `MatcherFactory` that loses nothing, to show what a wrapper costs on its own."""
    return LazyStatic(heaviest_pairs, edges)


def wide_graph(n: int, rng: Rng, span: float) -> WeightedGraph:
    """A random graph with weights from 1 to ``span``, spread evenly on a logarithmic scale."""
    return numbered_graph(
        n, ((u, v, span ** rng.random()) for u, v, _ in random_graph(n, rng).edges())
    )


def isolation_trial(chooser: str, count: int, seed: int, n: int, mu: int, eps: float) -> Row:
    """Find the share of a set of 2 mu vertices that the best of ``count`` hashings isolates."""
    rng = np.random.default_rng(seed)
    partitions = hashings(n, math.ceil(8 * mu / eps), count, seed)
    chosen = (
        colliding_set(partitions, 2 * mu)
        if chooser == "knows the hashings"
        else rng.choice(n, 2 * mu, replace=False).tolist()
    )
    return {"alone": max(map(_share_alone, partitions[:, chosen]))}


def _share_alone(buckets: NDArray[np.int64]) -> float:
    return float((np.unique(buckets, return_counts=True)[1] == 1).sum() / len(buckets))


def insider_trial(seed: int, n: int, mu: int, eps: float) -> Row:
    """Read the library's own hashings, and move the graph to disjoint edges that collide in all."""
    rng, graph = np.random.default_rng(seed), numbered_graph(n, ((v, v + mu, 1) for v in range(mu)))
    start = list(graph.edges())
    matcher = Sparsified(
        n, start, 1, inner=exact_matcher, parameters=Parameters.practical(eps), rng=rng
    )
    ends = colliding_set(np.array([each.bucket for each in matcher.contractions]), 2 * mu)
    new = zip(ends[:mu], ends[mu:], strict=True)
    updates = [*((u, v, 0) for u, v, _ in start), *((u, v, 1) for u, v in new)]
    *_, last = play(matcher, graph, oblivious(updates))
    return last


def size_trial(n: int, largest: int, eps: float, seed: int) -> Iterator[Row]:
    """Grow a matching of disjoint edges and shrink it again, watching the number of buckets."""
    rng = np.random.default_rng(seed)
    matcher = Sparsified(
        n, [], 1, inner=exact_matcher, parameters=Parameters.practical(eps), rng=rng
    )
    updates = [(2 * i, 2 * i + 1, weight) for weight in (1, 0) for i in range(largest)][:-1]
    for row in play(matcher, numbered_graph(n, []), oblivious(updates)):
        if row["optimum"]:
            yield {"mu": row["optimum"], "buckets": matcher.buckets}


def contraction_trial(per_edge: float, seed: int, n: int, mu: int, span: float) -> Row:
    """Compare the best of the practical number of contractions with the graph itself."""
    edges = list(hub_graph(n, np.random.default_rng(seed), mu, 1, span).edges())
    buckets, count = math.ceil(per_edge * mu), Parameters.practical(0.5).partitions
    kept = max(
        total_weight(Contraction(bucket, buckets, edges, span, exact_matcher).matched())
        for bucket in hashings(n, buckets, count, seed).tolist()
    )
    return {"ratio": kept / optimum(edges)}


def _factory(lemma: str, wrapped: bool, eps: float, rng: Rng) -> MatcherFactory:
    """Return an additive matcher, alone or inside the lemma's wrapper: the same one either way."""
    parameters = Parameters.practical(eps)
    if lemma == "A.3":
        # The proof's eps^2 / W^2, with W = 2. It is too fine for the framework, so we are lazy
        # around an exact solver, which is as good an additive matcher as any.
        def lazy(n: int, edges: list[WeightedEdge], max_weight: Weight) -> DynamicMatcher:
            return LazyStatic(heaviest_pairs, edges, additive=eps**2 / 256 * max_weight * n)

        return partial(Sparsified, inner=lazy, parameters=parameters, rng=rng) if wrapped else lazy
    inner = class_matcher(parameters, rng)
    if not wrapped:
        return inner
    if lemma == "A.4":
        return partial(WeightClasses, inner=inner, parameters=parameters)
    return multiplicative(inner, parameters, rng)


def wrapper_trial(lemma: str, wrapped: bool, seed: int, eps: float, steps: int) -> Iterator[Row]:
    """Play the adaptive adversary against a matcher, on the graphs that need the lemma."""
    rng = np.random.default_rng(seed)
    if lemma == "A.3":
        graph = hub_graph(100_000, rng, hubs=8, degree=12, span=2)
    elif lemma == "A.4":
        graph = wide_graph(24, rng, span=1e6)
    else:
        graph = hub_graph(20_000, rng, hubs=3, degree=16, span=1e6)
    matcher = _factory(lemma, wrapped, eps, rng)(graph.n, list(graph.edges()), graph.max_weight)
    adversary = attacker(20 if lemma == "A.3" else math.inf)
    yield from play(matcher, graph, adversary, steps)
