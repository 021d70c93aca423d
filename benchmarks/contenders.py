"""One timed run of each matcher. Only for a list of edges is a peer's loading timed too."""

import multiprocessing
import signal
import subprocess
import tempfile
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from itertools import chain
from pathlib import Path
from time import process_time, thread_time
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from workloads import Rows, Workload, sparse_matrix

import lowloss
from lowloss.core.graph import WeightedGraph

TIME_LIMIT = 6  # seconds, for the exact peers


class Run(NamedTuple):
    seconds: float
    pairs: Iterable[Any] | None  # the matching at the end; None if time ran out


class AbsentError(Exception):
    """A peer is not installed."""


def peer(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise AbsentError(f"{name} is not installed") from None


def engine_batch(workload: Workload, eps: float) -> Run:
    matcher = lowloss.DynamicMatching(workload.graph_after(0), eps)
    start = process_time()
    matcher.apply(*workload.updates)
    return Run(process_time() - start, matcher.matching())


def engine_calls(workload: Workload, eps: float) -> Run:
    matcher = lowloss.DynamicMatching(workload.graph_after(0), eps)
    updates = workload.updates.tuples()
    start = process_time()
    for u, v, w in updates:
        if w:
            matcher.insert(u, v, w)
        else:
            matcher.delete(u, v)
    return Run(process_time() - start, matcher.matching())


def engine_static(graph: WeightedGraph, eps: float) -> Run:
    matrix = sparse_matrix(graph)
    start = process_time()
    matching = lowloss.max_weight_matching(matrix, eps)
    return Run(process_time() - start, matching)


def engine_exact(graph: WeightedGraph, *, perfect: bool) -> Run:
    """Find the heaviest matching, or the lightest perfect one."""
    start = process_time()
    if perfect:
        matching = lowloss.min_weight_matching(graph, perfect=True)
    else:
        matching = lowloss.max_weight_matching(graph, eps=0)
    return Run(process_time() - start, matching)


def _listed(graph: WeightedGraph) -> list[tuple[int, int, int]]:
    return list(zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True))


def engine_from_list(graph: WeightedGraph) -> Run:
    edges = _listed(graph)
    start = process_time()
    matching = lowloss.min_weight_matching(edges, perfect=True)
    return Run(process_time() - start, matching)


def _costs(edges: list[tuple[int, int, int]], side: int) -> coo_array:
    """Convert a list for SciPy."""
    u, v, w = np.fromiter(chain.from_iterable(edges), np.int32, 3 * len(edges)).reshape(-1, 3).T
    return coo_array((w.astype(float), (u, v - side)), shape=(side, side))


