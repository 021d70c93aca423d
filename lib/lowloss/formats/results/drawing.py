"""A matching drawn on its graph. matplotlib is optional, so it is imported on use."""

from collections.abc import Hashable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from lowloss.core.matching import Matching
from lowloss.formats.objects.convert import as_graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MATCHED_COLOUR, OTHER_COLOUR = "#0072B2", "#BBBBBB"
_MOST_LABELS = 60  # beyond this many vertices, text hides the graph


def require_pyplot() -> ModuleType:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("drawing needs matplotlib: pip install matplotlib") from None
    return pyplot


def draw_matching(
    matching: Matching, graph: Any, pos: Mapping[Hashable, Any] | None, ax: "Axes | None"
) -> "Axes":
    """Draw matched edges bold, with their weights if the graph is small; free vertices white."""
    import networkx as nx

    weighted = as_graph(graph)
    shown: nx.Graph = nx.Graph()
    shown.add_nodes_from(weighted.labels)
    shown.add_edges_from((weighted.labels[u], weighted.labels[v]) for u, v, _ in weighted.edges())
    covered = {label for edge in matching.edges for label in edge}
    for edge in matching.edges:
        if edge[0] not in shown or edge[1] not in shown:
            raise ValueError(f"matched pair {edge!r} is not in this graph")
    axes: Axes = require_pyplot().subplots()[1] if ax is None else ax
    pos = nx.spring_layout(shown, seed=0) if pos is None else pos
    small = len(shown) <= _MOST_LABELS
    nx.draw_networkx(
        shown,
        pos,
        ax=axes,
        with_labels=small,
        font_size=8,
        node_size=350 if small else 15,
        node_color=["#CFE5F3" if label in covered else "white" for label in shown],
        edgecolors=OTHER_COLOUR,
        edge_color=OTHER_COLOUR,
    )
    nx.draw_networkx_edges(shown, pos, matching.edges, width=3, edge_color=MATCHED_COLOUR, ax=axes)
    if small:
        weights = (f"{weight:.4g}" for weight in matching.edge_weights)
        texts = dict(zip(matching.edges, weights, strict=True))
        nx.draw_networkx_edge_labels(shown, pos, texts, font_size=8, rotate=False, ax=axes)
    axes.set_axis_off()
    return axes
