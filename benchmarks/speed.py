"""Which matcher is timed on which workload. Each part takes a factor for its sizes."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import contenders
import hard_graphs
import hard_streams
import numpy as np
import workloads
from race import Methods, Row, proven_bound, proven_optimum, race, rated
from workloads import FAMILIES, Workload

from lowloss.core.graph import WeightedGraph

EPS = 0.01
WINDOWS = 50_000, 500_000  # edges
STREAM_SIZES = 20_000, 200_000  # vertices
EXACT_SIZES = 100_000, 1_000_000  # edges
DENSE_SIZE = 2000**2
LOW_RANK_SIZES = 125_000, 500_000  # edges
SHOWCASE = "G(n,m)"  # the family on which other values of eps are timed too

Solver = Callable[[WeightedGraph], contenders.Run]
APPLY, CALLS, SUITOR = "lowloss apply", "lowloss insert/delete", "NetworKit Suitor"


def _scaled(sizes: tuple[int, ...], scale: float) -> list[int]:
    return [int(size * scale) for size in sizes]


def _update_methods(eps: float) -> Methods:
    return {
        (APPLY, eps): partial(contenders.engine_batch, eps=eps),
        (CALLS, eps): partial(contenders.engine_calls, eps=eps),
        (SUITOR, None): contenders.suitor_dynamic,
    }


def dynamic_rows(scale: float, digg: Path | None) -> Iterator[Row]:
    small, large = _scaled(WINDOWS, scale)
    for workload in _dynamic_workloads(small, large, digg if scale == 1 else None):
        count = len(workload.updates.u)
        final = workload.graph_after(count)
        methods = _update_methods(EPS)
        if workload.name.startswith(SHOWCASE) and workload.window == small:
            for eps in (0.1, 0.001, 0):
                methods[APPLY, eps] = partial(contenders.engine_batch, eps=eps)
        if workload.name in FAMILIES:
            methods["LEMON re-solving", None] = contenders.lemon_resolving
        if final.max_weight == 1:
            # Its blossom algorithm would take minutes on the large window.
            for name in (
                ("random walk",) if workload.window == large else ("random walk", "blossom")
            ):
                run = partial(contenders.dynmatch, algorithm=name.replace(" ", "_"))
                methods[f"DynMatch {name}", None] = run
        rows = race(methods, workload, final, count)
        proven_bound(final, rows[0])
        about = {"workload": workload.name, "edges": workload.window or final.m, "updates": count}
        yield from rated(about, rows, proven_optimum(final))


def _dynamic_workloads(small: int, large: int, digg: Path | None) -> Iterator[Workload]:
    for family in FAMILIES:
        for edges in (small, large):
            yield workloads.sliding_window(family, edges)
    for edges in (small, large):
        yield workloads.sliding_window(SHOWCASE, edges, unit=True)
    yield workloads.hub(2 * small)
    yield workloads.adversary(small, small)
    yield workloads.college_messages()
    if digg and digg.exists():
        yield workloads.digg(digg)
    else:
        print("left out: the Digg stream, which a full run reads from --digg PATH")


def static_rows(scale: float) -> Iterator[Row]:
    sizes = _scaled(WINDOWS, scale)
    for family in FAMILIES:
        for edges in sizes:
            graph = workloads.sliding_window(family, edges).graph_after(0)
            values = (0, 0.001, EPS, 0.1) if family == SHOWCASE else (0, EPS)
            methods: Methods = {
                ("lowloss", eps): partial(contenders.engine_static, eps=eps) for eps in values
            }
            methods["LEMON", None] = contenders.lemon_static
            methods[SUITOR, None] = contenders.suitor_static
            if edges == sizes[0]:
                methods["rustworkx", None] = contenders.rustworkx_static
            rows = race(methods, graph, graph, edges)
            about = {"workload": family, "edges": edges}
            yield from rated(about, rows, proven_bound(graph, rows[0]))


def _stream_rows(workload: Workload, n: int, eps: float) -> list[Row]:
    count = len(workload.updates.u)
    final = workload.graph_after(count)
    rows = race(_update_methods(eps), workload, final, count)
    about = {"workload": workload.name, "vertices": n, "updates": count}
    return rated(about, rows, proven_bound(final, rows[0]))


def stream_rows(scale: float) -> Iterator[Row]:
    for stream in hard_streams.STREAMS:
        for n in _scaled(STREAM_SIZES, scale):
            yield from _stream_rows(stream(n), n, EPS)


def slow_rows(scale: float) -> Iterator[Row]:
    for stream, eps in hard_streams.SLOW_STREAMS:
        for n in _scaled((STREAM_SIZES[0] // 4, STREAM_SIZES[0]), scale):
            yield from _stream_rows(stream(n), n, eps)


def _exact_rows(about: Row, graph: WeightedGraph, own: Solver, peers: Methods) -> list[Row]:
    """An exact peer that finishes must agree with the engine; otherwise the certificate decides."""
    rows = race({("lowloss", 0): own, **peers}, graph, graph, graph.m)
    if {row["weight"] for row in rows} - {rows[0]["weight"], None}:
        raise AssertionError(f"exact solvers disagree on {about}")
    if all(row["weight"] is None for row in rows if row["eps"] is None):
        proven_bound(graph, rows[0])
    return rated(about, rows, rows[0]["weight"])


def exact_rows(scale: float) -> Iterator[Row]:
    for task, families in ("heaviest", hard_graphs.HEAVIEST), ("perfect", hard_graphs.PERFECT):
        perfect = task == "perfect"
        own = partial(contenders.engine_exact, perfect=perfect)
        peers: Methods = {("LEMON", None): partial(contenders.lemon_static, perfect=perfect)}
        for name, family in families.items():
            for edges in _scaled(EXACT_SIZES, scale):
                graph = family(edges, np.random.default_rng(0))
                about = {"task": task, "workload": name, "edges": edges}
                yield from _exact_rows(about, graph, own, peers)


def low_rank_rows(scale: float) -> Iterator[Row]:
    own = partial(contenders.engine_exact, perfect=False)
    peers: Methods = {("LEMON", None): partial(contenders.lemon_static, perfect=False)}
    for edges in _scaled(LOW_RANK_SIZES, scale):
        graph = hard_graphs.dot_products(edges, np.random.default_rng(0))
        about = {"task": "heaviest", "workload": "complete, rank 5", "edges": edges}
        yield from _exact_rows(about, graph, own, peers)


def assignment_rows(scale: float) -> Iterator[Row]:
    dense: Methods = {("SciPy", None): contenders.scipy_dense}
    sparse: Methods = {("SciPy", None): contenders.scipy_sparse}
    for families, peers, sizes in (
        (hard_graphs.DENSE, dense, (DENSE_SIZE,)),
        (hard_graphs.DENSE_AND_CUBIC, dense, (DENSE_SIZE // 8,)),
        (hard_graphs.SPARSE, sparse, EXACT_SIZES),
    ):
        for name, family in families.items():
            for edges in _scaled(sizes, scale):
                graph = family(edges, np.random.default_rng(0))
                about = {"workload": name, "rows": graph.n // 2}
                yield from _exact_rows(about, graph, contenders.engine_from_list, peers)
