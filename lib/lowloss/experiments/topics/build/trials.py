"""The reader's matcher on a stream of updates, beside the optimum."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import EXACT, PAPER, panels, promised, styled
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.build.matcher import Matcher, Stages


def play(
    stages: Stages, side: int, top: int, allowance: float, updates: int, seed: int
) -> pd.DataFrame:
    """Give random pairs random weights, but in every fourth update delete the best matched edge."""
    rng = np.random.default_rng(seed)
    matcher = Matcher(stages, range(side), range(side, 2 * side), top, allowance)
    rows = []
    for update in range(1, updates + 1):
        u, v, weight = rng.integers([0, side, 1], [side, 2 * side, top + 1]).tolist()
        if update % 4 == 0 and (matching := matcher.matching()):
            (u, v), weight = max(matching, key=matching.__getitem__), 0
        before = matcher.mate
        matcher.update(u, v, weight)
        best = optimum((*pair, w) for pair, w in matcher.weights.items() if w)
        rows.append(
            {
                "update": update,
                "weight": sum(matcher.matching().values()),
                "optimum": best,
                "promised": max(best - allowance - len(matcher.mate), 0),
                "rebuilt": matcher.mate is not before,
            }
        )
    return pd.DataFrame(rows)


def draw_run(run: pd.DataFrame) -> Figure:
    with styled():
        figure, (ax,) = panels(height=2.4)
        ax.plot(run["update"], run.optimum, color=EXACT, label="optimum")
        marks = {"marker": "o", "markevery": run.rebuilt.tolist()}
        ax.plot(run["update"], run.weight, color=PAPER, label="your matching", **marks)
        promised(ax, run.promised, run["update"])
        ax.set(xlabel="updates", ylabel="weight")
        ax.legend()
    return figure
