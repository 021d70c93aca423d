"""The figures of this topic, each drawn from its table alone."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator, PercentFormatter

from lowloss.experiments.drawing.style import (
    CONTEXT,
    PAPER,
    SECOND_VARIANT,
    VARIANT,
    log_ticks,
    panels,
    promised_growth,
    spread,
)
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.topics.scaling.layers import STACKS
from lowloss.experiments.topics.scaling.tables import eps_models, layer_shares, with_series

_SERIES: dict[str, dict[str, Any]] = {
    "main": {"color": PAPER, "marker": "o", "label": "the reduction"},
    "spendthrift": {"color": VARIANT, "marker": "s", "label": "over the spendthrift box"},
    "no thresholds": {"color": SECOND_VARIANT, "marker": "v", "label": "without thresholds"},
}
_FAMILIES: dict[str, dict[str, Any]] = {
    "decoys": {"color": PAPER, "marker": "o"},
    "bridged triangles": {"color": VARIANT, "marker": "s"},
    "CollegeMsg": {"color": SECOND_VARIANT, "marker": "D"},
}


@captioned(
    "The reduction as n grows, on sparse graphs, at ε = 0.25 and without Algorithm 2's samples. "
    "Left: an update costs the box about as much at every size, as long as the search has its "
    "thresholds. Right: on large graphs the box really is approximate."
)
def scaling_figure(table: pd.DataFrame) -> Figure:
    figure, (updates, short) = panels(2, height=3.0)
    table = with_series(table).assign(short=table.short_answers / table.queries)
    for name, look in _SERIES.items():
        rows = table[table.series == name]
        spread(updates, rows, "n", "box_updates_per_update", **look)
        if name != "no thresholds":
            spread(short, rows, "n", "short", **look)
    cost = table[table.series == "main"].groupby("n").box_updates_per_update.median()
    promised_growth(updates, cost.index, cost.iloc[0], "growth of log⁴ n")
    updates.set(title="The cost", ylabel="box updates per update", yscale="log")
    short.set(title="The box's answers", ylabel="share that were short", ylim=(-0.03, 1))
    for ax in figure.axes:
        ax.set(xscale="log", xlabel="vertices, n")
    figure.legend(*updates.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


@captioned(
    "The cost of an update as the edges multiply, at n = 4,000 and ε = 0.25, without Algorithm 2's "
    "samples. Bands span three seeds. The updates that the reduction sends to its box do not grow "
    "with m. The work inside our box does, and the theorem leaves that to whoever supplies the box."
)
def scaling_by_degree_figure(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=3.0, sharey=True)
    for ax, (family, rows) in zip(axes, table.groupby("family", sort=False), strict=True):
        draw_by_degree(ax, rows)
        ax.set_title(str(family).capitalize())
        ax.label_outer()
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def draw_by_degree(ax: Axes, rows: pd.DataFrame) -> None:
    """Draw one family's counted costs against m."""
    rows = _at_mean_size(rows)
    spread(ax, rows, "m", "box_updates_per_update", color=PAPER, label="updates sent to the box")
    inside = {"color": CONTEXT, "marker": "s", "label": "operations inside our box"}
    spread(ax, rows, "m", "box_work_per_update", **inside)
    ax.set(xscale="log", yscale="log", xlabel="edges, m", ylabel="for each update of the graph")


def _at_mean_size(rows: pd.DataFrame) -> pd.DataFrame:
    """The seeds of one degree differ a little in m; give them one place on the axis."""
    return rows.assign(m=rows.groupby("degree").m.transform("mean"))


@captioned(
    "The cost of an update over a tenfold range of ε, without Algorithm 2's samples. Bands span "
    "three seeds. Left: on logarithmic axes a power of 1 / ε is a straight line. Right: with 1 / ε "
    "on an even axis an exponential is a straight line, and the data bend away from it."
)
def scaling_by_eps_figure(table: pd.DataFrame) -> Figure:
    figure, (power, exponential) = panels(2, height=3.0, sharey=True)
    draw_by_eps(power, table)
    power.set_title("Against a power (dotted)")
    _draw_fits(exponential, table, "exponential")
    exponential.set(title="Against an exponential (dotted)", xlabel="1 / ε", ylabel="")
    return figure


def draw_by_eps(ax: Axes, table: pd.DataFrame) -> None:
    """Draw each family's box updates against 1 / eps, on logarithmic axes, with a fitted power."""
    _draw_fits(ax, table, "power")
    log_ticks(ax, [2, 4, 10, 20])
    ax.set(xlabel="1 / ε")
    ax.legend(loc="upper left")


def _draw_fits(ax: Axes, table: pd.DataFrame, model: str) -> None:
    for family, rows in table.assign(inverse=1 / table.eps).groupby("family", sort=False):
        look, fit = _FAMILIES[str(family)], eps_models(rows)[model]
        label = f"{family}: exponent {fit.rate:.1f}"
        spread(ax, rows, "inverse", "box_updates_per_update", label=label, **look)
        ends = np.array([rows.inverse.min(), rows.inverse.max()])
        ax.plot(ends, fit.predict(ends), color=look["color"], linestyle=":", linewidth=1)
    ax.set(yscale="log", ylabel="box updates per update")


@captioned(
    "Every layer at once, at ε = 0.25, with a dot for each of three seeds. Left: the loss comes "
    "from laziness, and is far below ε. Right: Algorithm 2's samples are nearly all of the cost, "
    "which is why our other runs ask about whole blossoms instead."
)
def scaling_by_layer_figure(table: pd.DataFrame) -> Figure:
    figure, (loss, cost) = panels(2, height=2.2)
    stacks = table["stack"].where(table["stack"] == STACKS[0], "+ " + table["stack"])
    loss.plot(table.mean_loss, stacks, "o", color=PAPER, alpha=0.7)
    work = layer_shares(table)[1].melt()
    cost.plot(work.value, work.variable, "o", color=PAPER, alpha=0.7)
    loss.set(title="The loss, as layers are added", xlabel="mean loss, as a share of the optimum")
    loss.xaxis.set_major_formatter(PercentFormatter(1, decimals=1))
    loss.xaxis.set_major_locator(MultipleLocator(0.001))
    cost.set(title="The cost of each layer", xlabel="operations per update", xscale="log")
    for ax in (loss, cost):
        ax.invert_yaxis()
    return figure
