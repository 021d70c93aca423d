"""Tables that are mostly numbers: their gaps, their labels, and where the numbers begin."""

from itertools import islice, pairwise

from lowloss.formats.tables.blocks import Block, Row
from lowloss.formats.tables.cells import (
    looks_numeric,
)
from lowloss.formats.text.source import Source

_GAPS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "--", "\u2013", "\u2014", "?"}
_GAPS |= {sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "\u221e")}
_COMMENT = r"[#%](?![\w,;])"  # so that #N/A and #1 are cells
SAMPLE = 30  # rows, and cells of each, by which a table is judged


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def is_word(cell: str) -> bool:
    return not is_gap(cell) and not looks_numeric(cell)


def is_run(cells: list[str]) -> bool:
    """Tell whether the cells count up, as labels do and weights hardly ever."""
    whole = len(cells) > 1 and all(cell.isdecimal() and len(cell) < 19 for cell in cells)
    return whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def header_and_rows(
    source: Source, delimiter: str, most: int | None
) -> tuple[Row | None, list[Row]]:
    """Return the header of words, if there is one, and the rows from the first with a number."""
    split_rows = islice(Block(source, delimiter, comment=_COMMENT).rows(whole=True), most)
    once: dict[str, str] = {}  # a text takes some 50 bytes, so equal cells share theirs
    rows = [Row(line, list(map(once.setdefault, cells, cells))) for line, cells in split_rows]
    header = None
    for at, (_, cells) in enumerate(rows):
        filled = [cell for cell in cells[1:SAMPLE] if not is_gap(cell)]
        if filled and 2 * sum(map(is_word, filled)) >= len(filled):
            header = at
        elif filled or (looks_numeric(cells[0]) and not _is_count_line(rows, at)):
            break
    else:
        at = len(rows)
    if header is None:
        while at and is_gap(rows[at - 1].cells[0]):  # a first row may be all gaps
            at -= 1
        return None, rows[at:]
    return rows[header], rows[header + 1 :]


def _is_count_line(rows: list[Row], at: int) -> bool:
    """PHYLIP puts the number of rows above them."""
    return any(is_word(row.cells[0]) for row in rows[at + 1 : at + 2])


def margins(table: list[list[str]]) -> tuple[int, int]:
    """Return the span of the columns that hold anything, leaving an empty column before numbers."""
    spans = [_span(cells) for cells in table if any(cells)]
    start, width = min((a for a, _ in spans), default=0), max((b for _, b in spans), default=0)
    labelled = any(is_word(cells[start]) for cells in table if len(cells) > start)
    return start if labelled else 0, width


def _span(cells: list[str]) -> tuple[int, int]:
    first, last = (next(at for at, x in enumerate(way) if x) for way in (cells, reversed(cells)))
    return first, len(cells) - last
