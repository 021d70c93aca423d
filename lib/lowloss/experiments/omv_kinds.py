"""Matchers and OMv structures that are as bad as they may be, or broken on purpose."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lowloss.cited.journalled import DecrementalBlackBox
from lowloss.core.graph import Edge
from lowloss.paper.omv.problems import Bits, BruteForceOmv
from lowloss.paper.omv.rebuilding import RebuildingOmv


class HidingMatcher:
    """A decremental matcher that drops the eps share it may, all from the edges that matter.

    It expects an auxiliary graph, in which the higher half of each side is pendant vertices.
    """

    def __init__(self, side: int, edges: list[Edge], eps: float) -> None:
        self._side, self._eps = side, eps
        self._exact = DecrementalBlackBox(side, edges, eps)
        self._hidden: set[int] | None = None
        self.insert, self.checkpoint = self._exact.insert, self._exact.checkpoint

    def delete(self, left: int, right: int) -> None:
        self._exact.delete(left, right)
        self._hidden = None

    def rollback(self) -> None:
        self._exact.rollback()
        self._hidden = None

    def mate(self, left: int) -> int | None:
        if self._hidden is None:
            mates = ((u, self._exact.mate(u)) for u in range(self._side))
            matched = [(u, v) for u, v in mates if v is not None]
            useful = [u for u, v in matched if max(u, v) < self._side // 2]
            self._hidden = set(useful[: math.floor(self._eps * len(matched))])
        return None if left in self._hidden else self._exact.mate(left)


class NoisyOmv(BruteForceOmv):
    """Is wrong in exactly floor(gamma * n) rows: it hides ones first, and then invents some."""

    def __init__(self, matrix: ArrayLike, gamma: float, rng: np.random.Generator) -> None:
        super().__init__(matrix)
        self._errors, self._rng = math.floor(gamma * len(self.matrix)), rng

    def query(self, vector: ArrayLike) -> Bits:
        answer = super().query(vector)
        order = np.argsort(self._rng.random(len(answer)) - answer)
        answer[order[: self._errors]] ^= True
        return answer


class SilentOmv(BruteForceOmv):
    """Broken: reports no row at all."""

    def query(self, vector: ArrayLike) -> Bits:
        return np.zeros(len(self.matrix), dtype=bool)


class ForgetfulOmv(RebuildingOmv):
    """Broken: Lemma 7.4 without the scan of recent insertions."""

    def _scan(self, asked: Bits) -> list[int]:
        return []
