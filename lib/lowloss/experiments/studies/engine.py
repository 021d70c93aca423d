"""The certified engine on a real stream and against an adversary."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import Matching
from lowloss.engine import DynamicMatching
from lowloss.experiments.datasets import college_messages
from lowloss.experiments.drawing import Positions, Sketch
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import random_graph
from lowloss.experiments.paths import results_folder
from lowloss.experiments.streams import Update, contact_window
from lowloss.formats.results.checking import verify

Row = dict[str, Any]


def college_stream(window: int = 10_000) -> list[Update]:
    """Return CollegeMsg as updates: a pair weighs its messages among the latest ``window``."""
    messages = college_messages()
    return list(contact_window(zip(messages.u.tolist(), messages.v.tolist(), strict=True), window))


def attack(
    matcher: DynamicMatching,
    graph: WeightedGraph,
    count: int,
    rng: np.random.Generator,
    refresh: int = 1,
) -> Iterator[Update]:
    """Update ``matcher``, which holds ``graph``, where it hurts; yield each update once it is made.

    By turns, delete a matched edge, and give a random pair the smallest whole weight that its
    vertex duals do not cover. The duals are read afresh before every ``refresh``-th insertion.
    """
    for step in range(count):
        u, v = rng.choice(graph.n, size=2, replace=False).tolist()
        if step % (2 * refresh) == 0:
            duals = matcher.matching().certificate
            assert duals is not None
            y = dict(zip(duals.labels, duals.y.tolist(), strict=True))
            unit = duals.unit
        if step % 2 == 0:
            update = u, v, math.floor((y.get(u, 0) + y.get(v, 0)) * unit) + 1
        else:
            while not isinstance(mate := matcher.mate(u), int):
                u = (u + 1) % graph.n
            update = u, mate, 0
        matcher.insert(*update)
        yield update


def stream_trial(eps: float, window: int, checkpoints: int) -> Iterator[Row]:
    """Follow CollegeMsg one update at a time, with a row for each of ``checkpoints`` stretches."""
    updates, matcher = college_stream(window), DynamicMatching(eps=eps)
    weights: dict[tuple[int, int], Any] = {}
    for stretch in np.array_split(np.arange(len(updates)), checkpoints):
        earlier: list[Any] = matcher.matching().edges
        lowest = 1.0
        for i in stretch.tolist():
            u, v, weights[u, v] = updates[i]
            matcher.insert(*updates[i])
            lowest = min(lowest, matcher.weight / matcher.upper_bound)
        edges = [(u, v, w) for (u, v), w in weights.items() if w]
        unrepaired = sum(weights[min(pair), max(pair)] for pair in earlier)
        yield {
            "updates": i + 1,
            "edges": len(edges),
            "lowest certified": lowest,
            **_ratios(matcher, edges, unrepaired),
        }


def adversary_trial(eps: float, seed: int, n: int, count: int) -> Iterator[Row]:
    """Attack a random graph, with a row for every update."""
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng, degree=10, max_weight=1000)
    matcher = DynamicMatching(graph, eps)
    weights = {(u, v): w for u, v, w in graph.edges()}
    earlier: list[Any] = matcher.matching().edges
    for u, v, w in attack(matcher, graph, count, rng):
        weights[min(u, v), max(u, v)] = w
        edges = [(*pair, weight) for pair, weight in weights.items() if weight]
        yield _ratios(matcher, edges, sum(weights[min(pair), max(pair)] for pair in earlier))


def _ratios(matcher: DynamicMatching, edges: list[Any], unrepaired: float) -> Row:
    best = optimum(edges)
    return {
        "certified": verify(edges, matcher.matching()),
        "true": matcher.weight / best,
        "unrepaired": unrepaired / best,
    }


def dual_sketch(edges: list[Any], matching: Matching, positions: Positions) -> Sketch:
    """Draw a small matching with its duals. Blossoms must not be nested."""
    duals = matching.certificate
    assert duals is not None
    labels, unit = np.array(duals.labels), float(duals.unit)
    y = {label: f"{dual * unit:g}" for label, dual in zip(duals.labels, duals.y, strict=True)}
    blossoms = [labels[duals.vertex_blossom == number].tolist() for number in range(len(duals.z))]
    title = f"weight {matching.weight}, U = {matching.upper_bound}"
    title += "".join(f", z = {dual * unit:g}" for dual in duals.z)
    return Sketch(title, positions, edges, matched=matching.edges, notes=y, groups=blossoms)


def recorded_speeds(edges: int) -> pd.DataFrame:
    """Return what ``make bench`` last recorded for G(n,m) graphs of one size, by task."""
    parts = []
    for task, source, workload in (
        ("updates, weights 1..1000", "dynamic", "G(n,m)"),
        ("updates, unit weights", "dynamic", "G(n,m), unit weights"),
        ("one solve, weights 1..1000", "static", "G(n,m)"),
    ):
        table = pd.read_csv(results_folder() / f"bench_{source}.csv")
        parts.append(table[(table.workload == workload) & (table.edges == edges)].assign(task=task))
    return pd.concat(parts, ignore_index=True)[["task", "method", "eps", "per_second", "quality"]]
