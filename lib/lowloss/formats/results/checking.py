"""The public `verify`, for any accepted graph type."""

from collections.abc import Hashable
from typing import Any

from lowloss.core import verification
from lowloss.core.matching import Matching
from lowloss.formats.objects.convert import as_graph


def verify(
    graph: Any, matching: Matching, *, weight: Hashable | None = "weight", combine: str = "max"
) -> float:
    """Recheck a matching and its duals from scratch, in exact arithmetic.

    Parameters
    ----------
    graph : networkx graph, SciPy sparse matrix, pandas edge table, or iterable of edges
        The graph that ``matching`` claims to be about.
    matching : Matching
        A result of this library, or one that `load_certificate` read.
    weight : hashable or None
        The edge attribute or column that holds the weights; None gives every edge weight 1.
    combine : {"max", "sum"}
        How repeated pairs are merged.

    Returns
    -------
    float
        The proven ratio: the matching weighs at least this share of the optimum.

    Raises
    ------
    VerificationError
        If the edges are not a matching of the graph, a stated weight is wrong, the duals do not
        prove the stated upper bound, or there is no certificate.

    Examples
    --------
    >>> import lowloss
    >>> path = [("a", "b", 2), ("b", "c", 5), ("c", "d", 2)]
    >>> lowloss.verify(path, lowloss.max_weight_matching(path, eps=0))
    1.0
    """
    if not isinstance(matching, Matching):
        raise TypeError(f"matching must be a lowloss.Matching, not {type(matching).__name__}")
    return verification.verify(as_graph(graph, weight, combine), matching)
