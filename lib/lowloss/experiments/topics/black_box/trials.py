"""Traces and trials for Lemmas 6.1 and 6.2: a dynamic matcher as the oracle, and laziness."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from IPython.display import Image

from lowloss.cited.black_boxes import BlackBoxFactory
from lowloss.cited.cover_box import CoverBlackBox
from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.core.dynamic import heaviest_first, total_weight
from lowloss.core.graph import Edge, WeightedEdge
from lowloss.experiments.drawing.sketches import OUTER, Sketch, sketch
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.adversaries import Adversary, attacker, oblivious, play
from lowloss.experiments.instances.families import numbered_graph, random_graph
from lowloss.experiments.instances.streams import Update, decoy_stream
from lowloss.experiments.rivals.black_boxes import Meter, Spendthrift
from lowloss.experiments.rivals.exact import heaviest_pairs
from lowloss.paper.auxiliary import DEFAULT_BLACK_BOXES, AuxiliaryOracle, Mode
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.extension import Extension
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.oracles import (
    InducedQuery,
    ListedBipartite,
    Oracle,
    check_answer,
    exact_oracle,
    greedy_oracle,
)
from lowloss.paper.parameters import Parameters

BOXES: dict[str, BlackBoxFactory] = {
    "default box": CoverBlackBox,
    "spendthrift box": Spendthrift,
}
RIVALS = ["greedy", "no pendant edges"]
_LEFT, _RIGHT = "abc", "xyz"


class _Recorder(LazyBlackBox):
    """An exact box on the auxiliary graph of a, b, c and x, y, z, that notes what it is told."""

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self.edges: dict[tuple[str, str], None] = {}
        self.calls: list[str] = []
        super().__init__(side, edges, eps)

    def insert(self, left: int, right: int) -> None:
        self.edges[edge := _named(left, right)] = None
        self.calls.append("+" + "".join(edge))
        super().insert(left, right)

    def delete(self, left: int, right: int) -> None:
        del self.edges[edge := _named(left, right)]
        self.calls.append("-" + "".join(edge))
        super().delete(left, right)


def _named(left: int, right: int) -> tuple[str, str]:
    """A partner has its vertex's name, with a prime."""
    if left >= len(_LEFT):
        return _RIGHT[right], _RIGHT[right] + "'"
    return _LEFT[left], _RIGHT[right] if right < len(_RIGHT) else _LEFT[left] + "'"


def query_frames(queries: Iterable[str]) -> Iterator[tuple[Image, str]]:
    """Ask about sets of vertices of the path a x b y c z, and draw the black box after each."""
    boxes: list[_Recorder] = []

    def recorded(side: int, edges: list[Edge], eps: float) -> _Recorder:
        boxes.append(_Recorder(side, edges, eps))
        return boxes[0]

    oracle = AuxiliaryOracle(3, [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2)], 0.01, recorded)
    at = {v + mark: (x, -len(mark)) for x, v in enumerate("axbycz") for mark in ("", "'")}
    for asked in queries:
        if not set(asked) <= set(_LEFT + _RIGHT):
            raise ValueError(f"a query is a string of the letters {_LEFT + _RIGHT}, not {asked!r}")
        (box := boxes[0]).calls.clear()
        sides = ([i for i, v in enumerate(side) if v in asked] for side in (_LEFT, _RIGHT))
        answer = ", ".join("".join(_named(*edge)) for edge in oracle(InducedQuery(*sides)))
        matched = [_named(u, v) for u in range(6) if (v := box.mate(u)) is not None]
        colours = dict.fromkeys(asked, OUTER)
        picture = Sketch(f"S = {{{', '.join(asked)}}}", at, box.edges, matched, colours=colours)
        sent = " ".join(box.calls) or "nothing"
        yield sketch(picture, height=1.7), f"The box is sent {sent}. Answer: {answer or 'empty'}."


def lazy_trace(edges: list[WeightedEdge], updates: list[Update], allowance: float) -> pd.DataFrame:
    """Follow lazy rebuilding around an exact matcher, one row an update."""
    graph = numbered_graph(1 + max(max(edge[:2]) for edge in [*edges, *updates]), edges)
    lazy = LazyStatic(heaviest_pairs, list(graph.edges()), additive=allowance)
    rows = [{**row, "builds": lazy.rebuilds} for row in play(lazy, graph, oblivious(updates))]
    names = [f"insert {u}-{v}, weight {w}" if w else f"delete {u}-{v}" for u, v, w in updates]
    return pd.DataFrame(rows, index=["start", *names])[["weight", "optimum", "builds"]]


