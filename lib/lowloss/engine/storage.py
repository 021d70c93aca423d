"""Build and enlarge the kernels' arrays. A state that is being replaced is never changed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.engine.kernels.calendar import PAGE
from lowloss.engine.kernels.entries import entries
from lowloss.engine.kernels.state import (
    State,
    allocate,
    new_arcs,
    new_nodes,
    packed,
    packed_rows,
    vertex_room,
)

Integers = NDArray[np.int64]


def loaded(
    n: int, u: Integers, v: Integers, w: NDArray[Any], eps: float, keys: Integers | None = None
) -> State:
    """Return an unsolved state in which node i is vertex i. With ``keys`` it can be updated."""
    degrees = np.bincount(u, minlength=n) + np.bincount(v, minlength=n)
    if keys is None:
        state = allocate(n, 2 * len(u))
        _lay_out(state, degrees)
    else:
        state = _with_spare_arcs(allocate(_room_for(n), 0), degrees)
    head = state.head
    head["eps"], head["rescale_due"] = eps, True
    head["nodes_used"], head["vertices"] = n, np.count_nonzero(degrees)
    entries().load_edges(packed(state), packed_rows(u, v, w))
    if keys is not None:
        state.nodes["key"][:n] = keys
        entries().fill_table(packed(state))
        _chain_spare_nodes(state, np.flatnonzero(degrees == 0))
    return state


def repacked(old: State) -> State:
    """Return the same state with fresh room for vertices and arcs, and no abandoned blocks."""
    used, vertices = int(old.head["nodes_used"]), int(old.head["vertices"])
    if vertices + vertices // 8 + 2 > vertex_room(old):
        new = _with_more_nodes(old, _room_for(vertices))
    else:  # sharing all that does not move keeps the peak low
        new = old._replace(head=old.head.base.copy()[0], nodes=new_nodes(len(old.nodes)))
        _copy_nodes(old, new)
    new = _with_spare_arcs(new, old.nodes["degree"][:used])
    entries().repack_arcs(packed(old), packed(new))
    return new


def _with_more_nodes(old: State, vertices: int) -> State:
    new = allocate(vertices, 0)
    for name in set(old.head.dtype.names) - {"table_shift"}:
        new.head[name] = old.head[name]
    _copy_nodes(old, new)
    in_blossoms = np.flatnonzero(old.nesting["size"][: old.head["nodes_used"]])
    new.nesting[in_blossoms] = old.nesting[in_blossoms]
    new.defects[: old.head["defects"]] = old.defects[: old.head["defects"]]
    new.parked[: old.head["parked"]] = old.parked[: old.head["parked"]]
    entries().fill_table(packed(new))
    return new._replace(limbs=old.limbs, heap=old.heap, calendar=old.calendar)


def _copy_nodes(old: State, new: State) -> None:
    used = old.head["nodes_used"]
    new.nodes[:used].view(np.uint8)[:] = old.nodes[:used].view(np.uint8)  # faster than by field


def with_room_for_events(old: State) -> State:
    """Return the same state with the larger heap or calendar that it has asked for."""
    head = old.head.base.copy()[0]
    if head["heap_full"]:
        head["heap_full"] = False
        return old._replace(head=head, heap=np.zeros(4 * len(old.heap), old.heap.dtype))
    calendar = np.zeros(PAGE * head["pages_wanted"], old.calendar.dtype)
    calendar[: len(old.calendar)].view(np.uint8)[:] = old.calendar.view(np.uint8)
    head["pages_wanted"] = 0
    return old._replace(head=head, calendar=calendar)


def _room_for(vertices: int) -> int:
    return vertices * 3 // 2 + 8


def _with_spare_arcs(state: State, degrees: NDArray[Any]) -> State:
    capacities = degrees + degrees // 8 + (degrees > 0)
    taken = int(capacities.sum())
    # The spare arcs pay for the next repacking, which reads every node too. While memory is
    # no concern there are enough of them for a steady stream to settle without another.
    spare = max((taken + len(degrees)) // 4, min(taken, 2**21))
    arcs = new_arcs(taken + spare + int(state.head["arcs_wanted"]) + 64)
    _lay_out(state, capacities)
    return state._replace(arcs=arcs)


def _lay_out(state: State, capacities: NDArray[Any]) -> None:
    nodes = state.nodes[: len(capacities)]
    nodes["capacity"] = capacities
    nodes["start"] = np.cumsum(capacities, dtype=np.int32) - capacities
    state.head["arcs_used"] = capacities.sum()


def _chain_spare_nodes(state: State, spare: NDArray[np.int64]) -> None:
    chain = np.append(state.head["spare_node"], spare)
    state.nodes["via"][spare] = chain[:-1]
    state.head["spare_node"] = chain[-1]
