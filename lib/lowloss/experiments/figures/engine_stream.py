from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, ENGINE, panels, promised

CAPTION = (
    "The certified engine, which is not the paper's reduction, on a real stream and against an "
    "adversary. Its certified ratio (pale; the lowest since the last point, over all seeds) "
    "never falls below the dashed promise, and its true ratio lies above that. Greedy, run afresh "
    "at each point, keeps no such promise."
)


def draw(table: pd.DataFrame) -> Figure:
    shown = table[table.eps.isin([table.eps.min(), table.eps.max()])]
    figure, axes = panels(shown.input.nunique(), shown.eps.nunique(), height=2.5)
    runs = shown.sort_values("eps", kind="stable").groupby(["eps", "input"], sort=False)
    for ax, ((eps, name), run) in zip(axes, runs, strict=True):
        ax.plot(run.updates, run["true"], color=ENGINE, label="engine, true")
        pale: dict[str, Any] = {"color": ENGINE, "alpha": 0.35, "linewidth": 3}
        ax.plot(run.updates, run["lowest certified"], label="engine, certified", **pale)
        ax.plot(run.updates, run.greedy, color=CONTROL, label="greedy")
        promised(ax, 1 - eps, label="promised, 1 − ε")
        ax.set(title=f"{name}, ε = {eps:g}", xlabel="updates", ylabel="share of the optimum")
        lowest = min(run.greedy.min(), 1 - eps, 0.999)
        ax.set_ylim(lowest - 0.4 * (1 - lowest), 1 + 0.04 * (1 - lowest))
        ax.locator_params(axis="x", nbins=4)
        ax.legend(loc="lower center", ncols=2)
    return figure
