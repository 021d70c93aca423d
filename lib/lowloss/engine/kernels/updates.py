"""Change the graph, keep the duals feasible, and book what that costs as losses."""

from typing import Any

from lowloss.engine.kernels.accounts import (
    MAX_UNITS,
    add_loss,
    half_units,
    match,
    set_free,
    set_loss,
    slack_between,
)
from lowloss.engine.kernels.adjacency import (
    add_edge,
    find_arc,
    prefetch_arcs,
    remove_edge,
    room_needed,
    source,
)
from lowloss.engine.kernels.blossoms import dissolve, is_link, separate, shared_z
from lowloss.engine.kernels.compiling import inlined, kernel
from lowloss.engine.kernels.repair import repair, review_level, tighten
from lowloss.engine.kernels.spans import prefetch
from lowloss.engine.kernels.state import (
    ABSENT,
    DONE,
    FULL,
    NONE,
    PAUSED,
    State,
    opened_rows,
    unpacked,
    vertex_room,
)
from lowloss.engine.kernels.vertices import (
    add_vertex,
    drop_vertex,
    find_vertex,
    home_slot,
)


@inlined
def _release(s: State, u: int, v: int) -> None:
    """Make the matching and the blossoms independent of the edge (u, v)."""
    if s.nodes[u].leader == s.nodes[v].leader and (is_link(s, u, v) or is_link(s, v, u)):
        separate(s, u, v)
    if s.nodes[u].mate == v:
        set_free(s, u)
        set_free(s, v)


@inlined
def _cost_of_raising(s: State, v: int) -> int:
    """Rank an edge's ends: best is outside blossoms, then free, then quick to scan."""
    node = s.nodes[v]
    return (node.nested << 33) + ((node.mate != NONE) << 32) + node.degree


@kernel
def _raise_duals(s: State, u: int, v: int, weight: float) -> None:
    """Make an edge feasible that y(u) + y(v) alone does not cover."""
    if s.nodes[u].leader == s.nodes[v].leader:
        if slack_between(s, u, v, weight) + shared_z(s, u, v) >= 0:
            return
        separate(s, u, v)
    if _cost_of_raising(s, v) < _cost_of_raising(s, u):
        u, v = v, u
    # Raising one y inside a blossom would put slack on its links. Dissolving raises y too, and may
    # cover the edge before u is out of all its blossoms.
    while s.nodes[u].nested and slack_between(s, u, v, weight) < 0:
        dissolve(s, u)
    missing = max(-slack_between(s, u, v, weight), 0)
    if s.nodes[u].mate == NONE and s.nodes[v].mate == NONE:
        share = 0 if s.nodes[v].nested else missing // 2
        s.nodes[u].y += missing - share
        s.nodes[v].y += share
        match(s, u, v, weight, slack_between(s, u, v, weight))
    else:
        s.nodes[u].y += missing
        add_loss(s, u, missing)


@inlined
def _cover(s: State, u: int, v: int, weight: float) -> None:
    """Make the duals feasible for a new or changed edge, and match it if both ends are free."""
    # A weight too large for the unit stays uncovered, until `repair` starts over with a new unit.
    if half_units(s, weight) >= MAX_UNITS // 2:
        s.head.rescale_due = True
        return
    slack = slack_between(s, u, v, weight)
    if slack < 0:
        _raise_duals(s, u, v, weight)
    elif s.nodes[u].mate == NONE and s.nodes[v].mate == NONE:
        match(s, u, v, weight, slack)


@inlined
def _delete(s: State, arc: int) -> None:
    u, v = source(s, arc), s.arcs[arc].to
    _release(s, u, v)
    remove_edge(s, arc)
    for end in (u, v):
        if not s.nodes[end].degree:
            set_loss(s, end, 0)
            drop_vertex(s, end)
        else:
            tighten(s, end)


@inlined
def _has_room(s: State, u: int, v: int) -> bool:
    head = s.head
    head.arcs_wanted = room_needed(s, u) + room_needed(s, v)
    return head.arcs_used + head.arcs_wanted <= len(s.arcs) and head.vertices + 2 <= vertex_room(s)


@inlined
def _set_weight(s: State, u_key: int, v_key: int, weight: float) -> int:
    u, v = find_vertex(s, u_key), find_vertex(s, v_key)
    arc = find_arc(s, u, v) if min(u, v) != NONE and u != v else NONE
    if weight <= 0 or u_key == v_key:
        if arc == NONE:
            return ABSENT
        _delete(s, arc)
    elif arc == NONE:
        if not _has_room(s, u, v):
            return FULL
        u = add_vertex(s, u_key) if u == NONE else u
        v = add_vertex(s, v_key) if v == NONE else v
        add_edge(s, u, v, weight)
        _cover(s, u, v, weight)
    elif s.arcs[arc].weight != weight:
        lighter = weight < s.arcs[arc].weight
        _release(s, u, v)
        s.arcs[arc].weight = s.arcs[s.arcs[arc].twin].weight = weight
        _cover(s, u, v, weight)
        if lighter:
            tighten(s, u)
            tighten(s, v)
    review_level(s)
    return DONE


@inlined
def _look_ahead(s: State, keys: Any, i: int) -> None:
    """Fetch what later updates will read, one step of the pointer chain at a time."""
    if i + 12 < len(keys):
        prefetch(s.table, home_slot(s, keys[i + 12]))
        prefetch(s.nodes, s.table[home_slot(s, keys[i + 8])])
        v = s.table[home_slot(s, keys[i + 4])]
        if v != NONE:
            prefetch_arcs(s, v)


def advance(state: int, batch: int, u: int, v: int, weight: float) -> int:
    """Finish any repair, then make and repair a batch's updates from `head.cursor` on, in turn.

    With 0 for the batch, the other arguments are its only update. The cursor is left at the first
    update not yet made. ABSENT speaks of the last update.
    """
    s, rows = unpacked(state), opened_rows(batch or state)
    head, status = s.head, DONE
    head.pause_at = head.work + head.work_per_call
    head.cursor, count = (head.cursor, len(rows.us)) if batch else (0, 1)
    while repair(s) == DONE:
        i = head.cursor
        if i == count:
            return status
        if head.work > head.pause_at:
            break
        if batch:
            _look_ahead(s, rows.us, i)
            _look_ahead(s, rows.vs, i)
            u, v, weight = rows.us[i], rows.vs[i], rows.weights[i]
        status = _set_weight(s, u, v, weight)
        if status == FULL:
            return FULL
        head.cursor += 1
        head.work += 1
    return PAUSED


def clear_vertex(state: int, key: int) -> None:
    """Delete all edges of a vertex, leaving the repair to `advance`."""
    s = unpacked(state)
    v = find_vertex(s, key)
    while v != NONE and s.nodes[v].degree:
        _delete(s, s.nodes[v].start + s.nodes[v].degree - 1)


def match_free_ends(state: int) -> None:
    """Match each free vertex with its heaviest free neighbour. The bound stays as it is."""
    s = unpacked(state)
    for u in range(s.head.nodes_used):
        node, partner, weight = s.nodes[u], NONE, 0.0
        for arc in range(node.start, node.start + node.degree * (node.mate == NONE)):
            record = s.arcs[arc]
            if record.weight > weight and s.nodes[record.to].mate == NONE:
                partner, weight = record.to, record.weight
        if partner != NONE:
            match(s, u, partner, weight, slack_between(s, u, partner, weight))
