"""The networkx backend: ``nx.max_weight_matching(G, backend="lowloss")``, and the minimum too.

Every ``import networkx`` imports this module to call `info`, so all else is imported on use.
networkx takes any name here that equals one of its functions for an implementation of it.
"""

from collections.abc import Hashable
from typing import Any

Pairs = set[tuple[Hashable, Hashable]]


def info() -> dict[str, Any]:
    """Describe the backend, for networkx's documentation of each function."""
    note = {"additional_docs": "Exact. Among equally good matchings it may return another."}
    return {
        "backend_name": "lowloss",
        "project": "lowloss",
        "package": "lowloss",
        "short_summary": "Compiled weighted matching in general graphs.",
        "functions": {"max_weight_matching": note, "min_weight_matching": note},
    }


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    """Return the graph itself, which each call reads afresh, so that no copy can go stale."""
    # networkx is about to cache the result in this entry, and would warn on every later call.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("lowloss", None)
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def max_weight_matching(G: Any, maxcardinality: bool = False, weight: Hashable = "weight") -> Pairs:
    import networkx as nx

    pairs = _solve(G, weight, most=bool(maxcardinality), minimize=False)
    if pairs is None:
        return nx.max_weight_matching(G, maxcardinality, weight, backend="networkx")
    return pairs


def min_weight_matching(G: Any, weight: Hashable = "weight") -> Pairs:
    import networkx as nx

    pairs = _solve(G, weight, most=True, minimize=True)
    return nx.min_weight_matching(G, weight, backend="networkx") if pairs is None else pairs


def _solve(graph: Any, weight: Hashable, *, most: bool, minimize: bool) -> Pairs | None:
    """Return None for weights that only networkx can add exactly: fractions and huge integers."""
    import numpy as np

    from lowloss import engine
    from lowloss.core.graph import normalise
    from lowloss.engine.weights import INTEGER_LIMIT

    labels = list(graph)
    number = {label: vertex for vertex, label in enumerate(labels)}
    rows = [(number[u], number[v], data.get(weight, 1)) for u, v, data in graph.edges(data=True)]
    u, v, w = ([row[column] for row in rows] for column in range(3))
    if not all(
        isinstance(x, float | np.floating)
        or (isinstance(x, int | np.integer) and abs(int(x)) <= INTEGER_LIMIT)
        for x in w
    ):
        return None
    edges = normalise(labels, u, v, w, signed=most)
    if not edges.m:
        return set()
    try:
        if minimize:
            return set(engine.min_weight_matching(edges))
        return set(engine.max_weight_matching(edges, eps=0, maxcardinality=most))
    except ValueError:  # the weights are finite, but their range or total is beyond the engine
        return None
