"""Trials for Appendix A: vertex sparsification and weight classes, apart and together."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from functools import partial

import numpy as np

from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory, total_weight
from lowloss.core.graph import Edge, WeightedEdge
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.adversaries import (
    attacker,
    colliding_set,
    oblivious,
    play,
    trap_chain,
)
from lowloss.experiments.instances.families import numbered_graph, random_graph
from lowloss.experiments.rivals.exact import heaviest_pairs, optimum
from lowloss.experiments.rivals.inner_matchers import (
    Tally,
    Waste,
    Wasteful,
    greedy_pairs,
    remembering,
)
from lowloss.experiments.topics.multiplicative.errata import HeaviestOnly
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.rehearsal import rehearsed
from lowloss.paper.sparsification import Contraction, EveryGuess, Sparsified, hashings
from lowloss.paper.weight_classes import WeightClasses


def exact_matcher(n: int, edges: list[WeightedEdge], max_weight: Weight) -> DynamicMatcher:
    """A `MatcherFactory` that loses nothing, to show what a wrapper costs on its own."""
    return LazyStatic(heaviest_pairs, edges)


def hashings_needed(n: int, eps: float) -> int:
    """Return how many hashings into 8 mu / eps buckets serve every set of 2 mu vertices, w.h.p.

    A set expects eps mu / 4 collisions, so by Chernoff's bound it has over eps mu with probability
    at most exp(-0.63 eps mu). There are under n^(2 mu) sets.
    """
    return math.ceil(5 * math.log(n) / eps)


def _lemma_constants(n: int, eps: float) -> Parameters:
    """Return the constants with which Lemma A.1 holds for this n and eps."""
    practical = Parameters.practical(eps)
    return replace(practical, buckets_per_edge=8 / eps, partitions=hashings_needed(n, eps))


def hashing_trial(chooser: str, count: int, seed: int, n: int, mu: int, eps: float) -> Row:
    """Choose 2 mu vertices, pair them by edges of weight 4 or 5, and try ``count`` hashings."""
    rng, buckets = np.random.default_rng(seed), math.ceil(8 * mu / eps)
    partitions = hashings(n, buckets, count, seed)
    chosen = (
        colliding_set(partitions, 2 * mu)
        if chooser == "knows the hashings"
        else rng.choice(n, 2 * mu, replace=False).tolist()
    )
    edges: list[WeightedEdge] = [(i, mu + i, int(rng.integers(4, 6))) for i in range(mu)]
    rows = partitions[:, chosen].tolist()
    kept = (Contraction(row, buckets, edges, 5, Wasteful).matched() for row in rows)
    return {
        "alone": max(sum(row.count(bucket) == 1 for bucket in row) for row in rows) / (2 * mu),
        "weight kept": max(map(total_weight, kept)) / total_weight(edges),
    }


def lifting_trial(seed: int, n: int, buckets: int) -> Row:
    """Contract a random graph, and compare the two optima. Few buckets make many parallel edges.

    The rival contraction adds up the weights of parallel edges, as one would for a cut.
    """
    edges = list(random_graph(n, np.random.default_rng(seed), degree=24).edges())
    (bucket,) = hashings(n, buckets, 1, seed).tolist()
    contraction, summed = Contraction(bucket, buckets, edges, 100, Wasteful), Counter[Edge]()
    for edge in edges:
        if image := contraction.image(*edge):
            summed[image[:2]] += int(image[2])
    best = optimum(edges)
    return {
        "ratio": total_weight(contraction.matched()) / best,
        "summed": optimum((*pair, weight) for pair, weight in summed.items()) / best,
    }


def insider_trial(seed: int, n: int, mu: int, eps: float) -> Row:
    """Read the library's own hashings, and move the graph to disjoint edges that collide in all."""
    rng, graph = np.random.default_rng(seed), numbered_graph(n, ((v, v + mu, 1) for v in range(mu)))
    start = list(graph.edges())
    matcher = Sparsified(n, start, 1, inner=Wasteful, parameters=Parameters.practical(eps), rng=rng)
    ends = colliding_set(np.array([each.bucket for each in matcher.contractions]), 2 * mu)
    new = zip(ends[:mu], ends[mu:], strict=True)
    updates = [*((u, v, 0) for u, v, _ in start), *((u, v, 1) for u, v in new)]
    *_, last = play(matcher, graph, oblivious(updates))
    return last


