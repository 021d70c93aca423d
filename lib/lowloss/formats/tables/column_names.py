"""Which column is which, judged by name. Shared by file headers and pandas tables."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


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
_SECOND_SIDE = (
    *("job", "task", "item", "project", "machine", "product", "movie"),
    *("slot", "shift", "school", "course", "room", "order"),
)
_TIME = ("time", "timestamp", "t", "ts", "date", "datetime", "unixts", "unixtime")
_ROW_NUMBER = ("", "id", "index", "edgeid", "key", "unnamed0")
# These also name the ends of a time span or a place in a grid, so plainer names outrank them.
_WEAK = ("start", "end", "left", "right", "i", "j", "row", "col", "column")


def plain(name: object) -> str:
    """Drop case, spaces and punctuation, so that ``Edge Weight`` equals ``edge_weight``."""
    return re.sub(r"[\W_]+", "", str(name).casefold())


def _stem(name: object) -> str:
    """Reduce ``FromNodeId`` to ``from``."""
    return re.sub(r"(?<=.)(node|vertex)?(id|name|label)?$", "", plain(name), count=1)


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
    return _stem(name) in _FIRST + _SECOND or plain(name) in _WEIGHT + _WEIGHT_LIKE + _TIME


def is_cost_name(name: object) -> bool:
    return plain(name) in _COST


def sides_hint(second_name: object, u: NDArray[np.int64], v: NDArray[np.int64]) -> str | None:
    """A column of jobs that shares labels with the other column is probably numbered apart."""
    if _stem(second_name) not in _SECOND_SIDE or not np.isin(v, u).any():
        return None
    return (
        f"a label in the column {second_name!r} was read as the same vertex as in the other "
        "column; to keep them apart, give two_sided=True (--two-sided)"
    )


def roles_by_name(
    names: Sequence[object],
    numeric: Sequence[bool],
    *,
    weight: int | None = None,
    weighted: bool = True,
    minimize: bool = False,
) -> Roles:
    """Assign the columns, or raise `UnclearColumns`. ``weight`` is a position already known.

    >>> roles_by_name(["Weight", "Target", "Source"], [True, False, False])
    Roles(u=2, v=1, weight=0, time=None)
    """
    plains = [plain(name) for name in names]

    def named(known: Sequence[str]) -> list[int]:
        return [i for i, name in enumerate(plains) if name in known and i != weight]

    if weight is None:
        costs = named(_COST) if minimize else []
        weight = _only(names, named(_WEIGHT) or costs or named(_WEIGHT_LIKE), "the weight")
    times = named(_TIME)
    rest = [i for i in range(len(names)) if i != weight and i not in times]
    u, v = _endpoints(names, numeric, rest, weight is not None or not weighted)
    if weight is None and weighted:
        numbers = [
            i for i in rest if i not in (u, v) and numeric[i] and i not in named(_ROW_NUMBER)
        ]
        if numbers and names_endpoints(names):
            name = names[numbers[0]]
            least = " (for the least total, use min_weight_matching or --minimize)"
            raise UnclearColumns(
                f"column {name!r} may or may not be the weight{least * is_cost_name(name)}"
            )
        weight = numbers[0] if numbers else None
    return Roles(u, v, weight if weighted else None, times[0] if len(times) == 1 else None)


def _endpoints(
    names: Sequence[object], numeric: Sequence[bool], rest: list[int], weight_settled: bool
) -> tuple[int, int]:
    first, second = ([i for i in side if i in rest] for side in _endpoint_candidates(names))
    u, v = _only(names, first, "the first vertex"), _only(names, second, "the second vertex")
    if u is not None and v is not None:
        return u, v
    if len(rest) > 2:
        rest = [i for i in rest if plain(names[i]) not in _ROW_NUMBER]
    # With one end named and no weight in sight, the other column is as likely to be the weight.
    half_named = u is not None or v is not None
    if len(rest) == 2 and (
        weight_settled or not half_named or len({numeric[i] for i in rest}) == 1
    ):
        return rest[0], rest[1]
    if not weight_settled and [numeric[i] for i in rest] == [False, False, True]:
        return rest[0], rest[1]
    shown = ", ".join(repr(name) for name in names[:8]) + ", ..." * (len(names) > 8)
    raise UnclearColumns(f"cannot tell which two of the columns {shown} hold the vertices")
