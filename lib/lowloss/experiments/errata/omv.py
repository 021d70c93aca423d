"""Algorithm 3 as printed, and the matrices on which that differs from the repaired one."""

import numpy as np

from lowloss.core.graph import Edge
from lowloss.paper.omv.decremental import MatcherOmv
from lowloss.paper.omv.problems import Bits


class PrintedMatcherOmv(MatcherOmv):
    """Takes each reported row out of S, and deletes its pendant edge once more.

    That edge went when the subset was prepared. We read the second deletion as doing nothing; a
    matcher that refuses absent edges would stop there instead.
    """

    def _move_on(self, rows: list[int], matched: list[Edge]) -> None:
        reported = {row for row, _ in matched}
        rows[:] = [row for row in rows if row not in reported]


def shared_columns(n: int, rows_per_column: int) -> Bits:
    """Return a matrix with a single 1 in each row, and several rows to each column that is used.

    >>> shared_columns(2, 2).astype(int).tolist()
    [[1, 0], [1, 0]]
    """
    matrix = np.zeros((n, n), dtype=bool)
    matrix[np.arange(n), np.arange(n) // rows_per_column] = True
    return matrix


def printed_sides(matrix: Bits) -> tuple[set[str], list[tuple[str, str]]]:
    """Return the side L of Algorithm 3's graph, and its edges. A prime marks a pendant vertex."""
    rows, columns = ([f"{side}{i}" for i in range(len(matrix))] for side in "rc")
    pendants = [(vertex, f"{vertex}'") for vertex in rows + columns]
    ones = [(rows[i], columns[j]) for i, j in np.argwhere(matrix)]
    return {*rows, *(f"{row}'" for row in rows)}, pendants + ones
