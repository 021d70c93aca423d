"""Sources of updates that may read the matcher's output, and the loop that plays them."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from lowloss.core.dynamic import DynamicMatcher, heaviest_first, total_weight
from lowloss.core.graph import WeightedEdge, WeightedGraph, undirected
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import Update
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper.labelled import LabelledGraph

Adversary = Callable[[DynamicMatcher], Iterable[Update]]
"""Yields updates one at a time, and may look at the matcher in between."""


def play(
    matcher: DynamicMatcher,
    graph: WeightedGraph,
    adversary: Adversary,
    steps: int | None = None,
    greedy: bool = False,
) -> Iterator[dict[str, float]]:
    """Judge ``matcher``, which was built on ``graph``, at the start and after every update.

    With ``greedy``, each row also has the ratio that greedy gets on the same graph.
    """
    current = LabelledGraph(graph)

    def judge(step: int) -> dict[str, float]:
        matched = matcher.matched()
        ends = {end for u, v, _ in matched for end in (u, v)}
        if len(ends) < 2 * len(matched) or any(current.weights[u, v] != w for u, v, w in matched):
            raise AssertionError(f"after update {step} the output is not a matching of the graph")
        edges = [(u, v, w) for (u, v), w in current.weights.items()]
        weight, best = total_weight(matched), optimum(edges)
        row = {"update": step, "weight": weight, "optimum": best}
        row["ratio"] = weight / best if best else 1.0
        if greedy:
            row["greedy"] = total_weight(heaviest_first(edges)) / best if best else 1.0
        return row

    yield judge(0)
    for step, (u, v, weight) in enumerate(islice(adversary(matcher), steps), start=1):
        current.set_weight(undirected(u, v), weight, matcher)
        yield judge(step)


def oblivious(updates: Iterable[Update]) -> Adversary:
    return lambda _: updates


def attacker(hostages: float) -> Adversary:
    """Delete the heaviest matched edge, again and again.

    Once it holds ``hostages`` edges, or nothing is matched, it puts back the oldest. With an
    infinite number it only deletes, and stops when nothing is matched.
    """

    def updates(matcher: DynamicMatcher) -> Iterator[Update]:
        held: deque[WeightedEdge] = deque()
        while True:
            if len(held) < hostages and (matched := matcher.matched()):
                held.append(max(matched, key=lambda edge: edge[2]))
                yield *held[-1][:2], 0
            elif held and hostages < np.inf:
                yield held.popleft()
            else:
                return

    return updates


def hub_graph(n: int, rng: Rng, hubs: int, degree: int, span: float) -> WeightedGraph:
    """A few hubs, joined in a ring and to random vertices: the matching is tiny beside n.

    The weights are spread over a factor ``span``, evenly on a logarithmic scale.
    """
    pairs = [(hub, (hub + 1) % hubs) for hub in range(hubs)]
    pairs += [(hub, leaf) for hub in range(hubs) for leaf in rng.integers(hubs, n, size=degree)]
    return numbered_graph(n, ((u, v, span ** rng.random()) for u, v in pairs))


def core_graph(n: int, rng: Rng, core: int) -> WeightedGraph:
    """Pairs of vertices, each vertex also joined to all of a ``core`` by slightly heavier edges.

    Most of the best matching is the pairs' edges, and each hides among ``core`` others.
    """
    pairs = (core + rng.permutation(n - core))[: (n - core) // 2 * 2].reshape(-1, 2).tolist()
    edges = [(u, v, int(rng.integers(85, 93))) for u, v in pairs]
    weights = rng.integers(95, 101, (core, n)).tolist()
    edges += [(u, v, weights[u][v]) for u in range(core) for v in range(core, n)]
    return numbered_graph(n, edges)


def trap_chain(n: int, rng: Rng, traps: int, span: float) -> WeightedGraph:
    """Paths of three edges, whose middle one lures greedy, at weights that fall by ``span`` in all.

    A lighter triangle ties each path to the next. The rest of the ``n`` vertices have no edge.
    """
    if n < 4 * traps:
        raise ValueError(f"{traps} traps need {4 * traps} vertices, not {n}")
    edges = []
    for i, scale in enumerate(np.geomspace(span, 1, traps).tolist()):
        weights = [rng.integers(88, 96), 100, rng.integers(88, 96)]
        edges += [(4 * i + j, 4 * i + j + 1, round(scale * w)) for j, w in enumerate(weights)]
        edges += [(4 * i - j, 4 * i + 1, round(scale * 80)) for j in (2, 3) if i]
    return numbered_graph(n, edges)


def near_ties(forks: int, light: float, heavy: float) -> WeightedGraph:
    """Paths of two edges, of which only one can be matched; the lighter one comes first."""
    edges = [(3 * i + j, 3 * i + j + 1, (light, heavy)[j]) for i in range(forks) for j in (0, 1)]
    return numbered_graph(3 * forks, edges)


def colliding_set(partitions: NDArray[np.int64], size: int) -> list[int]:
    """Choose vertices greedily so that many share a bucket in every partition (one a row)."""
    chosen = [0]
    count = len(partitions)
    taken = np.zeros((count, int(partitions.max()) + 1), dtype=bool)
    collisions, rows = np.zeros(count), np.arange(count)
    while len(chosen) < size:
        collisions += taken[rows, partitions[:, chosen[-1]]]
        taken[rows, partitions[:, chosen[-1]]] = True
        urgency = 8.0 ** (collisions.min() - collisions)  # the least damaged partitions come first
        gain = (urgency[:, None] * taken[rows[:, None], partitions]).sum(axis=0)
        gain[chosen] = -1
        chosen.append(int(gain.argmax()))
    return chosen
