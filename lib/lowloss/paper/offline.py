"""Offline dynamic matching: unweighted (Theorem 1.6) and weighted (Corollary 1.7).

Theorem 1.6 is Mitrović and Sheu's, who carried Liu's bipartite algorithm over to general graphs.
Corollary 1.7 is the paper's own.

From the top: weight classes, vertex sparsification, snapshots, the framework on k snapshots in lock
step, their extensions, and the product oracle. The unweighted matcher has no classes, and runs the
search where the weighted one runs the framework.

The constants are `Parameters.practical`, with further weight classes. See `lowloss.paper.rehearsal`
and `lowloss.paper.product_oracle` for the departures; with schoolbook products there is no n^0.58.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from os import PathLike
from typing import Any

import numpy as np

from lowloss.core.checks import Weight, check_weight
from lowloss.core.dynamic import MatcherFactory
from lowloss.core.graph import WeightedGraph, graph_of, undirected
from lowloss.core.matching import Matching
from lowloss.formats import as_graph
from lowloss.formats.sequences import sequence_rows
from lowloss.formats.update_files import read_updates
from lowloss.paper.batched_products import ProductCost
from lowloss.paper.labelled import LabelledGraph
from lowloss.paper.lock_step import SnapshotSolver
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.rehearsal import Solve, rehearsed
from lowloss.paper.sparsification import Sparsified

__all__ = [
    "Update",
    "Wrap",
    "check_stream",
    "offline_matchings",
    "solve_offline",
    "sparsified",
    "unweighted_offline",
    "weighted_offline",
]

Update = tuple[Hashable, Hashable, Weight]
Wrap = Callable[[MatcherFactory, Parameters, np.random.Generator], MatcherFactory]


def offline_matchings(
    graph: Any,
    updates: Iterable[Sequence[Any]] | str | PathLike[str],
    eps: float,
    seed: int = 0,
    *,
    weight: str | None = "weight",
    combine: str = "max",
) -> list[Matching]:
    """Return a (1 - eps)-approximate matching after each update, by the paper's offline algorithm.

    This is for studying that algorithm, on tens to hundreds of vertices. To match real data, use
    `DynamicMatching`. The constants are practical ones, so the ratio is measured, not proven.
    Results carry no certificate, and their ``upper_bound`` is true but crude.

    Parameters
    ----------
    graph
        The graph before the first update: a networkx graph, sparse matrix, edge table, or iterable
        of (u, v) or (u, v, w). It is not changed.
    updates : iterable of (u, v, w), or the path of a file for `read_updates`
        Each sets the weight of an edge, or deletes it if w is 0. New vertices are welcome, and
        loops are left out.
    eps : float
        In (0, 1).
    seed : int
    weight, combine : str
        The name of the weights in ``graph``, and whether a repeated pair there counts by "max" or
        by "sum".

    Raises
    ------
    KeyError, TypeError, ValueError
        If an update deletes an absent edge, is malformed, or has a negative or non-finite weight.
        All are checked before any is solved.

    Examples
    --------
    >>> graph = [("a", "b", 6), ("c", "d", 6)]
    >>> [m.edges for m in offline_matchings(graph, [("b", "c", 20), ("b", "c", 0)], eps=0.2)]
    [[('b', 'c')], [('a', 'b'), ('c', 'd')]]
    """
    parameters = Parameters.practical(eps).with_classes_between()
    start, checked = check_stream(as_graph(graph, weight=weight, combine=combine), updates)
    return weighted_offline(start, checked, parameters, seed, ProductCost())


def weighted_offline(
    graph: WeightedGraph,
    updates: Sequence[Update],
    parameters: Parameters,
    seed: int,
    cost: ProductCost,
    wrap: Wrap = multiplicative,
) -> list[Matching]:
    """Corollary 1.7, on a checked stream. ``wrap`` makes the additive error multiplicative."""
    inner = Parameters.practical(float(parameters.class_eps))
    solver = SnapshotSolver(inner, np.random.default_rng([seed, 1]), cost)
    return solve_offline(graph, updates, parameters, seed, wrap, solver.weighted)


def unweighted_offline(
    graph: WeightedGraph,
    updates: Sequence[Update],
    parameters: Parameters,
    seed: int,
    cost: ProductCost,
) -> list[Matching]:
    """Theorem 1.6, on a checked stream in which every edge weighs 1."""
    if (graph.w != 1).any() or any(weight not in (0, 1) for _, _, weight in updates):
        raise ValueError("every edge must weigh 1; for other weights, use offline_matchings")
    solver = SnapshotSolver(parameters, np.random.default_rng([seed, 1]), cost)
    return solve_offline(graph, updates, parameters, seed, sparsified, solver.unweighted)


def solve_offline(
    graph: WeightedGraph,
    updates: Sequence[Update],
    parameters: Parameters,
    seed: int,
    wrap: Wrap,
    solve: Solve,
) -> list[Matching]:
    """Play the stream through ``wrap``, whose inner matchers take their answers from ``solve``."""

    def play(inner: MatcherFactory) -> list[Matching]:
        max_weight = max([*graph.w.tolist(), *(weight for _, _, weight in updates)])
        build = wrap(inner, parameters, np.random.default_rng([seed, 0]))  # the same in each play
        matcher, labelled = build(graph.n, list(graph.edges()), max_weight), LabelledGraph(graph)
        matchings = []
        for u, v, weight in updates:
            labelled.set_weight(labelled.pair(u, v), weight, matcher)
            matchings.append(labelled.matching(matcher.matched()))
        return matchings

    return rehearsed(play, solve, parameters.lazy_share) if updates else []


def sparsified(
    inner: MatcherFactory, parameters: Parameters, rng: np.random.Generator
) -> MatcherFactory:
    """The `Wrap` of Theorem 1.6. Without weights there are no classes, and hashing is enough."""
    return partial(Sparsified, inner=inner, parameters=parameters, rng=rng)


def check_stream(
    graph: WeightedGraph, updates: Iterable[Sequence[Any]] | str | PathLike[str]
) -> tuple[WeightedGraph, list[Update]]:
    """Return the graph with every vertex that is to come, and the updates; or raise."""
    if isinstance(updates, str | PathLike):
        updates = read_updates(updates)
    if isinstance(updates, bytes) or not isinstance(updates, Iterable):
        raise TypeError(
            f"updates must be a path or an iterable of (u, v, w), not {type(updates).__name__}"
        )
    rows = updates.tolist() if isinstance(updates, np.ndarray) else updates
    if hasattr(updates, "itertuples"):  # a table, which would otherwise yield its column names
        rows = updates.itertuples(index=False, name=None)
    checked = [_check_update(position, row) for position, row in enumerate(rows)]
    ends = sequence_rows(((u, v) for u, v, _ in checked)).labels  # no None, no list
    number = {label: i for i, label in enumerate(dict.fromkeys([*graph.labels, *ends]))}
    present = {(u, v) for u, v, _ in graph.edges()}
    for position, (u, v, weight) in enumerate(checked):
        pair = undirected(number[u], number[v])
        if pair[0] == pair[1]:
            continue
        if weight:
            present.add(pair)
        elif pair in present:
            present.remove(pair)
        else:
            raise KeyError(f"update {position}: there is no edge ({u!r}, {v!r}) to delete")
    return graph_of(list(number), graph.edges()), checked


def _check_update(position: int, row: Any) -> Update:
    if isinstance(row, str | bytes) or not isinstance(row, Sequence | np.ndarray) or len(row) != 3:
        raise ValueError(f"update {position}: an update is (u, v, w), not {row!r}")
    u, v, given = row
    try:
        weight = check_weight(u, v, given)
    except (TypeError, ValueError) as error:
        raise type(error)(f"update {position}: {error}") from None
    if weight < 0:
        raise ValueError(
            f"update {position}: edge ({u!r}, {v!r}) has weight {weight}; "
            "a weight is positive, or 0 to delete"
        )
    return u, v, weight
