"""The rows of a stream as updates, in the order in which they happen."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError, counted
from lowloss.formats.rows import EdgeRows
from lowloss.formats.streams.actions import acted_rows, question_unused_actions
from lowloss.formats.streams.columns import Columns, Parts, aside
from lowloss.formats.streams.expiry import spans
from lowloss.formats.streams.readings import chosen_parts, likeliest_parts, split_choice
from lowloss.formats.tables.delimited import TextTable
from lowloss.formats.tables.edge_lists import edge_rows
from lowloss.formats.tables.layout import decide
from lowloss.formats.tables.names import Roles
from lowloss.formats.tables.table import Span, extent
from lowloss.formats.times import read_times


def stream_rows(table: TextTable, by_time: bool) -> EdgeRows:
    """Return updates, where a weight of 0 deletes; or for the purpose "contacts", timed rows.

    Updates keep the order of the file, unless their format says to take them ``by_time``.
    """
    source, options = table.reading, table.reading.options
    contacts = options.purpose == "contacts"
    columns, parts = _reading(table, contacts)
    if contacts:
        _check_contacts(columns, parts)
    question_unused_actions(columns, parts)
    source.notes.append(_describe(columns, parts))
    layout = columns.layout._replace(roles=Roles(*parts[:4]))
    if options.columns is None and not layout.header and parts == Parts(*parts[:4]):
        layout = layout._replace(span=_of_one_width(columns))

    source.options = options._replace(columns=parts[:2])  # so `edge_rows` doubts them no more
    rows = edge_rows(layout, parts.time) if parts.action is None else acted_rows(columns, parts)
    source.options = options
    if rows.times is None:
        return rows
    if parts.expires:
        return spans(columns, parts, rows)
    if not contacts and not by_time:
        _question_order(columns, parts, rows.times)
        return replace(rows, times=None)
    times = read_times(source, rows.times, table.blame(layout.span), table.delimiter)
    if contacts:
        return replace(rows, times=times)
    return replace(rows, times=None).select(np.argsort(times, kind="stable"))


def _reading(table: TextTable, contacts: bool) -> tuple[Columns, Parts]:
    source, choice = table.reading, table.reading.options.columns
    if choice is None and not source.options.edges and _is_matrix(table):
        advice = f"if each row is an update, give {source.spell(edges=True)}"
        raise source.error(f"a matrix holds one graph, not a stream of updates; {advice}")
    usual, own = (None, {}) if choice is None else split_choice(choice)
    columns = Columns.of(table, usual)
    source.doubts += columns.layout.doubts
    if choice is None:
        return columns, likeliest_parts(columns, contacts)
    return columns, chosen_parts(columns, own)


def _is_matrix(table: TextTable) -> bool:
    with suppress(FormatError):
        return decide(aside(table)).roles is None
    return False


def _check_contacts(columns: Columns, parts: Parts) -> None:
    """A window removes the edges itself, so no column may."""
    deletes = parts.action is not None and columns.deletes(parts.action)
    if deletes or parts.expires:
        at = next(at for at in parts[4:] if at is not None)
        message = f"{columns.label(at)} says when an edge goes, so leave out --window"
        if parts.time is not None:
            ignoring = columns.spell(Parts(*parts[:4]))
            message += f"; or to ignore it and count each row as a contact, give {ignoring}"
        raise columns.table.reading.error(message)
    if parts.time is None:
        raise columns.ask("a window needs a time column")


def _describe(columns: Columns, parts: Parts) -> str:
    header, remarks = columns.layout.header, [columns.describe(parts)]
    if parts.weight is None:
        remarks.append("every weight 1")
    if unused := columns.width - len(parts.given()):
        remarks.append(f"{counted(unused, 'column')} ignored")
    return f"{f'header on line {header.line}' if header else 'no header'}; {', '.join(remarks)}"


def _of_one_width(columns: Columns) -> Span:
    """Only a weight may be absent: 1,5 for 1.5 must not pass as a weight and a time."""
    if columns.width <= 3:
        return columns.layout.span
    counts = Counter(map(extent, columns.rows))
    usual = max(counts, key=lambda width: (counts[width], -width))
    return columns.layout.span._replace(width=max(usual, 3), fewest=usual if usual > 3 else 2)


def _question_order(columns: Columns, parts: Parts, cells: NDArray[Any]) -> None:
    table = columns.table
    if len(cells) and str(cells[0])[4:5] == "-" and (cells[:-1] <= cells[1:]).all():
        return  # ISO dates sort as text, which is much faster than parsing them
    with suppress(FormatError):  # nothing depends on this column
        times = read_times(table.reading, cells, table.blame(columns.layout.span), table.delimiter)
        if (np.diff(times) < 0).any():
            table.reading.doubts.append(
                "the rows are not in order of time, and were taken in the order of the file; give "
                f"{columns.spell(parts._replace(time=None))} to confirm, or else sort the file"
            )
