"""Large graphs as networkx graphs, without paying for networkx's dictionaries in advance.

Building them takes many times longer than reading the file, and a graph that goes straight to a
matcher never needs them.
"""

from typing import Any

import networkx as nx

from lowloss.core.graph import WeightedGraph

DEFERRED_FROM = 100_000  # edges and vertices together


def to_networkx(graph: WeightedGraph) -> nx.Graph:
    if graph.n + graph.m < DEFERRED_FROM:
        return _build(graph)
    deferred = object.__new__(DeferredGraph)
    _state(deferred)["arrays"] = graph
    return deferred


def _build(graph: WeightedGraph) -> nx.Graph:
    labels = list(graph.labels)
    built: nx.Graph = nx.Graph()
    built.add_nodes_from(labels)
    built.add_weighted_edges_from((labels[u], labels[v], w) for u, v, w in graph.edges())
    return built


def _state(graph: nx.Graph) -> dict[str, Any]:
    return object.__getattribute__(graph, "__dict__")


def _become_plain(graph: "DeferredGraph") -> None:
    state = _state(graph)
    if "arrays" in state:
        state.update(vars(_build(state["arrays"])))
    object.__setattr__(graph, "__class__", nx.Graph)
    state.pop("arrays", None)


class DeferredGraph(nx.Graph):
    """Holds arrays until any attribute is read or set, and then turns into a plain `nx.Graph`.

    So while an object still has this class nothing can have changed it, and its arrays are current.
    """

    def __getattribute__(self, name: str) -> Any:
        if name == "__class__":  # a failing isinstance asks for this
            return nx.Graph
        _become_plain(self)
        return getattr(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        _become_plain(self)
        setattr(self, name, value)


def pending_arrays(graph: nx.Graph) -> WeightedGraph | None:
    """Return the arrays of a graph that has not been built, without building it."""
    return _state(graph).get("arrays") if type(graph) is DeferredGraph else None
