"""Adjacency lists as blocks of one arc array. Each arc knows its twin, so removal is O(1).

There is no edge index: an edge is found by reading the shorter list of its two ends. In a sparse
graph that touches no memory beyond what the update touches anyway.
"""

from lowloss.engine.kernels.compiling import inlined, kernel
from lowloss.engine.kernels.spans import prefetch
from lowloss.engine.kernels.state import NONE, State, opened_rows, unpacked


@inlined
def source(s: State, arc: int) -> int:
    return s.arcs[s.arcs[arc].twin].to


@inlined
def prefetch_arcs(s: State, v: int) -> None:
    node = s.nodes[v]
    for quarters in range(4):
        prefetch(s.arcs, node.start + (node.degree * quarters >> 2))
    prefetch(s.arcs, node.start + node.degree)


@inlined
def find_arc(s: State, u: int, v: int) -> int:
    """Return one of the two arcs of edge (u, v), or NONE."""
    if s.nodes[u].degree > s.nodes[v].degree:
        u, v = v, u
    node = s.nodes[u]
    s.head.work += node.degree
    for arc in range(node.start, node.start + node.degree):
        if s.arcs[arc].to == v:
            return arc
    return NONE


@inlined
def room_needed(s: State, v: int) -> int:
    """Return the size of the new block that v (NONE for a new vertex) needs for one more arc."""
    if v == NONE:
        return 2
    node = s.nodes[v]
    return node.degree + node.degree // 2 + 2 if node.degree == node.capacity else 0


@inlined
def _write_arc(s: State, arc: int, to: int, twin: int, weight: float) -> None:
    record = s.arcs[arc]
    record.to, record.twin, record.weight = to, twin, weight


@inlined
def _move_arc(s: State, old: int, new: int) -> None:
    record = s.arcs[old]
    _write_arc(s, new, record.to, record.twin, record.weight)
    s.arcs[record.twin].twin = new


@kernel
def _enlarge_block(s: State, v: int) -> None:
    node = s.nodes[v]
    for offset in range(node.degree):
        _move_arc(s, node.start + offset, s.head.arcs_used + offset)
    node.capacity = room_needed(s, v)
    node.start = s.head.arcs_used
    s.head.arcs_used += node.capacity


@inlined
def _append_arc(s: State, v: int) -> int:
    node = s.nodes[v]
    if node.degree == node.capacity:
        _enlarge_block(s, v)
    node.degree += 1
    return node.start + node.degree - 1


@inlined
def add_edge(s: State, u: int, v: int, weight: float) -> None:
    forward, backward = _append_arc(s, u), _append_arc(s, v)
    _write_arc(s, forward, v, backward, weight)
    _write_arc(s, backward, u, forward, weight)
    s.head.edges += 1


@inlined
def _remove_arc(s: State, v: int, arc: int) -> None:
    node = s.nodes[v]
    node.degree -= 1
    if arc != node.start + node.degree:
        _move_arc(s, node.start + node.degree, arc)


@inlined
def remove_edge(s: State, arc: int) -> None:
    twin, u, v = s.arcs[arc].twin, source(s, arc), s.arcs[arc].to
    _remove_arc(s, u, arc)
    _remove_arc(s, v, twin)
    s.head.edges -= 1


def load_edges(state: int, edges: int) -> None:
    """Fill empty blocks, which have been laid out large enough, with distinct edges."""
    s, rows = unpacked(state), opened_rows(edges)
    count = len(rows.us)
    for i in range(count):
        if i + 16 < count:
            prefetch(s.nodes, rows.vs[i + 16])
            soon = s.nodes[rows.vs[i + 8]]
            prefetch(s.arcs, soon.start + soon.degree)
        add_edge(s, rows.us[i], rows.vs[i], rows.weights[i])


def repack_arcs(old_state: int, new_state: int) -> None:
    """Copy every block to the place that the new nodes give it."""
    old, new = unpacked(old_state), unpacked(new_state)
    for v in range(old.head.nodes_used):
        for offset in range(old.nodes[v].degree):
            arc = old.arcs[old.nodes[v].start + offset]
            twin = arc.twin - old.nodes[arc.to].start + new.nodes[arc.to].start
            _write_arc(new, new.nodes[v].start + offset, arc.to, twin, arc.weight)
