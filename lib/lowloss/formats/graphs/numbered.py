"""Matrix Market and DIMACS: formats that declare a size and number vertices from 1.

`scipy.io.mmread` is not used: it reads the value ``1,5`` as 1 and ``2x`` as 2 without a word.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import normalise
from lowloss.formats.graphs.edge_lists import EdgeRows, naming_edge
from lowloss.formats.tables.blocks import SPACES, Block, Columns, Row
from lowloss.formats.tables.cells import Blame, read_numbers, read_vertex_numbers, read_weights
from lowloss.formats.text.source import Source, counted, shown

MAX_DECLARED_VERTICES = 10_000_000
"""A file may declare this many vertices, or one for each of its bytes if that is more."""

_DIMACS_PROBLEMS = ("edge", "edges", "col", "sp", "asn", "mat", "max", "min")
_MIRROR_SIGN = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def declared_sizes(source: Source, row: Row | None, count: int, form: str) -> list[int]:
    """Return the ``count`` whole numbers of a size line; the first is the number of vertices."""
    if row is None or len(row.cells) != count or not all(map(is_count, row.cells)):
        raise source.error(f"expected the sizes as '{form}'", row.line if row else None)
    sizes = [int(cell) for cell in row.cells]
    limit = max(MAX_DECLARED_VERTICES, len(source.data))
    if sizes[0] > limit:
        raise source.error(
            f"declares {sizes[0]:,} vertices, past the limit of {limit:,} for this file", row.line
        )
    return sizes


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


def upper_half(rows: EdgeRows) -> EdgeRows:
    upper = rows.u <= rows.v
    return EdgeRows(rows.labels, rows.u[upper], rows.v[upper], rows.w[upper])


def is_matrix_market(source: Source) -> bool:
    return re.match(rb"\s*%+ ?matrixmarket\b", source.data[:1000], re.IGNORECASE) is not None


def read_matrix_market(source: Source, combine: str) -> EdgeRows:
    storage, field, symmetry = _banner(source)
    source.notes.append(f"Matrix Market {storage} {field} {symmetry}")
    size_row = next(Block(source, SPACES).rows(), None)
    dense, sign = storage == "array", _MIRROR_SIGN[symmetry]
    form = "rows columns" if dense else "rows columns entries"
    n, other, *declared = declared_sizes(source, size_row, len(form.split()), form)
    assert size_row is not None
    if n != other:
        raise source.error(f"a {n} by {other} matrix is not an adjacency matrix", size_row.line)
    width = 1 if dense else 2 if field == "pattern" else 3
    block = Block(source, SPACES, size_row.line + 1, width, width)
    columns = block.read([], range(width)) if dense else block.read([0, 1], range(2, width))
    expected = declared[0] if declared else n * (n + sign) // 2 if sign else n * n
    if len(columns[0]) != expected:
        found = counted(len(columns[0]), "entry", "entries")
        raise source.error(f"the file has {found}, not the {expected:,} declared", size_row.line)
    if dense:
        rows = _dense_rows(block, columns, n, sign)
    else:
        rows = numbered_rows(source, n, list(columns.values()), block.error)
    if sign < 0:
        return replace(rows, w=np.abs(rows.w))  # of an entry and its mirror, one is positive
    return upper_half(rows) if not sign and combine == "sum" and _is_symmetric(rows) else rows


def _banner(source: Source) -> tuple[str, str, str]:
    line, text = next((number, text) for number, text in source.lines() if text.strip())
    match text.lower().lstrip("% \t").split()[1:]:
        case ["matrix", "coordinate" | "array" as storage, field, symmetry] if (
            symmetry in _MIRROR_SIGN and field in ("real", "double", "integer", "pattern")
        ):
            return storage, field, symmetry
    raise source.error(f"{shown(text.strip())} is not a real, integer or pattern matrix", line)


def _dense_rows(block: Block, columns: Columns, n: int, sign: int) -> EdgeRows:
    """Entries come column by column; a symmetric matrix stores only its lower triangle."""
    v, u = np.triu_indices(n, k=int(sign < 0)) if sign else np.divmod(np.arange(n * n), max(n, 1))
    labels = range(1, n + 1)
    blame = naming_edge(block.error, labels, u, v)
    return EdgeRows(labels, u, v, read_numbers(block.source, columns[0], blame, SPACES, "weight"))


def _is_symmetric(rows: EdgeRows) -> bool:
    above, below = (
        normalise(rows.labels, rows.u[half], rows.v[half], rows.w[half], "sum")
        for half in (rows.u < rows.v, rows.u > rows.v)
    )
    return all(map(np.array_equal, (above.u, above.v, above.w), (below.u, below.v, below.w)))


def _dimacs_lines(source: Source) -> Iterator[Row]:
    rows = (Row(number, text.split(maxsplit=5)) for number, text in source.lines())
    return (row for row in rows if row.cells and not re.match(r"c\b|[#%]", row.cells[0]))


def is_dimacs(source: Source) -> bool:
    cells = next(_dimacs_lines(source), Row(0, [])).cells
    return cells[:1] == ["p"] and len(cells) > 2 and cells[1] in _DIMACS_PROBLEMS


def read_dimacs(source: Source) -> EdgeRows:
    source.notes.append("DIMACS")
    line, cells = next(_dimacs_lines(source), Row(1, []))
    sizes = Row(line, cells[2:] if cells[:1] == ["p"] else [])
    n, declared = declared_sizes(source, sizes, 2, "p edge VERTICES EDGES")
    # Lines that begin with n describe vertices, which a matching has no use for.
    block = Block(source, SPACES, line + 1, 4, 3, comment_marks="cn#%")
    columns = block.read([0, 1, 2], [3])
    for row in np.flatnonzero((columns[0] != "e") & (columns[0] != "a"))[:1]:
        raise block.error(row, "expected an edge as 'e U V' or 'e U V WEIGHT'")
    unweighted = columns[3].dtype == object and (columns[3] == "").all()
    rows = numbered_rows(source, n, [columns[at] for at in range(1, 4 - unweighted)], block.error)
    found = len(rows.u)
    # Published files count each edge once or twice, whichever way they list it.
    if declared != found and declared != 2 * found and 2 * declared != found:
        mismatch = f"the file has {counted(found, 'edge')}, not the {declared:,} declared"
        if found < declared:
            raise source.error(f"{mismatch}; it may be cut short", line)
        source.doubts.append(mismatch)
    elif declared > found:
        source.doubts.append(f"{declared:,} edges are declared, twice as many as are listed")
    return rows
