from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    CONTROL,
    PAPER,
    SECOND_VARIANT,
    VARIANT,
    panels,
    promised,
    share_scale,
)

CAPTION = (
    "Each mark is one run of the framework. Left: its final loss stays far below the εWn of Lemma "
    "4.3, which greedy breaks once ε is small. Right: its largest deleted set, in the round where "
    "that comes nearest to the ε²tn of Lemma 5.7. The paper's limits keep that bound. The other "
    "ones are below what the lemma assumes, and can pass it while the loss stays small."
)
_LIMITS = {"paper": VARIANT, "practical": PAPER, "starved": SECOND_VARIANT}


def draw(table: pd.DataFrame) -> Figure:
    figure, (loss, deleted) = panels(2, height=3.3)
    values = sorted(table.eps.unique(), reverse=True)
    table = table.assign(place=table.eps.map(values.index))
    for slot, (setting, colour) in enumerate(_LIMITS.items()):
        rows, label = table[table.setting == setting], f"{setting} limits"
        _strip(loss, rows, "loss share", 0.2 * slot - 0.3, color=colour, label=label)
        _strip(deleted, rows, "deleted share", 0.24 * (slot - 1), color=colour, label=label)
    rows = table[table.setting == "practical"]
    _strip(loss, rows, "greedy share", 0.3, color=CONTROL, marker="x", label="greedy")
    for ax, smallest, largest in ((loss, 0.001, 100), (deleted, 0.01, 1000)):
        promised(ax, 1)
        share_scale(ax, smallest, largest)
        ax.set_xticks(range(len(values)), [f"{eps:.3g}" for eps in values])
        ax.set_xlabel("ε")
        ax.legend(loc="upper left", ncols=2, columnspacing=0.8, handletextpad=0.3)
    loss.set(title="Lemma 4.3: the loss", ylabel="loss / (ε W n)")
    deleted.set(title="Lemma 5.7: the deleted sets", ylabel="size / (ε² t n)")
    return figure


def _strip(ax: Axes, rows: pd.DataFrame, column: str, offset: float, **look: Any) -> None:
    """Draw a column of marks at each eps, spread sideways so that equal values stay visible."""
    sideways = 0.03 * (np.arange(len(rows)) % 5 - 2)
    look = {"marker": "o", "linestyle": "", **look}
    ax.plot(rows.place + offset + sideways, rows[column], markersize=3, **look)
