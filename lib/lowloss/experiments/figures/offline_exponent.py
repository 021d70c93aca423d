import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.fitting import exponent
from lowloss.experiments.style import (
    CONTEXT,
    PAPER,
    SECOND_VARIANT,
    VARIANT,
    log_ticks,
    panels,
    promised,
)

CAPTION = (
    "Where n^0.58 comes from. In three panels the same real products, those of each run's largest "
    "sweep, are priced by three methods; the legends give the fitted slopes. The rectangular "
    "price keeps under 3 N^0.58. The products are still filling out their allowed shape, most of "
    "all in the weighted runs, so each slope is above its limit. Bottom right: the rounds of "
    "queries do not grow with N, and the sweeps grow slowly. Only schoolbook products are run."
)
TITLES = {"6.7": "The oracle alone (6.7)", "1.6": "Unweighted (1.6)", "1.7": "Weighted (1.7)"}
COLOURS = {"schoolbook": PAPER, "Strassen": VARIANT, "rectangular": SECOND_VARIANT}


def draw(table: pd.DataFrame) -> Figure:
    figure, (*priced, counts) = panels(2, 2, height=2.7)
    runs = {run: table[table.run.astype(str) == run] for run in TITLES}
    for ax, (run, rows) in zip(priced, runs.items(), strict=True):
        for method, colour in COLOURS.items():
            cost = rows[f"sweep, {method}"]
            label = f"{method}: {exponent(rows.side, cost):.2f}"
            ax.plot(rows.side, cost, color=colour, marker="o", label=label)
        promised(ax, 3 * rows.side**0.58, rows.side, label="$3 N^{0.58}$")
        log_ticks(ax, rows.side)
        ax.set(title=TITLES[run], ylabel="price of a sweep / (k N)", yscale="log", ylim=(3, 2e5))
        ax.legend(loc="upper left")
    for run, marker in (("1.6", "o"), ("1.7", "s")):
        for column, style in (("sweeps", "-"), ("rounds", ":")):
            rows, label = runs[run], f"{column}, {run}"
            counts.plot(rows.side, rows[column], marker + style, color=CONTEXT, label=label)
    log_ticks(counts, runs["1.6"].side.tolist() + runs["1.7"].side.tolist())
    counts.set(title="How many", ylabel="for one batch of k snapshots")
    counts.set_ylim(0, 1.5 * table.sweeps.max())
    counts.legend(loc="upper left", ncols=2)
    for ax in figure.axes:
        ax.set_xlabel("N, vertices on a side")
    return figure
