"""Columns of text as vertex labels and as numbers. Each distinct text is looked at once."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.core.checks import MAX_INTEGER_WEIGHT
from lowloss.formats.rows import Vertices
from lowloss.formats.text.source import FormatError, Source, counted, shown

Blame = Callable[[int, str], FormatError]
"""Builds the error for the row at a position, given the message."""

_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_THOUSANDS = re.compile(r"[+-]?[0-9]{1,3}([.,'\s][0-9]{3})+([.,][0-9]+)?")
_MAYBE_GROUPED = re.compile(rb"\b[1-9][0-9]{0,2}\.[0-9]{3}\b")
_PLAIN_DECIMAL = re.compile(rb"\.(?:[0-9]{1,2}\b|[0-9]{4}|(?<=\b0\.)|(?<=[0-9]{4}\.))")
_INTEGER_LABEL = re.compile(r"-?(0|[1-9][0-9]{0,99})")
_FLOAT_LABEL = re.compile(r"-?((0|[1-9][0-9]{0,14})\.0+|[0-9](\.[0-9]+)?[eE]\+[0-9]{2})")


def looks_numeric(cell: str) -> bool:
    return any(form.fullmatch(cell) for form in (_DECIMAL, _THOUSANDS, _NOT_FINITE))


def distinct(cells: NDArray[Any]) -> tuple[NDArray[np.int64], list[str]]:
    """Return each cell's position among the distinct texts, and those texts trimmed."""
    codes, texts = pd.factorize(cells)
    return codes, [str(text).strip() for text in texts.tolist()]


def first_row(codes: NDArray[np.int64], code: int) -> int:
    return int(np.argmax(codes == code))


def read_labels(
    first: NDArray[Any], second: NDArray[Any], blame: Blame
) -> tuple[Sequence[Hashable], Vertices, Vertices]:
    """Number the vertices: integers in rising order, or else text in order of appearance."""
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
        codes, labels = pd.factorize(np.concatenate([first, second]), sort=True)
        return labels.tolist(), codes[: len(first)], codes[len(first) :]
    present = np.zeros(highest + 1, dtype=bool)  # dense numbers need no hashing
    present[first] = present[second] = True
    number = np.cumsum(present) - 1
    return np.flatnonzero(present).tolist(), number[first], number[second]


def read_vertex_numbers(cells: NDArray[Any], n: int, blame: Blame) -> Vertices:
    """Turn vertices numbered 1..n, as the formats with a declared size have them, into 0..n-1."""
    numbers = cells
    if cells.dtype != np.int64:
        codes, texts = distinct(cells)
        values = [int(x) if len(x) < 19 and _INTEGER.fullmatch(x) else 0 for x in texts]
        numbers = np.array(values, dtype=np.int64)[codes]
    for row in np.flatnonzero((numbers < 1) | (numbers > n))[:1]:
        raise blame(row, f"vertex {shown(str(cells[row]))} is not a number from 1 to {n}")
    return numbers - 1


def read_weights(
    source: Source, cells: NDArray[Any], blame: Blame, delimiter: str, wary: bool = False
) -> NDArray[Any]:
    """Return int64 weights, or float64 if any is not an integer.

    An empty cell is 1, which is a doubt if ``wary``.
    """
    if cells.dtype == object and (missing := cells == "").any():
        remark = f"{counted(int(missing.sum()), 'missing weight')} read as 1"
        if wary:
            source.doubts.append(f"{remark}; if that is not meant, fill in or remove such rows")
        else:
            source.notes.append(remark)
        cells = np.where(missing, "1", cells)
    return read_numbers(source, cells, blame, delimiter, "weight")


def read_numbers(
    source: Source, cells: NDArray[Any], blame: Blame, delimiter: str, what: str
) -> NDArray[Any]:
    """Return finite numbers; ``what`` names the column in messages."""
    numbers = cells
    if cells.dtype == object:
        codes, texts = distinct(cells)

        def refuse(code: int, reason: str) -> FormatError:
            return blame(first_row(codes, code), f"{what} {shown(texts[code])} {reason}")

        numbers = as_numbers(source, texts, refuse, delimiter)[codes]
    if numbers.dtype.kind == "f":
        for row in np.flatnonzero(~np.isfinite(numbers))[:1]:
            raise blame(row, f"{what} {shown(str(cells[row]))} is NaN or infinite")
    return numbers


def as_numbers(source: Source, texts: list[str], refuse: Blame, delimiter: str) -> NDArray[Any]:
    """Return int64 if all the texts are integers, and else float64."""
    if all(map(_INTEGER.fullmatch, texts)):
        return _integers(texts, refuse)
    return _floats(source, texts, refuse, delimiter)


def question_points(source: Source, weights: NDArray[Any], delimiter: str) -> None:
    """Among whole numbers, 1.500 may have been saved where a point groups thousands."""
    if delimiter == ";" or source.converted:  # beside semicolons, `as_numbers` has asked
        return
    if weights.dtype.kind != "f" or not (weights[:1000] % 1 == 0).any():
        return
    if not _PLAIN_DECIMAL.search(source.data) and (found := _MAYBE_GROUPED.search(source.data)):
        source.doubts.append(_point_doubt(found[0].decode()))


def _point_doubt(text: str) -> str:
    return f"the point in {text} was read as a decimal point; if it groups thousands, remove it"


def _integers(texts: list[str], refuse: Blame) -> NDArray[np.int64]:
    for code, text in enumerate(texts):
        if len(text) > 18 and (len(text) > 100 or abs(int(text)) > MAX_INTEGER_WEIGHT):
            raise refuse(code, "is beyond the integer limit 2**63 - 1")
    return np.array(list(map(int, texts)), dtype=np.int64)


def _floats(source: Source, texts: list[str], refuse: Blame, delimiter: str) -> NDArray[Any]:
    for code, text in enumerate(texts):
        if not _DECIMAL.fullmatch(text) and not _NOT_FINITE.fullmatch(text):
            grouped = _THOUSANDS.fullmatch(text)
            raise refuse(
                code, "has thousands separators; remove them" if grouped else "is not a number"
            )
    commas = [code for code, text in enumerate(texts) if "," in text]
    points = [code for code, text in enumerate(texts) if "." in text]
    if commas and points:
        raise refuse(
            commas[0],
            f"has a comma, but {shown(texts[points[0]])} has a point; "
            "use one decimal mark and no thousands separators",
        )
    unsure = all(_MAYBE_THOUSANDS.fullmatch(texts[code]) for code in commas + points)
    if commas and unsure and delimiter != ";":
        raise refuse(commas[0], "may have a decimal or a thousands comma; write it without one")
    if points and unsure and delimiter == ";":
        source.doubts.append(_point_doubt(texts[points[0]]))
    if commas:
        source.notes.append("decimal commas")
    return np.array([float(text.replace(",", ".")) for text in texts])
