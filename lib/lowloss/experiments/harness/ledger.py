"""Claims: a promised bound, the measurement nearest to it, and a control that must break it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lowloss.experiments.drawing.display import prose_table
from lowloss.experiments.harness.paths import claims_folder, project_root, write_table
from lowloss.experiments.harness.statements import statement_of
from lowloss.experiments.harness.verdicts import COLUMNS, FAILED, INCONCLUSIVE, JOIN, MET, UNTESTED


class ClaimError(AssertionError):
    """A measurement broke its bound."""


@dataclass(frozen=True)
class Control:
    """The same measurement on a plausible rival. The bound defaults to the claim's."""

    description: str
    measured: ArrayLike
    bound: ArrayLike | None = None


@dataclass(frozen=True)
class Correction:
    """One change that the printed text needs.

    A "slip" is a fault of notation that any reader mends in passing. A "gap" is a step that a
    proof leaves out. A "false step" is a sentence or a line of an algorithm that fails as meant.
    ``changes`` says how far the correction reaches: to what is stated, to how it is proved, or
    only to how it is written.
    """

    where: str
    kind: Literal["slip", "gap", "false step"]
    text: str
    changes: Literal["statement", "proof", "notation"] = "notation"


@dataclass(frozen=True)
class _Comparison:
    nearest: float
    bound: float
    trials: int
    violations: int


def _compare(measured: ArrayLike, bound: ArrayLike, at_least: bool) -> _Comparison:
    values = np.asarray(measured, dtype=float).ravel()
    bounds = np.broadcast_to(np.asarray(bound, dtype=float).ravel(), values.shape)
    if not values.size or not np.isfinite([values, bounds]).all():
        raise ValueError("a claim needs at least one trial, and finite measurements and bounds")
    excess = bounds - values if at_least else values - bounds
    closeness = excess / np.where(bounds, np.abs(bounds), 1)
    # A trial with nothing measured and nothing promised is the least telling, not the closest.
    nearest = int(np.argmax(np.where((values == 0) & (bounds == 0), -np.inf, closeness)))
    return _Comparison(values[nearest], bounds[nearest], values.size, int((excess > 0).sum()))


class Ledger:
    """The claims of one notebook. Only ``make reproduce`` and ``make study`` save them."""

    def __init__(self, notebook: str) -> None:
        self._notebook = notebook
        self._rows: dict[tuple[object, ...], dict[str, Any]] = {}
        self._audited: list[dict[str, Any]] | None = None

    def claim(
        self,
        statement: str,
        part: str,
        promise: str,
        measured: ArrayLike,
        *,
        at_most: ArrayLike | None = None,
        at_least: ArrayLike | None = None,
        control: Control | Sequence[Control],
        scope: str,
        module: str,
        figure: str,
        proxy: str = "",
        correction: Correction | None = None,
        covers: str | Sequence[str] = (),
        runs: int = 1,
        reseeded: bool = True,
    ) -> None:
        """Check ``measured`` (one value per trial) against a bound; print and record the result.

        Parameters
        ----------
        statement, part : str
            The paper's number, such as "5.11", and one of its parts in statements.toml. Or
            "factor", and the name of one of the counts that the proofs multiply.
        promise : str
            The bound in words, with explicit constants.
        at_most, at_least : number or array
            The bound, for all trials or for each. Give exactly one.
        control : Control, or several
            Unless each breaks the bound in some trial, the claim is inconclusive.
        scope : str
            What was measured, over which range of instances.
        module, figure : str
            The implementation's path under lib/lowloss, and the name of the figure.
        proxy : str
            What stands in for the paper's bound. Empty only if the bound is the paper's own.
        correction : Correction, optional
            What has to change in the printed text for the statement to hold.
        covers : str, or several
            Which clauses of the part this tests. Needed only where the part has more than one.
        runs : int
            How many independent runs the trials come from. The updates of one stream are one run.
        reseeded : bool
            False if the notebook's ``SEED`` does not change the measurement, as when it is read
            from a stored table. Another seed then adds no independent run.

        Raises
        ------
        ClaimError
            If a trial breaks the bound. While claims are being saved, the failure is saved
            instead, so that the later claims are still made; the command then fails.
        """
        clauses = _covered(statement, part, covers)
        bound = at_most if at_least is None else at_least
        if bound is None or (at_most is not None and at_least is not None):
            raise ValueError("give exactly one of at_most and at_least")
        if not (project_root() / "lib" / "lowloss" / module).exists():
            raise ValueError(f"there is no module {module!r} under lib/lowloss")
        if not (controls := [control] if isinstance(control, Control) else list(control)):
            raise ValueError("a claim needs at least one control")
        lower = at_least is not None
        real = _compare(measured, bound, lower)
        rivals = [
            _compare(c.measured, bound if c.bound is None else c.bound, lower) for c in controls
        ]
        all_broke = all(rival.violations for rival in rivals)
        row = self._record(
            statement=statement, part=part, covers=JOIN.join(clauses),
            outcome=FAILED if real.violations else MET if all_broke else INCONCLUSIVE,
            promise=promise, proxy=proxy, nearest=_short(real.nearest),
            relation=">=" if lower else "<=", bound=_short(real.bound), trials=real.trials,
            runs=runs, reseeded=reseeded, scope=scope,
            control=JOIN.join(each.description for each in controls),
            control_nearest=JOIN.join(_short(rival.nearest) for rival in rivals),
            control_bound=JOIN.join(_short(rival.bound) for rival in rivals),
            correction=correction and correction.where, kind=correction and correction.kind,
            changes=correction and correction.changes, note=correction and correction.text,
            module=module, figure=figure,
        )  # fmt: skip
        if self._audited is None:
            _print_claim(row, controls, rivals)
        if real.violations and claims_folder() is None:
            raise ClaimError(
                f"{statement} fails in {real.violations} of {real.trials} trials, at "
                f"{row['nearest']} against {row['bound']}: {promise}"
            )

    def untested(self, statement: str, part: str, reason: str) -> None:
        """Record that a part of a statement, or some of it, is not tested, and why."""
        _covered(statement, part, ())
        self._record(statement=statement, part=part, outcome=UNTESTED, promise=reason)
        if self._audited is None:
            print(f"[{statement}, {part}] {UNTESTED}: {reason}")

    @contextmanager
    def audit(self) -> Iterator[None]:
        """Show the claims that are made inside as one short table, in place of a report on each."""
        self._audited = []
        try:
            yield
            prose_table(pd.DataFrame(map(_audit_line, self._audited)))
        finally:
            self._audited = None

    def _record(self, **row: Any) -> dict[str, Any]:
        # Keyed, so that running a cell again replaces its row.
        self._rows[row["statement"], row["part"], row["promise"]] = row
        if self._audited is not None:
            self._audited.append(row)
        if folder := claims_folder():
            table = pd.DataFrame(list(self._rows.values()), columns=COLUMNS, dtype=object)
            write_table(folder / f"{self._notebook}.csv", table.assign(notebook=self._notebook))
        return row


