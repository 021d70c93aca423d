"""The figures of this topic, each drawn from its table alone."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import CITED, PAPER, SECOND_CITED, panels, promised, spread
from lowloss.experiments.harness.gallery import captioned

TITLES = {
    "odd cycles": "Built to hurt, with odd cycles",
    "bipartite": "The same, made bipartite",
}
LOOKS: dict[str, dict[str, Any]] = {
    "Bernstein-Chen": {"color": PAPER, "marker": "o"},
    "unfolding": {"color": CITED, "marker": "s", "fillstyle": "none", "markersize": 6},
    "Stubbs-Williams": {"color": SECOND_CITED, "marker": "^"},
}
_NAMES = {"Bernstein-Chen": "the reduction"}  # as every other figure calls it


@captioned(
    "Three reductions from weighted to unweighted matching, on the same streams. With odd cycles, "
    "unfolding falls to 2/3 and Stubbs and Williams' reduction to 1/2, although their black boxes "
    "are exact. Without odd cycles, unfolding loses next to nothing. The paper's reduction stays "
    "above 1 − ε on every stream, and the last panel shows what it pays."
)
def low_loss_figure(table: pd.DataFrame) -> Figure:
    figure, (odd, bipartite, worst, cost) = panels(2, 2)
    for ax, (stream, title) in zip((odd, bipartite), TITLES.items(), strict=True):
        draw_reductions(ax, table[table.stream == stream])
        ax.set_title(title)
    runs = table.groupby(["stream", "reduction"], sort=False)
    _by_stream(worst, runs.ratio.min())
    promised(worst, 1 - table.eps.max())
    worst.set(title="The worst of each stream", ylabel="weight / optimum", ylim=(0.45, 1.03))
    _by_stream(cost, runs.box_updates.max() / table["update"].max())
    cost.set(title="The cost", ylabel="black-box updates per update", yscale="log")
    figure.legend(*odd.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def draw_reductions(ax: Axes, rows: pd.DataFrame) -> None:
    """Draw the three reductions' ratios over the updates of one stream."""
    for offset, (name, look) in enumerate(LOOKS.items()):
        own = rows[rows.reduction == name]
        spread(
            ax, own, "update", "ratio", label=_NAMES.get(name, name), markevery=(offset, 4), **look
        )
    promised(ax, 1 - rows.eps.max(), label="promised, 1 − ε")
    ax.set(xlabel="updates", ylabel="weight / optimum", ylim=(0.45, 1.03))
    ax.set_yticks([1 / 2, 2 / 3, 0.8, 0.9, 1], ["1/2", "2/3", "0.8", "0.9", "1"])
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]


def _by_stream(ax: Axes, values: pd.Series) -> None:
    streams = values.index.unique("stream")
    for shift, (name, look) in zip((-0.18, 0, 0.18), LOOKS.items(), strict=True):
        places, own = np.arange(len(streams)) + shift, values.xs(name, level="reduction")
        ax.plot(places, own[streams], **{"markersize": 6, **look}, linestyle="")
    ax.set_xticks(range(len(streams)), streams)
    ax.grid(axis="x", visible=False)


@captioned(
    "What unfolding has that the paper's reduction lacks. On a bipartite stream, a black box hides "
    "a share of the largest matching. Unfolding loses about that share. The paper's reduction "
    "loses everything, while the share is still a fraction of a percent."
)
def weak_boxes_figure(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=2.8)
    table = table.assign(error=1 - table.share)[table.share < 1]
    for name, look in (
        ("unfolding", {"color": CITED, "marker": "s"}),
        ("unfolding, maximal box", {"color": CITED, "marker": "*", "markersize": 9, "ls": ""}),
        ("Bernstein-Chen", {"color": PAPER}),
    ):
        if len(rows := table[table.reduction == name]):
            spread(ax, rows, "error", "ratio", label=_NAMES.get(name, name), **look)
    errors = np.geomspace(table.error.min(), table.error.max())
    promised(ax, (1 - errors) * (1 - table.eps.max()), errors, "unfolding's bound, α (1 − ε)")
    ax.set(xscale="log", xlabel="the black box's error, 1 − α", ylabel="least weight / optimum")
    figure.legend(loc="outside lower center", ncols=4)
    return figure
