"""What the recheck in Algorithms 7 and 8 costs, when an answer crowds into a few structures.

There are k structures of gamma outer vertices each, and k targets. Every outer vertex is adjacent
to every target, so a largest matching has k edges, and it may take them from k / gamma structures.
Each structure can use only one of its edges.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lowloss.core.blossoms import FREE, Blossom
from lowloss.paper.contracted import Group
from lowloss.paper.oracles import Answer, InducedQuery, drive
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchObserver
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.phase import Phase

LOOPS = ["Algorithm 7", "Algorithm 8", "Algorithm 8, by structures"]


def crowded_trial(loop: str, gamma: int, k: int, seed: int) -> dict[str, Any]:
    """Count the answers of the longest loop, over an exact oracle, beside what two proofs allow.

    ``gamma`` must be odd. If every edge of an answer is used, two answers halve the largest
    matching that is left. If only one in 2 gamma + 1 is sure to be, it takes that many times more.
    """
    if loop not in LOOPS or gamma % 2 == 0:
        raise ValueError(f"loop must be one of {LOOPS}, and gamma odd; not {loop!r} and {gamma}")
    crowd, rng = _Crowd(loop == "Algorithm 7", gamma, k), np.random.default_rng(seed)
    parameters = Parameters.practical(0.1)
    if loop == LOOPS[2]:
        parameters = replace(parameters, sample_limit=None, samples_structures=True)
    halvings = math.log2(2 * k)
    return {
        "answers": crowd.longest_loop(parameters, rng),
        "allowed as printed": 1 + 2 * halvings,
        "allowed with the recheck": 1 + 2 * halvings * (2 * gamma + 1),
    }


class _Crowd(SearchObserver):
    """The graph, its exact oracle, and the structures as they stand before the loop.

    For Algorithm 7 a structure is one blossom, and a target is one end of a matched edge. For
    Algorithm 8 a structure is a star of matched edges, and a target is a free vertex.
    """

    def __init__(self, blossoms: bool, gamma: int, k: int) -> None:
        size = gamma if blossoms else 2 * gamma - 1
        roots, self._targets = range(0, k * size, size), range(k * size, k * size + k)
        pairs = [(root, v) for root in roots for v in range(root + 1, root + size, 2)]
        mate = [FREE] * (k * size + 2 * k)
        for u, v in [(v, v + 1) for _, v in pairs] + [
            (t, t + k) for t in self._targets if blossoms
        ]:
            mate[u], mate[v] = v, u
        self._forest = Forest([Blossom((v,)) for v in range(len(mate))], mate, 2, Counter())
        for root, v in pairs:
            self._forest.overtake(root, v, 1)
            if blossoms:
                self._forest.contract(root, v + 1)
        stride = 1 if blossoms else 2
        self._outer = {v for root in roots for v in range(root, root + size, stride)}
        self._most = 0

    def adjacent(self, u: int, v: int) -> bool:
        return min(u, v) in self._outer and max(u, v) in self._targets

    def oracle(self, query: InducedQuery) -> Answer:
        """Pair off in order. The graph is complete bipartite, so this is a largest matching."""
        answer: Answer = []
        for one, other in ((self._outer, self._targets), (self._targets, self._outer)):
            left, right = (
                [u for u in query.left if u in one],
                [v for v in query.right if v in other],
            )
            answer += zip(left, right, strict=False)
        return answer

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        self._most = max(self._most, answers)

    def longest_loop(self, parameters: Parameters, rng: np.random.Generator) -> int:
        phase = Phase(self._forest, self.adjacent, parameters, rng, self)
        drive(phase.run(), self.oracle, self.adjacent)
        return self._most
