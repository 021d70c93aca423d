"""Cells as vertex labels and as numbers. Each distinct text is looked at once."""

import re
import sys
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import MAX_INTEGER_WEIGHT
from lowloss.formats.reading import FormatError, Reading, shown
from lowloss.formats.rows import EdgeRows, Vertices, question_gaps

Blame = Callable[[int, str], FormatError]
"""Builds the error for the cell at a position, given the message."""

SPREADSHEET_ERROR = r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)"

_GAPS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "--", "\u2013", "\u2014", "?"}
_GAPS |= {sign + word for sign in ("", "+", "-") for word in ("inf", "infinity", "\u221e")}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[+-]?(?i:nan|inf|infinity)")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}([.,'\u2019\s][0-9]{3})+([.,][0-9]+)?")
_WITH_UNIT = re.compile(r"[-(]?[$€£¥₹]\s?-?[0-9][0-9.,]*\)?|-?[0-9][0-9.,\s]*[%$€£¥₹]")
_NUMERIC = re.compile("|".join(x.pattern for x in (_DECIMAL, _THOUSANDS, _NOT_FINITE, _WITH_UNIT)))
_FAULTS = [
    (_THOUSANDS, "has thousands separators; remove them"),
    (_WITH_UNIT, "is not a number; remove its unit"),
    (re.compile(r"[0-9]+(:[0-9.]+)+"), "is not a number; write a length of time in seconds"),
    (re.compile(r"(?s).*"), "is not a number"),
]
_FULL_WIDTH = {0xFF10 + digit: str(digit) for digit in range(10)}  # of East Asian keyboards
_INTEGER_LABEL = re.compile(r"-?(0|[1-9][0-9]{0,99})")
_FLOAT_LABEL = re.compile(r"-?((0|[1-9][0-9]{0,14})\.0+|[0-9](\.[0-9]+)?[eE]\+[0-9]{2})")


def is_gap(cell: str) -> bool:
    """Tell whether a cell of a matrix says that there is no edge."""
    return cell.lower() in _GAPS


@lru_cache(maxsize=4096)  # each layout asks about the same first rows
def looks_numeric(cell: str) -> bool:
    """Tell whether a cell is meant as a number, even one such as $5 that will be refused."""
    return _NUMERIC.fullmatch(cell.replace("\u2212", "-")) is not None


@lru_cache(maxsize=4096)
def is_word(cell: str) -> bool:
    return not is_gap(cell) and not looks_numeric(cell)


def counts_from_zero(cells: list[str]) -> bool:
    """Tell whether a row is 0, 1, 2, ...: the header that pandas gives to unnamed columns."""
    return len(cells) > 1 and all(cell == str(at) for at, cell in enumerate(cells))


def rough(cell: str) -> float:
    """Return the value of a cell well enough to judge a table by, or NaN."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return np.nan


def is_missing(cell: Any) -> bool:
    if cell is None or cell is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return (cell != cell) is True or (cell != cell) is np.True_  # NaN and NaT, of any type


def as_text(cell: Any) -> str:
    """Write a Python object as a file would hold it, losing nothing of a number."""
    if isinstance(cell, str):
        return cell.strip()
    if type(cell) is float:
        return repr(cell) if cell == cell else ""
    if isinstance(cell, int | Integral | np.bool_) and not isinstance(cell, np.timedelta64):
        return str(int(cell))
    if is_missing(cell):
        return ""
    return repr(float(cell)) if isinstance(cell, float | Real | Decimal) else str(cell)


def as_texts(cells: NDArray[Any]) -> NDArray[Any]:
    return np.fromiter(map(as_text, cells), dtype=object, count=len(cells))


def factorize(cells: NDArray[Any]) -> tuple[NDArray[np.int64], list[Any]]:
    """Return each cell's position among the distinct ones, and those in order of appearance."""
    if len(cells) < 1000:  # a small solve should not wait for pandas to load
        number: dict[Any, int] = {}
        codes = [number.setdefault(cell, len(number)) for cell in cells.tolist()]
        return np.array(codes, dtype=np.int64), list(number)
    import pandas as pd

    positions, values = pd.factorize(cells)
    positions[positions < 0] = len(values)  # the missing cells, all as one
    return positions, values.tolist() + [None] * bool(positions.max() == len(values))


