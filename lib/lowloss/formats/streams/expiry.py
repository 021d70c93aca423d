"""Edges that go by themselves: at their end, or when they leave a window."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import Reading, counted
from lowloss.formats.rows import EdgeRows
from lowloss.formats.streams.columns import Columns, Parts
from lowloss.formats.tables.cells import as_text, distinct, is_gap, read_numbers
from lowloss.formats.times import read_times, window_length


def spans(columns: Columns, parts: Parts, rows: EdgeRows) -> EdgeRows:
    """Return the updates of rows that have an end or a duration; an empty one never comes.

    The stream stops before the ends that would leave no edge at all.
    """
    assert rows.times is not None
    table, source, count = columns.table, columns.table.reading, len(rows.u)
    blame, delimiter = table.blame(columns.layout.span), table.delimiter
    codes, texts = distinct(columns.whole[next(at for at in parts[4:] if at is not None)])
    endless = np.array(list(map(is_gap, texts)), dtype=bool)[codes]
    starts, cells = np.frompyfunc(as_text, 1, 1)(rows.times), np.array(texts, dtype=object)[codes]
    if parts.end is None:
        starts = read_times(source, starts, blame, delimiter)
        cells = np.where(endless, "0", cells)
        ends = starts + read_numbers(source, cells, blame, delimiter, "duration")
    else:  # together, so that both are read as the same kind of date
        both = np.concatenate([starts, np.where(endless, starts, cells)])
        times = read_times(source, both, lambda at, text: blame(at % count, text), delimiter)
        starts, ends = times[:count], times[count:]
    for row in np.flatnonzero(ends < starts)[:1]:
        unending = columns.spell(Parts(*parts[:4]))
        raise blame(row, f"the edge ends before it starts; if no edge ends, give {unending}")
    kept = _counting(source, rows, "row")
    rows, ends, endless = replace(rows, times=starts).select(kept), ends[kept], endless[kept]
    goes = ~endless if endless.any() or not len(ends) else ends < ends.max()
    return _totals(source, rows, ends, goes)


def windowed(source: Reading, contacts: EdgeRows, duration: str) -> EdgeRows:
    """Return the updates of contacts that each last for a window. The last contact ends them."""
    assert contacts.times is not None
    window = window_length(source, duration, contacts.times)
    span = np.ptp(contacts.times).item() if len(contacts.times) else 0
    if len(contacts.times) > 1 and span < window:
        source.guess(
            "window",
            f"the window, {window}, is longer than the {span} that the times span, so nothing "
            "expires (a length without a letter is in the file's own unit of time)",
        )
    kept = _counting(source, contacts, "contact")
    starts = contacts.times[kept]
    ends = starts + min(window, 2**62)  # an end that overflows all the same is before its start
    goes = (starts <= ends) & (ends <= starts.max()) if len(starts) else kept[:0]
    return _totals(source, contacts.select(kept), ends, goes)


def _counting(source: Reading, rows: EdgeRows, noun: str) -> NDArray[np.bool_]:
    loops = rows.u == rows.v
    source.notes.append(
        f"{counted(len(loops), noun)}, leaving out {counted(int(loops.sum()), 'loop')} and "
        f"{counted(int((~loops & (rows.w <= 0)).sum()), 'weight')} <= 0"
    )
    return ~loops & (rows.w > 0)


def _totals(
    source: Reading, rows: EdgeRows, ends: NDArray[Any], goes: NDArray[np.bool_]
) -> EdgeRows:
    """A row adds its weight to its pair from its time until just before its end, if it ``goes``."""
    assert rows.times is not None
    row = np.concatenate([np.flatnonzero(goes), np.arange(len(ends))])
    times = np.concatenate([ends[goes], rows.times])
    comes = np.arange(len(row)) >= goes.sum()
    # At one moment, ends come before starts, but never before their own start.
    turn = np.where(comes, 1, 2 * (times == rows.times[row]))
    order = np.lexsort((turn, times))
    row, changes = row[order], np.where(comes, rows.w[row], -rows.w[row])[order]
    low, high = np.minimum(rows.u, rows.v)[row], np.maximum(rows.u, rows.v)[row]
    # Exact totals return to exactly 0 when a pair's last row has gone; floats would not.
    exact = Fraction if rows.w.dtype.kind == "f" else int
    totals: dict[int, int | Fraction] = {}
    weights = []
    pairs = low * len(rows.labels) + high
    for pair, change in zip(pairs.tolist(), changes.tolist(), strict=True):
        totals[pair] = totals.get(pair, 0) + exact(change)
        weights.append(totals[pair])
    try:
        return EdgeRows(rows.labels, low, high, np.array(weights, rows.w.dtype), times[order])
    except OverflowError:
        raise source.error("the total weight of a pair is too large") from None
