import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, PAPER, log_ticks, panels, promised

CAPTION = (
    "Left: what one update of the graph costs at each link of Theorem 1.9. Searches and OMv "
    "queries get rarer as n grows, and each query sends the matcher at most 2n deletions, so those "
    "grow more slowly than n. The top line is the matcher's own work, which the theorem assumes "
    "to be small. Cells read grow as n only because D stays at 8. Right: the least ratio, as the "
    "decremental matcher is allowed more error."
)
LINKS = {
    "edges scanned by deletions": "o",
    "matcher deletions": "s",
    "cells read": "^",
    "OMv queries": "D",
    "searches": "v",
}


def draw(table: pd.DataFrame) -> Figure:
    figure, (costs, ratios) = panels(2, height=3.6)
    by_size = table[table.matcher_eps == table.matcher_eps.mode()[0]]
    for link, marker in LINKS.items():
        per_update = by_size[link] / by_size["graph updates"]
        fill = "white" if marker in "^v" else PAPER
        costs.plot(by_size.n, per_update, color=PAPER, marker=marker, mfc=fill, label=link)
    allowed = 2 * by_size.n * by_size["OMv queries"] + by_size["OMv updates"]
    promised(costs, allowed / by_size["graph updates"], by_size.n, label="deletions allowed")
    log_ticks(costs, by_size.n)
    costs.set(title="Work at each link", xlabel="n", ylabel="for each update", yscale="log")
    costs.set_ylim(top=1e4 * costs.get_ylim()[1])
    costs.legend(loc="upper left")

    by_error = table[table.n == table.n.mode()[0]].sort_values("matcher_eps")
    ratios.plot(by_error.matcher_eps, by_error.ratio, color=PAPER, marker="o", label="the chain")
    ratios.plot(by_error.matcher_eps, by_error.greedy, color=CONTROL, label="greedy")
    promised(ratios, 1 - table.eps.iloc[0], label="1 - ε")
    log_ticks(ratios, by_error.matcher_eps)
    ratios.set(title=f"Accuracy, at n = {by_error.n.iloc[0]}", xlabel="the matcher's error")
    ratios.set(ylabel="least ratio to the optimum", ylim=(0.2, 1))
    ratios.legend(loc="lower left")
    return figure
