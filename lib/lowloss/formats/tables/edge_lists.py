"""The rows of an edge list as edges, and the signs, seen only in all of them, of a misreading."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from string import digits
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import Reading, shown
from lowloss.formats.rows import (
    EdgeRows,
    Vertices,
    as_weights,
    question_gaps,
    question_loops,
    question_order,
)
from lowloss.formats.tables.cells import (
    SPREADSHEET_ERROR,
    Blame,
    as_labels,
    as_texts,
    counts_from_zero,
    distinct,
    is_word,
    weighed_rows,
)
from lowloss.formats.tables.names import (
    family,
    is_second_side,
    is_total_name,
    names_endpoints,
)
from lowloss.formats.tables.table import Columns, Layout, Row, Table, extent
from lowloss.formats.tables.ways import NO, Way, either, question

_Ends = tuple[Sequence[Hashable], Vertices, Vertices]
_NO_NAME = re.compile(rf"NA|<NA>|N/A|n/a|NaN|nan|inf|NULL|null|None|[-?]|{SPREADSHEET_ERROR}")


def edge_rows(layout: Layout, time: int | None = None) -> EdgeRows:
    """Return the rows in their order. ``times`` gets the cells of the column ``time``, unread."""
    table, span, roles = layout.table, layout.span, layout.roles
    assert roles is not None
    reading, options = table.reading, table.reading.options
    columns, blame = _columns(layout, [at for at in (roles.weight, time) if at is not None])
    ends = table.vertices(columns[roles.u], columns[roles.v], blame)
    cells = None if roles.weight is None else columns[roles.weight]
    if sizes := _line_of_sizes(layout, ends):
        reading.notes.append(f"line {sizes} gives the sizes")
        rest = layout._replace(span=span._replace(first=sizes + 1), header=Row(sizes, []))
        unweighted = cells is None or (cells[1:].astype(object) == "").all()
        roles = roles._replace(weight=None) if unweighted else roles
        return edge_rows(rest._replace(roles=roles), time)
    rows = _weighed(table, ends, cells, blame)
    rows = rows if time is None else replace(rows, times=columns[time])
    table.question_text(layout, rows.w)
    if not table.typed:
        _question_spelling(reading, rows.labels)
        rows = _without_total(table, rows)
    if options.columns is None and len(rows.u):
        rows = _questioned(layout, rows)
    if options.two_sided and not table.typed:
        return with_own_labels(rows.on_two_sides(reading))
    return rows


def _columns(layout: Layout, numbers: list[int]) -> tuple[Columns, Blame]:
    """Return the columns, without the rows that have a vertex which the user ignores."""
    table, roles = layout.table, layout.roles
    assert roles is not None
    columns, blame = table.columns(layout.span, roles[:2], numbers), table.blame(layout.span)
    if not table.reading.options.ignore:
        return columns, blame
    (u, firsts), (v, seconds) = distinct(columns[roles.u]), distinct(columns[roles.v])
    first, second, _ = table.kept(firsts, seconds, layout.header.cells if layout.header else [])
    if not len(rows := np.flatnonzero(first[u] & second[v])):
        raise table.reading.error("every row is ignored")
    return {at: cells[rows] for at, cells in columns.items()}, lambda at, why: blame(rows[at], why)


def _weighed(table: Table, ends: _Ends, cells: NDArray[Any] | None, blame: Blame) -> EdgeRows:
    reading, missing = table.reading, table.reading.options.missing
    if cells is None or not table.typed:
        return weighed_rows(reading, ends, cells, blame, table.delimiter)
    if cells.dtype != object:
        if missing is not None and cells.dtype.kind == "f":  # pandas reads a gap as NaN
            cells = np.where(np.isnan(cells), missing, cells)
        return EdgeRows(*ends, cells)
    if str in map(type, cells):  # one stray cell makes pandas keep a whole column as text
        return weighed_rows(reading, ends, as_texts(cells), blame)
    weights, gaps = as_weights(cells.tolist(), missing)
    rows = EdgeRows(*ends, weights)
    question_gaps(reading, rows, gaps)
    return rows


def _questioned(layout: Layout, rows: EdgeRows) -> EdgeRows:
    """Raise the doubts that only all the rows can show, where the user has chosen no columns."""
    reading, header, roles = layout.table.reading, layout.header, layout.roles
    assert roles is not None
    cells = [*(header.cells if header else ()), *[""] * layout.span.width]
    top = next(row for row in layout.table.sample(layout.span) if any(row.cells))
    if header is None and _may_be_a_header(layout.table, top.cells, rows):
        layout.table.settle("header", f"line {top.line}", either(False), reading.doubts)
    if not reading.options.edges:
        _question_sides(reading, rows, cells[roles.u], cells[roles.v])
    name = "" if roles.weight is None or reading.options.weight_name else cells[roles.weight]
    return rows.called(name, reading)


def _may_be_a_header(table: Table, cells: list[str], rows: EdgeRows) -> bool:
    """Look for pandas' 0, 1, 2; or for words that no other row has or is like, and no weight."""
    if len(rows.u) < 2 or table.said("header") is not None:
        return False
    numbered = table.delimiter != " " and counts_from_zero(cells)
    first, second = ([str(rows.labels[end[at]]) for end in (rows.u, rows.v)] for at in (0, 1))
    unlike = all(map(is_word, first)) and {*map(family, first)}.isdisjoint(map(family, second))
    if numbered and len(cells) > 2:
        return True
    possible = numbered or (unlike and len(rows.u) > 2 and (rows.unweighted or rows.w[0] == 0))
    return possible and not np.isin([rows.u[1:], rows.v[1:]], [rows.u[0], rows.v[0]]).any()


