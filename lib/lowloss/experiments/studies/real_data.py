"""The additive matcher on CollegeMsg: the whole graph at once, and a sliding window of it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

import lowloss
from lowloss.core.graph import WeightedGraph, normalise
from lowloss.experiments.adversaries import oblivious, play
from lowloss.experiments.black_boxes import Meter
from lowloss.experiments.datasets import busiest_contacts
from lowloss.experiments.streams import contact_window
from lowloss.experiments.sweep import Row
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.parameters import Parameters


def whole_graph_trial(eps: float, graph: WeightedGraph, best: int) -> Row:
    matching = lowloss.additive_matching(graph, eps)
    return {
        "weight": matching.weight,
        "optimum": best,
        "loss": best - matching.weight,
        "bound": eps * graph.max_weight * graph.n,
        "proven ratio": lowloss.verify(graph, matching),
    }


def window_trial(
    eps: float, students: int, window: int, steps: int, black_box_eps: float | None = None
) -> Iterator[Row]:
    """Slide a window of messages, from when it is first full. The bound is 2 * eps * W * n.

    Half of that is the framework's, and half is for lazy rebuilding. ``black_box_eps`` overrides
    the error that the black box is allowed.
    """
    contacts = busiest_contacts(students)
    first, second = np.transpose(contacts[:window])
    graph = normalise(range(students), first, second, np.ones_like(first), "sum")
    updates = list(islice(contact_window(contacts, window), window, window + steps))
    max_weight = max(graph.max_weight, *(weight for _, _, weight in updates))

    parameters, meter = Parameters.practical(eps), Meter()
    if black_box_eps is not None:
        parameters = replace(parameters, black_box_eps=black_box_eps)
    matcher = DynamicAdditive(
        students,
        list(graph.edges()),
        max_weight,
        parameters=parameters,
        rng=np.random.default_rng(0),
        lazy_eps=eps / 2,
        black_box=meter,
    )
    for row in play(matcher, graph, oblivious(updates)):
        yield {
            **row,
            "loss": row["optimum"] - row["weight"],
            "bound": 2 * eps * max_weight * students,
            "rebuilds": matcher.rebuilds,
            "black-box updates": meter.sent,
        }
