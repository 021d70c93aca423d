"""Files that are tables, and the dialects of edge list: KONECT, SNAP, networkx's and DynMatch."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from lowloss.formats.reading import counted, shown
from lowloss.formats.rows import EdgeRows, question_order
from lowloss.formats.sequences import question_attributes
from lowloss.formats.streams.actions import question_actions
from lowloss.formats.streams.rows import stream_rows
from lowloss.formats.tables.cells import distinct, first_row, read_labels, weighed_rows
from lowloss.formats.tables.delimited import SPACES, TextTable, text_table
from lowloss.formats.tables.edge_lists import edge_rows, with_own_labels
from lowloss.formats.tables.layout import decide
from lowloss.formats.tables.matrices import matrix_rows
from lowloss.formats.tables.table import Span
from lowloss.formats.text.source import Source

KONECT = rb"\s*%[ \t]*(sym|asym|bip)[ \t]+(\w+)"
NETWORKX = rb"(\s|#.*)*+\S+[ \t]\S+[ \t]\{('.*)?\}[ \t]*(\n|\Z)"

_DECLARED_ROWS = re.compile(
    rb"\s*%[ \t]*(?:sym|asym|bip)[ \t].*\n%[ \t]*([0-9]{1,18})(?:[ \t]+[0-9]+){2}[ \t]*\n"  # KONECT
    rb"|(?:#.*\n)*?# Nodes: [0-9]+ Edges: ([0-9]{1,18})"  # SNAP
)
_DYNMATCH_SIZES = re.compile(rb"\s*#[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*\n")


def read_table(source: Source, delimiter: str | None = None, by_time: bool = False) -> EdgeRows:
    """With ``by_time``, the format says that the rows are updates, to be taken in order of time."""
    table = text_table(source, delimiter)
    if by_time or source.options.purpose != "graph":
        rows = stream_rows(table, by_time)
    elif (layout := decide(table)).roles is None:
        return matrix_rows(layout)
    else:
        question_actions(table, layout)
        rows = edge_rows(layout)
    _question_length(source, len(rows.u))
    return rows


def _question_length(source: Source, found: int) -> None:
    if not (declared := _DECLARED_ROWS.match(source.data[:10_000])):
        return
    count = int(declared[1] or declared[2])
    # SNAP counts both directions of some edges that it lists once.
    if found < count and not (declared[2] and count == 2 * found):
        what = f"the file has {counted(found, 'row')}, not the {count:,} declared"
        source.guess("counts", f"{what}; it may be cut short")


def read_konect(source: Source) -> EdgeRows:
    """The first line says whether the graph has two sides, and whether -1 removes an edge."""
    options, found = source.options, re.match(KONECT, source.data)
    assert found is not None
    sides, dynamic = found[1], found[2] == b"dynamic"
    if options.columns is None:  # the format fixes them; the weight says which rows remove
        width = max((len(row.cells) for row in TextTable(reading=source).head), default=2)
        parts = (
            "0,1,time=2"
            if options.purpose == "contacts" and width == 3
            else "0,1,2,3"[: 2 * min(width, 4) - 1]
        )
        timed = dynamic or options.purpose == "contacts"
        source.options = options._replace(columns=parts if timed else parts[:5], header=False)
    if dynamic and options.weight is None:
        source.options = source.options._replace(weight="weight")
    rows = read_table(source, SPACES, by_time=dynamic)
    source.options = options
    if sides == b"bip" and not options.two_sided:
        source.notes.append("bipartite, so the two sides are labelled L1, L2, ... and R1, R2, ...")
        texts = np.array([str(label) for label in rows.labels], dtype=object)
        labels, u, v = read_labels(
            ("L" + texts)[rows.u], ("R" + texts)[rows.v], lambda _, text: source.error(text)
        )
        rows = replace(rows, labels=labels, u=u, v=v)
    return _final_state(source, rows, sides == b"asym") if dynamic else rows


def read_networkx_list(source: Source) -> EdgeRows:
    """Reduce networkx's ``a b {'weight': 3}`` to ``a b 3``, and read that."""
    options = source.options
    name = options.weight_name or "weight"
    named = re.compile(rb"'%s': (?:np\.\w+\()?([^,})]+)" % re.escape(name.encode()))
    weighted = named.search(source.data) is not None
    if options.weight is not None and not weighted:
        others = re.findall(rb"\{.*?'([^']+)': (?:np\.|[-0-9])", source.data[:10_000])
        question_attributes(source, [other.decode(errors="replace") for other in others[:1]])
    lines = []
    for line in source.stream():
        ends, _, attributes = line.rstrip().partition(b"{")
        weight = named.search(attributes)
        lines.append(ends + (weight[1] if weight else b""))
    source.data = b"\n".join(lines)
    weight_choice = "weight" if options.weight_name else options.weight
    source.options = options._replace(
        weight=weight_choice, header=False, edges=True, totals=False, footer=0, two_sided=False
    )
    if options.purpose != "graph" and options.columns is None:  # the format fixes them
        source.options = source.options._replace(columns="0,1,2" if weighted else "0,1")
    rows = read_table(source, SPACES)
    source.options = options
    if options.two_sided and not options.edges:
        question_order(source, rows)
    return with_own_labels(rows.on_two_sides(source)) if options.two_sided else rows


