"""From the saved claims to a verdict on each of the paper's statements."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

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

Claim = Any
"""One row of the ledger, with an attribute for each of `COLUMNS`."""
Parts = defaultdict[tuple[str, str], list[Claim]]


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


def by_part(claims: pd.DataFrame) -> Parts:
    """Group the claims by statement and part. Plain rows are far quicker to search than a table."""
    parts: Parts = defaultdict(list)
    for row in claims.itertuples():
        parts[str(row.statement), str(row.part)].append(row)
    return parts


def part_statuses(claims: pd.DataFrame | Parts, statement: str) -> dict[str, str]:
    """Say how each part of a statement was tested."""
    parts = by_part(claims) if isinstance(claims, pd.DataFrame) else claims
    return {part: _status(parts, statement, part) for part in statement_of(statement).parts}


def covered_clauses(rows: Iterable[Claim]) -> set[str]:
    """Return the clauses that are covered by those of these claims that were met."""
    return {name for row in rows if row.outcome == MET for name in row.covers.split(JOIN)}


def _status(parts: Parts, statement: str, part: str) -> str:
    rows, entry = parts[statement, part], statement_of(statement)
    clauses, products = set(entry.parts[part]), entry.products.get(part, {})
    outcomes = {row.outcome for row in rows}
    by_bound = covered_clauses(row for row in rows if not row.proxy)
    by_parts = {clause for clause, names in products.items() if _multiplies_out(parts, names)}
    if FAILED in outcomes:
        return FAILED
    if MET not in outcomes and not products:
        return UNTESTED if rows else MISSING
    if UNTESTED in outcomes or clauses - covered_clauses(rows) - by_parts:
        return IN_PART
    if clauses - by_bound - by_parts:
        return BY_PROXY
    return BY_PARTS if clauses - by_bound else BY_BOUND


def _multiplies_out(parts: Parts, names: list[str]) -> bool:
    """Is each of these derived bounds the printed one, and was each of their factors met?"""
    equal = all(PRODUCTS[name].derived == PRODUCTS[name].printed for name in names)
    return equal and all(factor_met(parts, factor) for factor in factors_of(names)[0])


def factors_of(names: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the factors of these derived bounds, and the cited results that they take as given."""
    used = sorted({factor for name in names for factor in PRODUCTS[name].derived.factors})
    given = [factor.removeprefix("given ") for factor in used if factor.startswith("given ")]
    return [factor for factor in used if not factor.startswith("given ")], given


def factor_claims(parts: Parts, factor: str) -> list[Claim]:
    """Return the claims that test a factor against the proof's own bound."""
    statement, part, clauses = _address(factor)
    rows = parts[statement, part]
    return [row for row in rows if not row.proxy and clauses.intersection(row.covers.split(JOIN))]


def factor_met(parts: Parts, factor: str) -> bool:
    """Were its clauses all met, with no proxy, no failure, and no note that leaves them out?"""
    statement, part, clauses = _address(factor)
    rows = factor_claims(parts, factor)
    # A note does not say which clause it concerns, so it counts against a whole part only.
    whole = clauses == set(statement_of(statement).parts[part])
    noted = whole and any(row.outcome == UNTESTED for row in parts[statement, part])
    failed = any(row.outcome == FAILED for row in rows)
    return clauses <= covered_clauses(rows) and not failed and not noted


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
    parts = by_part(claims)
    return pd.Series({statement: _verdict(parts, statement) for statement in STATEMENTS})


def _verdict(parts: Parts, statement: str) -> str:
    if STATEMENTS[statement].definition:
        return DEFINITION
    statuses = set(part_statuses(parts, statement).values())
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
    corrected = any(
        row.kind in ("gap", "false step") or row.changes in ("statement", "proof")
        for part in STATEMENTS[statement].parts
        for row in parts[statement, part]
    )
    return "holds with correction" if corrected else "holds"


def verdict_summary(claims: pd.DataFrame) -> str:
    counts = statement_verdicts(claims).value_counts()
    parts = [f"{counts[verdict]} `{verdict}`" for verdict in VERDICTS if verdict in counts]
    return f"Of the paper's {len(STATEMENTS)} statements: {', '.join(parts)}."
