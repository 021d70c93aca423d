"""The figures of this topic, each drawn from its table alone."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTEXT,
    CONTROL,
    ENGINE,
    panels,
    promised,
)
from lowloss.experiments.harness.gallery import captioned


@captioned(
    "The certified engine, which is not the paper's reduction, on a real stream and against an "
    "adversary. Its certified ratio (pale; the lowest since the last point, over all seeds) "
    "never falls below the dashed promise, and its true ratio lies above that. Greedy, run afresh "
    "at each point, keeps no such promise."
)
def engine_stream_figure(table: pd.DataFrame) -> Figure:
    shown = table[table.eps.isin([table.eps.min(), table.eps.max()])]
    figure, axes = panels(shown.input.nunique(), shown.eps.nunique(), height=2.5)
    runs = shown.sort_values("eps", kind="stable").groupby(["eps", "input"], sort=False)
    for ax, ((eps, name), run) in zip(axes, runs, strict=True):
        ax.plot(run.updates, run["true"], color=ENGINE, label="engine, true")
        pale: dict[str, Any] = {"color": ENGINE, "alpha": 0.35, "linewidth": 3}
        ax.plot(run.updates, run["lowest certified"], label="engine, certified", **pale)
        ax.plot(run.updates, run.greedy, color=CONTROL, label="greedy")
        promised(ax, 1 - eps, label="promised, 1 − ε")
        ax.set(title=f"{name}, ε = {eps:g}", xlabel="updates", ylabel="share of the optimum")
        lowest = min(run.greedy.min(), 1 - eps, 0.999)
        ax.set_ylim(lowest - 0.4 * (1 - lowest), 1 + 0.04 * (1 - lowest))
        ax.locator_params(axis="x", nbins=4)
        ax.legend(loc="lower center", ncols=2)
    return figure


@captioned(
    "The certified engine (violet) and its peers (grey) on a random graph with 50,000 edges, as "
    "recorded by the benchmark. Each line is one method: its speed on the left, where further "
    "right is faster, and the weight that it loses on the right, where further left is better. "
    "The engine's loss is at most its ε, which is marked in black. It gets its updates as one "
    "array unless the line says otherwise. LEMON follows updates by solving afresh each time that "
    "1% of the edges have changed."
)
def engine_peers_figure(table: pd.DataFrame) -> Figure:
    tasks = table.groupby("task", sort=False)
    heights = tasks.size().to_numpy()
    height = 0.16 * heights.mean() + 0.75
    figure, axes = panels(2, len(heights), height, sharey="row", height_ratios=heights)
    for speed, loss, (task, rows) in zip(axes[::2], axes[1::2], tasks, strict=True):
        rows = rows.sort_values(["eps", "per_second"], ascending=False)  # peers, with no eps, last
        colours = np.where(rows.eps.isna(), CONTEXT, ENGINE)
        lines = np.arange(len(rows))
        for ax, values in (speed, rows.per_second), (loss, 1 - rows.quality):
            ax.scatter(values, lines, 22, colours, zorder=3)
        for place in zip(rows.per_second, lines, strict=True):
            rounded = f"{float(f'{place[0]:.2g}'):,.0f}"
            speed.annotate(rounded, place, (5, 0), textcoords="offset points", va="center", size=7)
        loss.plot(rows.eps, lines, "|", color="black", ms=10, mew=1.3, label="promised, ε")
        unit = "updates" if str(task).startswith("updates") else "edges"
        speed.set(title=str(task).capitalize(), xlabel=f"{unit} per second", xscale="log")
        speed.set_xlim(table.per_second.min() / 2, table.per_second.max() * 40)
        speed.set_yticks(lines, list(map(_method_name, rows.method, rows.eps)))
        speed.set_ylim(len(rows) - 0.4, -0.6)
        loss.set_xscale("symlog", linthresh=1e-4, linscale=0.7)
        loss.set_xticks([0, 1e-4, 1e-3, 0.01, 0.1], ["0", "0.01%", "0.1%", "1%", "10%"])
        loss.set_xlim(-2e-5, 2 * max(0.1, 1 - table.quality.min()))
        loss.set_xlabel("share of the optimum lost")
    axes[1].legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, handlelength=1)
    return figure


def _method_name(method: str, eps: float) -> str:
    name = method.replace("lowloss", "engine").replace(" apply", "")
    name = name.replace(" insert/delete", ", single calls")
    return name if np.isnan(eps) else f"{name}, ε = {eps:g}"


@captioned(
    "Three everyday jobs, with one mark for each random instance. `min_weight_matching` always "
    "lies on the dashed optimum, which an independent solver found. Greedy often strands people "
    "who could have been paired (left). Where it pairs as many, it tends to pay more (right)."
)
def real_uses_figure(table: pd.DataFrame) -> Figure:
    figure, (missing, cost) = panels(2, height=2.9)
    jobs = list(table.job.unique())
    rank = table.groupby("job").cumcount()
    x = table.job.map(jobs.index) + 0.3 * (rank / max(rank.max(), 1) - 0.5)
    # Fewer pairs can be had for less, so costs are compared only between matchings of one size.
    table = table.assign(**{"greedy cost": table["greedy cost"][table["greedy missing"] == 0]})
    for ax, measure, bound in ((missing, "missing", 0), (cost, "cost", 1)):
        ax.plot(x - 0.2, table[measure], "o", color=ENGINE, ms=3, label="min_weight_matching")
        ax.plot(x + 0.2, table[f"greedy {measure}"], "x", color=CONTROL, ms=4, label="greedy")
        promised(ax, bound, label="optimum")
        ax.set_xticks(np.arange(len(jobs)), jobs)
    missing.set(title="Who is left out", ylabel="pairs fewer than possible")
    missing.locator_params(axis="y", integer=True)
    cost.set(title="The cost, when no pair is missed", ylabel="cost / optimum")
    figure.legend(handles=cost.lines, loc="outside lower center", ncols=3)
    return figure
