"""One reading of one input: what the user said about it, and what there is to tell them."""

import csv
import inspect
import math
import operator
import os
import shlex
import unicodedata
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args

from lowloss.core.graph import check_combine

WeightChoice = Hashable | Callable[[Any, Any, Any], Any] | None
"""The name of an attribute or column, a function of ``(u, v, attributes)``, or None for all 1."""
ColumnChoice = str | Sequence[str | int | None]
Guess = Literal[
    "actions",
    "asymmetry",
    "comments",
    "costs",
    "counts",
    "format",
    "formulas",
    "graphs",
    "index",
    "isolated",
    "loops",
    "names",
    "points",
    "repeats",
    "triangle",
    "window",
]
"""The kinds of guess that have no option of their own. The option ``accept`` confirms them."""

_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"
_SOLVER_OPTIONS = {"weight", "combine", "two_sided"}


class InputWarning(UserWarning):
    """The input could have been meant another way. The message says how to settle it.

    ``warnings.simplefilter("error", lowloss.InputWarning)`` makes every function strict.
    """


class FormatError(ValueError):
    """The input cannot be read, or not in only one way. For a file, the message gives the line."""


class Options(NamedTuple):
    """The arguments of `read_graph`, and what the caller is going to do with the result."""

    weight: WeightChoice = "weight"
    combine: str = "max"
    two_sided: bool = False
    signed: bool = False
    minimize: bool = False
    columns: ColumnChoice | None = None
    matrix: bool = False
    edges: bool = False
    header: bool | None = None
    labels: bool | None = None
    footer: int | None = None
    totals: bool | None = None
    ignore: str = ""  # names of rows and columns, with commas between them
    zeros: bool | None = None
    missing: float | None = None
    sheet: str | None = None
    names: str | None = None
    encoding: str | None = None
    accept: str = ""  # kinds of `Guess`, with commas between them
    strict: bool = False
    combine_given: bool = False  # and not merely the default for the objective
    purpose: Literal["graph", "updates", "contacts"] = "graph"
    caller: Literal["solver", "reader", "command"] = "reader"

    def checked(self) -> "Options":
        """Refuse a value that no input could make sense of."""
        check_combine(self.combine)
        for name in ("header", "labels", "totals", "zeros"):
            if (value := getattr(self, name)) is not None and not isinstance(value, bool):
                raise TypeError(f"{name} must be True, False or None, not {value!r}")
        if self.footer is not None and operator.index(self.footer) < 0:
            raise ValueError(f"footer counts rows, so it cannot be {self.footer}")
        if self.missing is not None and not math.isfinite(self.missing):
            raise ValueError(f"missing must be a finite number, not {self.missing}")
        for name in ("accept", "ignore"):
            if not isinstance(value := getattr(self, name), str):
                raise TypeError(f"{name} must be text, with commas between words, not {value!r}")
        if unknown := self.accepted - set(get_args(Guess)):
            raise ValueError(f"accept takes {', '.join(get_args(Guess))}; not {min(unknown)!r}")
        if self.matrix and (self.columns is not None or self.edges):
            raise ValueError("give columns or edges, for an edge list, or matrix, but not both")
        return self

    @property
    def accepted(self) -> set[str]:
        return set(self.accept.replace(",", " ").split())

    @property
    def ignored(self) -> set[str]:
        """The names in ``ignore``. One that has a comma is quoted, as in a CSV file."""
        text = unicodedata.normalize("NFC", " ".join(self.ignore.splitlines()))
        return {name.strip() for name in next(csv.reader([text], skipinitialspace=True))} - {""}

    @property
    def weight_name(self) -> str | None:
        """The column or attribute that was asked for by name, if any."""
        chosen = self.weight not in (None, "weight") and not callable(self.weight)
        return str(self.weight) if chosen else None


@dataclass
class Reading:
    """Every reader reports here, and nowhere else.

    ``notes`` say how the input was read, and only the command line prints them. ``doubts`` are
    guesses that the user should look at: `finish` makes them warnings, or an error if strict.
    ``hints`` are too weak for that, and are told only with an error, which they may explain.
    """

    options: Options
    name: str = ""  # of the file; an object has none
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    hints: dict[str, str] = field(default_factory=dict)  # by topic

    def spell(self, **settings: Any) -> str:
        """Spell options as this caller would type them.

        >>> Reading(Options(caller="command")).spell(header=False, weight="km")
        '--no-header --weight km'
        >>> Reading(Options(caller="solver"), "a.csv").spell(header=False)
        'read_graph(..., header=False)'
        """
        if self.options.caller == "command":
            return " ".join(_flag(name, value) for name, value in settings.items())
        keywords = ", ".join(f"{name}={value!r}" for name, value in settings.items())
        if self.options.caller == "reader" or settings.keys() <= _SOLVER_OPTIONS:
            return keywords
        if settings.keys() & {"matrix", "zeros"} and not self.name:
            return f"from_matrix(..., {keywords})".replace(", matrix=True", "")
        return f"read_graph(..., {keywords})"

    def ignoring(self, name: object) -> dict[str, str]:
        """Return the option that leaves out one more name."""
        names = sorted({*self.options.ignored, str(name)})
        quoted = ('"' + x.replace('"', '""') + '"' if {*x} & {*',"'} else x for x in names)
        return {"ignore": ",".join(quoted)}

    def either(self, option: str, taken: bool) -> str:
        """Say how to confirm, and how to reverse, a guess between yes and no."""
        same, other = (self.spell(**{option: value}) for value in (taken, not taken))
        return f"give {same} to confirm, or else {other}"

    def guess(self, kind: Guess, what: str, remedy: str = "") -> None:
        """Record a doubt that only ``accept`` confirms. The ``remedy`` gives the other reading."""
        if kind not in self.options.accepted:
            confirm = f"{what}; give {self.spell(accept=kind)} to confirm"
            self.doubts.append(f"{confirm}, or else {remedy}" if remedy else confirm)

    def error(self, message: str, line: int | None = None) -> FormatError:
        place = self.name + ("" if line is None else f", line {line}")
        context = "".join(
            f". Also, {remark}" for remark in (*self.doubts[:2], *self.hints.values())
        )
        return FormatError(f"{place}: " * bool(place) + message + context)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put the name of the file before a `ValueError` from code that does not know it."""
        try:
            yield
        except FormatError:
            raise
        except ValueError as failure:
            raise self.error(str(failure), getattr(failure, "line", None)) from None

    def finish(self, tell: Callable[[str], None] | None = None) -> None:
        named = f"{self.name}: " * bool(self.name)
        if self.doubts and self.options.strict:
            raise FormatError(named + ". Also, ".join(self.doubts))
        for doubt in self.doubts:
            (tell or warn)(named + doubt)


def _flag(name: str, value: Any) -> str:
    flag = name.replace("_", "-")
    if value is None:
        return "--unweighted"  # only weight=None is ever advised
    if isinstance(value, bool):
        return f"--{flag}" if value else f"--no-{flag}"
    return f"--{flag} {shlex.quote(str(value))}"


def warn(message: str) -> None:
    """Warn against the line that called into the package, however deep the doubt arose."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Spell out a count.

    >>> counted(1, "loop"), counted(1200, "vertex", "vertices")
    ('1 loop', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shown(cell: object) -> str:
    """Quote a piece of the input for a one-line message."""
    text = repr(cell)
    return text if len(text) <= 60 else text[:57] + "..."
