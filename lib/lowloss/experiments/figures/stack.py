import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from lowloss.experiments.style import CONTEXT, PAPER, panels

CAPTION = (
    "How the reductions stack. Each box is a problem, and each arrow solves the problem above it "
    "given a solution of the one below. The shade tells what the problem's error is measured in."
)
_SHADES = {"multiplicative": 0.3, "additive": 0.15, "unweighted": 0.03}


def draw(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=0.72 * len(table))
    for level, row in enumerate(table.itertuples()):
        box = FancyBboxPatch(
            (0.03, -level - 0.19),
            0.94,
            0.38,
            "round,pad=0.012",
            mutation_aspect=5,
            facecolor=(PAPER, _SHADES[str(row.kind)]),
            edgecolor=PAPER,
        )
        ax.add_patch(box)
        ax.text(0.04, -level, str(row.problem), va="center", fontsize=9)
        ax.text(0.96, -level, str(row.kind), va="center", ha="right", fontsize=7.5, style="italic")
        if level < len(table) - 1:
            arrow = {"arrowstyle": "-|>", "color": CONTEXT}
            ax.annotate("", (0.08, -level - 0.76), (0.08, -level - 0.24), arrowprops=arrow)
            ax.text(0.11, -level - 0.5, str(row.step), va="center", fontweight="bold", fontsize=8)
            ax.text(0.96, -level - 0.5, str(row.where), va="center", ha="right", fontsize=8)
    ax.set(xlim=(0, 1), ylim=(0.65 - len(table), 0.35))
    ax.set_axis_off()
    return figure
