"""Hunt for a small input on which a matcher falls short of 1 - eps times the optimum.

The hunter knows nothing of the matcher but its answers. All its choices are made in integers and
fractions, so one seed gives one hunt on every machine, if the matcher is as repeatable.

    finds       the result: an input, the matcher's answer, and the optimum
    judges      run a matcher on an input, and check what it says
    graphs      random graphs to start from, and random changes to them
    climbing    the search
    shrinking   from a failing input to a smaller one
    pictures    drawings of finds

It does not use Hypothesis's targeting, which follows a slope: against local search the ratio is 1
on nearly every random graph, so there is none.

A hunt that finds nothing proves nothing, and it cannot see faults that need a large graph.
"""

import inspect
import random
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from lowloss.experiments.hunting.climbing import climb
from lowloss.experiments.hunting.finds import Find, Graph, ends_of
from lowloss.experiments.hunting.graphs import Breeder
from lowloss.experiments.hunting.judges import (
    MOST_EDGES,
    MOST_WEIGHT,
    Build,
    GraphJudge,
    Judge,
    Solve,
    StreamJudge,
)
from lowloss.experiments.hunting.shrinking import shrunk

__all__ = ["Find", "hunt", "hunt_dynamic", "shrink"]

MODES = ("dynamic", "reweighting", "incremental", "decremental")


def hunt(
    solve: Solve,
    eps: float = 0.1,
    seed: int = 0,
    *,
    budget: int = 3000,
    vertices: int = 20,
    max_weight: int = 10**6,
    shrink: bool = True,
    start: Iterable[tuple[Any, Any, int]] | None = None,
) -> Find:
    """Search small weighted graphs for the one on which ``solve`` does worst, and shrink it.

    Parameters
    ----------
    solve : callable
        Maps a list of (u, v, w) to the pairs of a matching. The list is its own, and never empty.
        Vertices are numbered from 0, and weights are positive integers. If it raises, or returns
        what is no matching, the hunt ends there: see `Find.error`.
    eps : float
        In [0, 1). A ratio below ``1 - eps`` is a counterexample; 0 tests an exact solver.
    seed : int
    budget : int
        How many answers the search may ask for. Once it has a counterexample, it spends at most a
        fifth of this on a worse one. Shrinking may take as many again as the budget.
    vertices, max_weight : int
        The limits of the graphs, at most 40 and 10**12. They have up to ``2 * vertices`` edges.
    shrink : bool
        False returns the worst graph as it was found.
    start : list of (u, v, w), optional
        A graph that you suspect, within those limits. The search begins there.

    Examples
    --------
    >>> from lowloss.experiments.rivals.heuristics import greedy
    >>> find = hunt(greedy, eps=0.1, seed=0, budget=300)
    >>> find.broken, find.ratio, len(find.edges)
    (True, 0.5, 3)
    """
    _check_callable("solve", solve, "solve(edges)")
    breeder = _breeder(seed, vertices, max_weight)
    first = None if start is None else _numbered(start, 2 * vertices, max_weight)
    if first:
        _integer("the number of vertices of start", len(ends_of(first)), 2, vertices)
    return _hunt(GraphJudge(solve, _fraction(eps)), breeder, budget, shrink, first)


def hunt_dynamic(
    build: Build,
    eps: float = 0.1,
    seed: int = 0,
    *,
    mode: str = "dynamic",
    budget: int = 20_000,
    vertices: int = 20,
    max_weight: int = 10**6,
    shrink: bool = True,
) -> Find:
    """Search streams of updates as `hunt` searches graphs, checking the matching after each update.

    Parameters
    ----------
    build : callable
        ``build(graph, max_weight)`` returns a new matcher. ``graph`` is a networkx graph with all
        the vertices and the first edges, if any. The matcher needs ``insert(u, v, w)``,
        ``delete(u, v)`` and ``matching()``, which returns pairs. Updates are chosen in view of its
        earlier answers.
    mode : {"dynamic", "reweighting", "incremental", "decremental"}
        Only "reweighting" calls ``insert`` on an edge that is present, to set its weight. The last
        two only insert, and only delete.
    eps, seed, budget, vertices, max_weight, shrink
        As for `hunt`. Each update takes one answer from the budget.

    Examples
    --------
    >>> from lowloss import DynamicMatching
    >>> hunt_dynamic(lambda graph, _: DynamicMatching(graph, eps=0.1), eps=0.1, budget=300).broken
    False
    """
    _check_callable("build", build, "build(graph, max_weight)")
    if mode not in MODES:
        raise ValueError(f"mode must be one of {MODES}, not {mode!r}")
    breeder = _breeder(seed, vertices, max_weight)
    return _hunt(StreamJudge(build, _fraction(eps), mode, breeder), breeder, budget, shrink)


