"""The paper's reduction and the older one of Stubbs and Williams, on the same streams."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from lowloss.cited.stubbs_williams import StubbsWilliams
from lowloss.core.dynamic import DynamicMatcher
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.adversaries import oblivious, play
from lowloss.experiments.datasets import busiest_contacts
from lowloss.experiments.families import Rng, numbered_graph, random_graph
from lowloss.experiments.streams import Update, contact_window, sliding_window, snapshots
from lowloss.experiments.studies.multiplicative import exact_matcher
from lowloss.experiments.sweep import Row
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import reduction

STREAMS = ["built to hurt", "random", "CollegeMsg"]
Stream = tuple[WeightedGraph, list[Update]]


def blocking_stream(n: int, eps: float, rng: Rng) -> Stream:
    """Join disjoint edges in pairs, each time by an edge from the next weight class up.

    A light edge closes each such path of three edges into a triangle with a tail, and others link
    the paths at random, so the graph is not bipartite.
    """
    boundary = (1 + eps) ** math.floor(math.log(99, 1 + eps))
    outer = [(u, u + 1, boundary * (1 - eps * rng.uniform(0.01, 0.1))) for u in range(0, n, 2)]
    light = [(u, u + 2, boundary / 20) for u in range(0, n, 4)]
    light += [
        (u, v, boundary / 25) for u, v in rng.integers(n, size=(n // 4, 2)) if u // 4 != v // 4
    ]
    middles = [(u, u + 1, boundary * (1 + eps * rng.uniform(0.01, 0.1))) for u in range(1, n, 4)]
    return numbered_graph(n, outer + light), middles


def college_stream(n: int, steps: int, rng: Rng, window: int = 300) -> Stream:
    """Messages among the ``n`` busiest students, from a random moment; weights count a window."""
    contacts = busiest_contacts(n)
    first = int(rng.integers(len(contacts) - window - steps))
    updates = contact_window(contacts[first:], window)
    *_, start = snapshots([], islice(updates, window))
    return numbered_graph(n, start), list(islice(updates, steps))


def comparison_trial(stream: str, seed: int, eps: float, n: int, steps: int) -> Iterator[Row]:
    """Play one stream against both. The older reduction gets exact unweighted matchers."""
    rng = np.random.default_rng(seed)
    if stream == "built to hurt":
        graph, updates = blocking_stream(4 * steps, eps, rng)
    elif stream == "CollegeMsg":
        graph, updates = college_stream(n, steps, rng)
    else:
        graph = random_graph(n, rng)
        updates = sliding_window(graph, steps, rng)
    edges = list(graph.edges())
    max_weight = max(weight for _, _, weight in edges + updates)
    matchers: dict[str, DynamicMatcher] = {
        "Bernstein-Chen": reduction(Parameters.practical(eps), rng)(graph.n, edges, max_weight),
        "Stubbs-Williams": StubbsWilliams(graph.n, edges, eps, exact_matcher),
    }
    for name, matcher in matchers.items():
        for row in play(matcher, graph, oblivious(updates)):
            yield {"reduction": name, **row}
