"""The cost of an update as one thing grows: the vertices, the edges, or 1 / eps.

Each trial builds a matcher, and follows a stream to the end of a rebuild, for several whole rebuild
periods and at least thirty updates. The first build is counted apart. The columns that they share:

- ``m``, ``updates``, ``rebuilds``: the edges, and the length of the run.
- ``ratio``: the least share of the optimum, over all updates.
- ``queries``: how many answers the black box gave.
- ``build_box_updates``: all that the box was sent in the first build, its first edges included.
- ``box_updates_per_update``, ``work_per_update``: see `work_by_layer` for what counts as work.
  ``box_work_per_update`` is the part of it that was done inside the box.
"""

import time
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

import numpy as np

from lowloss.cited.duan_pettie import Work, duan_pettie_pairs
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.adversaries import Adversary, attacker, core_graph, oblivious
from lowloss.experiments.instances.bridged import rewired_stream
from lowloss.experiments.instances.datasets import busiest_contacts
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import Update, contact_window, decoy_stream, snapshots
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.cheap import Cheap
from lowloss.experiments.topics.reduction.watched_stack import Judged, WatchedStack, default_box_eps
from lowloss.paper.lazy import Lazy, LazyStatic
from lowloss.paper.reduction import default_parameters

WHOLE = "Duan-Pettie on every edge"
FEWEST_UPDATES = 30
WINDOW = 2000
"""How many messages of CollegeMsg make up the graph at any moment."""


