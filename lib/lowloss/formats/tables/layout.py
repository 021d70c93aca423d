"""Where the rows of a table begin, and what its columns mean. What is unclear is refused."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from string import digits

from lowloss.formats.options import Options
from lowloss.formats.tables.blocks import SPACES, Block, Row
from lowloss.formats.tables.cells import looks_numeric
from lowloss.formats.tables.column_names import (
    Roles,
    UnclearColumns,
    is_cost_name,
    is_known_name,
    names_endpoints,
    roles_by_name,
)
from lowloss.formats.tables.delimiters import DELIMITER_NAMES, SAMPLE_ROWS
from lowloss.formats.tables.selection import Selection, parse_columns, positions_of, selected_roles
from lowloss.formats.text.source import FormatError, Source, counted, shown

_NO_VALUE = ("na", "n/a", "#n/a", "null", "none", "-", "?")


@dataclass(frozen=True)
class Layout:
    block: Block
    roles: Roles
    header: Row | None


@dataclass(frozen=True)
class _Shape:
    """What the rows look like, judged from the lower half of a sample, where no title is."""

    width: int
    numeric: list[bool]

    @classmethod
    def of(cls, rows: list[Row]) -> "_Shape":
        lower = [row.cells for row in rows[len(rows) // 2 :]]
        widths = Counter(len(row.cells) for row in rows[: len(rows) // 2] if len(row.cells) > 1)
        usual = Counter(len(cells) for cells in lower if len(cells) > 1)
        width = max(usual or widths, key=lambda size: (usual[size], widths[size]), default=1)
        numeric = []
        for at in range(max(len(row.cells) for row in rows)):
            verdicts = [looks_numeric(cells[at]) for cells in lower if cells[at : at + 1] > [""]]
            numeric.append(any(verdicts) and 2 * sum(verdicts) >= len(verdicts))
        return cls(width, numeric)

    def is_wording(self, cells: list[str]) -> bool:
        """Tell whether a row has no number, and words where the other rows have numbers."""
        return not any(map(looks_numeric, cells)) and any(
            numeric and cell and cell.lower() not in _NO_VALUE
            for cell, numeric in zip(cells, self.numeric, strict=False)
        )


def find_layout(source: Source, delimiter: str, options: Options, timed: bool) -> Layout:
    """With ``timed``, three unnamed columns are u, v and time rather than u, v and weight."""
    selection = None if options.columns is None else parse_columns(options.columns)
    if selection and options.weight_name:
        selection.setdefault("weight", options.weight_name)
    whole = Block(source, delimiter)
    rows = list(islice(whole.rows(), SAMPLE_ROWS))
    if not rows:
        raise source.error("there are only comments and blank rows")
    header, start = _find_header(whole, rows, selection, options)
    body = rows[start:]
    shape = _Shape.of(body or rows)
    width, fewest = _widths(header, body, shape, selection)
    try:
        roles = _roles(header, shape, width, selection, options, timed)
    except UnclearColumns as unclear:
        first = header or (body or rows)[0]
        raise ask_for_columns(source, str(unclear), first) from None
    if options.weight is None:
        roles = roles._replace(weight=None)
    first_line = body[0].line if body else rows[-1].line + 1
    source.notes.append(_describe(delimiter, header, roles, width))
    return Layout(replace(whole, first_line=first_line, width=width, fewest=fewest), roles, header)


def ask_for_columns(source: Source, reason: str, row: Row) -> FormatError:
    listing = ", ".join(f"{at}={shown(cell)}" for at, cell in enumerate(row.cells[:8]))
    return source.error(
        f"{reason}; give columns as u,v[,weight[,time]], by header name or by position ({listing})",
        row.line,
    )


def _find_header(
    whole: Block, rows: list[Row], selection: Selection | None, options: Options
) -> tuple[Row | None, int]:
    """Return the header, if there is one, and the position of the first row of data."""
    source, shape = whole.source, _Shape.of(rows)
    wanted = [name for name in (selection or {}).values() if isinstance(name, str)]
    if selection is None and options.weight_name:
        wanted = [options.weight_name]
    if not wanted and _is_numbered_header(rows):
        return rows[0], 1
    named = _named_header(source, rows, shape, wanted, by_position=selection is not None)
    if named is not None:
        if named:
            source.notes.append(f"{counted(named, 'row')} above the header skipped")
        return rows[named], named + 1
    start = 0
    while start < len(rows) - 1 and _is_not_data(rows, start, shape):
        start += 1
    header, titles = None, rows[:start]
    if start and len(rows[start - 1].cells) >= max(shape.width, 2):
        header = titles.pop()
        known = any(
            is_known_name(x) or (options.minimize and is_cost_name(x)) for x in header.cells
        )
        if selection is None and not known:
            source.doubts.append(
                f"line {header.line} was read as a header, not as an edge; give columns to confirm"
            )
    if titles:
        source.doubts.append(
            f"{counted(len(titles), 'row')} from line {titles[0].line} skipped as a title"
        )
    return header or _commented_header(whole, rows[start], shape, wanted), start


def counts_from_zero(cells: list[str]) -> bool:
    """Tell whether a row is 0, 1, 2, ...: the header that pandas gives to unnamed columns."""
    return len(cells) > 1 and all(cell == str(at) for at, cell in enumerate(cells))


def _is_numbered_header(rows: list[Row]) -> bool:
    """Such a row cannot be an edge after an empty cell, or above vertices that are all words."""
    cells = rows[0].cells
    if not cells[0]:
        return counts_from_zero(cells[1:])
    ends = (cell for row in rows[1:] for cell in row.cells[:2])
    return counts_from_zero(cells) and len(rows) > 1 and not any(map(looks_numeric, ends))


def _named_header(
    source: Source, rows: list[Row], shape: _Shape, wanted: list[str], by_position: bool
) -> int | None:
    """Find the row that holds the names asked for, or else the usual names of an edge's ends."""
    for at, (line, cells) in enumerate(rows):
        if wanted:
            if all(positions_of(name, cells) for name in wanted):
                return at
            continue
        if any(map(looks_numeric, cells)) or not names_endpoints(cells):
            continue
        set_apart = at == 0 or line > rows[at - 1].line + 1
        above = (row.cells for row in rows[:at] if len(row.cells) == len(cells))
        late = not set_apart and not all(map(shape.is_wording, above))
        if not late and (shape.is_wording(cells) or not _recurs(rows, at)):
            return at
        if by_position or (late and len(cells) == 2 and not shape.is_wording(cells)):
            return None
        raise ask_for_columns(source, "this row may be a header or an edge", rows[at])
    return None


