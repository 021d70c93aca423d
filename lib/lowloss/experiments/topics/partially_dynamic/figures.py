"""The figures of this topic, each drawn from its table alone."""

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTROL,
    PAPER,
    log_ticks,
    panels,
    promised_growth,
    spread,
)
from lowloss.experiments.harness.gallery import captioned


@captioned(
    "What a one-way black box is sent for each update, at ε = 0.3 and over three seeds. A rebuild "
    "costs more as n grows, but it is shared among more updates. The dashed line is the theorem's "
    "growth in n, drawn from the first point."
)
def partially_dynamic_figure(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=3.0)
    modes = table.dropna(subset="per update").groupby("mode", sort=False)
    for ax, (mode, sizes) in zip(axes, modes, strict=True):
        eager = {"color": CONTROL, "marker": "s", "label": "a rebuild at every update"}
        spread(ax, sizes, "n", "per rebuild", **eager)
        spread(ax, sizes, "n", "per update", color=PAPER, label="the reduction")
        lazy = sizes.groupby("n")["per update"].median()
        promised_growth(ax, lazy.index, lazy.iloc[0], "growth of log⁴ n")
        log_ticks(ax, sizes.n)
        ax.set(title=str(mode).capitalize(), xlabel="vertices, n", yscale="log")
    axes[0].set_ylabel("box updates per update")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure
