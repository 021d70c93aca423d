import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CITED, CONTROL, ENGINE, EXACT, panels, share_scale

CAPTION = (
    "Speed against loss for the certified engine and its peers, on G(n,m) with 50,000 edges, as "
    "recorded by the benchmark; lower right is better. Each point of the engine is labelled with "
    "its ε, and lies on or under its dashed promise. For updates, LEMON solves afresh after each "
    "1% of the window."
)
_LOOKS = {  # by the start of a method's name; the first that fits counts
    "lowloss insert/delete": ("engine, single calls", ENGINE, "X"),
    "lowloss": ("engine", ENGINE, "o"),
    "NetworKit Suitor": ("Suitor (greedy)", CONTROL, "s"),
    "LEMON": ("LEMON", EXACT, "D"),
    "rustworkx": ("rustworkx", EXACT, "P"),
    "DynMatch random walk": ("DynMatch, walks", CITED, "^"),
    "DynMatch blossom": ("DynMatch, blossoms", EXACT, "v"),
}


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(table.task.nunique(), height=3.8, sharey=True)
    for ax, (task, rows) in zip(axes, table.groupby("task", sort=False), strict=True):
        for method, points in rows.groupby("method", sort=False):
            label, colour, marker = next(_LOOKS[x] for x in _LOOKS if str(method).startswith(x))
            speed, loss = points.per_second, 1 - points.quality
            ax.plot(speed, loss, color=colour, marker=marker, linestyle="", label=label)
            if label == "engine":
                by_eps = points.eps.sort_values().index
                ax.plot(speed[by_eps], loss[by_eps], color=ENGINE, linewidth=0.8)
                ax.hlines(points.eps, speed / 3, speed, "black", "--", lw=1, label="promised, ε")
                for eps, place in zip(points.eps, zip(speed, loss, strict=True), strict=True):
                    ax.annotate(
                        f"{eps:g}", place, (5, -3), textcoords="offset points", color=ENGINE, size=7
                    )
        unit = "updates" if str(task).startswith("updates") else "edges"
        ax.set(title=task, xlabel=f"{unit} per second", xscale="log")
        ax.margins(x=0.2)
        share_scale(ax, smallest=1e-4, largest=0.1)
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22))
    axes[0].set_ylabel("share of the optimum lost")
    return figure
