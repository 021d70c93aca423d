"""One of the paper's matchers, and one rival, on a stream of copies of that rival's counterexample.

The columns of a trial:

- ``copies``, ``updates``: the size of the stream.
- ``bound``: the promised share of the optimum. ``ratio``: our matcher's least share.
- ``rival_ratio``: the rival's least share. If it fails at the start, it is spared the updates.
- ``refreshes``: the updates after which our matching had a new edge. Laziness skipped the others.
- ``ignored``: the answers that our search ignored, because they were under its threshold.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lowloss.cited.larsen_williams import LarsenWilliams
from lowloss.cited.ruzsa_szemeredi import CachingOracle
from lowloss.core.checks import Weight
from lowloss.core.dynamic import MatcherFactory
from lowloss.core.graph import WeightedEdge, WeightedGraph, undirected
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.copies import copies_stream
from lowloss.experiments.instances.families import Rng
from lowloss.experiments.instances.streams import Update
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.inner_matchers import remembering
from lowloss.experiments.topics.hunt import contestants
from lowloss.experiments.topics.hunt.counterexamples import EPS, counterexamples
from lowloss.experiments.topics.reduction.watched_stack import Judged
from lowloss.experiments.topics.sublinear.boosting import OracleFactory, Weighted
from lowloss.paper.additive import additive_matching
from lowloss.paper.auxiliary import Mode
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.offline import offline_matchings
from lowloss.paper.reduction import class_matcher, class_parameters, default_parameters

_MODES: dict[str, Mode] = {"incremental": "incremental", "decremental": "decremental"}


class Trap(NamedTuple):
    """A small graph, and what a stream of its copies must do to catch a rival."""

    edges: list[WeightedEdge]
    share: float = 0.02  # of the best matching changes; at eps = 0.1, a sixtieth forces a rebuild
    headroom: int = 1  # the largest weight allowed, as a multiple of the largest present


_BY_HAND = {
    "no padding": Trap([(0, 1, 50), (1, 2, 9), (2, 3, 8)]),  # the hunt's find, without its tie
    # These two fail only when the graph changes, so no single graph is a counterexample.
    "no weight classes": Trap([(0, 1, 2), (1, 2, 9), (2, 3, 2)], headroom=1000),
    "never rebuilds": Trap([(0, 1, 2), (1, 2, 1)], share=0.25),
}


def rivals() -> list[str]:
    return list(dict.fromkeys([*counterexamples(), *_BY_HAND]))


@cache
def trap_for(rival: str) -> Trap:
    """Return the hunt's counterexample, numbered so that a few copies of it still break the rival.

    A find may rest on the order of its edges, and a graph's edges are sorted by their ends.
    """
    if rival in _BY_HAND:
        return _BY_HAND[rival]
    found, rng = counterexamples()[rival], np.random.default_rng(0)
    size = 1 + max(max(u, v) for u, v, _ in found)
    for _ in range(20):
        name = rng.permutation(size).tolist()
        edges = [(name[u], name[v], w) for u, v, w in found]
        few, _ = copies_stream(edges, 8 * size, 0, rng)
        built = contestants.matcher(rival, EPS)(few.n, list(few.edges()), few.max_weight)
        if Judged(few, built).check() < 1 - 1.5 * EPS:  # a margin, since ties may be random
            return Trap(edges)
    raise ValueError(f"no numbering of its counterexample breaks {rival!r} in copies")


def copies_trial(matcher: str, rival: str, n: int, eps: float, seed: int) -> Row:
    """Judge both against the exact optimum, at the start and after every update.

    ``matcher`` is "dynamic", "incremental", "decremental", "offline", "Larsen-Williams", "ORS" or
    "additive". The last is Lemma 4.3: it gets no update, and is promised a loss of eps * W * n.
    """
    trap, rng, inner = trap_for(rival), np.random.default_rng(seed), list[Any]()
    graph, updates = copies_stream(trap.edges, n, trap.share, rng, _MODES.get(matcher, "dynamic"))
    top, bound = trap.headroom * max(w for _, _, w in trap.edges), 1 - eps
    copies = n // len({end for u, v, _ in trap.edges for end in (u, v)})
    if matcher == "additive":
        updates, bound = [], 1 - eps * top * n / (copies * optimum(trap.edges))

    def follow(build: MatcherFactory) -> Iterator[tuple[float, set[WeightedEdge]]]:
        judged = Judged(graph, build(n, list(graph.edges()), top))
        for update in [None, *updates]:
            if update:
                judged.update(update)
            yield judged.check(), set(judged.matcher.matched())

    ratios, outputs = zip(*follow(_ours(matcher, graph, updates, eps, rng, inner)), strict=True)
    theirs = (ratio for ratio, _ in follow(contestants.matcher(rival, eps, seed)))
    first = next(theirs)
    return {
        "copies": copies,
        "updates": len(updates),
        "bound": bound,
        "ratio": min(ratios),
        "rival_ratio": first if first < bound else min([first, *theirs]),
        "refreshes": sum(not after <= before for before, after in pairwise(outputs)),
        "ignored": sum(each.events["small answer ignored"] for each in inner),
    }


def _ours(
    name: str, graph: WeightedGraph, updates: list[Update], eps: float, rng: Rng, inner: list[Any]
) -> MatcherFactory:
    """Return our matcher, with the public constants. ``inner`` gets its thresholded layers."""
    parameters, seed = default_parameters(eps).with_classes_between(), int(rng.integers(2**63))
    if name in ("dynamic", *_MODES):
        additive = class_matcher(parameters, rng, mode=_MODES.get(name, "dynamic"))
        return multiplicative(remembering(additive, inner), parameters, rng)
    if name == "offline":
        return lambda n, edges, top: _Offline(graph, updates, top, eps, seed)
    if name == "additive":
        pairs: list[Any] = additive_matching(graph, eps, seed).edges
        return lambda n, edges, top: LazyStatic(lambda _: pairs, edges)
    finer = replace(class_parameters(parameters), lazy_share=parameters.lazy_share)
    # The framework asks about one copy of each vertex, so Z is set to match.
    rectangles = partial(LarsenWilliams, limit=64 * (finer.resolution + 1) ** 2)
    oracles: dict[str, OracleFactory] = {"Larsen-Williams": rectangles, "ORS": CachingOracle}
    if name not in oracles:
        raise ValueError(f"there is no matcher {name!r}")
    additive = partial(Weighted, parameters=finer, oracle=oracles[name], rng=rng)
    return multiplicative(additive, parameters, rng)


class _Offline:
    """Solves the whole stream at once, and then shows one matching for each update."""

    def __init__(
        self, graph: WeightedGraph, updates: list[Update], top: Weight, eps: float, seed: int
    ) -> None:
        # Two updates that cancel announce the largest weight, and get a matching for the start.
        u, v, weight = max(graph.edges(), key=lambda edge: edge[2])
        stream = [(u, v, top), (u, v, weight), *updates]
        self._weights = {(u, v): w for u, v, w in graph.edges()}
        self._matchings = deque(offline_matchings(graph, stream, eps, seed)[1:])

    def insert(self, u: int, v: int, weight: Weight) -> None:
        self._matchings.popleft()

    delete = insert

    def matched(self) -> list[WeightedEdge]:
        pairs: list[Any] = self._matchings[0].edges
        return [(*undirected(u, v), self._weights[undirected(u, v)]) for u, v in pairs]
