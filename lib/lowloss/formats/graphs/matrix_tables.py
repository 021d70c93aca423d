"""Matrices saved as tables, by a spreadsheet, R, NumPy or pandas, with or without their labels."""

import re
from collections.abc import Hashable, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np

from lowloss.formats.objects.matrices import Grid, grid_rows
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import Row
from lowloss.formats.tables.cells import (
    as_labels,
    as_numbers,
    distinct,
    first_row,
    looks_numeric,
    question_points,
)
from lowloss.formats.tables.delimiters import DELIMITER_NAMES
from lowloss.formats.tables.grids import header_and_rows, is_gap, is_run, is_word, margins
from lowloss.formats.tables.layout import counts_from_zero
from lowloss.formats.text.limits import check_columns, check_size
from lowloss.formats.text.source import FormatError, Source, counted, shown


def read_matrix(source: Source, delimiter: str, two_sided: bool) -> EdgeRows:
    header, rows = header_and_rows(source, delimiter, None)
    if not any(any(row.cells) for row in rows):
        raise source.error("the matrix has no rows of numbers")
    margin, width = margins([header.cells if header else [], *(row.cells for row in rows)])
    with source.blamed():
        check_columns(width - 1)
        check_size(len(rows) * width, len(source.data))
    rows = [Row(line, cells[margin:width] or [""]) for line, cells in rows]
    filled = [row for row in rows if any(row.cells)]
    if header:
        header = Row(header.line, header.cells[margin:width])
    elif _begins_with_header(source, filled, two_sided):
        header, *filled = filled
    labelled = _has_row_labels(source, header, filled, two_sided)
    if header is None and not labelled and (two_sided or len(filled) != width):
        filled = [row for row in rows if row.line <= filled[-1].line]  # an empty row is a vertex
    body = [Row(line, cells[labelled:]) for line, cells in filled]
    width = max(len(row.cells) for row in body)
    names = None
    if header:
        corner = labelled and len(header.cells) > width and header.cells[0] != filled[0].cells[0]
        names = _labels(source, header.cells[corner:], [header.line] * len(header.cells))
        width = len(names)
    own = None
    if labelled:
        own = _labels(source, [row.cells[0] for row in filled], [row.line for row in filled])
    values, present = _numbers(source, _padded(source, body, width, two_sided), delimiter)
    if not two_sided and names is None:
        ragged = len({len(row.cells) for row in body}) > 1
        may_lack = own is None and (ragged or rows[0].line < body[0].line)
        values, present = _with_diagonal(source, values, present, may_lack)
    shared = None if two_sided or values.shape[0] != values.shape[1] else own or names
    grid = Grid(
        own or shared or range(values.shape[0]),
        names or shared or range(values.shape[1]),
        values,
        present,
    )
    source.notes += [
        f"{len(grid.rows):,} by {len(grid.columns):,} matrix",
        f"separated by {DELIMITER_NAMES[delimiter]}",
        f"header on line {header.line}" if header else "no header",
        "rows labelled" if labelled else "rows not labelled",
    ]
    with source.blamed():
        return grid_rows(grid, two_sided, source.doubts.append)


def _begins_with_header(source: Source, rows: list[Row], two_sided: bool) -> bool:
    """Tell whether a first row of numbers holds the labels of the columns."""
    (line, cells), below = rows[0], [row.cells for row in rows[1:]]
    if not below:
        return False
    column, width = [cells[0] for cells in below], max(map(len, below))
    if all(len(other) == len(cells) + 1 for other in below) and len(below) > 1:
        return True  # R leaves out the corner
    if looks_numeric(cells[0]) and not is_gap(cells[0]):  # no corner: only pandas' 0, 1, 2, ...
        header = counts_from_zero(cells) and len(rows) != width
        sure = not two_sided and (header or len(rows) < 4 or column != cells[1:])
        if sure or not counts_from_zero(cells):
            return header
    elif is_word(cells[0]) != any(map(is_word, column)):  # a corner unlike the cells below it
        if is_gap(cells[0]) or is_run(cells[1:]):
            return True
        if re.search(r"[\d#]", cells[0]):  # a damaged number, which is refused in its turn
            return False
        header = True
    elif is_run(cells[1:]) and (not two_sided or is_run(column)) and len(cells) > 3:
        return is_gap(cells[0]) or two_sided or len(rows) == width
    elif is_word(cells[0]):  # a corner, or the first of the rows' labels
        if not two_sided:
            return len(rows) == width
        header = is_run(cells[1:])
    else:  # an empty corner, or the first cell of an empty diagonal
        numbered = all(cell.isdecimal() for cell in (*cells[1:], *column))
        hollow = all(is_gap(row[at]) for at, row in enumerate(below, 1) if at < len(row))
        if not numbered or (not two_sided and not hollow) or is_run(cells[1:]):
            return numbered
        header = two_sided and not cells[0] and not hollow
    source.doubts.append(
        f"line {line} was read as {'labels' if header else 'weights'}, but may be "
        f"{'weights' if header else 'labels'}; give the rows and columns names to be sure"
    )
    return header


