"""The kernels that Python calls, compiled together on first use."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from numba import boolean, float64, int64

from lowloss.engine.kernels import adjacency, pricing, updates, vertices
from lowloss.engine.kernels.compiling import entry_point
from lowloss.engine.kernels.spans import Address


class Entries(NamedTuple):
    advance: Callable[[Address, int, int, int, float], int]
    clear_vertex: Callable[[Address, int], None]
    match_free_ends: Callable[[Address], None]
    mate_key: Callable[[Address, int], int]
    fill_table: Callable[[Address], None]
    load_edges: Callable[[Address, Address], None]
    repack_arcs: Callable[[Address, Address], None]
    shortlist: Callable[[Address, Address, Address, bool], None]


@cache
def entries() -> Entries:
    """Return the compiled kernels. They take `packed` states, and `packed_rows`."""
    return Entries(
        entry_point(updates.advance, int64, int64, int64, int64, float64),
        entry_point(updates.clear_vertex, int64, int64),
        entry_point(updates.match_free_ends, int64),
        entry_point(vertices.mate_key, int64, int64),
        entry_point(vertices.fill_table, int64),
        entry_point(adjacency.load_edges, int64, int64),
        entry_point(adjacency.repack_arcs, int64, int64),
        entry_point(pricing.shortlist, int64, int64, int64, boolean),
    )
