"""The result type of every matcher."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.arithmetic import total
from lowloss.core.certificate import Certificate
from lowloss.core.checks import Weight

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Matching:
    """Vertex-disjoint edges, with a bound on how much better any other matching can be.

    Attributes
    ----------
    edges : list of pairs
        The matched pairs, in the caller's labels.
    edge_weights : list of numbers
        The weight of each of ``edges``.
    weight : int or float
        Their sum; an exact int where the weights are integers.
    upper_bound : int or float
        No matching of the graph weighs more.
    certificate : Certificate or None
        The duals that prove ``upper_bound``, where the method has them for the whole graph.
    """

    edges: list[tuple[Hashable, Hashable]]
    edge_weights: list[Weight]
    weight: Weight
    upper_bound: Weight
    certificate: Certificate | None = field(default=None, compare=False)

    @property
    def ratio(self) -> float:
        """``weight / upper_bound``: the matching has at least this share of the optimum."""
        return min(self.weight / self.upper_bound, 1.0) if self.upper_bound else 1.0

    def __len__(self) -> int:
        return len(self.edges)

    def __iter__(self) -> Iterator[tuple[Hashable, Hashable]]:
        return iter(self.edges)

    def __repr__(self) -> str:
        weight, bound = (
            x if isinstance(x, int) else f"{x:.10g}" for x in (self.weight, self.upper_bound)
        )
        proof = "no certificate" if self.certificate is None else "certified"
        return (
            f"<Matching: {len(self)} edge{'s' * (len(self) != 1)}, weight {weight}, "
            f"upper bound {bound}, ratio {self.ratio:.4f}, {proof}>"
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
        # Drawing is the one place where a result reaches up for the accepted graph types.
        from lowloss.formats.results.drawing import draw_matching

        return draw_matching(self, graph, pos, ax)


def labelled_matching(
    labels: Sequence[Hashable],
    u: NDArray[np.integer],
    v: NDArray[np.integer],
    w: NDArray[Any],
    upper_bound: Weight,
    certificate: Certificate | None = None,
) -> Matching:
    """Build a `Matching` from the vertex numbers and weights of its edges."""
    edges = [(labels[a], labels[b]) for a, b in zip(u.tolist(), v.tolist(), strict=True)]
    return Matching(edges, w.tolist(), total(w), upper_bound, certificate)
