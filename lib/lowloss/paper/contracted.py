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
"""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from lowloss.paper.oracles import Answer, Asks, InducedQuery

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
    """Match ``left`` blossoms to ``right`` ones, and return the edges of G that join them."""
    if not left or not right:
        return []
    whole = InducedQuery(list(chain.from_iterable(left)), list(chain.from_iterable(right)))
    if len(whole.left) == len(left) and len(whole.right) == len(right):
        return (yield whole)  # nothing is contracted, so every sample would be this query

    samples = sample_count(max(map(len, left)), max(map(len, right)), n)
    best: Answer = []
    enough = min(len(left), len(right))
    if sample_limit is not None:
        answer = yield whole
        best = _one_edge_each(answer, left, right)
        samples, enough = min(samples, sample_limit), min(enough, len(answer))

    blossoms = [group for group in dict.fromkeys(chain(left, right)) if len(group) > 1]
    sizes = np.array([len(group) for group in blossoms])
    for _ in range(samples):
        if len(best) >= enough:
            break
        picks = zip(blossoms, rng.integers(sizes).tolist(), strict=True)
        chosen = {group[0]: group[pick] for group, pick in picks}
        answer = yield InducedQuery(
            *([chosen.get(group[0], group[0]) for group in side] for side in (left, right))
        )
        best = max(best, answer, key=len)
    return best


def _one_edge_each(answer: Answer, left: Sequence[Group], right: Sequence[Group]) -> Answer:
    """Thin a matching of G greedily, to a matching of the contracted graph."""
    if not answer:
        return []
    name = {v: group[0] for group in chain(left, right) if len(group) > 1 for v in group}
    used_left: set[int] = set()
    used_right: set[int] = set()
    kept = []
    for u, v in answer:
        a, b = name.get(u, u), name.get(v, v)
        if a != b and a not in used_left and b not in used_right:
            used_left.add(a)
            used_right.add(b)
            kept.append((u, v))
    return kept
