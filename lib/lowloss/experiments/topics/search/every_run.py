"""Every run of the search on every small graph: all starts, all answers, all random choices.

Three facts keep this finite.

- A phase begins afresh from the matching that the last one left. So we run one phase from every
  matching, and check its output as if it were the last. Every whole search is a chain of those.
- The oracle may give any matching of its query, in any order. Barring only the empty answer to a
  query that has an edge, that takes in every (alpha, 0)-oracle. One that *hides* may give that too,
  which takes in every beta.
- The names of the vertices matter only through those orders and the random splits. So one copy of
  a graph with its matching stands for all its relabellings.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, permutations, product
from typing import Any, TypeVar

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from lowloss.core.blossoms import FREE, Blossom, match_across
from lowloss.core.graph import Edge, undirected
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.search.trials import limits
from lowloss.experiments.topics.search.variants import OTHER_LIMITS, OTHER_MOVES, PrintedPhase
from lowloss.paper.oracles import Answer, InducedQuery, ListedBipartite, bipartization, drive
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker
from lowloss.paper.search.output import build_output
from lowloss.paper.search.phase import Phase

T = TypeVar("T")
LIMITS = {
    "roomy": limits(12, 97),
    "shallow": limits(2, 4),
    "held": limits(2, 2),
    "stand-ins": replace(limits(12, 97), sample_limit=None, samples_structures=True),
}
CHECKS = ["5.5", "B.3", "B.4", "B.5", "B.6", "B.7", "path missed"]
MOVES = {
    "contract": "contract",
    "augment": "augment",
    "shortcut": "overtake: own structure",
    "theft": "overtake: other structure",
    "theft of a working vertex": "overtake: other structure, with its working vertex",
    "hold": "on hold at the end",
    "recheck": "edge no longer valid",
}
"""The columns that count the runs with each kind of move, and the search's names for them."""


def small_graphs(free: int, matched: int, most: int) -> Iterator[list[Edge]]:
    """Yield each graph with ``most`` unmatched edges or fewer, once for all its relabellings.

    The matching, whose edges come first, is (0, 1), (2, 3) and so on. The free vertices are last.

    >>> [sum(1 for _ in small_graphs(n, 0, 10)) for n in range(1, 6)]
    [1, 2, 4, 11, 34]
    """
    n, matching = 2 * matched + free, [(2 * i, 2 * i + 1) for i in range(matched)]
    pairs = [pair for pair in combinations(range(n), 2) if pair not in matching]
    bit = {pair: 1 << place for place, pair in enumerate(pairs)}
    names = [
        [vertex for edge in turned for vertex in edge] + list(others)
        for order in permutations(matching)
        for turned in product(*(permutations(edge) for edge in order))
        for others in permutations(range(2 * matched, n))
    ]
    # A set of pairs is a bit mask, with one column for each relabelling. The least stands for all.
    images = np.array([[bit[undirected(x[u], x[v])] for x in names] for u, v in pairs], np.int64)
    masks = {0}
    for size in range(min(most, len(pairs)) + 1):
        larger: set[int] = set()
        for mask in sorted(masks):
            present = np.array([mask & bit[pair] != 0 for pair in pairs], dtype=bool)
            yield matching + [pair for pair in pairs if mask & bit[pair]]
            if size < min(most, len(pairs)):
                larger.update((images[~present] | images[present].sum(0)).min(1).tolist())
        masks = larger


