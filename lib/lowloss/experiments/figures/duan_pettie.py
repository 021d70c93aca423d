import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import (
    BLUE,
    GREEN,
    ORANGE,
    RED,
    SKY,
    legend_below,
    log_ticks,
    panels,
    promised,
    share_scale,
    spread,
)

CAPTION = (
    "Duan and Pettie's algorithm. Left: the share of the optimum that it loses, and the loss that "
    "its certificate allows; bands span six families and their seeds. Right: visits per edge on "
    "random graphs of average degree 8. A flat line is linear work."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (loss, work) = panels(2, height=3.0)
    ratios = table[table.ratio.notna()]
    losses = ratios.assign(true=1 - ratios.ratio, allowed=1 - ratios.proven)
    spread(loss, losses, "eps", "allowed", color=ORANGE, label="certified loss")
    spread(loss, losses, "eps", "true", color=BLUE, label="true loss")
    values = sorted(ratios.eps.unique())
    promised(loss, values, values)
    share_scale(loss, smallest=0.0001, largest=1)
    log_ticks(loss, values)
    loss.set(title="Accuracy", xlabel="ε", ylabel="loss / optimum")

    costs = table[table.visits.notna()]
    costs = costs.assign(each=costs.visits / costs.m, most=costs.bound / costs.m)
    real = costs[costs.search == "maximal set"]
    for rows, colour, label in (
        (real[real.weights == "uniform"], GREEN, "weights 1 to 100"),
        (real[real.weights == "spread"], SKY, "weights over 12 decades"),
        (costs[costs.search == "one path"], RED, "control: one path per search"),
    ):
        spread(work, rows, "m", "each", color=colour, label=label)
    bound = real.groupby("m").most.max()
    promised(work, bound, bound.index)
    log_ticks(work, real.m)
    work.set(title="Work", xlabel="edges, m", ylabel="visits / m", yscale="log")
    legend_below(figure, columns=3)
    return figure
