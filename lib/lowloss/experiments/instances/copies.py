"""From one small graph to a large stream: many copies of it, whose best edges come and go."""

from lowloss.core.dynamic import total_weight
from lowloss.core.graph import WeightedEdge, WeightedGraph, undirected
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import Update
from lowloss.experiments.rivals.exact import heaviest_matching
from lowloss.paper.auxiliary import Mode, check_mode


def copies_stream(
    edges: list[WeightedEdge], n: int, share: float, rng: Rng, mode: Mode = "dynamic"
) -> tuple[WeightedGraph, list[Update]]:
    """Return as many disjoint copies of a graph as fit on n vertices, and updates of them.

    Each copy lies on random vertices, in the original's order, so that a tie which was broken by
    the vertices' numbers is broken the same way. The updates are to random edges of the best
    matching, which weigh ``share`` of it. A decremental stream deletes them, an incremental one
    starts without them, and a dynamic one deletes them and puts them back.

    >>> import numpy as np
    >>> path = [(0, 1, 6), (1, 2, 7), (2, 3, 6)]
    >>> graph, updates = copies_stream(path, 40, 0.08, np.random.default_rng(0))
    >>> graph.m, [weight for _, _, weight in updates]
    (30, [0, 0, 6, 6])
    """
    check_mode(mode)
    ends = sorted({end for u, v, _ in edges for end in (u, v)})
    if n < len(ends):
        raise ValueError(f"a copy needs {len(ends)} vertices, and there are only {n}")
    places = rng.permutation(n)[: n - n % len(ends)].reshape(-1, len(ends)).tolist()
    names = [dict(zip(ends, sorted(place), strict=True)) for place in places]
    whole, best = (
        [(*undirected(name[u], name[v]), w) for name in names for u, v, w in own]
        for own in (edges, heaviest_matching(edges))
    )
    changed, left = [], share * total_weight(best)
    for place in rng.permutation(len(best)):
        if left <= 0:
            break
        changed.append(best[place])
        left -= best[place][2]
    if mode == "incremental":
        return numbered_graph(n, sorted({*whole} - {*changed})), changed
    deletions: list[Update] = [(u, v, 0) for u, v, _ in changed]
    return numbered_graph(n, whole), deletions + (changed if mode == "dynamic" else [])
