"""Section 7: each link of the chain alone, and then all of them together."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from lowloss.core.verification import check_matching
from lowloss.experiments.errata.omv import PrintedMatcherOmv, shared_columns
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import numbered_graph
from lowloss.experiments.omv_kinds import ForgetfulOmv, HidingMatcher, NoisyOmv, SilentOmv
from lowloss.experiments.streams import Update, snapshots
from lowloss.paper.omv.decremental import MatcherOmv
from lowloss.paper.omv.matching import OmvMatching, OmvOracle, omv_from_matcher
from lowloss.paper.omv.problems import (
    Bits,
    BruteForceOmv,
    OmvCost,
    hamming_error,
)
from lowloss.paper.omv.rebuilding import RebuildingOmv
from lowloss.paper.oracles import InducedQuery, ListedBipartite, check_answer, exact_oracle

Row = dict[str, Any]
STAGES = ["rows_by_sampling", "rows_by_columns", "rows_by_matching"]


def mixed_matrix(n: int, rng: np.random.Generator) -> Bits:
    """A quarter of the rows are dense, a quarter share two columns, and the rest go four to one."""
    matrix, quarter = shared_columns(n, 4), n // 4
    matrix[:quarter] = rng.random((quarter, n)) < 0.5
    matrix[quarter : 2 * quarter] = False
    matrix[np.arange(quarter, 2 * quarter), rng.integers(n - 2, n, size=quarter)] = True
    return matrix[rng.permutation(n)]


def uneven_matrix(n: int, eps: float) -> Bits:
    """The identity, but for eps * n columns that are as full as sampling could leave them."""
    matrix, degree = np.eye(n, dtype=bool), math.floor(eps**-0.5)
    crowded = degree * math.floor(eps * n)
    matrix[:crowded] = shared_columns(n, degree)[:crowded]
    return matrix


def algorithm_3_trial(
    eps: float, seed: int, n: int, queries: int, printed: bool = False, sampling: bool = True
) -> Iterator[Row]:
    """Alternate deletions with random queries, on a matcher that hides all that it may.

    Without ``sampling``, the matrix has from the start the degrees that sampling would leave.
    """
    rng = np.random.default_rng(seed)
    matrix = mixed_matrix(n, rng) if sampling else uneven_matrix(n, eps)
    kind = PrintedMatcherOmv if printed else MatcherOmv
    omv = kind(matrix, eps=eps, rng=rng, black_box=HidingMatcher, sampling=10 * sampling)
    for _ in range(queries):
        for row, column in rng.choice(np.argwhere(matrix), size=5).tolist():
            omv.delete(row, column)
            matrix[row, column] = False
        vector, omv.cost = rng.random(n) < 0.9, OmvCost()
        error = hamming_error(matrix, vector, omv.query(vector))
        yield {
            **asdict(omv.cost),
            "error": error,
            "error bound": 3 * math.sqrt(eps) * n,
            "probe bound": 30 * eps**0.25 * n * n * math.log(n),
            "stated probe bound": 30 * eps**0.5 * n * n * math.log(n),
            "deletion bound": 2 * n + n * eps**-0.25,
        }


def rebuilding_trial(
    gamma: float, period: int, seed: int, n: int, updates: int, forgetful: bool = False
) -> Row:
    """Set and clear random entries, with a query after each, over the worst legal structure."""
    rng = np.random.default_rng(seed)
    kind = ForgetfulOmv if forgetful else RebuildingOmv
    omv = kind(n, decremental=partial(NoisyOmv, gamma=gamma, rng=rng), period=period)
    matrix = np.zeros((n, n), dtype=bool)
    error = longest = 0
    for _ in range(updates):
        clear = matrix.any() and rng.random() < 0.3
        row, column = rng.choice(np.argwhere(matrix)) if clear else rng.integers(n, size=2)
        omv.update(row, column, not clear)
        matrix[row, column] = not clear
        vector, before = rng.random(n) < 0.25, omv.cost.scanned
        error = max(error, hamming_error(matrix, vector, omv.query(vector)))
        longest = max(longest, omv.cost.scanned - before)
    return {**asdict(omv.cost), "error": error, "longest scan": longest}


def _brute_force(gamma: float, silent: bool, rng: np.random.Generator, n: int) -> BruteForceOmv:
    zero = np.zeros((n, n), dtype=bool)
    return SilentOmv(zero) if silent else NoisyOmv(zero, gamma, rng)


def oracle_trial(gamma: float, seed: int, n: int, silent: bool = False) -> Row:
    """Ask about half of each side of a sparse graph. Sampling is off, so only OMv finds edges.

    Each of a sweep's q queries may spoil gamma * n rows. At these degrees a sweep isolates an edge
    in most rows that have one, so it finds some while more than 2 q gamma n such rows are left.
    """
    rng, groups = np.random.default_rng(seed), 8
    oracle = OmvOracle(n, partial(_brute_force, gamma, silent, rng), groups, rng, OmvCost(), False)
    edges = [(u, v) for u, v in rng.integers(n, size=(4 * n, 2)).tolist()]
    for edge in edges:
        oracle.update(*edge, True)
    query, graph = InducedQuery(range(n // 2), range(n // 2)), ListedBipartite(n, edges)
    check_answer(query, answer := oracle(query), graph.adjacent)
    largest = len(exact_oracle(graph)(query))
    spoilt = groups * math.ceil(len(query.right) / groups).bit_length() * math.floor(gamma * n)
    return {"size": len(answer), "largest": largest, "promised": (largest - 2 * spoilt) / 2}


def bipartite_stream(n: int, churn: int, rng: np.random.Generator) -> list[Update]:
    """Fill an empty bipartite graph with n random edges, then replace one at a time."""
    half, live = n // 2, list[tuple[int, int]]()
    updates: list[Update] = []
    while len(updates) < n + churn:
        if len(live) == n:
            updates.append((*live.pop(rng.integers(n)), 0))
        elif (pair := (int(rng.integers(half)), half + int(rng.integers(half)))) not in live:
            live.append(pair)
            updates.append((*pair, 1))
    return updates


def matching_trial(
    gamma: float, n: int, sampling: bool, seed: int, eps: float, silent: bool = False
) -> Row:
    """Theorem 7.6 over brute force that is wrong in gamma * n rows. Costs leave out the filling."""
    rng = np.random.default_rng(seed)
    omv = partial(_brute_force, gamma, silent, rng)
    updates = bipartite_stream(n, n // 2, rng)
    steps = list(_follow(OmvMatching(n, eps, omv=omv, rng=rng, sampling=sampling), n, updates))
    filled, last = steps[n - 1], steps[-1]
    return {
        "ratio": min(step["ratio"] for step in steps),
        "shortfall": max((1 - eps) * step["optimum"] - step["size"] for step in steps),
        "queries per update": (last["omv_queries"] - filled["omv_queries"]) / (n // 2),
    }


def chain_trial(
    sampling: bool, seed: int, n: int, eps: float, matcher_eps: float, forgetful: bool = False
) -> Iterator[Row]:
    """Theorem 1.9: every link at once, over a matcher that can only delete."""
    rng, cost = np.random.default_rng(seed), OmvCost()
    omv = omv_from_matcher(matcher_eps, rng, cost=cost)
    if forgetful:
        decremental = partial(MatcherOmv, eps=matcher_eps, rng=rng)
        omv = partial(ForgetfulOmv, decremental=decremental, period=n)
    updates = bipartite_stream(n, 2 * n, rng)
    return _follow(OmvMatching(n, eps, omv=omv, rng=rng, sampling=sampling, cost=cost), n, updates)


def _follow(matcher: OmvMatching, n: int, updates: list[Update]) -> Iterator[Row]:
    """Yield the matching's size, the optimum and the running costs after each update."""
    for step, edges in enumerate(snapshots([], updates)):
        u, v, present = updates[step]
        (matcher.insert if present else matcher.delete)(u, v)
        matching, best = matcher.matching(), optimum(edges)
        check_matching(numbered_graph(n, edges), matching)
        sizes = {"size": len(matching), "optimum": best, "ratio": len(matching) / best}
        yield {"update": step + 1, **sizes, **asdict(matcher.cost)}
