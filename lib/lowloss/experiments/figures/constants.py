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
    share_scale,
    spread,
)

CAPTION = (
    "How much of two bounds the practical parameters use, and the queries that they make, as ε and "
    "the oracle's α and β vary one at a time. Lines are medians; bands span families and seeds. "
    "A weak α only costs queries; it is the additive error β that breaks the bound on the loss."
)
_COLUMNS = {"eps": "ε", "alpha": "α", "beta": "β"}
_ROWS = {
    "loss share": ("loss / εWn", BLUE),
    "deleted share": ("largest deleted set / θn", ORANGE),
    "queries": ("queries to the oracle", GREEN),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(3, 3, height=1.65, sharey="row", sharex="col")
    for row, (measure, (label, colour)) in enumerate(_ROWS.items()):
        axes[3 * row].set_ylabel(label)
        for ax, (knob, symbol) in zip(axes[3 * row :], _COLUMNS.items(), strict=False):
            runs = table[table.varied == knob]
            spread(ax, runs, knob, measure, color=colour)
            if measure == "queries":
                log_ticks(ax, runs[knob])
                ax.set(xlabel=symbol, yscale="log")
            else:
                promised(ax, 1)
                share_scale(ax, smallest=0.01, largest=10)
    legend_below(figure)
    return figure
