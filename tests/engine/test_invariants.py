"""The invariants that the kernels state, checked on their memory whenever they pause.

A wrong answer needs a broken invariant and then bad luck. These tests do not wait for the luck.
"""

from collections import Counter

import numpy as np
import pytest

import lowloss
from lowloss.core.certificate import Certificate, shortfalls
from lowloss.core.graph import normalise
from lowloss.engine import results, storage
from lowloss.engine.kernels.calendar import CYCLES, DUE, PAGE
from lowloss.engine.kernels.state import INNER, NEVER, NONE, OUTER, UNREACHED
from lowloss.engine.kernels.sweep import Y_SPENT, Z_SPENT
from lowloss.engine.solver import Solver


class View:
    """A paused state, by vertex and by arc. Each edge is two arcs, from ``u`` to ``v``."""

    def __init__(self, state):
        self.state, self.head = state, state.head
        self.nodes = nodes = state.nodes[: state.head["nodes_used"]]
        self.places = state.places[: len(nodes)]
        self.vertices = np.flatnonzero(nodes["degree"])
        degrees = nodes["degree"].astype(np.int64)
        self.u = np.repeat(np.arange(len(nodes)), degrees)
        self.arc = (nodes["start"] - degrees.cumsum() + degrees)[self.u] + np.arange(len(self.u))
        self.v, self.weight = state.arcs["to"][self.arc], state.arcs["weight"][self.arc]
        self.leader = leader = nodes["leader"]
        self.side, self.tree = nodes["side"][leader].astype(np.int64), self.places["tree"][leader]
        self.stored = nodes["y"] + np.where(leader == np.arange(len(nodes)), 0, nodes["y"][leader])
        self.y = self.stored + self.side * self.head["now"]
        units = 2 * np.ceil(np.ldexp(self.weight, self.head["shift"] - 1)).astype(np.int64)
        self.slack = self.y[self.u] + self.y[self.v] - units  # without the z of shared blossoms
        self.between = leader[self.u] != leader[self.v]


def live_events(state):
    """Return the events in the calendar whose trees will see them."""
    places = []
    for bucket in state.buckets[state.buckets["size"] > 0].tolist():
        position, _, size, _ = bucket
        while size:
            last = position | (PAGE - 1)
            places += range(position, position + (count := min(size, last - position)))
            position, size = int(state.calendar["time"][last]), size - count
    events, deadline = state.calendar[places], state.trees["deadline"]
    return events[events["time"] <= np.maximum(deadline[events["tree"]], deadline[events["other"]])]


def earliest(count, where, times):
    found = np.full(count, NEVER + 1)
    np.minimum.at(found, where, times)
    return found


def check_edge_events(view, events, seen):
    """Invariant 1 of `sweep` for edges, and what keeps it true when a tree vanishes."""
    state, u, v = view.state, view.u, view.v
    events = events[events["arc"] >= 0]
    by_arc = earliest(len(state.arcs), events["arc"], events["time"])
    event = np.minimum(by_arc[view.arc], by_arc[state.arcs["twin"][view.arc]])
    far, deadline = view.side[v], state.trees["deadline"][view.tree]
    tight_at = view.head["now"] + np.where(far == OUTER, view.slack >> 1, view.slack)
    last = np.where(far == OUTER, np.maximum(deadline[u], deadline[v]), deadline[u])
    pending = view.places["pending"]
    unknown = (view.side[u] == OUTER) & view.between & ~pending[u] & ~pending[v]
    unknown &= (event > tight_at) & (tight_at <= last)
    assert not (unknown & (far != INNER)).any(), "an edge loses slack, and has no event in time"
    lone = unknown & (view.tree[u] != view.tree[v]) & ~view.nodes["nested"][v]
    assert view.places["watched"][v[lone]].all(), "an edge will be missed when a tree vanishes"
    seen["edges that only a mark covers"] += int(lone.sum())


def check_owed_readings(view, queued):
    """An inner vertex that leaves the queue was not read, so it must be when its tree closes."""
    left = queued[: len(view.nodes)] & ~view.places["pending"]
    assert view.places["watched"][left & (view.side == INNER) & ~view.nodes["nested"]].all()


def check_dual_events(view, events, seen):
    """Invariant 1 of `sweep` for the z of inner blossoms, and for the least y of each tree."""
    state, nodes, pending = view.state, view.nodes, view.places["pending"]
    deadline = state.trees["deadline"][: view.head["trees"]]
    outer = view.vertices[(view.side == OUTER)[view.vertices] & ~pending[view.vertices]]
    assert (view.stored[outer] >= deadline[view.tree[outer]]).all()
    spent = events[events["arc"] == Y_SPENT]
    ending = (deadline != NONE) & (deadline != NEVER)
    assert (earliest(len(deadline), spent["tree"], spent["time"]) == deadline)[ending].all()

    inner = np.flatnonzero((nodes["side"] == INNER) & nodes["nested"] & ~pending)
    spent, half_z = events[events["arc"] == Z_SPENT], state.nesting["half_z"]
    empty_at = half_z[state.nesting["top"][inner]]
    event = earliest(len(nodes), spent["vertex"], spent["time"])[inner]
    assert ((event <= empty_at) | (empty_at > deadline[view.tree[inner]])).all()
    assert (empty_at >= view.head["now"]).all(), "a z is negative"
    seen["inner blossoms"] += len(inner)


def check_trees(view):
    """Invariants 4 and 5 of `sweep`: the labelled groups are in the rings of living trees."""
    trees = view.state.trees[: view.head["trees"]]
    alive = np.flatnonzero(trees["deadline"] != NONE)
    assert len(alive) == view.head["trees_alive"]
    after, ring_of = view.places["after"].tolist(), {}
    for number, member in zip(alive.tolist(), trees["anchor"][alive].tolist(), strict=True):
        while member not in ring_of:
            ring_of[member], member = number, after[member]
    labelled = np.flatnonzero(view.nodes["side"] != UNREACHED)
    assert [ring_of.get(x) for x in labelled.tolist()] == view.tree[labelled].tolist()
    assert view.places["pending"].sum() == view.head["pending"]


