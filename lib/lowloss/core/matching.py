"""The result type of every matcher."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from lowloss.core.arithmetic import total
from lowloss.core.certificate import Certificate
from lowloss.core.checks import Weight

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Objective = Literal["max_weight", "max_cardinality", "min_weight"]
OBJECTIVES = get_args(Objective)


@dataclass(frozen=True, repr=False)
class Matching:
    """Vertex-disjoint edges, with a bound on how much better any other matching can be.

    Attributes
    ----------
    edges : list of pairs
        The matched pairs, in the caller's labels. With two sides, the first side comes first.
    edge_weights : list of numbers
        The weight of each of ``edges``.
    weight : int or float
        Their sum; an exact int where the weights are integers.
    upper_bound : int or float
        The optimum weighs no more. When minimising, this is ``weight``.
    certificate : Certificate or None
        The duals that prove the bound, where the method has them for the whole graph.
    objective : {"max_weight", "max_cardinality", "min_weight"}
        What the optimum is: the heaviest matching of all, the heaviest of those with most edges,
        or the lightest of those with most edges.
    """

    edges: list[tuple[Hashable, Hashable]]
    edge_weights: list[Weight]
    weight: Weight
    upper_bound: Weight
    certificate: Certificate | None = field(default=None, compare=False)
    # Pickles of release 0.1.0 lack the fields below, and rely on their defaults.
    _: KW_ONLY
    objective: Objective = "max_weight"
    _lower_bound: Weight | None = None  # when minimising
    _vertices: Sequence[Hashable] | None = field(default=None, compare=False)  # if no certificate
    _left: int | None = field(default=None, compare=False)  # this many vertices are the first side

    @property
    def lower_bound(self) -> Weight:
        """The optimum weighs no less. When maximising, this is ``weight``."""
        return self.weight if self._lower_bound is None else self._lower_bound

    @property
    def ratio(self) -> float:
        """``lower_bound / upper_bound``, which is 1 for a matching that is proven optimal.

        Negative weights can cancel, so with them it is 1 minus the gap between the bounds, taken
        as a share of that gap plus the magnitudes of the matched weights.
        """
        lower, upper = self.lower_bound, self.upper_bound
        if lower >= upper:
            return 1.0
        if lower == -math.inf or not upper < math.inf:
            return 0.0
        if lower >= 0 and min(self.edge_weights, default=0) >= 0:
            return float(Fraction(lower) / Fraction(upper))
        size = sum(Fraction(abs(weight)) for weight in self.edge_weights)
        return float(size / (size + Fraction(upper) - Fraction(lower)))

    @property
    def two_sided(self) -> bool:
        """Whether the graph was read as two sides, on which one label names two vertices."""
        return self._left is not None

    @property
    def unmatched(self) -> Any:
        """The list of vertices that were left without a partner; with two sides, a list for each.

        >>> import lowloss
        >>> lowloss.max_weight_matching([("a", "b", 2), ("b", "c", 3)]).unmatched
        ['a']
        """
        vertices = self._vertices if self.certificate is None else self.certificate.labels
        if vertices is None:
            raise ValueError("this matching does not record the vertices of its graph")
        firsts, seconds = ({edge[side] for edge in self.edges} for side in (0, 1))
        if self._left is None:
            return _without(vertices, firsts | seconds)
        return _without(vertices[: self._left], firsts), _without(vertices[self._left :], seconds)

    def __len__(self) -> int:
        return len(self.edges)

    def __iter__(self) -> Iterator[tuple[Hashable, Hashable]]:
        return iter(self.edges)

    def __repr__(self) -> str:
        side, bound = "upper", self.upper_bound
        if self.objective == "min_weight":
            side, bound = "lower", self.lower_bound
        weight, shown = (x if isinstance(x, int) else f"{x:.10g}" for x in (self.weight, bound))
        most = "" if self.objective == "max_weight" else " (the most possible)"
        proof = "no certificate" if self.certificate is None else "certified"
        return (
            f"<Matching: {len(self)} edge{'s' * (len(self) != 1)}{most}, weight {weight}, "
            f"{side} bound {shown}, ratio {self.ratio:.4f}, {proof}>"
        )

    def to_frame(self) -> "pd.DataFrame":
        """Return the matched edges as a table with columns ``u``, ``v`` and ``weight``."""
        import pandas as pd

        ends = {}
        for side, name in enumerate("uv"):
            labels = [edge[side] for edge in self.edges]
            mixed = len({type(label) for label in labels}) > 1  # pandas would turn 1 into 1.0
            ends[name] = pd.Series(labels, dtype=object if mixed else None)
        return pd.DataFrame({**ends, "weight": self.edge_weights})

    def draw(
        self, graph: Any, *, pos: Mapping[Hashable, Any] | None = None, ax: "Axes | None" = None
    ) -> "Axes":
        """Draw ``graph`` with the matched edges in bold, and return the axes. Needs matplotlib."""
        # Imported on use: it reads every accepted graph type, and knows nothing of this class.
        from lowloss.formats.results.drawing import draw_pairs

        signed = self.objective != "max_weight"
        weights = dict(zip(self.edges, self.edge_weights, strict=True))
        return draw_pairs(weights, graph, pos, ax, signed=signed, two_sided=self.two_sided)


def _without(vertices: Sequence[Hashable], matched: set[Hashable]) -> list[Hashable]:
    return [vertex for vertex in vertices if vertex not in matched]


def labelled_matching(
    labels: Sequence[Hashable],
    u: NDArray[np.integer],
    v: NDArray[np.integer],
    w: NDArray[Any],
    upper_bound: Weight,
    certificate: Certificate | None = None,
    left: int | None = None,
) -> Matching:
    """Build a `Matching` from the vertex numbers and weights of its edges.

    With two sides, the first ``left`` labels are the first side, and ``u`` lies in it.
    """
    firsts, seconds = (map(labels.__getitem__, ends.tolist()) for ends in (u, v))
    edges = list(zip(firsts, seconds, strict=True))
    vertices = labels if certificate is None else None
    return Matching(
        edges, w.tolist(), total(w), upper_bound, certificate, _vertices=vertices, _left=left
    )
