"""The claims on the search: each is a column of `search_trial`, tested beside a broken variant."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from lowloss.experiments.harness.ledger import Control, Correction, Ledger
from lowloss.experiments.harness.sweeps import sweep
from lowloss.experiments.topics.search.trials import search_trial
from lowloss.paper.parameters import Parameters


class _Rival(NamedTuple):
    description: str
    family: str = "random"
    setting: str = "cramped"
    start: str = "greedy"
    fault: str = ""  # if it is not the rival's own name


_RIVALS = {
    "no contraction": _Rival("odd cycles are never contracted", "nested blossoms"),
    "no expansion": _Rival("blossoms on the path are not rematched inside", "nested blossoms"),
    "early backtrack": _Rival("deep structures backtrack at once"),
    "outer turns inner": _Rival("dead ends are given up on backtracking"),
    "abandoned structures": _Rival("stuck structures go back to their root"),
    "no holds": _Rival("no structure is put on hold", "one tree", "tiny"),
    "two rounds": _Rival("a phase has two steps", "sparse random", "roomy"),
    "one phase": _Rival("the search stops after one phase", start="empty"),
    "one roomy phase": _Rival(
        "the search stops after one phase", setting="roomy", start="empty", fault="one phase"
    ),
    "paths dropped": _Rival("only one path a phase is flipped", setting="tiny", start="empty"),
    "high threshold": _Rival(
        "loops stop at answers below n / 4", "sparse random", "roomy", "empty"
    ),
    "one-edge oracle": _Rival("the oracle is asked for one edge at a time", start="empty"),
}
_READINGS = {
    "inner as printed": ("V_in as printed", "inner and outer, as printed"),
    "thickest layer": ("cutting at the thickest layer", "thickest layer"),
    "deepest layer": ("cutting at the depth limit", "deepest layer"),
}
"""Controls that read another column of the sound runs."""
_FAULTS = {
    **{name: rival.description for name, rival in _RIVALS.items()},
    "no recheck": "Algorithm 7 as printed",
    "victim moves on": "a robbed structure backtracks at once",
}
_MODULES = {
    "core/blossoms.py": ["3.2"],
    "paper/search/__init__.py": ["5.5", "B.14"],
    "paper/search/forest.py": ["B.3", "B.5", "B.7"],
    "paper/search/phase.py": ["B.4", "B.6", "B.8", "B.9", "B.15", "B.16"],
    "paper/search/output.py": ["B.10", "B.11", "B.12", "B.13"],
}


def _module(statement: str) -> str:
    return next(module for module, own in _MODULES.items() if statement in own)


def claim_every_run(
    ledger: Ledger, table: pd.DataFrame, statement: str, part: str, faults: list[str], **more: Any
) -> None:
    """Claim that in a table of `every_graph` only the broken searches break a statement."""
    sound = table[table.fault == "none"]
    ledger.claim(
        statement, part, "it holds in every run on the small graphs", sound[statement], at_most=0,
        control=[Control(_FAULTS[x], table[table.fault == x][statement]) for x in faults],
        scope=f"{sound.runs.sum():,} runs of a phase, on graphs of up to {sound.n.max()} vertices; "
        "a trial is all the runs on one kind of graph",
        module=_module(statement), figure="search_bounds", runs=len(sound), reseeded=False, **more,
    )  # fmt: skip


class SearchAudit:
    """Makes claims on ``runs``, a sweep of `search_trial` over ``settings`` and ``seeds``."""

    def __init__(
        self, ledger: Ledger, runs: pd.DataFrame, settings: dict[str, Parameters], seeds: range
    ) -> None:
        self._ledger, self._runs, n = ledger, runs, int(runs.n.max())
        self._options: dict[str, Any] = {"seed": seeds, "n": n, "settings": settings}
        depths, sizes = (
            "/".join(str(getattr(limits, name)) for limits in settings.values())
            for name in ("depth_limit", "size_limit")
        )
        self._scope = (
            f"{runs.family.nunique()} families, n = {n}, {runs.oracle.nunique()} oracles, "
            f"depth limits {depths}, size limits {sizes}"
        )
        self._broken: dict[str, pd.DataFrame] = {}
        self._controls: dict[str, pd.DataFrame] = {}

    def claim(
        self, statement: str, part: str, promise: str, rival: str, column: str | None = None,
        correction: Correction | None = None, *, covers: str | Sequence[str] = (), proxy: str = "",
    ) -> None:  # fmt: skip
        """Test ``column`` (by default the statement's own) against its bound, or against 0."""
        column = column or statement
        description, broken = self._control(rival, column)
        self._controls[column], bound = broken, f"{column} bound"
        self._ledger.claim(
            statement, part, promise, self._runs[column], at_most=self._runs.get(bound, 0),
            control=Control(description, broken[column], broken.get(bound, 0)),
            module=_module(statement), scope=self._scope,
            figure="search_bounds", correction=correction, covers=covers,
            proxy=proxy, runs=self._runs.groupby(["family", "seed"]).ngroups,
        )  # fmt: skip

    def closed_forms(self, setting: str, oracle: str) -> pd.DataFrame:
        """B.8, B.15 and B.16 in full, beside the largest measurement in the runs of this kind."""
        runs = self._runs[(self._runs.setting == setting) & (self._runs.oracle == oracle)]
        columns = {"B.8": "undiscovered", "B.15": "queries", "B.16": "adjacency queries"}
        rows = [
            (name, column, runs[column].max(), f"{runs[f'{name} closed form'].min():.0e}")
            for name, column in columns.items()
        ]
        table = pd.DataFrame(rows, columns=["statement", "counts", "measured", "closed form"])
        return table.set_index("statement")

    def shares(self) -> pd.DataFrame:
        """The table of the figure: the counted bounds claimed so far, with their controls."""
        return pd.concat(
            pd.DataFrame({
                "statement": name,
                "setting": rows.setting,
                "measured": rows[name],
                "bound": rows[f"{name} bound"],
            })
            for name in (f"B.{number}" for number in range(7, 17))
            if name in self._controls
            for rows in (
                self._runs,
                self._controls[name].nlargest(2, name).assign(setting="control"),
            )
        )  # fmt: skip

    def _control(self, rival: str, column: str) -> tuple[str, pd.DataFrame]:
        if rival in _READINGS:
            description, other = _READINGS[rival]
            return description, self._runs.assign(**{column: self._runs[other]})
        description, family, setting, start, fault = _RIVALS[rival]
        if rival not in self._broken:
            where = {"family": family, "setting": setting, "oracle": "greedy", "start": start}
            self._broken[rival] = sweep(
                search_trial, fault=fault or rival, **where, **self._options
            )
        return description, self._broken[rival]
