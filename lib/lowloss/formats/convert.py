"""Anything that stands for a graph, as one `WeightedGraph`."""

import os
import sys
from dataclasses import replace
from decimal import Decimal
from itertools import repeat
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import WeightedGraph
from lowloss.formats.reading import Options, Reading, WeightChoice, warn
from lowloss.formats.rows import (
    EdgeRows,
    checked_graph,
    distinct_labels,
    mostly_zeros,
    question_loops,
    question_order,
    shares_labels,
)
from lowloss.formats.sequences import sequence_rows
from lowloss.formats.tables.layout import table_rows
from lowloss.formats.tables.matrices import Grid, grid_rows, two_sides_advice
from lowloss.formats.tables.table import array_table, frame_table


def as_graph(
    graph: Any,
    weight: WeightChoice = "weight",
    combine: str = "max",
    *,
    signed: bool = False,
    minimize: bool = False,
    two_sided: bool | None = None,
) -> WeightedGraph:
    """Apply the shared graph rules to any accepted graph type or path; ``graph`` is never changed.

    ``weight`` names the edge attribute or table column to read, or is a function of
    ``(u, v, attributes)``; None gives every edge weight 1. ``signed`` keeps weights <= 0 as edges.
    So does ``minimize``, which also takes a column named like ``cost`` for the weight.

    ``two_sided=True`` keeps first ends apart from second ends. A graph that has two sides already
    keeps them under False too. None is for callers that know a vertex by its label alone: they get
    no sides, and distinct labels.

    >>> graph = as_graph([("a", "b", 2), ("b", "a", 5), ("b", 7)])
    >>> graph.labels, list(graph.edges())
    (['a', 'b', 7], [(0, 1, 5), (1, 2, 1)])
    """
    signed = signed or minimize
    if _is_ready(graph, weight, signed, two_sided):
        result = graph
    else:
        options = Options(weight, combine, bool(two_sided), signed, minimize, caller="solver")
        reading, rows = read_rows(graph, options)
        result = checked_graph(reading, rows)
        reading.finish()
    if two_sided is not None or result.left is None:
        return result
    if shares_labels(result):
        warn("the two sides share labels, so here a vertex is ('left', x) or ('right', y)")
    return replace(result, labels=distinct_labels(result), left=None)


def _is_ready(graph: Any, weight: WeightChoice, signed: bool, two_sided: bool | None) -> bool:
    if not isinstance(graph, WeightedGraph) or weight is None or callable(weight):
        return False
    return not (two_sided and graph.left is None) and (signed or bool((graph.w > 0).all()))


def read_rows(graph: Any, options: Options) -> tuple[Reading, EdgeRows]:
    """Read a path or an object. The caller finishes the reading, which tells of its doubts."""
    reading: Reading
    if isinstance(graph, str | os.PathLike):
        from lowloss.formats.graphs.registry import file_rows
        from lowloss.formats.text.source import load

        reading = load(graph, options)
        rows = file_rows(reading)
    else:
        reading = Reading(options)
        rows = _object_rows(graph, reading)
    rows = rows.with_zeros(options.zeros)
    return reading, rows.on_two_sides(reading) if options.two_sided else rows


def _object_rows(graph: Any, reading: Reading) -> EdgeRows:
    options = reading.options
    if isinstance(graph, WeightedGraph):
        graph = EdgeRows(graph.labels, graph.u, graph.v, graph.w, left=graph.left, tidy=True)
    elif isinstance(graph, DenseCosts):
        graph = graph.rows()
    if isinstance(graph, EdgeRows):
        if options.two_sided and graph.cells and graph.left is None:
            raise ValueError("give two_sided=True to from_matrix, which read this as one side")
        return graph.weighed(options.weight)
    # An object of a library that was never imported cannot exist, so none is imported to ask.
    networkx, sparse, pandas = map(sys.modules.get, ("networkx", "scipy.sparse", "pandas"))
    if pandas and isinstance(graph, pandas.DataFrame):
        return _frame_rows(graph, reading)
    described = options.matrix or options.header or options.ignore or options.columns is not None
    if sparse and sparse.issparse(graph):
        rows = _sparse_rows(graph, reading).weighed(options.weight)
    elif described or _is_table(graph, options):
        return _array_rows(graph, reading)
    elif networkx and isinstance(graph, networkx.Graph):
        from lowloss.formats.networkx_graphs import networkx_rows

        rows = networkx_rows(graph, reading)
        if not graph.is_directed():
            return rows
    elif networkx and isinstance(graph, networkx.reportviews.OutEdgeView):
        rows = sequence_rows(graph.data(), reading)
        if options.two_sided and isinstance(graph, networkx.reportviews.EdgeView):
            question_order(reading, rows)
        return rows
    else:
        if pandas and isinstance(graph, pandas.Series) and graph.index.nlevels == 2:
            graph = [(*pair, value) for pair, value in graph.items()]  # as from groupby or stack
        rows = sequence_rows(graph, reading)
    question_loops(reading, rows)
    return rows


