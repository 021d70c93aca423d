"""The figures of this topic, each drawn from its table alone."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTEXT,
    CONTROL,
    EXACT,
    PAPER,
    VARIANT,
    log_ticks,
    panels,
    promised,
    spread,
)
from lowloss.experiments.harness.gallery import captioned


@captioned(
    "Algorithm 3, over a matcher that hides all that it may. Top: with probes no row is wrong, "
    "once the last loop is repaired; without them the errors come near the bound. Bottom left: the "
    "probes follow the fourth root of ε, and not the square root that the lemma states. Bottom "
    "right: with keepers, a query deletes at most 2n edges. Deleting the matched edges one by one "
    "would repair the loop too, but costs more. Bands span seeds and queries."
)
def omv_decremental_figure(table: pd.DataFrame) -> Figure:
    figure, (sampled, unsampled, probes, deletions) = panels(2, 2, height=2.6)
    full, bare = table[table.sampling], table[~table.sampling]
    _errors(sampled, full, "Error, with probes")
    _errors(unsampled, bare, "Error, without probes")
    unsampled.set_ylim(top=1.45 * unsampled.get_ylim()[1])
    unsampled.legend(loc="upper right")
    sampled.legend(loc="upper center")

    repaired = full[full.loop == "repaired"]
    bounds = repaired.groupby("eps").first()
    spread(probes, repaired, "eps", "probes", color=PAPER, label="Algorithm 3")
    promised(probes, bounds["probe bound"], bounds.index, label="corrected bound")
    probes.plot(
        bounds["stated probe bound"],
        color=CONTEXT,
        linestyle=":",
        label="as stated",
    )
    probes.set(title="The probes", ylabel="probes for a query", yscale="log")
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


@captioned(
    "Lemma 7.4, as the period Q between rebuilds grows. Updates get cheaper and the list that a "
    "query scans gets longer, so Q is best set to what a query costs anyway. The error stays that "
    "of the decremental structure; without the list it grows with Q."
)
def omv_rebuilding_figure(table: pd.DataFrame) -> Figure:
    figure, (updates, scans, errors) = panels(3, height=2.7)
    real, forgetful = table[~table.forgetful], table[table.forgetful]
    for ax, column, bound, label in (
        (updates, "work per update", real.n**2 / real.period + 1, "n² / Q + 1"),
        (scans, "longest scan", real.period, "Q"),
        (errors, "error", real.gamma * real.n, "γ n"),
    ):
        ax.plot(real.period, real[column], color=PAPER, marker="o", label="Lemma 7.4")
        promised(ax, bound, real.period, label=label)
        log_ticks(ax, real.period)
        ax.set(xlabel="period, Q")
    errors.plot(forgetful.period, forgetful.error, color=CONTROL, marker="o", label="no list")
    updates.set(title="An update", ylabel="entries read, amortised", yscale="log")
    scans.set(title="A query", ylabel="longest list scanned", yscale="log")
    errors.set(title="The error", ylabel="most wrong rows", ylim=(0, None))
    updates.legend(loc="lower left")
    scans.legend(loc="lower right")
    errors.legend(loc="upper left")
    return figure


@captioned(
    "Theorem 7.6 when every OMv answer is wrong in γn rows: the least ratio over an adaptive "
    "stream. Aimed errors cost a few times γ, at either size, so the matching keeps 1 - ε while γ "
    "is well below ε. Random errors cost almost nothing, since what one answer hides, a later one "
    "shows. At γ = 0 the loss is laziness alone. Bands span three seeds."
)
def omv_gamma_figure(table: pd.DataFrame) -> Figure:
    figure, (ax,) = panels(height=3.1)
    for (errors, n), rows in table.groupby(["errors", "n"]):
        look = {} if n == table.n.min() else {"marker": "s", "linestyle": ":"}
        colour = PAPER if errors == "aimed" else VARIANT
        spread(ax, rows, "gamma", "ratio", color=colour, label=f"{errors} errors, n = {n}", **look)
    spread(ax, table, "gamma", "greedy", color=CONTROL, marker="", label="greedy, with no OMv")
    promised(ax, 1 - table.eps.iloc[0], label="1 - ε")
    ticks = sorted(set(table.gamma))
    ax.set_xscale("symlog", linthresh=ticks[1], linscale=0.3)
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    ax.set(xlabel="γ, the share of wrong rows", ylabel="least ratio to the optimum")
    ax.set(xlim=(-0.2 * ticks[1], 1.2 * ticks[-1]), ylim=(0.2, 1))
    ax.legend(loc="lower left", ncols=3)
    return figure


@captioned(
    "The whole chain of Theorem 1.9, from the empty graph, over an approximate matcher that can "
    "only delete. Left: the misleading edges arrive first, then the good ones, and then an "
    "adversary moves matched edges. Each jump is a search. Right: the OMv answers behind that "
    "matching really are wrong, once Lemma 7.4 has handed its list to the matcher."
)
def omv_chain_figure(table: pd.DataFrame) -> Figure:
    figure, (sizes, errors) = panels(2, height=2.9)
    updates = table["update"]
    sizes.plot(updates, table.optimum, color=EXACT, label="optimum")
    sizes.plot(updates, table["size"], color=PAPER, label="the chain")
    sizes.plot(updates, table.greedy, color=CONTROL, label="greedy")
    promised(sizes, (1 - table.eps) * table.optimum, updates, label="1 - ε of the optimum")
    sizes.set(title="The matching", xlabel="update", ylabel="matched edges")
    sizes.legend(loc="lower right")

    errors.plot(updates, table["wrong now"], "o", color=PAPER, markersize=3, label="one search")
    bound = 3 * table.matcher_eps.iloc[0] ** 0.5 * table.n.iloc[0]
    promised(errors, bound, label="Lemma 7.5's bound")
    errors.set(title="The OMv answers", xlabel="update", ylabel="most wrong rows in an answer")
    errors.set_ylim(top=1.3 * errors.get_ylim()[1])
    errors.legend(loc="upper left")
    return figure


@captioned(
    "Left: what one update of the graph costs in the chain of Theorem 1.9. OMv queries get rarer "
    "as n grows, and each may send the matcher 2n deletions, so those grow more slowly than n. "
    "Right: the least ratio, as the decremental matcher is allowed more error."
)
def omv_chain_costs_figure(table: pd.DataFrame) -> Figure:
    figure, (costs, ratios) = panels(2, height=2.9)
    by_size = table[table.matcher_eps == table.matcher_eps.mode()[0]]
    updates = by_size["graph updates"]
    allowed = (2 * by_size.n * by_size["OMv queries"] + by_size["OMv updates"]) / updates
    promised(costs, allowed, by_size.n, label="deletions allowed")
    for link, colour, marker in (("matcher deletions", PAPER, "o"), ("OMv queries", CONTEXT, "s")):
        costs.plot(by_size.n, by_size[link] / updates, color=colour, marker=marker, label=link)
    log_ticks(costs, by_size.n)
    costs.set(title="Traffic", xlabel="vertices, n", yscale="log")
    costs.set_ylabel("count for each update of the graph")
    costs.legend(loc="center right", bbox_to_anchor=(1, 0.42))

    by_error = table[table.n == table.n.mode()[0]].sort_values("matcher_eps")
    ratios.plot(by_error.matcher_eps, by_error.ratio, color=PAPER, marker="o", label="the chain")
    ratios.plot(by_error.matcher_eps, by_error.greedy, color=CONTROL, label="greedy")
    promised(ratios, 1 - table.eps.iloc[0], label="1 - ε")
    log_ticks(ratios, by_error.matcher_eps)
    ratios.set(title=f"Accuracy, at n = {by_error.n.iloc[0]}", xlabel="the matcher's error")
    ratios.set(ylabel="least ratio to the optimum", ylim=(0.2, 1))
    ratios.legend(loc="lower left")
    return figure
