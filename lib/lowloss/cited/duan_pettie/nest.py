"""A matching and its nested blossoms, changed in place.

`lowloss.core.blossoms.Blossom` lists its vertices, which is right for the paper's small blossoms.
Here they nest to any depth, where such lists would take quadratic space.
"""

from array import array
from collections.abc import Iterator

import numpy as np
from numpy.typing import DTypeLike

from lowloss.core.blossoms import FREE
from lowloss.core.graph import Edge


class Nest:
    """Nodes 0..n-1 are the vertices, and higher nodes are blossoms.

    ``root`` is each vertex's outermost node, as of the last `adopt` or `dissolve_spent`. ``base``
    is the vertex by which a root may be matched to the outside, and ``z`` is a node's dual.
    """

    def __init__(self, n: int, dual_type: DTypeLike) -> None:
        self.n = n
        self.mate = array("q", [FREE]) * n  # which NumPy can read without a copy
        self.root = np.arange(n)
        self.base = list(range(2 * n))
        self.z = np.zeros(2 * n, dtype=dual_type)
        self._parent = [-1] * (2 * n)
        self._rings: dict[int, tuple[list[int], list[Edge]]] = {}
        self._unused = list(range(n, 2 * n))

    def shrink(self, children: list[int], cycle: list[Edge]) -> int:
        """Return a new node, based as its first child is. ``cycle[i]`` leaves ``children[i]``."""
        blossom = self._unused.pop()
        self._rings[blossom] = children, cycle
        self.base[blossom] = self.base[children[0]]
        for child in children:
            self._parent[child] = blossom
        return blossom

    def unshrink(self, blossom: int) -> list[int]:
        """Remove an outermost blossom, and return its children."""
        children, _ = self._rings.pop(blossom)
        self._unused.append(blossom)
        for child in children:
            self._parent[child] = -1
        return children

    def adopt(self, node: int) -> None:
        """Record ``node`` as the root of its vertices, if it is outermost."""
        if self._parent[node] < 0:
            self.root[list(self.vertices(node))] = node

    def dissolve_spent(self, roots: list[int]) -> None:
        """Open these blossoms, whose duals are 0, and then any such child."""
        while roots:
            for child in self.unshrink(roots.pop()):
                if child >= self.n and not self.z[child]:
                    roots.append(child)
                else:
                    self.adopt(child)

    def vertices(self, node: int) -> Iterator[int]:
        stack = [node]
        while stack:
            node = stack.pop()
            if node < self.n:
                yield node
            else:
                stack += self._rings[node][0]

    def match(self, u: int, around_u: int, v: int, around_v: int) -> None:
        """Match u to v, and rematch the nodes around them, in time linear in their size."""
        self.mate[u], self.mate[v] = v, u
        pending = [(u, around_u), (v, around_v)]
        while pending:
            exposed, top = pending.pop()
            node = exposed
            while node != top:
                children, cycle = self._rings[self._parent[node]]
                start, length = children.index(node), len(children)
                for i in range(start + 1, start + length, 2):
                    a, b = cycle[i % length]
                    self.mate[a], self.mate[b] = b, a
                    pending += (a, children[i % length]), (b, children[(i + 1) % length])
                node = self._parent[node]
                self.base[node] = exposed
