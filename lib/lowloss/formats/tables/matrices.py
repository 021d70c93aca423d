"""The cells of a matrix as edges."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import compress, repeat
from operator import not_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lowloss.formats.reading import FormatError, Reading, shown
from lowloss.formats.rows import EdgeRows, agree
from lowloss.formats.tables.cells import as_labels, as_texts, is_missing, is_word, read_cells
from lowloss.formats.tables.names import (
    is_id_name,
    is_summary_name,
    is_total_name,
    plain,
)
from lowloss.formats.tables.summaries import summaries
from lowloss.formats.tables.table import SAMPLE, Layout, Table
from lowloss.formats.tables.ways import Way, either, question


class Grid(NamedTuple):
    """A dense matrix with its labels. ``values`` counts only where ``present``."""

    rows: Sequence[Hashable]
    columns: Sequence[Hashable]
    values: NDArray[Any]
    present: NDArray[np.bool_]

    def transposed(self) -> "Grid":
        return Grid(self.columns, self.rows, self.values.T, self.present.T)


def two_sides_advice(reading: Reading) -> str:
    return f"if rows and columns are different things, give {reading.spell(two_sided=True)}"


def matrix_rows(layout: Layout) -> EdgeRows:
    table, header, reading = layout.table, layout.header, layout.table.reading
    grid = _grid(layout)
    own, names = (not isinstance(labels, range) for labels in grid[:2])
    table.question_text(layout, grid.values)
    if own or names or not table.typed or reading.options.totals:
        grid = _without_summaries(table, grid, "row")
        grid = _without_summaries(table, grid.transposed(), "column").transposed()
    if names and reading.options.two_sided:
        grid = _with_seats(grid)
        _question_names(table, grid)
        _question_columns(reading, grid)
    if not table.typed:
        grid = grid._replace(rows=_typed(grid.rows), columns=_typed(grid.columns))
    if not reading.options.two_sided and not (own and names):
        grid = _with_shared_labels(layout, grid, own, names)
    where = f"header on {table.place(header.line)}" if header else "no header"
    labelled = "labelled" if own else "not labelled"
    reading.notes.append(
        f"{len(grid.rows):,} by {len(grid.columns):,} matrix; {where}; rows {labelled}"
    )
    corner = header.cells[layout.margin] if header and own else ""
    return grid_rows(reading, grid).called(corner, reading)


def _grid(layout: Layout) -> Grid:
    """Read the labels, and the cells of the rows and columns that the user does not ignore."""
    table, header, reading = layout.table, layout.header, layout.table.reading
    own, cells, lines = table.grid(layout.span, layout.margin, layout.labelled)
    if not table.typed and not cells.size:
        raise reading.error("the matrix has no rows of numbers")
    titles = table.names(header) if header else []
    names = [*titles[-cells.shape[1] :]] if cells.shape[1] else []
    if reading.options.ignore:
        rows, columns, _ = table.kept(own, names, titles)
        if own:
            own, cells, lines = [*compress(own, rows)], cells[rows], [*compress(lines, rows)]
        if names:
            names, cells = [*compress(names, columns)], cells[:, columns]
    for labels, where in ((own, lines), (names, repeat(header.line if header else 0))):
        for line in compress(where, map(_has_gap if table.typed else not_, labels)):
            raise table.error("a row or column of the matrix has no label", line)
    axes = own or range(len(cells)), names or range(cells.shape[1])

    def blame(at: int, message: str) -> FormatError:
        row, column = divmod(at, cells.shape[1])
        if names and all(map(is_word, as_texts(cells[:, column]))):
            advice = reading.spell(**reading.ignoring(names[column]))
            reading.hints["ignore"] = f"if that column holds no weights, give {advice}"
        cell = f"cell ({shown(axes[0][row])}, {shown(axes[1][column])})"
        return reading.error(f"{cell}, {message}", None if table.typed else lines[row])

    return Grid(*axes, *read_cells(reading, cells, blame, table.delimiter))


def _typed(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    return labels if isinstance(labels, range) else as_labels([*map(str, labels)])


def _has_gap(label: Any) -> bool:
    if type(label) in (str, int):
        return False
    return any(map(is_missing, label)) if isinstance(label, tuple) else is_missing(label)


def _with_seats(grid: Grid) -> Grid:
    """A column that is repeated, name and cells, is one more seat. It is named as pandas would."""
    if len({*grid.columns}) == len(grid.columns):
        return grid
    columns, seen = [], Counter[tuple[Any, ...]]()
    for name, cells in zip(
        grid.columns, np.where(grid.present, grid.values, np.inf).T, strict=True
    ):
        key = name, *cells
        columns.append(f"{name}.{seen[key]}" if seen[key] else name)
        seen[key] += 1
    return grid._replace(columns=columns)


def _question_names(table: Table, grid: Grid) -> None:
    """pandas makes up a name for a column that has none, or that of another with other cells."""
    if not table.typed or (reading := table.reading).options.header is not None:
        return
    names, cells = [*map(str, grid.columns[:SAMPLE])], grid.values[:SAMPLE].T
    for at, name in enumerate(names):
        twin = name.endswith(".1") and is_word(name) and name[:-2] in names
        differs = twin and not np.array_equal(cells[at], cells[names.index(name[:-2])], True)
        if differs or name.startswith("Unnamed: "):
            what = f"pandas has made up the name {shown(name)}, as it does below a title"
            reading.doubts.append(f"{what}; give {reading.spell(header=True)} to confirm it")
            return


def _question_columns(reading: Reading, grid: Grid) -> None:
    """On two sides no row vouches for a column, and it may hold staff numbers."""
    if reading.options.labels is not None or min(grid.values.shape) < 2:
        return
    sample = np.where(grid.present[:SAMPLE, :SAMPLE], grid.values[:SAMPLE, :SAMPLE], 0.0)
    largest, labelled = sample[0].argmax(), not isinstance(grid.rows, range)
    for at in range(not labelled, sample.shape[1]):  # the layout has judged the first column
        name, column = str(grid.columns[at]), sample[:, at].tolist()
        apart = at == largest and min(column) > max(99, 2 * abs(np.delete(sample, at, 1)).max())
        marked = is_id_name(name) or (apart and is_word(name) and not is_total_name(name))
        if marked and len({x for x in column if x % 1 == 0}) == len(column):
            ways = Way("weights", {"labels": labelled}), Way("labels", reading.ignoring(name))
            reading.doubts.append(question(reading, f"the column {shown(name)}", *ways))
            return


def _without_summaries(table: Table, grid: Grid, side: str) -> Grid:
    """Look for rows that sum up the others, or are named so. With both, they are left out."""
    reading, (labels, _, values, present) = table.reading, grid
    if table.said("totals") is False or len(labels) < 2:
        return grid
    hinted = [*compress(range(len(labels)), map(is_summary_name, labels))]
    named = {at for at in hinted if is_total_name(labels[at])}
    hinted = [at for at in hinted if at in named or (len(labels) > 3 and present[at].all())]
    by_cells = {*summaries(np.where(present[:, :16], values[:, :16], np.nan), hinted)}
    if not (found := sorted(named | by_cells)):
        return grid
    what = f"the {side} {' and '.join(shown(labels[at]) for at in found[:3])}"
    if not table.settle("totals", what, either(named == by_cells), reading.doubts):
        return grid
    reading.notes.append(f"{what} left out")
    kept = np.delete(np.arange(len(labels)), found).tolist()
    own = range(len(kept)) if isinstance(labels, range) else [labels[at] for at in kept]
    return Grid(own, grid.columns, values[kept], present[kept])


def _with_shared_labels(layout: Layout, grid: Grid, own: bool, names: bool) -> Grid:
    """On one side, labels that only the rows or only the columns have serve for both."""
    if not names and not layout.table.typed:
        # Short rows, or an empty row above them, may be all that shows of a missing diagonal.
        head = layout.table.sample(layout.span)
        ragged = len({len(row.cells) for row in head}) > 1
        grid = _with_diagonal(layout.table.reading, grid, own, ragged or not any(head[0].cells))
    height, width = grid.values.shape
    rows, columns = grid.rows if own else range(height), grid.columns if names else range(width)
    if height == width and not (
        layout.table.numbered and None not in rows_of_columns(rows, columns)
    ):
        rows = columns = rows if own else columns
    return grid._replace(rows=rows, columns=columns)


def _with_diagonal(reading: Reading, grid: Grid, labelled: bool, may_lack: bool) -> Grid:
    """A triangle without its diagonal has an empty row or column, which no header vouches for."""
    _, _, values, present = grid
    height, width = values.shape
    diagonal = set(values.diagonal()[present.diagonal()].tolist())
    lower, upper = not np.triu(present, 1).any(), not np.tril(present, -1).any()
    if height == width - 1 and not labelled and not np.tril(present).any():
        padding = (0, 1), (0, 0)
    elif height == width + 1 and not np.triu(present).any():
        padding = (0, 0), (0, 1)
    elif height == width and (lower or upper) and may_lack and not labelled and not diagonal <= {0}:
        kind = "a diagonal of ones" if diagonal == {1} else "no diagonal"
        what = f"the triangle was read as having {kind}"
        reading.guess("triangle", what, "label the rows and columns")
        if diagonal == {1}:
            return grid
        padding = ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0))
    else:
        return grid
    return grid._replace(values=np.pad(values, padding), present=np.pad(present, padding))


def grid_rows(reading: Reading, grid: Grid) -> EdgeRows:
    """Apply the rules for matrices: on one side, no diagonal, and each pair once."""
    for side, labels in (("row", grid.rows), ("column", grid.columns)):
        if not isinstance(labels, range) and len(set(labels)) < len(labels):
            label = Counter(labels).most_common(1)[0][0]
            raise reading.error(f"the matrix has more than one {side} labelled {label!r}")
    kind = np.float64 if grid.values.dtype.kind == "f" else np.int64
    if reading.options.two_sided:
        height, width = grid.values.shape
        if grid.present.all():
            u = np.repeat(np.arange(height), width)
            v = np.tile(np.arange(height, height + width), height)
            w = grid.values.astype(kind, order="C").ravel()
        else:
            u, v = np.nonzero(grid.present)
            v, w = v + height, grid.values[grid.present].astype(kind, copy=False)
        return EdgeRows([*grid.rows, *grid.columns], u, v, w, left=height, cells=True, tidy=True)
    labels, _, values, present = _square(reading, grid)
    above, below = np.triu(present, 1), np.triu(present.T, 1)
    # A triangle of nothing but zeros is padding, as from numpy.triu, if the other one says more.
    fullness = [(values[above].any(), above.any()), (values.T[below].any(), below.any())]
    if fullness[0] < fullness[1]:
        values, above = values.T, below
    elif fullness[0] == fullness[1] and not (
        np.array_equal(above, below) and agree(values[above], values.T[above])
    ):
        both = above & below
        if not agree(values[both], values.T[both]) and not reading.options.combine_given:
            reading.guess(
                "asymmetry",
                "the matrix is not symmetric, so opposite cells were combined",
                f"{reading.spell(two_sided=True)} if rows and columns are different things",
            )
        u, v = np.nonzero(above | below.T)
        return EdgeRows(labels, u, v, values[u, v].astype(kind), cells=True)
    u, v = (np.ascontiguousarray(end) for end in np.nonzero(above))
    return EdgeRows(labels, u, v, values[above].astype(kind, copy=False), cells=True, tidy=True)


def rows_of_columns(rows: Sequence[Hashable], columns: Sequence[Hashable]) -> list[int | None]:
    """Find the row with each column's label. A header holds 7 as "7", and R writes "X7" or "V7".

    >>> rows_of_columns([7, "New York"], ["New.York", "X7", "Oslo"])
    [1, 0, None]
    """
    exact = {str(label): at for at, label in enumerate(rows)}
    if all(str(label) in exact for label in columns):
        return [exact[str(label)] for label in columns]
    loose = {
        prefix + plain(label): at for prefix in ("x", "v", "") for at, label in enumerate(rows)
    }
    loose.pop("", None)
    return [exact.get(str(label), loose.get(plain(label))) for label in columns]


def _square(reading: Reading, grid: Grid) -> Grid:
    """Put the columns in the order of the rows."""
    rows, columns, advice = grid.rows, grid.columns, two_sides_advice(reading)
    if isinstance(rows, range) and isinstance(columns, range) and len(rows) != len(columns):
        raise reading.error(f"a {len(rows)} by {len(columns)} matrix is not square; {advice}")
    n, found = len(rows), rows_of_columns(rows, columns)
    if found == list(range(n)):
        return grid
    labels, first = list(rows), 0
    # A triangle without its diagonal, as R prints distances, lacks a first row or a first column.
    if n > 1 and found == [None, *range(n - 1)] and not np.triu(grid.present, 1).any():
        labels, first, found = [columns[0], *rows], 1, list(range(n))
    elif n > 1 and found == [*range(1, n), None] and not np.tril(grid.present, -1).any():
        labels, found = [*rows, columns[-1]], list(range(1, n + 1))
    elif None in found:
        raise reading.error(
            f"column {columns[found.index(None)]!r} has no row spelt like it; {advice}"
        )
    elif absent := set(range(n)).difference(found):
        raise reading.error(f"row {rows[min(absent)]!r} has no column spelt like it; {advice}")
    elif len(found) > n:
        raise reading.error(f"two columns have the label of one row; {advice}")
    values = np.zeros((len(labels), len(labels)), dtype=grid.values.dtype)
    present = np.zeros(values.shape, dtype=bool)
    place = np.ix_(np.arange(first, first + n), np.array(found))
    values[place], present[place] = grid.values, grid.present
    return Grid(labels, labels, values, present)
