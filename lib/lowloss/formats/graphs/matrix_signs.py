"""Whether a table is a matrix rather than a list of edges, judged from its first rows."""

import re
from itertools import islice, pairwise, zip_longest

from lowloss.formats.objects.matrices import TWO_SIDES, rows_of_columns
from lowloss.formats.objects.sequences import resembles_matrix
from lowloss.formats.tables.cells import (
    looks_numeric,
)
from lowloss.formats.tables.column_names import is_known_name, names_endpoints
from lowloss.formats.tables.grids import SAMPLE, header_and_rows, is_gap, is_run, is_word, margins
from lowloss.formats.tables.layout import counts_from_zero
from lowloss.formats.text.source import FormatError, Source

_LABELS_FIRST = "if it is a matrix, put the labels of its rows first, and only numbers after them"


def is_labelled_matrix(source: Source, delimiter: str) -> bool:
    """Tell whether the first rows begin with the labels of the columns."""
    names, body = _sample(source, delimiter)
    if _wordy_columns(body):
        return False
    if not names and body:
        names, body = body[0], body[1:]
        cornerless = len(names) > 3 and all(len(cells) == len(names) + 1 for cells in body)
        diagonal = [cells[at] for at, cells in enumerate(body, 1) if at < len(cells)]
        # A symmetric matrix without labels also has its first row for a first column.
        unlabelled = is_gap(names[0]) and all(map(is_gap, diagonal)) and not is_run(names[1:])
        if not cornerless and (looks_numeric(names[0]) or unlabelled):
            return False
    labels = [cells[0] for cells in body]
    if not any(map(is_word, labels)):  # numbers may agree by chance, so all must
        if names and len(names) == max(map(len, body), default=0):
            corner, *names = names
            if re.fullmatch(r"[VvXx][0-9]", corner):  # V1, V2, V3 head an edge list from R
                return False
        found = len(set(rows_of_columns(labels, names)) - {None})
        return found == len(labels) >= max(2, min(len(names), SAMPLE // 2))
    return len(set(rows_of_columns(labels, names)) - {None}) >= max(2, len(labels) - 1)


def matrix_advice(source: Source, delimiter: str, two_sided: bool, refused: bool) -> str | None:
    """Say how to read a table as a matrix, if it could be one. Less will do once it is refused."""
    names, body = _sample(source, delimiter)
    labels = [cells[0] for cells in body]
    cornered = names[:1] == [""] and all(map(is_word, labels))
    of_edges = len(names) <= 5 and (names_endpoints(names) or any(map(is_known_name, names[2:])))
    of_edges = of_edges or 2 * sum(map(is_known_name, names)) >= len(names) > 0
    if len(body) < 2 or (of_edges and not cornered):
        return None
    if wordy := _wordy_columns(body):
        misplaced = any(len(set(column) & set(names)) > 2 for column in (labels, *wordy))
        return _LABELS_FIRST if refused and misplaced else None
    labelled = all(map(is_word, labels)) or names[:1] == [""]
    values = [cells[labelled:] for cells in body]
    width = max(map(len, values))
    steps = {len(b) - len(a) for a, b in pairwise(values)}
    shapely = steps in ({0}, {1}, {-1}) or source.converted  # a rectangle or a triangle
    if width < 2 or not shapely or any(is_word(x) for cells in values for x in cells[:SAMPLE]):
        return None
    if labelled and counts_from_zero(names[1:]):  # as pandas saves unnamed edges too
        plausible = refused or two_sided
    elif labelled:
        plausible = len(set(labels)) == len(labels) and (width > 2 or bool(names))
    elif refused:
        plausible = width > 3 or len(values) == width or not all(map(all, values))
    elif names or (counts_from_zero(values[0]) and len(values) == width + 1):
        plausible = len(values) - (not names) == width
    else:
        numbers = [[_rough(cell) for cell in cells] for cells in values]
        fractions = any(cell % 1 for cells in numbers for cell in cells[:2])
        plausible = resembles_matrix(numbers, two_sided) or (width > 2 and fractions)
    if not plausible:
        return None
    square = len(values) == width and not (labelled and names)
    sides = "" if two_sided or square else f", and {TWO_SIDES}"
    return f"if it is a matrix of weights, give matrix=True (--matrix){sides}"


def _rough(cell: str) -> float:
    try:
        return 0.0 if is_gap(cell) else float(cell.replace(",", "."))
    except ValueError:
        return 1.0


def _sample(source: Source, delimiter: str) -> tuple[list[str], list[list[str]]]:
    """Return the header and the first rows, without empty margins."""
    try:
        header, rows = header_and_rows(source, delimiter, SAMPLE)
    except FormatError:  # the reader of edge lists will say what is wrong
        return [], []
    body = [row.cells for row in rows if any(row.cells)]
    names = header.cells if header else []
    margin, width = margins([names, *body])
    return names[margin:width], [cells[margin:width] for cells in body]


def _wordy_columns(body: list[list[str]]) -> list[tuple[str, ...]]:
    """Return the columns after the first that are mostly words."""
    columns = islice(zip_longest(*body, fillvalue=""), 1, SAMPLE)
    return [column for column in columns if 2 * sum(map(is_word, column)) > len(column)]