def _covered(statement: str, part: str, covers: str | Sequence[str]) -> list[str]:
    """Return the clauses that a claim covers, having checked that the statement has them."""
    if statement == "engine":  # the certified matcher is audited too, but is not in the paper
        return []
    if part not in (parts := statement_of(statement).parts):
        raise ValueError(f"statement {statement} has no part {part!r}, only {', '.join(parts)}")
    named, clauses = [covers] if isinstance(covers, str) else list(covers), list(parts[part])
    for clause in named:
        if clause not in clauses:
            raise ValueError(
                f"the {part} of {statement} has no clause {clause!r}, only {', '.join(clauses)}"
            )
    return clauses if len(clauses) == 1 else named


def _print_claim(row: dict[str, Any], controls: list[Control], rivals: list[_Comparison]) -> None:
    print("[{statement}, {part}] {outcome}: {promise}".format(**row))
    if row["proxy"]:
        print(f"    a proxy for the paper's bound: {row['proxy']}")
    if row["correction"]:
        print(f"    after correcting {row['correction']} ({row['kind']})")
    nearest = "{nearest} (promised {relation} {bound})".format(**row)
    print(f"    nearest to its bound, of {row['trials']} trials: {nearest}")
    for control, rival in zip(controls, rivals, strict=True):
        print(
            f"    control, {control.description}: breaks the bound in {rival.violations} of "
            f"{rival.trials} trials, reaching {_short(rival.nearest)} against {_short(rival.bound)}"
        )


def _audit_line(row: dict[str, Any]) -> dict[str, str]:
    line = {"Statement": row["statement"], "Claim": row["promise"], "Outcome": row["outcome"]}
    if row["outcome"] == UNTESTED:
        return {**line, "Nearest trial": "", "Control": ""}
    if row["proxy"]:
        line["Outcome"] += ", by a proxy"
    nearest = "{nearest} {relation} {bound}".format(**row)
    if nearest == "0 <= 0":  # a count of exceptions
        nearest = f"no exception in {row['trials']} trials"
    return {**line, "Nearest trial": nearest, "Control": row["control"].replace(JOIN, "; ")}


def _short(value: float) -> str:
    return str(int(value)) if value == int(value) and abs(value) < 1e9 else f"{value:.4g}"
