"""The figures of this topic, each drawn from its table alone."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTEXT,
    CONTROL,
    PAPER,
    SECOND_VARIANT,
    VARIANT,
    panels,
    promised,
    spread,
)
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.topics.reduction.watched_stack import default_box_eps

# The boxes take these in turn, so that any number of them can be drawn.
_BOX_COLOURS, _BOX_MARKERS = (PAPER, VARIANT, SECOND_VARIANT), "osDv"


def tabulate(runs: pd.DataFrame, errors: pd.DataFrame, eps: float) -> pd.DataFrame:
    """Put the ratios of both experiments in one table; ``x`` is the update, or the box's error."""
    runs = runs.rename(columns={"update": "x"})
    greedy = runs[runs.box == "default"].assign(box="greedy", ratio=lambda rows: rows.greedy)
    swept = errors.rename(columns={"error": "x"}).assign(stream="box error")
    return pd.concat([runs, greedy, swept])[["stream", "box", "x", "ratio"]].assign(eps=eps)


@captioned(
    "Theorem 6.5 over boxes that err. Left: under an adaptive adversary the ratio sinks slowly, "
    "and recovers at each rebuild. Right: the box must be far more accurate than the result. The "
    "ratio collapses while the box's error is still a fraction of a percent."
)
def reduction_figure(table: pd.DataFrame) -> Figure:
    figure, (over_time, by_error) = panels(2, height=3.0, sharey=True)
    eps, stream = table.eps.iloc[0], table.stream.iloc[0]
    boxes = zip(table.box[table.box != "greedy"].unique(), cycle(_BOX_COLOURS), cycle(_BOX_MARKERS))
    for box, colour, marker in boxes:
        own = table[table.box == box]
        _plot(over_time, own[own.stream == stream], color=colour)
        look = {"color": colour, "marker": marker, "label": f"{box} box"}
        _plot(by_error, own[own.stream == "box error"], **look)
    greedy = table[(table.box == "greedy") & (table.stream == stream)]
    _plot(over_time, greedy, color=CONTROL, label="greedy")
    by_error.axvline(default_box_eps(eps), color=CONTEXT, linestyle=":", label="default error")
    promised(over_time, 1 - eps, label="_nolegend_")
    promised(by_error, 1 - eps, label="bound, 1 − ε")
    over_time.set(title=f"The {stream} stream", xlabel="updates", ylabel="weight / optimum")
    by_error.set(title="A coarser box", xlabel="error allowed to the box", xscale="log")
    figure.legend(loc="outside lower center", ncols=5)
    return figure


def _plot(ax: Axes, rows: pd.DataFrame, **look: Any) -> None:
    ax.plot(rows.groupby("x").ratio.min(), **look)


_ABLATION_LOOKS: dict[str, dict[str, Any]] = {
    REAL: {"color": PAPER, "marker": "o"},
    "no blossoms": {"color": SECOND_VARIANT, "marker": "s"},
    "greedy": {"color": CONTROL, "marker": "^"},
    "ignores weights": {"color": CONTEXT, "marker": "v"},
    "never rebuilds": {"color": VARIANT, "marker": "D"},
}


@captioned(
    "Bridged triangles, with 600 vertices and ε = 0.1. The reduction stays above 1 − ε. Take out "
    "the blossoms, the weights or the rebuilds, and it falls below, as greedy does."
)
def ablations_figure(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=3.0)
    draw_ablations(ax, table)
    ax.legend(loc="lower left", ncols=3)
    return figure


def draw_ablations(ax: Axes, table: pd.DataFrame) -> None:
    """Draw each variant's ratio over the updates of its stream."""
    for place, (variant, look) in enumerate(_ABLATION_LOOKS.items()):
        rows = table[table.variant == variant]
        gap = max(table["update"].nunique() // 8, 5)
        every = place * (gap // 5), gap  # staggered, since some lines coincide
        spread(ax, rows, "update", "ratio", label=variant, markevery=every, **look)
    promised(ax, 1 - table.eps.max(), label="promised, 1 − ε")
    ax.set(xlabel="updates", ylabel="weight / optimum", ylim=(0.56, 1.015))
