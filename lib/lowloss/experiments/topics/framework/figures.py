"""The figures of this topic, each drawn from its table alone."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lowloss.experiments.drawing.sketches import INNER, OUTER, Sketch, draw_sketch, role_colours
from lowloss.experiments.drawing.style import (
    BLUE,
    CONTROL,
    GREEN,
    PAPER,
    SECOND_VARIANT,
    VARIANT,
    log_ticks,
    panels,
    promised,
    share_scale,
    spread,
)
from lowloss.experiments.harness.gallery import captioned


def round_sketch(table: pd.DataFrame, number: int, moment: str = "searched") -> Sketch:
    rows = table[(table["round"] == number) & (table.moment == moment)]
    vertices, edges, blossoms = (rows[rows.kind == kind] for kind in ("vertex", "edge", "blossom"))
    duals = ", ".join(
        f"z({name.replace('|', '')}) = {z:.3g}"
        for name, z in zip(blossoms.name, blossoms.value, strict=True)
    )
    return Sketch(
        title=f"round {number}" + (f":  {duals}" if duals else ""),
        positions={row.name: (row.across, row.up) for row in vertices.itertuples()},
        edges=[(*row.name.split("|"), f"{row.value:g}") for row in edges.itertuples()],
        matched=[name.split("|") for name in edges.name[edges.status == "matched"]],
        faint=[name.split("|") for name in edges.name[edges.status == "slack"]],
        colours=role_colours(
            *(vertices.name[vertices.status == role] for role in ("outer", "inner"))
        ),
        notes={row.name: f"{row.value:.3g}" for row in vertices.itertuples()},
        groups=[name.split("|") for name in blossoms.name],
    )


@captioned(
    "Algorithm 1 on a small graph: up to four of its rounds, each after the search and before the "
    "prices move. Numbers on edges are weights, and bold ones are prices. The free vertices get "
    "cheaper from round to round, which makes lighter edges tight and lets the matching grow."
)
def framework_rounds_figure(table: pd.DataFrame) -> Figure:
    rounds = np.unique(np.linspace(1, table["round"].max(), 4).round().astype(int))
    figure, axes = panels(2, (len(rounds) + 1) // 2, height=1.75)
    for ax in axes:
        ax.set_axis_off()
    for ax, number in zip(axes, rounds, strict=False):
        draw_sketch(ax, round_sketch(table, number))
    key = [
        Line2D([], [], color=BLUE, linewidth=3.5, label="matched"),
        Line2D([], [], color="#666666", linewidth=1.1, label="tight"),
        Line2D([], [], color="#B0B0B0", linestyle=":", label="not tight"),
        *(
            Line2D(
                [],
                [],
                linestyle="",
                marker=marker,
                markersize=8,
                color=edge,
                markerfacecolor=face,
                label=label,
            )
            for label, marker, face, edge in (
                ("outer", "o", OUTER, "black"),
                ("inner", "o", INNER, "black"),
                ("unfound", "o", "white", "black"),
                ("blossom", "s", "#E0F3EE", GREEN),
            )
        ),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=7, columnspacing=1.2)
    return figure


_LIMITS = {
    "practical": {"color": PAPER, "marker": "o", "label": "practical limits"},
    "paper": {"color": VARIANT, "marker": "s", "label": "the proofs' limits"},
    "starved": {"color": SECOND_VARIANT, "marker": "^", "label": "starved limits"},
}


@captioned(
    "Each mark is one run of the framework. Left: its final loss stays below the εWn of Lemma "
    "4.3, which greedy breaks once ε is small. Right: its largest deleted set, in the round where "
    "that comes nearest to the ε²tn of Lemma 5.7. The proofs' limits keep that bound. Limits "
    "below those that the lemma assumes can break it, while the loss stays small."
)
def framework_figure(table: pd.DataFrame) -> Figure:
    figure, (loss, deleted) = panels(2, height=2.9)
    values = sorted(table.eps.unique(), reverse=True)
    table = table.assign(place=table.eps.map(values.index))
    for slot, (setting, look) in enumerate(_LIMITS.items()):
        rows = table[table.setting == setting]
        _strip(loss, rows, "loss share", 0.2 * slot - 0.3, **look)
        _strip(deleted, rows, "deleted share", 0.24 * (slot - 1), **look)
    rows = table[table.setting == "practical"]
    _strip(loss, rows, "greedy share", 0.3, color=CONTROL, marker="x", label="greedy")
    for ax, smallest, largest in ((loss, 0.001, 10), (deleted, 0.01, 100)):
        promised(ax, 1)
        share_scale(ax, smallest, largest)
        ax.set_xticks(range(len(values)), [f"{eps:.3g}" for eps in values])
        ax.set_xlabel("ε")
    figure.legend(*loss.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    loss.set(title="Lemma 4.3: the loss", ylabel="loss / (ε W n)")
    deleted.set(title="Lemma 5.7: the deleted sets", ylabel="size / (ε² t n)")
    return figure


def _strip(ax: Axes, rows: pd.DataFrame, column: str, offset: float, **look: Any) -> None:
    """Draw a column of marks at each eps, spread sideways so that equal values stay visible."""
    sideways = 0.03 * (np.arange(len(rows)) % 5 - 2)
    ax.plot(rows.place + offset + sideways, rows[column], linestyle="", markersize=3.5, **look)


@captioned(
    "What a weaker oracle costs the framework, with the practical constants. Left: a small α only "
    "makes it ask more often, and less than the paper's factor of 1/α. Right: an additive error β "
    "does cost weight, but only at values far above the paper's ε^85. Lines are medians, and bands "
    "span families and seeds."
)
def constants_figure(table: pd.DataFrame) -> Figure:
    figure, (left, right) = panels(2)
    runs = table[table.varied == "alpha"].copy()
    exact = runs[runs.alpha == runs.alpha.max()].set_index(["family", "seed"]).queries
    runs["growth"] = runs.queries / runs.join(exact, ["family", "seed"], rsuffix="_1").queries_1
    spread(left, runs, "alpha", "growth", color=PAPER, label="measured")
    alphas = runs.alpha.sort_values().unique()
    promised(left, alphas.max() / alphas, alphas, "the paper's factor, 1/α")
    log_ticks(left, alphas)
    left.set(title="A smaller share of each matching", xlabel="the oracle's α", yscale="log")
    left.set_ylabel("queries, as a multiple of the fewest")
    left.legend()

    runs = table[table.varied == "beta"]
    spread(right, runs, "beta", "loss share", color=PAPER, label="measured")
    promised(right, 1)
    log_ticks(right, runs.beta)
    share_scale(right, smallest=0.01, largest=10)
    right.set(
        title="A few edges hidden in each answer", xlabel="the oracle's β", ylabel="loss / εWn"
    )
    right.legend(loc="upper left")
    return figure
