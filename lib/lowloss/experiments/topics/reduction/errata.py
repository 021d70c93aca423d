"""Corrections to Sections 3 and 6, each with a small demonstration."""

import pandas as pd

from lowloss.experiments.harness.ledger import Correction
from lowloss.experiments.rivals.exact import optimum
from lowloss.paper.extension import Extension
from lowloss.paper.parameters import Parameters

BOX_SIZE = Correction(
    "Theorems 1.1, 1.8, 6.5 and 6.6",
    "slip",
    "The last step of the proof of 6.5 puts eps^6 for eps, but not in the size of the black box's "
    "graph. In 6.5 and 6.6, read O(n / eps^6) vertices. Theorems 1.1 and 1.8 also divide eps by "
    "log(1 / eps), which makes the graph larger, yet they print that logarithm in the denominator. "
    "There, read O(n (log(1 / eps) / eps)^6) vertices. The same goes for m and the edges.",
    changes="statement",
)
APPROXIMATE_MATCHING = Correction(
    "Section 3, approximate MWM", "slip", "The left side should be w(M), not mu(G)."
)
LAZY_OPTIMUM = Correction(
    "Proof of Lemma 6.1", "slip", "The last line should have mu_w(G_t), not w(G_t)."
)


def box_sizes() -> pd.DataFrame:
    """`BOX_SIZE`: the extension of one edge, with the paper's parameters.

    >>> (box_sizes().vertices // [2**6, 4**6, 6**6]).tolist()
    [4, 4, 4]
    """
    rows = {}
    for inverse in (2, 4, 6):
        extension = Extension(2, int(1 / Parameters.paper(1 / inverse).class_eps), max_weight=1)
        rows[inverse] = 2 * extension.side, sum(1 for _ in extension.edges_of(0, 1, 1))
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["vertices", "edges"])
    return table.rename_axis("1 / eps")


def triangle_slips() -> dict[str, bool]:
    """`APPROXIMATE_MATCHING`, `LAZY_OPTIMUM`: does a best matching of a triangle pass as printed?

    >>> triangle_slips()
    {'mu(G) >= mu_w(G)': False, 'w(M) >= w(G)': False}
    """
    triangle = [(0, 1, 10), (1, 2, 10), (0, 2, 10)]
    size, best = optimum(edge[:2] for edge in triangle), optimum(triangle)
    return {"mu(G) >= mu_w(G)": size >= best, "w(M) >= w(G)": best >= sum(w for *_, w in triangle)}
