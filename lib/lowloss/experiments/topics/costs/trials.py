"""The counts that Appendix B and Lemma 5.7 multiply, each beside the bound that its proof gives.

A bound here depends on the limits, the oracle's promise and the input, and never on a run. A
``fault`` changes the run and leaves the bound as it is.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, product
from typing import Any

import networkx as nx
import numpy as np

from lowloss.core.blossoms import FREE, Mates, matched_pairs
from lowloss.core.graph import Edge
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.oracles import one_edge_oracle
from lowloss.experiments.topics.costs.gadgets import (
    joined_triangles,
    ladders,
    linked_tails,
    spiders,
)
from lowloss.experiments.topics.search.trials import limits
from lowloss.paper.contracted import Group
from lowloss.paper.oracles import Oracle, bipartization, drive, greedy_oracle, lossy_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchObserver, SearchResult, search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import InvariantChecker, OutputChecker
from lowloss.paper.whole_blossoms import match_whole_blossoms

Row = dict[str, Any]
STAND_INS: Row = {"sample_limit": None, "samples_structures": True}
"""Algorithm 8 as `Parameters.paper` runs it."""
ORACLES = {"exact": (Fraction(1), 0), "lossy": (Fraction(1, 2), 1), "hiding": (Fraction(1), 4)}
"""Each oracle's alpha, and its beta * n. It may hide twice that, since B_G has 2 n vertices."""


def most_answers(edges: int, share: Fraction, spoils: int, hidden: int = 0, least: int = 1) -> int:
    """The proof of B.15, in whole numbers: how many answers a loop takes to use ``edges`` edges.

    The edges still to be used form a matching in the query. So an answer has at least ``share``
    times as many, less ``hidden``, and at least ``least``. Each edge used ``spoils`` some others.

    >>> most_answers(256, Fraction(1, 2), spoils=0)  # eight halvings, one edge, one empty answer
    10
    """
    answers = 1
    while edges > 0:
        size = max(math.ceil(share * edges) - hidden, least)
        edges -= math.ceil(Fraction(size, spoils + 1))
        answers += 1
    return answers


class _Loops(OutputChecker):
    """Keeps, for each kind of loop, the most answers taken and the largest matching left."""

    def __init__(self, n: int, edges: list[Edge], whole: bool) -> None:
        super().__init__(n, edges)
        self._whole = whole
        self.answers, self.left = {"extend": 0, "augment": 0}, {"extend": 0, "augment": 0}

    def phase_started(self, forest: Forest) -> None:
        self._forest = forest

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        if not answers:  # a split that was not tried is no loop
            return
        if step == "augment" and not self._whole:
            left = right = [*left, *right]
        root, across = self._forest.root, self.edges_across(left, right)
        unseen = {(min(e), max(e)) for e in across if step == "extend" or root[e[0]] != root[e[1]]}
        self.left[step] = max(self.left[step], int(optimum(sorted(unseen))))
        self.answers[step] = max(self.answers[step], answers)


class _RootFirst(np.random.Generator):
    """A control: it always draws the same stand-ins."""

    def random(self, size: Any = None, *_: Any, **__: Any) -> Any:
        return np.zeros(size)


def loops_trial(
    shape: str, oracle: str, pairs: int, seed: int, fault: str = "", whole: bool = False
) -> Row:
    """One phase on ``pairs`` gadgets: the longest loop of each kind, and the most that one leaves.

    The shape is "triangles", or "tails of 3" for structures with three outer vertices. Algorithm 8
    draws a stand-in for each structure, or with ``whole`` asks about whole blossoms.
    """
    tails = shape != "triangles"
    gadget = linked_tails(pairs, int(shape.split()[-1])) if tails else joined_triangles(pairs)
    n, (alpha, beta_n) = len(gadget.mate), ORACLES[oracle]
    graph, hidden = bipartization(n, gadget.edges), 2 * beta_n
    parameters = replace(
        limits(8, 49),
        few_removed=1,
        small_answer=Fraction(1, 20) if fault == "high threshold" else Fraction(beta_n, n),
        **({} if whole else STAND_INS),
    )
    answer = lossy_oracle(graph, alpha, Fraction(beta_n, n))  # type: ignore[arg-type]
    rng = (_RootFirst if fault == "fixed stand-ins" else np.random.Generator)(np.random.PCG64(seed))
    loops = _Loops(n, gadget.edges, whole)
    searching = search(n, gadget.mate, graph.adjacent, parameters, rng, loops)
    drive(searching, one_edge_oracle(graph) if fault == "one edge" else answer, graph.adjacent)

    least, gamma = max(beta_n, 1), gadget.outer
    if whole:  # thinning keeps one edge in 2 gamma - 1, and a structure has gamma blossoms at most
        thinned = 2 * gadget.blossom - 1
        answers = most_answers(pairs, alpha / thinned, 2 * gamma - 2, hidden, least)
        left = (thinned * (least - 1) + hidden) / alpha
    else:  # B_G has each edge twice, and the best try keeps one in 2 gamma^2
        answers = most_answers(pairs, alpha / gamma**2, 2, hidden, least)
        left = gamma**2 * (max(beta_n * gamma, 1) - 1 + hidden) / alpha
    return {
        **_pair("turns of Algorithm 7", loops.answers["extend"],
                most_answers(2 * pairs, alpha, 2 * gadget.blossom, hidden, least)),
        **_pair("left by Algorithm 7", loops.left["extend"], (least - 1 + hidden) / alpha),
        **_pair("turns of Algorithm 8", loops.answers["augment"], answers),
        **_pair("left by Algorithm 8", loops.left["augment"], left),
    }  # fmt: skip


