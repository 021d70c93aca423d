import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, PAPER, log_ticks, panels, promised

CAPTION = (
    "The trade that Lemma 6.7 offers. Top: more groups mean fewer samples and more products. "
    "Bottom: more graphs in a batch mean more corrections for each, but the products are shared, "
    "so their number hardly moves; asking the graphs one at a time needs k times as many. A block "
    "is one product of an n x n/D by an n/D x k matrix. Each dashed line is the lemma's term with "
    "our constants."
)
PANELS = [("D", "samples"), ("D", "blocks"), ("k", "corrections"), ("k", "blocks")]


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, height=2.5)
    for ax, (varied, term) in zip(axes, PANELS, strict=True):
        rows = table[table.varied == varied]
        real, alone = rows[rows.batched], rows[~rows.batched]
        per = 1 if term == "blocks" else real.k
        ax.plot(real[varied], real[term] / per, color=PAPER, marker="o", label="the oracle")
        if term == "blocks" and len(alone):
            ax.plot(alone[varied], alone[term], color=CONTROL, marker="o", label="one at a time")
        promised(ax, real[f"{term} allowed"] / per, real[varied])
        log_ticks(ax, real[varied])
        fixed = "k" if varied == "D" else "D"
        ax.set(
            title=f"{term.capitalize()}, at {fixed} = {real[fixed].iloc[0]}",
            xlabel="groups, D" if varied == "D" else "graphs, k",
            ylabel="for all k queries" if term == "blocks" else "for each query",
            yscale="log",
        )
        low, high = ax.get_ylim()
        ax.set_ylim(low, high * (high / low) ** 0.35)
        ax.legend(loc="upper right" if term == "samples" else "upper left", ncols=2)
    return figure
