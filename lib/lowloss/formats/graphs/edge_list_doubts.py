"""Signs that an edge list, once read, was meant another way."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from string import digits

import numpy as np

from lowloss.formats.options import Options
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import SPACES
from lowloss.formats.tables.layout import Layout, ask_for_columns, counts_from_zero
from lowloss.formats.text.source import Source, counted, shown

_ERRORS = r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)"
_SPREADSHEET_ERROR = re.compile(rf"(?m)^{_ERRORS}(?=[\t,;|])".encode())
_DECLARED_ROWS = re.compile(
    rb"\s*%[ \t]*(?:sym|asym|bip)[ \t].*\n%[ \t]*([0-9]{1,18})(?:[ \t]+[0-9]+){2}[ \t]*\n"  # KONECT
    rb"|(?:#.*\n)*?# Nodes: [0-9]+ Edges: ([0-9]{1,18})"  # SNAP
)


def question_reading(layout: Layout, rows: EdgeRows, options: Options) -> EdgeRows:
    """Refuse or record what is suspect. Return the rows, less a line of counts that is no edge."""
    source, chosen = layout.block.source, options.columns is not None
    _question_comments(layout, rows.labels)
    _question_length(source, len(rows.u))
    _question_spelling(source, rows.labels)
    if not len(rows.u):
        return rows
    if layout.header:
        if not chosen:
            _question_header(layout, rows)
        return rows
    if not chosen:
        _question_unnamed(layout, rows)
    return _without_sizes(layout, rows, chosen)


def _question_comments(layout: Layout, labels: Sequence[Hashable]) -> None:
    """A row whose first label is a hashtag reads as a comment, and must not vanish unremarked."""
    block, source = layout.block, layout.block.source
    if b"#" not in source.data and b"%" not in source.data:
        return
    if found := _SPREADSHEET_ERROR.search(source.data):
        message = f"{found[0].decode()} is a spreadsheet's error, not a vertex or a comment"
        raise source.error(message, source.line_at(found.start()))
    for label in labels:
        if isinstance(label, str) and re.fullmatch(_ERRORS, label):
            source.doubts.append(
                f"{label} was read as a vertex; if it is an error, remove its rows"
            )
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
        source.doubts.append(
            f"lines that begin with {mark}, such as line {line}, are comments; "
            "quote a label that begins so"
        )
        return


def _question_header(layout: Layout, rows: EdgeRows) -> None:
    header, roles = layout.header, layout.roles
    if header and roles.weight is None and header.cells[roles.u] in rows.labels:
        reason = f"{shown(header.cells[roles.u])} is both a column name and a vertex"
        raise ask_for_columns(layout.block.source, reason, header)


def _question_spelling(source: Source, labels: Sequence[Hashable]) -> None:
    """Look for one name typed two ways. Single letters may well differ in case on purpose."""
    seen: dict[str, str] = {}
    for label in labels:
        if not isinstance(label, str):
            return
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        if len(key.rstrip(digits)) > 1 and (other := seen.setdefault(key, label)) != label:
            source.doubts.append(
                f"{shown(other)} and {shown(label)} were read as two vertices; "
                "if they are one, spell them alike"
            )
            return


def _question_length(source: Source, found: int) -> None:
    if not (declared := _DECLARED_ROWS.match(source.data[:10_000])):
        return
    count = int(declared[1] or declared[2])
    # SNAP counts both directions of some edges that it lists once.
    if found < count and not (declared[2] and count == 2 * found):
        source.doubts.append(
            f"the file has {counted(found, 'row')}, not the {count:,} declared; it may be cut short"
        )


def _question_unnamed(layout: Layout, rows: EdgeRows) -> None:
    block, source = layout.block, layout.block.source
    line, cells = next(block.rows())
    if block.delimiter != SPACES and counts_from_zero(cells) and len(rows.u) > 1:
        alone = not np.isin([rows.u[1:], rows.v[1:]], [rows.u[0], rows.v[0]]).any()
        if len(cells) > 2 or alone:
            source.doubts.append(
                f"line {line} was read as an edge, but is also the header that pandas gives to "
                "unnamed columns; delete it if so, or give columns to confirm the edge"
            )
    if block.width == 3 and rows.w.dtype.kind == "i":
        for scale in (1, 1000):
            if 8e8 * scale < rows.w.min() <= rows.w.max() < 2.2e9 * scale:
                source.doubts.append(
                    "column 2 was read as weights but looks like Unix times; "
                    "if so, give columns as 0,1"
                )


def _without_sizes(layout: Layout, rows: EdgeRows, chosen: bool) -> EdgeRows:
    """Look for a first row of ``n m``, or of ``n n m`` as in Matrix Market."""
    block, source, following = layout.block, layout.block.source, len(rows.u) - 1
    line, cells = next(block.rows())
    if not following or cells[-1] != str(following) or len(cells) > 3 or len(set(cells[:-1])) > 1:
        return rows
    rest = rows.select(np.arange(1, len(rows.u)))
    used, ends = np.unique(np.concatenate([rest.u, rest.v]), return_inverse=True)
    if not cells[0].isdecimal() or float(cells[0]) < len(used):
        return rows
    if source.suffix == ".mtx":
        source.notes.append(f"line {line} gives the sizes")
        labels = [rows.labels[vertex] for vertex in used.tolist()]
        return replace(rest, labels=labels, u=ends[:following], v=ends[following:])
    if following > 2 or len(cells) < block.width:
        doubt = f"this row may give the numbers of vertices and edges ({following} rows follow)"
        if following > 2 and len(cells) < block.width and not chosen:
            raise source.error(f"{doubt}: delete it if so, or give it a weight if not", line)
        source.doubts.append(f"line {line} was read as an edge, but {doubt}; delete it if so")
    return rows
