"""Which column of a stream plays which part.

Names, dates and words such as "delete" settle a part. Numbers do not: 1 and 0 may be actions, and
a column that rises may be a time. Each such guess that fits the cells is one more reading. The
likeliest is taken, and the user is shown the others.
"""

import re
from collections.abc import Iterator
from itertools import product

from lowloss.formats.reading import ColumnChoice, FormatError
from lowloss.formats.streams.columns import ACTIONS, FLAGS, WORDS, Columns, Parts
from lowloss.formats.tables import names as naming

_Claims = dict[str, int]  # some parts, other than the ends and the weight, with their columns
_Guesses = tuple[list[_Claims], list[_Claims]]  # likelier than no guess, and less likely
_MOST_GUESSES = 3  # of one kind

_UNIT = "(unix)?(time|timestamp|date|datetime)|year"
_START = "start|begin|onset|since|(valid)?from|created|added|firstseen"
_END = "end|stop|finish|terminus|until|(valid)?to|expires|removed|deleted|lastseen"
_NAMES = {
    "action": "op|operation|action|event|update",
    "time": f"{_UNIT}|t|(unix)?ts|month|week|day|hour|when|(time)?step|tick|frame",
    "start": f"({_START})(at|on|{_UNIT})?|(t|{_UNIT})({_START})",
    "end": f"({_END})(at|on|{_UNIT})?|(t|{_UNIT})({_END})",
    "duration": "duration",
}


def split_choice(columns: ColumnChoice) -> tuple[list[str | int | None], dict[str, str]]:
    """Separate the parts that only a stream has from the rest of the option ``columns``.

    >>> split_choice("a,b,start=2,end=Until")
    (['a', 'b', 'time=2'], {'end': 'Until'})
    """
    if not isinstance(columns, str | list | tuple):
        naming.parse_columns(columns)  # which says what is wrong with it
    usual, own = list[str | int | None](), {}
    for item in columns.split(",") if isinstance(columns, str) else columns:
        part, equals, column = (piece.strip() for piece in str(item).partition("="))
        if not equals or part not in ("start", "end", "duration", "action"):
            usual.append(item)
        elif part in own:
            raise ValueError(f"columns gives {part} twice: {columns!r}")
        elif part == "start":
            usual.append(f"time={column}")
        else:
            own[part] = column
    return usual, own


def chosen_parts(columns: Columns, own: dict[str, str]) -> Parts:
    """Add a stream's ``own`` parts to the usual ones, which finding the header has resolved."""
    assert columns.layout.roles is not None
    chosen = columns.layout.roles._asdict()
    for part, column in own.items():
        found = [int(column)] if column.isdecimal() else naming.positions_of(column, columns.header)
        if len(found) != 1 or found[0] >= columns.width or found[0] in chosen.values():
            raise columns.ask(f"{part}={column} must be exactly one column, with no other part")
        chosen[part] = found[0]
    parts = Parts(**chosen)
    if parts.expires and (parts.time is None or len(own) > 1):
        raise columns.ask("end= or duration= needs start=, and excludes the other and action=")
    return parts


def likeliest_parts(columns: Columns, contacts: bool) -> Parts:
    """Return the default reading, and record a doubt unless it is sure. ``contacts`` need times."""
    settled = _settled(columns, contacts)
    free = [
        at
        for at in _candidates(columns)
        if at not in settled.values() and not _names_end_or_weight(columns, at)
    ]
    flags = _flag_guesses(columns, settled, free)
    times = _time_guesses(columns, settled, free, contacts)
    readings: dict[Parts, Parts] = {}
    for flag, time in product([*flags[0], {}, *flags[1]], [*times[0], {}, *times[1]]):
        parts = _completed(columns, settled | flag | time, contacts)
        if parts and (not flag or _flags_fit(columns, parts)):
            readings.setdefault(_meaning(parts, contacts), parts)
    if not readings:
        raise _misfit(columns, settled, contacts)
    taken, *others = readings.values()
    others += _other_weights(columns, taken)
    usual = _completed(columns, settled, contacts)
    if others or not usual or _meaning(usual, contacts) != _meaning(taken, contacts):
        rivals = " or ".join(map(columns.spell, others[:_MOST_GUESSES])) or "other columns"
        columns.table.reading.doubts.append(
            f"the columns were read as {columns.describe(taken)}, which is a guess; "
            f"give {columns.spell(taken)} to confirm, or else {rivals}"
        )
    return taken


def _meaning(parts: Parts, contacts: bool) -> Parts:
    """Where nothing expires, a time changes no update, and only checks their order."""
    return parts if contacts or parts.expires else parts._replace(time=None)


def _candidates(columns: Columns) -> list[int]:
    """Leave out an empty margin. Without names, also a first column that only names the rows."""
    margin = next((at for at in range(columns.width) if columns.values(at) or columns.name(at)), 0)
    cornered = columns.header[margin : margin + 1] == [""]
    labelled = not columns.names and bool(cornered or columns.table.said("labels"))
    return list(range(margin + labelled, columns.width))


