"""Random graphs for a hunt to start from, and random changes to them.

None of this is aimed at one algorithm. A change may use the matcher's last answer and the optimum:
it then makes that answer worse, in the hope that the matcher will give it again.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, pairwise

import networkx as nx

from lowloss.experiments.hunting.finds import Find, Graph, ends_of, pair_of, updated


@dataclass(frozen=True)
class Breeder:
    """Makes graphs that have an edge, and keep within ``vertices`` and ``max_weight``."""

    rng: random.Random
    vertices: int
    max_weight: int

    def fresh(self) -> Graph:
        """Return a random shape with random weights. Half have their labels and order shuffled."""
        largest = self.rng.choice([min(8, self.vertices), min(12, self.vertices), self.vertices])
        pairs = self._shape(self.rng.randint(max(largest // 2, 3), largest))
        weights = self._weights(pairs)
        if not self.rng.randrange(8):
            weights[self.rng.randrange(len(pairs))] = self.rng.choice([1, 1, self.max_weight])
        edges = self._legal([(u, v, w) for (u, v), w in zip(pairs, weights, strict=True)])
        return self._shuffled(edges) if self.rng.randrange(2) else edges

    def changed(self, find: Find) -> Graph:
        """Return a neighbour of the find's graph."""
        changes: list[Callable[[Find], Graph]] = [
            *[self._plant] * 4,
            *[self._widen_gap] * 3,
            *[self._reweigh] * 3,
            *[self._add_edge] * 2,
            *[self._focus] * 2,
            self._drop_edge,
            self._drop_ends,
            self._move_end,
            self._stretch,
            self._reorder,
            self._level,
            self._adjoin,
        ]
        while find.edges:
            edges = self._legal(self.rng.choice(changes)(find))
            if edges and edges != find.edges:
                return edges
        return self.fresh()

    def with_extra_edges(self, edges: Graph) -> Graph:
        """Return the graph with a few more edges, for a stream to delete."""
        present, ends = set(map(pair_of, edges)), [*ends_of(edges), *self._unused(edges)[:1]]
        absent = [pair for pair in combinations(sorted(ends), 2) if pair not in present]
        pairs = self.rng.sample(absent, min(self.rng.randint(1, 4), len(absent)))
        factor = self.rng.choice([1, 1, 2, 100])
        return self._legal(edges + [(u, v, factor * self.rng.choice(edges)[2]) for u, v in pairs])

    def _legal(self, edges: Graph) -> Graph:
        edges = [(u, v, min(max(w, 1), self.max_weight)) for u, v, w in edges if u != v]
        return updated([], edges)[: 2 * self.vertices]

    # Fresh graphs

    def _shape(self, n: int) -> list[tuple[int, int]]:
        rng = self.rng
        kind = rng.choice(
            ["path", "path", "tree", "odd cycles", "odd cycles", "sparse", "dense", "hubs"]
        )
        if kind == "path":  # or a cycle, or either with a chord
            pairs = list(pairwise(range(n)))
            return pairs + rng.choice([[], [], [(n - 1, 0)], [(rng.randrange(n), n // 2)]])
        if kind == "dense":
            pairs = list(combinations(range(min(n, 9)), 2))
            return rng.sample(pairs, rng.randint(len(pairs) // 2 + 1, len(pairs)))
        if kind == "hubs":  # a few vertices with many neighbours, some of which pair off
            hubs = rng.randint(1, max(n // 3, 1))
            pairs = [(u, v) for v in range(1, n) for u in range(min(hubs, v))]
            return [(v - 1, v) for v in range(hubs + 1, n, rng.choice([2, 4, n]))] + pairs
        pairs, size = [], 1
        while size < n:  # hang an edge or an odd cycle from a vertex
            new = min(rng.choice([1, 1, 1, 2, 2, 4]) if kind == "odd cycles" else 1, n - size)
            walk = [rng.randrange(size), *range(size, size + new)]
            pairs += pairwise(walk + walk[:1] * (new > 1))
            size += new
        chords = rng.randint(1, n) if kind == "sparse" else 0
        return pairs + [(rng.randrange(n), rng.randrange(n)) for _ in range(chords)]

    def _weights(self, pairs: list[tuple[int, int]]) -> list[int]:
        rng = self.rng
        top = min(rng.choice([4, 1000, 1000, 1000, 10**12, 10**12]), self.max_weight)
        kind = rng.choice(["equal", "near", "alternate", "levels", "sums", "any", "decades"])
        spread = top // rng.choice([4, 10, 30, 300]) + 1
        if kind == "equal":
            return [top] * len(pairs)
        if kind == "near":
            return [top - rng.randint(0, spread) for _ in pairs]
        if kind == "alternate":
            return [top - spread * (i % 2 == 0) for i in range(len(pairs))]
        if kind == "levels":
            levels = rng.randint(2, 6)
            return [top * rng.randint(1, levels) // levels for _ in pairs]
        if kind == "sums":  # all matchings of the same vertices then weigh nearly the same
            share = [rng.randint(top // 8, top // 2) for _ in range(self.vertices)]
            return [share[u] + share[v] - rng.randint(0, spread) for u, v in pairs]
        if kind == "any":
            return [rng.randint(1, top) for _ in pairs]
        halvings = rng.randint(2, self.max_weight.bit_length() + 1)
        top = min(top << halvings, self.max_weight)
        return [rng.randint(top // 2, top) >> rng.randrange(halvings) for _ in pairs]

    # Changes that use the answer

    def _plant(self, find: Find) -> Graph:
        """Thread an alternating path or cycle through the answer, with barely tempting weights."""
        rng = self.rng
        if not (size := len(find.answer)):
            return self._add_edge(find)
        most = max(min(size, self.vertices // 2 - 1), 1)  # leave two vertices for the ends
        chosen = rng.sample(find.answer, rng.choice([most, rng.randint(1, size)]))
        chosen = [(u, v, w) if rng.randrange(2) else (v, u, w) for u, v, w in chosen]
        if rng.randrange(2):
            chosen.sort(key=lambda edge: edge[2])
        links = [(a[1], b[0], a[2], b[2]) for a, b in pairwise(chosen)]
        (head, _, first), (_, tail, last) = chosen[0], chosen[-1]
        kept = rng.choice([find.edges, find.edges, find.answer, chosen])
        free = self._unused(chosen if kept is chosen else find.answer)
        rng.shuffle(free)
        if len(free) >= 2 and rng.randrange(5):
            links += (free[0], head, first, first), (tail, free[1], last, last)
            percent = rng.choice([100, 100, 99, 97, 90, 80])
        else:
            links.append((tail, head, last, first))
            percent = rng.choice([101, 115, 130, 200])
        blends: list[Callable[[int, int], int]] = [min, lambda a, b: (a + b) // 2]
        blend = rng.choice(blends)
        planted = [(u, v, blend(a, b) * percent // 100) for u, v, a, b in links]
        return kept + planted

    def _widen_gap(self, find: Find) -> Graph:
        """Raise edges that only the optimum has, or lower those that only the answer has."""
        rng = self.rng
        missed = [edge for edge in find.best if edge not in find.answer]
        if rng.randrange(2):
            group, sign = missed or [edge for edge in find.edges if edge not in find.answer], 1
        else:
            group, sign = [edge for edge in find.answer if edge not in find.best] or find.answer, -1
        if group and rng.randrange(2):
            group = [rng.choice(group)]
        parts = rng.choice([2, 4, 8, 16, 50])
        return find.edges + [(u, v, w + sign * (w // parts + 1)) for u, v, w in group]

    def _focus(self, find: Find) -> Graph:
        """Keep one place where answer and optimum differ, since the rest dilutes the loss."""
        differing = [edge for edge in find.edges if (edge in find.answer) != (edge in find.best)]
        if not find.loss or not differing:
            return self._plant(find)
        graph = nx.Graph(edge[:2] for edge in differing)
        place = nx.node_connected_component(graph, self.rng.choice(differing)[0])
        inside = [edge for edge in find.edges if edge[0] in place and edge[1] in place]
        if self.rng.randrange(2):
            return inside
        return [(u, v, w if (u, v, w) in inside else w * 2 // 3) for u, v, w in find.edges]

    def _drop_ends(self, find: Find) -> Graph:
        gone = self.rng.choice(find.answer or find.edges)[: self.rng.randint(1, 2)]
        return [(u, v, w) for u, v, w in find.edges if u not in gone and v not in gone]

    # Blind changes

    def _reweigh(self, find: Find) -> Graph:
        u, v, weight = self.rng.choice(find.edges)
        others = [edge for edge in find.edges if {u, v} & {*edge[:2]}]
        like = self.rng.choice([weight, self.rng.choice(others)[2]])
        return [*find.edges, (u, v, self._near(like))]

    def _level(self, find: Find) -> Graph:
        """Bring all weights nearer to one of them, and keep their order."""
        centre, parts = self.rng.choice(find.edges)[2], self.rng.choice([2, 3, 10])
        return [(u, v, centre + (w - centre) // parts) for u, v, w in find.edges]

    def _adjoin(self, find: Find) -> Graph:
        """Add a short path apart from the rest, for faults that take two things at once."""
        like = self.rng.choice(find.edges)[2]
        path = pairwise(self._unused(find.edges)[: self.rng.choice([2, 3, 4, 4])])
        return find.edges + [(u, v, self._near(like)) for u, v in path]

    def _add_edge(self, find: Find) -> Graph:
        u, v, weight = self.rng.choice(find.edges)
        ends = self.rng.choice([ends_of(find.edges), self._unused(find.answer)]) or [u]
        return [*find.edges, (self.rng.choice([u, v]), self.rng.choice(ends), self._near(weight))]

    def _drop_edge(self, find: Find) -> Graph:
        gone = self.rng.choice(find.edges)
        return [edge for edge in find.edges if edge != gone]

    def _move_end(self, find: Find) -> Graph:
        u, v, weight = old = self.rng.choice(find.edges)
        new = self.rng.choice([u, v]), self.rng.choice(ends_of(find.edges)), weight
        return [new if edge == old else edge for edge in find.edges]

    def _stretch(self, find: Find) -> Graph:
        """Make one edge a path of three, which keeps every cycle odd or even."""
        if len(unused := self._unused(find.edges)) < 2:
            return find.edges
        u, v, weight = old = self.rng.choice(find.edges)
        a, b = unused[:2]
        path = [(u, a, weight), (a, b, self._near(weight)), (b, v, weight)]
        return [edge for edge in find.edges if edge != old] + path

    def _reorder(self, find: Find) -> Graph:
        if self.rng.randrange(2):
            return self._shuffled(find.edges)
        return find.answer + [edge for edge in find.edges if edge not in find.answer]

    def _shuffled(self, edges: Graph) -> Graph:
        ends = ends_of(edges)
        label = dict(zip(ends, self.rng.sample(ends, len(ends)), strict=True))
        return [(label[u], label[v], w) for u, v, w in self.rng.sample(edges, len(edges))]

    def _near(self, weight: int) -> int:
        """Return the same weight, or one that is off by a little, or by a lot."""
        reach = weight // self.rng.choice([1, 3, 10, 30, 1000]) + 1
        nudged = weight + self.rng.randint(-reach, reach)
        return self.rng.choice([weight, nudged, nudged, nudged, nudged, 4 * nudged, nudged // 4])

    def _unused(self, edges: Graph) -> list[int]:
        used = ends_of(edges)
        return [vertex for vertex in range(self.vertices) if vertex not in used]