def distinct(cells: NDArray[Any]) -> tuple[NDArray[np.int64], list[str]]:
    """Like `factorize`, with the distinct cells as trimmed text."""
    codes, values = factorize(cells)
    return codes, list(map(as_text, values))


def first_row(codes: NDArray[np.int64], code: int) -> int:
    return int(np.argmax(codes == code))


def read_labels(
    first: NDArray[Any], second: NDArray[Any], blame: Blame
) -> tuple[Sequence[Hashable], Vertices, Vertices]:
    """Number a file's vertices: integers in rising order, or else text in order of appearance."""
    if first.dtype == second.dtype == np.int64:
        return _number_integers(first, second)
    codes, texts = distinct(np.column_stack([first.astype(object), second.astype(object)]).ravel())
    if "" in texts:
        raise blame(first_row(codes, texts.index("")) // 2, "a vertex is missing")
    values = as_labels(texts)
    labels = list(dict.fromkeys(values))
    if labels and isinstance(labels[0], int):
        labels.sort()
    if labels != values:
        number = {label: vertex for vertex, label in enumerate(labels)}
        codes = np.array([number[value] for value in values])[codes]
    return labels, codes[0::2], codes[1::2]


def as_labels(texts: list[str]) -> list[Any]:
    """Return integers if all the texts are plain integers."""
    # An accent may be one character or two, depending on the system that wrote it.
    return _as_integers(texts) or [unicodedata.normalize("NFC", text) for text in texts]


def _as_integers(texts: list[str]) -> list[int] | None:
    """Accept 7, and 7.0 or 7.0e+00 as a float column saves it, but not 007."""
    integers = []
    for text in texts:
        text = text if text.isascii() else text.translate(_FULL_WIDTH)
        if _INTEGER_LABEL.fullmatch(text):
            integers.append(int(text))
        elif _FLOAT_LABEL.fullmatch(text) and (value := float(text)) % 1 == 0 and abs(value) < 1e15:
            integers.append(int(value))
        else:
            return None
    return integers


def _number_integers(first: Vertices, second: Vertices) -> tuple[list[int], Vertices, Vertices]:
    lowest, highest = min(first.min(), second.min()), max(first.max(), second.max())
    if lowest < 0 or highest > 8 * len(first):
        import pandas as pd

        codes, labels = pd.factorize(np.concatenate([first, second]), sort=True)
        return labels.tolist(), codes[: len(first)], codes[len(first) :]
    present = np.zeros(highest + 1, dtype=bool)  # dense numbers need no hashing
    present[first] = present[second] = True
    number = np.cumsum(present) - 1
    return np.flatnonzero(present).tolist(), number[first], number[second]


def naming_edge(blame: Blame, labels: Sequence[Hashable], u: Vertices, v: Vertices) -> Blame:
    def blame_edge(row: int, message: str) -> FormatError:
        return blame(row, f"edge ({shown(labels[u[row]])}, {shown(labels[v[row]])}): {message}")

    return blame_edge


def weighed_rows(
    reading: Reading,
    ends: tuple[Sequence[Hashable], Vertices, Vertices],
    cells: NDArray[Any] | None,
    blame: Blame,
    delimiter: str = " ",
) -> EdgeRows:
    """Join the labels and ends of some edges to their column of weights, if they have one."""
    if cells is None:
        return EdgeRows(*ends, np.ones(len(ends[1]), dtype=np.int64), unweighted=True)
    gaps = np.flatnonzero(cells == "").tolist() if cells.dtype == object else []
    if gaps:
        cells = cells.copy()
        cells[gaps] = "1" if reading.options.missing is None else as_text(reading.options.missing)
    weights = read_numbers(reading, cells, naming_edge(blame, *ends), delimiter, "weight")
    rows = EdgeRows(*ends, weights)
    question_gaps(reading, rows, gaps)
    return rows


def read_numbers(
    reading: Reading, cells: NDArray[Any], blame: Blame, delimiter: str, what: str
) -> NDArray[Any]:
    """Return finite numbers; ``what`` names the column in messages."""
    numbers = cells
    if cells.dtype == object:
        codes, texts = distinct(cells)

        def refuse(code: int, reason: str) -> FormatError:
            return blame(first_row(codes, code), f"{what} {shown(texts[code])} {reason}")

        numbers = _as_numbers(reading, texts, refuse, delimiter)[codes]
    if numbers.dtype.kind == "f":
        for row in np.flatnonzero(~np.isfinite(numbers))[:1]:
            raise blame(row, f"{what} {shown(str(cells[row]))} is NaN or infinite")
    return numbers


def read_cells(
    reading: Reading, cells: NDArray[Any], blame: Blame, delimiter: str = " "
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Return the values of a matrix, and where it has any. ``blame`` counts along the rows.

    Integers stay exact, whatever marks the gaps among them.
    """
    kinds = set(map(type, cells.flat)) if cells.dtype == object else set()
    if kinds and kinds <= {int, float, type(None)}:
        with suppress(OverflowError):  # the slow way below names the cell
            floats = cells.astype(np.float64)
            present = np.isfinite(floats)
            if float in kinds and (len(kinds) == 1 or float in map(type, cells[present])):
                return floats, present
            return np.where(present, cells, 0).astype(np.int64), present
    if cells.dtype.kind == "f":
        values = cells.astype(np.float64, copy=False) if cells.itemsize > 8 else cells
        return values, np.isfinite(values)
    if cells.dtype.kind in "bi" or (cells.dtype.kind == "u" and cells.max(initial=0) < 2**63):
        return cells, np.ones(cells.shape, dtype=bool)
    flat = cells.astype(object, copy=False).ravel()
    codes, texts = distinct(flat if kinds == {str} else as_texts(flat))
    gaps = np.array(list(map(is_gap, texts)), dtype=bool)

    def refuse(code: int, reason: str) -> FormatError:
        return blame(first_row(codes, code), f"{shown(texts[code])}, {reason}")

    filled = ["0" if gap else text for text, gap in zip(texts, gaps.tolist(), strict=True)]
    numbers = _as_numbers(reading, filled, refuse, delimiter)
    present = ~gaps & np.isfinite(numbers)
    return numbers[codes].reshape(cells.shape), present[codes].reshape(cells.shape)


def _as_numbers(reading: Reading, texts: list[str], refuse: Blame, delimiter: str) -> NDArray[Any]:
    """Return int64 if all the texts are integers, and else float64."""
    joined = "".join(texts)
    if "\u2212" in joined:  # the minus sign of typeset text
        texts = [text.replace("\u2212", "-") for text in texts]
    if all(map(_INTEGER.fullmatch, texts)):
        for code, text in enumerate(texts):
            if len(text) > 18 and (len(text) > 100 or abs(int(text)) > MAX_INTEGER_WEIGHT):
                raise refuse(code, "is beyond the integer limit 2**63 - 1")
        return np.array(list(map(int, texts)), dtype=np.int64)
    if delimiter != ";" and re.fullmatch(r"[0-9.eE+-]*", joined):
        with suppress(ValueError):
            return np.array(list(map(float, texts)))
    return _as_decimals(reading, texts, refuse, delimiter)


def _as_decimals(reading: Reading, texts: list[str], refuse: Blame, delimiter: str) -> NDArray[Any]:
    for code, text in enumerate(texts):
        if not _DECIMAL.fullmatch(text) and not _NOT_FINITE.fullmatch(text):
            raise refuse(code, next(why for form, why in _FAULTS if form.fullmatch(text)))
    commas, points = ([at for at, text in enumerate(texts) if mark in text] for mark in ",.")
    if commas and points:
        advice = "use one decimal mark and no thousands separators"
        raise refuse(commas[0], f"has a comma, but {shown(texts[points[0]])} has a point; {advice}")
    if all(_MAYBE_THOUSANDS.fullmatch(texts[code]) for code in commas + points):
        if commas and delimiter != ";":
            raise refuse(commas[0], "may have a decimal or a thousands comma; write it without one")
        if points and delimiter == ";":
            question_point(reading, texts[points[0]])
    if commas:
        reading.notes.append("decimal commas")
    return np.array([float(text.replace(",", ".")) for text in texts])


def question_point(reading: Reading, text: str) -> None:
    what = f"the point in {text} was read as a decimal point"
    reading.guess("points", what, "remove the points that group thousands")