def _named(columns: Columns, part: str) -> list[int]:
    names = list(map(naming.plain, columns.names))
    found = [at for at, name in enumerate(names) if re.fullmatch(_NAMES[part], name)]
    if part != "action":
        found = [at for at in found if columns.is_numeric(at) or columns.is_dated(at)]
    return [at for at in found if names[at] not in ("from", "to")] or found


def _names_end_or_weight(columns: Columns, at: int) -> bool:
    """A "start" is a vertex only if another name is that of the second vertex."""
    name = naming.plain(columns.name(at))
    if re.fullmatch(_NAMES["start"], name) and not naming.names_endpoints(columns.names):
        return False
    return naming.is_known_name(name) and not re.fullmatch(_NAMES["time"], name)


def _is_stamped(columns: Columns, at: int) -> bool:
    return columns.is_unix_time(at) or columns.is_dated(at)


def _settled(columns: Columns, contacts: bool) -> _Claims:
    """Return the parts that a name, or the kind of a column's cells, leaves no doubt about."""
    candidates = _candidates(columns)
    actions = [
        at
        for at in candidates
        if set() < columns.values(at) <= WORDS.keys() and not _names_end_or_weight(columns, at)
    ]
    # Among contacts, an "event" is more likely the meeting.
    actions += [
        at for at in _named(columns, "action") if not contacts or columns.values(at) <= set(ACTIONS)
    ]
    if actions and len(candidates) > 2:
        candidates.remove(actions[0])
        return {"action": actions[0]} | _settled_times(columns, candidates, may_end=False)
    return _settled_times(columns, candidates, may_end=True)


def _settled_times(columns: Columns, candidates: list[int], may_end: bool) -> _Claims:
    """A day may be a vertex too, as in a rota, and so may "start" and "end"."""
    starts, ends, times = (_named(columns, part) for part in ("start", "end", "time"))
    others = [name for at, name in enumerate(columns.names) if at not in starts + ends]
    ends_known = naming.names_endpoints(others)

    def is_no_vertex(at: int) -> bool:
        if ends_known or (at in times and naming.is_known_name(columns.name(at))):
            return True
        if _names_end_or_weight(columns, at) and not _is_stamped(columns, at):
            return False
        return at > candidates[1] or not columns.is_numeric(candidates[2])

    if len(candidates) < 3:
        return {}
    dates = [at for at in candidates if columns.is_dated(at) and at not in ends]
    found = [*filter(is_no_vertex, starts)] or times or dates
    if len(found) != 1 or found[0] not in candidates or not is_no_vertex(found[0]):
        return {}
    time, end = found[0], ends[0] if may_end and len(ends) == 1 and len(candidates) > 3 else None
    if end is not None and is_no_vertex(end) and (time in starts or columns.may_span(time, end)):
        return {"time": time, "end": end}
    return {"time": time}


def _flag_guesses(columns: Columns, settled: _Claims, free: list[int]) -> _Guesses:
    """A column of 1 and 0 is likely an action. One of only 1 may be."""
    if settled.keys() & {"action", "end"}:
        return [], []
    flags = [at for at in free if set() < columns.values(at) <= FLAGS.keys()][:_MOST_GUESSES]
    likely = [{"action": at} for at in flags if columns.deletes(at)]
    return likely, [{"action": at} for at in flags if not columns.deletes(at)]


def _flags_fit(columns: Columns, parts: Parts) -> bool:
    """Flags that follow the ends may be weights, which mean the same, and may precede a time."""
    action, weight = parts.action, parts.weight
    assert action is not None
    if action > parts.u:
        as_weights = weight is None or (action < weight and columns.rises(weight))
        if action < parts.v or as_weights or not columns.deletes(action):
            return False
    return columns.deletes_what_it_inserted(parts)


def _time_guesses(columns: Columns, settled: _Claims, free: list[int], contacts: bool) -> _Guesses:
    if "time" in settled:
        lengths = [] if contacts or len(settled) > 1 else _named(columns, "duration")
        guesses = [{"duration": at} for at in lengths]
        return (guesses, []) if settled["time"] in _named(columns, "start") else ([], guesses)
    likely, unlikely = list[_Claims](), list[_Claims]()
    for start, end in product(_named(columns, "start")[:1], _named(columns, "end")[:1]):
        if columns.may_span(start, end):
            (likely if start > 1 else unlikely).append({"time": start, "end": end})
    stamps = [at for at in free if _is_stamped(columns, at)]
    if len(stamps) == 2 and columns.may_span(*stamps):
        (unlikely if columns.names else likely).append({"time": stamps[0], "end": stamps[1]})
    if not columns.names and stamps[:2] == free[:2]:
        stamps = stamps[2:]  # such as telephone numbers
    for at in stamps[:_MOST_GUESSES]:
        (likely if _is_likely_time(columns, at, settled) else unlikely).append({"time": at})
    numbers = [at for at in free if columns.is_numeric(at) and at not in stamps]
    return likely, [*unlikely, *_small_times(columns, free, numbers, contacts)]


