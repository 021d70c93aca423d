"""A column that says whether its row inserts or deletes."""

from dataclasses import replace

import numpy as np

from lowloss.formats.reading import shown
from lowloss.formats.rows import EdgeRows
from lowloss.formats.streams.columns import ACTIONS, FLAGS, WORDS, Columns, Parts
from lowloss.formats.tables.cells import distinct, first_row, weighed_rows
from lowloss.formats.tables.delimited import TextTable
from lowloss.formats.tables.edge_lists import edge_rows
from lowloss.formats.tables.names import Roles, plain
from lowloss.formats.tables.table import Layout

_DELETIONS = {word for word, inserts in WORDS.items() if not inserts}
_FEW = 4  # so few different words may be actions, and later rows may have another


def acted_rows(columns: Columns, parts: Parts) -> EdgeRows:
    """Return the rows with a weight of 0 for each deletion, which need not state a weight."""
    assert parts.action is not None
    table, layout, source = columns.table, columns.layout, columns.table.reading
    codes, words = distinct(columns.whole[parts.action])
    blame = table.blame(layout.span)
    for code, word in enumerate(words):
        if word.lower() not in ACTIONS:
            raise blame(
                first_row(codes, code),
                f"{shown(word)} in {columns.label(parts.action)} neither inserts (add, insert, +, "
                "1) nor deletes (remove, delete, -, 0); write one of those, or if no row deletes, "
                f"give {columns.spell(parts._replace(action=None))}",
            )
    if columns.values(parts.action) <= FLAGS.keys() and not columns.deletes_what_it_inserted(parts):
        what = "1 was read as insert and 0 as delete, but most deleted edges were never inserted"
        source.guess("actions", what, "write add and remove in their place")
    inserts = np.array([ACTIONS[word.lower()] for word in words], dtype=bool)[codes]
    source.options = source.options._replace(header=layout.header is not None)  # keep every row
    rows = edge_rows(layout._replace(roles=Roles(parts.u, parts.v)), parts.time)
    if parts.weight is not None:
        cells = columns.whole[parts.weight]
        cells = np.where(inserts, cells, "0") if cells.dtype == object else cells
        weights = weighed_rows(source, (rows.labels, rows.u, rows.v), cells, blame, table.delimiter)
        rows = replace(rows, w=weights.w)
        table.question_text(layout, rows.w)
        source.doubts[:] = dict.fromkeys(source.doubts)  # `edge_rows` has raised some of them
    return replace(rows, w=np.where(inserts, rows.w, 0), unweighted=False)


def question_unused_actions(columns: Columns, parts: Parts) -> None:
    """To leave out a column that says "delete" turns each deletion into an insertion."""
    source = columns.table.reading
    for at in range(columns.width):
        inverted = plain(columns.name(at)).removeprefix("is") in _DELETIONS and not parts.expires
        if inverted and columns.values(at) <= FLAGS.keys():
            what = f"a 1 in {columns.label(at)} was not read as a deletion"
            source.guess("actions", what, "write remove for 1, and add for 0")
        if at in parts or columns.is_numeric(at):
            continue
        words = columns.values(at)
        words = columns.all_values(at) if len(words) <= _FEW else words
        if "+" not in words:
            words.discard("-")  # a gap
        if said := words & _DELETIONS:
            what = f"{columns.label(at)} says {min(said)!r}, but no row was read as a deletion"
            remedy = columns.spell(Parts(*parts[:4], action=at))
            if source.options.purpose == "contacts":
                remedy = f"leave out --window and give {remedy}"
            source.guess("actions", what, remedy)


def question_actions(table: TextTable, layout: Layout) -> None:
    """Where one graph is wanted, tell of a column that says to delete some of its edges."""
    assert layout.roles is not None
    columns = Columns(table, layout)
    for at in range(columns.width if columns.width > 2 else 0):
        words = columns.values(at)
        # Signs that are not taken for vertices may well mean friend and foe.
        said = words & _DELETIONS if at in layout.roles[:2] else words & _DELETIONS - {"-"}
        if said and words <= WORDS.keys():
            what = f"{columns.label(at)} says {min(said)!r}, but every row was read as an edge"
            table.reading.guess("actions", what, "read it as a stream, with replay or read_updates")