def _recurs(rows: list[Row], at: int) -> bool:
    """Tell whether a row's first two cells are vertices further down, or numbered like them."""
    below = {cell for row in rows[at + 1 :] for cell in row.cells[:2]}
    stems = {cell.rstrip(digits) for cell in below if cell[-1:].isdigit()}
    return any(
        cell in below or (cell[-1].isdigit() and cell.rstrip(digits) in stems)
        for cell in rows[at].cells[:2]
        if cell
    )


def _is_not_data(rows: list[Row], at: int, shape: _Shape) -> bool:
    cells = rows[at].cells
    if sum(map(bool, cells)) < 2:
        return len(cells) == 1 and shape.width > 1
    if not any(map(looks_numeric, cells)) and any(map(is_known_name, cells[2:])):
        return True
    return shape.is_wording(cells) and not _recurs(rows, at)


def _commented_header(whole: Block, first: Row, shape: _Shape, wanted: list[str]) -> Row | None:
    """Find column names in a comment above the data, where SNAP and NumPy put them."""
    above = takewhile(lambda line: line[0] < first.line, whole.source.lines())
    for number, text in reversed(list(islice(above, SAMPLE_ROWS))):
        for delimiter in (None if whole.delimiter == SPACES else whole.delimiter, None):
            cells = [cell.strip() for cell in text.lstrip("#% \t").split(delimiter)]
            if len(cells) != shape.width:
                continue
            if wanted and all(positions_of(name, cells) for name in wanted):
                return Row(number, cells)
            if names_endpoints(cells[:2]) or (
                names_endpoints(cells) and all(map(is_known_name, cells))
            ):
                return Row(number, cells)
    return None


def _widths(
    header: Row | None, body: list[Row], shape: _Shape, selection: Selection | None
) -> tuple[int, int]:
    """Return the most and the fewest cells that a row may have."""
    if header:
        return len(header.cells), 2
    widest = max(len(row.cells) for row in body)
    if selection or (shape.width <= 3 and widest <= 3):
        return widest, 2
    # Only a weight may be absent: 1,5 for 1.5 must not pass as a weight and a time.
    return max(shape.width, 3), shape.width if shape.width > 3 else 2


def _roles(
    header: Row | None,
    shape: _Shape,
    width: int,
    selection: Selection | None,
    options: Options,
    timed: bool,
) -> Roles:
    if width < 2:
        raise UnclearColumns(
            "found one column, but an edge needs two, between commas, semicolons, tabs or spaces"
        )
    if selection:
        return selected_roles(selection, header.cells if header else [], width)
    names, weight = header.cells if header else [], None
    if options.weight_name:
        if not (found := positions_of(options.weight_name, names)):
            raise UnclearColumns(f"no column is named {shown(options.weight_name)}")
        weight = found[0]
    first = int(names[:1] == [""])  # the column of row numbers
    if names and (weight is not None or not counts_from_zero(names[first:])):
        numeric = [*shape.numeric, *[False] * width][:width]
        weighted = options.weight is not None
        return roles_by_name(
            names, numeric, weight=weight, weighted=weighted, minimize=options.minimize
        )
    if width - first > 4:
        raise UnclearColumns(f"{width} columns and no header, so it is unclear which hold the edge")
    if timed and width - first == 3:
        return Roles(first, first + 1, None, first + 2)
    return Roles(*range(first, width))


def _describe(delimiter: str, header: Row | None, roles: Roles, width: int) -> str:
    names: Sequence[str] = (
        [shown(cell) for cell in header.cells]
        if header
        else [f"column {at}" for at in range(width)]
    )
    parts = [f"{part} = {names[at]}" for part, at in roles._asdict().items() if at is not None]
    if roles.weight is None:
        parts.append("every weight 1")
    if unused := width - sum(at is not None for at in roles):
        parts.append(f"{counted(unused, 'column')} ignored")
    where = f"header on line {header.line}" if header else "no header"
    return f"separated by {DELIMITER_NAMES[delimiter]}; {where}; {', '.join(parts)}"
