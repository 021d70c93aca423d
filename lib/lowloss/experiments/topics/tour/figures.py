"""The figures of this topic, each drawn from its table alone."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from lowloss.experiments.drawing.style import CONTEXT, PAPER, panels
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.topics.low_loss.figures import draw_reductions
from lowloss.experiments.topics.scaling.figures import draw_by_degree
from lowloss.experiments.topics.tour.tables import as_stored

_SHADES = {"multiplicative": 0.3, "additive": 0.15, "unweighted": 0.03}


@captioned(
    "How the reductions stack. Each box is a problem, and each arrow solves the problem above it "
    "given a solution of the one below. The shade tells what the problem's error is measured in."
)
def stack_figure(table: pd.DataFrame) -> Figure:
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


@captioned(
    "(a) On a stream with odd cycles, the two earlier reductions fall to 2/3 and 1/2 of the "
    "optimum, and the paper's does not. (b) As the graph gets denser, one update of it costs no "
    "more updates of the black box, though our box works harder. Bands span three seeds."
)
def headline_figure(table: pd.DataFrame) -> Figure:
    figure, (earlier, density) = panels(2, height=2.9)
    cycles, degrees = as_stored(table, "odd cycles"), as_stored(table, "density")
    draw_reductions(earlier, cycles)
    earlier.set(title=f"(a) Beside earlier reductions, ε = {cycles.eps.max()}", ylim=(0.36, 1.02))
    earlier.legend(loc="lower left", labelspacing=0.25)
    draw_by_degree(density, degrees)
    density.set_title(f"(b) Cost against density, ε = {degrees.eps.max()}")
    density.legend(loc="lower left")
    return figure
