"""From one small graph to a large stream: many copies of it, which come and go edge by edge."""

from lowloss.core.dynamic import total_weight
from lowloss.core.graph import WeightedEdge, WeightedGraph
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import Update
from lowloss.experiments.rivals.exact import heaviest_matching
from lowloss.paper.auxiliary import Mode, check_mode


def copies_stream(
    edges: list[WeightedEdge], n: int, share: float, rng: Rng, mode: Mode = "dynamic"
) -> tuple[WeightedGraph, list[Update]]:
    """Return as many disjoint copies of a graph as fit on n vertices, and updates of them.

    Each copy lies on random vertices, in the original's order, so that a tie which was broken by
    the vertices' numbers is broken the same way. New copies arrive unless ``mode`` is decremental,
    and old ones leave unless it is incremental. The stream ends once the edges that came, and the
    edges of a best matching that went, weigh ``share`` of the optimum of all the copies.

    >>> import numpy as np
    >>> path = [(0, 1, 6), (1, 2, 7), (2, 3, 6)]
    >>> graph, updates = copies_stream(path, 40, 0.1, np.random.default_rng(0), "decremental")
    >>> graph.m, [weight for _, _, weight in updates]
    (30, [0, 0, 0])
    """
    check_mode(mode)
    ends = sorted({end for u, v, _ in edges for end in (u, v)})
    best = heaviest_matching(edges)
    places = rng.permutation(n)[: n - n % len(ends)].reshape(-1, len(ends)).tolist()
    names = [dict(zip(ends, sorted(place), strict=True)) for place in places]
    copies = [[(name[u], name[v], w) for u, v, w in edges] for name in names]
    left = share * len(copies) * total_weight(best)
    updates: list[Update] = []
    arrived = gone = 0  # arrivals are taken from the end of the list, and departures from its start
    while left > 0:
        arrived, gone = arrived + (mode != "decremental"), gone + (mode != "incremental")
        if arrived + gone >= len(copies):
            raise ValueError(f"{n} vertices hold too few copies to change a share of {share}")
        for place, edge in enumerate(edges):
            if arrived and left > 0:
                updates.append(copies[-arrived][place])
                left -= edge[2]
            if gone and left > 0:
                updates.append((*copies[gone - 1][place][:2], 0))
                left -= edge[2] if edge in best else 0
    start = copies[: len(copies) - arrived]
    return numbered_graph(n, [edge for copy in start for edge in copy]), updates
