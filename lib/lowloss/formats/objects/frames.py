"""pandas tables as graphs: one edge in each row, or a matrix."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.formats.doubts import warn
from lowloss.formats.objects.matrices import Grid, array_grid, grid_rows, rows_of_columns
from lowloss.formats.objects.sequences import resembles_matrix
from lowloss.formats.rows import EdgeRows, WeightChoice, agree, as_weights, loops_hint
from lowloss.formats.tables.column_names import (
    Roles,
    UnclearColumns,
    is_known_name,
    roles_by_name,
    sides_hint,
)

_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal")
_AS_MATRIX = (
    "if it is a matrix of weights, pass lowloss.from_matrix(table), with two_sided=True if rows "
    "and columns are different things"
)


def frame_rows(
    frame: pd.DataFrame, weight: WeightChoice, two_sided: bool, minimize: bool
) -> EdgeRows:
    """Vertices are numbered in order of first appearance."""
    if frame.shape == (0, 0) or is_matrix(frame):
        return grid_rows(frame_grid(frame, two_sided), two_sided, warn).weighed(weight)
    try:
        roles = _roles(frame, None if callable(weight) else weight, minimize)
    except UnclearColumns as unclear:
        raise ValueError(
            f"{unclear}; name the vertex columns 'source' and 'target', and pass weight=COLUMN "
            "(or weight=None for no weights)" + f"; {_AS_MATRIX}" * _is_grid(frame)
        ) from None
    first, second = frame.iloc[:, roles.u], frame.iloc[:, roles.v]
    plain_numbers = first.dtype == second.dtype and first.dtype.kind in "iu"
    plain_numbers = plain_numbers and not (first.hasnans or second.hasnans)
    ends = [column.to_numpy(dtype=None if plain_numbers else object) for column in (first, second)]
    numbers, labels = pd.factorize(np.column_stack(ends).ravel())
    for position in np.flatnonzero(numbers < 0)[:1]:
        row = frame.index.tolist()[position // 2]
        raise ValueError(f"row {row!r} of the edge table is missing a vertex")
    if roles.weight is None:
        weights = np.ones(len(frame), dtype=np.int64)
    else:
        weights = _weights(frame.iloc[:, roles.weight])
    rows = EdgeRows(labels.tolist(), numbers[0::2], numbers[1::2], weights)
    if _may_be_matrix(frame, two_sided):
        warn(f"each row of the table was read as an edge; {_AS_MATRIX}")
    elif not two_sided and (hint := loops_hint(rows) or sides_hint(second.name, rows.u, rows.v)):
        warn(hint)
    if callable(weight):
        records = zip(first, second, frame.to_dict("records"), strict=True)
        return rows.with_computed([weight(*record) for record in records])
    return rows


def is_matrix(frame: pd.DataFrame) -> bool:
    """Tell whether the rows have the labels of the columns."""
    if frame.shape[1] - frame.shape[0] not in (0, 1):
        return False
    frame = _with_row_labels(frame)
    n, found = len(frame), rows_of_columns(frame.index.tolist(), frame.columns.tolist())
    if len(found) != n or set(found) != set(range(n)) or not _is_grid(frame):
        return False
    rows, columns = ({*map(str, labels)} for labels in frame.axes)
    if n > 4 or frame.index.dtype.kind not in "iu" or rows == columns != {*map(str, range(n))}:
        return True
    # Up to four unnamed edges have equal labels too, by accident.
    _, _, values, present = frame_grid(frame, two_sided=False)
    values = np.where(present, values, 0)
    diagonal = set(values.diagonal().tolist())
    return agree(values, values.T) and (diagonal == {0} or (diagonal == {1} and n > 2))


def frame_grid(frame: pd.DataFrame, two_sided: bool) -> Grid:
    frame = _with_row_labels(frame)
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if not two_sided and len(rows) == len(columns):
        numbers = list(range(len(rows)))
        if rows == numbers and None in rows_of_columns(rows, columns):
            rows = columns
        elif columns == numbers and None in rows_of_columns(rows, columns):
            columns = rows
    plain = all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in frame.dtypes)
    return array_grid(frame.to_numpy(dtype=None if plain else object), rows, columns)


def _with_row_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """`pandas.read_csv` leaves the labels of the rows in the first column, unless told."""
    if frame.shape[1] < 2 or not frame.index.equals(pd.RangeIndex(len(frame))):
        return frame
    first = frame.iloc[:, 0]
    if first.name == "Unnamed: 0" or pd.api.types.infer_dtype(first) == "string":
        return frame.iloc[:, 1:].set_axis(first.tolist())
    return frame


def _is_numeric(column: pd.Series) -> bool:
    if column.dtype.kind in "iuf":
        return True
    return pd.api.types.infer_dtype(column.dropna().astype(object)) in _NUMBERS


def _is_grid(frame: pd.DataFrame) -> bool:
    columns = (column for _, column in _with_row_labels(frame).items())
    return all(x.dtype.kind == "b" or _is_numeric(x) or x.isna().all() for x in columns)


def _may_be_matrix(frame: pd.DataFrame, two_sided: bool) -> bool:
    """Tell whether the table is all numbers, under names that do not speak of edges."""
    if 2 * sum(map(is_known_name, frame.columns)) >= frame.shape[1]:
        return False
    labelled = _with_row_labels(frame)
    if pd.api.types.infer_dtype(labelled.index) == "string" and labelled.index.is_unique:
        named = any(map(is_known_name, frame.columns)) and frame.shape[1] <= 3
        return min(labelled.shape) > 1 and not named and _is_grid(frame)
    return len(frame) <= 4 and resembles_matrix(frame.to_numpy().tolist(), two_sided)


def _roles(frame: pd.DataFrame, weight: Any, minimize: bool) -> Roles:
    names = frame.columns.tolist()
    if weight not in (None, "weight", *names):
        raise ValueError(f"the edge table has no column {weight!r}; it has {names}")
    if weight in (None, "weight") and names in ([0, 1], [0, 1, 2], [0, 1, 2, 3]):
        return Roles(0, 1, 2 if weight and len(names) > 2 else None)
    numeric = [_is_numeric(column) for _, column in frame.items()]
    position = names.index(weight) if weight in names else None
    return roles_by_name(
        names, numeric, weight=position, weighted=weight is not None, minimize=minimize
    )


def _weights(column: pd.Series) -> NDArray[Any]:
    """None and pandas' NA are missing weights, so 1. NaN stays, to be refused with its edge."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.to_numpy()
    return as_weights(column.tolist())