def _is_table(graph: Any, options: Options) -> bool:
    """Tell whether rows leave anything to decide. Tuples are edges, unless they are symmetric."""
    if isinstance(graph, np.ndarray):
        if graph.ndim != 2 or not graph.size or graph.dtype.kind not in "biuf":
            return False
    elif not isinstance(graph, list | tuple) or len(graph) < 2:
        return False
    elif type(graph[0]) is tuple:
        square = len(graph) == 3 and all(type(row) is tuple and len(row) == 3 for row in graph)
        return square and _are_numbers(graph) and tuple(zip(*graph, strict=True)) == tuple(graph)
    elif (
        not all(map(isinstance, graph, repeat((list, tuple, np.ndarray))))
        or len(set(map(len, graph))) > 1
    ):
        return False
    # On one side, a few narrow rows with whole ends can be neither a matrix nor points.
    if len(graph[0]) < 4 <= len(graph) < 100 and not options.two_sided:
        ends = (end for row in graph for end in row[:2])
        if all(isinstance(end, int | np.integer) for end in ends):
            return False
    return _are_numbers(graph[:32]) and not callable(options.weight)


def _are_numbers(rows: Any) -> bool:
    kinds = {type(cell) for row in rows for cell in row[:32]}
    return all(issubclass(kind, Real | Decimal | np.bool_) for kind in kinds)


def _array_rows(graph: Any, reading: Reading) -> EdgeRows:
    options, table = reading.options, array_table(reading, graph)
    if options.weight_name and not options.header:  # an array has only the one kind of weight
        reading.options = options._replace(weight="weight")
    cells, transpose = table.blocks[0], "if each column is an edge, transpose it"
    if len(cells) in (2, 3) and not (options.matrix or options.edges):
        reading.hints["transpose"] = transpose
        numbered = cells.shape == (2, 3) and cells.dtype.kind in "iu"
        if numbered and cells.min() == 0 and len(np.unique(cells)) == int(cells.max()) + 1:
            reading.doubts.append(
                f"this array was read as two rows of (u, v, w); {transpose}, and if not, give "
                + reading.spell(edges=True)
            )
    return table_rows(table).weighed(options.weight)


def _frame_rows(frame: Any, reading: Reading) -> EdgeRows:
    weight = reading.options.weight
    if not len(frame) and not reading.options.matrix:
        return sequence_rows((), reading)
    if not callable(weight):
        return table_rows(frame_table(reading, frame)).weighed(weight)
    reading.options = reading.options._replace(weight=None)  # the function sees every column
    rows = table_rows(frame_table(reading, frame))
    if rows.cells:
        return rows.weighed(weight)
    records = zip(rows.u.tolist(), rows.v.tolist(), frame.to_dict("records"), strict=False)
    return rows.with_computed([weight(rows.labels[u], rows.labels[v], x) for u, v, x in records])


def _sparse_rows(matrix: Any, reading: Reading) -> EdgeRows:
    """Only the stored entries are cells. An infinite one is no edge only in a declared matrix."""
    two_sided = reading.options.two_sided
    if matrix.ndim != 2 or not (two_sided or matrix.shape[0] == matrix.shape[1]):
        raise ValueError(
            f"a matrix of shape {matrix.shape} is not square; {two_sides_advice(reading)}"
        )
    stored = matrix.tocsr()
    if not stored.has_canonical_format:
        stored = stored.copy()
        stored.sum_duplicates()  # to SciPy, an entry stored twice is one entry with their sum
    height, width = stored.shape
    u = np.repeat(np.arange(height), np.diff(stored.indptr))
    v, w = stored.indices[: stored.nnz].astype(np.int64), stored.data[: stored.nnz].copy()
    rows = EdgeRows(range(height), u, v, w, cells=True)
    if matrix.format in ("bsr", "dia"):  # these pad their blocks and diagonals with zeros
        rows = rows.select(rows.w != 0)
    if reading.options.matrix and w.dtype.kind == "f" and not np.isfinite(w).all():
        rows = rows.select(np.isfinite(rows.w))
    if not two_sided:
        return rows
    tidy = w.dtype in (np.int64, np.float64) and bool(np.isfinite(rows.w).all())
    labels = [*range(height), *range(width)]
    return replace(rows, labels=labels, v=rows.v + height, left=height, tidy=tidy)


