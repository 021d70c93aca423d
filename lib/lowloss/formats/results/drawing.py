"""A matching drawn on its graph. matplotlib is optional, so it is imported on use."""

import warnings
from collections.abc import Hashable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from lowloss.core.matching import Matching
from lowloss.formats import as_graph
from lowloss.formats.rows import distinct_labels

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

    signed, two_sided = matching.objective != "max_weight", matching.two_sided
    minimize = matching.objective == "min_weight"
    pairs = dict(zip(matching.edges, matching.edge_weights, strict=True))
    with warnings.catch_warnings(action="ignore"):  # doubts about weights do not change a drawing
        weighted = as_graph(graph, signed=signed, minimize=minimize, two_sided=two_sided or None)
    names = distinct_labels(weighted) if two_sided else weighted.labels
    shown: nx.Graph = nx.Graph()
    shown.add_nodes_from(names)
    shown.add_edges_from((names[u], names[v]) for u, v, _ in weighted.edges())
    named = list(zip(weighted.labels, names, strict=True))
    first, second = dict(named[: weighted.left]), dict(named[weighted.left :])
    for u, v in pairs:
        if u not in first or v not in second:
            raise ValueError(f"matched pair {(u, v)!r} is not in this graph")
    texts = {(first[u], second[v]): f"{weight:.4g}" for (u, v), weight in pairs.items()}
    covered = {name for pair in texts for name in pair}

    axes: Axes = require_pyplot().subplots()[1] if ax is None else ax
    if pos is None and two_sided:
        sides = enumerate((first, second))
        pos = {name: (x, -y) for x, side in sides for y, name in enumerate(side.values())}
    elif pos is None:
        pos = nx.spring_layout(shown, seed=0)
    small = len(shown) <= _MOST_LABELS
    nx.draw_networkx(
        shown,
        pos,
        ax=axes,
        with_labels=False,
        node_size=350 if small else 15,
        node_color=["#CFE5F3" if name in covered else "white" for name in shown],
        edgecolors=OTHER_COLOUR,
        edge_color=OTHER_COLOUR,
    )
    nx.draw_networkx_edges(shown, pos, list(texts), width=3, edge_color=MATCHED_COLOUR, ax=axes)
    if small:
        labels = {name: label for label, name in named}
        for text in nx.draw_networkx_labels(shown, pos, labels, font_size=8, ax=axes).values():
            text.set(parse_math=False, usetex=False)  # else "$5 or $6" would be a formula
        along = 0.2 if two_sided else 0.5  # edges between two columns cross in the middle
        nx.draw_networkx_edge_labels(shown, pos, texts, along, font_size=8, rotate=False, ax=axes)
    axes.set_axis_off()
    return axes
