"""Traces and trials for Theorem 6.5: the whole stack, on streams where greedy fails."""

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, cast

import networkx as nx
import numpy as np
import pandas as pd
from IPython.display import Image

from lowloss.core.dynamic import heaviest_first, total_weight
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.drawing.sketches import Sketch, sketch
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.adversaries import Adversary, attacker
from lowloss.experiments.instances.bridged import (
    BRIDGE,
    FLANK_TIP,
    GATE_TIP,
    LEAF,
    TRAP,
    one_way_stream,
    rewired_stream,
)
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import decoy_graph, decoy_stream
from lowloss.experiments.rivals.exact import heaviest_matching, heaviest_pairs
from lowloss.experiments.topics.reduction.watched_stack import WatchedStack, default_box_eps
from lowloss.paper.auxiliary import Mode
from lowloss.paper.extension import Extension
from lowloss.paper.reduction import class_parameters, default_parameters

STREAMS = ["adaptive", "oblivious", "two scales", "few edges"]


def draw_decoys(stack: WatchedStack, n: int) -> Image:
    """Draw greedy's matching beside the reduction's, with the hubs on an inner ring."""
    at, edges = _rings(stack, n), stack.edges()
    matchings = {"greedy": heaviest_first(edges), "the reduction": stack.matcher.matched()}
    panels = (
        Sketch(f"{name}: weight {total_weight(own)}", at, edges, own)
        for name, own in matchings.items()
    )
    return sketch(*panels, height=3.2)


def draw_update(stack: WatchedStack, adversary: Adversary, n: int) -> tuple[Image, str]:
    """Make one update of a decoy graph. Draw it before and after, and say what the layers did."""
    at, edges, matched = _rings(stack, n), stack.edges(), stack.matcher.matched()
    ((name, did),) = layer_trace(stack, adversary, 1).to_dict("index").items()
    before = Sketch(f"{name} (red)", at, edges, matched, wrong={*edges} - {*stack.edges()})
    after = Sketch(
        f"afterwards: weight {stack.matcher.weight}", at, stack.edges(), stack.matcher.matched()
    )
    return sketch(before, after, height=3.2), (
        f"The box loses the edge's {did['extension edges']} copies. The framework then asks "
        f"{did['queries']} queries, for which {did['pendant edges']} pendant edges come or go."
    )


def _rings(stack: WatchedStack, n: int) -> dict[int, tuple[float, float]]:
    hubs = n // 2
    decoys = nx.empty_graph(hubs)
    decoys.add_edges_from((u, v) for u, v, _ in stack.edges() if v < hubs)
    at = {}
    for place, hub in enumerate(nx.dfs_preorder_nodes(decoys)):  # a triangle's hubs side by side
        x, y = math.cos(angle := 2 * math.pi * place / hubs), math.sin(angle)
        at[hub], at[hubs + hub] = (x, y), (1.9 * x, 1.9 * y)
    return at


def bridged_pair(light: int = LEAF) -> tuple[list[Any], dict[str, list[Any]]]:
    """Return the edges of one pair of cells, and its best matching, greedy's, and a largest one."""
    edges = [("c", "g", BRIDGE)]
    for side, (flank, tip, gate, leaf) in enumerate((list("abcd"), list("efgh"))):
        edges += [(gate, flank, TRAP), (gate, tip, GATE_TIP[side]), (gate, leaf, light)]
        edges.append((flank, tip, FLANK_TIP[side]))
    largest = heaviest_pairs(edge[:2] for edge in edges)
    return edges, {
        "the best": heaviest_matching(edges),
        "greedy": heaviest_first(cast(Any, edges)),
        "a largest": [edge for edge in edges if edge[:2] in largest],
    }


def draw_bridged(light: int = LEAF) -> Image:
    """Draw `bridged_pair` with each of its three matchings."""
    at = {"a": (0, 0), "b": (0.75, 1.2), "c": (1.5, 0), "d": (1.5, -1.2)}
    at |= {"e": (4.5, 0), "f": (3.75, 1.2), "g": (3, 0), "h": (3, -1.2)}
    edges, matchings = bridged_pair(light)
    drawn = (
        Sketch(f"{name}: {total_weight(own)}", at, edges, own) for name, own in matchings.items()
    )
    return sketch(*drawn, columns=3, height=1.6)


