"""Theorems 6.5 and 6.6: dynamic weighted matching from a dynamic unweighted bipartite black box.

`reduction` is the theorem. From the top: weight classes, vertex sparsification, lazy rebuilding,
the framework, the extension, the auxiliary graph, the black box. `ReductionMatching` adds labels
and checks of the input, and the tuning comes last.

Given `Parameters.paper`, the stack runs with the proofs' constants, which is bearable on nine
vertices at eps = 1/2. Lemma 3.3 then gives the additive matcher an error of eps^6, so there are
eps^-6 copies of each vertex, and a rebuild after most updates.

`ReductionMatching` departs from that. Its additive matcher has a far larger error, and is lazy in
proportion to the weight of its own matching. Its thresholds and the black box's error are far
larger than the paper's too; see `default_parameters`, to which it adds further weight classes.
"""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from numbers import Integral, Real
from typing import Any

import numpy as np

from lowloss.cited.black_boxes import BlackBoxFactory
from lowloss.core.checks import Weight, check_eps
from lowloss.core.dynamic import MatcherFactory, total_weight
from lowloss.core.matching import Matching
from lowloss.formats import as_graph
from lowloss.paper.auxiliary import AuxiliaryOracle, Mode, check_mode
from lowloss.paper.dynamic_additive import DynamicAdditive
from lowloss.paper.labelled import LabelledGraph, check_range
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters

__all__ = [
    "SMALLEST_EPS",
    "ReductionMatching",
    "class_matcher",
    "class_parameters",
    "default_parameters",
    "reduction",
]

SMALLEST_EPS = 0.01
"""Here one edge of the graph is already tens of thousands of edges in the black boxes."""


def reduction(
    parameters: Parameters,
    rng: np.random.Generator,
    black_box: BlackBoxFactory | None = None,
    mode: Mode = "dynamic",
    *,
    box_eps: float | None = None,
) -> MatcherFactory:
    """Stack all the layers: an additive matcher, made multiplicative by Lemma 3.3."""
    additive = class_matcher(parameters, rng, black_box, mode, box_eps=box_eps)
    return multiplicative(additive, parameters, rng)


def class_matcher(
    parameters: Parameters,
    rng: np.random.Generator,
    black_box: BlackBoxFactory | None = None,
    mode: Mode = "dynamic",
    *,
    box_eps: float | None = None,
) -> MatcherFactory:
    """Return the additive matcher that runs in each contraction of each weight class."""
    additive = partial(
        DynamicAdditive,
        parameters=class_parameters(parameters),
        rng=rng,
        black_box=black_box,
        mode=mode,
        box_eps=box_eps,
    )
    if parameters.as_proved:
        return partial(additive, lazy_eps=float(parameters.class_eps))
    return partial(additive, lazy_share=parameters.lazy_share, relative=True)


