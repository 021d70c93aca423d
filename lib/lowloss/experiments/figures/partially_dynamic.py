import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, RED, legend_below, panels, promised, spread

CAPTION = (
    "The partially dynamic reduction, on black boxes that refuse the other kind of update. Left: "
    "edges arrive, lightest first. Right: an adversary deletes matched edges until none is left; "
    "the control skips the rollback after each query. Lines are medians, and bands span seeds."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=2.7, sharey=True)
    for ax, (mode, rows) in zip(axes, table.groupby("mode", sort=False), strict=True):
        for forgetful, colour, label in ((False, BLUE, "with rollback"), (True, RED, "without")):
            if len(own := rows[rows.forgetful == forgetful]):
                spread(ax, own, "update", "ratio", color=colour, marker="", label=label)
        promised(ax, 1 - rows.eps.max(), label="promised, 1 − ε")
        ax.set(title=str(mode).capitalize(), xlabel="update", ylim=(-0.03, 1.04))
    axes[0].set_ylabel("weight / optimum")
    legend_below(figure)
    return figure
