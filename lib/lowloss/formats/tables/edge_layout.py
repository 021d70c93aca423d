"""A table taken as an edge list: where its rows begin and end, and which of them is the header."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import dropwhile, zip_longest
from operator import not_
from string import digits

from lowloss.formats.reading import counted, shown
from lowloss.formats.tables import names as naming
from lowloss.formats.tables.cells import counts_from_zero, is_gap, is_word, looks_numeric
from lowloss.formats.tables.edge_columns import Sample, question_roles, roles_of
from lowloss.formats.tables.names import Roles, Selection, UnclearColumns
from lowloss.formats.tables.table import Layout, Row, Span, Table, extent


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
        width = max(usual or widths, key=lambda size: (usual[size] + widths[size], size), default=1)
        numeric = []
        for at in range(max(len(row.cells) for row in rows)):
            cells = _column(rows[len(rows) // 2 :], at) or _column(rows[1:], at)
            verdicts = list(map(looks_numeric, cells))
            numeric.append(any(verdicts) and 2 * sum(verdicts) >= len(verdicts))
        return cls(width, numeric)

    def words_for_numbers(self, cells: list[str]) -> int:
        """Count the words of a row without numbers that stand where other rows have numbers."""
        pairs = zip(cells, self.numeric, strict=False)
        words = sum(numeric and not is_gap(cell) for cell, numeric in pairs)
        return 0 if any(map(looks_numeric, cells)) else words


def _column(rows: list[Row], at: int) -> list[str]:
    return [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]


def edge_layout(table: Table) -> Layout:
    options, doubts = table.reading.options, list[str]()
    selection = None if options.columns is None else naming.parse_columns(options.columns)
    if selection and options.weight_name:
        selection.setdefault("weight", options.weight_name)
    header, body, span = _rows(table, selection, doubts)
    shape = _Shape.of(body or [header or Row(0, [])])
    names = _names(table, header, body, selection)
    width, fewest = _widths(table, names, body, shape, selection)
    sample = _sample(table, header, names, body, [*shape.numeric, *[False] * width][:width])
    roles = _roles(sample, selection, header or body[0])
    if options.weight is None:
        roles = roles._replace(weight=None)
    elif selection is None and not options.weight_name and not callable(options.weight):
        roles = question_roles(sample, roles, doubts)
    if (
        header
        and selection is None
        and options.header is None
        and _may_be_an_edge(header, body, roles)
    ):
        doubts.append(table.question_header(header))
    table.reading.notes.append(_describe(sample, header, roles))
    return Layout(table, span._replace(width=width, fewest=fewest), header, doubts, roles)


def _rows(
    table: Table, selection: Selection | None, doubts: list[str]
) -> tuple[Row | None, list[Row], Span]:
    """Return the header, the first rows of data, and the lines of all the data."""
    rows = [row._replace(cells=row.cells[: extent(row.cells)]) for row in table.head]
    rows = [row for row in rows if row.cells or table.typed]
    if not rows:
        raise table.reading.error("there are only comments and blank rows")
    asked = selection.values() if selection else [table.reading.options.weight_name]
    if table.header is None:
        header, start = _find_header(table, rows, [x for x in asked if isinstance(x, str)], doubts)
    else:
        header, start = rows[0] if table.header else None, int(table.header)
    first = rows[start].line if rows[start:] else rows[-1].line + 1
    end = table.end_of_data(first, _test_for_notes(rows[start:] or rows), doubts)
    return header, [row for row in rows[start:] if row.line < end], Span(first, end)


def _test_for_notes(body: list[Row]) -> Callable[[Row], bool]:
    """A note does not fit the columns, and does not begin with a vertex that we have met."""
    met, shape = Counter(cell for row in body for cell in row.cells), _Shape.of(body)

    def is_note(row: Row) -> bool:
        label, *others = filter(None, row.cells)
        total = naming.is_total_name(label) and not all(row.cells[:2])
        unfit = total or not others or shape.words_for_numbers(row.cells) or ": " in label
        return bool(unfit) and is_word(label) and met[label] <= 1

    return is_note


def _find_header(
    table: Table, rows: list[Row], wanted: list[str], doubts: list[str]
) -> tuple[Row | None, int]:
    """Return the header, if there is one, and the position of the first row of data."""
    reading, shape, said = table.reading, _Shape.of(rows), table.reading.options.header
    if said is not False and (at := _declared_header(rows, shape, wanted)) is not None:
        reading.notes += [f"{counted(at, 'row')} above the header skipped"] * bool(at)
        return rows[at], at + 1
    header, start = None, 0
    while start < len(rows) - 1 and _is_not_data(rows, start, shape, said is not False):
        start += 1
    # A header may lack a name for a column of row names. Otherwise a short row is a title.
    row_names = bool(reading.options.labels) or all(row.quoted for row in rows[start:])
    if start and len(rows[start - 1].cells) >= max(shape.width - row_names, 2):
        header = rows[start - 1]
    elif said:
        return rows[start], start + 1
    if said is None:
        doubts += table.question_titles(rows[: start - bool(header)], header, shape.width)
        header = header or _commented_header(table, rows[start].line, shape.width, wanted)
    return header, start


def _declared_header(rows: list[Row], shape: _Shape, wanted: list[str]) -> int | None:
    """Find the row with the names asked for, or pandas' numbers, or the usual names of the ends."""
    if wanted:
        having = (all(naming.positions_of(name, row.cells) for name in wanted) for row in rows)
        return next((at for at, has_all in enumerate(having) if has_all), None)
    if _is_numbered_header(rows):
        return 0
    for at, (line, cells, _) in enumerate(rows):
        if not any(map(looks_numeric, cells)) and naming.names_endpoints(cells):
            above = (row.cells for row in rows[:at] if len(row.cells) == len(cells))
            set_apart = at == 0 or line > rows[at - 1].line + 1
            return at if set_apart or all(map(shape.words_for_numbers, above)) else None
    return None


