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
    "The framework's loss. Left: at the end of a run, against the εWn of Lemma 4.3; starved limits "
    "are outside the lemma's assumptions. Right: after every round, against the bound that Lemma "
    "5.2 derives from that round's duals and deleted sets. Lines are medians, and bands span "
    "families, oracles and seeds."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (final, rounds) = panels(2, height=2.9)
    scale = table["eps W n"] / table.eps
    table = table.assign(
        share=table.loss / table["eps W n"],
        relative=table.loss / scale,
        relative_bound=table["loss bound"] / scale,
    )
    for setting, colour in (("starved", ORANGE), ("practical", BLUE), ("paper", GREEN)):
        rows = table[table.setting == setting]
        spread(
            final,
            rows[rows["last"]],
            "eps",
            "share",
            color=colour,
            label=f"{setting} parameters",
        )
        rounds.scatter(
            rows.relative_bound, rows.relative, s=7, color=colour, alpha=0.6, linewidth=0
        )
    values = sorted(table.eps.unique())
    promised(final, 1)
    share_scale(final, smallest=0.001, largest=1)
    log_ticks(final, values)
    final.set(title="Lemma 4.3", xlabel="ε", ylabel="loss / (ε W n)")
    top = table.relative.max() * 1.1
    promised(rounds, [0, top], [0, top])
    rounds.set(title="Lemma 5.2", xlabel="bound / (W n)", ylabel="loss / (W n)")
    legend_below(figure)
    return figure
