import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, RED, legend_below, panels, promised, spread

CAPTION = (
    "Why additive error is not enough. An adversary reads the output and deletes its heaviest "
    "edge. One additive matcher is run alone, and inside vertex sparsification (A.3), weight "
    "classes (A.4), or both (3.3). Lines are medians, and bands span seeds."
)
TITLES = {"A.3": "A.3: a tiny matching", "A.4": "A.4: weights 1 to 10⁶", "3.3": "3.3: both at once"}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(3, height=2.6, sharey=True)
    for ax, (statement, title) in zip(axes, TITLES.items(), strict=True):
        for wrapped, colour, label in ((False, RED, "alone"), (True, BLUE, "wrapped")):
            rows = table[(table.statement == statement) & (table.wrapped == wrapped)]
            spread(ax, rows, "update", "ratio", color=colour, marker="", label=label)
        promised(ax, 1 - table.eps.max(), label="promised, 1 − ε")
        ax.set(title=title, xlabel="update", ylim=(-0.03, 1.04))
    axes[0].set_ylabel("weight / optimum")
    legend_below(figure)
    return figure