def check_at_rest(view, seen):
    """The four invariants of the package `kernels`, and the stack of defects."""
    state, head, nodes, vertices = view.state, view.head, view.nodes, view.vertices
    assert not (nodes["side"].any() or nodes["mark"].any())
    assert not (view.places["pending"].any() or view.places["watched"].any())

    duals, number = results.duals(state, vertices), np.cumsum(nodes["degree"] > 0) - 1
    certificate = Certificate(vertices, *duals)
    assert min(duals.y.min(initial=0), duals.z.min(initial=0)) >= 0
    assert not shortfalls(certificate, number[view.u], number[view.v], view.weight)

    mate, members = nodes["mate"].tolist(), [set() for _ in duals.z]
    for vertex, blossom in zip(vertices.tolist(), duals.vertex_blossom.tolist(), strict=True):
        assert mate[vertex] == NONE or mate[mate[vertex]] == vertex
        while blossom != NONE:
            members[blossom].add(vertex)
            blossom = duals.blossom_parent[blossom]
    assert all(sum(mate[x] not in inside for x in inside) == 1 for inside in members)
    seen["blossoms at rest"] += len(members)

    weight, gap = (
        int(head[f"{x}_high"]) * 2**32 + int(head[f"{x}_low"]) for x in ("weight", "gap")
    )
    matched = nodes["weight"][vertices[nodes["mate"][vertices] > vertices]]
    assert weight * duals.unit == int(matched.sum())
    assert gap == sum(nodes["loss"][vertices].tolist()) == certificate.bound() / duals.unit - weight
    assert gap <= head["eps"] * (weight + gap)
    listed = {*state.defects[: head["defects"]].tolist(), *state.parked[: head["parked"]].tolist()}
    assert listed >= set(vertices[nodes["loss"][vertices] > head["level"]].tolist())


def watched(solver, seen):
    """Make ``solver`` leave every defect to a sweep, pause after each step, and be checked."""
    advance = solver._advance

    def step(*arguments):
        state = solver._views[0]
        head, before = state.head, state.head.base.copy()[0]
        head["work_per_call"] = 0
        if not head["sweeping"] and not head["rescale_due"]:
            count = head["defects"]
            state.parked[head["parked"] :][:count] = state.defects[:count]
            head["parked"], head["defects"] = head["parked"] + count, 0
        waiting = head["pending"] + state.buckets["size"][[DUE, CYCLES]].sum()
        gone = state.trees["deadline"][: head["trees"]] == NONE
        queued = state.places["pending"].copy()
        status = advance(*arguments)
        if head["sweeping"]:
            view, events = View(state), live_events(state)
            assert view.y[view.vertices].min() >= 0 and view.slack[view.between].min(initial=0) >= 0
            check_edge_events(view, events, seen)
            check_dual_events(view, events, seen)
            check_trees(view)
            if before["sweeping"] and before["fractional"] == head["fractional"]:
                assert head["now"] == before["now"] or not waiting  # invariant 2
                assert (state.trees["deadline"][: len(gone)][gone] == NONE).all()
                check_owed_readings(view, queued)
            seen["steps"] += 1
        return status

    solver._advance = step
    return solver


def tangled_graph(n, spread, heavier, seed):
    """Random edges join triangles that are a little ``heavier``, and so become blossoms."""
    rng, corners = np.random.default_rng(seed), np.arange(n - n % 3)
    u, v = rng.integers(n, size=(2, 2 * n))
    u, v = np.append(corners, u), np.append(corners - corners % 3 + (corners + 1) % 3, v)
    w = rng.integers(1000, 1000 + spread, len(u)) + heavier * (u // 3 == v // 3)
    return normalise(range(n), u, v, w)


@pytest.mark.parametrize(
    ("n", "spread", "heavier", "eps", "seed"),
    [
        (90, 3, 2, 0, 818),  # a rare graph, whose duals depend on a reading that was still owed
        (90, 1000, 600, 0, 1),
        (150, 4, 3, 0, 1),
        (150, 30, 15, 0, 0),
        (150, 30, 25, 0.0005, 2),
    ],
)
def test_a_sweep_keeps_its_invariants_at_every_step(n, spread, heavier, eps, seed):
    graph, seen = tangled_graph(n, spread, heavier, seed), Counter()
    solver = watched(Solver(storage.loaded(graph.n, graph.u, graph.v, graph.w, eps)), seen)
    check_at_rest(View(solver.settle()), seen)
    assert seen["inner blossoms"] and seen["edges that only a mark covers"]


@pytest.mark.parametrize("eps", [0, 0.002, 0.05])
@pytest.mark.parametrize("repair", ["searches", "sweeps"])
def test_every_update_restores_the_invariants(repair, eps):
    graph, seen, rng = tangled_graph(25, 30, 15, 0), Counter(), np.random.default_rng(1)
    matcher = lowloss.DynamicMatching(graph, eps)
    if repair == "sweeps":
        watched(matcher._solver, seen)
    for edge in rng.integers(graph.m, size=60 if repair == "sweeps" else 300).tolist():
        weight = int(rng.integers(1000, 1030)) * (rng.random() < 0.7)
        matcher.insert(int(graph.u[edge]), int(graph.v[edge]), int(weight))
        check_at_rest(View(matcher._solver.settle()), seen)
    assert seen["blossoms at rest"] or eps > 0.01
    assert seen["steps"] or repair == "searches" or eps > 0.01
