"""Delimited edge lists: CSV, TSV, whitespace, SNAP, KONECT and networkx's own."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lowloss.formats.graphs.edge_list_doubts import question_reading
from lowloss.formats.options import Options
from lowloss.formats.rows import EdgeRows, Vertices
from lowloss.formats.tables.blocks import SPACES
from lowloss.formats.tables.cells import (
    Blame,
    as_labels,
    question_points,
    read_labels,
    read_weights,
)
from lowloss.formats.tables.delimiters import find_delimiter
from lowloss.formats.tables.layout import Layout, ask_for_columns, find_layout
from lowloss.formats.tables.times import read_times
from lowloss.formats.text.source import Source, shown

_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)[ \t]+(\w+)")
_FROM_NETWORKX = "networkx attributes"
_ATTRIBUTES = re.compile(rb"\S+[ \t]\S+[ \t]\{('.*)?\}$")


def naming_edge(blame: Blame, labels: Sequence[Hashable], u: Vertices, v: Vertices) -> Blame:
    def blame_edge(row: int, message: str) -> Any:
        return blame(row, f"edge ({shown(labels[u[row]])}, {shown(labels[v[row]])}): {message}")

    return blame_edge


def konect_kind(source: Source) -> tuple[str, str]:
    """Return the two words of a KONECT file's first line, such as ``bip`` and ``dynamic``."""
    found = _KONECT.match(source.data)
    return (found[1].decode(), found[2].decode()) if found else ("", "")


def prepare_table(source: Source, options: Options) -> str:
    """Bring the dialects of edge list to plain rows, and return their delimiter."""
    spaced = _replace_attributes(source, options) or any(konect_kind(source))
    delimiter = SPACES if spaced else find_delimiter(source)
    if delimiter == SPACES and b"#" in source.data and b'"' not in source.data:
        end_of_line_comment = rb"(?<=\S[ \t])[ \t]*#[ \t].*"
        source.data = re.sub(end_of_line_comment, b"", source.data)
    return delimiter


def edge_list_layout(
    source: Source, delimiter: str, options: Options, timed: bool = False
) -> Layout:
    source.notes.append("KONECT edge list" if any(konect_kind(source)) else "edge list")
    if _FROM_NETWORKX in source.notes and options.weight_name:
        options = replace(options, weight="weight")  # the attribute has become the third column
    layout = find_layout(source, delimiter, options, timed)
    if timed and layout.roles.time is None:
        row = layout.header or next(layout.block.rows())
        raise ask_for_columns(source, "a window needs a time column, as in 0,1,time=2", row)
    return layout


def read_edge_list(
    layout: Layout, options: Options, timed: bool = False, stream: bool = False
) -> EdgeRows:
    """Read the rows in file order. KONECT's +1 and -1 come in order of time, if it is given."""
    block, roles, source = layout.block, layout.roles, layout.block.source
    sides, kind = konect_kind(source)
    time = roles.time if timed or kind == "dynamic" else None
    columns = block.read([roles.u, roles.v], [at for at in (roles.weight, time) if at is not None])
    first, second = columns[roles.u], columns[roles.v]
    labels, u, v = read_labels(first, second, block.error)
    if sides == "bip" and not options.two_sided:
        source.notes.append("bipartite, so the two sides are labelled L1, L2, ... and R1, R2, ...")
        texts = np.array([str(label) for label in labels], dtype=object)
        labels, u, v = read_labels(("L" + texts)[u], ("R" + texts)[v], block.error)
    blame = naming_edge(block.error, labels, u, v)
    if roles.weight is None:
        w = np.ones(len(u), dtype=np.int64)
    else:
        wary = options.minimize or source.converted or stream  # where 1 is a poor guess
        w = read_weights(source, columns[roles.weight], blame, block.delimiter, wary)
        question_points(source, w, block.delimiter)
    times = None if time is None else read_times(source, columns[time], blame, block.delimiter)
    rows = question_reading(layout, EdgeRows(labels, u, v, w, times), options)
    if kind == "dynamic" and rows.times is not None:
        rows = rows.select(np.argsort(rows.times, kind="stable"))
    return _on_two_sides(rows) if options.two_sided else rows


def _on_two_sides(rows: EdgeRows) -> EdgeRows:
    """Each side has its own kind of label: jobs may be numbers where workers have names."""
    rows = rows.on_two_sides()
    labels: list[Hashable] = []
    for side in (rows.labels[: rows.left], rows.labels[rows.left :]):
        own = as_labels([str(label) for label in side])
        labels += own if len(set(own)) == len(own) else side
    return replace(rows, labels=labels)


def _replace_attributes(source: Source, options: Options) -> bool:
    """Reduce networkx's ``a b {'weight': 3}`` to ``a b 3``, and tell whether the file was so."""
    first = next((text for _, text in source.lines() if text.strip()[:1] not in ("", "#")), "")
    if not _ATTRIBUTES.match(first.encode()):
        return False
    source.notes.append(_FROM_NETWORKX)
    name = options.weight_name or "weight"
    named = re.compile(rb"'%s': (?:np\.\w+\()?([^,})]+)" % re.escape(name.encode()))
    other = re.search(r"'([^']+)': (?:np\.|[-0-9])", first)
    if (other or name != "weight") and options.weight and not named.search(source.data):
        advice = f"; give weight={other[1]!r} (--weight)" if other else ""
        source.doubts.append(f"no edge has the attribute {name!r}, so every weight is 1{advice}")
    lines = []
    for line in source.stream():
        ends, _, attributes = line.rstrip().partition(b"{")
        weight = named.search(attributes)
        lines.append(ends + (weight[1] if weight else b"1" * bool(attributes)))
    source.data = b"\n".join(lines)
    return True
