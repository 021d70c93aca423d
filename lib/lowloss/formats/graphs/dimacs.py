"""DIMACS graphs: ``p edge VERTICES EDGES``, then ``e u v`` or ``e u v w``."""

import re
from collections.abc import Iterator

import numpy as np

from lowloss.formats.graphs.numbered import declared_sizes, numbered_rows
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import SPACES, Block, Row
from lowloss.formats.text.source import Source, counted

_PROBLEMS = ("edge", "edges", "col", "sp", "asn", "mat", "max", "min")


def _lines(source: Source) -> Iterator[Row]:
    rows = (Row(number, text.split(maxsplit=5)) for number, text in source.lines())
    return (row for row in rows if row.cells and not re.match(r"c\b|[#%]", row.cells[0]))


def is_dimacs(source: Source) -> bool:
    cells = next(_lines(source), Row(0, [])).cells
    return cells[:1] == ["p"] and len(cells) > 2 and cells[1] in _PROBLEMS


def read_dimacs(source: Source) -> EdgeRows:
    source.notes.append("DIMACS")
    line, cells = next(_lines(source), Row(1, []))
    sizes = Row(line, cells[2:] if cells[:1] == ["p"] else [])
    n, declared = declared_sizes(source, sizes, 2, "p edge VERTICES EDGES")
    # Lines that begin with n describe vertices, which a matching has no use for.
    block = Block(source, SPACES, line + 1, 4, 3, comment="[cn#%]")
    if cells[1] == "min" and len(next(block.rows(), Row(0, [])).cells) > 4:
        raise source.error(
            "this is a DIMACS minimum-cost flow problem, which is not read here; "
            "save its arcs as u,v,cost",
            line,
        )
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
