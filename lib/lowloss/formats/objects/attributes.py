"""Edges that keep their weight in a dictionary of attributes, as in networkx."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

from lowloss.formats.doubts import warn


def missing_weight(weight: object, attributes: Iterable[Mapping[Any, Any]]) -> list[str]:
    """Return the doubt when no edge has ``weight``, unless the graph is plainly unweighted."""
    if weight is None:
        return []
    numeric = {
        name: None
        for entry in islice(attributes, 1000)
        for name, value in entry.items()
        if isinstance(value, Real | Decimal) and not isinstance(value, bool)
    }
    if not numeric and weight == "weight":
        return []
    choices = "".join(f"weight={name!r} (--weight {name}) or " for name in islice(numeric, 3))
    return [
        f"no edge has the attribute {weight!r}, so every weight is 1; give {choices}weight=None"
    ]


def question_weight(weight: object, attributes: Iterable[Mapping[Any, Any]]) -> None:
    for doubt in missing_weight(weight, attributes):
        warn(doubt)