def layer_trace(stack: WatchedStack, adversary: Adversary, steps: int) -> pd.DataFrame:
    """Tabulate what each update sets off in the layers."""

    def totals() -> pd.Series:
        count = stack.meter.count
        return pd.Series(
            {
                "extension edges": count["edge insertions"] + count["edge deletions"],
                "rebuilds": stack.rebuilds,
                "queries": stack.counts()["queries"],
                "pendant edges": count["pendant insertions"] + count["pendant deletions"],
            }
        )

    rows = []
    for u, v, weight in islice(adversary(stack.matcher), steps):
        before = totals()
        stack.update((u, v, weight))
        name = f"{'insert' if weight else 'delete'} {u}-{v}"
        rows.append({"update": name, **(totals() - before), "ratio": round(stack.ratio(), 3)})
    return pd.DataFrame(rows).set_index("update")


def _instance(stream: str, n: int, rng: Rng) -> tuple[WeightedGraph, Adversary]:
    if stream == "two scales":
        few = max(n // 10, 12)
        heavy = [(n + u, n + v, 4 * w) for u, v, w in decoy_graph(few, rng).edges()]
        return numbered_graph(n + few, [*decoy_graph(n, rng).edges(), *heavy]), attacker(few // 10)
    if stream == "few edges":
        name = rng.choice(50_000, 24, replace=False).tolist()
        edges = [(name[u], name[v], w) for u, v, w in decoy_graph(24, rng).edges()]
        return numbered_graph(50_000, edges), attacker(1)
    return decoy_stream(n, rng, adaptive=stream == "adaptive")


def stream_trial(stream: str, box: str, eps: float, seed: int, n: int, steps: int) -> Iterator[Row]:
    """Judge the stack and greedy after every update. The counts are running totals."""
    rng = np.random.default_rng(seed)
    graph, adversary = _instance(stream, n, rng)
    stack = WatchedStack(graph, eps, rng, box, box_eps=default_box_eps(eps))
    for step, update in enumerate(chain([None], islice(adversary(stack.matcher), steps))):
        if update:
            stack.update(update)
        stack.check()
        yield {
            "update": step,
            "ratio": stack.ratio(),
            "greedy": stack.greedy_ratio(),
            "vertices": graph.n,
            "boxes": len(stack.meter.boxes),
            "builds": stack.rebuilds,
            "queries": stack.counts()["queries"],
            "short": stack.meter.short,
        }


def ablation_trial(
    variant: str, eps: float, n: int, steps: int, seed: int, mode: Mode = "dynamic"
) -> Iterator[Row]:
    """Judge the stack, or an ablation of it, on bridged triangles after every update.

    A stream that goes one way may end before ``steps`` updates.
    """
    rng = np.random.default_rng(seed)
    graph, adversary = rewired_stream(n, rng) if mode == "dynamic" else one_way_stream(n, rng, mode)
    stack = WatchedStack(graph, eps, rng, mode=mode, variant=variant, audit=False)
    yield {"update": 0, "ratio": stack.ratio()}
    for step, update in enumerate(islice(adversary(stack.matcher), steps), start=1):
        stack.update(update)
        stack.check()
        yield {"update": step, "ratio": stack.ratio()}


def box_error_trial(box: str, error: float, eps: float, seed: int, n: int) -> Row:
    """Build the stack once, on a black box that is allowed ``error``."""
    rng = np.random.default_rng(seed)
    return {"ratio": WatchedStack(decoy_graph(n, rng), eps, rng, box, box_eps=error).ratio()}


def traffic_trial(eps: float, seed: int, n: int, steps: int) -> Iterator[Row]:
    """Count, step by step of the proof, what one black box is sent, and the proof's bound on it.

    An edge has at most 3 tight sums of levels, each in R + 1 ways, and in 2 directions. The rival
    joins two copies whenever their levels cover the edge, with no limit on the slack.
    """
    rng = np.random.default_rng(seed)
    graph, adversary = decoy_stream(n, rng)
    resolution = class_parameters(default_parameters(eps)).resolution
    extension = Extension(n, resolution, graph.max_weight)
    sums = np.add.outer(*[np.arange(resolution + 1)] * 2)

    def covering(weight: float) -> int:
        return 2 * int((sums >= extension.tight_sums(weight).start).sum())

    stack, per_edge = WatchedStack(graph, eps, rng), 6 * (resolution + 1)
    count, weights = stack.meter.count, {(u, v): w for u, v, w in graph.edges()}
    yield {
        "step": "the start",
        "sent": count["initial edges"],
        "bound": len(stack.additive) * (per_edge * graph.m + 2 * extension.side),
        "rival": sum(map(covering, weights.values())) + 2 * extension.side,
    }
    for u, v, weight in islice(adversary(stack.matcher), steps):
        before = count["edge insertions"] + count["edge deletions"]
        stack.update((u, v, weight))
        yield {
            "step": "an update",
            "sent": count["edge insertions"] + count["edge deletions"] - before,
            "bound": len(stack.additive) * per_edge,
            "rival": covering(weights.setdefault((u, v), weight)),
        }
