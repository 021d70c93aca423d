import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, GREEN, ORANGE, RED, legend_below, panels

CAPTION = (
    "The counted bounds of Appendix B. Each dot is one run of the search: its worst measurement as "
    "a share of the promised bound. Crosses are the controls, which must land beyond the line. "
    "Shares of zero are drawn at the left edge, and those above 100 at the right."
)
_NAMES = {
    "B.7": "largest structure",
    "B.8": "edges a loop leaves behind",
    "B.9": "active structures",
    "B.10": "deleted free and inner vertices",
    "B.11": "removed vertices",
    "B.12": "cut layer",
    "B.13": "matching among deleted edges",
    "B.14": "phases",
    "B.15": "answers in one loop",
    "B.16": "adjacency queries",
}


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=3.7)
    row = table.statement.map({name: i for i, name in enumerate(_NAMES)})
    share = np.clip(table.measured / np.maximum(table.bound, 1e-9), 1e-4, 100)
    settings = [name for name in table.setting.unique() if name != "control"]
    for offset, (setting, colour) in enumerate(zip(settings, (BLUE, ORANGE, GREEN), strict=False)):
        own = table.setting == setting
        ax.scatter(
            share[own],
            row[own] + 0.22 * (offset - 1),
            s=9,
            color=colour,
            alpha=0.6,
            linewidth=0,
            label=f"{setting} limits",
        )
    own = table.setting == "control"
    ax.scatter(share[own], row[own], marker="x", s=28, color=RED, label="control")
    ax.axvline(1, color="black", linestyle="--", linewidth=1, label="promised")
    ax.set_xscale("log")
    ax.set_xticks(
        [1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100],
        ["≤ 0.0001", "0.001", "0.01", "0.1", "1", "10", "≥ 100"],
    )
    ax.set_yticks(range(len(_NAMES)), [f"{text} ({name})" for name, text in _NAMES.items()])
    ax.minorticks_off()
    ax.invert_yaxis()
    ax.set_xlabel("measured / promised")
    legend_below(figure, 5)
    return figure