def _has_row_labels(source: Source, header: Row | None, rows: list[Row], two_sided: bool) -> bool:
    column, width = [row.cells[0] for row in rows], max(len(row.cells) for row in rows)
    if 2 * sum(map(is_word, column)) > len(column):
        return True
    if header is None:
        return False
    corner = header.cells[0]
    if is_gap(corner) or len(header.cells) < width:
        return True
    if not two_sided:
        return len(rows) == width - 1
    if not all(cell.isdecimal() for cell in column) or len(set(column)) < len(column):
        return False
    if looks_numeric(header.cells[-1]):
        return is_word(corner)
    if any(float(a) > float(b) for a, b in pairwise(column)) and not corner.lower().endswith("id"):
        return False
    labelled = is_run(column)
    source.doubts.append(
        f"the column {shown(corner)} was read as {'labels' if labelled else 'weights'}; "
        "the labels of the rows are sure to be found in a first column with an empty heading"
    )
    return labelled


def _labels(source: Source, cells: list[str], lines: list[int]) -> Sequence[Hashable]:
    if "" in cells:
        raise source.error("a row or column of the matrix has no label", lines[cells.index("")])
    return as_labels(cells)


def _padded(source: Source, rows: list[Row], width: int, two_sided: bool) -> list[Row]:
    """Only a triangle may have short rows. A workbook does not store a row's last empty cells."""
    lengths = [len(row.cells) for row in rows]
    steps = {b - a for a, b in pairwise(lengths)}
    triangle = not two_sided and steps in ({1}, {-1}) and min(lengths) <= 1
    for line, cells in rows:
        if len(cells) > width or (len(cells) < width and not (triangle or source.converted)):
            raise source.error(f"{counted(len(cells), 'cell')} where {width} were expected", line)
    if triangle and steps == {-1} and not source.converted:
        return [Row(line, [""] * (width - len(cells)) + cells) for line, cells in rows]
    return [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _numbers(source: Source, rows: list[Row], delimiter: str) -> tuple[Any, Any]:
    shape = len(rows), len(rows[0].cells)
    cells = chain.from_iterable(row.cells for row in rows)
    codes, texts = distinct(np.fromiter(cells, dtype=object, count=shape[0] * shape[1]))
    gaps = [is_gap(text) for text in texts]

    def refuse(code: int, reason: str) -> FormatError:
        line = rows[first_row(codes, code) // shape[1]].line
        return source.error(f"the cell {shown(texts[code])} {reason}", line)

    filled = ["0" if gap else text for text, gap in zip(texts, gaps, strict=True)]
    numbers = as_numbers(source, filled, refuse, delimiter)
    question_points(source, numbers, delimiter)
    present = ~np.array(gaps, dtype=bool) & np.isfinite(numbers)
    return numbers[codes].reshape(shape), present[codes].reshape(shape)


def _with_diagonal(source: Source, values: Any, present: Any, may_lack: bool) -> tuple[Any, Any]:
    """A triangle without its diagonal has an empty row or column, which no header vouches for.

    It ``may_lack`` the diagonal even when square, if its rows are short or follow an empty one.
    """
    height, width = values.shape
    diagonal = set(values.diagonal()[present.diagonal()].tolist())
    lower, upper = not np.triu(present, 1).any(), not np.tril(present, -1).any()
    if height == width - 1 and not np.tril(present).any():
        padding = (0, 1), (0, 0)
    elif height == width + 1 and not np.triu(present).any():
        padding = (0, 0), (0, 1)
    elif height == width and (lower or upper) and may_lack and not diagonal <= {0}:
        kind = "a diagonal of ones" if diagonal == {1} else "no diagonal"
        source.doubts.append(
            f"the triangle was read as having {kind}; label the rows and columns to be sure"
        )
        if diagonal == {1}:
            return values, present
        padding = ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0))
    else:
        return values, present
    return np.pad(values, padding), np.pad(present, padding)
