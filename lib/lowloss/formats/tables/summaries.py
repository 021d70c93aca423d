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
        rows, others = cells[end:], cells[:end]
        # Flags, and copies of other rows, are often the least or the greatest.
        varied = all(len({x for x in row if x == x}) > 2 for row in rows.tolist())
        if varied and _sum_up(rows, others) and not (others == rows[:, None]).all(axis=2).any():
            return [*range(end, len(cells))]
    some = np.where(np.isnan(cells), 0, cells)
    sums = (abs(2 * some - some.sum(axis=0)) <= 1e-3 * abs(some)).all(axis=1) & some.any(axis=1)
    telling = sums.sum() == 1 < some.shape[1] and (np.count_nonzero(some, axis=0) > 2).any()
    return np.flatnonzero(sums).tolist() if telling else []


def _sum_up(rows: NDArray[Any], others: NDArray[Any]) -> bool:
    """Tell whether each row is one kind of summary throughout. As a rule, one column refutes it."""
    fits = [[True] * 4 for _ in rows]
    for own, column in zip(rows.T.tolist(), others.T, strict=True):
        if rest := column[column == column].tolist():
            total, least, most = sum(rest), min(rest), max(rest)
            mean = total / len(rest), (most - least) / 20 + 1e-9 * abs(most)  # it may be rounded
            kinds = (total, 1e-3 * abs(total)), mean, (least, 0), (most, 0)
            for x, fit in zip(own, fits, strict=True):
                fit[:] = (
                    ok and not abs(x - y) > by for ok, (y, by) in zip(fit, kinds, strict=True)
                )
            if not all(map(any, fits)):
                return False
    return len(others) > 0