class Choices:
    """Plays both the oracle and the random generator, and counts through all their choices.

    A generator cannot be copied, so each run starts over, and repeats the last one up to the latest
    choice that has an option left.
    """

    def __init__(self, graph: ListedBipartite, hides: bool) -> None:
        self._graph, self._hides = graph, hides
        self._left: list[int] = []  # for each choice of this run, how many options are yet to come

    def start(self, forest: Forest) -> None:
        self._forest, self._made = forest, 0
        self._sampled_at, self._spare_try = (0, 0), False

    def advance(self) -> bool:
        """Move on to the next run's choices, and say whether there are any."""
        while self._left and not self._left[-1]:
            self._left.pop()
        if self._left:
            self._left[-1] -= 1
        return bool(self._left)

    def answer(self, query: InducedQuery) -> Answer:
        if self._spare_try:
            self._spare_try = False
            return []
        edges = tuple(self._graph.induced_edges(query))
        options = _ordered_matchings(edges)
        return list(self._choose(options[1:] if edges and not self._hides else options))

    def random(self, size: int) -> NDArray[np.float64]:
        """Draw a stand-in for each structure, for one try of Algorithm 2.

        It keeps one try, and the others change nothing. So the first has every choice, and the
        rest, which come before the forest has changed, are spare and get the empty answer.
        """
        forest, draws = self._forest, np.zeros(size)
        moment = forest.events["rounds"], forest.events["augment"]
        self._spare_try, self._sampled_at = moment == self._sampled_at, moment
        if not self._spare_try:
            for root, outer in Counter(forest.root[forest.base != FREE].tolist()).items():
                draws[root] = (self._choose(range(outer)) + 0.5) / outer
        return draws

    def permutation(self, size: int) -> NDArray[np.int64]:
        return np.array(self._choose(list(permutations(range(size)))))

    def _choose(self, options: Sequence[T]) -> T:
        if self._made == len(self._left):
            self._left.append(len(options) - 1)
        self._made += 1
        return options[self._left[self._made - 1]]


@lru_cache(maxsize=1 << 12)
def _ordered_matchings(edges: tuple[Edge, ...]) -> list[tuple[Edge, ...]]:
    """Every matching of a bipartite graph, in every order. The empty one comes first."""
    return [()] + [
        ((u, v), *rest)
        for u, v in edges
        for rest in _ordered_matchings(tuple(e for e in edges if e[0] != u and e[1] != v))
    ]


def every_run(
    n: int, edges: list[Edge], matched: int, setting: str, hides: bool, fault: str = ""
) -> Counter[str]:
    """Count the runs of one phase, those that make each kind of move, and those that fail a check.

    The first ``matched`` edges are the matching. "path missed" does not rest on the checker: where
    nothing may be given up, a phase must find an augmenting path if the exact solver says so.
    """
    singletons, start = [Blossom((v,)) for v in range(n)], [FREE] * n
    match_across(start, singletons, edges[:matched])
    promised = LIMITS[setting]
    parameters = replace(promised, **OTHER_LIMITS.get(fault, {}))
    moves = OTHER_MOVES.get(fault, Forest)
    phase = PrintedPhase if fault == "no recheck" else Phase
    must_augment = setting == "roomy" and not hides and matched < optimum(edges)
    graph, counts = bipartization(n, edges), Counter[str]()
    choices: Any = Choices(graph, hides)
    while True:
        forest = moves(singletons, list(start), parameters.depth_limit, Counter())
        choices.start(forest)
        checker = InvariantChecker(n, edges)
        checker.phase_started(forest)
        running = phase(forest, graph.adjacent, parameters, choices, checker).run()
        drive(running, choices.answer, graph.adjacent)
        for path in forest.augmenting:
            match_across(forest.mate, forest.blossom_of, path)
        result = build_output(forest, parameters.depth_limit)
        seen = {
            "runs": True,
            **{column: forest.events[name] for column, name in MOVES.items()},
            **checker.violations,
            "5.5": any(checker.output_violations(start, result).values()),
            "B.7": checker.largest_structure > promised.size_limit * promised.depth_limit,
            "path missed": must_augment and not forest.augmenting,
        }
        counts.update(name for name, happened in seen.items() if happened)
        if not choices.advance():
            return counts


def every_graph(
    n: int, free: int, most: int, connected: bool, setting: str, hides: bool, fault: str = "none"
) -> dict[str, int]:
    """Add up `every_run` over the graphs that `small_graphs` yields, or the connected ones."""
    if fault not in (faults := ["none", "no recheck", *OTHER_MOVES, *OTHER_LIMITS]):
        raise ValueError(f"unknown fault {fault!r}; choose from {faults}")
    if not 0 <= free <= n or (n - free) % 2:
        raise ValueError(f"no matching leaves {free} of {n} vertices free")
    matched, counts = (n - free) // 2, Counter[str]()
    for edges in small_graphs(free, matched, most):
        if connected and not (len(graph := nx.Graph(edges)) == n and nx.is_connected(graph)):
            continue
        counts.update(every_run(n, edges, matched, setting, hides, fault), graphs=1)
    return {column: counts[column] for column in ["graphs", "runs", *MOVES, *CHECKS]}
