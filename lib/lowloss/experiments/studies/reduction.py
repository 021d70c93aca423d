"""Trials for Theorem 6.5: the ratio of the whole stack, its cost, and what it asks of the box."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from lowloss.core.dynamic import DynamicMatcher, total_weight
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.adversaries import (
    Adversary,
    attacker,
    hub_graph,
    near_ties,
    oblivious,
    play,
)
from lowloss.experiments.black_boxes import Meter, spendthrift
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import Rng, numbered_graph, random_graph
from lowloss.experiments.streams import sliding_window
from lowloss.experiments.sweep import Row
from lowloss.paper.labelled import LabelledGraph
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import reduction
from lowloss.paper.sparsification import Sparsified
from lowloss.paper.weight_classes import WeightClasses

STREAMS = ["sliding window", "adaptive adversary", "hubs", "near ties"]
VARIANTS: dict[str, dict[str, Any]] = {
    "practical": {},
    "with thresholds": {"small_answer": 0.02, "few_removed": 0.02},
    "not lazy": {"lazy_share": 1e-4},
}


def _instance(
    stream: str, n: int, steps: int, parameters: Parameters, rng: Rng
) -> tuple[WeightedGraph, Adversary]:
    if stream == "hubs":
        return hub_graph(20_000, rng, hubs=3, degree=30, span=1000), attacker(30)
    if stream == "near ties":
        # The forks lie at the bottom of the top class, where its dual steps are coarsest. Light
        # edges then arrive one by one, each too light to cause a rebuild.
        step = 100 / Parameters.practical(float(parameters.class_eps)).resolution
        light = 2 * step * math.ceil(100 / parameters.class_interval / (2 * step))
        forks = list(near_ties(4, light + 0.01 * step, light + 1.99 * step).edges())
        creeping = [(u, u + 1, 0.5) for u in range(12, n - 3, 2)]
        graph = numbered_graph(n, [*forks, (n - 2, n - 1, 100)])
        return graph, oblivious([(n - 2, n - 1, 0), *creeping])
    graph = random_graph(n, rng)
    if stream == "adaptive adversary":
        return graph, attacker(n // 2)
    return graph, oblivious(sliding_window(graph, steps, rng))


def stream_trial(
    stream: str, eps: float, seed: int, n: int, steps: int, box_error: float | None = None
) -> Iterator[Row]:
    """Follow the stack through a stream. ``box_error`` swaps in a box that is that inaccurate."""
    rng, parameters = np.random.default_rng(seed), Parameters.practical(eps)
    graph, adversary = _instance(stream, n, steps, parameters, rng)
    meter = Meter() if box_error is None else Meter(spendthrift(box_error))
    build = reduction(parameters, rng, meter)
    matcher = build(graph.n, list(graph.edges()), graph.max_weight)
    for row in play(matcher, graph, adversary, steps):
        yield {**row, **layers_in_use(matcher), "vertices": graph.n, "sent": meter.sent}


def layers_in_use(matcher: DynamicMatcher) -> Row:
    """Count the weight classes that have a matching, and the black boxes under them."""
    classes = cast(dict[int, Sparsified], cast(WeightClasses, matcher).classes)
    live = [each for each in classes.values() if each.matched()]
    return {
        "classes": len(live),
        "black boxes": sum(len(each.contractions) for each in live),
        "buckets": max((each.buckets for each in live), default=0),
    }


def cost_trial(variant: str, n: int, eps: float, seed: int, steps: int) -> Row:
    """Count the black boxes' updates for each update of a sliding window, after the start."""
    rng, meter = np.random.default_rng(seed), Meter()
    parameters = replace(Parameters.practical(eps), **VARIANTS[variant])
    graph = random_graph(n, rng)
    matcher = reduction(parameters, rng, meter)(n, list(graph.edges()), graph.max_weight)
    at_start, current = meter.sent, LabelledGraph(graph)
    for u, v, weight in sliding_window(graph, steps, rng):
        current.set_weight((u, v), weight, matcher)
    best = optimum((*pair, weight) for pair, weight in current.weights.items())
    return {
        "cost": (meter.sent - at_start) / steps,
        "ratio": total_weight(matcher.matched()) / best,
    }


def box_error_trial(eps: float, error: float, seed: int, n: int) -> Row:
    """Build the stack once, on black boxes that use up all of ``error``."""
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng)
    edges = list(graph.edges())
    build = reduction(Parameters.practical(eps), rng, spendthrift(error))
    return {"ratio": total_weight(build(n, edges, graph.max_weight).matched()) / optimum(edges)}


def tolerated_errors(table: pd.DataFrame) -> pd.Series:
    """For each eps of a `box_error_trial` sweep, interpolate where the ratio first hits 1 - eps."""

    def crossing(eps: float) -> float:
        worst = table[table.eps == eps].groupby("error").ratio.min()
        first = int(np.argmax(worst.to_numpy() < 1 - eps))
        if not first:
            raise ValueError(f"the errors tried do not straddle the limit for eps = {eps}")
        ends = worst.iloc[[first, first - 1]]
        return float(np.exp(np.interp(1 - eps, ends, np.log(ends.index))))

    return pd.Series({eps: crossing(eps) for eps in table.eps.unique().tolist()})
