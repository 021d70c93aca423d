import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    RED,
    legend_below,
    panels,
    promised,
    share_scale,
    spread,
)

CAPTION = (
    "Lemma 5.11 on cliques of γ vertices, paired by single edges, against the least helpful "
    "(1/2, 0)-oracle. Algorithm 2 with one sample per blossom stays above its promise; as printed "
    "it finds nothing. One query on whole blossoms does better when the two sides are disjoint. "
    "Lines are medians, and bands span the seeds."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (found, cost) = panels(2, height=2.8)
    table = table.assign(share=table.found / table.best)
    for method, colour in (("Algorithm 2", BLUE), ("whole blossoms", GREEN), ("as printed", RED)):
        rows = table[table.method == method]
        spread(found, rows, "gamma", "share", color=colour, label=method)
        if method != "as printed":
            spread(cost, rows, "gamma", "queries", color=colour)
    bound = (table.promised / table.best).groupby(table.gamma).max()
    promised(found, bound, bound.index)
    share_scale(found, smallest=0.001, largest=1)
    found.set(title="Size of the answer", ylabel="share of the largest matching")
    cost.set(title="Cost", ylabel="queries to the oracle", yscale="log")
    for ax in (found, cost):
        ax.set(xlabel="blossom size γ", xticks=bound.index)
    legend_below(figure)
    return figure
