import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.figures._ors import LOOKS
from lowloss.experiments.fitting import exponent
from lowloss.experiments.style import log_ticks, panels, promised, spread

CAPTION = (
    "Reads for each update as the graph grows, on the hidden matchings. Sampling afresh is linear "
    "in n. The analysis predicts an exponent of 1/2 with the cache, and 1/3 with one level of "
    "recursion. The legend gives the fitted exponents, which are lower because reading the cache "
    "adds the same constant at every size."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=2.9)
    for variant, look in LOOKS.items():
        rows = table[table.variant == variant]
        label = f"{variant}: {exponent(rows.n, rows.reads):.2f}"
        spread(ax, rows, "n", "reads", label=label, **look)
    cached = table[table.variant == "cache"].groupby("n").reads.median()
    guide = cached.iloc[0] * (cached.index / cached.index[0]) ** 0.5
    promised(ax, guide, cached.index, label="slope 1/2")
    log_ticks(ax, table.n)
    ax.set(xlabel="vertices on each side, n", ylabel="probes and list entries", yscale="log")
    ax.legend(loc="upper left")
    return figure
