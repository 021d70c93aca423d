"""The figures of this topic, each drawn from its table alone."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from IPython.display import Image
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lowloss.core.dynamic import heaviest_first
from lowloss.core.graph import WeightedEdge
from lowloss.experiments.drawing.sketches import Sketch, sketch
from lowloss.experiments.drawing.style import CONTEXT, CONTROL, EXACT, panels
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.instances.bridged import BRIDGE, FLANK_TIP, GATE_TIP, LEAF, TRAP

_LOOKS = {
    "a heaviest matching": Line2D([], [], color=EXACT, alpha=0.55, linewidth=6),
    "greedy's matching": Line2D([], [], color=CONTROL, linewidth=2),
    "other edges": Line2D([], [], color=CONTEXT, linewidth=0.8),
}


@captioned(
    "A miniature of each family, with its weights. A heaviest matching is green, and greedy's is "
    "red; the titles give greedy's weight and the optimum. Vertices with no edge are left out."
)
def instances_figure(table: pd.DataFrame) -> Figure:
    families = table.groupby("family", sort=False)
    figure, axes = panels(2, math.ceil(len(families) / 2), height=2.4)
    box = {"facecolor": "white", "edgecolor": "none", "boxstyle": "round,pad=0.08"}
    for ax in axes:
        ax.set_axis_off()
    for ax, (family, rows) in zip(axes, families, strict=False):
        edges = list(zip(rows.u, rows.v, rows.weight, strict=True))
        at, greedy = _layout(nx.Graph([edge[:2] for edge in edges])), heaviest_first(edges)
        best = [edge for edge, chosen in zip(edges, rows.best, strict=True) if chosen]
        others = [edge for edge in edges if edge not in best and edge not in greedy]
        for group, look in zip((best, greedy, others), _LOOKS.values(), strict=True):
            for u, v, _ in group:
                (line,) = ax.plot(*np.transpose([at[u], at[v]]), zorder=1)
                line.set(color=look.get_color(), alpha=look.get_alpha(), lw=look.get_linewidth())
        for (x, y), (*_, weight) in zip(_label_spots(edges, at), edges, strict=True):
            ax.text(x, y, str(weight), ha="center", va="center", fontsize=7, bbox=box)
        x, y = np.transpose(list(at.values()))
        ax.scatter(x, y, s=22, c="white", edgecolors="black", zorder=2)
        kept, most = (sum(weight for _, _, weight in group) for group in (greedy, best))
        ax.set_title(f"{family}: {kept} of {most}", loc="center")
        ax.margins(0.08)
    figure.legend(_LOOKS.values(), list(_LOOKS), loc="outside lower center", ncols=3)
    return figure


def _label_spots(edges: list[WeightedEdge], at: dict[int, np.ndarray]) -> Iterator[np.ndarray]:
    """Label each edge as near its middle as other edges and labels allow. Work in integers."""
    share = np.arange(25)[:, None]
    lines = [share * at[u] + (24 - share) * at[v] for u, v, _ in edges]  # in 24ths of a cell
    taken: list[np.ndarray] = []
    for number, line in enumerate(lines):
        others = np.vstack([*lines[:number], *lines[number + 1 :], *taken])
        spots = line[[12, 10, 14, 8, 16, 6, 18]]
        room = np.minimum(abs(spots[:, None] - others).max(axis=2).min(axis=1), 24)
        taken.append(spots[room.argmax()])
        yield taken[-1] / 24


def bridged_sketches() -> Image:
    """Draw one pair of bridged triangles, with the matchings that three methods find there."""
    at: dict[str, tuple[float, float]] = {}
    names: dict[str, str] = {}
    edges: list[Any] = [("g", "G", BRIDGE)]
    for cell, side in enumerate((-1, 1)):
        gate, flank, tip, leaf = vertices = ("gftl", "GFTL")[cell]
        places = (side, 0), (3.4 * side, -0.8), (3.4 * side, 0.8), (side, -1.7)
        at.update(zip(vertices, places, strict=True))
        names.update(zip(vertices, ("gate", "flank", "tip", "leaf"), strict=True))
        edges += [(gate, flank, TRAP), (gate, leaf, LEAF)]
        edges += [(gate, tip, GATE_TIP[cell]), (flank, tip, FLANK_TIP[cell])]
    graph = nx.Graph((u, v, {"weight": weight}) for u, v, weight in edges)
    found = {
        "the heaviest": nx.max_weight_matching(graph),
        "greedy": {edge[:2] for edge in heaviest_first(edges)},
        "the most edges": nx.max_weight_matching(graph, maxcardinality=True),
    }
    drawings = [
        Sketch(f"{name}: {graph.edge_subgraph(pairs).size('weight'):g}", at, edges, pairs)
        for name, pairs in found.items()
    ]
    return sketch(
        Sketch("the parts", at, [e[:2] for e in edges], notes=names), *drawings, columns=2
    )


def _layout(graph: nx.Graph, unit: int = 6, starts: int = 6) -> dict[int, np.ndarray]:
    """Place the vertices on a grid, each pair about ``unit`` cells apart for each edge between.

    Each vertex in turn moves to its best cell. All the arithmetic is in integers, so that every
    processor draws the same figure.
    """
    steps = dict(nx.all_pairs_shortest_path_length(graph))
    hops = np.array([[steps[u].get(v, 3) for v in graph] for u in graph])
    pull = np.where(hops > 0, 3600 // np.maximum(hops, 1) ** 2, 0)
    cells = np.array(list(product(range(4 * unit), repeat=2)))
    squares = ((cells[:, None] - cells) ** 2).sum(axis=2)
    tenths = np.array([math.isqrt(100 * square) for square in range(squares.max() + 1)])[squares]

    def strain(vertex: int, places: np.ndarray) -> np.ndarray:
        """How badly each cell would suit this vertex. Another vertex's cell is out of bounds."""
        apart = tenths[:, places]
        return ((apart - 10 * unit * hops[vertex]) ** 2 + 10**4 * (apart < 5 * unit)) @ pull[vertex]

    rng, found = np.random.default_rng(0), []
    for _ in range(starts):
        places = rng.integers(len(cells), size=len(graph))
        for _, vertex in product(range(12), range(len(graph))):
            places[vertex] = strain(vertex, places).argmin()
        found.append((sum(strain(v, places)[cell] for v, cell in enumerate(places)), list(places)))
    return dict(zip(graph, cells[min(found)[1]], strict=True))
