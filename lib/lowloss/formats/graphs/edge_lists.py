"""Delimited edge lists: CSV, TSV, whitespace, SNAP, KONECT and networkx's own."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import SPACES, Block
from lowloss.formats.tables.cells import Blame, Vertices, read_labels, read_weights
from lowloss.formats.tables.delimiters import find_delimiter
from lowloss.formats.tables.layout import Layout, ask_for_columns, find_layout
from lowloss.formats.tables.selection import ColumnChoice, parse_columns
from lowloss.formats.tables.times import read_times
from lowloss.formats.text.source import Source, shown

_KONECT = re.compile(rb"\s*%[ \t]*(sym|asym|bip)[ \t]+\w+")
_MAYBE_GROUPED = re.compile(rb"\b[1-9][0-9]{0,2}\.[0-9]{3}\b")
_PLAIN_DECIMAL = re.compile(rb"\.(?:[0-9]{1,2}\b|[0-9]{4}|(?<=\b0\.)|(?<=[0-9]{4}\.))")
_SPREADSHEET_ERROR = re.compile(rb"(?m)^#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)(?=[\t,;|])")
_ATTRIBUTES = re.compile(rb"\S+[ \t]\S+[ \t]\{('.*)?\}$")


def naming_edge(blame: Blame, labels: Sequence[Hashable], u: Vertices, v: Vertices) -> Blame:
    def blame_edge(row: int, message: str) -> Any:
        return blame(row, f"edge ({shown(labels[u[row]])}, {shown(labels[v[row]])}): {message}")

    return blame_edge


def edge_list_layout(source: Source, columns: ColumnChoice | None, timed: bool = False) -> Layout:
    selection = None if columns is None else parse_columns(columns)
    konect = _KONECT.match(source.data)
    source.notes.append("KONECT edge list" if konect else "edge list")
    spaced = _replace_attributes(source) or konect
    delimiter = SPACES if spaced else find_delimiter(source)
    if delimiter == SPACES and b"#" in source.data and b'"' not in source.data:
        source.data = re.sub(
            rb"(?<=\S[ \t])[ \t]*#[ \t].*", b"", source.data
        )  # end-of-line comments
    layout = find_layout(source, delimiter, selection, timed)
    if timed and layout.roles.time is None:
        row = layout.header or next(layout.block.rows())
        raise ask_for_columns(source, "a window needs a time column, as in 0,1,time=2", row)
    return layout


def read_edge_list(layout: Layout, *, chosen: bool, timed: bool = False) -> EdgeRows:
    """Read the rows. Unless the user has ``chosen`` the columns, question a suspect reading."""
    block, roles, source = layout.block, layout.roles, layout.block.source
    time = roles.time if timed else None
    columns = block.read([roles.u, roles.v], [at for at in (roles.weight, time) if at is not None])
    labels, u, v = read_labels(columns[roles.u], columns[roles.v], block.error)
    if (konect := _KONECT.match(source.data)) and konect[1] == b"bip":
        source.notes.append("bipartite, so the two sides are labelled L1, L2, ... and R1, R2, ...")
        texts = np.array([str(label) for label in labels], dtype=object)
        labels, u, v = read_labels(("L" + texts)[u], ("R" + texts)[v], block.error)
    blame = naming_edge(block.error, labels, u, v)
    if roles.weight is None:
        w = np.ones(len(u), dtype=np.int64)
    else:
        w = read_weights(source, columns[roles.weight], blame, block.delimiter)
        if block.delimiter != ";":  # beside semicolons, the cells' own reader has asked
            _question_points(source, w)
    times = None if time is None else read_times(source, columns[time], blame, block.delimiter)
    rows = EdgeRows(labels, u, v, w, times)
    _question_comments(layout, labels)
    if not chosen and len(u):
        (_question_header if layout.header else _question_unnamed)(layout, rows)
    return rows


def _replace_attributes(source: Source) -> bool:
    """Reduce networkx's ``a b {'weight': 3}`` to ``a b 3``, and tell whether the file was so."""
    first = next((text for _, text in source.lines() if text.strip()[:1] not in ("", "#")), "")
    if not _ATTRIBUTES.match(first.encode()):
        return False
    source.notes.append("networkx attributes")
    lines = []
    for line in source.stream():
        ends, _, attributes = line.rstrip().partition(b"{")
        weight = re.search(rb"'weight': (?:np\.\w+\()?([^,})]+)", attributes)
        lines.append(ends + (weight[1] if weight else b"1" * bool(attributes)))
    source.data = b"\n".join(lines)
    return True


def _question_points(source: Source, weights: NDArray[Any]) -> None:
    """Among whole numbers, 1.500 may have been saved where a point groups thousands."""
    if weights.dtype.kind != "f" or not (weights[:1000] % 1 == 0).any():
        return
    if not _PLAIN_DECIMAL.search(source.data) and (found := _MAYBE_GROUPED.search(source.data)):
        source.doubts.append(f"the point in {found[0].decode()} was read as a decimal point")


def _question_comments(layout: Layout, labels: Sequence[Hashable]) -> None:
    """A row whose first label is a hashtag reads as a comment, and must not vanish unremarked."""
    block, source = layout.block, layout.block.source
    if b"#" not in source.data and b"%" not in source.data:
        return
    if found := _SPREADSHEET_ERROR.search(source.data):
        message = f"{found[0].decode()} is a spreadsheet's error, not a vertex or a comment"
        raise source.error(message, source.line_at(found.start()))
    delimiter = None if block.delimiter == SPACES else block.delimiter.encode()
    for match in re.finditer(rb"(?m)^([#%])[^\s#%].*", source.data):
        if len(match[0].split(delimiter)) != block.width:
            continue
        line = source.line_at(match.start())
        if layout.header and line <= layout.header.line:
            continue
        mark = match[1].decode()
        if any(isinstance(label, str) and label.startswith(mark) for label in labels):
            raise source.error(
                f"this may be a comment or an edge, as other labels begin with {mark}; "
                f"quote the label, or put a space after {mark}",
                line,
            )
        source.doubts.append(f"lines that begin with {mark}, such as line {line}, are comments")
        return


def _question_header(layout: Layout, rows: EdgeRows) -> None:
    header, roles = layout.header, layout.roles
    if header and roles.weight is None and header.cells[roles.u] in rows.labels:
        reason = f"{shown(header.cells[roles.u])} is both a column name and a vertex"
        raise ask_for_columns(layout.block.source, reason, header)


def _question_unnamed(layout: Layout, rows: EdgeRows) -> None:
    block, source = layout.block, layout.block.source
    if _begins_with_sizes(block, rows):
        first, second = next(block.rows()), len(rows.u) - 1
        doubt = f"this row may give the numbers of vertices and edges ({second} rows follow)"
        if len(first.cells) < block.width:
            raise ask_for_columns(source, f"{doubt}: delete it if so", first)
        source.doubts.append(f"line {first.line} was read as an edge, but {doubt}")
    if block.width == 3 and rows.w.dtype.kind == "i" and 8e8 < rows.w.min() <= rows.w.max() < 2.2e9:
        source.doubts.append(
            "column 2 was read as weights but looks like Unix times; if so, give columns as 0,1"
        )


def _begins_with_sizes(block: Block, rows: EdgeRows) -> bool:
    n, m = rows.labels[rows.u[0]], rows.labels[rows.v[0]]
    if not isinstance(n, int) or m != len(rows.u) - 1 or len(rows.u) < 4:
        return False
    others = len(np.unique(np.concatenate([rows.u[1:], rows.v[1:]])))
    return len(next(block.rows()).cells) == 2 and n >= others
