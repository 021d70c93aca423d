"""The kernels that Python calls, compiled together on first use."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np

from lowloss.engine.kernels import adjacency, updates, vertices
from lowloss.engine.kernels.compiling import entry_point
from lowloss.engine.kernels.state import State, allocate, packed


class Entries(NamedTuple):
    advance: Callable[[State, Any, Any, Any, int], int]
    clear_vertex: Callable[[State, int], None]
    mate_key: Callable[[State, int], int]
    fill_table: Callable[[State], None]
    load_edges: Callable[[State, Any, Any, Any], None]
    repack_arcs: Callable[[State, State], None]


@cache
def entries() -> Entries:
    """Return the compiled kernels. They take `packed` states, and contiguous int64 or float64."""
    state, key = numba.typeof(packed(allocate(2, 0))), numba.int64
    keys, weights = numba.typeof(np.zeros(0, np.int64)), numba.typeof(np.zeros(0))
    return Entries(
        entry_point(updates.advance, state, keys, keys, weights, key),
        entry_point(updates.clear_vertex, state, key),
        entry_point(vertices.mate_key, state, key),
        entry_point(vertices.fill_table, state),
        entry_point(adjacency.load_edges, state, keys, keys, weights),
        entry_point(adjacency.repack_arcs, state, state),
    )
