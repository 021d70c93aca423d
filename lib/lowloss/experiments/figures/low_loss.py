import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.style import CITED, CONTEXT, PAPER, panels, promised, spread

CAPTION = (
    "Three reductions from weighted to unweighted matching, on the same streams. With odd cycles, "
    "unfolding falls to 2/3 and Stubbs and Williams' reduction to 1/2, although their black boxes "
    "are exact. Without odd cycles, unfolding loses next to nothing. The paper's reduction stays "
    "above 1 − ε on every stream, and the last panel shows what it pays."
)
TITLES = {
    "odd cycles": "Built to hurt, with odd cycles",
    "bipartite": "The same, made bipartite",
    "CollegeMsg": "Real: CollegeMsg",
}
LOOKS = {
    "Bernstein-Chen": (PAPER, "-", "", "o"),
    "unfolding": (CITED, "-", "s", "s"),
    "Stubbs-Williams": (CITED, "-.", "", "^"),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2)
    for ax, (stream, title) in zip(axes, TITLES.items(), strict=False):
        for name, (colour, line, marker, _) in LOOKS.items():
            rows = table[(table.stream == stream) & (table.reduction == name)]
            look = {"color": colour, "linestyle": line, "marker": marker, "markevery": 5}
            width = 4.5 if colour == PAPER else 1.3  # so that it shows from under the others
            spread(ax, rows, "update", "ratio", label=name, linewidth=width, **look)
        promised(ax, 1 - table.eps.max(), label="1 − ε")
        for level in (1 / 2, 2 / 3):
            ax.axhline(level, color=CONTEXT, linestyle=":", linewidth=1)
        ax.set(title=title, xlabel="updates", ylabel="weight / optimum", ylim=(0.33, 1.03))
        ax.set_yticks([1 / 2, 2 / 3, 0.8, 1], ["1/2", "2/3", "0.8", "1"])
        ax.legend(loc="lower left", ncols=2)
        ax.grid(visible=False)
    _costs(axes[3], table)
    return figure


def _costs(ax: Axes, table: pd.DataFrame) -> None:
    last = table[table["update"] == table["update"].max()]
    streams = list(last.stream.unique())
    for name, (colour, _, _, marker) in LOOKS.items():
        sent = last[last.reduction == name].groupby("stream").box_updates.mean()[streams]
        cost = sent / last["update"].max()
        ax.plot(np.arange(len(streams)), cost, marker, color=colour, markersize=6, label=name)
    ax.set_xticks(range(len(streams)), streams)
    ax.set(title="The cost", ylabel="black-box updates per update", yscale="log")
    ax.set(xlim=(-0.5, len(streams) - 0.5), ylim=(0.4, 300 * ax.get_ylim()[1]))
    ax.legend(loc="upper left", ncols=2)
