import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTEXT, CONTROL, PAPER, VARIANT, panels, promised, spread

CAPTION = (
    "Algorithm 3, over a matcher that hides all that it may. Top left: with the paper's sampling "
    "the matcher has work only at a tiny ε, where no row may be wrong; none is, once the last loop "
    "is repaired. Top right: without sampling the matcher does everything, and its errors come "
    "near the bound. Bottom: the probes follow the fourth root of ε, not the square root that the "
    "lemma states, and a query deletes at most 2n edges. Bands span seeds and queries."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (sampled, unsampled, probes, deletions) = panels(2, 2, height=2.6)
    full, bare = table[table.sampling], table[~table.sampling]
    _errors(sampled, full, "Error, with sampling")
    _errors(unsampled, bare, "Error, without sampling")
    unsampled.set_ylim(top=1.45 * unsampled.get_ylim()[1])
    unsampled.legend(loc="upper right")
    sampled.legend(loc="upper center")

    repaired = full[full.loop == "repaired"]
    bounds = repaired.groupby("eps").first()
    spread(probes, repaired, "eps", "probes", color=PAPER, label="Algorithm 3")
    promised(probes, bounds["probe bound"], bounds.index, label="the proof's bound")
    probes.plot(bounds["stated probe bound"], color=CONTEXT, linestyle=":", label="as stated")
    probes.set(title="Sampling", ylabel="probes for a query", yscale="log")
    probes.legend(loc="lower right")

    for loop, colour in (("repaired", PAPER), ("edge by edge", VARIANT)):
        rows = full[full.loop == loop]
        spread(deletions, rows, "eps", "matcher_deletions", color=colour, label=loop)
    promised(deletions, 2 * repaired.n.iloc[0], label="2n")
    deletions.set(title="The matcher", ylabel="deletions for a query")
    deletions.set_ylim(top=1.25 * deletions.get_ylim()[1])
    deletions.legend(loc="upper right")
    for ax in figure.axes:
        ax.set(xlabel="the matcher's ε", xscale="log")
    return figure


def _errors(ax: Axes, rows: pd.DataFrame, title: str) -> None:
    for loop, colour, size in (("as printed", CONTROL, 7), ("repaired", PAPER, 4)):
        part = rows[rows.loop == loop]
        spread(ax, part, "eps", "error", color=colour, markersize=size, label=loop)
    eps = np.geomspace(rows.eps.min(), rows.eps.max(), 100)
    promised(ax, 3 * np.sqrt(eps) * rows.n.iloc[0], eps, label="3√ε n")
    ax.set(title=title, ylabel="wrong rows")
