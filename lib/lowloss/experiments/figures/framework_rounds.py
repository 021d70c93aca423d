import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lowloss.experiments.drawing import INNER, OUTER, Sketch, draw_sketch, role_colours
from lowloss.experiments.style import BLUE, GREEN, panels

CAPTION = (
    "Algorithm 1 on a small graph: up to four of its rounds, each after the search and before the "
    "prices move. Numbers on edges are weights, and bold ones are prices. The free vertices get "
    "cheaper from round to round, which makes lighter edges tight and lets the matching grow."
)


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


def draw(table: pd.DataFrame) -> Figure:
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
