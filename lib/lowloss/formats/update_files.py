"""Update streams: rows that set or delete edges, or timed contacts seen through a window."""

from collections import deque
from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import islice

import numpy as np

from lowloss.core.checks import Weight
from lowloss.formats.graph_files import METIS_SUFFIXES, static_format
from lowloss.formats.graphs.dynmatch import is_dynmatch, read_dynmatch
from lowloss.formats.graphs.edge_lists import edge_list_layout, prepare_table, read_edge_list
from lowloss.formats.graphs.matrix_signs import is_labelled_matrix
from lowloss.formats.options import Options
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.column_names import plain
from lowloss.formats.tables.layout import Layout, ask_for_columns
from lowloss.formats.tables.selection import ColumnChoice
from lowloss.formats.tables.times import window_length
from lowloss.formats.text.source import FilePath, Source, counted, load

Update = tuple[Hashable, Hashable, Weight]

_OPERATION_NAMES = ("op", "operation", "action", "event", "update")
_OPERATIONS = ("+", "-", "add", "insert", "del", "delete", "remove")


def read_updates(
    path: FilePath, *, columns: ColumnChoice | None = None, encoding: str | None = None
) -> list[Update]:
    """Read a stream of edge updates: ``u,v,w`` rows, or a DynMatch ``.seq`` file.

    Parameters
    ----------
    path, columns, encoding
        As for `read_graph`.

    Returns
    -------
    list of (u, v, w)
        One update for each row, in file order. It sets the weight of edge (u, v) to ``w``, or
        deletes the edge if ``w`` is 0. A negative weight in the file comes back as 0.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or past a limit. The message gives file and line.
    """
    source = load(path, encoding)
    rows = parse_updates(source, columns)
    source.warn()
    labels = rows.labels
    updates = zip(rows.u.tolist(), rows.v.tolist(), rows.w.tolist(), strict=True)
    return [(labels[u], labels[v], w) for u, v, w in updates]


def parse_updates(source: Source, columns: ColumnChoice | None) -> EdgeRows:
    _refuse_static(source)
    if columns is None and is_dynmatch(source):
        rows = read_dynmatch(source)
    else:
        layout = _layout(source, columns)
        if columns is None:
            _refuse_operation_column(layout)
        rows = read_edge_list(layout, Options(columns), stream=True)
    if negative := int((rows.w < 0).sum()):
        source.notes.append(f"{counted(negative, 'negative weight')} read as 0")
    return EdgeRows(rows.labels, rows.u, rows.v, np.maximum(rows.w, 0))


def parse_contacts(source: Source, columns: ColumnChoice | None, duration: str) -> EdgeRows:
    """Return the timed updates that keep each pair's weight at its total within the window."""
    _refuse_static(source)
    if columns is None and is_dynmatch(source):
        raise source.error("a DynMatch sequence has no times, so it takes no window")
    layout = _layout(source, columns, timed=True)
    contacts = read_edge_list(layout, Options(columns), timed=True)
    loops = contacts.u == contacts.v
    source.notes.append(
        f"{counted(len(loops), 'contact')}, leaving out {counted(int(loops.sum()), 'loop')} and "
        f"{counted(int((~loops & (contacts.w <= 0)).sum()), 'weight')} <= 0"
    )
    assert contacts.times is not None
    window = window_length(source, duration, contacts.times)
    if len(loops) > 1 and (span := np.ptp(contacts.times).item()) < window:
        source.doubts.append(
            f"the window, {window}, is longer than the {span} that the times span, so nothing "
            "expires; a length without a letter is in the file's own unit of time"
        )
    updates = list(_slide(contacts, window))
    u, v, w, times = ([update[part] for update in updates] for part in range(4))
    try:
        weights = np.array(w, dtype=contacts.w.dtype)
    except OverflowError:
        raise source.error("a pair's total weight in the window is too large") from None
    ends = np.array(u, dtype=np.int64), np.array(v, dtype=np.int64)
    return EdgeRows(contacts.labels, *ends, weights, np.array(times))


def _slide(contacts: EdgeRows, window: Weight) -> Iterator[tuple[int, int, int | Fraction, Weight]]:
    """A contact at time t counts from t until just before t + window; the last one ends it all."""
    assert contacts.times is not None
    order = np.argsort(contacts.times, kind="stable")
    order = order[((contacts.u != contacts.v) & (contacts.w > 0))[order]]
    low, high = np.minimum(contacts.u, contacts.v), np.maximum(contacts.u, contacts.v)
    # Exact totals return to exactly 0 when a pair's last contact expires; floats would not.
    exact = Fraction if contacts.w.dtype.kind == "f" else int
    totals: dict[tuple[int, int], int | Fraction] = {}
    live: deque[tuple[int, int, int | Fraction, Weight]] = deque()
    columns = (column[order].tolist() for column in (low, high, contacts.w, contacts.times))
    for u, v, weight, time in zip(*columns, strict=True):
        while live and live[0][3] <= time:
            a, b, expired, end = live.popleft()
            totals[a, b] -= expired
            yield a, b, totals[a, b], end
        live.append((u, v, exact(weight), time + window))
        totals[u, v] = totals.get((u, v), 0) + exact(weight)
        yield u, v, totals[u, v], time


def _layout(source: Source, columns: ColumnChoice | None, timed: bool = False) -> Layout:
    delimiter = prepare_table(source, Options(columns))
    if columns is None and is_labelled_matrix(source, delimiter):
        raise source.error("a matrix holds one graph, not a stream of updates")
    return edge_list_layout(source, delimiter, Options(columns), timed)


def _refuse_static(source: Source) -> None:
    kind = static_format(source) or ("METIS" if source.suffix in METIS_SUFFIXES else None)
    if kind:
        raise source.error(f"a {kind} file holds one graph, not a stream of updates")


def _refuse_operation_column(layout: Layout) -> None:
    """Ignoring a column of 'insert' and 'delete' would turn each deletion into an insertion."""
    rows = list(islice(layout.block.rows(), 200))
    for at in range(layout.block.width):
        named = layout.header and plain(layout.header.cells[at]) in _OPERATION_NAMES
        cells = ["".join(row.cells[at : at + 1]).lower() for row in rows]
        if rows and (named or all(cell in _OPERATIONS for cell in cells)):
            reason = f"column {at} looks like an operation, but only a weight of 0 deletes"
            raise ask_for_columns(layout.block.source, reason, layout.header or rows[0])