def _across(graph: WeightedGraph, rows: Any, columns: Any) -> Any:
    return np.column_stack([rows, np.add(columns, graph.n // 2)])


def scipy_dense(graph: WeightedGraph) -> Run:
    edges = _listed(graph)
    start = process_time()
    rows, columns = linear_sum_assignment(_costs(edges, graph.n // 2).toarray())
    return Run(process_time() - start, _across(graph, rows, columns))


def _send_scipy_sparse(graph: WeightedGraph, pipe: Any) -> None:
    edges = _listed(graph)
    signal.setitimer(signal.ITIMER_PROF, TIME_LIMIT)
    start = thread_time()  # while a timer is set, process_time moves only in coarse ticks
    rows, columns = min_weight_full_bipartite_matching(_costs(edges, graph.n // 2).tocsr())
    signal.setitimer(signal.ITIMER_PROF, 0)
    pipe.send(Run(thread_time() - start, _across(graph, rows, columns)))


def scipy_sparse(graph: WeightedGraph) -> Run:
    """Solve in a process of its own, since nothing else stops SciPy at the time limit."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_send_scipy_sparse, args=(graph, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            raise
        return Run(TIME_LIMIT, None)
    finally:
        child.join()


def _networkit_graph(n: int, edges: Iterable[Any]) -> Any:
    peer("networkit").setNumberOfThreads(1)
    graph = peer("networkit").Graph(n, weighted=True)
    for u, v, w in edges:
        graph.addEdge(u, v, w)
    return graph


def _without_reweighting(workload: Workload) -> list[tuple[int, int, int]]:
    """Turn each change of weight into a deletion and an insertion, as the peers need."""
    u, v, w = (np.concatenate(pair) for pair in zip(workload.start, workload.updates, strict=True))
    keys = np.minimum(u, v) * workload.n + np.maximum(u, v)
    order = np.argsort(keys, kind="stable")
    was_there = np.zeros(len(u), dtype=bool)
    was_there[order[1:]] = (np.diff(keys[order]) == 0) & (w[order[:-1]] > 0)
    wanted = np.column_stack([was_there, w > 0]) & (u != v)[:, None]
    wanted[: len(workload.start.u)] = False
    rows, inserting = np.nonzero(wanted)
    return Rows(u[rows], v[rows], w[rows] * inserting).tuples()


def suitor_dynamic(workload: Workload) -> Run:
    networkit = peer("networkit")
    graph = _networkit_graph(workload.n, workload.start.tuples())
    matcher = networkit.matching.DynamicBSuitorMatcher(graph, 1)
    matcher.run()
    event, kinds = networkit.dynamics.GraphEvent, networkit.dynamics.GraphEventType
    addition, removal = kinds.EDGE_ADDITION, kinds.EDGE_REMOVAL
    updates = _without_reweighting(workload)
    start = process_time()
    for u, v, w in updates:
        if w:
            graph.addEdge(u, v, w)
            matcher.update(event(addition, u, v, w))
        else:
            graph.removeEdge(u, v)
            matcher.update(event(removal, u, v, 0))
    seconds = process_time() - start
    matcher.buildBMatching()
    mates = enumerate(matcher.getBMatching().getMatches())
    return Run(seconds, [(u, v) for u, matched in mates for v in matched if u < v])


def suitor_static(graph: WeightedGraph) -> Run:
    copy = _networkit_graph(graph.n, graph.edges())
    start = process_time()
    matcher = peer("networkit").matching.SuitorMatcher(copy, sortSuitor=False)
    matcher.run()
    seconds = process_time() - start
    mates = enumerate(matcher.getMatching().getVector())
    return Run(seconds, [(u, v) for u, v in mates if u < v < graph.n])


def dynmatch(workload: Workload, algorithm: str) -> Run:
    """Run one of DynMatch's algorithms, which ignore weights."""
    matcher = peer("chszlablib").DynMatching(workload.n, algorithm)
    for u, v, _ in workload.start.tuples():
        matcher.insert_edge(u, v)
    updates = _without_reweighting(workload)
    start = process_time()
    for u, v, w in updates:
        if w:
            matcher.insert_edge(u, v)
        else:
            matcher.delete_edge(u, v)
    seconds = process_time() - start
    mates = enumerate(matcher.get_current_solution().matching.tolist())
    return Run(seconds, [(u, v) for u, v in mates if u < v < workload.n])


def rustworkx_static(graph: WeightedGraph) -> Run:
    rustworkx = peer("rustworkx")
    copy = rustworkx.PyGraph()
    copy.add_nodes_from(range(graph.n))
    copy.add_edges_from(list(graph.edges()))
    start = process_time()
    pairs = rustworkx.max_weight_matching(copy, weight_fn=int)
    return Run(process_time() - start, pairs)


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


def lemon_static(graph: WeightedGraph, *, perfect: bool = False) -> Run:
    """Find the heaviest matching, or the lightest perfect one."""
    folder = _lemon_folder()
    if folder is None:
        raise AbsentError("LEMON needs a C++ compiler and the liblemon-dev package")
    weights = graph.max_weight + 1 - graph.w if perfect else graph.w
    data = np.append([graph.n, graph.m], np.column_stack([graph.u, graph.v, weights])).tobytes()
    command = [Path(folder.name, "driver"), str(TIME_LIMIT), "perfect" if perfect else "any"]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if done.returncode == -signal.SIGPROF:
        return Run(TIME_LIMIT, None)
    done.check_returncode()
    seconds, *ends = done.stdout.split()
    return Run(float(seconds), np.array(ends, dtype=np.int64).reshape(-1, 2))


def lemon_resolving(workload: Workload) -> Run:
    """Solve afresh after each 1% of the window: time one solve, and return its stalest matching."""
    period, count = workload.window // 100, len(workload.updates.u)
    seconds, pairs = lemon_static(workload.graph_after(count - period))
    if pairs is None:
        return Run(seconds * count / period, None)
    ends = np.array(pairs)
    surviving = workload.graph_after(count).find_edges(*ends.T) >= 0
    return Run(seconds * count / period, ends[surviving])
