"""Saved results. Each version of this JSON format must open in every later release."""

import json
import math
import sys
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.certificate import Certificate
from lowloss.core.matching import OBJECTIVES, Matching
from lowloss.formats.reading import shown
from lowloss.formats.results.output import replacing
from lowloss.formats.text.source import FilePath, Source, load

FORMAT = "lowloss-certificate"
VERSIONS = (1, 2, 3)


def save_certificate(matching: Matching, path: FilePath) -> None:
    """Write a matching with its duals as JSON, atomically and without any rounding.

    Labels may be strings, numbers, booleans, and tuples of these; others raise `TypeError`.
    `load_certificate` reads the file back, and `verify` rechecks it against the graph.
    """
    write_certificate(matching, path, {})


def write_certificate(matching: Matching, path: FilePath, reading: dict[str, str]) -> None:
    """``reading`` records the options with which the graph's file was read."""
    if not isinstance(matching, Matching):
        raise TypeError(f"matching must be a lowloss.Matching, not {type(matching).__name__}")
    edges = zip(matching.edges, matching.edge_weights, strict=True)
    document: dict[str, Any] = {
        "format": FORMAT,
        "version": 1,
        "weight": None if matching.weight == math.inf else matching.weight,
        "upper_bound": None if matching.upper_bound == math.inf else matching.upper_bound,
        "reading": reading,
        "edges": [[_saved_label(u), _saved_label(v), w] for (u, v), w in edges],
        "duals": None if matching.certificate is None else _saved_duals(matching.certificate),
    }
    if matching.certificate is None and matching._vertices is not None:
        with suppress(TypeError):  # they only serve `unmatched`, so their labels refuse nothing
            document["vertices"] = [_saved_label(label) for label in matching._vertices]
    # A later version is written only where a reader of the one before would go wrong.
    if matching.objective != "max_weight" or matching.two_sided:
        document |= {"version": 2, "objective": matching.objective, "left": matching._left}
        if matching.objective == "min_weight":
            lower = matching.lower_bound
            document["lower_bound"] = None if lower == -math.inf else lower
        if matching.certificate is not None:
            barrier = [int(position) for position in matching.certificate.barrier]
            document["duals"] |= {"bonus": matching.certificate.bonus, "barrier": barrier}
    if matching.unmatched_cost is not None or matching.weight == math.inf:
        document |= {"version": 3, "unmatched_cost": matching.unmatched_cost}
    lines = (f'"{key}": {json.dumps(value, allow_nan=False)}' for key, value in document.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    with replacing(path) as stream:
        stream.write(text.encode())


def _saved_duals(certificate: Certificate) -> dict[str, Any]:
    return {
        "unit": [certificate.unit.numerator, certificate.unit.denominator],
        "labels": [_saved_label(label) for label in certificate.labels],
        "y": certificate.y.tolist(),
        "vertex_blossom": certificate.vertex_blossom.tolist(),
        "z": certificate.z.tolist(),
        "blossom_parent": certificate.blossom_parent.tolist(),
    }


def _saved_label(label: Hashable) -> Any:
    if isinstance(label, np.number | np.bool_) and not isinstance(label, np.timedelta64):
        label = label.item()
    if isinstance(label, tuple):
        return [_saved_label(part) for part in label]
    if label is None or isinstance(label, str | int):
        return label
    if isinstance(label, float) and math.isfinite(label):
        return label
    raise TypeError(
        f"vertex {label!r} cannot be saved: labels must be strings, numbers or tuples of them"
    )


def load_certificate(path: FilePath) -> Matching:
    """Read a file that `save_certificate` or ``lowloss match --certificate`` wrote.

    Only its form is checked, with a `ValueError`. Pass the result to `verify` to check its claims.
    """
    return read_certificate(path)[0]


def read_certificate(path: FilePath) -> tuple[Matching, dict[str, str]]:
    """Return the matching, and the options with which the graph's file was read."""
    source = load(path, long_lines=True)
    document = _document(source)
    try:
        reading = document.get("reading", {})
        if not isinstance(reading, dict) or not all(type(x) is str for x in reading.values()):
            raise ValueError("'reading' must map names to text")
        return _matching(document), reading
    except KeyError as missing:
        raise source.error(f"the certificate has no {missing}") from None
    except (ValueError, OverflowError, RecursionError) as failure:
        raise source.error(f"the certificate is damaged: {failure}") from None


def _document(source: Source) -> dict[str, Any]:
    try:
        document = json.loads(source.data)
    except json.JSONDecodeError as failure:
        raise source.error(
            f"not a certificate: invalid JSON ({failure.msg})", failure.lineno
        ) from None
    except (ValueError, RecursionError):
        raise source.error("not a certificate: a number too long, or nesting too deep") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise source.error(f'not a certificate: it lacks "format": "{FORMAT}"')
    if not isinstance(document.get("version"), int | float):
        raise source.error("the certificate is damaged: 'version' must be a number")
    if document["version"] not in VERSIONS:
        raise source.error(
            f"certificate version {shown(document['version'])} is unknown to this release, "
            f"which reads up to version {VERSIONS[-1]}; upgrade lowloss"
        )
    return document


def _matching(document: dict[str, Any]) -> Matching:
    rows = _list(document, "edges")
    if not all(isinstance(row, list) and len(row) == 3 for row in rows):
        raise ValueError("each of 'edges' must be [u, v, weight]")
    duals, latest = document["duals"], document["version"] >= 3
    matching = Matching(
        [(_label(u), _label(v)) for u, v, _ in rows],
        [_weight(row[2], "edges") for row in rows],
        _bound(document, "weight", math.inf) if latest else _weight(document["weight"], "weight"),
        _bound(document, "upper_bound", math.inf),
        None if duals is None else _certificate(duals, document["version"]),
        _vertices=_labels(document, "vertices") if "vertices" in document else None,
    )
    if document["version"] == 1:
        return matching
    objective, left = document["objective"], document["left"]
    if objective not in OBJECTIVES:
        raise ValueError(f"'objective' must be one of {', '.join(OBJECTIVES)}")
    if left is not None and (type(left) is not int or left < 0):
        raise ValueError("'left' must be a count or null")
    lower = _bound(document, "lower_bound", -math.inf) if objective == "min_weight" else None
    cost = document["unmatched_cost"] if latest else None
    cost = None if cost is None else _weight(cost, "unmatched_cost")
    return replace(
        matching, objective=objective, unmatched_cost=cost, _lower_bound=lower, _left=left
    )


def _certificate(duals: Any, version: int) -> Certificate:
    if not isinstance(duals, dict):
        raise ValueError("'duals' must be an object or null")
    unit = _list(duals, "unit")
    if [type(part) for part in unit] != [int, int] or min(unit) <= 0:
        raise ValueError("'unit' must be a positive numerator and denominator")
    certificate = Certificate(
        _labels(duals, "labels"),
        _duals(duals, "y"),
        _duals(duals, "z"),
        _positions(duals, "vertex_blossom"),
        _positions(duals, "blossom_parent"),
        Fraction(*unit),
    )
    if version == 1:
        return certificate
    if type(duals["bonus"]) is not int:
        raise ValueError("'bonus' must be an integer")
    return replace(certificate, bonus=duals["bonus"], barrier=_positions(duals, "barrier").tolist())


def _list(document: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(document[key], list):
        raise ValueError(f"{key!r} must be a list")
    return document[key]


def _labels(document: dict[str, Any], key: str) -> list[Hashable]:
    return [_label(label) for label in _list(document, key)]


def _label(saved: Any) -> Hashable:
    if isinstance(saved, dict):
        raise ValueError(f"{shown(saved)} is not a label")
    return tuple(map(_label, saved)) if isinstance(saved, list) else saved


def _number(saved: Any, key: str) -> int | float:
    if type(saved) is int or (type(saved) is float and math.isfinite(saved)):
        return saved
    raise ValueError(f"{key!r} holds {shown(saved)}, which is not a finite number")


def _weight(saved: Any, key: str) -> int | float:
    if abs(_number(saved, key)) > sys.float_info.max:
        raise ValueError(f"{key!r} holds a number beyond the largest float")
    return saved


def _bound(document: dict[str, Any], key: str, if_null: float) -> int | float:
    return if_null if document[key] is None else _weight(document[key], key)


def _duals(document: dict[str, Any], key: str) -> NDArray[Any]:
    values = [_number(value, key) for value in _list(document, key)]
    if any(type(value) is float for value in values):
        return np.array(values, dtype=np.float64)
    fits = all(abs(value) < 2**63 for value in values)
    return np.array(values, dtype=np.int64 if fits else object)


def _positions(document: dict[str, Any], key: str) -> NDArray[np.int64]:
    if not all(type(value) is int for value in _list(document, key)):
        raise ValueError(f"{key!r} must hold integers")
    return np.array(document[key], dtype=np.int64)
