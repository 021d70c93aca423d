import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.figures._ors import LOOKS
from lowloss.experiments.style import panels, promised, spread

CAPTION = (
    "Why there are phases. Left: the longer a phase, the fewer probes for each update, since a "
    "hidden matching is found once and then cached. Right: the lists grow with the phase, so all "
    "reads together are least at a length of order n^1.5. A second copy of the algorithm reads the "
    "lists for less, and moves the best length to the right."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, height=2.9)
    n = table.n.max()
    for ax, column in zip(axes, ("probes", "reads"), strict=True):
        for variant, look in LOOKS.items():
            spread(ax, table[table.variant == variant], "phase", column, label=variant, **look)
        ax.set(xlabel="updates in a phase", xscale="log", yscale="log")
    phases = table.phase.drop_duplicates().sort_values()
    promised(axes[0], n**2 / phases, phases, label="the whole matrix once a phase")
    axes[0].set(title="Probes of the matrix", ylabel="for each update")
    axes[0].legend(loc="lower left")
    axes[1].axvline(n**1.5, color="black", linestyle=":", linewidth=1, label="$n^{1.5}$")
    axes[1].set(title="Probes and list entries", yscale="linear", ylim=(0, None))
    axes[1].legend(loc="lower left")
    return figure
