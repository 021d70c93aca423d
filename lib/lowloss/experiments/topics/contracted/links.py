"""Blossoms that are joined two by two by one edge: the hardest case that we know for sampling."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, cycle

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.instances.families import numbered_graph
from lowloss.paper.additive import run_framework
from lowloss.paper.contracted import Group, contracted_matching
from lowloss.paper.extension import Extension, ExtensionView
from lowloss.paper.framework import FrameworkObserver, FrameworkState
from lowloss.paper.oracles import (
    Answer,
    Asks,
    BipartiteGraph,
    InducedQuery,
    QueryCount,
    bipartization,
    drive,
    exact_oracle,
)
from lowloss.paper.parameters import Parameters
from lowloss.paper.tight import TightGraph


def paired_cliques(
    pairs: int, gamma: int, rng: np.random.Generator
) -> tuple[list[Group], list[Edge]]:
    """Return 2 * ``pairs`` cliques of ``gamma`` vertices, paired by one random edge each."""
    groups = [tuple(range(i * gamma, (i + 1) * gamma)) for i in range(2 * pairs)]
    edges = [edge for group in groups for edge in combinations(group, 2)]
    for first, second in zip(groups[::2], groups[1::2], strict=True):
        edges.append((first[rng.integers(gamma)], second[rng.integers(gamma)]))
    return groups, edges


def linked_cycles(n: int, rng: np.random.Generator, gamma: int = 5) -> WeightedGraph:
    """Heavy cycles of ``gamma`` vertices, joined two by two by one lighter edge."""
    cycles = rng.permutation(n - n % (2 * gamma)).reshape(-1, gamma).tolist()
    edges = [(each[i - 1], each[i], 100) for each in cycles for i in range(gamma)]
    links = [(a[0], b[0], 85) for a, b in zip(cycles[::2], cycles[1::2], strict=True)]
    return numbered_graph(n, edges + links)


class Links:
    """``links`` are pairs of blossoms. A subclass says how one lemma asks about them."""

    links: list[Edge]
    _graph: BipartiteGraph

    def find(
        self, links: Sequence[Edge], rng: np.random.Generator, count: QueryCount | None = None
    ) -> Answer:
        """Ask about some links, one end of each on each side, over an exact oracle."""
        query = InducedQuery([a for a, _ in links], [b for _, b in links])
        return drive(self._ask(query, rng), exact_oracle(self._graph), self._graph.adjacent, count)

    def _ask(self, query: InducedQuery, rng: np.random.Generator) -> Asks[Answer]:
        raise NotImplementedError


class _Contracted(Links):
    """Lemma 5.11, on paired cliques."""

    def __init__(self, pairs: int, gamma: int, rng: np.random.Generator) -> None:
        self._groups, edges = paired_cliques(pairs, gamma, rng)
        self._gamma, self._graph = gamma, bipartization(2 * pairs * gamma, edges)
        self.links = [(2 * i, 2 * i + 1) for i in range(pairs)]

    def _ask(self, query: InducedQuery, rng: np.random.Generator) -> Asks[Answer]:
        left, right = ([self._groups[a] for a in side] for side in query)
        edges = yield from contracted_matching(left, right, self._graph.side, rng)
        return [(u // self._gamma, v // self._gamma) for u, v in edges]


class _Tight(Links, FrameworkObserver):
    """Lemma 5.12, in the framework's second round: the cycles are blossoms, and the links tight."""

    def __init__(self, pairs: int, gamma: int, rng: np.random.Generator) -> None:
        graph = linked_cycles(2 * pairs * gamma, rng, gamma)
        parameters = Parameters.practical(1 / 16)
        run_framework(graph, parameters, rng, observer=self)
        extension = Extension(graph.n, parameters.resolution, graph.max_weight)
        self._graph, number = ExtensionView(extension, graph), self._tight.number_of
        self.links = [(number[u], number[v]) for u, v, _ in graph.edges() if number[u] != number[v]]
        assert len(self.links) == pairs and all(self._tight.adjacent(*link) for link in self.links)

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        if state.rounds == 1:
            self._tight = tight

    def _ask(self, query: InducedQuery, rng: np.random.Generator) -> Asks[Answer]:
        return self._tight.answer(query, rng, None)


@cache
def linked_blossoms(lemma: str, pairs: int, gamma: int) -> Links:
    """Return the instance for Lemma "5.11" or "5.12". Asking does not change it."""
    kind = {"5.11": _Contracted, "5.12": _Tight}[lemma]
    return kind(pairs, gamma, np.random.default_rng(0))


class ReusedDraws(np.random.Generator):
    """The rival's randomness: ``count`` tries' draws for ``n`` vertices, served over and over."""

    def __init__(self, count: int, n: int, rng: np.random.Generator) -> None:
        super().__init__(rng.bit_generator)
        self._draws = cycle(rng.random((count, n)))

    def random(self, size: int) -> NDArray[np.float64]:  # type: ignore[override]
        return next(self._draws)[:size]