def shrink(
    solve: Solve, edges: Iterable[tuple[Any, Any, int]], eps: float = 0.1, *, budget: int = 3000
) -> Find:
    """Shrink a graph of your own, as `hunt` shrinks its finds. The vertices are numbered afresh.

    >>> shrink(lambda edges: edges[:1], [("a", "b", 70), ("b", "c", 20), ("c", "d", 90)]).edges
    [(0, 1, 1), (1, 2, 4)]
    """
    _check_callable("solve", solve, "solve(edges)")
    budget = _integer("budget", budget, 1)
    judge = GraphJudge(solve, _fraction(eps))
    find = judge.visit(_numbered(edges, MOST_EDGES, MOST_WEIGHT))
    small = shrunk(judge, find, budget)
    return replace(small, tried=1, lowest=min(find.ratio, small.ratio))


def _numbered(edges: Iterable[tuple[Any, Any, int]], most_edges: int, max_weight: int) -> Graph:
    """Check a caller's graph, and number its vertices from 0."""
    rows = [(u, v, _integer("a weight", w, 1, max_weight)) for u, v, w in edges]
    _integer("the number of edges", len(rows), 1, most_edges)
    if len({frozenset((u, v)) for u, v, _ in rows if u != v}) < len(rows):
        raise ValueError("the graph must hold no loop, and no pair twice")
    labels = list(dict.fromkeys(end for row in rows for end in row[:2]))
    if all(isinstance(label, Integral) for label in labels):
        labels.sort()  # the failure may depend on their order
    return [(labels.index(u), labels.index(v), w) for u, v, w in rows]


def _hunt(
    judge: Judge, breeder: Breeder, budget: int, shrink: bool, start: Graph | None = None
) -> Find:
    budget = _integer("budget", budget, 1)
    worst, broken_at = climb(judge, breeder, budget, start)
    tried = judge.answers
    small = shrunk(judge, worst, budget) if shrink else worst
    return replace(small, tried=tried, broken_at=broken_at, lowest=min(worst.ratio, small.ratio))


def _breeder(seed: int, vertices: int, max_weight: int) -> Breeder:
    return Breeder(
        random.Random(_integer("seed", seed, 0)),
        _integer("vertices", vertices, 4, MOST_EDGES // 2),
        _integer("max_weight", max_weight, 1, MOST_WEIGHT),
    )


def _check_callable(name: str, value: object, call: str) -> None:
    if not callable(value):
        raise TypeError(f"{name} must be callable as {call}, not {value!r}")
    try:
        signature = inspect.signature(value)
    except ValueError:  # some compiled functions have none
        return
    try:
        signature.bind(*call.split(","))
    except TypeError as error:  # the caller's slip, which must not pass for a counterexample
        raise TypeError(f"{name} must be callable as {call}: {error}") from None


def _integer(name: str, value: object, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if int(value) < least or (most is not None and int(value) > most):
        limits = f"at least {least}" if most is None else f"from {least} to {most}"
        raise ValueError(f"{name} must be {limits}, not {value}")
    return int(value)


def _fraction(eps: object) -> Fraction:
    """Read 0.1 as 1/10, so that a ratio of exactly 9/10 is no counterexample."""
    if isinstance(eps, bool) or not isinstance(eps, Real):
        raise TypeError(f"eps must be a number, not {eps!r}")
    if not 0 <= float(eps) < 1:
        raise ValueError(f"eps must satisfy 0 <= eps < 1, not {eps!r}")
    return Fraction(float(eps)).limit_denominator(10**12)
