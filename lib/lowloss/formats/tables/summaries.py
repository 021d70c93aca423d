"""Rows of a matrix that say nothing new: the sum, mean, least or greatest of the others."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


@np.errstate(all="ignore")
def summaries(cells: NDArray[Any], named: list[int]) -> list[int]:
    """Return the rows that sum up the others in every column. NaN is an empty cell.

    A sum may stand anywhere. The other kinds occur by chance among small numbers, so they count
    only in rows that are ``named`` as summaries, or in the last three.

    >>> summaries(np.array([[1, 5, 9], [4, 2, 7], [7, 8, 3], [4, 5, 6.3]]), [])
    [3]
    """
    if named and _sum_up(cells[named], np.delete(cells, named, axis=0)):
        return named
    for end in range(max(len(cells) - 3, 2), len(cells)):
        if _sum_up(cells[end:], cells[:end]) and _are_telling(cells[end:], cells[:end]):
            return [*range(end, len(cells))]
    some = np.where(np.isnan(cells), 0, cells)
    first = some[:, :1]
    if not (abs(2 * first - first.sum()) <= 1e-3 * abs(first)).any():
        return []  # a sum is half of its column, and as a rule the first column has none
    sums = (abs(2 * some - some.sum(axis=0)) <= 1e-3 * abs(some)).all(axis=1) & some.any(axis=1)
    telling = sums.sum() == 1 < some.shape[1] and (np.count_nonzero(some, axis=0) > 2).any()
    return np.flatnonzero(sums).tolist() if telling else []


def _are_telling(rows: NDArray[Any], others: NDArray[Any]) -> bool:
    """Flags, and copies of other rows, are often the least or the greatest."""
    varied = all(len({*row[row == row]}) > 2 for row in rows)
    return varied and not (others == rows[:, None]).all(axis=2).any()


def _sum_up(rows: NDArray[Any], others: NDArray[Any]) -> bool:
    """Tell whether each row is one kind of summary throughout. As a rule, one cell refutes it."""
    for row in rows[::-1]:
        kinds = {0, 1, 2, 3}
        for cell, column in zip(row.tolist(), others.T, strict=True):
            if len(rest := column[column == column]):
                total, least, most = float(rest.sum()), float(rest.min()), float(rest.max())
                values = total, total / len(rest), least, most
                slack = 1e-3 * abs(total), (most - least) / 20 + 1e-9 * abs(most), 0, 0  # rounding
                kinds = {kind for kind in kinds if not abs(cell - values[kind]) > slack[kind]}
            if not kinds:
                return False
    return len(others) > 0
