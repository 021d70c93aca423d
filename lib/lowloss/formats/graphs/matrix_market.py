"""Matrix Market files.

`scipy.io.mmread` is not used: it reads the value ``1,5`` as 1 and ``2x`` as 2 without a word.
"""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from lowloss.formats.graphs.edge_lists import naming_edge
from lowloss.formats.graphs.numbered import check_declared, declared_sizes, is_count
from lowloss.formats.objects.matrices import TWO_SIDES
from lowloss.formats.rows import EdgeRows, Vertices, loops_hint
from lowloss.formats.tables.blocks import SPACES, Block, Row
from lowloss.formats.tables.cells import read_vertex_numbers, read_weights
from lowloss.formats.text.source import Source, counted, shown

_MIRROR_SIGN = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_FIELDS = ("real", "double", "integer", "unsigned-integer", "pattern")


def is_matrix_market(source: Source) -> bool:
    return re.match(rb"\s*%+ ?matrixmarket\b", source.data[:1000], re.IGNORECASE) is not None


def has_size_line(source: Source) -> bool:
    """Some collections make an edge list of a matrix by turning its size line into a comment."""
    return _commented_sizes(source) is None


def _commented_sizes(source: Source) -> Row | None:
    if (first := next(Block(source, SPACES).rows(), None)) is None:
        return None
    above = (Row(at, text.lstrip("%# ").split()) for at, text in source.lines())
    sizes = [
        row
        for row in islice(above, first.line - 1)
        if len(row.cells) == 3 and all(map(is_count, row.cells))
    ]
    if not sizes or _banner(source)[0] == "array":
        return None
    if len(first.cells) != 3:
        return sizes[-1]
    entries = sum(1 for _ in Block(source, SPACES).rows())
    is_size_line = first.cells == [first.cells[0], first.cells[0], str(entries - 1)]
    return sizes[-1] if int(sizes[-1].cells[2]) == entries and not is_size_line else None


def read_matrix_market(source: Source, two_sided: bool, summed: bool) -> EdgeRows:
    """``summed`` says that repeated pairs will be added, as SciPy adds repeated entries."""
    storage, field, symmetry = _banner(source)
    source.notes.append(f"Matrix Market {storage} {field} {symmetry}")
    size_row = _commented_sizes(source) or next(Block(source, SPACES).rows(), None)
    dense, sign = storage == "array", _MIRROR_SIGN[symmetry]
    form = "rows columns" if dense else "rows columns entries"
    n, other, *declared = declared_sizes(source, size_row, len(form.split()), form)
    assert size_row is not None
    check_declared(source, other, size_row.line)
    if n != other and (sign or not two_sided):
        message = f"a {n} by {other} matrix is not an adjacency matrix"
        raise source.error(message if sign else f"{message}; {TWO_SIDES}", size_row.line)
    width = 1 if dense else 2 if field == "pattern" else 3
    block = Block(source, SPACES, size_row.line + 1, width, width)
    columns = block.read([], range(width)) if dense else block.read([0, 1], range(2, width))
    expected = declared[0] if declared else n * (n + sign) // 2 if sign else n * other
    if len(columns[0]) != expected:
        found = counted(len(columns[0]), "entry", "entries")
        raise source.error(f"the file has {found}, not the {expected:,} declared", size_row.line)
    if dense:  # column by column; a symmetric matrix stores only its lower triangle
        v, u = (
            np.triu_indices(n, k=int(sign < 0))
            if sign
            else np.divmod(np.arange(expected), max(n, 1))
        )
    else:
        u = read_vertex_numbers(columns[0], n, block.error)
        v = read_vertex_numbers(columns[1], other, block.error)
        if not summed:
            _question_repeats(source, u, v, other)
    labels = range(1, max(n, other) + 1)
    blame = naming_edge(block.error, labels, u, v)
    unweighted = width == 2
    w = np.ones_like(u) if unweighted else read_weights(source, columns[width - 1], blame, SPACES)
    rows = EdgeRows(labels, u, v, w, cells=True)
    if sign < 0 or (sign and two_sided):
        rows = _with_mirror_images(rows, sign)
    if two_sided:
        return replace(rows, labels=[*labels[:n], *labels[:other]], v=rows.v + n, left=n)
    if not sign and (hint := loops_hint(rows)):
        source.doubts.append(hint)
    return rows


def _with_mirror_images(rows: EdgeRows, sign: int) -> EdgeRows:
    off = rows.select(rows.u != rows.v)
    u, v = np.concatenate([rows.u, off.v]), np.concatenate([rows.v, off.u])
    return replace(rows, u=u, v=v, w=np.concatenate([rows.w, sign * off.w]))


def _question_repeats(source: Source, u: Vertices, v: Vertices, width: int) -> None:
    places = np.sort(u * width + v)
    for place in places[1:][places[1:] == places[:-1]][:1].tolist():
        source.doubts.append(
            f"entry ({place // width + 1}, {place % width + 1}) is listed more than once, and only "
            "one counts; to add them, as SciPy does, give combine='sum' (--combine sum)"
        )


def _banner(source: Source) -> tuple[str, str, str]:
    line, text = next((number, text) for number, text in source.lines() if text.strip())
    match text.lower().lstrip("% \t").split()[1:]:
        case ["matrix", "coordinate" | "array" as storage, field, symmetry] if (
            symmetry in _MIRROR_SIGN and field in _FIELDS
        ):
            return storage, field, symmetry
    raise source.error(f"{shown(text.strip())} is not a real, integer or pattern matrix", line)
