"""One scale of Duan and Pettie's algorithm: augment, shrink, move the duals, dissolve.

With step delta and weights truncated to multiples of it, an unmatched edge is eligible when its
duals are delta short of its weight, and a matched edge when they exceed it by a multiple of delta.
Flipping a path therefore makes all its edges ineligible, and one pass leaves no augmenting path.
"""

from collections import Counter

from lowloss.core.blossoms import FREE, Blossom, TreePath, base_of, close_cycle, match_across
from lowloss.core.graph import Edge

_OUTER, _INNER = -1, +1  # the direction in which their duals move


class Duals:
    """The matching, blossoms and duals. A vertex has no dual until one of its edges takes part."""

    def __init__(self, n: int, free_level: int, work: Counter[str]) -> None:
        self.mate = [FREE] * n
        self.y = [0] * n
        self.z: dict[Blossom, int] = {}
        self._root_of = [Blossom((vertex,)) for vertex in range(n)]
        self._base: dict[Blossom, int] = {}
        self._seen: dict[int, None] = {}
        self._free_level = free_level
        self._work = work

    def raise_all(self, amount: int) -> None:
        self._free_level += amount
        for vertex in self._seen:
            self.y[vertex] += amount

    def run_scale(self, edges: list[tuple[int, int, int]], step: int, goal: int) -> None:
        """Lower the free vertices' duals to ``goal``, by half a step at a time."""
        self._step = step
        self._weights: dict[int, dict[int, int]] = {}
        for u, v, weight in edges:
            for a, b in ((u, v), (v, u)):
                self._weights.setdefault(a, {})[b] = weight - weight % step
                if a not in self._seen:
                    self._seen[a], self.y[a] = None, self._free_level
        free = list(self._seen)
        while self._free_level > goal:
            free = [vertex for vertex in free if self.mate[vertex] == FREE]
            self._label: dict[Blossom, int] = {}
            self._entry: dict[Blossom, Edge] = {}  # inner blossom -> the edge up to its parent
            for root in free:
                if self.mate[root] == FREE:
                    self._grow(self._root_of[root])
            self._move_duals(self._safe_move(self._free_level - goal))
            self._dissolve(list(self._label))

    def _grow(self, root: Blossom) -> None:
        """Grow one tree. If it finds no augmenting path, its labels stay for later trees to avoid."""
        label, y, tree = self._label, self.y, [root]
        label[root] = _OUTER
        queue = list(root.vertices)
        for u in queue:
            weights = self._weights.get(u, {})
            self._work["scans"] += 1 + len(weights)
            for v, weight in weights.items():
                here, there = self._root_of[u], self._root_of[v]
                if y[u] + y[v] != weight - self._step or here is there or self.mate[u] == v:
                    continue
                if label.get(there) == _OUTER:
                    tree.append(self._shrink(u, v, queue))
                elif there not in label:
                    base = self._base_of(there)
                    if self.mate[base] == FREE:
                        self._augment(u, v, tree)
                        return
                    label[there], self._entry[there] = _INNER, (v, u)
                    tree.append(there)
                    if self._excess(base) == 0:
                        tree.append(below := self._root_of[self.mate[base]])
                        label[below] = _OUTER
                        queue += below.vertices

    def _excess(self, u: int) -> int | None:
        """Return how far u's matched edge is from being eligible; None if it has had its scales."""
        v = self.mate[u]
        if v not in self._weights.get(u, ()):
            return None
        surplus = self.y[u] + self.y[v] - self._weights[u][v]
        return -surplus if surplus < 0 else surplus % self._step

    def _shrink(self, u: int, v: int, queue: list[int]) -> Blossom:
        blossom = close_cycle(self._path_up(u), self._path_up(v), (u, v))
        for child in blossom.children:
            if self._label.pop(child) == _INNER:
                queue += child.vertices
        self._label[blossom], self.z[blossom] = _OUTER, 0
        self._make_root(blossom, self._base_of(blossom.children[0]))
        return blossom

    def _augment(self, u: int, v: int, tree: list[Blossom]) -> None:
        edges = [(u, v), *self._path_up(u)[1][1::2]]
        match_across(self.mate, self._root_of, edges)
        for end in (end for edge in edges for end in edge):
            self._base[self._root_of[end]] = end
        self._dissolve([blossom for blossom in tree if self._label.pop(blossom, None)])

    def _path_up(self, vertex: int) -> TreePath:
        blossoms = [self._root_of[vertex]]
        edges: list[Edge] = []
        while (partner := self.mate[base := self._base_of(blossoms[-1])]) != FREE:
            entry = self._entry[self._root_of[partner]]
            blossoms += self._root_of[partner], self._root_of[entry[1]]
            edges += (base, partner), entry
        return blossoms, edges

    def _safe_move(self, most: int) -> int:
        """Return how far the duals can move before an edge turns eligible or a z reaches 0."""
        half = self._step // 2
        for blossom, label in self._label.items():
            if most == half:
                break
            if label == _INNER:
                most = min(most, self.z.get(blossom, 2 * most) // 2)
                most = half if self._excess(self._base_of(blossom)) else most
                continue
            for u in blossom.vertices:
                self._work["scans"] += len(self._weights.get(u, ()))
                for v, weight in self._weights.get(u, {}).items():
                    speed = 1 - self._label.get(self._root_of[v], 0)
                    if speed and self._root_of[v] is not blossom:
                        most = min(most, (self.y[u] + self.y[v] - weight + self._step) // speed)
        return max(most - most % half, half)

    def _move_duals(self, amount: int) -> None:
        self._free_level -= amount
        for blossom, direction in self._label.items():
            for vertex in blossom.vertices:
                self.y[vertex] += direction * amount
            if blossom.children:
                self.z[blossom] -= 2 * direction * amount

    def _dissolve(self, roots: list[Blossom]) -> None:
        while roots:
            blossom = roots.pop()
            if self.z.get(blossom) == 0:
                del self.z[blossom]
                for child in blossom.children:
                    self._make_root(child, base_of(child, self.mate))
                roots += blossom.children

    def _base_of(self, root: Blossom) -> int:
        return self._base[root] if root.children else root.vertices[0]

    def _make_root(self, blossom: Blossom, base: int) -> None:
        self._work["scans"] += len(blossom)
        self._base[blossom] = base
        for vertex in blossom.vertices:
            self._root_of[vertex] = blossom
