"""Pick out the edges of a dense graph that its optimum is likely to need.

The state holds a solution for some of the edges, the *core*. Each vertex shortlists the few other
edges at it that have least slack; negative slack means that the duals do not cover the edge.
"""

from typing import Any, NamedTuple

import numpy as np

from lowloss.engine.kernels.accounts import dual, units
from lowloss.engine.kernels.compiling import inlined, kernel
from lowloss.engine.kernels.spans import opener
from lowloss.engine.kernels.state import NEVER, NONE, State, opened_rows, unpacked

_PICK = np.dtype([("slack", "i8"), ("lot", "i8"), ("edge", "i8")])
_NOTE = np.dtype([("z", "i8"), ("asker", "i8")])


class Shortlists(NamedTuple):
    in_core: Any  # by edge
    first_y: Any  # by vertex: its dual as the first end of an edge
    second_y: Any  # and as the second
    limits: Any  # by vertex: the slack of the last pick
    picks: Any  # equally many for each vertex, in order of slack; unused ones have edge NONE
    notes: Any  # by node: the z that it shares with the vertex that asked last


def empty_shortlists(in_core: Any, vertices: int, length: int) -> Shortlists:
    picks = np.full(vertices * length, np.array((NEVER, 0, NONE), _PICK))
    notes = np.full(2 * vertices, np.array((0, NONE), _NOTE))
    first_y, second_y = np.full((2, vertices), -NEVER)
    return Shortlists(in_core, first_y, second_y, np.full(vertices, NEVER), picks, notes)


_EXAMPLE = empty_shortlists(np.zeros(0, np.uint8), 0, 0)
_opened = opener("Shortlists", {name: x.dtype for name, x in _EXAMPLE._asdict().items()})


@inlined
def _guess_duals(s: State, rows: Any, lists: Shortlists) -> None:
    """Reduce the rows of the matrix of weights, and then its columns."""
    for i in range(len(rows.us)):
        u = rows.us[i]
        if units(s, rows.weights[i]) > lists.first_y[u]:
            lists.first_y[u] = units(s, rows.weights[i])
    for i in range(len(rows.us)):
        v, rest = rows.vs[i], units(s, rows.weights[i]) - lists.first_y[rows.us[i]]
        lists.second_y[v] = max(lists.second_y[v], rest)


@kernel
def _shared_z(s: State, lists: Shortlists, u: int, v: int) -> int:
    """Sum z over the blossoms around both ends. Edges with the same u share the climbing."""
    if lists.notes[s.nesting[s.nodes[u].leader].top].asker != u:
        node, z = u, 0
        while node != NONE:
            node = s.nesting[node].parent
            z += 2 * s.nesting[node].half_z if node != NONE else 0
        node = s.nesting[u].parent
        while node != NONE:
            lists.notes[node].z, lists.notes[node].asker = z, u
            z -= 2 * s.nesting[node].half_z
            node = s.nesting[node].parent
    known = node = s.nesting[v].parent
    while lists.notes[known].asker != u:
        known = s.nesting[known].parent
    while node != known:
        lists.notes[node].z, lists.notes[node].asker = lists.notes[known].z, u
        node = s.nesting[node].parent
    return lists.notes[known].z


@kernel
def _offer(lists: Shortlists, v: int, slack: int, edge: int) -> None:
    """Ties go by a lot, a hash of the edge, or else all vertices would pick the same neighbours."""
    length, lot = len(lists.picks) // len(lists.limits), edge * 0x2545F4914F6CDD1D
    lot = (lot ^ (lot >> 29)) * 0x2545F4914F6CDD1D
    slot = end = (v + 1) * length
    while slot > end - length:
        pick = lists.picks[slot - 1]
        if pick.slack < slack or (pick.slack == slack and pick.lot <= lot):
            break
        if slot < end:
            later = lists.picks[slot]
            later.slack, later.lot, later.edge = pick.slack, pick.lot, pick.edge
        slot -= 1
    if slot < end:
        pick = lists.picks[slot]
        pick.slack, pick.lot, pick.edge = slack, lot, edge
        lists.limits[v] = lists.picks[end - 1].slack


def shortlist(state: int, edges: int, shortlists: int, guess: bool) -> None:
    """Fill empty shortlists: by the state's duals, or with ``guess`` by its unit of weight alone.

    An edge with both ends free counts as not covered.
    """
    s, rows, lists = unpacked(state), opened_rows(edges), _opened(shortlists)
    if guess:
        _guess_duals(s, rows, lists)
    else:
        for v in range(len(lists.limits)):
            lists.first_y[v] = lists.second_y[v] = dual(s, v)
    for i in range(len(rows.us)):
        u, v = rows.us[i], rows.vs[i]
        slack = lists.first_y[u] + lists.second_y[v] - units(s, rows.weights[i])
        if not guess and s.nodes[u].mate == NONE and s.nodes[v].mate == NONE:
            slack = min(slack, -1)
        if slack <= max(lists.limits[u], lists.limits[v]) and not lists.in_core[i]:
            if s.nodes[u].leader == s.nodes[v].leader:
                slack += _shared_z(s, lists, u, v)
            if slack <= lists.limits[u]:
                _offer(lists, u, slack, i)
            if slack <= lists.limits[v]:
                _offer(lists, v, slack, i)
