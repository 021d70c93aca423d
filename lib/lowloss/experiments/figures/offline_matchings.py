import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, PAPER, panels, promised

CAPTION = (
    "The offline matchers after every update, as a share of the exact optimum, on graphs whose "
    "decoy edges mislead greedy. The teeth on the left are laziness: the matching decays between "
    "snapshots. The weighted graph is so small that almost every update is a snapshot."
)
TITLES = {"unweighted decoys": "Unweighted (1.6)", "heavy decoys": "Weighted (1.7)"}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=2.8, sharey=True)
    for ax, (stream, title) in zip(axes, TITLES.items(), strict=True):
        steps = table[table.stream == stream]
        ax.plot(steps["update"], steps.ratio, color=PAPER, label="offline matcher")
        ax.plot(steps["update"], steps.greedy, color=CONTROL, label="greedy, afresh")
        promised(ax, 1 - steps.eps.iloc[0], label="1 - ε")
        ax.set(title=title, xlabel="update", ylim=(0.25, 1.03))
        ax.legend(loc="lower left")
    axes[0].set(ylabel="ratio to the optimum")
    return figure
