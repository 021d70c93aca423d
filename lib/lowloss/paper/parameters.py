"""Every knob of the reduction, with the paper's setting beside the one that we run.

The paper's constants serve its proofs. `Parameters.paper` takes each hidden constant as 1; at any
eps, its thresholds are below one edge and its limits beyond any graph, so the search is exact.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from lowloss.core.checks import check_eps

__all__ = ["Parameters"]


@dataclass(frozen=True)
class Parameters:
    """The settings of one run. Use ``dataclasses.replace`` to vary them.

    Attributes
    ----------
    resolution : int
        1 / eps, rounded up to an even number. Duals move in price units of W / resolution.
    blossom_limit : int
        Blossoms with this many vertices are dissolved at the end of a round (eps^-2).
    depth_limit : int
        The search follows at most this many matched edges from a root (l_max).
    size_limit : int
        A structure with this many vertices is put on hold (limit_h).
    round_limit : int
        Steps in a phase of the search (tau_max).
    small_answer : Fraction or float
        The search ignores an answer with fewer than this * n edges (beta), and any empty one.
    few_removed : Fraction or float
        The search ends with a phase that removed at most this * n structures (h * eps^2).
    sample_limit : int or None
        A cap on the O(gamma^2 log n) samples of Algorithm 2. With a cap, one query on the whole
        blossoms comes first and keeps the guarantee; None is the algorithm as in the paper.
    black_box_eps : Fraction or float
        The error allowed to the bipartite black box.
    lazy_share : float
        Under Lemma 3.3, a matching is rebuilt once updates may have cost this share of its weight.
    class_interval, class_padding : float
        A weight class spans a factor ``class_interval``, padded by ``class_padding`` on each side.
    class_eps : Fraction or float
        The eps of the additive matcher inside a weight class.
    buckets_per_edge : float
        Sparsification hashes the vertices into this many buckets per edge of a maximum matching.
    partitions : int
        How many independent hashings it keeps. The paper's number has a further factor of log n.
    contracts_blossoms : bool
        False takes Contract out of the search. That breaks it, and shows what blossoms are for.
    samples_structures : bool
        Algorithm 8 draws one stand-in for each structure, not for each blossom, which keeps the
        bound of B.15. It has no effect under a ``sample_limit``.
    as_proved : bool
        `reduction` stacks the layers as the proofs do: the paper's constants inside a weight class,
        laziness by eps * W * n, and ``partitions * log2(n)`` hashings for every guess of mu.
    """

    resolution: int
    blossom_limit: int
    depth_limit: int
    size_limit: int
    round_limit: int
    small_answer: Fraction | float
    few_removed: Fraction | float
    sample_limit: int | None
    black_box_eps: Fraction | float
    lazy_share: float
    class_interval: float
    class_padding: float
    class_eps: Fraction | float
    buckets_per_edge: float
    partitions: int
    contracts_blossoms: bool = True
    samples_structures: bool = False
    as_proved: bool = False

    def __post_init__(self) -> None:
        if self.resolution < 2 or self.resolution % 2:
            raise ValueError(f"resolution must be even and at least 2, not {self.resolution}")
        for name in ("blossom_limit", "depth_limit", "size_limit", "round_limit"):
            if getattr(self, name) < 2:
                raise ValueError(f"{name} must be at least 2, not {getattr(self, name)}")

    @classmethod
    def paper(cls, eps: float) -> "Parameters":
        """The setting of the proofs, for an oracle with alpha = 1."""
        resolution = _resolution(eps)
        step = Fraction(1, resolution)
        search_eps = step**6  # (beta / alpha) ** (1 / 13), at beta = eps ** 78
        scale = search_eps**2  # h
        return cls(
            resolution=resolution,
            blossom_limit=resolution**2,
            depth_limit=int(3 / search_eps),
            size_limit=int(6 / scale) + 1,
            round_limit=int(72 / (scale * search_eps)),
            small_answer=step**78,
            few_removed=scale * search_eps**2,
            sample_limit=None,
            black_box_eps=step**85,
            lazy_share=eps,
            class_interval=2,
            class_padding=resolution,
            class_eps=step**6,
            buckets_per_edge=resolution**3,  # W / eps, at W = eps ** -2
            partitions=resolution**6,
            samples_structures=True,
            as_proved=True,
        )

    @classmethod
    def practical(cls, eps: float) -> "Parameters":
        """A setting that runs in seconds. Its guarantee is measured, not proven.

        Its search limits are far below those that Lemma 5.7 assumes, so the deleted sets can pass
        that lemma's eps^2 * t * n. It takes no samples: the query on whole blossoms is enough.
        """
        resolution = _resolution(eps)
        depth_limit = 3 * resolution
        size_limit = 6 * resolution + 1
        # Weights within a factor 3 / eps then share a class. The two lighter neighbours that an
        # edge can displace unseen cost at most 2/3 of eps.
        padding = math.sqrt(3 / eps)
        return cls(
            resolution=resolution,
            blossom_limit=resolution**2,
            depth_limit=depth_limit,
            size_limit=size_limit,
            round_limit=4 * depth_limit * size_limit,
            small_answer=0,
            few_removed=0,
            sample_limit=0,
            black_box_eps=1 / resolution**4,
            lazy_share=eps / 6,
            class_interval=padding,
            class_padding=padding,
            # A near tie costs two price units, so 2/3 of eps; laziness, twice, takes the rest.
            # Several ties around one edge can cost more: see `with_classes_between`.
            class_eps=eps / (3 * padding),
            buckets_per_edge=8 / eps,
            partitions=5,
        )

    def with_classes_between(self) -> "Parameters":
        """Put a further weight class between each two. Their width and resolution stay the same.

        With the practical padding, an edge just above the top of one class is seen only by the
        class above it, whose price unit is coarse for that edge's light neighbours.
        """
        interval = math.sqrt(self.class_interval)
        padding = self.class_padding * math.sqrt(interval)
        return replace(self, class_interval=interval, class_padding=padding)


def _resolution(eps: float) -> int:
    # The allowance makes eps = 1 / 12 give 12, whichever way that float was rounded.
    return 2 * math.ceil(1 / (2 * check_eps(eps)) - 1e-9)
