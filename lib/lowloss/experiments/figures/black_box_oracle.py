import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    ORANGE,
    PINK,
    RED,
    legend_below,
    log_ticks,
    panels,
    promised,
    spread,
)

CAPTION = (
    "A dynamic matcher as the oracle. Left: how far its answers to induced queries fall short, "
    "against the εn of Lemma 6.2. Right: the loss of the dynamic additive matcher, which climbs "
    "between rebuilds and stays under the bound of Lemma 6.1. Lines are medians, and bands span "
    "queries and seeds. The controls are red."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (answers, losses) = panels(2, height=3.0)
    queries, updates = table[table.panel == "oracle"], table[table.panel == "lazy"]
    for series, colour, label in (
        ("lazy", BLUE, "lazy black box"),
        ("spendthrift", ORANGE, "spendthrift black box"),
        ("no pendants", RED, "control"),
    ):
        spread(answers, queries[queries.series == series], "x", "y", color=colour, label=label)
    errors = sorted(queries.x.unique())
    for series, colour, label in (
        ("oblivious", GREEN, "sliding window"),
        ("adaptive", PINK, "adaptive adversary"),
        ("never rebuilt", RED, "control"),
    ):
        rows = updates[updates.series == series]
        spread(losses, rows, "x", "y", color=colour, label=label, marker="")
    promised(answers, errors, errors)
    promised(losses, 3)
    log_ticks(answers, errors)
    answers.set_yscale("symlog", linthresh=0.005, linscale=0.4)
    ticks = [0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
    answers.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    answers.yaxis.set_minor_locator(NullLocator())
    answers.set_ylim(-0.0015, 0.2)
    answers.set(title="Lemma 6.2", xlabel="ε of the black box", ylabel="missing edges / n")
    losses.set(title="Lemma 6.1", xlabel="update", ylabel="loss / (ε W n)", ylim=(0, 6))
    legend_below(figure, 3)
    return figure
