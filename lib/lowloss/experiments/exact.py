"""The exact optimum, from a solver that shares no code with this project."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import rustworkx

from lowloss.core.checks import Weight


def optimum(edges: Iterable[Sequence[Any]]) -> Weight:
    """Return the weight of a heaviest matching of distinct (u, v, w) or (u, v) edges, by rustworkx.

    rustworkx takes integers, so floats are rounded to 100 bits below the largest weight.

    >>> optimum([("a", "b", 2), ("b", "c", 3), ("c", "d", 2)])
    4
    """
    number: dict[Hashable, int] = {}
    rows = [
        (
            number.setdefault(u, len(number)),
            number.setdefault(v, len(number)),
            rest[0] if rest else 1,
        )
        for u, v, *rest in edges
    ]
    graph: rustworkx.PyGraph[None, Any] = rustworkx.PyGraph(multigraph=False)
    graph.add_nodes_from([None] * len(number))
    graph.add_edges_from(rows)
    floats = any(isinstance(weight, float) for _, _, weight in rows)
    shift = 100 - math.frexp(max(weight for _, _, weight in rows))[1] if floats else 0
    pairs = rustworkx.max_weight_matching(
        graph, weight_fn=lambda weight: int(math.ldexp(weight, shift) if floats else weight)
    )
    weights = [graph.get_edge_data(u, v) for u, v in pairs]
    return math.fsum(weights) if floats else sum(weights)
