"""An induced matching oracle for G / Omega from one for G (Algorithm 2, Lemma 5.11).

Stand in for each blossom by one random vertex, ask, and keep the largest of many answers. With
blossoms of at most gamma vertices, an (alpha, beta)-oracle gives an (alpha / (2 gamma^2),
beta * gamma)-oracle with high probability.

Departures:

- A blossom on both sides of a query is sampled once, not once a side. Otherwise the oracle may
  spend its whole answer on edges inside blossoms, which vanish on contraction.
- Where ``Parameters.sample_limit`` caps the samples, one query on all vertices of the blossoms
  comes first, and its answer, thinned to one edge a blossom, competes with the samples'. If the two
  sides share no blossom, as in every query of the search, that alone keeps alpha / (2 gamma - 1).
  The practical parameters rely on it, and take no samples.
"""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lowloss.paper.oracles import Answer, Asks, InducedQuery, Vertices, packed

Group = tuple[int, ...]
"""The vertices of one blossom."""


def sample_count(left_size: int, right_size: int, n: int) -> int:
    """Samples that fail with probability at most 1 / n^2, given each side's largest blossom."""
    return math.ceil(4 * left_size * right_size * math.log(n))


def contracted_matching(
    left: Sequence[Group],
    right: Sequence[Group],
    n: int,
    rng: np.random.Generator,
    sample_limit: int | None = None,
) -> Asks[Answer]:
    """Match ``left`` blossoms to ``right`` ones, and return the edges of G that join them.

    Examples
    --------
    Two triangles share the edge (2, 3). The oracle knows nothing of the triangles.

    >>> import networkx as nx
    >>> from lowloss.paper.oracles import bipartization, drive, greedy_oracle
    >>> graph = bipartization(6, nx.barbell_graph(3, 0).edges)
    >>> tries = contracted_matching([(0, 1, 2)], [(3, 4, 5)], 6, np.random.default_rng(0))
    >>> drive(tries, greedy_oracle(graph), graph.adjacent)
    [(2, 3)]
    """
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

    ``name_of`` gives, for each vertex, the one vertex after which its blossom is named.
    """
    if not len(left) or not len(right):
        return []
    best: Answer = []
    enough = n
    if sample_limit is not None:
        answer = yield InducedQuery(packed(left), packed(right))
        best, enough = _one_edge_each(answer, name_of), len(answer)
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


def _one_edge_each(answer: Answer, name_of: Vertices) -> Answer:
    """Thin a matching of G greedily, to a matching of the contracted graph."""
    if not answer:
        return []
    used_left: set[int] = set()
    used_right: set[int] = set()
    kept = []
    for edge, (a, b) in zip(answer, name_of[np.array(answer)].tolist(), strict=True):
        if a != b and a not in used_left and b not in used_right:
            used_left.add(a)
            used_right.add(b)
            kept.append(edge)
    return kept
