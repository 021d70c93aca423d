"""The tour's toy: change a weight or eps, and watch one round from three sides."""

from base64 import b64encode
from typing import Any

import ipywidgets
import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from lowloss.experiments.drawing.sketches import Sketch, draw_sketch
from lowloss.experiments.drawing.style import SKY, WIDTH, as_image, styled
from lowloss.experiments.harness.paths import saving_figures
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.tour.traces import Recorder, Round
from lowloss.paper.extension import Extension

_TOP = 12  # W. Every 1 / eps on offer divides it, so that prices are whole numbers.
_NAMES = "abcdef"
_AT = dict(zip(_NAMES, [(0, 1), (0, -1), (1.5, 0), (3, 0), (4.5, 1), (4.5, -1)], strict=True))
_WEIGHTS = {(0, 1): 12, (0, 2): 12, (1, 2): 11, (2, 3): 6, (3, 4): 8, (4, 5): 3}
_VIEW = "application/vnd.jupyter.widget-view+json"


class Toy:
    """Four controls above a picture. Each change runs the framework again, and redraws."""

    def __init__(self) -> None:
        self.weights = dict(_WEIGHTS)
        edges = [(f"{_NAMES[u]}-{_NAMES[v]}", (u, v)) for u, v in self.weights]
        shares = [(f"1/{resolution}", resolution) for resolution in (2, 4, 6, 12)]
        slow = {"continuous_update": False}  # a drawing takes too long to follow a drag
        self.edge = ipywidgets.Dropdown(options=edges, value=(2, 3), description="edge")
        self.weight = ipywidgets.IntSlider(6, 1, _TOP, description="its weight", **slow)
        self.eps = ipywidgets.Dropdown(options=shares, value=12, description="ε")
        self.round = ipywidgets.IntSlider(6, 1, 6, description="round", **slow)
        self.picture = ipywidgets.Image(format="png", layout={"align_self": "flex-start"})
        self.caption = ipywidgets.HTML()
        self._changing = False
        self._redraw()
        for control in self.edge, self.weight, self.eps, self.round:
            control.observe(self._changed, "value")

    def _ipython_display_(self) -> None:
        """Show the widget, with its present picture for viewers that have no kernel."""
        png = b64encode(self.picture.value).decode()
        views = {"image/png": png, "text/plain": self.caption.value}
        if not saving_figures():  # a widget's id is random, and means nothing in a saved notebook
            rows = (
                ipywidgets.HBox([self.edge, self.weight]),
                ipywidgets.HBox([self.eps, self.round]),
            )
            widget = ipywidgets.VBox([*rows, self.picture, self.caption])
            views[_VIEW] = widget.get_view_spec()
        display(views, raw=True)

    def _changed(self, change: dict[str, Any]) -> None:
        if self._changing:  # one control is moving another, and will redraw when it has done so
            return
        self._changing = True
        if change["owner"] is self.weight:
            self.weights[self.edge.value] = change["new"]
        self.weight.value, self.round.max = self.weights[self.edge.value], self.eps.value // 2
        self._changing = False
        self._redraw()

    def _redraw(self) -> None:
        extension = Extension(len(_NAMES), self.eps.value, _TOP)
        edges = [(u, v, weight) for (u, v), weight in self.weights.items()]
        run = Recorder(extension, edges)
        so_far = run.rounds[: self.round.value]
        now = so_far[-1]
        with styled():
            figure = Figure(figsize=(WIDTH, 4.2))
            axes = figure.subplot_mosaic("ab;cb", width_ratios=[1.3, 1], height_ratios=[1.3, 1])
            draw_sketch(axes["a"], self._graph(extension, now))
            self._draw_extension(axes["b"], extension, so_far)
            _draw_query(axes["c"], extension, run, now)
            axes["b"].set_anchor("N")
            self.picture.value = as_image(figure).data
        matched = sum(self.weights[edge] for edge in now.matched)
        self.caption.value = (
            f"Round {len(so_far)} of {len(run.rounds)}, with a price unit of {extension.unit}. "
            f"The matching weighs {matched}, and the optimum is {optimum(edges)}."
        )

    def _graph(self, extension: Extension, now: Round) -> Sketch:
        named = {(u, v): (_NAMES[u], _NAMES[v], w) for (u, v), w in self.weights.items()}
        inside = {(u, v) for blossom in now.blossoms for u in blossom for v in blossom}
        loose = [
            edge
            for (u, v), edge in named.items()
            if now.levels[u] + now.levels[v] not in extension.tight_sums(edge[2])
            and (u, v) not in inside
        ]
        return Sketch(
            f"(a) Round {self.round.value}: prices and tight edges",
            _AT,
            named.values(),
            [named[edge] for edge in now.matched],
            faint=loose,
            notes={v: level * extension.unit for v, level in zip(_NAMES, now.levels, strict=True)},
            groups=[[_NAMES[v] for v in blossom] for blossom in now.blossoms],
        )

    def _draw_extension(self, ax: Axes, extension: Extension, so_far: list[Round]) -> None:
        (u, v), unit = self.edge.value, int(extension.unit)
        levels = np.arange(extension.resolution + 1)
        joined = np.isin(np.add.outer(levels, levels), extension.tight_sums(self.weight.value))
        prices, colours = levels * unit, ListedColormap(["#F2F2F2", SKY])
        ax.pcolormesh(prices, prices, joined, cmap=colours, edgecolor="white", linewidth=1)
        path = unit * np.array([(each.levels[u], each.levels[v]) for each in so_far])
        ax.plot(*path.T, color="black", linewidth=0.8, marker=".", label="earlier rounds")
        ax.plot(*path[-1], "D", color="black", markersize=6, label="this round")
        ax.plot([], [], "s", color=SKY, markersize=7, label="an edge of the extension")
        marks = range(0, _TOP + 1, max(unit, 2))
        ax.set(xticks=marks, yticks=marks, aspect="equal")
        ax.set(xlabel=f"price of {_NAMES[u]}'s copy", ylabel=f"price of {_NAMES[v]}'s copy")
        ax.set_title(f"(b) Edge {self.edge.label} in the extension", loc="center")
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
        ax.spines[:].set_visible(False)
        ax.grid(False)


def _draw_query(ax: Axes, extension: Extension, run: Recorder, now: Round) -> None:
    """Draw the round's query with the largest answer: left copies above, right ones below."""
    if not now.queries:
        ax.set_title("(c) This round needs no query", loc="center")
        ax.set_axis_off()
        return
    place = max(range(len(now.queries)), key=lambda place: len(now.queries[place][1]))
    query, answer = now.queries[place]
    name = {}
    for copy in [*query.left, *query.right]:
        vertex, level = extension.original(copy)
        name[copy] = f"{_NAMES[vertex]}{level * extension.unit}"
    at = {
        name[copy]: (1.2 * (column - (len(side) - 1) / 2), height)
        for side, height in zip(query, (1.2, 0), strict=True)
        for column, copy in enumerate(sorted(side))
    }
    panel = Sketch(
        f"(c) Query {place + 1} of {len(now.queries)}, and the box's answer",
        at,
        [(name[a], name[b]) for a, b in run.copy_edges if a in query.left and b in query.right],
        answer=[(name[a], name[b]) for a, b in answer],
    )
    draw_sketch(ax, panel)