def with_own_labels(rows: EdgeRows) -> EdgeRows:
    """Each side has its own kind of label: jobs may be numbers where workers have names."""
    labels: list[Hashable] = []
    for side in (rows.labels[: rows.left], rows.labels[rows.left :]):
        own = as_labels([str(label) for label in side])
        labels += own if len(set(own)) == len(own) else side
    return replace(rows, labels=labels)


def _without_total(table: Table, rows: EdgeRows) -> EdgeRows:
    """Look for a last row, between two new vertices, that weighs as much as all the others."""
    reading, said, last = table.reading, table.said("totals"), [*rows.u[-1:], *rows.v[-1:]]
    if said is False or len(rows.u) < 2 or rows.unweighted or reading.options.purpose != "graph":
        return rows
    named = any(is_total_name(rows.labels[end]) for end in last)
    with np.errstate(over="ignore"):
        sums = bool(np.isclose(rows.w[-1], rows.w[:-1].sum(dtype=float), rtol=1e-3, atol=0))
    if not (sums or (said and named)) or np.isin([rows.u[:-1], rows.v[:-1]], last).any():
        return rows
    fitting = either(named) if named or len(rows.u) > 4 else NO
    if not table.settle("totals", "the last row", fitting, reading.doubts):
        return rows
    used, ends = np.unique([rows.u[:-1], rows.v[:-1]], return_inverse=True)
    labels = as_labels([str(rows.labels[vertex]) for vertex in used.tolist()])
    u, v = ends.reshape(2, -1)
    return EdgeRows(labels, u, v, rows.w[:-1])


def _line_of_sizes(layout: Layout, ends: _Ends) -> int | None:
    """Look for a first row of ``n m``, or of ``n n m``. Only a .mtx file is sure to mean them."""
    table, (_, u, v) = layout.table, ends
    reading, following = table.reading, len(u) - 1
    if table.typed or layout.header or reading.options.header is not None or following < 1:
        return None
    line, cells, _ = table.sample(layout.span)[0]
    cells = cells[: extent(cells)]
    sizes = re.fullmatch(rf"([0-9]+)( \1)? {following}", " ".join(cells))
    if not sizes or float(sizes[1]) < len(np.union1d(u[1:], v[1:])):
        return None
    if getattr(reading, "suffix", "") == ".mtx":
        return line
    if following > 2 or len(cells) < layout.span.width:
        doubt = f"may give the numbers of vertices and edges; {reading.either('header', False)}"
        reading.doubts.append(f"line {line} was read as an edge, but {doubt}")
    return None


def _question_spelling(reading: Reading, labels: Sequence[Hashable]) -> None:
    """Look for one name typed two ways. Single letters may well differ in case on purpose."""
    seen: dict[str, str] = {}
    for label in labels:
        if not isinstance(label, str):
            return
        # Among codes of two capitals, such as countries, NA is one more.
        if _NO_NAME.fullmatch(label) and not all(re.fullmatch("[A-Z]{2}", str(x)) for x in labels):
            for_graph = reading.options.purpose == "graph"
            remedy = reading.spell(**reading.ignoring(label)) if for_graph else "remove its rows"
            reading.guess("names", f"{label} was read as a vertex, but may be a gap", remedy)
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        telling = len(key.rstrip(digits)) != 1 and key
        if telling and (other := seen.setdefault(key, label)) != label:
            what = f"{shown(other)} and {shown(label)} were read as two vertices"
            reading.guess("names", what, "spell them alike")
            return


def _question_sides(reading: Reading, rows: EdgeRows, first: str, second: str) -> None:
    """Look for two sides read as one, and for one read as two, given the names of the ends."""
    one_kind = family(first) == family(second) or names_endpoints([first, second])
    if reading.options.two_sided:
        if one_kind and all(isinstance(label, str) for label in rows.labels):
            question_order(reading, rows)  # as networkx would save them
        return
    before = len(reading.doubts)
    question_loops(reading, rows)
    if one_kind or len(reading.doubts) > before:
        return
    numbered = isinstance(rows.labels[0], int) and _are_numbered_apart(rows)
    if numbered or (is_second_side(second) and np.isin(rows.v, rows.u).any()):
        edges = {"edges": True}
        ways = Way("one set", edges), Way("two sides", edges | {"two_sided": True})
        reading.doubts.append(question(reading, f"what {first!r} and {second!r} list", *ways))


def _are_numbered_apart(rows: EdgeRows) -> bool:
    """Tell whether a row has one number twice, or each column counts up from the same number."""
    if ((rows.u == rows.v) & (rows.w != 0)).any() and not rows.is_symmetric():
        return True
    used = (np.flatnonzero(np.bincount(end)).tolist() for end in (rows.u, rows.v))
    ends = [{rows.labels[at] for at in end} for end in used]
    return any(all(end == {*range(start, start + len(end))} for end in ends) for start in (0, 1))
