"""Edges as plain rows: lists, arrays and dictionaries of ``(u, v)`` or ``(u, v, w)``."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from lowloss.formats.doubts import warn
from lowloss.formats.objects.attributes import question_weight
from lowloss.formats.rows import EdgeRows, WeightChoice, as_weights

_AS_MATRIX = "if it is a matrix of weights, pass lowloss.from_matrix(matrix)"
_TRANSPOSE = "if each column is an edge, transpose it with .T"


def sequence_rows(graph: Any, weight: WeightChoice, two_sided: bool) -> EdgeRows:
    number: dict[Hashable, int] = {}
    first, second, values = [], [], []
    for row in _rows_of(graph, two_sided):
        if (type(row) is not tuple and not _is_row(row)) or len(row) not in (2, 3):
            raise ValueError(f"an edge is (u, v) or (u, v, w), not {row!r}{_advice(graph)}")
        try:
            first.append(number.setdefault(row[0], len(number)))
            second.append(number.setdefault(row[1], len(number)))
        except TypeError:
            raise TypeError(f"edge {row!r} has a vertex that is not hashable") from None
        values.append(row[2] if len(row) == 3 else None)
    labels = list(number)
    for label in labels:
        if type(label) not in (int, str) and _is_missing(label):
            raise ValueError(f"{label!r} cannot be a vertex: an edge is missing one of its ends")
    if callable(weight):
        values = [
            weight(labels[u], labels[v], _attributes(value))
            for u, v, value in zip(first, second, values, strict=True)
        ]
    elif weight is None:
        values = [1] * len(values)
    elif attributes := [value for value in values if isinstance(value, dict)]:
        values = [value.get(weight) if isinstance(value, dict) else value for value in values]
        if all(value is None for value in values):
            question_weight(weight, attributes)
    ends = np.array(first, dtype=np.int64), np.array(second, dtype=np.int64)
    rows = EdgeRows(labels, *ends, as_weights(values))
    return rows.with_computed(values) if callable(weight) else rows


def _attributes(value: Any) -> dict[Any, Any]:
    return value if isinstance(value, dict) else {} if value is None else {"weight": value}


def _is_row(row: object) -> bool:
    return isinstance(row, Sequence | np.ndarray) and not isinstance(row, str | bytes)


def _is_missing(label: Any) -> bool:
    if label is None or label is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return bool(label != label)  # NaN and NaT, of any type


def _rows_of(graph: Any, two_sided: bool) -> Iterable[Any]:
    if isinstance(graph, Mapping) and all(type(key) is tuple and len(key) == 2 for key in graph):
        return ((*pair, value) for pair, value in graph.items())
    if isinstance(graph, Mapping | bytes) or not isinstance(graph, Iterable):
        raise TypeError(
            "a graph is a networkx graph, a SciPy sparse matrix, a pandas table, a path, a dict of "
            f"(u, v) to w, or an iterable of (u, v) or (u, v, w), not {type(graph).__name__}"
            + "; pass a dict of neighbours through networkx.Graph"
            * isinstance(graph, Mapping)
        )
    if isinstance(graph, np.ndarray):
        if graph.ndim == 2 and graph.size:
            _question_array(graph)
        graph = graph.tolist()
    if isinstance(graph, list | tuple) and resembles_matrix(graph[:5], two_sided):
        warn(f"each of these {len(graph)} rows was read as an edge; {_AS_MATRIX}")
    return graph


def _question_array(array: Any) -> None:
    height, width = array.shape
    if width > 3 and height in (2, 3):
        raise ValueError(
            f"an array of edges has 2 or 3 columns, not shape {array.shape}; {_TRANSPOSE}, and "
            "if it is a matrix of weights, pass lowloss.from_matrix(matrix, two_sided=True)"
        )
    if width > 3 or (height == width and (array == array.T).all()):
        raise ValueError(
            f"this array of shape {array.shape} looks like an adjacency matrix: pass "
            f"lowloss.from_matrix(matrix{', two_sided=True' * (height != width)}), "
            "or edges as a list of (u, v, w)"
        )
    if array.dtype.kind == "f" and (array[:, :2] % 1 > 0).any():
        warn(f"the first two columns were read as vertices, but hold fractions; {_AS_MATRIX}")
    integers = array.shape == (2, 3) and array.dtype.kind in "iu"
    if integers and array.min() == 0 and len(np.unique(array)) == int(array.max()) + 1:
        warn(f"this array was read as two rows of (u, v, w); {_TRANSPOSE}")


def _advice(graph: Any) -> str:
    if not isinstance(graph, list | tuple) or not _is_row(graph[0]):
        return ""
    return f"; {_AS_MATRIX}" + "; if each column is an edge, pass zip(*rows)" * (len(graph) < 4)


def resembles_matrix(rows: Sequence[Any], two_sided: bool) -> bool:
    """Tell whether a few rows that would pass as edges are as likely to be a square matrix.

    >>> resembles_matrix([[0, 5, 1], [0, 0, 7], [0, 0, 0]], False)
    True
    >>> resembles_matrix([[0, 1, 3], [1, 2, 5], [2, 3, 3]], False)
    False
    """
    n = len(rows)
    if not 2 <= n <= 4 or not all(_is_row(row) and len(row) == n for row in rows):
        return False
    if not all(isinstance(cell, Real | Decimal) for row in rows for cell in row):
        return False
    if any(isinstance(row, tuple) for row in rows):  # which is how people write edges
        return n > 2 and all(rows[i][j] == rows[j][i] for i in range(n) for j in range(i))
    opposite = [(rows[i][j], rows[j][i]) for i in range(n) for j in range(i)]
    if two_sided or n == 4 or not any(0 < abs(rows[i][i]) < np.inf for i in range(n)):
        return True
    return n > 2 and (
        all(below == above for below, above in opposite)
        or not any(below for below, _ in opposite)
        or not any(above for _, above in opposite)
        or any(cell % 1 for row in rows for cell in row[:2])
    )
