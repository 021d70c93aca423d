"""The loops of `lowloss.cited.journalled.IncrementalBlackBox`, compiled by Numba.

Left vertex i is stored as i, and right vertex j as side + j. Edge e has the arcs 2 e and 2 e + 1,
each a row (head, next arc of the same tail). Edges are numbered as they come, so those from
``served`` on are the queue, and those since a checkpoint are the last ones.
"""

from typing import Any

import numpy as np

from lowloss.cited._cover_kernels import _compiled
from lowloss.core.blossoms import FREE

_NONE = -1
_VERTEX = np.dtype(
    [(name, np.int32) for name in ("mate", "arc", "degree", "came_from", "saved_mate")]
    + [("seen_in", np.int64)]
)
_TALLY = np.dtype(
    [
        (name, np.int64)
        for name in ("edges", "served", "size", "changed", "search", "hopeless", "leaves", "steps")
    ]
)
_UNSAVED = FREE - 1


def empty_state(side: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the vertices, the tally, a search's queue, and the list of changed vertices."""
    vertices = np.zeros(2 * side, _VERTEX)
    vertices["mate"], vertices["arc"], vertices["saved_mate"] = FREE, _NONE, _UNSAVED
    queue, changed = np.zeros((2, 2 * side + 1), dtype=np.int32)
    return vertices, np.zeros(1, _TALLY), queue, changed


@_compiled
def insert(
    vertices: Any, tally: Any, queue: Any, changed: Any, arcs: Any, edges: Any, eps: float
) -> int:
    """Add edges up to the first that is present, and return how many. ``eps`` < 0 serves none."""
    now, side = tally[0], len(vertices) // 2
    for i in range(len(edges)):
        a, b = edges[i, 0], side + edges[i, 1]
        from_a, from_b = vertices[a].arc, vertices[b].arc
        while from_a != _NONE and from_b != _NONE:
            if arcs[from_a, 0] == b or arcs[from_b, 0] == a:
                return i
            from_a, from_b = arcs[from_a, 1], arcs[from_b, 1]
            now.steps += 1
        arc = 2 * now.edges
        arcs[arc, 0], arcs[arc, 1], vertices[a].arc = b, vertices[a].arc, arc
        arcs[arc + 1, 0], arcs[arc + 1, 1], vertices[b].arc = a, vertices[b].arc, arc + 1
        now.edges += 1
        now.steps += 1
        if eps >= 0 and now.edges - now.served > eps * now.size:
            _serve(vertices, now, queue, changed, arcs)
    return len(edges)


@_compiled
def match_all(vertices: Any, tally: Any, queue: Any, changed: Any, arcs: Any) -> None:
    """Serve the first edges together."""
    now = tally[0]
    now.served = now.edges
    for arc in range(2 * now.edges):
        vertices[arcs[arc, 0]].degree += 1
    _forget(now, 0)
    for left in range(len(vertices) // 2):
        end = _search(vertices, now, queue, arcs, left)
        if end != _NONE:
            _flip(vertices, now, changed, left, end)
            now.size += 1
    now.steps = 0


@_compiled
def settle(vertices: Any, tally: Any, changed: Any, restore: bool) -> None:
    """Drop the saved mates, after putting them back if ``restore``."""
    now = tally[0]
    for vertex in changed[: now.changed]:
        if restore:
            vertices[vertex].mate = vertices[vertex].saved_mate
        vertices[vertex].saved_mate = _UNSAVED
    now.changed = now.leaves = 0


@_compiled
def unlink(vertices: Any, tally: Any, arcs: Any, edges: int, served: int) -> None:
    """Go back to this many edges, of which this many are served."""
    now = tally[0]
    for arc in range(2 * served, 2 * now.served):
        vertices[arcs[arc, 0]].degree -= 1
    for arc in range(2 * now.edges - 1, 2 * edges - 1, -1):
        vertices[arcs[arc ^ 1, 0]].arc = arcs[arc, 1]
    now.edges, now.served = edges, served


@_compiled
def _serve(vertices: Any, now: Any, queue: Any, changed: Any, arcs: Any) -> None:
    """Let in the oldest waiting edge, and make the matching maximum again."""
    b, a = arcs[2 * now.served, 0], arcs[2 * now.served + 1, 0]
    # Failed searches stay failed while the new edges are leaves, all on the same side.
    leaves = (vertices[a].degree == 0) + 2 * (vertices[b].degree == 0)
    if leaves == 0 or (leaves != 3 and leaves != now.leaves):
        _forget(now, leaves)
    # An end makes room by sending its partner down an alternating path. The two paths cannot meet,
    # since the matching was maximum.
    of_a, of_b = vertices[a].mate, vertices[b].mate
    end_a = a if of_a == FREE else _search(vertices, now, queue, arcs, of_a)
    end_b = b if of_b == FREE or end_a == _NONE else _search(vertices, now, queue, arcs, of_b)
    now.served += 1
    vertices[a].degree += 1
    vertices[b].degree += 1
    if end_a != _NONE and end_b != _NONE:
        if of_a != FREE:
            _flip(vertices, now, changed, of_a, end_a)
        if of_b != FREE:
            _flip(vertices, now, changed, of_b, end_b)
        vertices[b].came_from = a
        _flip(vertices, now, changed, a, b)
        now.size += 1


@_compiled
def _forget(now: Any, leaves: int) -> None:
    now.search += 1
    now.hopeless, now.leaves = now.search, leaves


@_compiled
def _search(vertices: Any, now: Any, queue: Any, arcs: Any, start: int) -> int:
    """Return the free end of an alternating path from ``start``, or mark all seen as hopeless."""
    now.search += 1
    queue[0], read, written = start, 0, 1
    while read < written:
        arc = vertices[queue[read]].arc
        while arc != _NONE:
            other = vertices[arcs[arc, 0]]
            now.steps += 1
            unseen = other.seen_in != now.search and other.seen_in != now.hopeless
            if unseen and arc < 2 * now.served and other.mate != start:
                other.seen_in, other.came_from = now.search, queue[read]
                if other.mate == FREE:
                    return arcs[arc, 0]
                queue[written] = other.mate
                written += 1
            arc = arcs[arc, 1]
        read += 1
    for vertex in queue[1:written]:
        vertices[vertices[vertex].mate].seen_in = now.hopeless
    return _NONE


@_compiled
def _flip(vertices: Any, now: Any, changed: Any, start: int, end: int) -> None:
    """Match the path that a search found, saving each mate that changes for the first time."""
    while True:
        vertex = vertices[end].came_from
        before = vertices[vertex].mate
        for one, other in ((np.int64(vertex), np.int64(end)), (np.int64(end), np.int64(vertex))):
            if vertices[one].saved_mate == _UNSAVED:
                vertices[one].saved_mate, changed[now.changed] = vertices[one].mate, one
                now.changed += 1
            vertices[one].mate = other
            now.steps += 1
        if vertex == start:
            return
        end = before
