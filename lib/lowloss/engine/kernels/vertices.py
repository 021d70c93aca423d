"""Node numbers, and the table that finds a vertex by its key.

A vertex exists only while it has an edge, so memory follows the graph and not its history.
"""

import numpy as np

from lowloss.engine.kernels.compiling import inlined, kernel
from lowloss.engine.kernels.state import NONE, State, unpacked

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing spreads consecutive keys evenly


@inlined
def home_slot(s: State, key: int) -> int:
    folded = np.uint64(key ^ (key >> 32))
    return int(np.int64((folded * _GOLDEN) >> np.uint64(s.head.table_shift)))


@inlined
def _slot_of(s: State, key: int) -> int:
    """Return the slot that holds ``key``, or the empty one where it would go."""
    slot = home_slot(s, key)
    while s.table[slot] != NONE and s.nodes[s.table[slot]].key != key:
        slot = (slot + 1) & (len(s.table) - 1)
    return slot


@inlined
def find_vertex(s: State, key: int) -> int:
    return s.table[_slot_of(s, key)]


@inlined
def take_node(s: State) -> int:
    number = s.head.spare_node
    if number == NONE:
        number = s.head.nodes_used
        s.head.nodes_used += 1
    else:
        s.head.spare_node = s.nodes[number].via
    s.nodes[number].mate = NONE
    return number


@inlined
def release_node(s: State, number: int) -> None:
    s.nodes[number].via = s.head.spare_node
    s.head.spare_node = number


@kernel
def add_vertex(s: State, key: int) -> int:
    v = take_node(s)
    node = s.nodes[v]
    node.key, node.y, node.leader, node.base = key, 0, v, v
    s.table[_slot_of(s, key)] = v
    s.head.vertices += 1
    return v


@kernel
def drop_vertex(s: State, v: int) -> None:
    """Forget v, closing the hole in the table so that no tombstones pile up."""
    mask = len(s.table) - 1
    hole = _slot_of(s, s.nodes[v].key)
    slot = (hole + 1) & mask
    while s.table[slot] != NONE:
        home = home_slot(s, s.nodes[s.table[slot]].key)
        if (slot - home) & mask >= (slot - hole) & mask:
            s.table[hole] = s.table[slot]
            hole = slot
        slot = (slot + 1) & mask
    s.table[hole] = NONE
    s.head.vertices -= 1
    release_node(s, v)


def fill_table(state: int) -> None:
    """Enter every vertex in an empty table."""
    s = unpacked(state)
    for v in range(s.head.nodes_used):
        if s.nodes[v].degree:
            s.table[_slot_of(s, s.nodes[v].key)] = v


def mate_key(state: int, key: int) -> int:
    """Return the key of a vertex's mate, or its own key if it has none."""
    s = unpacked(state)
    v = find_vertex(s, key)
    if v == NONE or s.nodes[v].mate == NONE:
        return key
    return s.nodes[s.nodes[v].mate].key
