"""The figures of this topic, each drawn from its table alone."""

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CITED,
    CONTROL,
    SECOND_CITED,
    log_ticks,
    panels,
    promised,
)
from lowloss.experiments.harness.gallery import captioned


@captioned(
    "Duan and Pettie's algorithm. Left: the largest share of the optimum that was lost in any run. "
    "It falls with ε, as does the loss that the certificate allows, while greedy's stays put. "
    "Right: visits for each edge, on two kinds of random graph. A flat line is linear work; "
    "finding one augmenting path at a time is quadratic."
)
def duan_pettie_figure(table: pd.DataFrame) -> Figure:
    figure, (loss, work) = panels(2, height=3.3)
    worst = 1 - table.groupby("eps")[["ratio", "proven", "greedy"]].min().dropna()
    loss.plot(worst.greedy, color=CONTROL, marker="s", label="greedy")
    promised(loss, worst.index, worst.index, label="promised, ε")
    loss.plot(worst.proven, color=SECOND_CITED, marker="^", label="Duan-Pettie, as certified")
    loss.plot(worst.ratio, color=CITED, marker="o", label="Duan-Pettie, true")
    log_ticks(loss, worst.index)
    loss.set(title="Accuracy", xlabel="ε", ylabel="worst loss / optimum")

    costs = table[table.visits.notna()]
    slow = costs[costs.one_path == 1]
    work.plot(slow.m, slow.visits, color=CONTROL, marker="s", label="one path for each search")
    promised(work, costs.bound.max())
    graphs = costs[costs.one_path == 0].groupby("graph", sort=False)
    for (name, rows), marker, colour in zip(graphs, "oD", (CITED, SECOND_CITED), strict=False):
        work.plot(rows.m, rows.visits, color=colour, marker=marker, label=f"Duan-Pettie, {name}")
    log_ticks(work, costs.m)
    work.set(title="Work", xlabel="edges, m", ylabel="visits / m", ylim=(0, None))
    for ax in (loss, work):
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
    return figure
