import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    ORANGE,
    legend_below,
    log_ticks,
    panels,
    promised,
    spread,
)

CAPTION = (
    "How much of each bound the practical parameters use (top), and the queries that they make "
    "(bottom), as ε and the oracle's α and β vary one at a time. Lines are medians, and bands span "
    "families and seeds. A weak α costs queries; an additive error β is what breaks the bounds."
)
_AXES = {"eps": "ε", "alpha": "α", "beta": "β"}
_SHARES = {
    "loss share": ("loss / εWn", BLUE),
    "deleted share": ("largest deleted set / θn", ORANGE),
    "blossom share": ("largest blossom × ε²", GREEN),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(3, 2, height=2.1, sharey="row", sharex="col")
    for (varied, symbol), shares, cost in zip(_AXES.items(), axes[:3], axes[3:], strict=True):
        rows = table[table.varied == varied]
        for column, (label, colour) in _SHARES.items():
            spread(shares, rows, varied, column, color=colour, label=label)
        promised(shares, 1)
        spread(cost, rows, varied, "queries", color="#444444")
        log_ticks(cost, rows[varied])
        cost.set(xlabel=symbol, yscale="log")
    axes[0].set_yscale("symlog", linthresh=0.01, linscale=0.5)
    axes[0].set_yticks([0, 0.01, 0.1, 1, 10], ["0", "0.01", "0.1", "1", "10"])
    axes[0].set(ylabel="share of the bound", ylim=(-0.002, None))
    axes[3].set_ylabel("queries to the oracle")
    legend_below(figure)
    return figure
