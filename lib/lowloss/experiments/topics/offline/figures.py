"""The figures of this topic, each drawn from its table alone."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from lowloss.experiments.drawing.style import (
    CITED,
    CONTEXT,
    CONTROL,
    PAPER,
    SECOND_VARIANT,
    log_ticks,
    panels,
    promised,
)
from lowloss.experiments.harness.fitting import exponent
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.topics.offline.product_costs import best_exponent, product_exponent

PANELS = [
    ("D", "samples", "More groups, fewer samples", "samples for each query"),
    ("D", "blocks", "More groups, more products", "products for the batch"),
    ("k", "corrections", "More graphs, more corrections", "corrections for each query"),
    ("k", "blocks", "More graphs, the same products", "products for the batch"),
]


def _plain_log_scale(ax: Axes) -> None:
    """Make the y axis logarithmic, with ticks at 1, 3, 10, 30 and so on, written out."""
    ax.set_yscale("log")
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())


@captioned(
    "The trade that Lemma 6.7 offers. Top: more groups mean fewer samples and more products. "
    "Bottom: more graphs in a batch mean more corrections for each, but the products are shared, "
    "so their number hardly moves; asking the graphs one at a time needs k times as many. Products "
    "are counted in units of an n x n/D by an n/D x k matrix. All axes are logarithmic."
)
def offline_oracle_figure(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2, height=2.5)
    for ax, (varied, term, title, counted) in zip(axes, PANELS, strict=True):
        rows = table[table.varied == varied]
        real, alone = rows[rows.batched], rows[~rows.batched]
        per = 1 if term == "blocks" else real.k
        ax.plot(real[varied], real[term] / per, color=PAPER, marker="o", label="the oracle")
        if term == "blocks" and len(alone):
            label = "one graph at a time"
            ax.plot(alone[varied], alone[term], color=CONTROL, marker="s", label=label)
        promised(ax, real[f"{term} allowed"] / per, real[varied], "the lemma's bound")
        log_ticks(ax, real[varied])
        _plain_log_scale(ax)
        fixed, name = ("k", "groups, D") if varied == "D" else ("D", "graphs, k")
        ax.set(title=title, xlabel=f"{name} (at {fixed} = {real[fixed].iloc[0]})", ylabel=counted)
    figure.legend(*axes[-1].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


RUN_TITLES = {"6.7": "The oracle alone (6.7)", "1.6": "Unweighted (1.6)", "1.7": "Weighted (1.7)"}
METHOD_LOOKS = {
    "schoolbook": (PAPER, "o"),
    "Strassen": (CITED, "s"),
    "rectangular": (SECOND_VARIANT, "D"),
}


@captioned(
    "Where n^0.58 comes from. Top left, the formula: a larger batch makes the products cheaper and "
    "the rest dearer, and the best batch is where the lines cross. The other panels take the "
    "largest deal of each real run, and show its cost by three methods, divided by k N for the "
    "updates that share it and by N^0.58. A flat line would have the exponent 0.58; the fitted "
    "exponent stands at the end of each. Only the schoolbook method is ever run."
)
def offline_exponent_figure(table: pd.DataFrame) -> Figure:
    figure, (formula, *measured) = panels(2, 2, height=2.7)
    xs = np.linspace(0.4, 1, 61)
    formula.plot(xs, xs, color=CONTEXT, linestyle=":", label="samples and corrections")
    for method, (colour, marker) in METHOD_LOOKS.items():
        formula.plot(xs, [product_exponent(x, method) for x in xs], color=colour)
        best = best_exponent(method)
        formula.plot(best, best, color=colour, marker=marker, label=f"{method} products")
        formula.annotate(
            f"{best:.2f}", (best, best), (0, 9), textcoords="offset points", ha="center"
        )
    formula.set(
        title="The formula",
        xlabel="x, for batches of $k = n^x$",
        ylabel="exponent of n for each update",
        ylim=(0.35, 1.1),
    )
    for ax, (run, title) in zip(measured, RUN_TITLES.items(), strict=True):
        rows = table[table.run.astype(str) == run]
        for method, (colour, marker) in METHOD_LOOKS.items():
            cost = rows[f"sweep, {method}"]
            scaled = cost / rows.side**0.58
            ax.plot(rows.side, scaled, color=colour, marker=marker)
            end = rows.side.iloc[-1] * 1.15, scaled.iloc[-1]
            ax.annotate(f"{exponent(rows.side, cost):.2f}", end, va="center")
        promised(ax, [3] * len(rows), rows.side, label="the bound, $3 N^{0.58}$")
        log_ticks(ax, rows.side)
        _plain_log_scale(ax)
        ax.set(
            title=title,
            xlabel="vertices on a side, N",
            ylabel="cost of a deal / ($k N^{1.58}$)",
            xlim=(rows.side.min() / 1.2, rows.side.max() * 1.9),
            ylim=(0.1, 60),
        )
    lines = formula.get_legend_handles_labels()[0]
    handles = [*lines[1:], lines[0], measured[0].lines[-1]]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure


@captioned(
    "The offline matcher's worst ratio, on triangles that exchange their tips. It stays above "
    "1 − ε. Greedy does not, and neither does the same algorithm with one piece taken out."
)
def offline_matchings_figure(table: pd.DataFrame) -> Figure:
    streams = list(table.groupby("stream", sort=False))
    figure, axes = panels(len(streams), height=1.7)
    for ax, (stream, steps) in zip(axes, streams, strict=True):
        worst = steps.groupby(
            "variant" if "variant" in steps else [REAL] * len(steps), sort=False
        ).ratio.min()
        colours = [PAPER if variant == REAL else CONTROL for variant in worst.index]
        ax.scatter(worst, worst.rename({REAL: "the offline matcher"}).index, color=colours)
        ax.axvline(1 - steps.eps.iloc[0], color="black", linestyle="--", linewidth=1)
        ax.set(title=RUN_TITLES["1.6" if "unweighted" in str(stream) else "1.7"])
        ax.set(xlabel="least weight / optimum", ylim=(len(worst) - 0.5, -0.5))
    return figure
