"""The engine's memory: a few flat arrays of records, and one record of scalars.

A *node* is a vertex or a blossom; they share one range of numbers. A *group* is a lone vertex or
an outermost blossom. It is named by one of its vertices, its *leader*, whose record holds what
the group has in common. Duals are integers, in the units that `accounts` describes.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from lowloss.engine.kernels.spans import Address, bundled, opener

NONE = -1
NEVER = 2**62

# A group's place in the search tree, which is also the rate at which its vertices' y changes.
OUTER, UNREACHED, INNER = -1, 0, 1

# What a call from Python comes back with. From FULL up, it has to be made again.
DONE = 0  # the invariant holds
ABSENT = 1  # nothing changed: there was no edge to delete
FULL = 2  # nothing changed: the update needs larger arrays
PAUSED = 3  # the update is made but its repair is unfinished, or a batch has more to do

# One cache line, holding all that an update or a search reads about a vertex.
NODE = np.dtype(
    [
        ("key", "i8"),  # stands for the caller's label
        ("y", "i8"),  # a leader's dual; for other vertices, the difference from their leader's
        ("loss", "i8"),  # this vertex's share of the gap
        ("weight", "f8"),  # of its matched edge
        ("mate", "i4"),
        ("leader", "i4"),
        ("start", "i4"),  # its block of arcs
        ("degree", "i4"),
        ("capacity", "i4"),
        ("base", "i4"),  # leader only: the one vertex not matched inside the group
        ("via", "i4"),  # inner leader: the arc that reached it; spare node: the next spare one
        ("side", "i1"),  # leader only: OUTER, UNREACHED or INNER
        ("nested", "?"),  # lies in a blossom; otherwise its NESTING record means nothing
        ("stacked", "?"),  # is in `State.defects` or `State.parked`
        ("mark", "i1"),  # the search's bookkeeping
    ],
    align=True,
)

# The children of a blossom form a ring, starting from the child that holds the base.
NESTING = np.dtype(
    [
        ("half_z", "i8"),  # half of a blossom's dual
        ("link_slack", "i8"),  # the link is the edge from this child to the next
        ("link_weight", "f8"),
        ("link_from", "i4"),
        ("link_to", "i4"),
        ("next", "i4"),
        ("parent", "i4"),
        ("first", "i4"),
        ("size", "i4"),  # in vertices
        ("base", "i4"),
        ("leader", "i4"),  # who leads whenever this node is outermost
        ("top", "i4"),  # leader only: the outermost blossom
    ],
    align=True,
)

ARC = np.dtype([("weight", "f8"), ("to", "i4"), ("twin", "i4")], align=True)

# `what` packs a vertex and an arc.
EVENT = np.dtype([("time", "i8"), ("what", "i8")], align=True)

# A node's place in the forest of a sweep. The groups of one tree form a ring.
PLACE = np.dtype(
    [
        ("tree", "i4"),
        ("before", "i4"),
        ("after", "i4"),
        ("pending", "?"),  # is in `State.pending`
        ("watched", "?"),  # while it was inner, another tree had an edge to it
    ],
    align=True,
)

TREE = np.dtype(
    [
        ("deadline", "i8"),  # when an outer y reaches 0; NONE once the tree is gone
        ("root_y", "f4"),  # at time 0
        ("anchor", "i4"),  # a member of its ring
    ],
    align=True,
)

# An event of a sweep. It matters while `tree` or `other` lasts.
ENTRY = np.dtype(
    [("time", "i8"), ("vertex", "i4"), ("arc", "i4"), ("tree", "i4"), ("other", "i4")], align=True
)
BUCKET = np.dtype([(name, "i8") for name in ("read", "write", "size", "earliest")], align=True)
BUCKETS = 64

# The scalars whose names do not explain them:
#   shift, scale_a, scale_b   a weight of 1 is 2**shift units; the scales multiply to half of that
#   rounded                   how many matched weights are not a whole, even number of units
#   work, pause_at            a count of the arcs and events read; where Python next gets a turn
#   work_per_call             between two such turns; with 0, a sweep pauses after each step
#   root_cost                 the work per root of the last sweep
#   first_work, first_trees   the work done, and the number of roots, when this sweep began
#   roots_y                   the sum of `root_y` over the trees that are alive
#   tree                      the tree that the steps in tree.py act on
#   occupied                  a bit for each bucket of the calendar that may have events
_COUNTERS = (
    # storage
    "vertices nodes_used spare_node arcs_used arcs_wanted edges table_shift "
    # accounts; a sum is high * 2**32 + low
    "shift bonus exact rescale_due weight_high weight_low gap_high gap_low rounded "
    # repair
    "level defects parked patience root_cost until_review work work_per_call pause_at cursor "
    # the current search
    "now tolerance horizon exit_time exit_vertex exit_arc events heap_full reached outer given_up "
    # the current sweep
    "sweeping fractional first_work first_trees trees trees_alive tree pending next_pending "
    # its calendar
    "grain occupied pages_used pages_taken spare_page pages_wanted"
)
HEAD = np.dtype(
    [(name, "f8") for name in ("eps", "scale_a", "scale_b", "roots_y")]
    + [(name, "i8") for name in _COUNTERS.split()],
    align=True,
)

WORK_PER_CALL = 2_000_000  # arcs read before Python gets a turn, and with it Ctrl-C
LIMBS = 68  # of 32 bits each: enough for any sum of floats


class State(NamedTuple):
    head: Any  # one HEAD record
    nodes: Any  # NODE
    nesting: Any  # NESTING, by node
    arcs: Any  # ARC: each edge once in each direction
    table: Any  # open addressing, from key to vertex
    limbs: Any  # the matching's weight, exactly
    defects: Any  # a stack that has every vertex whose loss is above the level, unless parked
    parked: Any  # the defects that a search gave up on
    heap: Any  # EVENT
    reached: Any  # the leaders that the current search or sweep has labelled
    outer: Any  # the current search's outer vertices, in order; otherwise a scratch stack
    places: Any  # PLACE, by node
    trees: Any  # TREE
    pending: Any  # a circular queue of the vertices whose edges the sweep has to read
    buckets: Any  # BUCKET
    calendar: Any  # ENTRY, in pages


def packed(s: State) -> Address:
    """Return what Python passes to a kernel, which opens it with `unpacked`."""
    return bundled(s._replace(head=s.head.base))


def allocate(vertices: int, arcs: int) -> State:
    """Return an empty state with that much room. Pages cost no memory until they are written."""
    nodes = vertices * 3 // 2 + 3  # every two vertices may need a blossom
    table_bits = (2 * vertices + 4).bit_length()
    head = np.zeros(1, HEAD)[0]
    head["spare_node"], head["table_shift"] = NONE, 64 - table_bits
    head["work_per_call"] = WORK_PER_CALL
    return State(
        head=head,
        nodes=new_nodes(nodes),
        nesting=np.zeros(nodes, NESTING),
        arcs=new_arcs(arcs),
        table=np.full(2**table_bits, NONE, np.int32),
        limbs=np.zeros(LIMBS, np.int64),
        defects=np.zeros(nodes, np.int32),
        parked=np.zeros(nodes, np.int32),
        heap=np.zeros(64, EVENT),
        reached=np.zeros(nodes, np.int32),
        outer=np.zeros(nodes, np.int32),
        places=np.zeros(nodes, PLACE),
        trees=np.zeros(nodes, TREE),
        pending=np.zeros(nodes, np.int32),
        buckets=np.zeros(BUCKETS, BUCKET),
        calendar=np.zeros(0, ENTRY),
    )


@register_jitable
def vertex_room(s: State) -> int:
    """Return the number of vertices that ``s`` was allocated for."""
    return (len(s.nodes) - 2) * 2 // 3


def new_arcs(arcs: int) -> Any:
    _check_count(arcs)
    return np.zeros(arcs, ARC)


def _check_count(count: int) -> None:
    if count >= 2**31:
        raise MemoryError("the graph is too large: the engine numbers nodes and arcs with 31 bits")


def new_nodes(nodes: int) -> Any:
    """Return zeroed records, each on one cache line."""
    _check_count(nodes)
    raw = np.zeros((nodes + 1) * NODE.itemsize, np.uint8)
    skip = -raw.ctypes.data % NODE.itemsize
    return raw[skip : skip + nodes * NODE.itemsize].view(NODE)


unpacked = opener("State", {name: x.dtype for name, x in allocate(0, 0)._asdict().items()}, "head")

_ROWS = {"us": np.int64, "vs": np.int64, "weights": np.float64}
opened_rows = opener("Rows", _ROWS)


def packed_rows(us: Any, vs: Any, weights: Any) -> Address:
    """Return edges or updates as Python passes them to a kernel, for `opened_rows`."""
    columns = zip((us, vs, weights), _ROWS.values(), strict=True)
    return bundled([np.require(column, dtype, ["C", "A", "E"]) for column, dtype in columns])