def size_trial(
    n: int, eps: float, density: str, stream: str, box: str, variant: str, seed: int
) -> Row:
    """Follow a decoy graph for five periods, with every answer of the box audited.

    A hub has 4 decoys if the graph is sparse, and about n / 20 if it is dense. Further columns:

    - ``greedy_ratio``: that of heaviest-first greedy, on the last graph.
    - ``short_answers``, ``largest_shortfall``: how many answers were smaller than they could have
      been, and by how many edges at most.
    - ``scratch_work``: the visits of one run of Duan and Pettie's algorithm on the last graph.
    """
    rng, box_eps = np.random.default_rng([seed, n]), default_box_eps(eps)
    degree = {"sparse": 4, "dense": n // 20}[density]
    graph, adversary = decoy_stream(n, rng, degree, adaptive=stream == "adaptive")
    stack = WatchedStack(graph, eps, rng, box, variant != "no thresholds", box_eps)
    short_at_first = stack.meter.short
    row, _ = _follow_stack(stack, graph, adversary, periods=5)
    duan_pettie_pairs(numbered_graph(n, stack.edges()), eps, work=(scratch := Work()))
    return {
        **row,
        "box_eps": box_eps,
        "greedy_ratio": stack.greedy_ratio(),
        "short_answers": stack.meter.short - short_at_first,
        "largest_shortfall": max(stack.meter.shortfalls),
        "scratch_work": scratch.visits,
    }


def degree_trial(family: str, n: int, degree: int, eps: float, seed: int) -> Row:
    """Follow the reduction and then its rival for four periods, each against the same adversary.

    The rival is Duan and Pettie's algorithm at the same eps, with the reduction's own laziness. Its
    columns begin with ``rival_``. Those that end in ``seconds`` are CPU time, and so are the only
    ones that differ from run to run. Those of a build include setting up the exact optimum.
    """
    graph, adversary = _stream(family, n, degree, rng := np.random.default_rng([seed, degree]))
    began = time.process_time()
    stack = WatchedStack(graph, eps, rng, box_eps=default_box_eps(eps), audit=False)
    build_seconds, build_work = time.process_time() - began, stack.counts()["work"]
    row, seconds = _follow_stack(stack, graph, adversary, periods=4)
    del stack  # a million edges take gigabytes

    work, began = Work(), time.process_time()
    lazy = _lazy_duan_pettie(graph, eps, work)
    rival = Judged(graph, lazy)
    rival_build_seconds, rival_build_work = time.process_time() - began, work.visits
    updates, ratio, rival_seconds = _follow(rival, adversary(lazy), lambda: lazy.rebuilds, 4)
    return {
        **row,
        "build_work": build_work,
        "rival_ratio": ratio,
        "rival_work_per_update": round((work.visits - rival_build_work) / updates),
        "rival_build_work": rival_build_work,
        "update_seconds": seconds / row["updates"],
        "build_seconds": build_seconds,
        "rival_update_seconds": rival_seconds / updates,
        "rival_build_seconds": rival_build_seconds,
    }


def rival_trial(method: str, family: str, n: int, degree: int, eps: float, seed: int) -> Row:
    """Follow one method as `degree_trial` does, on the same graph and against the same adversary.

    It is the reduction, `WHOLE`, or one of `CHEAP`. All are equally lazy.
    """
    graph, adversary = _stream(family, n, degree, rng := np.random.default_rng([seed, degree]))
    if method == REAL:
        stack = WatchedStack(graph, eps, rng, box_eps=default_box_eps(eps), audit=False)
        row, _ = _follow_stack(stack, graph, adversary, periods=4)
        return {key: row[key] for key in ("m", "ratio", "work_per_update")}
    lazy: Lazy
    if method == WHOLE:
        lazy = _lazy_duan_pettie(graph, eps, work := Work())
    else:
        lazy = Cheap(method, n, list(graph.edges()), eps, default_parameters(eps).lazy_share, rng)
        work = lazy.work
    built = work.visits
    updates, ratio, _ = _follow(Judged(graph, lazy), adversary(lazy), lambda: lazy.rebuilds, 4)
    return {"m": graph.m, "ratio": ratio, "work_per_update": round((work.visits - built) / updates)}


def _lazy_duan_pettie(graph: WeightedGraph, eps: float, work: Work) -> LazyStatic:
    return LazyStatic(
        lambda edges: duan_pettie_pairs(numbered_graph(graph.n, edges), eps, work=work),
        list(graph.edges()),
        relative=default_parameters(eps).lazy_share,
    )


def eps_trial(family: str, n: int, eps: float, seed: int) -> Row:
    """Follow a sparse graph for three periods. The graph and its stream do not depend on eps."""
    graph, adversary = _stream(family, n, None, rng := np.random.default_rng(seed))
    top = 2 * graph.max_weight if family == "CollegeMsg" else None  # its weights go on growing
    stack = WatchedStack(graph, eps, rng, audit=False, max_weight=top)
    return _follow_stack(stack, graph, adversary, periods=3)[0]


def _stream(family: str, n: int, degree: int | None, rng: Rng) -> tuple[WeightedGraph, Adversary]:
    if family == "decoys":
        return decoy_stream(n, rng, degree or 4)
    if family == "bridged triangles":
        return rewired_stream(n, rng, degree or 1)
    if family == "dense core":
        return core_graph(n, rng, degree or 1), attacker(n // 100)
    if family != "CollegeMsg":
        raise ValueError(f"there is no family {family!r}")
    contacts = busiest_contacts(n)
    updates = contact_window(contacts[rng.integers(len(contacts) - 2 * WINDOW) :], WINDOW)
    *_, start = snapshots([], islice(updates, WINDOW))
    return numbered_graph(n, start), oblivious(list(islice(updates, WINDOW)))


def _follow_stack(
    stack: WatchedStack, graph: WeightedGraph, adversary: Adversary, periods: int
) -> tuple[dict[str, Any], float]:
    """Return the shared columns, and the CPU seconds that the updates took."""
    start = stack.counts()
    heaviest = max(stack.additive, key=lambda each: each.weight)  # its rebuilds mark the periods
    updates, ratio, seconds = _follow(
        stack, adversary(stack.matcher), lambda: heaviest.rebuilds, periods
    )
    spent = stack.counts() - start
    row = {
        "m": graph.m,
        "updates": updates,
        "rebuilds": spent["rebuilds"],
        "ratio": ratio,
        "queries": spent["queries"],
        "build_box_updates": start["box_updates"],
    }
    for name in ("box_updates", "work", "box_work"):
        row[f"{name}_per_update"] = round(spent[name] / updates)
    return row, seconds


def _follow(
    judged: Judged, stream: Iterable[Update], rebuilds: Callable[[], int], periods: int
) -> tuple[int, float, float]:
    """Return the number of updates, the least ratio, and the matcher's CPU seconds."""
    first = latest = rebuilds()
    ratio, seconds = judged.ratio(), 0.0
    for updates, update in enumerate(stream, start=1):
        began = time.process_time()
        judged.send(update)
        seconds += time.process_time() - began
        judged.follow(update)
        ratio = min(ratio, judged.ratio())
        if rebuilds() > latest:
            judged.check()
            latest = rebuilds()
            if latest - first >= periods and updates >= FEWEST_UPDATES:
                return updates, ratio, seconds
    raise ValueError(f"the stream ended before {periods} rebuilds")
