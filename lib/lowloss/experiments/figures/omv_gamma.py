import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, PAPER, VARIANT, panels, promised, spread

CAPTION = (
    "Theorem 7.6 when every OMv answer is wrong in γn rows: the least ratio over an adaptive "
    "stream. Aimed errors cost a few times γ, at either size, so the matching keeps 1 - ε while γ "
    "is well below ε. Random errors cost almost nothing, since what one answer hides, a later one "
    "shows. At γ = 0 the loss is laziness alone. Bands span three seeds."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=3.1)
    for (errors, n), rows in table.groupby(["errors", "n"]):
        look = {} if n == table.n.min() else {"marker": "s", "linestyle": ":"}
        colour = PAPER if errors == "aimed" else VARIANT
        spread(ax, rows, "gamma", "ratio", color=colour, label=f"{errors} errors, n = {n}", **look)
    spread(ax, table, "gamma", "greedy", color=CONTROL, marker="", label="greedy, with no OMv")
    promised(ax, 1 - table.eps.iloc[0], label="1 - ε")
    ticks = sorted(set(table.gamma))
    ax.set_xscale("symlog", linthresh=ticks[1], linscale=0.3)
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    ax.set(xlabel="γ, the share of wrong rows", ylabel="least ratio to the optimum")
    ax.set(xlim=(-0.2 * ticks[1], 1.2 * ticks[-1]), ylim=(0.2, 1))
    ax.legend(loc="lower left", ncols=3)
    return figure
