"""Pictures of graphs whose shape is not known beforehand, with room for the weights."""

from collections.abc import Sequence

import networkx as nx
import numpy as np
from IPython.display import Image
from matplotlib.figure import Figure

from lowloss.experiments.drawing.sketches import Positions, Sketch, draw_sketch
from lowloss.experiments.drawing.style import WIDTH, as_image, styled

EDGE = 0.55  # inches; the least that shows a weight between two vertices


def positions(edges: Sequence[Sequence[int]]) -> Positions:
    """Lay the components side by side, each along its longest axis, with edges about 1 long."""
    graph = nx.Graph(edge[:2] for edge in edges)
    at: dict[int, tuple[float, float]] = {}
    left = 0.0
    for component in sorted(map(sorted, nx.connected_components(graph))):
        part = graph.subgraph(component)
        start = nx.circular_layout(list(nx.dfs_preorder_nodes(part, component[0])))
        places = nx.kamada_kawai_layout(part, pos=start)
        points = np.array([places[vertex] for vertex in component])
        points /= np.mean([np.linalg.norm(places[u] - places[v]) for u, v in part.edges])
        points -= points.mean(axis=0)
        points = points @ np.linalg.svd(points)[2].T
        points[:, 0] += left - points[:, 0].min()
        at.update(zip(component, map(tuple, points), strict=True))
        left = points[:, 0].max() + 0.7
    return at or {0: (0, 0)}


def picture(sketches: Sequence[Sketch]) -> Image:
    """Set the panels in rows, like words on a page. A wide one makes the page wider."""
    rows: list[list[tuple[Sketch, np.ndarray, np.ndarray]]] = []
    room = 0.0
    for panel in sketches:
        points = np.array(list(panel.positions.values()))
        digits = max((len(str(edge[2])) for edge in panel.edges), default=1)
        scale = EDGE + 0.07 * max(digits - 3, 0)
        size = np.maximum(np.ptp(points, axis=0) * scale + 0.4, (0.075 * len(panel.title), 0))
        if size[0] > room:
            rows.append([])
            room = WIDTH
        room -= size[0] + 0.15
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        limits = np.transpose([middle - size / scale / 2, middle + size / scale / 2])
        rows[-1].append((panel, size, limits))

    heights = [max(size[1] for _, size, _ in row) + 0.35 for row in rows]  # with the titles
    page = np.array([max(WIDTH, *(row[0][1][0] for row in rows)), sum(heights)])
    with styled():
        figure, top = Figure(figsize=tuple(page)), page[1]
        figure.set_layout_engine("none")
        for row, height in zip(rows, heights, strict=True):
            left = gap = (page[0] - sum(size[0] for _, size, _ in row)) / (len(row) + 1)
            for panel, size, limits in row:
                corner = left, top - 0.3 - size[1]
                ax = figure.add_axes((*(corner / page), *(size / page)))
                draw_sketch(ax, panel)
                ax.set(xlim=limits[0], ylim=limits[1])
                left += size[0] + gap
            top -= height
        return as_image(figure)
