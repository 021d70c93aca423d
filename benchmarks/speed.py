"""Which matcher is timed on which workload, and how the runs become rows."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import contenders
import numpy as np
import workloads
from contenders import AbsentError, Run
from workloads import FAMILIES, Workload

import lowloss
from lowloss.core.graph import WeightedGraph

EPS = 0.01
SMALL, LARGE = 50_000, 500_000
REPEATS = 3
SHOWCASE = "G(n,m)"  # the family on which other values of eps are timed too

Row = dict[str, Any]
Methods = dict[tuple[str, float | None], Callable[[Any], Run]]  # by name and eps


def dynamic_rows(digg: Path) -> Iterator[Row]:
    for workload in _dynamic_workloads(digg):
        count = len(workload.updates.u)
        final = workload.graph_after(count)
        about = {"workload": workload.name, "edges": workload.window or final.m, "updates": count}
        for row in _race(_dynamic_methods(workload, final), workload, final, count):
            yield about | row


def static_rows() -> Iterator[Row]:
    for family in FAMILIES:
        for edges in (SMALL, LARGE):
            graph = workloads.sliding_window(family, edges).graph_after(0)
            values = (0.1, EPS, 0.001, 0) if family == SHOWCASE else (EPS, 0)
            methods: Methods = {
                ("lowloss", eps): partial(contenders.engine_static, eps=eps) for eps in values
            }
            methods["LEMON", None] = contenders.lemon_static
            methods["NetworKit Suitor", None] = contenders.suitor_static
            if edges == SMALL:
                methods["rustworkx", None] = contenders.rustworkx_static
            for row in _race(methods, graph, graph, edges):
                yield {"workload": family, "edges": edges} | row


def _dynamic_workloads(digg: Path) -> Iterator[Workload]:
    for family in FAMILIES:
        for edges in (SMALL, LARGE):
            yield workloads.sliding_window(family, edges)
    for edges in (SMALL, LARGE):
        yield workloads.sliding_window(SHOWCASE, edges, unit=True)
    yield workloads.hub(100_000)
    yield workloads.adversary(SMALL, 50_000)
    yield workloads.college_messages()
    if digg.exists():
        yield workloads.digg(digg)
    else:
        print(f"left out: the Digg stream is not at {digg}; see --help")


def _dynamic_methods(workload: Workload, final: WeightedGraph) -> Methods:
    showcase = workload.name.startswith(SHOWCASE) and workload.window == SMALL
    methods: Methods = {
        ("lowloss apply", eps): partial(contenders.engine_batch, eps=eps)
        for eps in ((0.1, EPS, 0.001, 0) if showcase else (EPS,))
    }
    methods["lowloss insert/delete", EPS] = partial(contenders.engine_calls, eps=EPS)
    methods["NetworKit Suitor", None] = contenders.suitor_dynamic
    if workload.name in FAMILIES:
        methods["LEMON re-solving", None] = contenders.lemon_resolving
    if final.max_weight == 1:
        # Its blossom algorithm would take minutes on the large window.
        for name in ("random walk",) if workload.window == LARGE else ("random walk", "blossom"):
            algorithm = name.replace(" ", "_")
            methods[f"DynMatch {name}", None] = partial(contenders.dynmatch, algorithm=algorithm)
    return methods


def _race(methods: Methods, problem: Any, final: WeightedGraph, items: int) -> Iterator[Row]:
    """Let the methods take turns, so that a slow spell of the machine hits them all."""
    exact = lowloss.max_weight_matching(final, eps=0)
    if lowloss.verify(final, exact) != 1:
        raise AssertionError("the reference matching is not proven optimal")
    runs: dict[tuple[str, float | None], list[Run]] = {key: [] for key in methods}
    for _ in range(REPEATS):
        for key in list(runs):
            try:
                runs[key].append(methods[key](problem))
            except AbsentError as reason:
                print(f"left out: {reason}")
                del runs[key]
    for (method, eps), results in runs.items():
        seconds = [run.seconds for run in results]
        median = statistics.median(seconds)
        yield {
            "method": method,
            "eps": eps,
            "seconds": median,
            "fastest": min(seconds),
            "slowest": max(seconds),
            "per_second": items / median,
            "quality": _weight(final, results[-1]) / exact.weight,
        }


def _weight(graph: WeightedGraph, run: Run) -> int:
    ends = np.array(list(run.pairs), dtype=np.int64)
    found = graph.find_edges(*ends.T)
    if (found < 0).any() or len(np.unique(ends)) != ends.size:
        raise AssertionError("a contender's result is not a matching of the final graph")
    if isinstance(run.pairs, lowloss.Matching):
        lowloss.verify(graph, run.pairs)
    return int(graph.w[found].sum())