def size_trial(n: int, largest: int, eps: float, seed: int) -> Iterator[Row]:
    """Grow a matching of disjoint edges and shrink it again, watching the number of buckets."""
    rng, edges = np.random.default_rng(seed), [(2 * i, 2 * i + 1, 1) for i in range(largest)]
    matcher = Sparsified(n, [], 1, inner=Tally(), parameters=Parameters.practical(eps), rng=rng)
    for mu, edge in enumerate(edges, start=1):
        matcher.insert(*edge)
        yield {"going": "up", "mu": mu, "buckets": matcher.buckets}
    for mu in range(largest - 1, 0, -1):
        matcher.delete(*edges[mu])
        yield {"going": "down", "mu": mu, "buckets": matcher.buckets}


def additive_error(eps: float, ratio: float) -> float:
    """Return the delta that Lemma A.3 allows under `Sparsified`, for weights from 1 to ``ratio``.

    There are at most 64 mu / eps buckets, so delta * W * n comes to eps mu / 2 at most. That is
    half of the loss allowed, and collisions may take the other half.
    """
    return eps**2 / (128 * ratio)


def _wrapped(
    wrapper: str, inner: MatcherFactory, parameters: Parameters, rng: np.random.Generator
) -> MatcherFactory:
    wrapped: dict[str, MatcherFactory] = {
        "none": inner,
        "sparsification": partial(Sparsified, inner=inner, parameters=parameters, rng=rng),
        "both": multiplicative(inner, parameters, rng),
    }
    return wrapped[wrapper]


def _class_ratio(parameters: Parameters) -> float:
    return parameters.class_interval * parameters.class_padding**2


def _with_waste(rows: Iterable[Row], waste: Waste) -> Iterator[Row]:
    """Add to each row what the inner matchers have wasted so far."""
    return ({**row, **asdict(waste)} for row in rows)


def tiny_matching_trial(
    wrapper: str, seed: int, n: int, eps: float, steps: int, excess: float = 1
) -> Iterator[Row]:
    """Lemma A.3: delete the matched edges of 33 traps, whose weights are from 80 to 100.

    The matching shrinks while the buckets stay, so the inner matchers may waste a growing share.
    They are allowed ``excess`` times the lemma's error.
    """
    rng, waste = np.random.default_rng(seed), Waste()
    graph = trap_chain(n, rng, traps=33, span=1)
    inner = partial(Wasteful, additive=excess * additive_error(eps, 100 / 80), waste=waste)
    matcher = _wrapped(wrapper, inner, Parameters.practical(eps), rng)(n, list(graph.edges()), 100)
    return _with_waste(play(matcher, graph, attacker(math.inf), steps, greedy=True), waste)


def every_guess_trial(seed: int, n: int, eps: float, steps: int) -> Iterator[Row]:
    """Lemma A.3 with the constants of its proof, on two traps.

    Lemma A.1 gets eps / (4 W), so the right guess has up to 64 W mu / eps buckets, and the inner
    error is smaller than `additive_error` by that factor of W.
    """
    rng, ratio, waste = np.random.default_rng(seed), 100 / 80, Waste()
    graph, parameters = trap_chain(n, rng, traps=2, span=1), _lemma_constants(n, eps / (4 * ratio))
    inner = partial(Wasteful, additive=additive_error(eps, ratio) / ratio, waste=waste)
    matcher = EveryGuess(n, list(graph.edges()), 100, inner=inner, parameters=parameters, rng=rng)
    for row in _with_waste(play(matcher, graph, attacker(1), steps, greedy=True), waste):
        whole = matcher.contractions[0].matched()
        yield {
            **row,
            "uncontracted": total_weight(whole) / row["optimum"],
            "contractions": len(matcher.contractions),
        }


def wide_weights_trial(wrapper: str, seed: int, n: int, eps: float, steps: int) -> Iterator[Row]:
    """Lemma 3.3: delete the heaviest matched edge of a chain of traps that spans four decades."""
    rng, parameters, waste = np.random.default_rng(seed), Parameters.practical(eps), Waste()
    graph = trap_chain(n, rng, traps=48, span=1e4)
    inner = partial(Wasteful, additive=additive_error(eps, _class_ratio(parameters)), waste=waste)
    matcher = _wrapped(wrapper, inner, parameters, rng)(n, list(graph.edges()), graph.max_weight)
    return _with_waste(play(matcher, graph, attacker(math.inf), steps, greedy=True), waste)


