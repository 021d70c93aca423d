from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, GREY, ORANGE, panels, promised, spread

CAPTION = (
    "The paper's point. Both reductions keep a weighted matching in a general graph, using only "
    "unweighted matchers. On a stream built to hurt it, the older one falls toward half of the "
    "optimum; the paper's stays above 1 − ε on every stream. Lines are medians, and bands span "
    "seeds."
)
TITLES = {
    "built to hurt": "A stream built to hurt",
    "random": "Random edges",
    "CollegeMsg": "Real: CollegeMsg",
}
DARK_ORANGE = "#A86F00"  # the line's own colour is too pale for text


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(3, height=3.0, sharey=True, width_ratios=[2.1, 1, 1])
    floor = 1 - table.eps.max()
    for ax, (stream, title) in zip(axes, TITLES.items(), strict=True):
        ax.axhspan(floor, 1, color=BLUE, alpha=0.07, linewidth=0)
        for name, colour in (("Stubbs-Williams", ORANGE), ("Bernstein-Chen", BLUE)):
            rows = table[(table.stream == stream) & (table.reduction == name)]
            spread(ax, rows, "update", "ratio", color=colour, marker="", linewidth=2)
        promised(ax, floor)
        ax.axhline(0.5, color=GREY, linestyle=":", linewidth=1)
        ax.set(title=title, xlabel="updates", xlim=(0, rows["update"].max()), ylim=(0.47, 1.015))
        ax.xaxis.get_major_locator().set_params(nbins=4, integer=True)  # type: ignore[call-arg]
        ax.grid(visible=False)
    axes[0].set_ylabel("weight of the matching / optimum")
    _annotate(axes[0], floor)
    return figure


def _annotate(ax: Axes, floor: float) -> None:
    across = ax.get_yaxis_transform()  # x as a share of the width, y as a ratio
    right: dict[str, Any] = {"transform": across, "ha": "right", "va": "center"}
    ax.text(0.98, 0.972, "Bernstein and Chen", color=BLUE, fontweight="bold", **right)
    ax.text(0.98, 0.943, "the low-loss reduction", color=BLUE, fontsize=7.5, **right)
    ax.text(0.98, floor - 0.022, f"promised: 1 − ε = {floor:g}", fontsize=7.5, **right)
    ax.text(0.98, 0.792, "Stubbs and Williams", color=DARK_ORANGE, fontweight="bold", **right)
    ax.text(0.98, 0.763, "the older reduction", color=DARK_ORANGE, fontsize=7.5, **right)

    xs = [0.07, 0.22, 0.37, 0.52]
    for y, colour, chosen in ((0.615, BLUE, (0, 2)), (0.575, ORANGE, (1,))):
        ax.plot(xs, [y] * 4, transform=across, color=GREY, linewidth=0.8)
        for edge in chosen:
            ax.plot(xs[edge : edge + 2], [y, y], transform=across, color=colour, linewidth=3)
        ax.plot(xs, [y] * 4, "o", transform=across, color="white", markeredgecolor="black")
    small: dict[str, Any] = {"transform": across, "fontsize": 7.5}
    for left, weight in zip(xs, ("97", "98", "97"), strict=False):
        ax.text(left + 0.075, 0.633, weight, ha="center", **small)
    ax.text(0.05, 0.525, "each update adds one such middle edge", color="#555555", **small)
