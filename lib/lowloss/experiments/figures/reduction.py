import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    ORANGE,
    PINK,
    RED,
    log_ticks,
    panels,
    promised,
    spread,
)

CAPTION = (
    "The whole reduction. Top left: its ratio after every update. Top right: its ratio when the "
    "black box spends all of a given error; each dashed line is one ε's promise. Bottom: the "
    "updates sent to black boxes for each update of the graph, against n and against ε. Lines "
    "are medians, and bands span seeds."
)
COLOURS = BLUE, ORANGE, GREEN, PINK


def draw(table: pd.DataFrame) -> Figure:
    figure, (ratios, errors, by_n, by_eps) = panels(2, 2, height=2.5)
    part = {name: table[table.panel == name] for name in table.panel.unique()}

    for colour, (name, rows) in zip(
        COLOURS, part["ratio"].groupby("series", sort=False), strict=False
    ):
        spread(ratios, rows, "x", "y", color=colour, marker="", linewidth=1.1, label=name)
    floor = 1 - part["ratio"].eps.max()
    promised(ratios, floor, label="_promised")
    ratios.annotate(
        "promised",
        (1, floor),
        (0, 3),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        ha="right",
        fontsize=7.5,
    )
    ratios.set(
        title="After every update",
        xlabel="update",
        ylabel="weight / optimum",
        ylim=(floor - 0.09, 1.01),
    )
    ratios.legend(loc="lower center", ncols=2)

    for colour, (eps, rows) in zip(COLOURS, part["error"].groupby("eps"), strict=False):
        spread(errors, rows, "x", "y", color=colour, label=f"ε = {eps:g}")
        errors.axhline(1 - rows.eps.max(), color=colour, linestyle="--", linewidth=0.8)
    errors.set(
        title="On an inaccurate black box",
        xlabel="error of the black box",
        ylabel="weight / optimum",
        xscale="log",
    )
    errors.set_xlim(left=part["error"].x.min() / 2.5)  # room for the legend
    errors.legend(loc="lower left")

    for name, colour in (("not lazy", RED), ("practical", BLUE), ("with thresholds", GREEN)):
        spread(by_n, part["n"][part["n"].series == name], "x", "y", color=colour, label=name)
    by_n.legend(loc="lower right")
    spread(by_eps, part["eps"], "x", "y", color=BLUE)
    for ax, name, label in ((by_n, "n", "n"), (by_eps, "eps", "ε")):
        log_ticks(ax, part[name].x)
        ax.set(
            title=f"Cost against {label}",
            xlabel=label,
            ylabel="black-box updates / update",
            yscale="log",
            ylim=(200, 5e4),
        )
    return figure
