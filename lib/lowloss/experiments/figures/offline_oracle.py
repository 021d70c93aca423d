import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    ORANGE,
    PINK,
    SKY,
    legend_below,
    log_ticks,
    panels,
    spread,
)

CAPTION = (
    "The three costs of Lemma 6.7's oracle, per query and vertex. More groups (left) mean fewer "
    "samples but thinner products. More graphs (right) mean more corrections but fatter products. "
    "The shapes of the products are recorded, and priced at three exponents ω of matrix "
    "multiplication; only ω = 3 is run, and there batching gains nothing. Bands span seeds."
)
COSTS = {
    "samples": ("samples", ORANGE),
    "corrections": ("corrections", PINK),
    "omega 3": ("products, ω = 3", BLUE),
    "omega 2.81": ("priced at ω = 2.81", SKY),
    "omega 2.37": ("priced at ω = 2.37", GREEN),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=3.1, sharey=True)
    for ax, varied, fixed in zip(axes, ("D", "k"), ("k", "D"), strict=True):
        rows = table[table.varied == varied]
        for column, (label, colour) in COSTS.items():
            spread(ax, rows, varied, column, color=colour, label=label)
        log_ticks(ax, rows[varied])
        ax.set(title=f"{fixed} = {rows[fixed].iloc[0]}", yscale="log")
    axes[0].set(xlabel="groups, D", ylabel="operations / (k n)")
    axes[1].set(xlabel="graphs, k")
    legend_below(figure, columns=3)
    return figure
