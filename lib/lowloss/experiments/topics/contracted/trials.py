"""Algorithm 2 on blossoms that are paired by single edges, and inside the framework."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from lowloss.core.blossoms import FREE, matched_pairs
from lowloss.core.dynamic import heaviest_first, total_weight
from lowloss.core.graph import WeightedGraph, undirected
from lowloss.experiments.instances.families import FAMILIES, linked_triangles
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.contracted.errata import printed_contracted_matching
from lowloss.experiments.topics.contracted.links import (
    ReusedDraws,
    linked_blossoms,
    linked_cycles,
    paired_cliques,
)
from lowloss.paper.additive import run_framework
from lowloss.paper.contracted import contracted_matching, sampled_matching
from lowloss.paper.extension import Extension, ExtensionView, weight_lookup
from lowloss.paper.framework import FrameworkState
from lowloss.paper.oracles import (
    Answer,
    Asks,
    InducedQuery,
    QueryCount,
    bipartization,
    check_answer,
    drive,
    greedy_oracle,
    lossy_oracle,
    maximum_matching,
)
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.tight import TightGraph


def _allowed_queries(gamma: int, n: int) -> int:
    """The lemmas' O(gamma^2 log n), with the constant that the proof needs to fail at 1 / n^2.

    It is written out here so that a claim does not take its bound from the code that it tests.
    """
    return math.ceil(4 * gamma**2 * math.log(n))


def _one_at_a_time(query: InducedQuery, ask: Callable[[int, list[int]], Asks[Answer]]) -> Asks[int]:
    """The rival in claims on cost: a query for each left blossom. Returns how many had an edge."""
    found = 0
    for a in query.left:
        found += bool((yield from ask(a, [b for b in query.right if b != a])))
    return found


def sampling_trial(
    method: str, gamma: int, seed: int, pairs: int, alpha: float, hiding: float = 0
) -> dict[str, Any]:
    """Put every clique on both sides of one query, to an oracle that prefers edges inside cliques.

    Its beta is such that the edges it may hide are the share ``hiding`` of those that Lemma 5.11
    promises at beta = 0. The method "whole blossoms" puts each clique on one side, as the search
    does.
    """
    rng = np.random.default_rng(seed)
    groups, edges = paired_cliques(pairs, gamma, rng)
    n, everything = len(groups) * gamma, range(len(groups))
    graph, beta = bipartization(n, edges), hiding * alpha / (4 * gamma**3)
    oracle = lossy_oracle(graph, alpha, beta, useless=lambda u, v: u // gamma == v // gamma)
    count = QueryCount()

    def ask(a: int, others: list[int]) -> Asks[Answer]:
        return contracted_matching([groups[a]], [groups[b] for b in others], n, rng, 0)

    if method == "one at a time":
        rival = _one_at_a_time(InducedQuery(everything, everything), ask)
        found, best = drive(rival, greedy_oracle(graph), graph.adjacent, count), 2 * pairs
    else:
        algorithm, best = {
            "Algorithm 2": (sampled_matching(groups, groups, n, rng), 2 * pairs),
            "as printed": (printed_contracted_matching(groups, groups, n, rng), 2 * pairs),
            "whole blossoms": (contracted_matching(groups[::2], groups[1::2], n, rng, 0), pairs),
        }[method]
        answer = drive(algorithm, oracle, graph.adjacent, count)
        found = sum(u // gamma != v // gamma for u, v in answer)
    kept = 1 / (2 * gamma - 1) if method == "whole blossoms" else 1 / (2 * gamma**2)
    return {
        "found": found,
        "best": best,
        "hidden": beta * 2 * n,
        "promised": alpha * kept * best - beta * 2 * n,
        "queries": count.queries,
        "allowed": _allowed_queries(gamma, n),
    }


def one_link_trial(gamma: int, seed: int, lemma: str = "5.11") -> dict[str, Any]:
    """The case that needs all the tries: two blossoms, and a single edge between them.

    The tries stop when the edge is found. If they run out we ask again, so that "first success"
    says how many were needed, whatever the length of the loop.
    """
    rng, blossoms, n = np.random.default_rng(seed), linked_blossoms(lemma, 1, gamma), 2 * gamma
    count, missed, allowed = QueryCount(), False, _allowed_queries(gamma, n)
    while not blossoms.find(blossoms.links, rng, count) and count.queries < 10 * allowed:
        missed = True
    return {
        "missed": missed,
        "missed with fewer tries": count.queries > allowed // gamma,
        "1 / n^2": 1 / n**2,
        "first success": count.queries,
        "allowed": allowed,
    }


def adversary_trial(
    lemma: str, draws: str, adversary: str, seed: int, gamma: int, size: int, queries: int
) -> Iterator[dict[str, Any]]:
    """Ask again and again about ``size`` links, out of six times as many.

    The "adaptive" adversary reads each answer, and swaps the links that it found for others. The
    "oblivious" one picks at random. The draws are "fresh", or else gamma^2 tries are "reused".
    """
    rng, own = np.random.default_rng(seed).spawn(2)
    blossoms = linked_blossoms(lemma, 6 * size, gamma)
    if draws == "reused":
        rng = ReusedDraws(gamma**2, 12 * size * gamma, rng)
    waiting, found = list(blossoms.links), Answer()
    for number in range(queries):
        if adversary == "adaptive":
            waiting = [link for link in waiting if link not in found] + found
        else:
            own.shuffle(waiting)
        found = blossoms.find(waiting[:size], rng)
        promised = size / ({"5.11": 2, "5.12": 4}[lemma] * gamma**2)
        yield {"query": number + 1, "found": len(found), "promised": promised}


class _Prober(RelaxationChecker):
    """At the start of each round, asks the simulated oracle for edges between free blossoms."""

    def __init__(
        self, graph: WeightedGraph, resolution: int, alpha: float, hidden: float, method: str,
        rng: np.random.Generator,
    ) -> None:  # fmt: skip
        super().__init__(graph, resolution, optimum)
        self.rows: list[dict[str, Any]] = []
        self._extension, self._lookup = (
            Extension(graph.n, resolution, graph.max_weight),
            weight_lookup(graph),
        )
        self._view = ExtensionView(self._extension, graph)
        self._oracle = lossy_oracle(self._view, alpha, hidden / (2 * self._view.side))
        self._alpha, self._hidden, self._method, self._rng = alpha, hidden, method, rng

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        super().round_started(state, tight)
        # M alone cannot supply this answer: the oracle has to.
        free = [a for a, b in enumerate(tight.contracted_mates()) if b == FREE]
        query = InducedQuery(free, free)
        truth = bipartization(len(tight.blossoms), self.search.edges)
        if best := len(maximum_matching(truth.induced_edges(query))):
            count = QueryCount()
            found = self._ask(state, tight, query, truth.adjacent, count)
            gamma = max(map(len, tight.blossoms))
            self.rows.append({
                "round": state.rounds + 1,
                "gamma": gamma,
                "found": found,
                "best": best,
                "promised": max(self._alpha * best / (4 * gamma**2) - self._hidden, 0),
                "queries": count.queries,
                "allowed": _allowed_queries(gamma, len(state.y)),
            })  # fmt: skip

    def round_ended(self, state: FrameworkState) -> None:
        """Property 5.1 is not the question here."""

    def _ask(
        self, state: FrameworkState, tight: TightGraph, query: InducedQuery,
        is_tight: Callable[[int, int], bool], count: QueryCount,
    ) -> int:  # fmt: skip
        view, rng = self._view, self._rng
        if self._method == "one at a time":
            rival = _one_at_a_time(query, lambda a, b: tight.answer(InducedQuery([a], b), rng, 0))
            return drive(rival, greedy_oracle(view), view.adjacent, count)
        if self._method == "first round's copies":
            start = [self._resolution // 2] * len(state.y)
            tight = TightGraph(self._extension, self._lookup, start, state.mate, state.root_of)
        answer = drive(tight.answer(query, rng, None), self._oracle, view.adjacent, count)
        if self._method == "Lemma 5.12":
            check_answer(query, answer, is_tight)
        return sum(is_tight(a, b) for a, b in answer)


def simulation_trial(
    family: str, seed: int, n: int, eps: float, alpha: float, hidden: float,
    method: str = "Lemma 5.12",
) -> Iterator[dict[str, Any]]:  # fmt: skip
    """Lemma 5.12 in each round, over an oracle whose beta lets it hide ``hidden`` edges.

    Blossoms of over five vertices are dissolved; with larger ones the lemma promises nothing here.
    The rival methods are "one at a time" and "first round's copies".
    """
    rng = np.random.default_rng(seed)
    own = {"linked triangles": linked_triangles, "linked pentagons": linked_cycles}
    graph = {**FAMILIES, **own}[family](n, rng)
    parameters = replace(Parameters.practical(eps), blossom_limit=6)
    prober = _Prober(graph, parameters.resolution, alpha, hidden, method, rng)
    run_framework(graph, parameters, rng, observer=prober)
    return iter(prober.rows)


def links_trial(method: str, seed: int, n: int, eps: float) -> dict[str, Any]:
    """Match linked triangles. A link is too light to be tight until its triangles are blossoms.

    The methods are "samples" (the paper's parameters), "whole blossoms" (ours) and "greedy".
    """
    rng = np.random.default_rng(seed)
    parameters = (Parameters.paper if method == "samples" else Parameters.practical)(eps)
    link = 99 - 200 // parameters.resolution
    graph, count = linked_triangles(n, rng, link), QueryCount()
    edges = list(graph.edges())
    if method == "greedy":
        matched = heaviest_first(edges)
    else:
        pairs = set(matched_pairs(run_framework(graph, parameters, rng, count=count).mate))
        matched = [edge for edge in edges if undirected(*edge[:2]) in pairs]
    return {
        "links": n // 6,
        "links matched": sum(weight == link for _, _, weight in matched),
        "loss": optimum(edges) - total_weight(matched),
        "eps W n": eps * graph.max_weight * n,
        "queries": count.queries,
    }
