"""networkx graphs, SciPy matrices, pandas tables and plain rows, as one `WeightedGraph`."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from lowloss.core.graph import WeightedGraph, normalise


def as_graph(graph: Any, weight: Hashable | None = "weight", combine: str = "max") -> WeightedGraph:
    """Apply the shared graph rules to any accepted graph type; ``graph`` is never changed.

    ``weight`` names the edge attribute or table column to read; None gives every edge weight 1.

    >>> graph = as_graph([("a", "b", 2), ("b", "a", 5), ("b", 7)])
    >>> graph.labels, list(graph.edges())
    (['a', 'b', 7], [(0, 1, 5), (1, 2, 1)])
    """
    if isinstance(graph, WeightedGraph):
        if weight is None:
            return normalise(graph.labels, graph.u, graph.v, np.ones_like(graph.u))
        return graph
    # An object of a library that was never imported cannot exist, so none is imported to ask.
    networkx, sparse, pandas = map(sys.modules.get, ("networkx", "scipy.sparse", "pandas"))
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, weight, combine)
    if sparse and sparse.issparse(graph):
        return _from_sparse(graph, weight, combine)
    if pandas and isinstance(graph, pandas.DataFrame):
        from lowloss.formats.objects.frames import from_frame

        return from_frame(graph, weight, combine)
    return _from_rows(_rows_of(graph), weight, combine)


def _from_networkx(graph: Any, weight: Hashable | None, combine: str) -> WeightedGraph:
    from lowloss.formats.objects.deferred import pending_arrays

    if weight == "weight" and (arrays := pending_arrays(graph)):
        return normalise(arrays.labels, arrays.u, arrays.v, arrays.w, combine)
    labels = list(graph)
    number = {label: vertex for vertex, label in enumerate(labels)}
    directed, multi = graph.is_directed(), graph.is_multigraph()
    first, second, weights = [], [], []
    for label, neighbours in graph.adjacency():
        u = number[label]
        for neighbour, entry in neighbours.items():
            v = number[neighbour]
            if directed or u <= v:
                for attributes in entry.values() if multi else (entry,):
                    value = attributes.get(weight)
                    first.append(u)
                    second.append(v)
                    weights.append(1 if value is None else value)
    return normalise(labels, first, second, weights, combine)


def _from_sparse(matrix: Any, weight: Hashable | None, combine: str) -> WeightedGraph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; for a bipartite "
            "graph, pass scipy.sparse.block_array([[None, B], [B.T, None]])"
        )
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()  # to SciPy, an entry stored twice is one entry with their sum
    u = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
    v, w = rows.indices[: rows.nnz], rows.data[: rows.nnz]
    if not (rows != rows.T).nnz:
        upper = u <= v
        u, v, w = u[upper], v[upper], w[upper]
    return normalise(range(rows.shape[0]), u, v, w != 0 if weight is None else w, combine)


def _rows_of(graph: Any) -> Iterable[Any]:
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError(f"{graph!r} is not a graph; to read a file, use lowloss.read_graph(path)")
    if isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise TypeError(
            "a graph is a networkx graph, a SciPy sparse matrix, a pandas edge table or an "
            f"iterable of (u, v) or (u, v, w), not {type(graph).__name__}"
        )
    if not isinstance(graph, np.ndarray):
        return graph
    if graph.ndim == 2 and graph.size:
        square = graph.shape[0] == graph.shape[1]
        if graph.shape[1] > 3 or (square and (graph == graph.T).all()):
            raise ValueError(
                f"this array of shape {graph.shape} looks like an adjacency matrix: wrap it in "
                "scipy.sparse.csr_array, or pass edges as a list of (u, v, w)"
            )
    return graph.tolist()


def _from_rows(rows: Iterable[Any], weight: Hashable | None, combine: str) -> WeightedGraph:
    number: dict[Hashable, int] = {}
    first, second, weights = [], [], []
    for row in rows:
        if (type(row) is not tuple and not _is_row(row)) or len(row) not in (2, 3):
            raise ValueError(f"an edge is (u, v) or (u, v, w), not {row!r}")
        try:
            first.append(number.setdefault(row[0], len(number)))
            second.append(number.setdefault(row[1], len(number)))
        except TypeError:
            raise TypeError(f"edge {row!r} has a vertex that is not hashable") from None
        value = row[2] if len(row) == 3 and weight is not None else None
        if isinstance(value, dict):  # as from networkx's edges(data=True)
            value = value.get(weight)
        weights.append(1 if value is None else value)
    for label in number:
        if label is None or (isinstance(label, float) and label != label):
            raise ValueError(f"{label!r} cannot be a vertex: an edge is missing one of its ends")
    return normalise(list(number), first, second, weights, combine)


def _is_row(row: object) -> bool:
    return isinstance(row, Sequence | np.ndarray) and not isinstance(row, str | bytes)
