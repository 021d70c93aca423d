"""networkx graphs, in and out."""

import threading
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from lowloss.core.graph import WeightedGraph
from lowloss.formats.reading import Reading
from lowloss.formats.rows import EdgeRows, distinct_labels
from lowloss.formats.sequences import listed_rows, on_marked_sides

LAZY_FROM = 100_000  # edges and vertices together

# The attribute of a graph from a file that holds (labels, u, v, w) for its weights <= 0.
_SET_ASIDE = "_lowloss_set_aside"
# The attribute that lists the doubts that would arise if such a graph were minimised.
_IF_MINIMISED = "_lowloss_if_minimised"
# The attribute that marks a graph whose weights of 1 are ours, since its file had none.
_UNWEIGHTED = "_lowloss_unweighted"
# The attribute that holds the name of the weights, if their file called them costs.
_COSTS = "_lowloss_costs"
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


class PartialGraph(LazyGraph):
    """A graph that shows less than its file held: no weights <= 0, or one of a pair's weights.

    It remembers the rest, and so does its copy. Other graphs that networkx derives from it have
    its class and not its memory, and by that `networkx_rows` knows to warn.
    """

    def copy(self, as_view: bool = False) -> Any:
        copied = super().copy(as_view)
        for name in (_SET_ASIDE, _IF_MINIMISED):
            if hasattr(self, name):
                setattr(copied, name, getattr(self, name))
        return copied

    def to_undirected_class(self) -> Any:
        return type(self)


def to_networkx(
    graph: WeightedGraph, set_aside: EdgeRows | None, if_minimised: list[str], read: EdgeRows
) -> nx.Graph:
    """``set_aside`` has edges that the graph does not show, for the objectives that count them."""
    partial = set_aside is not None or bool(if_minimised)
    if graph.n + graph.m < LAZY_FROM:
        result = _build(graph, PartialGraph if partial else nx.Graph)
    else:
        result = (PartialGraph if partial else LazyGraph).of(graph)
    if set_aside is not None:
        setattr(result, _SET_ASIDE, (distinct_labels(graph), set_aside.u, set_aside.v, set_aside.w))
    if partial:
        setattr(result, _IF_MINIMISED, if_minimised)
    if read.unweighted:
        setattr(result, _UNWEIGHTED, True)
    if read.costs:
        setattr(result, _COSTS, read.costs)
    return result


def _build(graph: WeightedGraph, kind: type = nx.Graph) -> nx.Graph:
    labels = list(distinct_labels(graph))
    built: nx.Graph = kind()
    if graph.left is None:
        built.add_nodes_from(labels)
    else:
        built.add_nodes_from(labels[: graph.left], bipartite=0)
        built.add_nodes_from(labels[graph.left :], bipartite=1)
    built.add_weighted_edges_from((labels[u], labels[v], w) for u, v, w in graph.edges())
    return built


def networkx_rows(graph: Any, reading: Reading) -> EdgeRows:
    options = reading.options
    arrays = graph._arrays if isinstance(graph, LazyGraph) else None
    if arrays is not None and arrays.left is None and options.weight == "weight":
        rows = EdgeRows(arrays.labels, arrays.u, arrays.v, arrays.w, tidy=True)
    else:
        rows = _listed(graph, reading)
    if options.signed and options.weight == "weight":
        rows = _with_memory(graph, rows, reading)
    if options.weight == "weight" and hasattr(graph, _UNWEIGHTED) and (rows.w == 1).all():
        rows = replace(rows, unweighted=True)
    if options.weight == "weight" and hasattr(graph, _COSTS):
        rows = rows.called(getattr(graph, _COSTS), reading)
    if not options.two_sided:
        return rows
    return on_marked_sides(
        rows, [graph.nodes[x] for x in rows.labels], graph.is_directed(), reading
    )


def _with_memory(graph: Any, rows: EdgeRows, reading: Reading) -> EdgeRows:
    """Use what `read_graph` left out of a graph, or say that it is missing."""
    if isinstance(graph, PartialGraph) and not hasattr(graph, _IF_MINIMISED):
        reading.doubts.append(
            "this graph derives from one that read_graph returned, and lacks the weights <= 0 or "
            "the lighter repeats of its file; read it with signed=True and a choice of combine"
        )
    if reading.options.minimize:
        reading.doubts += getattr(graph, _IF_MINIMISED, [])
    return (
        _with_set_aside(rows, *getattr(graph, _SET_ASIDE)) if hasattr(graph, _SET_ASIDE) else rows
    )


def _listed(graph: Any, reading: Reading) -> EdgeRows:
    weight = reading.options.weight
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
    every = (
        (attributes for _, _, attributes in graph.edges(data=True))
        if values and values[0] is None
        else None
    )
    return listed_rows(reading, labels, first, second, values, every)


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