class ReductionMatching:
    """A (1 - eps)-approximate matching under updates, kept by the paper's whole reduction.

    This is for studying the reduction, on up to about 100,000 vertices. To match real data, use
    `DynamicMatching`. The constants are practical ones, so the ratio is measured, not proven, and
    results carry no certificate. Time and memory grow steeply as eps falls. A refused update raises
    an error and changes nothing. On thousands of vertices the ratio also rests on random hashing,
    which updates chosen with knowledge of ``seed`` can defeat.

    Parameters
    ----------
    graph
        A networkx graph, sparse matrix, edge table, or iterable of (u, v) or (u, v, w). It fixes
        the vertices; to start without edges, pass ``networkx.empty_graph(vertices)``.
    eps : float
        In [0.01, 1).
    max_weight : number, optional
        No edge may ever weigh more. The default is the largest weight in ``graph``, or else 1.
    seed : int
        Seeds the hashing of vertices and the sampling of blossoms.
    mcm : callable, optional
        ``mcm(side, edges, eps)`` builds a black box: an unweighted matcher for a bipartite graph
        with vertices 0..side-1 on each side, and a list of (left, right) edges to start with. It
        needs three methods. ``insert(left, right)`` adds an absent edge, ``delete(left, right)``
        removes a present one, and ``mate(left)`` returns a right vertex or None. Between two
        updates the mates must form one matching, of at least ``1 - eps`` times the maximum size;
        that ``eps`` is ``box_eps``. Several black boxes are built, at any time. Mates that get used
        are checked, and a false one raises ValueError; the size is taken on trust. After any error
        of a black box, discard the matcher. For speed, a box may also have the three array methods
        of `lowloss.cited.black_boxes.BatchBlackBox`. The default is compiled on first use.
    mode : {"dynamic", "incremental", "decremental"}
        The last two refuse changes of weight and the other kind of update, and never send that kind
        to the black box. It needs two more methods: ``checkpoint()``, and ``rollback()``, which
        undoes every update since the checkpoint.
    weight, combine : str
        The name of the weights, and whether a repeated pair counts by "max" or by "sum".
    box_eps : float, optional
        The error allowed to the black box, in (0, 1). It is a share of all the box's vertices, 86
        for each of the graph's at ``eps = 0.25``, so it must be far below ``eps``. The default is
        one that the ratio survives even if the box wastes all of it: 3.5e-5 at ``eps = 0.25``, and
        less where a matching covers few of the vertices. A value given here is used as it is.

    Examples
    --------
    >>> matcher = ReductionMatching([("a", "b", 6), ("c", "d", 6)], eps=0.2, max_weight=20)
    >>> matcher.insert("b", "c", 20)
    >>> matcher.matching().edges
    [('b', 'c')]
    """

    def __init__(
        self,
        graph: Any,
        eps: float,
        max_weight: Weight | None = None,
        seed: int = 0,
        *,
        mcm: BlackBoxFactory | None = None,
        mode: Mode = "dynamic",
        weight: Hashable | None = "weight",
        combine: str = "max",
        box_eps: float | None = None,
    ) -> None:
        eps = check_eps(eps)
        if eps < SMALLEST_EPS:
            raise ValueError(
                f"eps must be at least {SMALLEST_EPS}, not {eps!r}, or the reduction's graphs "
                "outgrow memory; DynamicMatching takes any eps"
            )
        if mcm is not None and not callable(mcm):
            raise TypeError(f"mcm must be callable as mcm(side, edges, eps), not {mcm!r}")
        check_mode(mode)
        box_eps = None if box_eps is None else _checked_error(box_eps)
        start = as_graph(graph, weight=weight, combine=combine)
        self._max_weight = start.max_weight if max_weight is None else _checked(max_weight)
        for u, v, edge_weight in start.edges():
            check_range(start.labels[u], start.labels[v], edge_weight, self._max_weight)
        if not start.m:  # no class exists yet, and an unusable black box must not fail mid-update
            AuxiliaryOracle(1, [], box_eps or eps, mcm, mode)
        self._eps, self._mode, self._graph = eps, mode, LabelledGraph(start)
        rng = np.random.default_rng(seed)
        parameters = default_parameters(eps).with_classes_between()
        build = reduction(parameters, rng, mcm, mode, box_eps=box_eps)
        self._matcher = build(start.n, list(start.edges()), self._max_weight)

    def insert(self, u: Hashable, v: Hashable, w: Weight = 1) -> None:
        """Add the edge, or set its weight; a loop is ignored.

        Raises `KeyError` for an unknown vertex, and `ValueError` unless 0 < w <= ``max_weight``.
        """
        pair = self._graph.pair(u, v)
        weight = check_range(u, v, w, self._max_weight)
        if self._mode == "decremental":
            raise ValueError(f"a decremental matcher cannot insert edge ({u!r}, {v!r})")
        if self._mode == "incremental" and self._graph.weights.get(pair, weight) != weight:
            raise ValueError(
                f"an incremental matcher cannot change the weight of edge ({u!r}, {v!r})"
            )
        self._graph.set_weight(pair, weight, self._matcher)

    def delete(self, u: Hashable, v: Hashable) -> None:
        """Remove the edge; `KeyError` if it is absent."""
        if self._mode == "incremental":
            raise ValueError(f"an incremental matcher cannot delete edge ({u!r}, {v!r})")
        self._graph.set_weight(self._graph.present(u, v), 0, self._matcher)

    @property
    def weight(self) -> Weight:
        """The weight of the current matching."""
        return total_weight(self._matcher.matched())

    def matching(self) -> Matching:
        """Return the current matching. Its ``upper_bound`` is true but crude."""
        return self._graph.matching(self._matcher.matched())

    def __repr__(self) -> str:
        edges = len(self._graph.weights)
        return (
            f"<ReductionMatching: {self._mode}, eps {self._eps}, {edges} edges, "
            f"weight {self.weight}>"
        )


def class_parameters(parameters: Parameters) -> Parameters:
    """Return the constants of the additive matcher inside a weight class.

    Its duals are finer, since it must tell apart the lightest weights of its class. In the proofs,
    all else follows from that. In practice its search keeps the limits and thresholds of
    ``parameters``, which lose a share of the matching's weight.

    A black box with error delta gives answers that are short by delta times the vertices of the
    extension (Lemma 6.2). It is allowed the delta at which that equals the search's threshold.
    """
    if parameters.as_proved:
        return Parameters.paper(float(parameters.class_eps))
    finer = Parameters.practical(float(parameters.class_eps))
    copies = 2 * (finer.resolution + 1)
    return replace(
        finer,
        depth_limit=parameters.depth_limit,
        size_limit=parameters.size_limit,
        round_limit=parameters.round_limit,
        small_answer=parameters.small_answer,
        few_removed=parameters.few_removed,
        contracts_blossoms=parameters.contracts_blossoms,
        black_box_eps=parameters.small_answer / copies or finer.black_box_eps,
    )


def default_parameters(eps: float) -> Parameters:
    """Return the practical constants, with the paper's two thresholds switched on.

    The search then ignores an answer of under beta * n edges, and stops after a phase that removes
    as few structures. That is what makes the number of queries independent of n. With R levels of
    duals there are R / 2 rounds, and an ignored edge weighs W / 2 on average. So with
    beta = eps / (2 R), to ignore an answer in every round costs eps / 4 of W * n / 2.

    A structure is put on hold at about 3 / eps vertices. It then gives up at most one free vertex,
    so it loses about eps / 3 of the weight that it holds. A larger limit gains little, and on dense
    graphs it lets a few structures ask query after query while all the others wait.

    >>> round(default_parameters(0.25).small_answer, 4)
    0.003
    """
    practical = Parameters.practical(eps)
    beta = eps / (2 * class_parameters(practical).resolution)
    size_limit = practical.depth_limit + 1
    return replace(practical, small_answer=beta, few_removed=beta, size_limit=size_limit)


def _checked(max_weight: object) -> Weight:
    if not isinstance(max_weight, Real) or not 0 < float(max_weight) < math.inf:
        raise ValueError(f"max_weight must be a positive, finite number, not {max_weight!r}")
    return int(max_weight) if isinstance(max_weight, Integral) else float(max_weight)


def _checked_error(box_eps: object) -> float:
    if isinstance(box_eps, bool) or not isinstance(box_eps, Real):
        raise TypeError(f"box_eps must be a number or None, not {box_eps!r}")
    if not 0 < float(box_eps) < 1:
        raise ValueError(f"box_eps must satisfy 0 < box_eps < 1, not {box_eps!r}")
    return float(box_eps)
