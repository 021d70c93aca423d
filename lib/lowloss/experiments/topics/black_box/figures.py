"""The figures of this topic, each drawn from its table alone."""

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTEXT,
    CONTROL,
    PAPER,
    VARIANT,
    log_ticks,
    panels,
    promised,
)
from lowloss.experiments.harness.gallery import captioned

_METHODS = {
    "default box": {"color": PAPER, "marker": "o"},
    "spendthrift box": {"color": VARIANT, "marker": "s"},
    "greedy": {"color": CONTROL, "marker": "^"},
    "no pendant edges": {"color": CONTEXT, "marker": "v"},
}
_RIVAL_ON = {"crowded": "never rebuilt", "decoys": "greedy"}


def tabulate(answers: pd.DataFrame, steps: pd.DataFrame, idle: pd.DataFrame) -> pd.DataFrame:
    """Keep the largest shortfall at each eps, and the losses of the first seed."""
    short = (answers.shortfall / answers.n).groupby([answers.method, answers.eps]).max()
    rows = [("oracle", method, eps, y) for (method, eps), y in short.items()]
    first, idle = (table[table.seed == table.seed.min()] for table in (steps, idle))
    decoys = first[first.stream == "decoys"]
    for series, table, y in (
        ("crowded", first[first.stream == "crowded"], "loss"),
        ("decoys", decoys, "loss"),
        ("greedy", decoys, "greedy"),
        ("never rebuilt", idle, "loss"),
    ):
        rows += [("lazy", series, *point) for point in zip(table["update"], table[y], strict=True)]
    return pd.DataFrame(rows, columns=["panel", "series", "x", "y"])


@captioned(
    "Lemmas 6.2 and 6.1. Left: through pendant edges, no answer is more than εn edges short, and a "
    "box that wastes its error comes close to that. A greedy matching of the queried set, and an "
    "exact box without pendant edges, gain nothing as ε falls. Middle and right: the lazy "
    "matcher's loss climbs between rebuilds and drops at each, while its rivals pass the bound "
    "of c + 2. For the framework, c is 1."
)
def black_box_oracle_figure(table: pd.DataFrame) -> Figure:
    figure, (left, *streams) = panels(3, height=3.2, width_ratios=[3, 2, 2])
    answers, losses = (table[table.panel == panel] for panel in ("oracle", "lazy"))
    for method, look in _METHODS.items():
        own = answers[answers.series == method]
        left.plot(own.x, own.y, label=method, **look)  # type: ignore[arg-type]
    eps = sorted(set(answers.x))
    promised(left, eps, eps, label="bound, ε")
    log_ticks(left, eps)
    left.set_yscale("symlog", linthresh=eps[0] / 2, linscale=0.4)
    left.set_yticks([0, *eps], [f"{tick:g}" for tick in [0, *eps]])
    left.set_ylim(-eps[0] / 10, 1.5 * answers.y.max())
    left.minorticks_off()
    left.set(title="Answers to queries", xlabel="ε of the black box")
    left.set_ylabel("largest shortfall / n")

    for ax, (stream, rival) in zip(streams, _RIVAL_ON.items(), strict=True):
        for series, colour, label in ((stream, PAPER, "lazy"), (rival, CONTROL, rival)):
            own = losses[losses.series == series]
            ax.plot(own.x, own.y, color=colour, label=label)
        promised(ax, 3, label="bound, 3")
        ax.set(title=f"Laziness: {stream}", xlabel="updates", ylim=(0, 1.05 * losses.y.max()))
    streams[0].set_ylabel("loss / (εWn)")
    for ax in figure.axes:
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2 if ax is left else 1)
    return figure
