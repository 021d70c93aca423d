import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CITED, CONTEXT, CONTROL, panels

CAPTION = (
    "An ordered Ruzsa-Szemerédi graph, taken from a run. A square in row i and column j means that "
    "an edge of matching j has both its ends in matching i. The definition forbids that above the "
    "diagonal. The finds come close already, and thinning removes the rest. Squares remain below "
    "the diagonal, which is why the graph is only an *ordered* one."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=3.9)
    for ax, (stage, rows) in zip(axes, table.groupby("stage", sort=False), strict=True):
        count = rows.host.max()
        for label, colour, chosen in (
            ("its own edges", CITED, rows[rows.other == rows.host]),
            ("an earlier edge", CONTEXT, rows[rows.other < rows.host]),
            ("a later edge", CONTROL, rows[rows.other > rows.host]),
        ):
            label = f"{label}: {chosen.edges.sum()}"
            ax.plot(
                chosen.other, chosen.host, "s", color=colour, ms=170 / count, mew=0, label=label
            )
        ax.set(title=f"{stage}: {count} matchings", xlabel="matching j", ylabel="matching i")
        ax.set(xlim=(0, count + 1), ylim=(count + 1, 0), aspect="equal")
        ax.grid(visible=False)
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2)
    return figure
