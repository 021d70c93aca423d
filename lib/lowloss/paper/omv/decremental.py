"""Decremental OMv from a decremental matcher (Algorithm 3, Lemma 7.5).

Two rounds of sampling dispose of the rows and the columns that have many ones. The matcher then
reports rows for as long as it finds eps * n disjoint ones. When it stops, a few lines with few ones
each cover all that is left, so at most 3 sqrt(eps) n rows are missed.

Departures, both shown in the errata notebook:

- After reporting a row, the printed loop deletes that row's pendant edge, which is already gone, so
  the matching never moves on. We delete the matched edge, and keep the row in S. Sampling leaves at
  most n eps^(-1/4) such edges, which replaces n in the bound on the matcher's work.
- A pendant vertex lies on the side opposite to its neighbour.

The paper reads the matching through its changes. A black box here offers only ``mate``, so each
pass reads every row of S.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from lowloss.cited.black_boxes import UndoableBlackBox
from lowloss.cited.journalled import DecrementalBlackBox
from lowloss.core.checks import check_eps
from lowloss.core.graph import Edge
from lowloss.paper.omv.problems import Bits, OmvCost, as_matrix, as_vector, check_entry

UndoableFactory = Callable[[int, list[Edge], float], UndoableBlackBox]

_FIRST_BLOCK, _LARGEST_BLOCK = 64, 1 << 16


class MatcherOmv:
    """A `DecrementalOmv`. It never reports a row wrongly; it can only miss one.

    ``sampling`` is the constant in the two sample counts, T_L and T_R.

    >>> omv = MatcherOmv([[1, 0], [1, 1]], eps=1e-12, rng=np.random.default_rng(0))
    >>> omv.delete(1, 1)
    >>> omv.query([1, 0]).tolist(), omv.query([0, 1]).tolist()
    ([True, True], [False, False])
    """

    def __init__(
        self,
        matrix: ArrayLike,
        *,
        eps: float,
        rng: np.random.Generator,
        black_box: UndoableFactory = DecrementalBlackBox,
        sampling: float = 10,
        cost: OmvCost | None = None,
    ) -> None:
        self._eps, self._matrix = check_eps(eps), as_matrix(matrix)
        self._n = n = len(self._matrix)
        self._rng, self.cost = rng, cost or OmvCost()
        self._samples = sampling * n * n * math.log(n)
        pendants = [edge for i in range(n) for edge in ((i, n + i), (n + i, i))]
        ones = [(row, column) for row, column in np.argwhere(self._matrix).tolist()]
        self._box = black_box(2 * n, pendants + ones, eps)

    def delete(self, row: int, column: int) -> None:
        check_entry(row, column, self._n)
        if self._matrix[row, column]:
            self._delete_edge(row, column)
            self._matrix[row, column] = False

    def query(self, vector: ArrayLike) -> Bits:
        columns = as_vector(vector, self._n)  # T
        rows = np.ones(self._n, dtype=bool)  # S
        self._sample_rows(rows, columns)
        self._sample_columns(rows, columns)
        answer = ~rows
        if rows.any() and columns.any():
            self._box.checkpoint()
            try:
                found = self._match(np.flatnonzero(rows).tolist(), np.flatnonzero(columns).tolist())
            finally:
                self._box.rollback()
            answer[found] = True
            self.cost.rows_by_matching += len(found)
        return answer

    def _sample_rows(self, rows: Bits, columns: Bits) -> None:
        """Afterwards no row has more than eps^(-1/4) ones, with high probability."""
        for row, _ in self._hits(rows, columns, math.floor(self._samples * self._eps**0.25)):
            rows[row] = False
            self.cost.rows_by_sampling += 1

    def _sample_columns(self, rows: Bits, columns: Bits) -> None:
        """Afterwards no column has more than eps^(-1/2) ones, with high probability."""
        for _, column in self._hits(rows, columns, math.floor(self._samples * self._eps**0.5)):
            found = rows & self._matrix[:, column]
            self.cost.probes += int(rows.sum())
            self.cost.rows_by_columns += int(found.sum())
            rows[found] = columns[column] = False

    def _hits(self, rows: Bits, columns: Bits, samples: int) -> Iterator[Edge]:
        """Probe random entries, and yield the ones. The caller may shrink the sets in between."""
        block = _FIRST_BLOCK
        while samples and rows.any() and columns.any():
            s, t = (
                self._rng.choice(np.flatnonzero(lines), min(block, samples))
                for lines in (rows, columns)
            )
            # Draws after the first hit are thrown away, since they came from the old sets.
            ones = np.flatnonzero(self._matrix[s, t])
            used = int(ones[0]) + 1 if len(ones) else len(s)
            samples -= used
            self.cost.probes += used
            block = min(max(2 * used, _FIRST_BLOCK), _LARGEST_BLOCK)
            if len(ones):
                yield s[ones[0]], t[ones[0]]

    def _match(self, rows: list[int], columns: list[int]) -> list[int]:
        """Return the rows that the matcher finds, once it is confined to these lines."""
        for row in rows:
            self._delete_edge(row, self._n + row)
        for column in columns:
            self._delete_edge(self._n + column, column)
        found: dict[int, None] = {}
        asked = set(columns)
        while True:
            self.cost.passes += 1
            mates = ((row, self._box.mate(row)) for row in rows)
            matched = [(row, mate) for row, mate in mates if mate is not None and mate in asked]
            if len(matched) < self._eps * self._n:
                return list(found)
            found.update((row, None) for row, _ in matched)
            self._move_on(rows, matched)

    def _move_on(self, rows: list[int], matched: list[Edge]) -> None:
        """Make the next pass see other edges. This is where the printed algorithm differs."""
        for row, column in matched:
            self._delete_edge(row, column)

    def _delete_edge(self, left: int, right: int) -> None:
        self._box.delete(left, right)
        self.cost.matcher_deletions += 1