def oracle_trial(method: str, eps: float, seed: int, side: int, queries: int) -> Iterator[Row]:
    """Ask about a drifting set of vertices of a random bipartite graph, which changes as well."""
    rng = np.random.default_rng(seed)
    edges = list(dict.fromkeys((u, v) for u, v in rng.integers(side, size=(5 * side, 2)).tolist()))
    if len(edges) <= 2 * queries:
        raise ValueError(f"a side of {side} vertices is too small for {queries} queries")
    oracle = AuxiliaryOracle(side, edges[queries:], eps, BOXES.get(method))
    asked = rng.random((2, side)) < 0.5
    for step in range(queries):
        oracle.insert(*edges[queries - 1 - step])
        oracle.delete(*edges.pop())
        asked ^= rng.random(asked.shape) < 1 / side
        query = InducedQuery(*(np.flatnonzero(row).tolist() for row in asked))
        graph = ListedBipartite(side, edges[queries - 1 - step :])
        rivals = dict(zip(RIVALS, (greedy_oracle(graph), _unforced(graph)), strict=True))
        check_answer(query, answer := rivals.get(method, oracle)(query), graph.adjacent)
        best = len(exact_oracle(graph)(query))
        yield {"best": best, "shortfall": best - len(answer), "n": 2 * side}


def _unforced(graph: ListedBipartite) -> Oracle:
    """Match the whole graph exactly, and answer with the edges that happen to lie in the query."""

    def answer(query: InducedQuery) -> list[Edge]:
        whole = exact_oracle(graph)(InducedQuery(range(graph.side), range(graph.side)))
        left, right = map(set, query)
        return [(u, v) for u, v in whole if u in left and v in right]

    return answer


def lazy_trial(
    stream: str, eps: float, seed: int, n: int, steps: int, rebuilding: bool = True
) -> Iterator[Row]:
    """Follow the additive matcher through an adaptive stream. Losses are in units of eps W n."""
    rng = np.random.default_rng(seed)
    adversary: Adversary
    if stream == "decoys":
        graph, adversary = decoy_stream(n, rng)
    else:
        graph, adversary = random_graph(n, rng, degree=16), attacker(n // 2)
    matcher = DynamicAdditive(
        n,
        list(graph.edges()),
        graph.max_weight,
        parameters=Parameters.practical(eps),
        rng=rng,
        lazy_eps=eps if rebuilding else math.inf,
    )
    unit = eps * graph.max_weight * n
    when_built: dict[int, float] = {}
    for row in play(matcher, graph, adversary, steps):
        loss = (row["optimum"] - row["weight"]) / unit
        greedy = total_weight(heaviest_first(matcher.graph.edges()))
        yield {
            "update": row["update"],
            "loss": loss,
            "when_built": when_built.setdefault(matcher.rebuilds, loss),
            "greedy": (row["optimum"] - greedy) / unit,
            "builds": matcher.rebuilds,
        }


def pendant_trial(box: str, mode: Mode, eps: float, seed: int, n: int) -> Iterator[Row]:
    """Count what the box is sent for a query on the extension of a random graph.

    The queries are a few random copies, all the others, and the few again. That is the worst for
    every mode. The box is "kept", or else "built afresh" for each query.
    """
    rng, meter = np.random.default_rng(seed), Meter(DEFAULT_BLACK_BOXES[mode])
    graph = random_graph(n, rng, degree=16)
    extension = Extension(n, Parameters.practical(eps).resolution, graph.max_weight)
    edges = [copy for edge in graph.edges() for copy in extension.edges_of(*edge)]
    build = partial(AuxiliaryOracle, extension.side, edges, eps, meter, mode)
    oracle, few = build(), rng.random((2, extension.side)) < 0.02
    for asked in (few, ~few, few):
        before = meter.sent
        if box == "built afresh":
            oracle = build()
        oracle(InducedQuery(*(np.flatnonzero(side).tolist() for side in asked)))
        yield {"sent": meter.sent - before, "bound": 2 * n * (2 * math.ceil(1 / (2 * eps)) + 1)}


def period_trial(lazy_eps: float, eps: float, seed: int, n: int, steps: int) -> Iterator[Row]:
    """Count the updates between rebuilds, when each is charged the most that it can be.

    Every edge weighs W, and an adversary deletes matched ones and puts them back.
    """
    rng = np.random.default_rng(seed)
    graph = numbered_graph(n, ((u, v, 1) for u, v, _ in random_graph(n, rng).edges()))
    matcher = DynamicAdditive(
        n, list(graph.edges()), 1, parameters=Parameters.practical(eps), rng=rng, lazy_eps=lazy_eps
    )
    builds = [matcher.rebuilds for _ in play(matcher, graph, attacker(n // 8), steps)]
    return ({"updates": builds.count(build)} for build in range(1, matcher.rebuilds))