def _is_likely_time(columns: Columns, at: int, settled: _Claims) -> bool:
    """It must leave two ends that are alike. A third and last column is by custom the weight."""
    places = [other for other in _candidates(columns) if other not in settled.values()]
    if len(places) < 3 or at == places[1]:
        return False
    if at == places[0]:
        return columns.is_numeric(places[1]) == columns.is_numeric(places[2])
    return len(places) > 3 or bool(columns.names)


def _small_times(
    columns: Columns, free: list[int], numbers: list[int], contacts: bool
) -> Iterator[_Claims]:
    """Times that count from 0 or 1 look like vertices or weights, except that they rise."""
    if contacts and columns.names:
        yield from ({"time": at} for at in _named(columns, "time")[:_MOST_GUESSES])
        last = reversed(numbers[-_MOST_GUESSES:])
        yield from ({"time": at} for at in last if at > 1 or columns.rises(at))
        return
    leads = len(free) > 3 and numbers[:2] == free[:2] and not contacts and columns.rises(free[0])
    if leads and columns.may_span(*free[:2]) and _are_likelier_ends(columns, free[2:4], free):
        yield {"time": free[0], "end": free[1]}
    if len(free) > 2 and numbers[:1] == free[:1]:
        if columns.rises(free[0]):  # but so does the first end of a sorted edge list
            sole = contacts and not columns.rises(free[-1]) and not columns.overlap(*free[:2])
            if sole or _are_likelier_ends(columns, free[1:3], free):
                yield {"time": free[0]}
        elif contacts and not columns.is_numeric(free[2]):
            yield {"time": free[0]}
    if not columns.names and len(free) == 4 and free[2:] == numbers[-2:]:
        yield from _weight_or_time(columns, free[2], free[3], contacts)


def _are_likelier_ends(columns: Columns, ends: list[int], free: list[int]) -> bool:
    """Tell whether two columns are more like a pair of vertices than the first two are."""
    return not columns.is_numeric(free[2]) or columns.overlap(*ends) > columns.overlap(*free[:2])


def _weight_or_time(columns: Columns, third: int, last: int, contacts: bool) -> Iterator[_Claims]:
    """Two numbers after the ends may also be a time and a weight, or a start and an end."""
    if columns.rises(third) and not columns.rises(last):
        yield {"time": third}
    spans = not contacts and columns.may_span(third, last)
    if spans and (columns.rises(third) or not columns.rises(last)):
        yield {"time": third, "end": last}


def _completed(columns: Columns, claims: _Claims, contacts: bool) -> Parts | None:
    """Find the ends and the weight among the other columns; None if they do not fit."""
    rest = [at for at in _candidates(columns) if at not in claims.values()]
    if len(rest) < 2 or len(set(claims.values())) < len(claims) or {"end", "action"} <= set(claims):
        return None
    try:
        parts = (_by_name if columns.names else _by_position)(columns, rest, claims, contacts)
    except naming.UnclearColumns:
        return None
    return None if contacts and parts.time is None else parts


def _by_name(columns: Columns, rest: list[int], claims: _Claims, contacts: bool) -> Parts:
    names, numeric = [columns.names[at] for at in rest], list(map(columns.is_numeric, rest))
    labelled = bool(columns.table.said("labels")) and rest[0] == 0
    roles = naming.roles_by_name(names, numeric, labelled=labelled)
    weight = None if roles.weight is None else rest[roles.weight]
    return Parts(rest[roles.u], rest[roles.v], weight, **claims)


def _by_position(columns: Columns, rest: list[int], claims: _Claims, contacts: bool) -> Parts:
    """After the ends come a weight and a time. Words that follow those are left out."""
    numbers = [at for at in rest[2:] if columns.is_numeric(at)]
    slots = ["weight"] + ["time"] * ("time" not in claims)
    if contacts and len(numbers) < len(slots):
        slots.remove("weight")
    if len(numbers) > len(slots):
        raise naming.UnclearColumns(f"{columns.width} columns and no header")
    if rest[2:] and not columns.is_numeric(rest[2]) and not claims:
        raise naming.UnclearColumns(f"column {rest[2]} has words where a weight would be")
    return Parts(rest[0], rest[1], **dict(zip(slots, numbers, strict=False)), **claims)


def _other_weights(columns: Columns, parts: Parts) -> list[Parts]:
    if parts.weight is not None and naming.is_weight_name(columns.name(parts.weight)):
        return []
    times = _named(columns, "time")
    return [
        parts._replace(weight=at)
        for at, name in enumerate(columns.names)
        if at not in parts and columns.values(at) and columns.is_numeric(at)
        if not naming.is_row_number(name) and at not in times
    ]


def _misfit(columns: Columns, settled: _Claims, contacts: bool) -> FormatError:
    """Say why the usual reading fails."""
    rest = [at for at in _candidates(columns) if at not in settled.values()]
    try:
        if len(rest) < 2:
            raise naming.UnclearColumns("an edge needs two columns")
        (_by_name if columns.names else _by_position)(columns, rest, settled, contacts)
    except naming.UnclearColumns as unclear:
        return columns.ask(str(unclear))
    return columns.ask("a window needs a time column")