class DenseCosts:
    """A plain two-sided array. Its cells become edges only when something asks for edges."""

    def __init__(self, cells: NDArray[Any]) -> None:
        self.cells = cells

    def __repr__(self) -> str:
        return repr(self.rows())

    def rows(self) -> EdgeRows:
        rows, columns = map(range, self.cells.shape)
        grid = Grid(rows, columns, self.cells, np.isfinite(self.cells))
        return grid_rows(Reading(Options(two_sided=True)), grid)


def dense_costs(
    graph: Any, weight: WeightChoice = "weight", *, signed: bool = True
) -> NDArray[Any] | None:
    """Return the cells of ``from_matrix(array, two_sided=True)``, or None for any other graph.

    The array is int64 or float64, in C order, and must not be changed. A NaN or infinite cell is no
    edge. The answer is also None where `as_graph` would warn, or give other weights; ``signed`` is
    as for `as_graph`.

    >>> dense_costs(from_matrix(np.array([[1, 2, 3]]), two_sided=True), "weight")
    array([[1, 2, 3]])
    """
    if type(graph) is not DenseCosts or weight is None or callable(weight):
        return None
    cells = graph.cells
    if signed and (zeros := cells.size - int(np.count_nonzero(cells))):
        return None if mostly_zeros(zeros, int(np.count_nonzero(np.isfinite(cells)))) else cells
    return cells


def from_matrix(
    matrix: Any,
    two_sided: bool = False,
    *,
    header: bool | None = None,
    labels: bool | None = None,
    footer: int | None = None,
    totals: bool | None = None,
    ignore: str = "",
    zeros: bool | None = None,
    accept: str = "",
    strict: bool = False,
) -> EdgeRows | DenseCosts:
    """Read a matrix of weights as a graph, which every function of this library accepts.

    Parameters
    ----------
    matrix : NumPy array, list of lists, pandas table or SciPy sparse matrix
        Cell (i, j) is the weight between i and j. An empty, NA, NaN, masked or infinite cell is no
        edge. A zero is an edge when minimising or asking for the most edges; in a sparse matrix,
        only a stored one. The vertices are a table's labels, or else numbers from 0.
    two_sided : bool
        False: rows and columns are the same vertices, the diagonal is ignored, and one triangle is
        enough. True: they are different things, such as workers and jobs, the matrix may have any
        shape, and matched pairs come as (row, column).
    header, labels, footer, totals, ignore, zeros, accept, strict
        As for `read_graph`. An array or a list has a header or labels only if you say so.

    Returns
    -------
    graph
        A snapshot, which later changes to ``matrix`` leave alone. Its attributes are private.

    Warns
    -----
    InputWarning
        If the reading rests on a guess, such as that a table's first column holds labels, or if
        the two triangles of a dense matrix that is not two-sided disagree.

    Examples
    --------
    >>> import lowloss
    >>> lowloss.max_weight_matching(from_matrix([[0, 5, 1], [5, 0, 7], [1, 7, 0]]), eps=0).edges
    [(1, 2)]
    """
    bare = not (header or labels or footer or totals or ignore)
    if two_sided and bare and zeros is None and type(matrix) is np.ndarray and matrix.ndim == 2:
        kind = matrix.dtype.kind
        if kind in "bif" or (kind == "u" and matrix.itemsize < 8):
            return DenseCosts(matrix.astype(np.float64 if kind == "f" else np.int64, order="C"))
    given = Options(
        two_sided=bool(two_sided),
        matrix=True,
        header=header,
        labels=labels,
        footer=footer,
        totals=totals,
        ignore=ignore,
        zeros=zeros,
        accept=accept,
        strict=strict,
    )
    reading = Reading(given.checked())
    sparse, pandas = map(sys.modules.get, ("scipy.sparse", "pandas"))
    if sparse and sparse.issparse(matrix):
        if not bare:
            raise ValueError(
                "a sparse matrix has no header, labels, footer or totals, and no names"
            )
        return _sparse_rows(matrix, reading).with_zeros(zeros)
    is_frame = pandas and isinstance(matrix, pandas.DataFrame)
    rows = table_rows((frame_table if is_frame else array_table)(reading, matrix))
    reading.finish()
    return rows.with_zeros(zeros)
