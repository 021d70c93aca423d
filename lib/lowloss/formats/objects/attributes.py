"""Edges that keep their weight in a dictionary of attributes, as in networkx."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

from lowloss.formats.doubts import warn


def question_weight(weight: object, attributes: Iterable[Mapping[Any, Any]]) -> None:
    """No edge has the attribute ``weight``: warn, unless the graph is plainly unweighted."""
    if weight is None:
        return
    numeric = {
        name: None
        for entry in islice(attributes, 1000)
        for name, value in entry.items()
        if isinstance(value, Real | Decimal) and not isinstance(value, bool)
    }
    if numeric:
        names = " or ".join(map(repr, islice(numeric, 5)))
        warn(
            f"no edge has the attribute {weight!r}, so every weight is 1; give weight={names} "
            "(--weight), or weight=None for no weights"
        )
    elif weight != "weight":
        warn(f"no edge has the attribute {weight!r}, so every weight is 1; weight=None says so")
