"""The public `verify`: the problem comes from the caller, and the proof from the matching."""

import sys
from typing import Any, NamedTuple

from lowloss.core import verification
from lowloss.core.checks import Weight, check_unmatched_cost
from lowloss.core.graph import WeightedGraph
from lowloss.core.matching import OBJECTIVES, Matching, Objective
from lowloss.core.verification import VerificationError
from lowloss.formats import WeightChoice, as_graph, warn
from lowloss.formats.convert import DenseCosts
from lowloss.formats.reading import counted, shown
from lowloss.formats.rows import EdgeRows


class Stated(NamedTuple):
    """What the caller says of the problem. Whatever is None, the matching may say."""

    two_sided: bool | None = None
    objective: Objective | None = None
    unmatched_cost: Weight | None = None  # part of the objective
    perfect: bool = False

    def check_claims(self, matching: Matching) -> None:
        """Refuse a matching that answers another problem. This needs no graph."""
        if self.two_sided not in (None, matching.two_sided):
            sides = "is about two sides" if matching.two_sided else "is not about two sides"
            raise VerificationError(f"the certificate {sides}")
        claimed = matching.objective, matching.unmatched_cost
        if self.objective is not None and (self.objective, self.unmatched_cost) != claimed:
            raise VerificationError(
                f"the certificate is for the objective {_goal(*claimed)}, "
                f"not {_goal(self.objective, self.unmatched_cost)}"
            )

    def check_proof(self, graph: WeightedGraph, matching: Matching) -> float:
        ratio = verification.verify(graph, matching)
        if self.perfect and (free := graph.n - 2 * len(matching)):
            unmatched = counted(free, "vertex", "vertices")
            raise VerificationError(f"the matching is not perfect: it leaves {unmatched} unmatched")
        return ratio


def verify(
    graph: Any,
    matching: Matching,
    *,
    weight: WeightChoice = "weight",
    combine: str | None = None,
    two_sided: bool | None = None,
    objective: Objective | None = None,
    unmatched_cost: Weight | None = None,
    perfect: bool = False,
) -> float:
    """Recheck a matching and its duals from scratch, in exact arithmetic.

    For a matching from someone else, state ``two_sided`` and ``objective``. Otherwise they are
    taken from the matching, which may then be the best answer to another problem than yours.

    Parameters
    ----------
    graph : any graph that `max_weight_matching` accepts
        The graph that ``matching`` claims to be about.
    matching : Matching
        A result of this library, or one that `load_certificate` read.
    weight : hashable, callable or None
        The edge attribute or column that holds the weights; None gives every edge weight 1.
    combine : {"max", "min", "sum"}, optional
        How repeated pairs are merged. By default the best for the objective counts.
    two_sided : bool, optional
        Whether the graph has two sides, on which one label names two vertices.
    objective : {"max_weight", "max_cardinality", "min_weight"}, optional
        What was to be sought. See `Matching`.
    unmatched_cost : int or float, optional
        The cost of each unmatched vertex. It implies "min_weight", which otherwise has none.
    perfect : bool
        Require that every vertex is matched.

    Returns
    -------
    float
        The proven ratio, which is 1 for an optimal matching. See `Matching.ratio`.

    Raises
    ------
    VerificationError
        If the matching answers another problem than the one stated, its edges are not a matching
        of the graph, a stated weight is wrong, there is no certificate, or it does not prove the
        stated bound, or that the matching has most edges where the objective asks for that.

    Warns
    -----
    InputWarning
        If only the matching says that there are two sides, and a label is on both. Also if the
        certificate lists other vertices than the graph has.

    Examples
    --------
    >>> import lowloss
    >>> path = [("a", "b", 2), ("b", "c", 5), ("c", "d", 2)]
    >>> best = lowloss.max_weight_matching(path, eps=0)
    >>> lowloss.verify(path, best, two_sided=False, objective="max_weight")
    1.0
    """
    if not isinstance(matching, Matching):
        raise TypeError(f"matching must be a lowloss.Matching, not {type(matching).__name__}")
    if objective not in (None, *OBJECTIVES):
        raise ValueError(f"objective must be one of {', '.join(OBJECTIVES)}, not {objective!r}")
    if unmatched_cost is not None:
        unmatched_cost, objective = check_unmatched_cost(unmatched_cost), objective or "min_weight"
    stated = Stated(two_sided, objective, unmatched_cost, perfect)
    stated.check_claims(matching)
    minimize = matching.objective == "min_weight"
    edges = as_graph(
        graph,
        weight,
        ("min" if minimize else "max") if combine is None else combine,
        signed=matching.objective != "max_weight",
        minimize=minimize,
        two_sided=matching.two_sided or None,
    )
    ratio = stated.check_proof(edges, matching)
    if two_sided is None and not _has_own_sides(graph) and (twice := on_both_sides(edges)):
        warn(f"{twice}; give two_sided=True to confirm, or else two_sided=False")
    if unlike := verification.unlike_vertices(edges, matching):
        warn(f"{unlike}; the bounds hold, but the matching's `unmatched` is not of this graph")
    return ratio


def on_both_sides(graph: WeightedGraph) -> str:
    """Say what a certificate gains by claiming the sides of ``graph``, or else return ""."""
    if graph.left is not None:
        first = set(graph.labels[: graph.left])
        for label in filter(first.__contains__, graph.labels[graph.left :]):
            return (
                f"only the certificate says that there are two sides, which lets {shown(label)} "
                "be in two pairs"
            )
    return ""


def _has_own_sides(graph: Any) -> bool:
    """An undirected networkx graph is given sides only by the attributes of its nodes."""
    networkx = sys.modules.get("networkx")
    if networkx and isinstance(graph, networkx.Graph):
        return not graph.is_directed()
    if isinstance(graph, EdgeRows | WeightedGraph):
        return graph.left is not None
    return isinstance(graph, DenseCosts)


def _goal(objective: str, unmatched_cost: Weight | None) -> str:
    cost = "" if unmatched_cost is None else f" with a cost of {unmatched_cost} if unmatched"
    return objective + cost
