"""Larsen and Williams' online matrix-vector multiplication (OMv), and a matching oracle on it.

This is behind Lemma 1.2, which Liu proved for bipartite graphs, and Mitrović and Sheu for all; see
docs/references.md. The paper cites the lemma without giving it, so this is a reconstruction.

A query is a rectangle of the n x n matrix: some rows, and some columns. Random probes deal with its
dense rows, and what is left has few ones. Those are listed. A cell is *unseen* unless it lies in a
remembered rectangle, whose ones are all kept in a list, so only unseen cells have to be read. A
query with more than n^2 / Z of them is itself remembered, which can happen fewer than Z times.

Departures:

- To find the unseen cells is to find the orthogonal pairs among the signatures of rows and columns.
  We compare every pair. The polynomial method, which saves a factor 2^Omega(sqrt(log n)) in that
  step and only for enormous n, is left out. So cells read fall below n^2, but time does not.
- A product probes all its rows at once and lists the rest, where the cited algorithm cuts the
  matrix into blocks and asks of each whether a rectangle holds a 1.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lowloss.cited.probing import EdgeList, Ends, Greedy, Indices, Matrix, ProbingOracle, Query
from lowloss.core.graph import Edge
from lowloss.core.products import exact_product

__all__ = ["LarsenWilliams"]


class LarsenWilliams(ProbingOracle):
    """Boolean products and maximal induced matchings. Chance affects the cost, never correctness.

    ``limit`` is Z, by default 2^sqrt(log n); 1 remembers nothing. ``cost`` counts the cells read as
    "probes" and as "unseen", the entries of the list read as "listed", and "signature pairs".
    ``observer`` is shown the rows and columns of each rectangle that is listed, and which of its
    cells are read.

    >>> omv = LarsenWilliams(3, [(0, 1), (1, 1), (2, 0)], np.random.default_rng(0))
    >>> omv.product([False, True, False]).tolist()
    [True, True, False]
    >>> omv(([1, 2], [0, 1]))
    [(1, 1), (2, 0)]
    """

    _signatures: NDArray[np.bool_]  # by side, vertex and rectangle

    def __init__(
        self,
        side: int,
        edges: Iterable[Edge],
        rng: np.random.Generator,
        limit: int | None = None,
        observer: Callable[[Indices, Indices, NDArray[np.bool_]], None] | None = None,
    ) -> None:
        super().__init__(side)
        if limit is not None and limit < 1:
            raise ValueError(f"limit must be at least 1, not {limit!r}")
        self.limit = limit or math.ceil(2 ** math.sqrt(math.log2(side or 1)))
        self.budget = math.isqrt(side)
        """The probes in each row of a query."""
        self._rng, self._few, self._observer = rng, side * side / self.limit, observer
        self._matrix, self._known = Matrix(side, edges, self.cost), EdgeList(side, self.cost)
        self._forget()

    @property
    def rectangles(self) -> int:
        """How many are remembered."""
        return self._signatures.shape[2]

    def adjacent(self, left: int, right: int) -> bool:
        return (left, right) in self._matrix

    def product(self, vector: ArrayLike) -> NDArray[np.bool_]:
        """Return, for each row, whether it has a 1 in a column where ``vector`` is true."""
        if np.shape(vector) != (self.side,):
            raise ValueError(f"the vector must have shape ({self.side},), not {np.shape(vector)}")
        columns, result = np.flatnonzero(vector), np.zeros(self.side, dtype=bool)
        hits, _ = self._matrix.sample(np.arange(self.side), columns, self.budget, self._rng)
        result[hits] = True
        if len(columns) > self.budget:
            result[self._ones(np.flatnonzero(~result), columns)[0]] = True
        return result

    def __call__(self, query: Query) -> list[Edge]:
        greedy = Greedy(*query)
        probes_see_all = len(greedy.right) <= self.budget
        greedy.offer(self._matrix.sample(greedy.left, greedy.right, self.budget, self._rng))
        if not probes_see_all:
            greedy.offer(self._ones(greedy.left, greedy.right))
        return greedy.edges

    def unseen(self, rows: Indices, columns: Indices) -> NDArray[np.bool_]:
        """Return which cells of a rectangle lie in no remembered one.

        A row's signature says which remembered rectangles hold it, and so does a column's.
        """
        return exact_product(self._signatures[0, rows], self._signatures[1, columns].T) == 0

    def _ones(self, rows: Indices, columns: Indices) -> Ends:
        """List all the ones of a rectangle. The probes have made it likely that they are few."""
        if len(rows) * len(columns) <= self._few:
            return self._read(rows, columns, np.ones((len(rows), len(columns)), dtype=bool))
        known = self._known.within(rows, columns)
        self.cost["signature pairs"] += len(rows) * len(columns)
        unseen = self.unseen(rows, columns)
        fresh = self._read(rows, columns, unseen)
        if np.count_nonzero(unseen) > self._few:
            self._remember(rows, columns, fresh)
        return np.append(known[0], fresh[0]), np.append(known[1], fresh[1])

    def _read(self, rows: Indices, columns: Indices, wanted: NDArray[np.bool_]) -> Ends:
        self.cost["unseen"] += int(np.count_nonzero(wanted))
        if self._observer:
            self._observer(rows, columns, wanted)
        # NumPy fetches a block faster than scattered cells; only the wanted ones are used.
        i, j = (self._matrix.cells[rows][:, columns] & wanted).nonzero()
        return rows[i], columns[j]

    def _remember(self, rows: Indices, columns: Indices, ones: Ends) -> None:
        bit = np.zeros((2, self.side, 1), dtype=bool)
        bit[0, rows] = bit[1, columns] = 1
        self._signatures = np.concatenate([self._signatures, bit], axis=2)
        for left, right in zip(ones[0].tolist(), ones[1].tolist(), strict=True):
            self._known.insert(left, right)

    def _update(self, left: int, right: int, present: bool) -> None:
        self._matrix.cells[left, right] = present
        if not present:
            if (left, right) in self._known:
                self._known.delete(left, right)
        elif self._signatures[0, left] @ self._signatures[1, right]:
            self._known.insert(left, right)
            self._logged += 1
            if self._logged > self._few:  # reading it all again costs Z cells for each of these
                self._forget()

    def _forget(self) -> None:
        self._signatures = np.zeros((2, self.side, 0), dtype=bool)
        self._known.drain()
        self._logged = 0
