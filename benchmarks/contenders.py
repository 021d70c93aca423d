"""One timed run of each matcher. Loading a peer's own graph type is never timed."""

import subprocess
import tempfile
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from workloads import Workload, sparse_matrix

import lowloss
from lowloss.core.graph import WeightedGraph


class Run(NamedTuple):
    seconds: float
    pairs: Iterable[Any]  # the matching at the end


class AbsentError(Exception):
    """A peer is not installed."""


def _peer(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise AbsentError(f"{name} is not installed") from None


def engine_batch(workload: Workload, eps: float) -> Run:
    matcher = lowloss.DynamicMatching(workload.graph_after(0), eps)
    start = perf_counter()
    matcher.apply(*workload.updates)
    return Run(perf_counter() - start, matcher.matching())


def engine_calls(workload: Workload, eps: float) -> Run:
    matcher = lowloss.DynamicMatching(workload.graph_after(0), eps)
    updates = workload.updates.tuples()
    start = perf_counter()
    for u, v, w in updates:
        if w:
            matcher.insert(u, v, w)
        else:
            matcher.delete(u, v)
    return Run(perf_counter() - start, matcher.matching())


def engine_static(graph: WeightedGraph, eps: float) -> Run:
    matrix = sparse_matrix(graph)
    start = perf_counter()
    matching = lowloss.max_weight_matching(matrix, eps)
    return Run(perf_counter() - start, matching)


def _networkit_graph(n: int, edges: Iterable[Any]) -> Any:
    graph = _peer("networkit").Graph(n, weighted=True)
    for u, v, w in edges:
        graph.addEdge(u, v, w)
    return graph


def _without_reweighting(workload: Workload) -> list[tuple[int, int, int]]:
    """Turn each change of weight into a deletion and an insertion, as the peers need."""
    if workload.window:
        return workload.updates.tuples()
    present = {frozenset(edge[:2]) for edge in workload.start.tuples()}
    updates = []
    for u, v, w in workload.updates.tuples():
        pair = frozenset((u, v))
        if pair in present:
            present.remove(pair)
            updates.append((u, v, 0))
        if w and u != v:
            present.add(pair)
            updates.append((u, v, w))
    return updates


def suitor_dynamic(workload: Workload) -> Run:
    networkit = _peer("networkit")
    graph = _networkit_graph(workload.n, workload.start.tuples())
    matcher = networkit.matching.DynamicBSuitorMatcher(graph, 1)
    matcher.run()
    event, kinds = networkit.dynamics.GraphEvent, networkit.dynamics.GraphEventType
    addition, removal = kinds.EDGE_ADDITION, kinds.EDGE_REMOVAL
    updates = _without_reweighting(workload)
    start = perf_counter()
    for u, v, w in updates:
        if w:
            graph.addEdge(u, v, w)
            matcher.update(event(addition, u, v, w))
        else:
            graph.removeEdge(u, v)
            matcher.update(event(removal, u, v, 0))
    seconds = perf_counter() - start
    matcher.buildBMatching()
    mates = enumerate(matcher.getBMatching().getMatches())
    return Run(seconds, [(u, v) for u, matched in mates for v in matched if u < v])


def suitor_static(graph: WeightedGraph) -> Run:
    copy = _networkit_graph(graph.n, graph.edges())
    start = perf_counter()
    matcher = _peer("networkit").matching.SuitorMatcher(copy, sortSuitor=False)
    matcher.run()
    seconds = perf_counter() - start
    mates = enumerate(matcher.getMatching().getVector())
    return Run(seconds, [(u, v) for u, v in mates if u < v < graph.n])


def dynmatch(workload: Workload, algorithm: str) -> Run:
    """Run one of DynMatch's algorithms, which ignore weights."""
    matcher = _peer("chszlablib").DynMatching(workload.n, algorithm)
    for u, v, _ in workload.start.tuples():
        matcher.insert_edge(u, v)
    updates = _without_reweighting(workload)
    start = perf_counter()
    for u, v, w in updates:
        if w:
            matcher.insert_edge(u, v)
        else:
            matcher.delete_edge(u, v)
    seconds = perf_counter() - start
    mates = enumerate(matcher.get_current_solution().matching.tolist())
    return Run(seconds, [(u, v) for u, v in mates if u < v < workload.n])


def rustworkx_static(graph: WeightedGraph) -> Run:
    rustworkx = _peer("rustworkx")
    copy = rustworkx.PyGraph()
    copy.add_nodes_from(range(graph.n))
    copy.add_edges_from(list(graph.edges()))
    start = perf_counter()
    pairs = rustworkx.max_weight_matching(copy, weight_fn=int)
    return Run(perf_counter() - start, pairs)


@cache
def _lemon_folder() -> tempfile.TemporaryDirectory[str] | None:
    """Build the driver in a folder that lasts as long as this process, if that can be done."""
    folder, source = tempfile.TemporaryDirectory(), Path(__file__).with_name("lemon_driver.cpp")
    command = ["c++", "-std=c++17", "-O3", "-DNDEBUG", str(source), "-o", "driver", "-llemon"]
    try:
        subprocess.run(command, cwd=folder.name, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return folder


def lemon_static(graph: WeightedGraph) -> Run:
    folder = _lemon_folder()
    if folder is None:
        raise AbsentError("LEMON needs a C++ compiler and the liblemon-dev package")
    data = np.append([graph.n, graph.m], np.column_stack([graph.u, graph.v, graph.w])).tobytes()
    done = subprocess.run(Path(folder.name, "driver"), input=data, capture_output=True, check=True)
    seconds, *ends = done.stdout.split()
    return Run(float(seconds), np.array(ends, dtype=np.int64).reshape(-1, 2))


def lemon_resolving(workload: Workload) -> Run:
    """Solve afresh after each 1% of the window: time one solve, and return its stalest matching."""
    period, count = workload.window // 100, len(workload.updates.u)
    seconds, pairs = lemon_static(workload.graph_after(count - period))
    ends = np.array(pairs)
    surviving = workload.graph_after(count).find_edges(*ends.T) >= 0
    return Run(seconds * count / period, ends[surviving])
