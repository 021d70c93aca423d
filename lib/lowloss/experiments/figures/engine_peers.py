import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PINK,
    SKY,
    legend_below,
    panels,
    share_scale,
)

CAPTION = (
    "Speed against loss for the certified engine and its peers, on G(n,m) with 50,000 edges, as "
    "recorded by the benchmark; lower right is better. The engine's points are labelled with ε. "
    "For updates, LEMON solves afresh after each 1% of the window."
)
_LOOKS = {  # by the start of a method's name; the first that fits counts
    "lowloss insert/delete": (SKY, "o"),
    "lowloss": (BLUE, "o"),
    "NetworKit Suitor": (ORANGE, "s"),
    "LEMON": (GREEN, "D"),
    "rustworkx": (PINK, "P"),
    "DynMatch random walk": (GREY, "^"),
    "DynMatch blossom": (GREY, "v"),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(table.task.nunique(), height=3.0, sharey=True)
    for ax, (task, rows) in zip(axes, table.groupby("task", sort=False), strict=True):
        for method, points in rows.groupby("method", sort=False):
            name = next(name for name in _LOOKS if str(method).startswith(name))
            colour, marker = _LOOKS[name]
            speed, loss = points.per_second, 1 - points.quality
            ax.plot(speed, loss, color=colour, marker=marker, linewidth=0.8, label=name)
            if name == "lowloss":
                for eps, place in zip(points.eps, zip(speed, loss, strict=True), strict=True):
                    ax.annotate(
                        f"{eps:g}", place, (5, -3), textcoords="offset points", color=BLUE, size=7
                    )
        unit = "updates" if str(task).startswith("updates") else "edges"
        ax.set(title=task, xlabel=f"{unit} per second", xscale="log")
        ax.margins(x=0.2)
        share_scale(ax, smallest=1e-4, largest=0.1)
    axes[0].set_ylabel("share of the optimum lost")
    legend_below(figure)
    return figure
