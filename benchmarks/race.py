"""Let matchers take turns on one problem, check their answers, and make a row for each."""

import gc
import statistics
from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np
from contenders import AbsentError, Run

import lowloss
from lowloss.core.graph import WeightedGraph

REPEATS = 3
ENOUGH_SECONDS = 1.0  # a method that has taken this long, with its preparation, is not repeated

Row = dict[str, Any]
Methods = dict[tuple[str, float | None], Callable[[Any], Run]]  # by name and eps


def race(methods: Methods, problem: Any, final: WeightedGraph, items: int) -> list[Row]:
    """Taking turns makes a slow spell of the machine hit all. `weight` is None at a time limit."""
    runs: dict[tuple[str, float | None], list[Run]] = {key: [] for key in methods}
    spent = dict.fromkeys(methods, 0.0)
    for _ in range(REPEATS):
        for key in [key for key in runs if spent[key] < ENOUGH_SECONDS]:
            start = perf_counter()
            gc.disable()  # or the lists of updates would be walked in somebody's time
            try:
                runs[key].append(methods[key](problem))
            except AbsentError as reason:
                print(f"left out: {reason}")
                del runs[key]
            finally:
                gc.enable()
            spent[key] += perf_counter() - start
    return [_row(*key, results, final, items) for key, results in runs.items()]


def _row(method: str, eps: float | None, runs: list[Run], final: WeightedGraph, items: int) -> Row:
    seconds, pairs = [run.seconds for run in runs], runs[-1].pairs
    median = max(statistics.median(seconds), 1e-6)
    return {
        "method": method,
        "eps": eps,
        "seconds": median,
        "fastest": min(seconds),
        "slowest": max(seconds),
        "per_second": items / median,
        "weight": None if pairs is None else _weight(final, pairs),
        "pairs": pairs,
    }


def _weight(graph: WeightedGraph, pairs: Any) -> int:
    ends = np.array(list(pairs), dtype=np.int64).reshape(-1, 2)
    found = graph.find_edges(*ends.T)
    if (found < 0).any() or np.bincount(ends.ravel()).max(initial=0) > 1:
        raise AssertionError("a contender's result is not a matching of the final graph")
    return int(graph.w[found].sum())


def rated(about: Row, rows: list[Row], best: int) -> list[Row]:
    """Replace each row's matching by its share of the weight ``best``."""
    for row in rows:
        weight, _ = row.pop("weight"), row.pop("pairs")
        row["quality"] = None if weight is None else weight / best
    return [about | row for row in rows]


def proven_bound(graph: WeightedGraph, row: Row) -> int:
    """Recheck the certificate of one of the engine's rows, and return its upper bound."""
    if lowloss.verify(graph, row["pairs"]) < 1 - row["eps"]:
        raise AssertionError("the engine's certificate does not prove its guarantee")
    return row["pairs"].upper_bound


def proven_optimum(graph: WeightedGraph) -> int:
    return proven_bound(graph, {"pairs": lowloss.max_weight_matching(graph, eps=0), "eps": 0})