def crowd_trial(seed: int, n: int, eps: float, steps: int, excess: float = 1) -> Iterator[Row]:
    """Lemma 3.3 where waste reaches the answer: 5 heavy traps beside a crowd of 125 light ones.

    The crowd lies at the bottom of class 0, and so earns that class many buckets and a large
    allowance. The heavy traps are in no other class, so nobody else offers what is withheld.
    """
    rng, parameters, waste = np.random.default_rng(seed), Parameters.practical(eps), Waste()
    ratio = _class_ratio(parameters)
    scale = round(ratio / parameters.class_interval)
    heavy = [(u, v, scale * w) for u, v, w in trap_chain(20, rng, traps=5, span=1).edges()]
    crowd = [(20 + u, 20 + v, w) for u, v, w in trap_chain(500, rng, traps=125, span=1).edges()]
    inner = partial(Wasteful, additive=excess * additive_error(eps, ratio), waste=waste)
    matcher = multiplicative(inner, parameters, rng)(n, heavy + crowd, 79 * ratio)
    graph = numbered_graph(n, heavy + crowd)
    return _with_waste(play(matcher, graph, attacker(math.inf), steps, greedy=True), waste)


def classes_trial(seed: int, eps: float, steps: int) -> Iterator[Row]:
    """Lemma A.4 with the cited padding of 1 / eps, over matchers that waste an eps share."""
    graph, waste = trap_chain(96, np.random.default_rng(seed), traps=24, span=1e4), Waste()
    inner = partial(Wasteful, relative=eps, waste=waste)
    parameters = Parameters.paper(eps)
    matcher = WeightClasses(
        graph.n, list(graph.edges()), graph.max_weight, inner=inner, parameters=parameters
    )
    return _with_waste(play(matcher, graph, attacker(math.inf), steps, greedy=True), waste)


def one_way_trial(parallel_edges: str, seed: int, eps: float) -> Row:
    """Insert a random graph into `EveryGuess` and delete it, counting updates of the other kind."""
    rng, tally, n = np.random.default_rng(seed), Tally(), 100
    inner = tally if parallel_edges == "all" else partial(HeaviestOnly, inner=tally)
    matcher = EveryGuess(n, [], 100, inner=inner, parameters=Parameters.practical(eps), rng=rng)
    edges = list(random_graph(n, rng, degree=6).edges())
    for edge in edges:
        matcher.insert(*edge)
    deletions, insertions = tally.deletions, tally.insertions
    for edge in edges:
        matcher.delete(*edge)
    return {"incremental": deletions, "decremental": tally.insertions - insertions}


def offline_trial(variant: str, seed: int, n: int, eps: float, steps: int) -> list[Row]:
    """Lemma A.3 over offline matchers, which solve all their graphs before the first update.

    They waste their error, and the stream deletes the edges of a best matching. Beside "hashed",
    the variants are "not hashed", and "hashed late": after the matchers were told their future.
    """
    graph = trap_chain(n, np.random.default_rng(seed), traps=33, span=1)
    edges, parameters = list(graph.edges()), Parameters.practical(eps)
    updates = [(u, v, 0) for u, v in heaviest_pairs(edges)[:steps]]
    seeds = iter([seed, seed + 1 if variant == "hashed late" else seed])
    wasteful = partial(Wasteful, additive=additive_error(eps, 100 / 80))

    def solve(n: int, snapshots: list[list[WeightedEdge]], top: Weight) -> list[list[Edge]]:
        solved = [[edge[:2] for edge in wasteful(n, each, top).matched()] for each in snapshots]
        return solved + solved[-1:] * steps  # a late hashing may send more than was announced

    def run(inner: MatcherFactory) -> list[Row]:
        wrapper = "none" if variant == "not hashed" else "sparsification"
        build = _wrapped(wrapper, inner, parameters, np.random.default_rng(next(seeds)))
        return list(play(build(n, edges, 100), graph, oblivious(updates), greedy=True))

    return rehearsed(run, solve, lazy_share=0)


