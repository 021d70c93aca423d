"""The duals, and the loop of one scale: augment, shrink, move the duals, dissolve.

With weights rounded down to multiples of delta, the duals on an edge never fall more than delta
short of its weight. An unmatched edge is eligible when they fall exactly that short, and a matched
one when they exceed it by a multiple of delta. Augmenting therefore makes a path ineligible.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.cited.duan_pettie.nest import Nest
from lowloss.cited.duan_pettie.search import Search
from lowloss.core.blossoms import FREE
from lowloss.core.graph import Edge, WeightedGraph


@dataclass
class Work:
    """Counted cost. A search visits the edges of its scale, and their vertices, O(1) times.

    A scale also begins with one pass over the whole graph.
    """

    searches: int = 0
    dual_moves: int = 0
    edge_visits: int = 0
    vertex_visits: int = 0

    @property
    def visits(self) -> int:
        return self.edge_visits + self.vertex_visits


class _Edges(NamedTuple):
    """The edges of one scale, with their rounded weights."""

    u: NDArray[np.int64]
    v: NDArray[np.int64]
    w: NDArray[Any]


class Scales:
    """The state of a run, for integer ``weights`` of at most ``ceiling``.

    ``live`` marks the edges that took part in the latest scale, and ``delta`` was its step.
    """

    live: NDArray[np.bool_]
    delta: int

    def __init__(
        self,
        graph: WeightedGraph,
        weights: NDArray[Any],
        ceiling: int,
        resolution: int,
        work: Work,
        search: type[Search],
    ) -> None:
        self.nest = Nest(graph.n, weights.dtype)
        self._free_dual = (ceiling - ceiling // resolution) // 2
        self.y = np.full(graph.n, self._free_dual, dtype=weights.dtype)
        self._mate = np.asarray(self.nest.mate)
        self._direction = np.zeros(2 * graph.n, dtype=weights.dtype)  # all 0 between moves
        self._all = _Edges(graph.u, graph.v, weights)
        self._ceiling, self._resolution, self._work = ceiling, resolution, work
        self._new_search = search

    def run(self, scale: int, *, last: bool) -> None:
        """Halve the dual of the free vertices; in the last scale, bring it to 0."""
        top = self._ceiling >> scale
        delta = self.delta = top // self._resolution
        if scale:
            self.y += delta  # covers the finer rounding of the weights
            self._free_dual += delta
        # Lighter edges cannot be eligible yet. On heavier ones, no move that is left matters.
        lightest = 0 if last else top // 2 + delta
        u, v, w = self._all
        live = self.live = (w >= lightest) & (w < min(top * self._resolution, self._ceiling + 1))
        edges = _Edges(u[live], v[live], w[live] // delta * delta)

        root = self.nest.root
        in_play = np.isin(root, root[np.concatenate([edges.u, edges.v])])
        self._vertices = np.flatnonzero(in_play)
        self._work.edge_visits += len(w)
        self._work.vertex_visits += self.nest.n

        # No search of this scale reaches the other roots, so the free ones make their moves now.
        goal = 0 if last else top // 4 - delta // 2
        idle = ~in_play & np.isin(root, root[self._mate == FREE])
        self.y[idle] -= self._free_dual - goal
        self.nest.z[np.unique(root[idle & (root >= self.nest.n)])] += 2 * (self._free_dual - goal)
        while self._free_dual > goal:
            search = self._search(edges, delta)
            if not search.paths:
                self._move_duals(search, edges, delta, self._free_dual - goal)

    def _between_roots(self, edges: _Edges) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Return masks of the unmatched and matched edges that join roots, and duals - weight."""
        u, v, w = edges
        across, matched = self.nest.root[u] != self.nest.root[v], self._mate[u] == v
        return across & ~matched, across & matched, self.y[u] + self.y[v] - w

    def _search(self, edges: _Edges, delta: int) -> Search:
        self._work.searches += 1
        self._work.edge_visits += len(edges.w)
        self._work.vertex_visits += len(self._vertices)
        unmatched, matched, excess = self._between_roots(edges)
        unmatched &= excess == -delta
        matched &= (excess >= 0) & (excess % delta == 0)
        ends = np.concatenate([edges.u[unmatched], edges.v[unmatched]])
        others = np.concatenate([edges.v[unmatched], edges.u[unmatched]])
        arcs: dict[int, list[Edge]] = {}
        roots = self.nest.root[ends].tolist()
        for root, u, v in zip(roots, ends.tolist(), others.tolist(), strict=True):
            arcs.setdefault(root, []).append((u, v))
        search = self._new_search(
            self.nest, arcs, {*edges.u[matched].tolist(), *edges.v[matched].tolist()}
        )
        search.run()
        return search

    def _move_duals(self, search: Search, edges: _Edges, delta: int, at_most: int) -> None:
        """Lower outer vertices and raise inner ones, until the search could go further."""
        self._work.dual_moves += 1
        nest, direction, vertices = self.nest, self._direction, self._vertices
        roots = nest.root[vertices]
        direction[list(search.inner)] = 1
        direction[list(search.outer)] = -1
        direction[roots[self._mate[vertices] == FREE]] = -1
        blossoms = np.unique(roots[roots >= nest.n])

        unmatched, matched, excess = self._between_roots(edges)
        rate = direction[nest.root[edges.u]] + direction[nest.root[edges.v]]
        falling, rising = unmatched & (rate < 0), matched & (rate > 0)
        distances = [
            (excess[falling] + delta) // -rate[falling],
            np.maximum(-excess[rising] // rate[rising], delta // 2),
            nest.z[blossoms[direction[blossoms] > 0]] // 2,
        ]
        distance = int(np.concatenate(distances).min(initial=at_most))

        self._free_dual -= distance
        self.y[vertices] += direction[roots] * distance
        nest.z[blossoms] -= direction[blossoms] * (2 * distance)
        direction[[*search.inner, *search.outer]] = direction[roots] = 0
        nest.dissolve_spent(blossoms[nest.z[blossoms] == 0].tolist())
