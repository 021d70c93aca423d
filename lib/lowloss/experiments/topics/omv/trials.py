"""Lemmas 7.5 and 7.4, and the converse of 7.6: OMv structures, measured query by query."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.experiments.topics.omv.errata import PrintedMatcherOmv, shared_columns
from lowloss.experiments.topics.omv.variants import (
    EdgeByEdgeConverse,
    EdgeByEdgeOmv,
    ForgetfulOmv,
    HidingMatcher,
    MeteredMatcher,
    NoisyOmv,
    OnePassConverse,
    RestartedMatcher,
)
from lowloss.paper.omv.converse import DynamicMatcherOmv
from lowloss.paper.omv.decremental import MatcherOmv
from lowloss.paper.omv.problems import Bits, OmvCost, hamming_error
from lowloss.paper.omv.rebuilding import RebuildingOmv

Row = dict[str, Any]
STAGES = ["rows_by_sampling", "rows_by_columns", "rows_by_matching"]


CONVERSE_LOOPS: dict[str, type[DynamicMatcherOmv]] = {
    "repaired": DynamicMatcherOmv,
    "one pass": OnePassConverse,
    "edge by edge": EdgeByEdgeConverse,
}
LOOPS: dict[str, type[MatcherOmv]] = {
    "repaired": MatcherOmv,
    "as printed": PrintedMatcherOmv,
    "edge by edge": EdgeByEdgeOmv,
}


def mixed_matrix(n: int, rng: np.random.Generator) -> Bits:
    """A quarter each of the rows: dense, on two crowded columns, in 12 x 6 blocks, and empty."""
    if n < 16:
        raise ValueError(f"n must be at least 16, not {n!r}")
    matrix, quarter = np.zeros((n, n), dtype=bool), np.arange(n // 4)
    matrix[quarter] = rng.random((len(quarter), n)) < 0.5
    matrix[len(quarter) + quarter, rng.integers(n - 2, n, size=len(quarter))] = True
    matrix[2 * len(quarter) + quarter] = quarter[:, None] // 12 == np.arange(n) // 6
    return matrix[rng.permutation(n)]


def uneven_matrix(n: int, eps: float) -> Bits:
    """One 1 in each row, and every column that is used as full as sampling could leave it.

    The first 2 eps n columns, which a lossy matcher can hide for good, hold eps^(-1/2) ones. The
    others hold a quarter of that, so that they are all reported in earlier passes.
    """
    degree = math.floor(eps**-0.5)
    crowded = min(degree * math.floor(2 * eps * n), n)
    matrix = np.zeros((n, n), dtype=bool)
    matrix[:crowded] = shared_columns(n, degree)[:crowded]
    matrix[crowded:] = shared_columns(n, max(degree // 4, 1))[: n - crowded, ::-1]
    return matrix


def algorithm_3_trial(
    eps: float,
    seed: int,
    n: int,
    queries: int,
    loop: str = "repaired",
    sampling: bool = True,
    undo: bool = True,
) -> Iterator[Row]:
    """Alternate deletions with random queries, on a matcher that hides all that it may.

    Without ``sampling``, the matrix has from the start the degrees that sampling would leave.
    Without ``undo``, the matcher is built afresh after each query.
    """
    rng = np.random.default_rng(seed)
    matrix = mixed_matrix(n, rng) if sampling else uneven_matrix(n, eps)
    meter, ones = Counter[str](), int(matrix.sum())
    exact = partial(MeteredMatcher if undo else RestartedMatcher, meter)
    hiding = partial(HidingMatcher, lines=n, exact=exact)
    omv = LOOPS[loop](matrix, eps=eps, rng=rng, black_box=hiding, sampling=10 * sampling)
    updates = sent = 0
    for _ in range(queries):
        omv.cost = OmvCost()
        cleared = rng.choice(np.argwhere(matrix), size=5, replace=False).tolist()
        for row, column in cleared:
            omv.delete(row, column)
            matrix[row, column] = False
        per_update = omv.cost.matcher_deletions / len(cleared)
        updates, sent = updates + len(cleared), sent + omv.cost.matcher_deletions
        vector, omv.cost = rng.random(n) < 0.9, OmvCost()
        error = hamming_error(matrix, vector, omv.query(vector))
        yield {
            "n": n,
            **asdict(omv.cost),
            "deletions per update": per_update,
            "edges handed over": meter["built on"] + sent,
            "edges allowed": ones + 3 * n + updates,
            "asked entries": n * int(vector.sum()),
            "error": error,
            "error bound": 3 * math.sqrt(eps) * n,
            "probe bound": probe_bound(n, eps),
            "stated probe bound": probe_bound(n, eps) * eps**0.25,
        }


def crowded_columns_trial(ones_in_a_column: int, n: int, eps: float) -> Row:
    """Ask about as many columns as a matcher may hide, each with so many ones, and no sampling."""
    columns = math.floor(2 * eps * n)
    matrix, vector = shared_columns(n, ones_in_a_column), np.arange(n) < columns
    hiding = partial(HidingMatcher, lines=n)
    omv = MatcherOmv(matrix, eps=eps, rng=np.random.default_rng(0), black_box=hiding, sampling=0)
    return {"columns": columns, "wrong rows": hamming_error(matrix, vector, omv.query(vector))}


def probe_bound(n: int, eps: float) -> float:
    """Add up the proof of Lemma 7.5: both loops, then the scans of full and of thin columns.

    This is the lemma's bound once corrected: it grows as eps^(1/4), and not as sqrt(eps).
    """
    first, second = (10 * eps**power * n * n * math.log(n) for power in (0.25, 0.5))
    return float(first + second + eps**0.25 * n * n + second * eps**-0.25)


def rebuilding_trial(
    gamma: float, period: int, seed: int, n: int, updates: int, forgetful: bool = False
) -> Row:
    """Set and clear random entries, with a query after each, over the worst legal structure.

    Building that structure is charged the n^2 entries that it reads.
    """
    rng = np.random.default_rng(seed)
    kind = ForgetfulOmv if forgetful else RebuildingOmv
    omv = kind(n, decremental=partial(NoisyOmv, gamma=gamma, rng=rng), period=period)
    matrix, ones = np.zeros((n, n), dtype=bool), list[tuple[int, int]]()
    error = longest = 0
    for _ in range(updates):
        if clear := bool(ones) and rng.random() < 0.3:
            entry = ones.pop(rng.integers(len(ones)))
        elif not matrix[entry := divmod(int(rng.integers(n * n)), n)]:
            ones.append(entry)
        omv.update(*entry, not clear)
        matrix[entry] = not clear
        vector, before = rng.random(n) < 0.25, omv.cost.scanned
        error = max(error, hamming_error(matrix, vector, omv.query(vector)))
        longest = max(longest, omv.cost.scanned - before)
    rebuilds, deletions = omv.cost.initialisations - 1, omv.cost.forwarded_deletions
    return {
        "error": error,
        "rebuilds": rebuilds,
        "deletions passed on": deletions,
        "work per update": (rebuilds * n * n + deletions) / updates,
        "longest scan": longest,
    }


def converse_trial(
    eps: float, seed: int, n: int, queries: int, loop: str = "repaired", sampling: bool = True
) -> Iterator[Row]:
    """Fill a matrix, then move some ones before each query, over a matcher that hides edges.

    A one moves within its column, so no column gets fuller than `uneven_matrix` made it.
    """
    rng = np.random.default_rng(seed)
    matrix = mixed_matrix(n, rng) if sampling else uneven_matrix(n, eps)
    hiding = partial(HidingMatcher, lines=n, exact=LazyBlackBox)
    omv = CONVERSE_LOOPS[loop](n, eps=eps, rng=rng, black_box=hiding, sampling=10 * sampling)
    for row, column in np.argwhere(matrix).tolist():
        omv.update(row, column, True)
    for _ in range(queries):
        for row, column in rng.choice(np.argwhere(matrix), size=10, replace=False).tolist():
            for changed, bit in ((row, False), (int(rng.integers(n)), True)):
                omv.update(changed, column, bit)
                matrix[changed, column] = bit
        before = omv.cost.matcher_deletions + omv.cost.matcher_insertions
        vector = rng.random(n) < 0.9
        error = hamming_error(matrix, vector, omv.query(vector))
        yield {
            "n": n,
            "error": error,
            "error bound": 3 * math.sqrt(eps) * n,
            "matcher updates": omv.cost.matcher_deletions + omv.cost.matcher_insertions - before,
        }
