"""An induced matching oracle for G / Omega from one for G (Algorithm 2, Lemma 5.11).

Stand in for each blossom by one random vertex, ask, and keep the largest of many answers. With
blossoms of at most gamma vertices, an (alpha, beta)-oracle gives an (alpha / (2 gamma^2),
beta * gamma)-oracle with high probability.

`sampled_matching` is the algorithm as one reads it. The stack runs `match_blossoms`, which is the
same on arrays, and samples only under `Parameters.paper`. With the practical constants it asks once
about whole blossoms instead (`lowloss.paper.whole_blossoms`).

Departure: a blossom on both sides of a query is sampled once, not once a side. Otherwise the oracle
may spend its whole answer on edges inside blossoms, which vanish on contraction.
"""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lowloss.paper.oracles import Answer, Asks, InducedQuery, Vertices, packed
from lowloss.paper.whole_blossoms import match_whole_blossoms

__all__ = ["Group", "contracted_matching", "match_blossoms", "sample_count", "sampled_matching"]

Group = tuple[int, ...]
"""The vertices of one blossom."""


def sampled_matching(
    left: Sequence[Group], right: Sequence[Group], n: int, rng: np.random.Generator
) -> Asks[Answer]:
    """Match ``left`` blossoms to ``right`` ones, and return the edges of G that join them.

    Two triangles are joined by the edge (2, 3). The oracle knows nothing of the triangles.

    >>> import networkx as nx
    >>> from lowloss.paper.oracles import bipartization, drive, greedy_oracle
    >>> graph = bipartization(6, nx.barbell_graph(3, 0).edges)
    >>> tries = sampled_matching([(0, 1, 2)], [(3, 4, 5)], 6, np.random.default_rng(0))
    >>> drive(tries, greedy_oracle(graph), graph.adjacent)
    [(2, 3)]
    """
    blossoms = list(dict.fromkeys([*left, *right]))
    sizes = [len(blossom) for blossom in blossoms]
    gamma = max(sizes, default=0)
    best: Answer = []
    for _ in range(sample_count(gamma, gamma, n)):
        # The repair: one draw for each blossom, even if it is on both sides.
        draws = rng.integers(sizes).tolist()
        stand_in = {blossom: blossom[i] for blossom, i in zip(blossoms, draws, strict=True)}
        answer = yield InducedQuery([stand_in[b] for b in left], [stand_in[b] for b in right])
        if len(answer) > len(best):
            best = answer
    return best


def sample_count(left_size: int, right_size: int, n: int) -> int:
    """Return enough tries to fail with probability 1 / n^2, given each side's largest blossom.

    A try succeeds with probability at least p = 1 / (2 * left_size * right_size), and
    (1 - p)^k is at most exp(-p k).
    """
    return math.ceil(4 * left_size * right_size * math.log(n))


def contracted_matching(
    left: Sequence[Group],
    right: Sequence[Group],
    n: int,
    rng: np.random.Generator,
    sample_limit: int | None = None,
) -> Asks[Answer]:
    """Run `match_blossoms` on the arguments that `sampled_matching` takes."""
    name = {vertex: group[0] for group in chain(left, right) for vertex in group}
    name_of = np.arange(max(name, default=0) + 1)
    name_of[list(name)] = list(name.values())
    on_left, on_right = (np.fromiter(chain.from_iterable(side), np.int64) for side in (left, right))
    return (yield from match_blossoms(on_left, on_right, name_of, n, rng, sample_limit))


def match_blossoms(
    left: Vertices,
    right: Vertices,
    name_of: Vertices,
    n: int,
    rng: np.random.Generator,
    sample_limit: int | None,
) -> Asks[Answer]:
    """Algorithm 2 on arrays: each side lists all the vertices of its blossoms.

    ``name_of`` gives, for each vertex, the one vertex after which its blossom is named. The tries
    stop once no answer can be larger. A ``sample_limit`` caps them, which would void the lemma, so
    `match_whole_blossoms` then goes first and the tries can only improve on its answer.
    """
    if not len(left) or not len(right):
        return []
    best: Answer = []
    enough = n
    if sample_limit is not None:
        best, enough = yield from match_whole_blossoms(left, right, name_of)
        if sample_limit == 0 or len(best) == enough:
            return best

    sides = _Side(left, name_of), _Side(right, name_of)
    gammas = [int(side.sizes.max()) for side in sides]
    # If nothing is contracted, all samples are the same.
    samples = sample_count(gammas[0], gammas[1], n) if max(gammas) > 1 else 1
    enough = min(enough, *(len(side.names) for side in sides))
    for _ in range(samples if sample_limit is None else min(samples, sample_limit)):
        if len(best) >= enough:
            break
        draws = rng.random(len(name_of))  # one for each name, shared by the two sides
        answer = yield InducedQuery(*(side.stand_ins(draws) for side in sides))
        best = max(best, answer, key=len)
    return best


class _Side:
    """The blossoms on one side of a query, each a run of ``vertices``."""

    def __init__(self, vertices: Vertices, name_of: Vertices) -> None:
        self.vertices = vertices[np.lexsort((vertices, name_of[vertices]))]
        self.names, self.starts, self.sizes = np.unique(
            name_of[self.vertices], return_index=True, return_counts=True
        )

    def stand_ins(self, draws: NDArray[np.float64]) -> Sequence[int]:
        """Pick one vertex of each blossom, by its draw from [0, 1)."""
        return packed(self.vertices[self.starts + (draws[self.names] * self.sizes).astype(int)])
