"""The columns of an edge list: the part that each plays, and the other parts that would fit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lowloss.formats.reading import counted, shown
from lowloss.formats.tables import names as naming
from lowloss.formats.tables.cells import is_gap, looks_numeric, rough
from lowloss.formats.tables.names import Roles, Selection, UnclearColumns
from lowloss.formats.tables.table import Table
from lowloss.formats.tables.ways import Way, question

_MEASURE = re.compile(r"[+-]?[0-9][0-9.,:]*\s*[^0-9\s]*")  # such as 12 km, or 1:30
_STAMP = re.compile(r"([89]|1[0-9]|2[01])[0-9]{8}([0-9]{3})?|[0-9]{4}-[0-9]{2}-[0-9]{2}.*")


class Sample(NamedTuple):
    """The first ``cells`` of each column. Those before column ``first`` are no part of an edge."""

    table: Table
    names: list[str]
    cells: list[Sequence[str]]
    numeric: list[bool]
    first: int

    def label(self, at: int) -> str:
        return self.names[at] if self.names else str(at)

    def title(self, at: int) -> str:
        return f"column {shown(self.names[at]) if self.names else at}"


def roles_of(sample: Sample, selection: Selection | None) -> Roles:
    """Return the default, or raise `UnclearColumns` if there is none."""
    table, names, _, numeric, first = sample
    options, width = table.reading.options, len(numeric)
    if width < 2:
        raise UnclearColumns("found one column, but an edge needs two")
    if selection:
        return naming.selected_roles(selection, names, width)
    weight = _position(sample, options.weight_name) if options.weight_name else None
    if names:
        return naming.roles_by_name(
            names,
            numeric,
            weight=weight,
            weighted=options.weight is not None,
            minimize=options.minimize,
            labelled=bool(table.said("labels")),
        )
    rest = [at for at in range(first, width) if at != weight]
    if not 2 <= len(rest) <= table.unnamed_width:
        count = counted(len(rest), "column")
        raise UnclearColumns(f"{count} and no header, so it is unclear which hold the edge")
    return Roles(*rest) if weight is None else Roles(rest[0], rest[1], weight, *rest[2:3])


def _position(sample: Sample, name: str) -> int:
    table, names = sample.table, sample.names
    if table.typed and not names:  # pandas numbers such columns, and does not count its index
        names = [*map(str, range(-bool(table.labels), len(sample.numeric)))][: len(sample.numeric)]
    if not (found := naming.positions_of(name, names)):
        raise UnclearColumns(f"no column is named {shown(name)}")
    return found[0]


def question_roles(sample: Sample, roles: Roles, doubts: list[str]) -> Roles:
    """Tell of the other parts that the columns could play, and return those that they do."""
    reading, spare = sample.table.reading, _other_weights(sample, roles)
    if sample.cells[0] and not reading.options.edges:
        doubts += _question_points(sample, roles) or _question_times(sample, roles)
    if not spare:
        return roles

    def way(at: int | None) -> Way:
        if at is None:
            return Way("1", {"weight": None})
        by_position = {"columns": f"{roles.u},{roles.v},{at}"}
        option = {"weight": sample.names[at]} if sample.names else by_position
        return Way(f"the number in {sample.title(at)}", option)

    if roles.weight is None and reading.options.minimize and spare == [roles.time]:
        roles, spare = roles._replace(weight=roles.time, time=None), [None]
    doubts.append(question(reading, "each weight", way(roles.weight), way(spare[0])))
    return roles


def _other_weights(sample: Sample, roles: Roles) -> list[int | None]:
    """List the unused columns that could be the weight, unless the header declares that."""
    options, names = sample.table.reading.options, sample.names

    def fits(at: int) -> bool:
        cells = [cell for cell in sample.cells[at] if not is_gap(cell)]
        if at == roles.time:
            return sample.numeric[at] and not all(rough(cell) > 1e7 for cell in cells)
        if roles.weight is not None:
            return sample.numeric[at] and naming.is_measure_name(sample.label(at))
        return sample.numeric[at] or 2 * sum(map(bool, map(_MEASURE.fullmatch, cells))) > len(cells)

    spare = [at for at in range(sample.first, len(sample.numeric)) if at not in roles[:3]]
    if roles.weight is not None and naming.is_weight_name(sample.label(roles.weight)):
        spare = [at for at in spare if options.minimize and naming.is_cost_name(names[at])]
    return [at for at in spare if not naming.is_row_number(sample.label(at)) and fits(at)]


def _question_points(sample: Sample, roles: Roles) -> list[str]:
    ends = [*sample.cells[roles.u], *sample.cells[roles.v]]
    fractions = all(map(looks_numeric, ends)) and any(rough(cell) % 1 > 0 for cell in ends)
    if not fractions or naming.names_endpoints(sample.names):
        return []
    what = "each row was read as an edge, but the vertices have fractions, like coordinates"
    return [f"{what}; give {sample.table.reading.spell(edges=True)} to confirm"]


def _question_times(sample: Sample, roles: Roles) -> list[str]:
    """Where no name declares them, the first end or the weight may be a time."""
    reading, (u, v, weight, time) = sample.table.reading, roles
    if weight is None or naming.is_known_name(sample.label(weight)):
        return []
    stamps = [all(map(_STAMP.fullmatch, sample.cells[at])) for at in (u, v, weight)]
    stamped = stamps == [True, False, False] and sample.numeric[v] == sample.numeric[weight]
    first = stamped or _are_contacts(sample, u, v, weight)
    if first and not naming.speaks_of_edges(sample.names):
        at, was, other = u, "vertices", f"{v},{weight},{f'{time},' * (time is not None)}time={u}"
    elif stamps[2] and (reading.name or sample.names):
        at, was, other = weight, "weights", f"{u},{v}"
    else:
        return []
    ways = Way(was, {"columns": f"{u},{v},{weight}"}), Way("times", {"columns": other})
    return [question(reading, sample.title(at), *ways)]


def _are_contacts(sample: Sample, *columns: int) -> bool:
    """Tell whether a sorted column stands apart from two that name the same things, in pairs."""
    first, second, third = (sample.cells[at] for at in columns)
    keys = [*map(rough, first)] if looks_numeric(first[0]) else [*first]
    pairs = {*map(frozenset, zip(second, third, strict=True))}
    repeated = len(pairs) < len(first) and min(map(len, pairs)) == 2
    alike = not {*second}.isdisjoint(third) and {*first}.isdisjoint([*second, *third])
    return repeated and alike and first[0][:1].isdigit() and keys == sorted(keys)
