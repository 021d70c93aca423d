"""Claims: a promised bound, the worst measurement against it, and a control that must fail."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lowloss.experiments.paths import project_root, results_folder, write_text

COLUMNS = [
    "statement", "verdict", "promise", "worst", "relation", "bound", "trials", "scope", "note",
    "control", "control_worst", "control_bound", "notebook", "module", "figure",
]  # fmt: skip
VERDICTS = ["holds", "holds with correction", "not run", "fails"]
"""From best to worst. A statement's verdict is the worst among its claims."""


class ClaimError(AssertionError):
    """A bound failed, or its control did not."""


@dataclass(frozen=True)
class Control:
    """The same measurement on a broken variant or input. The bound defaults to the claim's."""

    description: str
    measured: ArrayLike
    bound: ArrayLike | None = None


@dataclass(frozen=True)
class _Comparison:
    worst: float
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
    worst = int(np.argmax(np.where((values == 0) & (bounds == 0), -np.inf, closeness)))
    return _Comparison(values[worst], bounds[worst], values.size, int((excess > 0).sum()))


class Ledger:
    """The claims of one notebook. Each is saved to data/results/claims/ as it is made."""

    def __init__(self, notebook: str, results: Path | None = None) -> None:
        self._notebook = notebook
        self._results = results or results_folder()
        self._rows: dict[tuple[str, str], dict[str, object]] = {}

    def claim(
        self,
        statement: str,
        promise: str,
        measured: ArrayLike,
        *,
        at_most: ArrayLike | None = None,
        at_least: ArrayLike | None = None,
        control: Control,
        scope: str,
        module: str,
        figure: str,
        correction: str = "",
    ) -> None:
        """Check ``measured`` (one value per trial) against a bound; print and record the result.

        Parameters
        ----------
        statement : str
            The paper's number, such as "5.11".
        promise : str
            The bound in words, with explicit constants.
        at_most, at_least : number or array
            The bound, for all trials or for each. Give exactly one.
        control : Control
            Must break the bound in at least one trial.
        scope : str
            What was measured, over which range of instances.
        module, figure : str
            The implementation's path under lib/lowloss, and the name of the figure.
        correction : str
            What had to change in the printed text, if anything.

        Raises
        ------
        ClaimError
            If a trial breaks the bound, or no trial of the control does.
        """
        bound = at_most if at_least is None else at_least
        if bound is None or (at_most is not None and at_least is not None):
            raise ValueError("give exactly one of at_most and at_least")
        if not (project_root() / "lib" / "lowloss" / module).exists():
            raise ValueError(f"there is no module {module!r} under lib/lowloss")
        lower = at_least is not None
        real = _compare(measured, bound, lower)
        broken = _compare(
            control.measured, bound if control.bound is None else control.bound, lower
        )
        passed = not real.violations and broken.violations
        verdict = ("holds with correction" if correction else "holds") if passed else "fails"
        relation = ">=" if lower else "<="
        self._record(
            statement=statement, verdict=verdict, promise=promise, worst=_short(real.worst),
            relation=relation, bound=_short(real.bound), trials=real.trials, scope=scope,
            note=correction, control=control.description, control_worst=_short(broken.worst),
            control_bound=_short(broken.bound), module=module, figure=figure,
        )  # fmt: skip
        print(f"[{statement}] {verdict}: {promise}")
        print(
            f"    worst of {real.trials} trials: {_short(real.worst)} "
            f"(promised {relation} {_short(real.bound)})"
        )
        print(f"    control, {control.description}:")
        print(
            f"    breaks the bound in {broken.violations} of {broken.trials} trials, "
            f"at worst {_short(broken.worst)} against {_short(broken.bound)}"
        )
        if real.violations:
            raise ClaimError(
                f"{statement} fails in {real.violations} of {real.trials} trials: {promise}"
            )
        if not broken.violations:
            raise ClaimError(
                f"the control of {statement} met the bound, so the check shows nothing"
            )

    def not_run(self, statement: str, promise: str, reason: str) -> None:
        """Record a statement that no experiment here can test, and why."""
        self._record(statement=statement, verdict="not run", promise=promise, note=reason)
        print(f"[{statement}] not run: {promise}\n    {reason}")

    def _record(self, **row: object) -> None:
        # Keyed, so that running a cell again replaces its row.
        self._rows[str(row["statement"]), str(row["promise"])] = {**row, "notebook": self._notebook}
        table = pd.DataFrame(list(self._rows.values()), columns=COLUMNS, dtype=object)
        _save(table, self._results / "claims" / f"{self._notebook}.csv")
        merge_claims(self._results)


def merge_claims(results: Path) -> pd.DataFrame:
    """Gather the notebooks' claims on the paper into claims.csv, in the paper's order."""
    while True:
        claims = _gather(results)
        _save(claims, results / "claims.csv")
        if claims.equals(_gather(results)):  # else a notebook running beside this one has moved on
            return claims


def _gather(results: Path) -> pd.DataFrame:
    claims = pd.concat([read_claims(part) for part in sorted((results / "claims").glob("*.csv"))])
    claims = claims[claims.statement.str.fullmatch(r"\w\.\d+")]
    position = claims.statement.map(lambda number: f"{number[0]}{int(number[2:]):02}")
    return claims.iloc[np.argsort(position.to_numpy(), kind="stable")]


def read_claims(source: Path) -> pd.DataFrame:
    """Read claims as text: statement 5.10 is not statement 5.1."""
    return pd.read_csv(source, dtype=str, keep_default_na=False)


def _save(table: pd.DataFrame, path: Path) -> None:
    write_text(path, table.to_csv(index=False, lineterminator="\n"))


def _short(value: float) -> str:
    return str(int(value)) if value == int(value) and abs(value) < 1e9 else f"{value:.4g}"
