"""The paper's numbered statements, as listed in statements.toml."""

import tomllib
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Statement:
    """``parts`` maps each kind of promise that a statement makes to its clauses, by name.

    A part that says one thing only has one clause, which is named after the part. ``products`` has
    the same shape, and names the derived bounds that make up a clause.
    """

    name: str
    parts: dict[str, dict[str, str]]
    products: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    definition: bool = False


def _statement(entry: dict[str, Any]) -> Statement:
    parts, products = (
        {
            part: clauses if isinstance(clauses, dict) else {part: clauses}
            for part, clauses in entry.get(key, {}).items()
        }
        for key in ("parts", "products")
    )
    return Statement(entry["name"], parts, products, entry.get("definition", False))


_TEXT = files("lowloss.experiments.harness").joinpath("statements.toml").read_text("utf-8")
STATEMENTS = {number: _statement(entry) for number, entry in tomllib.loads(_TEXT).items()}
FACTOR = "factor"
"""In a claim, this takes the place of a statement's number. The part then names the factor."""
FACTORS = STATEMENTS.pop(FACTOR)


def statement_of(number: str) -> Statement:
    if number != FACTOR and number not in STATEMENTS:
        raise ValueError(f"the paper has no statement {number!r}")
    return FACTORS if number == FACTOR else STATEMENTS[number]
