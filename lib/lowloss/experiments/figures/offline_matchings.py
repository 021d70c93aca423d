import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, GREEN, ORANGE, PINK, RED, legend_below, panels, promised

CAPTION = (
    "The offline matchers after every update, as a share of the exact optimum. The unweighted "
    "control takes snapshots too rarely. The weighted one leaves out Lemma 3.3, and fails once the "
    "heavy edges are gone."
)
COLOURS = {
    "unweighted": BLUE,
    "uniform weights": GREEN,
    "spread weights": ORANGE,
    "tiny matching": PINK,
    "control": RED,
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=2.9, sharey=True)
    for ax, (title, rows) in zip(axes, table.groupby("result", sort=False), strict=True):
        for stream, steps in rows.groupby("stream", sort=False):
            ax.plot(steps["update"], steps.ratio, color=COLOURS[stream], linewidth=1, label=stream)
        promised(ax, 1 - rows.eps.iloc[0])
        ax.set(title=title, xlabel="update")
    axes[0].set(ylabel="weight / optimum")
    legend_below(figure, columns=3)
    return figure
