"""From the saved claims to a verdict on each of the paper's statements."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from lowloss.experiments.harness.statements import FACTOR, FACTORS, STATEMENTS, statement_of
from lowloss.experiments.topics.costs.printed import PRODUCTS

COLUMNS = [
    "statement", "part", "covers", "outcome", "promise", "proxy", "nearest", "relation", "bound",
    "trials", "runs", "reseeded", "scope", "control", "control_nearest", "control_bound",
    "correction", "kind", "changes", "note", "notebook", "module", "figure",
]  # fmt: skip
JOIN = " // "
"""Separates the clauses, or the controls, of a claim that has several."""

# The outcome of one claim. It is inconclusive if a control meets the bound too.
MET, INCONCLUSIVE, FAILED, UNTESTED = "met", "inconclusive", "failed", "not tested"
# How a part was tested, besides FAILED and UNTESTED.
BY_BOUND, BY_PARTS, BY_PROXY, IN_PART = "paper's bound", "by parts", "proxy", "in part"
MISSING, DEFINITION = "missing", "definition"
VERDICTS = [
    "holds", "holds with correction", "holds by parts", "partly tested", DEFINITION,
    "not run", "fails", MISSING,
]  # fmt: skip


def read_claims(source: Path) -> pd.DataFrame:
    """Read claims as text: statement 5.10 is not statement 5.1."""
    return pd.read_csv(source, dtype=str, keep_default_na=False)


def gather_claims(folder: Path) -> pd.DataFrame:
    """Return the claims on the paper from every table in ``folder``, in the paper's order."""
    tables = [read_claims(path) for path in sorted(folder.glob("*.csv"))]
    claims = pd.concat(tables).reindex(columns=COLUMNS).fillna("")
    order = [*STATEMENTS, FACTOR]
    claims = claims[claims.statement.isin(order)]
    position = claims.statement.map(order.index)
    return claims.iloc[np.argsort(position.to_numpy(), kind="stable")]


def bad_claims(claims: pd.DataFrame) -> pd.DataFrame:
    return claims[claims.outcome.isin([FAILED, INCONCLUSIVE])]


def part_statuses(claims: pd.DataFrame, statement: str) -> dict[str, str]:
    """Say how each part of a statement was tested."""
    return {part: _status(claims, statement, part) for part in statement_of(statement).parts}


def covered_clauses(claims: pd.DataFrame) -> set[str]:
    """Return the clauses that are covered by those of these claims that were met."""
    return {name for names in claims[claims.outcome == MET].covers for name in names.split(JOIN)}


def _status(claims: pd.DataFrame, statement: str, part: str) -> str:
    rows, entry = _rows(claims, statement, part), statement_of(statement)
    clauses, products = set(entry.parts[part]), entry.products.get(part, {})
    sound = _sound_products(claims, {name for names in products.values() for name in names})
    by_parts = {clause for clause, names in products.items() if sound.issuperset(names)}
    met = rows[rows.outcome == MET]
    by_bound = covered_clauses(met[met.proxy == ""])
    if (rows.outcome == FAILED).any():
        return FAILED
    if rows.empty and not products:
        return MISSING
    if met.empty and not products:
        return UNTESTED
    if (rows.outcome == UNTESTED).any() or clauses - covered_clauses(met) - by_parts:
        return IN_PART
    if clauses - by_bound - by_parts:
        return BY_PROXY
    return BY_PARTS if clauses - by_bound else BY_BOUND


def _rows(claims: pd.DataFrame, statement: str, part: str) -> pd.DataFrame:
    return claims[(claims.statement == statement) & (claims.part == part)]


def _sound_products(claims: pd.DataFrame, names: set[str]) -> set[str]:
    """Keep the derived bounds that equal the printed ones, and whose factors were all met."""
    met = {factor for factor in factors_of(names)[0] if factor_met(claims, factor)}
    equal = [name for name in names if PRODUCTS[name].derived == PRODUCTS[name].printed]
    return {name for name in equal if met.issuperset(factors_of([name])[0])}


def factors_of(names: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the factors of these derived bounds, and the cited results that they take as given."""
    used = sorted({factor for name in names for factor in PRODUCTS[name].derived.factors})
    given = [factor.removeprefix("given ") for factor in used if factor.startswith("given ")]
    return [factor for factor in used if not factor.startswith("given ")], given


def factor_claims(claims: pd.DataFrame, factor: str) -> pd.DataFrame:
    """Return the claims that test a factor against the proof's own bound."""
    statement, part, clauses = _address(factor)
    rows = _rows(claims, statement, part)
    on_it = [not clauses.isdisjoint(covers.split(JOIN)) for covers in rows.covers]
    return rows[np.array(on_it, dtype=bool) & (rows.proxy == "")]


def factor_met(claims: pd.DataFrame, factor: str) -> bool:
    """Were its clauses all met, with no proxy, no failure, and no note that leaves them out?"""
    statement, part, clauses = _address(factor)
    rows = factor_claims(claims, factor)
    # A note does not say which clause it concerns, so it counts against a whole part only.
    whole = clauses == set(statement_of(statement).parts[part])
    noted = whole and (_rows(claims, statement, part).outcome == UNTESTED).any()
    return clauses <= covered_clauses(rows) and not (rows.outcome == FAILED).any() and not noted


def _address(factor: str) -> tuple[str, str, set[str]]:
    """Read "steps", "B.14 cost" or "A.4 cost range" as a statement, a part and its clauses."""
    if factor in FACTORS.parts:
        return FACTOR, factor, {factor}
    statement, part, *clauses = factor.split()
    return statement, part, set(clauses or STATEMENTS[statement].parts[part])


def statement_verdicts(claims: pd.DataFrame) -> pd.Series:
    """A statement holds only if every clause of every part met the paper's own bound.

    It holds by parts if some clauses did so only factor by factor.
    """
    return pd.Series({statement: _verdict(claims, statement) for statement in STATEMENTS})


def _verdict(claims: pd.DataFrame, statement: str) -> str:
    if STATEMENTS[statement].definition:
        return DEFINITION
    statuses = set(part_statuses(claims, statement).values())
    if FAILED in statuses:
        return "fails"
    if MISSING in statuses:
        return MISSING
    if statuses == {UNTESTED}:
        return "not run"
    if statuses - {BY_BOUND, BY_PARTS}:
        return "partly tested"
    if BY_PARTS in statuses:
        return "holds by parts"
    rows = claims[claims.statement == statement]
    corrected = rows.kind.isin(["gap", "false step"]) | rows.changes.isin(["statement", "proof"])
    return "holds with correction" if corrected.any() else "holds"


def verdict_summary(claims: pd.DataFrame) -> str:
    counts = statement_verdicts(claims).value_counts()
    parts = [f"{counts[verdict]} `{verdict}`" for verdict in VERDICTS if verdict in counts]
    return f"Of the paper's {len(STATEMENTS)} statements: {', '.join(parts)}."
