"""One watched run of the search, with each quantity of Appendix B beside its bound."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from lowloss.core import dynamic
from lowloss.core.blossoms import FREE, Mates, match_across, matched_pairs
from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.instances.families import FAMILIES, numbered_graph
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.oracles import ORACLES, one_edge_oracle
from lowloss.experiments.topics.search.budgets import bounds, closed_forms
from lowloss.experiments.topics.search.errata import printed_inner
from lowloss.experiments.topics.search.variants import OTHER_LIMITS, OTHER_MOVES
from lowloss.paper.contracted import Group
from lowloss.paper.oracles import QueryCount, bipartization, drive, maximum_matching
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchObserver, SearchResult, search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker, is_matching, respects
from lowloss.paper.search.output import inactive_layers

FAULTS = (*OTHER_MOVES, *OTHER_LIMITS, "one-edge oracle", "no expansion")


def limits(depth: int, size: int, few_removed: float = 0) -> Parameters:
    """Search limits, with the paper's number of steps: 72 / (h eps) = 4 * depth * (size - 1)."""
    return replace(
        Parameters.practical(0.25),
        depth_limit=depth,
        size_limit=size,
        round_limit=4 * depth * (size - 1),
        few_removed=few_removed,
    )


def heaviest_first(graph: WeightedGraph) -> Mates:
    """Match greedily by weight. The families are built so that this start is hard to improve."""
    mate = [FREE] * graph.n
    for u, v, _ in dynamic.heaviest_first(graph.edges()):
        mate[u], mate[v] = v, u
    return mate


def one_tree(n: int, rng: np.random.Generator) -> WeightedGraph:
    """A bipartite graph whose greedy start leaves one vertex free; its tree can span the graph."""
    half = (n - 1) // 2
    matched = [(i, half + i, 2) for i in range(half)]
    others = [(i, half + int(j), 1) for i in range(half) for j in rng.integers(half, size=8)]
    return numbered_graph(n, [*matched, *others, *((n - 1, half + j, 1) for j in range(8))])


def brooms(n: int, rng: np.random.Generator, depth: int, fan: int = 6) -> WeightedGraph:
    """Trees whose layers are thick at depth 0 and at ``depth``, and thin but not empty between.

    In each, ``fan`` free vertices lead to one alternating path, which forks into ``fan`` ends.
    """
    edges, size = [], 3 * fan + 2 * (depth - 1)
    for start in range(0, n - size + 1, size):
        inner = range(start + fan, start + size, 2)
        handle, ends = inner[: depth - 1], inner[depth - 1 :]
        edges += [(v, v + 1, 2) for v in inner]
        edges += [(start + i, handle[0], 1) for i in range(fan)]
        edges += [(v - 1, v, 1) for v in handle[1:]]
        edges += [(handle[-1] + 1, v, 1) for v in ends]
    name = rng.permutation(n).tolist()
    return numbered_graph(n, ((name[u], name[v], w) for u, v, w in edges))


