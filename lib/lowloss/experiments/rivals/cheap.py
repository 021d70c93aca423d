"""Rivals for cost: lazy matchers that rebuild without reading every edge.

None has a guarantee near 1 - eps. Each keeps sorted lists of neighbours, and counts in ``work`` a
step for each vertex and each entry that it reads, and for each comparison of a binary search.
"""

from bisect import bisect_left, insort

from lowloss.cited.duan_pettie import Work, duan_pettie_pairs
from lowloss.core.checks import Weight
from lowloss.core.graph import Edge, WeightedEdge, undirected
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.paper.lazy import Lazy

FEW = 4
RANDOM, HEAVIEST = f"Duan-Pettie on {FEW} random edges", f"Duan-Pettie on the {FEW} heaviest"
LEAST_DEGREE = "greedy from the least degree"
CHEAP = [RANDOM, HEAVIEST, LEAST_DEGREE]


class Cheap(Lazy):
    """One of `CHEAP`. Duan and Pettie's algorithm is shown `FEW` edges of each vertex.

    Greedy ignores the weights: it gives each vertex in turn its first free neighbour.
    """

    def __init__(
        self, name: str, n: int, edges: list[WeightedEdge], eps: float, share: float, rng: Rng
    ) -> None:
        if name not in CHEAP:
            raise ValueError(f"name must be one of {CHEAP}, not {name!r}")
        self._name, self._eps, self._rng = name, eps, rng
        self.work = Work()
        self._lists: list[list[tuple[Weight, int]]] = [[] for _ in range(n)]
        for edge in edges:
            for own, entry in self._entries(*edge):
                own.append(entry)
        for own in self._lists:
            own.sort()
        super().__init__(edges, relative=share)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for own, entry in self._entries(u, v, weight):
            self.work.edge_visits += len(own).bit_length()
            insort(own, entry)
        super().insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        for own, entry in self._entries(u, v, weight):
            self.work.edge_visits += len(own).bit_length()
            del own[bisect_left(own, entry)]
        super().delete(u, v, weight)

    def solve(self) -> list[Edge]:
        self.work.vertex_visits += len(self._lists)
        return self._greedy() if self._name == LEAST_DEGREE else self._on_few_edges()

    def _entries(
        self, u: int, v: int, weight: Weight
    ) -> list[tuple[list[tuple[Weight, int]], tuple[Weight, int]]]:
        """Return the list of each end, with the edge's entry in it."""
        rank = -weight if self._name == HEAVIEST else 0
        return [(self._lists[u], (rank, v)), (self._lists[v], (rank, u))]

    def _greedy(self) -> list[Edge]:
        free, pairs = [True] * len(self._lists), []
        for u in sorted(range(len(free)), key=lambda u: len(self._lists[u])):
            for _, v in self._lists[u] if free[u] else ():
                self.work.edge_visits += 1
                if free[v]:
                    free[u] = free[v] = False
                    pairs.append((u, v))
                    break
        return pairs

    def _on_few_edges(self) -> list[Edge]:
        shown = []
        for u, own in enumerate(self._lists):
            few = own[:FEW]
            if self._name == RANDOM and len(own) > FEW:
                few = [own[i] for i in self._rng.choice(len(own), FEW, replace=False)]
            shown += [undirected(u, v) for _, v in few]
        self.work.edge_visits += len(shown)
        edges = ((u, v, self.graph.weight(u, v)) for u, v in dict.fromkeys(shown))
        return duan_pettie_pairs(numbered_graph(len(self._lists), edges), self._eps, work=self.work)
