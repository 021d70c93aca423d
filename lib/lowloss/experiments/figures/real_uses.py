import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, ENGINE, panels, promised

CAPTION = (
    "Three everyday jobs, with one mark for each random instance. `min_weight_matching` always "
    "lies on the dashed optimum, which an independent solver found. Greedy, which takes the "
    "cheapest free pair again and again, tends to pay more (left) or to strand people who could "
    "have been paired (right). It is below the optimum on the left only by leaving out dear pairs."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=2.9)
    jobs = list(table.job.unique())
    rank = table.groupby("job").cumcount()
    x = table.job.map(jobs.index) + 0.3 * (rank / max(rank.max(), 1) - 0.5)
    for ax, measure, bound, label in (
        (axes[0], "cost", 1, "cost per pair, over the optimum's"),
        (axes[1], "missing", 0, "pairs fewer than possible"),
    ):
        ax.plot(x - 0.2, table[measure], "o", color=ENGINE, ms=3, label="min_weight_matching")
        ax.plot(x + 0.2, table[f"greedy {measure}"], "x", color=CONTROL, ms=4, label="greedy")
        promised(ax, bound, label="optimum")
        ax.set_xticks(np.arange(len(jobs)), jobs)
        ax.set_ylabel(label)
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + 0.4 * (high - low))
        ax.legend(loc="upper left")
    axes[1].locator_params(axis="y", integer=True)
    return figure
