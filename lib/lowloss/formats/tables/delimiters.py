"""Which character separates the cells of a table, judged from its first lines."""

import csv
import re
from collections import Counter
from itertools import islice

from lowloss.formats.tables.blocks import SPACES, split
from lowloss.formats.tables.cells import looks_numeric
from lowloss.formats.text.limits import MAX_COLUMNS, check_columns
from lowloss.formats.text.source import Source

SAMPLE_ROWS = 200
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}

_Table = list[list[str]]


def find_delimiter(source: Source) -> str:
    if source.converted:
        return ","
    if declared := re.match(rb'"?sep=([\t;,| ])"?\n', source.data, re.IGNORECASE):
        source.data = source.data[declared.end() - 1 :]  # Excel's hint; its line stays, empty
        return declared[1].decode()
    lines = _sample(source)
    tables = {mark: [_cells(line, mark) for line in lines] for mark in DELIMITER_NAMES}
    candidates = [mark for mark in "\t;,|" if _splits(tables[mark])]
    if "," in candidates:
        for other in (*candidates, SPACES):
            if other != "," and _commas_are_decimal(tables[other]):
                return other
    candidates = [mark for mark in candidates if not _is_padding(mark, tables)]
    return max(candidates, key=lambda mark: _regularity(tables[mark]), default=SPACES)


def _sample(source: Source) -> list[str]:
    content = (
        (number, text) for number, text in source.lines() if text.lstrip()[:1] not in ("", "#", "%")
    )
    lines = []
    for number, text in islice(content, SAMPLE_ROWS):
        if len(text) > MAX_COLUMNS:
            with source.blamed():
                check_columns(
                    max(*map(text.count, "\t;,|"), len(text.split(maxsplit=MAX_COLUMNS + 1)) - 1),
                    number,
                )
        if text.strip().strip(";,|"):
            lines.append(text)
    return lines


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return split(line, delimiter)
    except csv.Error:
        return []


def _splits(table: _Table) -> bool:
    """Most lines have two cells, or at least the last ones do, below a long title."""
    several = [len(cells) > 1 for cells in table]
    return any(several) and (2 * sum(several) >= len(several) or all(several[-2:]))


def _regularity(table: _Table) -> int:
    return max(Counter(len(cells) for cells in table if len(cells) > 1).values(), default=0)


def _commas_are_decimal(table: _Table) -> bool:
    """Tell whether the lower rows are like ``a;b;1,5``, with no comma but in a number."""
    return all(
        len(cells) > 2 and all(looks_numeric(cell) for cell in cells if "," in cell)
        for cells in table[len(table) // 2 :]
    ) and any("," not in cells[0] or "," not in cells[1] for cells in table[-1:])


def _is_padding(mark: str, tables: dict[str, _Table]) -> bool:
    """Tell whether tabs merely align a table that commas or spaces separate."""
    if mark != "\t":
        return False
    firsts = [cells[0] for cells in tables[mark] if len(cells) > 1]
    if all(first.endswith(",") or re.fullmatch(r"[0-9]+( +[0-9.]+)+", first) for first in firsts):
        return True
    spaced = (cells for cells in tables[mark][1:] if len(cells) == 1)
    return any(spaced) and _regularity(tables[SPACES]) == len(tables[SPACES])
