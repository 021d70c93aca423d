"""Which column of an edge list is which: by the names in its header, or as the user says."""

import operator
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from lowloss.formats.reading import ColumnChoice, counted, shown

Selection = dict[str, str | int]
"""A header name, or a position from 0, for each part that the ``columns`` option gives."""


class Roles(NamedTuple):
    """The position of the column that plays each part."""

    u: int
    v: int
    weight: int | None = None
    time: int | None = None


class UnclearColumns(ValueError):
    """The names allow more than one reading, or none. The caller adds how to settle it."""


_FIRST = ("u", "source", "src", "from", "tail", "sender", "origin", "start", "left", "i", "row")
_SECOND = (
    *("v", "target", "dst", "dest", "destination", "to", "tgt", "trg", "head"),
    *("receiver", "recipient", "end", "right", "j", "col", "column"),
)
_WEIGHT = ("weight", "weights", "edgeweight", "w", "wt")
_WEIGHT_LIKE = ("value", "score", "rating", "count", "strength", "similarity", "amount")
_COST = ("cost", "costs", "distance", "dist", "length", "price", "penalty", "duration")
_FIRST_SIDE = ("worker", "employee", "staff", "person", "student", "agent", "user", "driver")
_SECOND_SIDE = (
    *("job", "task", "item", "project", "machine", "product", "movie"),
    *("slot", "shift", "school", "course", "room", "order"),
)
_TIME = ("time", "timestamp", "t", "ts", "date", "datetime", "unixts", "unixtime")
_ROW_NUMBER = ("", "id", "index", "edgeid", "key", "unnamed0")
_TOTAL = re.compile(r"(?i)^(all|sum|mean|average|avg|median)$|\btotals?\b")
_SUMMARY = re.compile(_TOTAL.pattern + "|^(min|max)(imum)?$")
_NO_MEASURE = ("year", "month", "week", "day", "start", "end", "type", "class", "label", "layer")
_LOW_IS_GOOD = {"cost", "costs", "distance", "dist", "penalty", "rank", "ranking"}
# These also name the ends of a time span or a place in a grid, so plainer names outrank them.
_WEAK = ("start", "end", "left", "right", "i", "j", "row", "col", "column")


