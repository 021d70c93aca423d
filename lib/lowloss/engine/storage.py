"""Build and enlarge the kernels' arrays. A state that is being replaced is never changed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import WeightedGraph
from lowloss.engine.kernels.entries import entries
from lowloss.engine.kernels.state import State, allocate, packed


def loaded(graph: WeightedGraph, eps: float, keys: NDArray[np.int64] | None = None) -> State:
    """Return an unsolved state in which node i is vertex i. With ``keys`` it can be updated."""
    degrees = np.bincount(graph.u, minlength=graph.n) + np.bincount(graph.v, minlength=graph.n)
    if keys is None:
        state = allocate(graph.n, 2 * graph.m)
        _lay_out(state, degrees)
    else:
        state = _with_headroom(graph.n, degrees, 0)
    head = state.head
    head["eps"], head["rescale_due"] = eps, True
    head["nodes_used"], head["vertices"] = graph.n, np.count_nonzero(degrees)
    u, v = (np.ascontiguousarray(end, dtype=np.int64) for end in (graph.u, graph.v))
    entries().load_edges(packed(state), u, v, np.ascontiguousarray(graph.w, dtype=np.float64))
    if keys is not None:
        state.nodes["key"][: graph.n] = keys
        entries().fill_table(packed(state))
        _chain_spare_nodes(state, np.flatnonzero(degrees == 0))
    return state


def repacked(old: State) -> State:
    """Return the same state with fresh room for vertices and arcs, and no abandoned blocks."""
    used = int(old.head["nodes_used"])
    nodes = old.nodes[:used]
    vertices = max(int(old.head["vertices"]), used * 2 // 3)
    new = _with_headroom(vertices, nodes["degree"], int(old.head["arcs_wanted"]), nodes)
    for name in set(old.head.dtype.names) - {"arcs_used", "table_shift"}:
        new.head[name] = old.head[name]
    in_blossoms = np.flatnonzero(old.nesting["size"][:used])
    new.nesting[in_blossoms] = old.nesting[in_blossoms]
    new.defects[: old.head["defects"]] = old.defects[: old.head["defects"]]
    new.limbs[:] = old.limbs
    entries().repack_arcs(packed(old), packed(new))
    entries().fill_table(packed(new))
    return new._replace(heap=old.heap)


def with_larger_heap(old: State) -> State:
    new = old._replace(heap=np.zeros(4 * len(old.heap), old.heap.dtype))
    new.head["heap_full"] = False
    return new


def _with_headroom(vertices: int, degrees: NDArray[Any], wanted: int, nodes: Any = None) -> State:
    capacities = degrees + degrees // 4 + (degrees > 0)
    arcs = int(capacities.sum())
    # The spare arcs also pay for the next repacking, which reads every node.
    state = allocate(vertices * 3 // 2 + 8, arcs + (arcs + len(degrees)) // 3 + wanted + 64)
    if nodes is not None:
        state.nodes[: len(nodes)].view(np.uint8)[:] = nodes.view(np.uint8)
    _lay_out(state, capacities)
    return state


def _lay_out(state: State, capacities: NDArray[Any]) -> None:
    nodes = state.nodes[: len(capacities)]
    nodes["capacity"] = capacities
    nodes["start"] = np.cumsum(capacities) - capacities
    state.head["arcs_used"] = capacities.sum()


def _chain_spare_nodes(state: State, spare: NDArray[np.int64]) -> None:
    chain = np.append(state.head["spare_node"], spare)
    state.nodes["via"][spare] = chain[:-1]
    state.head["spare_node"] = chain[-1]
