"""Trials for Theorem 6.6: streams that go one way, on black boxes that go only that way."""

import math
from collections.abc import Iterator
from functools import partial
from typing import cast

import numpy as np

from lowloss.cited.black_boxes import UndoableBlackBox
from lowloss.cited.journalled import DecrementalBlackBox
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.adversaries import Adversary, attacker, hub_graph, oblivious, play
from lowloss.experiments.black_boxes import Meter
from lowloss.experiments.errata.reduction import HeaviestOnly
from lowloss.experiments.families import numbered_graph, random_graph
from lowloss.experiments.sweep import Row
from lowloss.paper.auxiliary import DEFAULT_BLACK_BOXES, Mode
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, reduction

OTHER_WAY = {"incremental": "deletions", "decremental": "insertions"}


class Forgetful(DecrementalBlackBox):
    """The control: it rolls nothing back, and shrugs when told to delete an edge again."""

    def rollback(self) -> None:
        self._journal = None

    def delete(self, left: int, right: int) -> None:
        if self._neighbours[left][self._side + right]:
            super().delete(left, right)


def _one_way(mode: Mode, graph: WeightedGraph) -> tuple[WeightedGraph, Adversary]:
    """Delete matched edges until none is left, or insert all the edges, lightest first."""
    if mode == "decremental":
        return graph, attacker(math.inf)
    return numbered_graph(graph.n, []), oblivious(sorted(graph.edges(), key=lambda edge: edge[2]))


def one_way_trial(
    mode: Mode, eps: float, seed: int, n: int, forgetful: bool = False
) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    graph = random_graph(n, rng, degree=4)
    start, adversary = _one_way(mode, graph)
    meter = Meter(Forgetful if forgetful else DEFAULT_BLACK_BOXES[mode])
    build = reduction(Parameters.practical(eps), rng, meter, mode)
    matcher = build(n, list(start.edges()), graph.max_weight)
    for row in play(matcher, start, adversary):
        yield {**row, "edges": graph.m, "sent": meter.sent}


def direction_trial(mode: Mode, eps: float, seed: int, degree: int, heaviest_only: bool) -> Row:
    """Count the updates that go the wrong way, on a star whose leaves get contracted.

    With ``heaviest_only`` the black boxes must be fully dynamic, to live through them.
    """
    rng, parameters = np.random.default_rng(seed), Parameters.practical(eps)
    graph = hub_graph(5000, rng, hubs=1, degree=degree, span=2)
    start, adversary = _one_way(mode, graph)
    box_mode: Mode = "dynamic" if heaviest_only else mode
    meter = Meter(DEFAULT_BLACK_BOXES[box_mode])
    if heaviest_only:
        inner = class_matcher(parameters, rng, meter)
        build = multiplicative(partial(HeaviestOnly, inner=inner), parameters, rng)
    else:
        build = reduction(parameters, rng, meter, mode)
    rows = list(play(build(graph.n, list(start.edges()), graph.max_weight), start, adversary))
    return {
        "ratio": min(row["ratio"] for row in rows),
        "wrong way": meter.count[f"edge {OTHER_WAY[mode]}"],
    }


def rollback_trial(mode: Mode, seed: int, side: int, forgetful: bool = False) -> Row:
    """Update half of a random graph's edges, roll back, and compare all that the box stores."""
    pairs = np.random.default_rng(seed).integers(side, size=(3 * side, 2)).tolist()
    edges = list(dict.fromkeys((left, right) for left, right in pairs))
    half = len(edges) // 2
    kind = Forgetful if forgetful else DEFAULT_BLACK_BOXES[mode]
    box = cast(UndoableBlackBox, kind(side, edges[:half] if mode == "incremental" else edges, 0.1))
    before, mates = repr(vars(box)), [box.mate(left) for left in range(side)]
    box.checkpoint()
    for edge in edges[half:]:
        (box.insert if mode == "incremental" else box.delete)(*edge)
    moved = sum(box.mate(left) != mate for left, mate in enumerate(mates))
    box.rollback()
    return {"mates moved": moved, "differs": int(repr(vars(box)) != before)}
