"""The ``columns`` option: which columns the user says are u, v, weight and time."""

import operator
from collections.abc import Sequence

from lowloss.formats.tables.column_names import Roles, UnclearColumns, plain
from lowloss.formats.text.source import counted, shown

ColumnChoice = str | Sequence[str | int | None]
Selection = dict[str, str | int]
"""A header name, or a position from 0, for each part that is given."""


def parse_columns(columns: ColumnChoice) -> Selection:
    """Read the parts in the order u, v, weight, time, or as ``part=column``.

    >>> parse_columns("1,2,time=0")
    {'u': 1, 'v': 2, 'time': 0}
    >>> parse_columns(["donor", "patient", None, "day"])
    {'u': 'donor', 'v': 'patient', 'time': 'day'}
    """
    if not isinstance(columns, Sequence):
        raise TypeError(f"columns must be a string, list or tuple, not {type(columns).__name__}")
    items: Sequence[str | int | None] = columns.split(",") if isinstance(columns, str) else columns
    if len(items) > len(Roles._fields):
        raise ValueError(f"columns takes at most four entries (u, v, weight, time): {columns!r}")
    selection: Selection = {}
    for part, item in zip(Roles._fields, items, strict=False):
        if isinstance(item, str):
            prefix, equals, rest = (piece.strip() for piece in item.partition("="))
            part, item = (
                (prefix, rest) if equals and prefix in Roles._fields else (part, item.strip())
            )
            item = int(item) if item.isdecimal() else item
        if item is None or item == "":
            continue
        if part in selection:
            raise ValueError(f"columns gives {part} twice: {columns!r}")
        selection[part] = item if isinstance(item, str) else operator.index(item)
    if "u" not in selection or "v" not in selection:
        raise ValueError(f"columns must give both vertices, as in '0,1' or 'from,to': {columns!r}")
    return selection


def positions_of(name: str, header: Sequence[str]) -> list[int]:
    """Find a name as typed or, failing that, whatever its case and punctuation."""
    exact = [at for at, cell in enumerate(header) if cell == name]
    return exact or [at for at, cell in enumerate(header) if plain(cell) == plain(name) != ""]


def selected_roles(selection: Selection, header: Sequence[str], width: int) -> Roles:
    """Resolve the names and check the positions, or raise `UnclearColumns`."""
    chosen = {}
    for part, column in selection.items():
        found = positions_of(column, header) if isinstance(column, str) else [column]
        if len(found) != 1:
            amount = "more than one column" if found else "no column"
            raise UnclearColumns(f"{amount} is named {shown(column)}")
        if not 0 <= found[0] < width:
            raise UnclearColumns(f"there is no column {column} among {counted(width, 'column')}")
        chosen[part] = found[0]
    if len(set(chosen.values())) < len(chosen):
        raise UnclearColumns("one column is given two parts")
    return Roles(**chosen)
