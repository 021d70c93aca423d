"""networkx graphs, in and out."""

import threading
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from lowloss.core.graph import WeightedGraph
from lowloss.formats.objects.attributes import question_weight
from lowloss.formats.rows import SIDES, EdgeRows, WeightChoice, as_weights, distinct_labels

LAZY_FROM = 100_000  # edges and vertices together

# The attribute of a graph from a file that holds (labels, u, v, w) for its weights <= 0.
_SET_ASIDE = "_lowloss_set_aside"
_BUILDING = threading.Lock()


class LazyGraph(nx.Graph):
    """A `networkx.Graph` that fills its dictionaries from arrays when they are first needed.

    Filling them takes many times longer than reading a file, and a matcher has no use for them.
    """

    _arrays: WeightedGraph | None = None

    @classmethod
    def of(cls, arrays: WeightedGraph) -> "LazyGraph":
        graph = cls()
        del graph._adj, graph._node
        graph._arrays = arrays
        return graph

    @cached_property
    def _adj(self) -> Any:
        return self._filled()["_adj"]

    @cached_property
    def _node(self) -> Any:
        return self._filled()["_node"]

    def _filled(self) -> dict[str, Any]:
        with _BUILDING:
            if self._arrays is not None:
                built = _build(self._arrays)
                self._arrays = None  # first, so that nobody reads them once an edit is possible
                self.__dict__.update(_adj=built._adj, _node=built._node)
        return self.__dict__

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle and copy as a plain graph, which opens without this library."""
        views = ("_arrays", "adj", "nodes", "edges", "degree")
        state = {key: value for key, value in self._filled().items() if key not in views}
        return nx.Graph, (), state


def to_networkx(graph: WeightedGraph, set_aside: EdgeRows | None = None) -> nx.Graph:
    """``set_aside`` has edges that the graph does not show, for the objectives that count them."""
    result = _build(graph) if graph.n + graph.m < LAZY_FROM else LazyGraph.of(graph)
    if set_aside is not None:
        setattr(result, _SET_ASIDE, (distinct_labels(graph), set_aside.u, set_aside.v, set_aside.w))
    return result


def _build(graph: WeightedGraph) -> nx.Graph:
    labels = list(distinct_labels(graph))
    built: nx.Graph = nx.Graph()
    if graph.left is None:
        built.add_nodes_from(labels)
    else:
        built.add_nodes_from(labels[: graph.left], bipartite=0)
        built.add_nodes_from(labels[graph.left :], bipartite=1)
    built.add_weighted_edges_from((labels[u], labels[v], w) for u, v, w in graph.edges())
    return built


def networkx_rows(graph: Any, weight: WeightChoice, two_sided: bool, signed: bool) -> EdgeRows:
    arrays = graph._arrays if isinstance(graph, LazyGraph) else None
    if arrays is not None and arrays.left is None and weight == "weight":
        rows = EdgeRows(arrays.labels, arrays.u, arrays.v, arrays.w, tidy=True)
    else:
        rows = _listed(graph, weight)
    if signed and weight == "weight" and hasattr(graph, _SET_ASIDE):
        rows = _with_set_aside(rows, *getattr(graph, _SET_ASIDE))
    return _by_attribute(graph, rows) if two_sided and not _runs_left_to_right(graph) else rows


def _listed(graph: Any, weight: WeightChoice) -> EdgeRows:
    labels = list(graph)
    number = {label: vertex for vertex, label in enumerate(labels)}
    directed, multi, computed = graph.is_directed(), graph.is_multigraph(), callable(weight)
    first, second, values = [], [], []
    for label, neighbours in graph.adjacency():
        u = number[label]
        for neighbour, entry in neighbours.items():
            v = number[neighbour]
            if directed or u <= v:
                # Like networkx, give a function all the parallel edges of a multigraph at once.
                for attributes in entry.values() if multi and not computed else (entry,):
                    first.append(u)
                    second.append(v)
                    values.append(
                        weight(label, neighbour, attributes)
                        if callable(weight)
                        else attributes.get(weight)
                    )
    ends = np.array(first, dtype=np.int64), np.array(second, dtype=np.int64)
    rows = EdgeRows(labels, *ends, as_weights(values))
    if computed:
        return rows.with_computed(values)
    if values and all(value is None for value in values):
        question_weight(weight, (attributes for _, _, attributes in graph.edges(data=True)))
    return rows


def _with_set_aside(rows: EdgeRows, labels: list[Hashable], u: Any, v: Any, w: Any) -> EdgeRows:
    """Bring back the edges whose ends are still there, and have not been joined since."""
    n = len(rows.labels)
    number = {label: vertex for vertex, label in enumerate(rows.labels)}
    place = np.array([number.get(label, -1) for label in labels], dtype=np.int64)
    u, v = np.minimum(place[u], place[v]), np.maximum(place[u], place[v])
    back = (u >= 0) & ~np.isin(u * n + v, rows.u * n + rows.v)
    columns = zip((rows.u, rows.v, rows.w), (u, v, w), strict=True)
    u, v, w = (np.concatenate([present, absent[back]]) for present, absent in columns)
    return EdgeRows(rows.labels, u, v, w)


def _runs_left_to_right(graph: Any) -> bool:
    return graph.is_directed() and not all("bipartite" in data for data in graph.nodes.values())


def _by_attribute(graph: Any, rows: EdgeRows) -> EdgeRows:
    """Take the sides from the node attribute that networkx's own bipartite functions set."""
    sides = [graph.nodes[label].get("bipartite") for label in rows.labels]
    if not set(sides) <= {0, 1}:
        raise ValueError(
            "two_sided needs a directed graph, or a 'bipartite' attribute of 0 or 1 on every node; "
            "the nodes of a networkx graph are distinct already, so you can leave it out"
        )
    side = np.array(sides, dtype=np.int64)
    for row in np.flatnonzero(side[rows.u] == side[rows.v])[:1]:
        pair = rows.labels[rows.u[row]], rows.labels[rows.v[row]]
        raise ValueError(f"edge {pair!r} has both ends on one side")
    order = np.argsort(side, kind="stable")
    labels: list[Any] = [rows.labels[vertex] for vertex in order.tolist()]
    tags = [SIDES[at] for at in side[order].tolist()]
    if [x[0] if isinstance(x, tuple) and len(x) == 2 else None for x in labels] == tags:
        labels = [label for _, label in labels]  # as `distinct_labels` tagged them
    place = np.argsort(order)
    u, v = place[rows.u], place[rows.v]
    return replace(rows, labels=labels, u=u, v=v, left=sides.count(0), tidy=False)
