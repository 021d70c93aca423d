"""What Matrix Market, METIS and DIMACS share: a declared size, and vertices numbered from 1."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.graphs.edge_lists import naming_edge
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import SPACES, Row
from lowloss.formats.tables.cells import Blame, read_vertex_numbers, read_weights
from lowloss.formats.text.source import Source

MAX_DECLARED_VERTICES = 10_000_000
"""A file may declare this many vertices, or one for each of its bytes if that is more."""


def declared_sizes(source: Source, row: Row | None, count: int, form: str) -> list[int]:
    """Return the ``count`` whole numbers of a size line; the first is the number of vertices."""
    if row is None or len(row.cells) != count or not all(map(is_count, row.cells)):
        raise source.error(f"expected the sizes as '{form}'", row.line if row else None)
    sizes = [int(cell) for cell in row.cells]
    check_declared(source, sizes[0], row.line)
    return sizes


def check_declared(source: Source, vertices: int, line: int) -> None:
    limit = max(MAX_DECLARED_VERTICES, len(source.data))
    if vertices > limit:
        raise source.error(
            f"declares {vertices:,} vertices, past the limit of {limit:,} for this file", line
        )


def is_count(cell: str) -> bool:
    return re.fullmatch(r"[0-9]{1,40}", cell) is not None


def numbered_rows(source: Source, n: int, columns: list[NDArray[Any]], blame: Blame) -> EdgeRows:
    """Read the columns u, v and, if there is a third, the weights."""
    labels = range(1, n + 1)
    u, v = (read_vertex_numbers(column, n, blame) for column in columns[:2])
    if len(columns) == 2:
        return EdgeRows(labels, u, v, np.ones(len(u), dtype=np.int64))
    w = read_weights(source, columns[2], naming_edge(blame, labels, u, v), SPACES)
    return EdgeRows(labels, u, v, w)