def _is_numbered_header(rows: list[Row]) -> bool:
    """Such a row cannot be an edge after an empty cell, or above vertices that are all words."""
    cells = rows[0].cells
    if not cells[0]:
        return counts_from_zero(cells[1:])
    ends = (cell for row in rows[1:] for cell in row.cells[:2])
    return counts_from_zero(cells) and len(rows) > 1 and not any(map(looks_numeric, ends))


def _recurs(rows: list[Row], at: int) -> bool:
    """Tell whether a row's first two cells are vertices further down, or numbered like them."""
    below = {cell for row in rows[at + 1 :] for cell in row.cells[:2]}
    stems = {cell.rstrip(digits) for cell in below if cell[-1:].isdigit()}
    return any(
        cell in below or (cell[-1].isdigit() and cell.rstrip(digits) in stems)
        for cell in rows[at].cells[:2]
        if cell
    )


def _is_not_data(rows: list[Row], at: int, shape: _Shape, may_be_header: bool) -> bool:
    cells = rows[at].cells
    if sum(map(bool, cells)) < 2:
        # pandas gives no names to the two levels of an index.
        return shape.width > 1 if len(cells) == 1 else may_be_header and not any(cells[:2])
    if not may_be_header or any(map(looks_numeric, cells)):
        return False
    if any(map(naming.is_known_name, cells[2:])):
        return True
    wording = shape.words_for_numbers(cells) or naming.speaks_of_edges(cells)
    return bool(wording) and not _recurs(rows, at)


def _commented_header(table: Table, line: int, width: int, wanted: list[str]) -> Row | None:
    """Find column names in a comment above the data, where SNAP and NumPy put them."""
    for row in table.comments(line):
        cells = row.cells
        asked = wanted and all(naming.positions_of(name, cells) for name in wanted)
        known = naming.names_endpoints(cells) and all(map(naming.is_known_name, cells))
        if len(cells) == width and (asked or known or naming.names_endpoints(cells[:2])):
            return row
    return None


