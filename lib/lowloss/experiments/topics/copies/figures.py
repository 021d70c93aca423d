"""The figures of this topic, each drawn from its table alone."""

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import CONTEXT, CONTROL, PAPER, panels
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.topics.copies.long_runs import CHECK_SIZE


@captioned(
    "Each row is a stream on 1,000 to 6,000 vertices, made of copies of a small graph that "
    "breaks the rival named. At ε = 0.1 every rival falls below 1 − ε on its own stream, and "
    "the reduction stays above it on all of them, after every update."
)
def copies_figure(table: pd.DataFrame) -> Figure:
    rows = table[(table.matcher == "dynamic") & (table.n > CHECK_SIZE)]
    figure, (ax,) = panels(height=1 + 0.17 * len(rows))
    ax.hlines(rows.rival, rows.rival_ratio, rows.ratio, color=CONTEXT, linewidth=0.6)
    ax.plot(rows.rival_ratio, rows.rival, "s", color=CONTROL, label="the rival")
    ax.plot(rows.ratio, rows.rival, "o", color=PAPER, label="the reduction")
    ax.axvline(rows.bound.max(), color="black", linestyle="--", linewidth=1, label="bound, 1 − ε")
    ax.set(xlabel="least weight / optimum", ylim=(len(rows) - 0.5, -0.5))
    ax.grid(axis="y", visible=False)
    figure.legend(loc="outside lower center", ncols=3)
    return figure
