from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    CITED,
    CONTROL,
    EXACT,
    PAPER,
    panels,
    promised,
    promised_growth,
)

CAPTION = (
    "Quality on the left, and its cost on the right. Top left: on a stream with odd cycles, the "
    "two earlier reductions fall to 2/3 and 1/2 of the optimum, and the paper's does not. The "
    "other panels follow the paper's reduction as a sparse graph grows, at ε = 0.25, against an "
    "adaptive adversary. It keeps a ratio that greedy misses. Each update costs many black-box "
    "updates, but hardly more on a large graph than on a small one, so solving from scratch is "
    "soon more work."
)
_LOOKS: dict[str, dict[str, Any]] = {
    "Bernstein-Chen": {"color": PAPER, "marker": "o", "label": "this paper"},
    "unfolding": {"color": CITED, "marker": "s", "label": "unfolding"},
    "Stubbs-Williams": {"color": CITED, "linestyle": "-.", "label": "Stubbs-Williams"},
    "greedy": {"color": CONTROL, "marker": "^", "label": "greedy"},
    "from scratch": {"color": EXACT, "marker": "D", "label": "solving from scratch"},
}
_PANELS = {
    "odd cycles": ("Three reductions, on odd cycles", "weight / optimum"),
    "box": ("Cost in black-box updates", "box updates per update"),
    "quality": ("Quality as the graph grows", "worst weight / optimum"),
    "work": ("Cost in all counted work", "steps per update"),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, height=2.4)
    for ax, (panel, (title, measure)) in zip(axes, _PANELS.items(), strict=True):
        rows = table[table.panel == panel]
        for series, points in rows.groupby("series", sort=False):
            if series == "bound":
                promised(ax, points.y, points.x, "promised, 1 − ε")
            else:
                ax.plot(points.x, points.y, markevery=len(points) // 11 + 1, **_LOOKS[str(series)])
        if panel == "box":
            promised_growth(ax, rows.x, rows.y.iloc[0], "allowed growth, log⁴ n")
        if panel == "odd cycles":
            ax.set(xlabel="updates")
        else:
            ax.set(xlabel="vertices, n", xscale="log")
        if panel in ("box", "work"):
            ax.set(yscale="log")
            ax.set_ylim(bottom=rows.y.min() / 3)
            ax.legend(loc="upper left")
        else:
            ax.set(ylim=(0.28, 1.03))
            ax.legend(loc="lower left", ncols=2, columnspacing=1)
        ax.set(title=title, ylabel=measure)
    return figure