def plain(name: object) -> str:
    """Drop case, spaces and punctuation, so that ``Edge Weight`` equals ``edge_weight``."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFC", str(name)).casefold())


def _stem(name: object) -> str:
    """Reduce ``FromNodeId`` to ``from``."""
    return re.sub(r"(?<=.)(node|vertex)?(id|name|label)?$", "", plain(name), count=1)


def _words(name: str) -> list[str]:
    return [*map(str.lower, re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", name.strip(" .")))]


def _only(names: Sequence[object], found: list[int], part: str) -> int | None:
    if len(found) > 1:
        raise UnclearColumns(f"{names[found[0]]!r} and {names[found[1]]!r} could both be {part}")
    return found[0] if found else None


def _endpoint_candidates(names: Sequence[object]) -> tuple[list[int], list[int]]:
    stems = [_stem(name) for name in names]

    def among(known: Sequence[str]) -> list[int]:
        found = [i for i, stem in enumerate(stems) if stem in known]
        return [i for i in found if stems[i] not in _WEAK] or found

    first, second = among(_FIRST), among(_SECOND)
    if not (first and second):
        for prefix in ("node", "vertex", "id", "user", "person", "name"):
            for one, two in ("12", "ab", "uv", "ij"):
                if prefix + one in stems and prefix + two in stems:
                    return [stems.index(prefix + one)], [stems.index(prefix + two)]
    return first, second


def names_endpoints(names: Sequence[object]) -> bool:
    """Tell whether both ends of an edge are named.

    >>> names_endpoints(["FromNodeId", "ToNodeId"]), names_endpoints(["Ada", "Bob"])
    (True, False)
    """
    return all(_endpoint_candidates(names))


def is_known_name(name: object) -> bool:
    return _stem(name) in _FIRST + _SECOND or plain(name) in _WEIGHT + _WEIGHT_LIKE + _COST + _TIME


def speaks_of_edges(names: Sequence[str]) -> bool:
    """Tell whether a header is that of an edge list. Single letters prove little in a wide one.

    >>> speaks_of_edges(["worker", "job"]), speaks_of_edges("QRSTUVWX")
    (True, False)
    """
    names = [name for name in names if len(name) > 1 or len(names) <= 5]
    sides = any(_stem(x) in _FIRST_SIDE for x in names) and any(map(is_second_side, names))
    return (
        sides or names_endpoints(names) or (len(names) <= 5 and any(map(is_known_name, names[2:])))
    )


def names_a_pair(names: Sequence[str]) -> bool:
    """Tell whether two kinds of id, or two of a kind, come before one name of another kind.

    >>> names_a_pair(["paper_id", "reviewer_id", "fit"]), names_a_pair(["job 1", "job 2", "job 3"])
    (True, False)
    """
    kinds = ["id" if is_id_name(name) else family(name) for name in names[:4]]
    return len(kinds) == 3 and kinds[0] == kinds[1] != kinds[2]


def family(name: str) -> str:
    """Reduce names such as ``job 1`` and ``job 2``, or ``A`` and ``B``, to what they share."""
    return re.sub(r"[0-9]+|\b[A-Za-z]$", "#", name)


def is_weak_name(name: object) -> bool:
    return _stem(name) in _WEAK


def is_weight_name(name: object) -> bool:
    return plain(name) in _WEIGHT


def is_measure_name(name: object) -> bool:
    last = _words(text := str(name))[-1]
    return last not in _NO_MEASURE + _TIME and not is_id_name(text) and not is_row_number(name)


def is_better_low(name: str) -> bool:
    """Go by the last word that is no unit: ``Total cost (EUR)`` is a cost, ``cost_saving`` not."""
    words = [word for word in _words(name.partition("(")[0]) if len(word) > 3]
    return not _LOW_IS_GOOD.isdisjoint(words[-1:])


def is_cost_name(name: object) -> bool:
    return plain(name) in _COST


def is_unnamed(name: str) -> bool:
    return re.fullmatch(r"(Unnamed: [0-9]+)?", name) is not None


def is_row_number(name: object) -> bool:
    return plain(name) in _ROW_NUMBER


def is_second_side(name: object) -> bool:
    return _stem(name) in _SECOND_SIDE


@lru_cache(maxsize=1000)
def is_id_name(name: str) -> bool:
    return _words(name)[-1] in ("id", "no", "nr", "number", "index", "name") or name == "#"


def is_label_name(name: str) -> bool:
    """Tell whether a column of this name may say which thing a row is about."""
    coded = name.lower().endswith("code")
    return is_id_name(name) or coded or _stem(name) in _FIRST_SIDE + _SECOND_SIDE


def is_total_name(name: object) -> bool:
    return isinstance(name, str) and _TOTAL.search(name) is not None


def is_summary_name(name: object) -> bool:
    """Max may be a person, so such a name counts only where the cells bear it out."""
    return isinstance(name, str) and _SUMMARY.search(name) is not None


def roles_by_name(
    names: Sequence[object],
    numeric: Sequence[bool],
    *,
    weight: int | None = None,
    weighted: bool = True,
    minimize: bool = False,
    labelled: bool = False,
) -> Roles:
    """Assign the columns, or raise `UnclearColumns`. ``weight`` is a position already known.

    A ``labelled`` table's first column names the rows, unless it is an end that the others lack.

    >>> roles_by_name(["Weight", "Target", "Source"], [True, False, False])
    Roles(u=2, v=1, weight=0, time=None)
    """
    first = int(labelled and (names_endpoints(names[1:]) or not names_endpoints(names)))
    names = ["", *names[1:]] if first else names
    plains = [plain(name) for name in names]

    def named(known: Sequence[str]) -> list[int]:
        return [i for i, name in enumerate(plains) if name in known and i != weight]

    if weight is None:
        found = named(_WEIGHT) or named(_COST * minimize) or named(_WEIGHT_LIKE)
        weight = _only(names, found, "the weight")
    times = named(_TIME)
    rest = sorted({*range(first, len(names))} - {weight, *times})
    u, v = _endpoints(names, numeric, rest, weight, weighted)
    if weight is None:  # whoever gives the ends their usual names may well add a year or a type
        may_weigh = is_measure_name if names_endpoints(names) else lambda x: not is_row_number(x)
        weight = next(
            (i for i in rest if i not in (u, v) and numeric[i] and may_weigh(names[i])), None
        )
    return Roles(u, v, weight if weighted else None, times[0] if len(times) == 1 else None)


def _endpoints(
    names: Sequence[object],
    numeric: Sequence[bool],
    rest: list[int],
    weight: int | None,
    weighted: bool,
) -> tuple[int, int]:
    """Take the ends by their names, or as the only two columns left, or in the order u, v, w."""
    first, second = (sorted({*side} & {*rest}) for side in _endpoint_candidates(names))
    u, v = _only(names, first, "the first vertex"), _only(names, second, "the second vertex")
    if u is not None and v is not None:
        return u, v
    # Two columns without a name, before one more, are the two levels of a pandas index.
    if len(rest) > 2 and [is_unnamed(str(name)) for name in names[:4]] != [True, True, False]:
        rest = [i for i in rest if not is_row_number(names[i])]
    kinds = [numeric[i] for i in rest]
    # With one end named and no weight in sight, the other column is as likely to be the weight.
    sure = weight is not None or not weighted or u == v or len({*kinds}) == 1
    if (len(rest) == 2 and sure) or _are_in_order(names, rest, kinds, weight):
        return rest[0], rest[1]
    listing = ", ".join(repr(name) for name in names[:8]) + ", ..." * (len(names) > 8)
    raise UnclearColumns(f"cannot tell which two of the columns {listing} hold the vertices")


def _are_in_order(
    names: Sequence[object], rest: list[int], numeric: list[bool], weight: int | None
) -> bool:
    """Tell whether the columns begin with u, v and w. Numbers all along would be a matrix."""
    if len(rest) < 3 or any(numeric[at] and is_weak_name(names[rest[at]]) for at in (0, 1)):
        return False
    if weight is not None:
        return rest[1] < weight < rest[2]
    misplaced = _stem(names[rest[2]]) in _FIRST + _SECOND
    more = any(map(is_measure_name, (names[at] for at in compress(rest[3:], numeric[3:]))))
    return numeric[2] and not (any(numeric[:2]) and (more or misplaced))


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