def is_dynmatch(source: Source) -> bool:
    """Without its suffix, a sequence looks like a weighted edge list from the vertices 0 and 1."""
    if not (sizes := _DYNMATCH_SIZES.match(source.data)):
        return False
    rows = [row.cells for row in islice(TextTable(reading=source).rows(), 200)]
    if not all(len(cells) in (3, 4) and cells[0] in ("0", "1") for cells in rows):
        return False
    inserted = {frozenset(cells[1:3]) for cells in rows if cells[0] == "1"}
    deleted = {frozenset(cells[1:3]) for cells in rows if cells[0] == "0"}
    pairs = {frozenset(cells[:2]) for cells in rows}
    if not rows or len(pairs) < len(rows) or (deleted and deleted <= inserted):
        return True  # an edge list would repeat an edge, or hold a coincidence
    ends = [cell for cells in rows for cell in cells[1:3]]
    listed = bool(deleted) or not all(x.isdecimal() and float(x) <= int(sizes[1]) for x in ends)
    if listed:
        source.guess("format", "read as an edge list", "name a DynMatch sequence .seq")
    else:
        other = f"{source.spell(columns='0,1,2')} for an edge list"
        source.guess("format", "read as a DynMatch sequence", other)
    return not listed


def read_dynmatch(source: Source) -> EdgeRows:
    """Read ``# n count``, then ``1 u v [w]`` to insert and ``0 u v`` to delete."""
    if source.options.purpose == "contacts":
        raise source.error("a DynMatch sequence has no times, so it takes no window")
    table, span = TextTable(reading=source), Span(width=4, fewest=3)
    columns, blame = table.columns(span, [0, 1, 2], [3]), table.blame(span)
    codes, operations = distinct(columns[0])
    for code, operation in enumerate(operations):
        if operation not in ("0", "1"):
            message = f"{shown(operation)} is neither 1 (insert) nor 0 (delete)"
            raise blame(first_row(codes, code), message)
    absent = columns[3] == "" if columns[3].dtype == object else np.zeros(1, dtype=bool)
    cells = np.where(absent, "1", columns[3]) if absent.any() else columns[3]
    ends = read_labels(columns[1], columns[2], blame)
    rows = weighed_rows(source, ends, None if absent.all() else cells, blame)
    # Published sequences get this count wrong, so it cannot be an error.
    if (sizes := _DYNMATCH_SIZES.match(source.data)) and int(sizes[2]) != len(rows.u):
        source.notes.append(f"{counted(len(rows.u), 'row')}, though line 1 says {int(sizes[2]):,}")
    inserts = np.array([operation == "1" for operation in operations], dtype=bool)[codes]
    return _final_state(source, replace(rows, w=np.where(inserts, rows.w, 0)))


def _final_state(source: Source, updates: EdgeRows, directed: bool = False) -> EdgeRows:
    """Where one graph is wanted, keep the edges that are there after the last update."""
    if source.options.purpose != "graph":
        return updates
    source.notes.append("the graph after the last update")
    u, v = updates.u, updates.v
    if not directed:
        u, v = np.minimum(u, v), np.maximum(u, v)
    pairs = u * len(updates.labels) + v
    last = len(pairs) - 1 - np.unique(pairs[::-1], return_index=True)[1]
    return updates.select(last[updates.w[last] > 0])
