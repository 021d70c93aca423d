"""Where the exponent of the main theorem comes from, and how near each factor is to its bound."""

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import CONTROL, PAPER, panels
from lowloss.experiments.harness.gallery import captioned

# The search's factors, in shades of the paper's blue.
_SHARES = {
    "phases": "#003B5C",
    "steps": "#0072B2",
    "turns": "#56B4E9",
    "samples in the search": "#C4E4F7",
}


@captioned(
    "The exponent of 1/ε in the time of an update, split among the counts that are multiplied. "
    "Nearly all of it is the search's. The top bar is the paper's, and the third is what the "
    "library runs with the paper's constants. The last three are our own observations."
)
def exponents_figure(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=3.1)
    shares = table.set_index("method").filter(like="from ").rename(columns=lambda name: name[5:])
    totals, start = shares.sum(axis=1), 0 * shares.phases
    parts = {name: (shares[name], colour) for name, colour in _SHARES.items()}
    parts["all the layers above"] = totals - shares[list(_SHARES)].sum(axis=1), "#D9D9D9"
    for number, (name, (widths, colour)) in enumerate(parts.items()):
        bars = ax.barh(shares.index, widths, left=start, color=colour, label=name, ec="white")
        labels = [f"{width}" if width else "" for width in widths]
        ink = "white" if number < 2 else "black"
        ax.bar_label(bars, labels, label_type="center", color=ink, fontsize=7.5)
        start = start + widths
    ax.bar_label(bars, [f"= {total}" for total in totals], padding=4, fontweight="bold")
    ax.set(xlabel="exponent of 1/ε", xlim=(0, 1.11 * totals.max()))
    ax.invert_yaxis()
    ax.grid(False)
    figure.legend(loc="outside upper center", ncols=len(parts), columnspacing=1.2, handlelength=1)
    return figure


@captioned(
    "Each count of the search and of Lemma 5.7, as a share of the bound that its proof gives. "
    "Every sound run is at or left of the dashed line, and every count has a control beyond it. "
    "Runs in which the count is zero are not drawn."
)
def factors_figure(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=2.9)
    factors = list(table.factor.unique())
    drawn = table[(table.measured > 0) & (table.bound > 0)]
    for run, label, colour, marker in (
        ("sound", "the library", PAPER, "o"),
        ("control", "control", CONTROL, "x"),
    ):
        rows = drawn[drawn.run == run]
        shares, places = rows.measured / rows.bound, rows.factor.map(factors.index)
        ax.scatter(shares, places, color=colour, marker=marker, label=label, alpha=0.7)
    ax.axvline(1, color="black", linestyle="--", linewidth=1, label="the proof's bound")
    ax.set_yticks(range(len(factors)), factors)
    ax.set(xscale="log", xlabel="count / bound", ylim=(len(factors) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=3)
    return figure