def _swing(build: MatcherFactory, tally: Tally, n: int, leaves: int) -> Row:
    """Count the updates passed on, while mu swings between 1 and 5 beside a star."""
    star: list[WeightedEdge] = [(0, leaf, 1) for leaf in range(1, leaves + 1)]
    matcher = build(n, star, 1000)
    passed, totals = [], [tally.passed]
    for update in (matcher.insert, matcher.delete) * 3:
        for end in range(n - 8, n, 2):
            update(end, end + 1, 1)
            passed.append(tally.passed - totals[-1])
            totals.append(tally.passed)
    return {
        "at the start": totals[0] / leaves,
        "mean": sum(passed) / len(passed),
        "worst": max(passed),
    }


def proof_traffic_trial(guesses: str, seed: int, n: int, eps: float, ratio: float) -> Row:
    """Lemma A.3's cost for weights within ``ratio``, with all the hashings that its proof needs.

    The rival keeps the "current" guess alone, and only the library's few hashings of it.
    """
    rng, tally, fine = np.random.default_rng(seed), Tally(), eps / (4 * ratio)
    build: MatcherFactory = (
        partial(EveryGuess, inner=tally, parameters=_lemma_constants(n, fine), rng=rng)
        if guesses == "all"
        else partial(Sparsified, inner=tally, parameters=Parameters.practical(eps), rng=rng)
    )
    bound = 1 + math.ceil(5 * math.log(n) / fine) * math.ceil(math.log2(n * fine / 8))
    return {**_swing(build, tally, n, leaves=n // 2), "bound": bound}


def traffic_trial(guesses: str, classes: bool, seed: int, n: int, eps: float) -> Row:
    """Count the updates passed on with the library's few hashings, in classes or not."""
    rng, tally, parameters = np.random.default_rng(seed), Tally(), Parameters.practical(eps)
    kind = EveryGuess if guesses == "all" else Sparsified
    build: MatcherFactory = partial(kind, inner=tally, parameters=parameters, rng=rng)
    copies = parameters.partitions * math.ceil(math.log2(n / parameters.buckets_per_edge)) + 1
    if classes:
        build = partial(WeightClasses, inner=build, parameters=parameters)
        copies *= classes_for_a_weight(parameters)
    return {**_swing(build, tally, n, leaves=100), "bound": copies}


def classes_for_a_weight(parameters: Parameters) -> int:
    """Return how many classes can hold one weight: its own interval's, and those padded over it."""
    return 1 + math.ceil(2 * math.log(parameters.class_padding, parameters.class_interval) - 1e-9)


def membership_trial(padding: float, eps: float) -> Row:
    """Give the classes weights over six decades, at the start and as updates, and see who gets any.

    The result has the most classes that got one edge, and the widest range of weights in a class.
    """
    parameters = replace(Parameters.paper(eps), class_padding=padding)
    edges = [(2 * i, 2 * i + 1, w) for i, w in enumerate(np.geomspace(1, 1e6, 200).tolist())]
    held: list[Wasteful] = []
    inner = remembering(Wasteful, held)
    matcher = WeightClasses(400, edges[::2], 1e6, inner=inner, parameters=parameters)
    for edge in edges[1::2]:
        matcher.insert(*edge)
    weights = [[weight for *_, weight in each.edges()] for each in held]
    copies = Counter(weight for own in weights for weight in own)
    return {
        "at the start": max(copies[weight] for *_, weight in edges[::2]),
        "passed": max(copies[weight] for *_, weight in edges[1::2]),
        "range": max(max(own) / min(own) for own in weights),
    }


def merging_trial(stream: str, n: int, seed: int, eps: float) -> Row:
    """Count the work of matching the union, for each update. The classes are matched greedily."""
    rng, parameters = np.random.default_rng(seed), Parameters.practical(eps)
    edges = list(random_graph(n, rng, degree=4).edges())

    def greedy(n: int, own: list[WeightedEdge], max_weight: Weight) -> DynamicMatcher:
        return LazyStatic(greedy_pairs, own, relative=eps / 6)

    if stream == "one heavy edge":
        edges.append((n, n + 1, 5 * n))
        moved = edges[-1:] * 2
    else:
        moved = [edges[i] for i in rng.permutation(len(edges))[: n // 10]]
    matcher = WeightClasses(n + 2, edges, 5 * n, inner=greedy, parameters=parameters)
    before = matcher.work.visits
    for edge in moved:
        matcher.delete(*edge)
        matcher.insert(*edge)
    return {"visits": (matcher.work.visits - before) // (2 * len(moved))}
