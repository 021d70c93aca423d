import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    legend_below,
    log_ticks,
    panels,
    promised,
    spread,
)

CAPTION = (
    "Left: Lemma 7.4 trades rebuilds against scanning; a rebuild is charged the n² entries that it "
    "reads. Right: the whole chain of Theorem 1.9 keeps a fully dynamic matching, over a matcher "
    "that can only delete. In the run shown, OMv finds every edge. The control forgets the "
    "insertions since the last rebuild."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (periods, chain) = panels(2, height=3.0)
    costs = table[table.period.notna()]
    spread(periods, costs, "period", "rebuilding", color=ORANGE, label="rebuilding, per update")
    spread(periods, costs, "period", "scanning", color=GREEN, label="scanning, per query")
    log_ticks(periods, costs.period)
    periods.set(title="Lemma 7.4", xlabel="period, Q", ylabel="entries read", yscale="log")

    steps = table[table.optimum.notna()]
    real, broken = steps[steps.variant == "chain"], steps[steps.variant == "control"]
    chain.plot(real["update"], real.optimum, color=GREY, linewidth=3, alpha=0.5, label="optimum")
    chain.plot(real["update"], real["size"], color=BLUE, linewidth=1, label="the chain")
    chain.plot(broken["update"], broken["size"], color=RED, linewidth=1, label="control")
    promised(chain, (1 - real.eps) * real.optimum, real["update"])
    chain.set(title="Theorem 1.9", xlabel="update", ylabel="matched edges")
    legend_below(figure, columns=3)
    return figure