def _names(
    table: Table, header: Row | None, body: list[Row], selection: Selection | None
) -> list[str]:
    """Return a name for each column; or none, where a header only numbers or counts things."""
    if header is None:
        return []
    names, options = header.cells, table.reading.options
    if not selection and not options.weight_name and not any(map(is_word, names)):
        return []
    # R's write.table gives no name to the column of row names, and quotes them.
    if body and max(len(row.cells) for row in body) == len(names) + 1:
        if options.labels or (options.labels is None and all(row.quoted for row in body)):
            return ["", *names]
        advice = f"give {table.reading.spell(labels=True)}"
        table.reading.hints["labels"] = f"if the first column only names the rows, {advice}"
    return names


def _widths(
    table: Table, names: list[str], body: list[Row], shape: _Shape, selection: Selection | None
) -> tuple[int, int]:
    """Return the most and the fewest cells that a row may have."""
    if table.typed or names:
        return len(table.head[0].cells if table.typed else names), 2
    widest, usual = len(shape.numeric), 3 + _first_column(table, None, body)
    if selection or (shape.width <= usual and widest <= usual):
        return widest, 2
    # Only a weight may be absent: 1,5 for 1.5 must not pass as a weight and a time.
    return max(shape.width, usual), shape.width if shape.width > usual else 2


def _first_column(table: Table, header: Row | None, body: list[Row]) -> int:
    """Without names, the edges begin after any empty columns, and any that names the rows."""
    margin = min((len(x) - len([*dropwhile(not_, x)]) for _, x, _ in body), default=0)
    corner = header.cells[margin : margin + 2] if header else []
    cornered = corner[:1] == [""] and any(corner)
    return (0 if table.typed else margin) + bool(table.said("labels") or cornered)


def _sample(
    table: Table, header: Row | None, names: list[str], body: list[Row], numeric: list[bool]
) -> Sample:
    """An ignored column loses its name and its cells."""
    width, ignored = len(numeric), table.reading.options.ignored
    cells: list[Sequence[str]] = [*zip_longest(*(row.cells for row in body), fillvalue="")]
    cells += [("",) * len(body)] * width
    names = [*names, *[""] * width][: width * bool(names)]
    for at in table.textual:
        numeric[at] = False
    for at, name in enumerate(names):
        if name in ignored:
            names[at], numeric[at] = "", False
    return Sample(table, names, cells, numeric, _first_column(table, header, body))


def _roles(sample: Sample, selection: Selection | None, top: Row) -> Roles:
    table = sample.table
    only_words = len(sample.numeric) > 2 and len(sample.cells[0]) > 1 and not any(sample.numeric)
    if only_words and not naming.names_endpoints(top.cells):
        recipe = "see 'Ranked choices' in docs/recipes.md"
        table.reading.hints["ranks"] = f"if each row lists choices, the best first, {recipe}"
    try:
        return roles_of(sample, selection)
    except UnclearColumns as unclear:
        listing = ", ".join(f"{at}={shown(cell)}" for at, cell in enumerate(top.cells[:8]))
        advice = f"give {table.reading.spell(columns='u,v,weight')}, by name or by position"
        raise table.error(f"{unclear}; {advice} ({listing})", top.line) from None


def _may_be_an_edge(header: Row, body: list[Row], roles: Roles) -> bool:
    """A word cannot be a weight. Without weights, look for the header's words among the ends."""
    cells = header.cells
    numbers = [*dropwhile(naming.is_unnamed, cells)]
    if numbers == ["0"] or counts_from_zero(numbers):
        return False
    if roles.weight is not None:
        return any(map(looks_numeric, cells[roles.weight :][:1]))
    ends = [{x for at in roles[:2] for x in row.cells[at : at + 1]} for row in (header, *body)]
    return any(map(looks_numeric, ends[0])) or any(map(ends[0].intersection, ends[1:]))


def _describe(sample: Sample, header: Row | None, roles: Roles) -> str:
    played = {part: at for part, at in roles._asdict().items() if at is not None}
    parts = [
        f"{part} = {shown(sample.names[at]) if sample.names else sample.title(at)}"
        for part, at in played.items()
    ]
    if roles.weight is None:
        parts.append("every weight 1")
    if unused := len(sample.numeric) - len(played):
        parts.append(f"{counted(unused, 'column')} ignored")
    where = f"header on {sample.table.place(header.line)}" if header else "no header"
    return f"edge list; {where}; {', '.join(parts)}"
