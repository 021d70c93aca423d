"""pandas edge tables as graphs."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.core.graph import WeightedGraph, normalise
from lowloss.formats.tables.column_names import Roles, UnclearColumns, roles_by_name


def from_frame(frame: pd.DataFrame, weight: Hashable | None, combine: str) -> WeightedGraph:
    """Read one edge from each row. Vertices are numbered in order of first appearance."""
    if frame.shape == (0, 0):
        return normalise([], [], [], [], combine)
    try:
        roles = _roles(frame, weight)
    except UnclearColumns as unclear:
        raise ValueError(
            f"{unclear}; name the vertex columns 'source' and 'target', and pass weight=COLUMN "
            "(or weight=None for no weights)"
        ) from None
    first, second = frame.iloc[:, roles.u], frame.iloc[:, roles.v]
    plain_numbers = first.dtype == second.dtype and first.dtype.kind in "iu"
    ends = [column.to_numpy(dtype=None if plain_numbers else object) for column in (first, second)]
    numbers, labels = pd.factorize(np.column_stack(ends).ravel())
    for position in np.flatnonzero(numbers < 0)[:1]:
        row = frame.index.tolist()[position // 2]
        raise ValueError(f"row {row!r} of the edge table is missing a vertex")
    if roles.weight is None:
        weights = np.ones(len(frame), dtype=np.int64)
    else:
        weights = _weights(frame.iloc[:, roles.weight])
    return normalise(labels.tolist(), numbers[0::2], numbers[1::2], weights, combine)


def _roles(frame: pd.DataFrame, weight: Hashable | None) -> Roles:
    names = frame.columns.tolist()
    if weight not in (None, "weight", *names):
        raise ValueError(f"the edge table has no column {weight!r}; it has {names}")
    if weight in (None, "weight") and names in ([0, 1], [0, 1, 2], [0, 1, 2, 3]):
        return Roles(0, 1, 2 if weight and len(names) > 2 else None)
    numeric = [dtype.kind in "iuf" for dtype in frame.dtypes]
    position = names.index(weight) if weight in names else None
    return roles_by_name(names, numeric, weight=position, weighted=weight is not None)


def _weights(column: pd.Series) -> NDArray[Any]:
    """None and pandas' NA are missing weights, so 1. NaN stays, to be refused with its edge."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy()
    values = (1 if value is None or value is pd.NA else value for value in column.tolist())
    return np.fromiter(values, dtype=object, count=len(column))
