"""The claims on the factors: each is a column of a trial, beside the column of its bound."""

import pandas as pd

from lowloss.experiments.harness.ledger import Control, Correction, Ledger
from lowloss.experiments.harness.statements import FACTOR


class FactorAudit:
    """Makes claims on factors, and keeps their measurements for the figure."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._shares: list[pd.DataFrame] = []

    def claim(
        self, factor: str, promise: str, runs: pd.DataFrame, control: str, broken: pd.DataFrame,
        *, scope: str, module: str = "paper/search/phase.py", reseeded: bool = False,
        correction: Correction | None = None,
    ) -> None:  # fmt: skip
        """Test a factor on ``runs``. On the ``broken`` ones, ``control`` says what was changed."""
        bound = f"{factor} bound"
        self._ledger.claim(
            FACTOR, factor, promise, runs[factor], at_most=runs[bound],
            control=Control(control, broken[factor], broken[bound]), scope=scope, module=module,
            figure="factors", correction=correction, runs=len(runs), reseeded=reseeded,
        )  # fmt: skip
        for run, rows in (("sound", runs), ("control", broken)):
            pairs = {"factor": factor, "run": run, "measured": rows[factor], "bound": rows[bound]}
            self._shares.append(pd.DataFrame(pairs).drop_duplicates())

    def shares(self) -> pd.DataFrame:
        """The table of the figure."""
        return pd.concat(self._shares, ignore_index=True)
