"""Algorithm 2 as printed: a blossom on both sides of a query is sampled once for each side."""

from collections.abc import Sequence

import numpy as np

from lowloss.paper.contracted import Group, sample_count
from lowloss.paper.oracles import Answer, Asks, InducedQuery


def printed_contracted_matching(
    left: Sequence[Group], right: Sequence[Group], n: int, rng: np.random.Generator
) -> Asks[Answer]:
    """Return the largest answer, less the edges that vanish on contraction."""
    best: Answer = []
    for _ in range(sample_count(max(map(len, left)), max(map(len, right)), n)):
        sides = ([group[rng.integers(len(group))] for group in side] for side in (left, right))
        best = max(best, (yield InducedQuery(*sides)), key=len)
    blossom = {vertex: group for group in (*left, *right) for vertex in group}
    return [(u, v) for u, v in best if blossom[u] != blossom[v]]