class _Watcher(InvariantChecker):
    """Keeps the worst loop and the worst phase of a run, for each bound that speaks of one."""

    def __init__(self, n: int, edges: list[Edge], scale: float, expands: bool) -> None:
        super().__init__(n, edges)
        self._scale, self._expands = scale, expands
        self.left_by_a_loop = self.lookups_in_a_phase = 0
        self.active: list[tuple[float, float]] = []  # for each phase, the count and its bound
        self.seen: Counter[str] = Counter()

    def phase_started(self, forest: Forest) -> None:
        super().phase_started(forest)
        self._earlier_lookups = forest.events["adjacency queries"]

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        super().gave_up(step, left, right, answers)
        if answers:  # a split that was not tried is no loop
            unseen = len(maximum_matching(self.edges_across(left, right)))
            self.left_by_a_loop = max(self.left_by_a_loop, unseen)

    def phase_ended(self, forest: Forest) -> None:
        lookups = forest.events["adjacency queries"] - self._earlier_lookups
        self.lookups_in_a_phase = max(self.lookups_in_a_phase, lookups)
        active = sum(structure.working is not None for structure in forest.structures)
        self.active.append((active, self._scale * len(matched_pairs(forest.mate))))
        layers = inactive_layers(forest)
        self.layers = Counter({depth: sum(map(len, layers[depth])) for depth in layers})

        # Lemma 3.2 (1): at most one matched edge leaves a blossom.
        blossom_of, matched = forest.blossom_of, matched_pairs(forest.mate)
        between = [edge for edge in matched if blossom_of[edge[0]] is not blossom_of[edge[1]]]
        ends = [blossom_of[vertex] for edge in between for vertex in edge]
        self.violations["3.2"] += len(ends) - len(set(ends))
        for path in filter(None, forest.augmenting):
            self._check_expansion(forest, path)

    def _check_expansion(self, forest: Forest, path: list[Edge]) -> None:
        """Lemma 3.2: the change is one path of G between free vertices, and blossoms survive it."""
        roots = [forest.blossom_of[vertex] for edge in path for vertex in edge]
        blossoms = [part for root in roots for part in root.nested()]
        self.seen["path through a blossom"] += bool(blossoms)
        self.seen["path through nested blossoms"] += any(
            c.children for b in blossoms for c in b.children
        )
        if len(path) == 1 and not blossoms:
            return
        mate = list(forest.mate)
        if self._expands:
            match_across(mate, forest.blossom_of, path)
        else:
            for u, v in path:
                mate[u], mate[v] = v, u
        change = nx.Graph(sorted(set(matched_pairs(mate)) ^ set(matched_pairs(forest.mate))))
        ends = [vertex for vertex, degree in change.degree if degree == 1]
        self.seen["longest path"] = max(self.seen["longest path"], change.number_of_edges())
        self.violations["3.2"] += not (
            is_matching(mate, self.edges)
            and nx.is_tree(change)
            and [forest.mate[vertex] for vertex in ends] == [FREE, FREE]
            and all(respects(mate, blossom, self.edges) for blossom in blossoms)
        )


def search_trial(
    family: str, setting: str, oracle: str, seed: int, n: int, settings: dict[str, Parameters],
    fault: str = "", start: str = "greedy",
) -> dict[str, Any]:  # fmt: skip
    """Search one graph, ignoring its weights. Column "B.7" is a measurement, "B.7 bound" its bound.

    The bounds are those of ``settings[setting]`` and ``oracle``, whatever the ``fault`` does.
    """
    if fault and fault not in FAULTS:
        raise ValueError(f"unknown fault {fault!r}; choose from {FAULTS}")
    rng, kind = np.random.default_rng(seed), ORACLES[oracle]
    promised = replace(settings[setting], small_answer=kind.beta)
    if family == "brooms":
        graph = brooms(n, rng, promised.depth_limit)
    else:
        graph = {**FAMILIES, "one tree": one_tree}[family](n, rng)
    edges = [(u, v) for u, v, _ in graph.edges()]
    mate = heaviest_first(graph) if start == "greedy" else [FREE] * n

    bipartite, count = bipartization(n, edges), QueryCount()
    watcher = _Watcher(n, edges, 6 / (promised.size_limit - 1), expands=fault != "no expansion")
    used, moves = replace(promised, **OTHER_LIMITS.get(fault, {})), OTHER_MOVES.get(fault, Forest)
    searching = search(n, mate, bipartite.adjacent, used, rng, watcher, moves)
    build = one_edge_oracle if fault == "one-edge oracle" else kind.build
    result = drive(searching, build(bipartite), bipartite.adjacent, count)

    closed = closed_forms(promised, n, kind)
    counted = _counted(watcher, result, bounds(promised, n, kind))
    counted["B.15"] = count.queries, closed["B.15"]
    return {
        "n": n,
        "5.5": sum(watcher.output_violations(mate, result).values()),
        **{name: watcher.violations[name] for name in ("3.2", "B.3", "B.4", "B.5", "B.6")},
        **{name: measured for name, (measured, _) in counted.items()},
        **{f"{name} bound": bound for name, (_, bound) in counted.items()},
        **{f"{name} closed form": bound for name, bound in closed.items()},
        "inner and outer": len(set(result.inner) & set(result.outer)),
        "inner and outer, as printed": len(set(printed_inner(result)) & set(result.outer)),
        "thickest layer": max(watcher.layers.values(), default=0),
        "deepest layer": watcher.layers[promised.depth_limit],
        "undiscovered": optimum(sorted(watcher.undiscovered)),
        "matching in E_del": optimum(sorted(watcher.deleted_edges(result))),
        "F_del": len(result.deleted_free_vertices),
        "short of maximum": optimum(edges) - len(matched_pairs(result.mate)),
        "queries": count.queries,
        "adjacency queries": result.events["adjacency queries"],
        **{name: result.events[name] for name in EVENTS},
        **{name: watcher.seen[name] for name in PATHS},
    }


