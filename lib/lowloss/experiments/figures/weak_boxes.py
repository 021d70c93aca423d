import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CITED, PAPER, panels, promised, spread

CAPTION = (
    "What unfolding has that the paper's reduction lacks. On a bipartite stream, over a black box "
    "that keeps only a share α of the largest matching, unfolding keeps α of the heaviest. The "
    "paper's reduction needs α very near 1: a box that hides the right edges leaves it nothing."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=2.8)
    for name, look in (
        ("unfolding", {"color": CITED, "marker": "s"}),
        ("unfolding, maximal box", {"color": CITED, "marker": "*", "markersize": 9, "ls": ""}),
        ("Bernstein-Chen", {"color": PAPER}),
    ):
        if len(rows := table[table.reduction == name]):
            spread(ax, rows, "share", "ratio", label=name, **look)
    shares = table.share.drop_duplicates().sort_values()
    promised(ax, shares * (1 - table.eps.max()), shares, label="unfolding's bound, α (1 − ε)")
    ax.set(xlabel="the black box's ratio α", ylabel="least weight / optimum", ylim=(-0.04, 1.04))
    ax.legend(loc="lower right", bbox_to_anchor=(0.92, 0.08), frameon=True)
    return figure
