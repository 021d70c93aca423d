import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, legend_below, panels, promised, spread

CAPTION = (
    "Left: the extension has O(1/ε) edges for each edge of the graph; the line is the median and "
    "the band spans all families and seeds. Right: the most weight lookups that one adjacency "
    "query on the contracted tight subgraph needed, one dot per round, against Lemma 5.13's γ²."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (size, cost) = panels(2)
    table = table.assign(levels=(1 / table.eps).round())
    spread(size, table, "levels", "edges per edge", color=BLUE, label="measured")
    levels = np.sort(table.levels.unique())
    promised(size, 6 * (levels + 1), levels)
    size.set(
        title="Size of the extension", xlabel="1 / ε", ylabel="edges per edge of G", xticks=levels
    )

    rounds = table[table.lookups > 0]
    cost.scatter(rounds.gamma, rounds.lookups, s=10, color=BLUE, alpha=0.5, linewidth=0)
    gamma = np.array([1, table.gamma.max()])
    promised(cost, gamma**2, gamma)
    cost.set(
        title="Cost of an adjacency query",
        xlabel="largest blossom γ",
        ylabel="weight lookups",
        xscale="log",
        yscale="log",
    )
    legend_below(figure)
    return figure
