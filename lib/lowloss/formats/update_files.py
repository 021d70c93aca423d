"""Update streams: rows that set or delete edges, or timed contacts seen through a window."""

from collections.abc import Hashable

import numpy as np

from lowloss.core.checks import Weight
from lowloss.formats.graphs.registry import file_rows
from lowloss.formats.reading import ColumnChoice, Options, counted
from lowloss.formats.rows import EdgeRows
from lowloss.formats.streams.expiry import windowed
from lowloss.formats.text.source import FilePath, Source, load

Update = tuple[Hashable, Hashable, Weight]


def read_updates(
    path: FilePath,
    *,
    columns: ColumnChoice | None = None,
    encoding: str | None = None,
    edges: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    footer: int | None = None,
    missing: float | None = None,
    sheet: str | None = None,
    accept: str = "",
    strict: bool = False,
) -> list[Update]:
    """Read a stream of edge updates; docs/cli.md lists the kinds.

    A row sets a weight, or says insert or delete, or gives an edge its start and end.

    Parameters
    ----------
    columns : str or sequence, optional
        As for `read_graph`, and also ``action=``, or ``start=`` with ``end=`` or ``duration=``:
        ``"1,2,action=0"``. Only rows with a start are sorted by time.
    path, encoding, edges, header, labels, footer, missing, sheet, accept, strict
        As for `read_graph`.

    Returns
    -------
    list of (u, v, w)
        The updates in order. Each sets the weight of edge (u, v) to ``w``, or deletes the edge
        if ``w`` is 0. A negative weight in the file comes back as 0.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or past a limit. The message gives file and line.
    """
    options = Options(
        columns=columns,
        edges=bool(edges),
        header=header,
        labels=labels,
        footer=footer,
        missing=missing,
        sheet=sheet,
        encoding=encoding,
        accept=accept,
        strict=strict,
        purpose="updates",
    )
    source = load(path, options.checked())
    rows = parse_updates(source)
    source.finish()
    updates = zip(rows.u.tolist(), rows.v.tolist(), rows.w.tolist(), strict=True)
    return [(rows.labels[u], rows.labels[v], w) for u, v, w in updates]


def parse_updates(source: Source) -> EdgeRows:
    """``source`` has been loaded for the purpose ``"updates"``."""
    rows = file_rows(source)
    if negative := int((rows.w < 0).sum()):
        source.notes.append(f"{counted(negative, 'negative weight')} read as 0")
    return EdgeRows(rows.labels, rows.u, rows.v, np.maximum(rows.w, 0), rows.times)


def parse_contacts(source: Source, duration: str) -> EdgeRows:
    """Return the timed updates that keep each pair's weight at its total within the window.

    ``source`` has been loaded for the purpose ``"contacts"``.
    """
    return windowed(source, file_rows(source), duration)
