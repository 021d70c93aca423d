import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PINK,
    RED,
    SKY,
    legend_below,
    panels,
    promised,
    spread,
)

CAPTION = (
    "Algorithm 3 on a real decremental matcher. Left: the stage that finds each row; the matcher "
    "has work only when ε is so small that sampling skips most entries. Middle: wrong rows, "
    "against 3√ε n. Right: probes follow the fourth root of ε, not the square root that Lemma 7.5 "
    "states. Bands span seeds and queries."
)
STAGES = {
    "rows_by_sampling": ("found by sampling rows", SKY),
    "rows_by_columns": ("found by sampling columns", ORANGE),
    "rows_by_matching": ("found by the matcher", GREEN),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, (stages, errors, probes) = panels(3, height=3.1)
    table = table.assign(power=np.log10(table.eps), wrong=table.error / table.n)
    repaired = table[table.variant == "repaired"]
    found = repaired.groupby("power")[list(STAGES)].sum()
    shares = found.div(found.sum(axis=1), axis=0)
    labels, colours = zip(*STAGES.values(), strict=True)
    stages.stackplot(shares.index, shares.T, labels=labels, colors=colours, linewidth=0)
    stages.set(title="Who finds the rows", ylabel="share of rows found", ylim=(0, 1))
    stages.margins(x=0)

    for variant, colour in (("repaired", BLUE), ("no sampling", PINK), ("as printed", RED)):
        spread(
            errors, table[table.variant == variant], "power", "wrong", color=colour, label=variant
        )
    powers = np.linspace(table.power.min(), table.power.max(), 100)
    promised(errors, 3 * 10 ** (powers / 2), powers)
    errors.set(title="Error", ylabel="wrong rows / n")

    spread(probes, repaired, "power", "probes", color=BLUE)
    bounds = repaired.groupby("power").first()
    promised(probes, bounds["probe bound"], bounds.index)
    probes.plot(bounds["stated probe bound"], color=GREY, linestyle=":", label="bound as stated")
    probes.set(title="Cost", ylabel="probes per query", yscale="log")
    for ax in figure.axes:
        ax.set(xlabel="log₁₀ ε", xticks=[-12, -8, -4])
    legend_below(figure)
    return figure
