import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CITED, CONTEXT, CONTROL, panels, promised

CAPTION = (
    "Cells read by each query. A query that adds a rectangle (a dot) is dear, and later queries "
    "on those cells are cheap; all the others stay under the dashed bound. Without rectangles the "
    "cost never falls. The grey band is the step that only the polynomial method would shorten."
)
TITLES = {"product": "Matrix-vector products", "matching": "Induced matching queries"}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=3.5, sharey=True)
    n, limit = table.n.max(), table.limit.max()
    for ax, (task, title) in zip(axes, TITLES.items(), strict=True):
        own, control = (table[(table.task == task) & (table.limit == z)] for z in (limit, 1))
        added = own[own.rectangles > own.rectangles.shift(fill_value=0)]
        ax.plot(control["query"], control.cells / n**2, color=CONTROL, label="cells, no rectangles")
        ax.plot(own["query"], own.cells / n**2, color=CITED, label=f"cells, Z = {limit}")
        ax.plot(added["query"], added.cells / n**2, "o", color=CITED, label="a rectangle is added")
        ax.plot(own["query"], own.listed / n**2, ":", color=CITED, label="list entries")
        pairs = own.signature_pairs / n**2
        ax.plot(
            own["query"], pairs, color=CONTEXT, lw=5, alpha=0.4, zorder=1, label="signature pairs"
        )
        promised(ax, n**-0.5 + 1 / limit, label="$n^{1.5} + n^2 / Z$")
        ax.set(title=title, xlabel="query", ylim=(2e-4, 6))
        ax.set_yscale("log", nonpositive="mask")
        ax.legend(loc="upper center", ncols=2, columnspacing=0.8, handlelength=1.6)
    axes[0].set_ylabel("count / $n^2$")
    return figure