class _Steps(SearchObserver):
    """Counts the steps that begin with more than h |M| active structures."""

    def __init__(self, allowed: Fraction) -> None:
        self._allowed, self.needed = allowed, 0

    def between_rounds(self, forest: Forest) -> None:
        self.needed += sum(s.working is not None for s in forest.structures) > self._allowed


class _Forgetful(Forest):
    """A control: a label is set one too high, so the same edge can be overtaken again."""

    def overtake(self, u: int, v: int, label: int) -> None:
        super().overtake(u, v, label + 1)


def steps_trial(depth: int, scale: int, fault: str = "") -> Row:
    """How many steps does a phase need to meet B.9, at h = 1 / ``scale``, if it may take more?"""
    promised, gadget = limits(depth, 6 * scale + 1), ladders(2, scale - 1)
    steps = _Steps(Fraction(len(matched_pairs(gadget.mate)), scale))
    longer = replace(promised, round_limit=2 * promised.round_limit)
    _search(gadget.edges, gadget.mate, longer, 0, steps, _Forgetful if fault else Forest)
    return _pair("steps", steps.needed, promised.round_limit)


def look_ups_trial(legs: int, size: int, fault: str = "") -> Row:
    """Count the look-ups of the only phase. B.7 and the spiders' size both limit a structure."""
    promised, gadget = limits(2, size), spiders(max(100 // legs, 1), legs)
    used = replace(promised, size_limit=10**9, round_limit=10**9) if fault else promised
    result = _search(gadget.edges, gadget.mate, used, 0)
    gamma = min(promised.size_limit * promised.depth_limit, 2 * legs + 1)
    return _pair("look-ups", result.events["adjacency queries"], len(gadget.mate) * gamma)


class _LoopsInAStep(InvariantChecker):
    most = _now = missed = 0

    def between_rounds(self, forest: Forest) -> None:
        super().between_rounds(forest)
        self.missed, self._now = max(self.missed, len(self.undiscovered)), 0

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        super().gave_up(step, left, right, answers)
        self._now += answers > 0
        self.most = max(self.most, self._now)


def random_trial(n: int, depth: int, seed: int, fault: str = "") -> Row:
    """Search a random graph from the empty matching, with stand-ins, and check all of Lemma 5.5."""
    pairs = np.random.default_rng(seed).integers(n, size=(3 * n // 2, 2)).tolist()
    edges, start = sorted({(min(e), max(e)) for e in pairs if e[0] != e[1]}), [FREE] * n
    parameters = replace(limits(depth, 7), **({} if fault == "splits" else STAND_INS))
    watcher = _LoopsInAStep(n, edges)
    result = _search(edges, start, parameters, seed, watcher, fixed=fault == "fixed stand-ins")
    invariants = sum(watcher.violations[name] for name in ("B.3", "B.4", "B.5", "B.6"))
    return {
        **_pair("loops", watcher.most, depth + 1),
        "edges missed": watcher.missed,
        "violations": invariants + sum(watcher.output_violations(start, result).values()),
    }


def expansion_trial(gamma: int, blossoms: int, fault: str = "") -> Iterator[Row]:
    """Expand every graph of deleted edges on up to ``blossoms`` blossoms of ``gamma`` vertices.

    Two adjacent blossoms are joined by all possible edges, which is the worst case.
    """
    size = 3 * gamma if fault else gamma
    inside = list(product(range(size), repeat=2))
    for graph in nx.graph_atlas_g():
        if len(graph) <= blossoms and graph.edges:
            edges = [(a * size + i, b * size + j) for a, b in graph.edges for i, j in inside]
            yield _pair("expansion", optimum(edges), 2 * gamma * optimum(graph.edges))


def thinning_trial(gamma: int, blossoms: int) -> Iterator[Row]:
    """Thin every answer between ``blossoms`` blossoms a side, up to the names of their vertices."""
    name_of = np.arange(2 * blossoms * gamma) // gamma * gamma
    left, right = np.split(np.arange(len(name_of)), 2)
    rows = [row for row in product(range(gamma + 1), repeat=blossoms) if sum(row) <= gamma]
    for counts in product(rows, repeat=blossoms):
        if not 0 < max(map(sum, zip(*counts, strict=True))) <= gamma:
            continue
        unused = [iter(range(v, v + gamma)) for v in accumulate([gamma] * 2 * blossoms, initial=0)]
        answer = [
            (next(unused[a]), next(unused[blossoms + b]))
            for a, b in product(range(blossoms), repeat=2)
            for _ in range(counts[a][b])
        ]
        asking = match_whole_blossoms(left, right, name_of)
        kept, _ = drive(asking, _always(answer), lambda u, v: True)
        yield {"answer": len(answer), "kept": len(kept)}


def _always(answer: list[Edge]) -> Oracle:
    return lambda query: answer


def _search(
    edges: list[Edge], mate: Mates, parameters: Parameters, seed: int,
    observer: SearchObserver | None = None, moves: type[Forest] = Forest, fixed: bool = False,
) -> SearchResult:  # fmt: skip
    graph = bipartization(len(mate), edges)
    rng = (_RootFirst if fixed else np.random.Generator)(np.random.PCG64(seed))
    searching = search(len(mate), mate, graph.adjacent, parameters, rng, observer, moves)
    return drive(searching, greedy_oracle(graph), graph.adjacent)


def _pair(name: str, measured: float, bound: float | Fraction) -> Row:
    return {name: measured, f"{name} bound": float(bound)}
