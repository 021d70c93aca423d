"""DynMatch update sequences: ``# n count``, then ``1 u v`` inserts and ``0 u v`` deletes."""

import re
from itertools import islice

import numpy as np

from lowloss.formats.graphs.edge_lists import naming_edge
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import SPACES, Block
from lowloss.formats.tables.cells import distinct, first_row, read_labels, read_weights
from lowloss.formats.text.source import Source, counted, shown

_SIZES = re.compile(rb"\s*#[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*\n")


def is_dynmatch(source: Source) -> bool:
    """Without its suffix, a sequence looks like a weighted edge list from the vertices 0 and 1."""
    if source.suffix == ".seq":
        return True
    if not (sizes := _SIZES.match(source.data)):
        return False
    rows = [row.cells for row in islice(Block(source, SPACES).rows(), 200)]
    if not all(len(cells) in (3, 4) and cells[0] in ("0", "1") for cells in rows):
        return False
    inserted = {frozenset(cells[1:3]) for cells in rows if cells[0] == "1"}
    deleted = {frozenset(cells[1:3]) for cells in rows if cells[0] == "0"}
    pairs = {frozenset(cells[:2]) for cells in rows}
    if not rows or len(pairs) < len(rows) or (deleted and deleted <= inserted):
        return True  # an edge list would repeat an edge, or hold a coincidence
    ends = [cell for cells in rows for cell in cells[1:3]]
    if deleted or not all(cell.isdecimal() and float(cell) <= int(sizes[1]) for cell in ends):
        source.doubts.append("read as an edge list; if it is a DynMatch sequence, name it .seq")
        return False
    source.doubts.append("read as a DynMatch sequence; if it is an edge list, give columns")
    return True


def read_dynmatch(source: Source) -> EdgeRows:
    """Return one row for each update: weight 0 to delete, else 1 or a fourth field's value."""
    source.notes.append("DynMatch updates")
    block = Block(source, SPACES, width=4, fewest=3)
    columns = block.read([0, 1, 2], [3])
    codes, operations = distinct(columns[0])
    for code, operation in enumerate(operations):
        if operation not in ("0", "1"):
            message = f"{shown(operation)} is neither 1 (insert) nor 0 (delete)"
            raise block.error(first_row(codes, code), message)
    labels, u, v = read_labels(columns[1], columns[2], block.error)
    cells = (
        np.where(columns[3] == "", "1", columns[3]) if columns[3].dtype == object else columns[3]
    )
    w = read_weights(source, cells, naming_edge(block.error, labels, u, v), SPACES)
    # Published sequences get this count wrong, so it cannot be an error.
    if (sizes := _SIZES.match(source.data)) and int(sizes[2]) != len(u):
        source.notes.append(f"{counted(len(u), 'row')}, though line 1 says {int(sizes[2]):,}")
    inserts = np.array([operation == "1" for operation in operations], dtype=bool)[codes]
    return EdgeRows(labels, u, v, np.where(inserts, w, 0))


def final_state(updates: EdgeRows, directed: bool = False) -> EdgeRows:
    """Return the edges that are there after the last update."""
    u, v = updates.u, updates.v
    if not directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    pairs = u * len(updates.labels) + v
    last = len(pairs) - 1 - np.unique(pairs[::-1], return_index=True)[1]
    return updates.select(last[updates.w[last] > 0])
