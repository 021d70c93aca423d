"""The figures of this topic, each drawn from its table alone."""

from dataclasses import replace

import pandas as pd
from IPython.display import Image
from matplotlib.figure import Figure

from lowloss.core.dynamic import total_weight
from lowloss.experiments.drawing.style import CONTEXT, CONTROL, PAPER, VARIANT, panels
from lowloss.experiments.harness.gallery import captioned
from lowloss.experiments.hunting import Find
from lowloss.experiments.hunting.pictures import picture
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.hunt.counterexamples import EPS

LABELS = {
    REAL: "The paper's algorithm",
    "greedy": "heaviest edge first",
    "greedy by degree": "greedy, weighing in degrees",
    "ignores weights": "as many edges as possible",
    "best threshold": "most edges above a threshold",
    **{f"local search {k}": f"local search, up to {k} new edges" for k in range(2, 6)},
    "one round": "only one round",
    "fixed duals": "prices never change",
    "depth 1": "search of depth 1",
    "depth 2": "search of depth 2",
    "no blossoms": "odd cycles never contracted",
    "no dissolving": "odd cycles never expanded again",
    "no overtaking": "search trees never overtake",
    "no padding": "weight classes do not overlap",
}


@captioned(
    "One hunt for bad graphs, run on each matcher with the same budget and six seeds. A dot is "
    "the worst graph that one run found, and a dot left of the dashed line is a counterexample. "
    "Every simple method is caught on every seed, and the paper's algorithm on none. Two of its "
    "pieces can be removed without this hunt noticing."
)
def hunt_figure(table: pd.DataFrame) -> Figure:
    ratios = table.groupby("matcher").ratio
    names = list(ratios.median().sort_values(ascending=False, kind="stable").index)
    cuts = [name for name in names if name != REAL and name not in HEURISTICS]
    groups = [
        ("", [REAL], PAPER),
        ("Simple methods", list(HEURISTICS)[::-1], CONTROL),
        ("The paper's, with a piece removed", cuts, VARIANT),
    ]
    figure, (ax,) = panels(height=4.2)
    rows: list[tuple[str, bool]] = []  # each label, and whether it is a heading
    for heading, members, colour in groups:
        rows += [(heading, True)] * bool(heading)
        for name in members:
            own, y = ratios.get_group(name), len(rows)
            ax.axhline(y, color=CONTEXT, linewidth=0.3, alpha=0.4, zorder=0)
            ax.plot([own.min(), own.max()], [y, y], color=colour, linewidth=1.2)
            # Seeds often agree, so each has its own height.
            heights = [y + 0.08 * (i - (len(own) - 1) / 2) for i in range(len(own))]
            ax.plot(own, heights, "o", color=colour, markersize=3.5, alpha=0.85, clip_on=False)
            rows.append((LABELS[name], name == REAL))
    ax.set_yticks(range(len(rows)), [label for label, _ in rows])
    for tick, (_, bold) in zip(ax.get_yticklabels(), rows, strict=True):
        tick.set_fontweight("bold" if bold else "normal")
    ax.axvspan(0, 1 - EPS, color=CONTROL, alpha=0.05, linewidth=0)
    ax.axvline(1 - EPS, color="black", linestyle="--", linewidth=1)
    ax.text(1 - EPS - 0.01, -0.85, f"the promise: 1 − ε = {1 - EPS:g}", ha="right", va="center")
    ax.text(0.02, -0.85, "counterexamples", color=CONTROL, va="center")
    ax.set(xlim=(0, 1.01), ylim=(len(rows) - 0.4, -1.5))
    ax.set_xlabel("weight of its matching / the best possible, on the worst graph found")
    ax.set_title("One hunt for bad graphs, run six times on every matcher")
    ax.tick_params(axis="y", length=0)
    ax.grid(visible=False)
    return figure


def draw_finds(finds: dict[str, Find]) -> Image:
    """Draw each graph with the matcher's answer, under its weight and the optimum's."""

    def title(name: str, find: Find) -> str:
        return f"{name}: {total_weight(find.answer)} of {total_weight(find.best)}"

    return picture([replace(f.sketches()[0], title=title(name, f)) for name, f in finds.items()])
