import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, ORANGE, legend_below, panels, promised

CAPTION = (
    "The certified engine on the whole CollegeMsg stream. The certified ratio, weight over the "
    "dual bound, never falls below 1 - ε; the true ratio, weight over an exact optimum, is "
    "higher still. The engine is not the paper's reduction."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(table.eps.nunique())
    for ax, (eps, run) in zip(axes, table.groupby("eps"), strict=True):
        thousands = run.updates / 1000
        ax.plot(thousands, run["true"], color=BLUE, label="true ratio")
        ax.plot(thousands, run.certified, color=ORANGE, label="certified ratio")
        ax.fill_between(
            thousands,
            run["lowest certified"],
            run.certified,
            color=ORANGE,
            alpha=0.25,
            linewidth=0,
            label="down to its lowest between checkpoints",
        )
        promised(ax, 1 - run.eps.iloc[0], label="promised")
        ax.set(title=f"ε = {eps:g}", xlabel="updates (thousands)", ylabel="share of the optimum")
    legend_below(figure)
    return figure