EVENTS = [
    "overtake: unvisited", "overtake: own structure", "overtake: other structure",
    "overtake: other structure, with its working vertex", "contract", "augment", "backtrack",
    "on hold at the end", "edge no longer valid",
]  # fmt: skip
PATHS = ["path through a blossom", "path through nested blossoms", "longest path"]


def _counted(
    watcher: _Watcher, result: SearchResult, allowed: dict[str, float]
) -> dict[str, tuple[float, float]]:
    """Pair each count with its bound. Where a statement has several, keep the nearest."""
    measured = {
        "B.7": watcher.largest_structure,
        "B.8": watcher.left_by_a_loop,
        "F_del size": len(result.deleted_free_vertices),
        "active inner": len(result.active_inner),
        "B.11": len(result.removed),
        "B.12": len(result.cut_layer),
        "B.13": optimum(sorted(watcher.deleted_edges(result) - watcher.undiscovered)),
        "B.14": result.events["phases"],
        "B.16": watcher.lookups_in_a_phase,
    }
    pairs: dict[str, tuple[float, float]] = {
        name: (value, allowed[name]) for name, value in measured.items()
    }
    several = {
        "B.9": watcher.active,
        "B.10": [pairs["F_del size"], pairs["active inner"]],
        "5.5 size": [pairs["F_del size"], pairs["B.13"]],
    }
    for name, candidates in several.items():
        pairs[name] = max(candidates, key=lambda pair: pair[0] / max(pair[1], 1e-9))
    return pairs


class _SplitCounter(SearchObserver):
    """Counts the splits of Algorithm 8 that would separate every two structures."""

    def __init__(self) -> None:
        self.splits = 0

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        self.splits += step == "augment"


def growth_trial(
    n: int, beta: float, seed: int, depth: int = 6, size: int = 25, one_edge: bool = False
) -> dict[str, Any]:
    """The cost of searching a random graph from the empty matching, with thresholds of beta * n.

    The rival, ``one_edge``, asks for one edge at a time, and so uses every answer.
    """
    rng = np.random.default_rng(seed)
    pairs = rng.integers(n, size=(2 * n, 2)).tolist()
    bipartite = bipartization(n, ((u, v) for u, v in pairs if u != v))
    parameters = replace(limits(depth, size, beta), small_answer=0 if one_edge else beta)
    counter, count = _SplitCounter(), QueryCount()
    searching = search(n, [FREE] * n, bipartite.adjacent, parameters, rng, counter)
    build = one_edge_oracle if one_edge else ORACLES["greedy"].build
    events = drive(searching, build(bipartite), bipartite.adjacent, count).events
    return {
        "queries": count.queries,
        "splits tried": events["splits"],
        "all splits": counter.splits,
    }


def search_example(n: int, edges: list[Edge], matched: list[Edge]) -> SearchResult:
    """Search a small graph from the given matching, with an exact oracle."""
    mate = [FREE] * n
    for u, v in matched:
        mate[u], mate[v] = v, u
    bipartite = bipartization(n, edges)
    searching = search(n, mate, bipartite.adjacent, limits(12, 97), np.random.default_rng(0))
    return drive(searching, ORACLES["exact"].build(bipartite), bipartite.adjacent)
