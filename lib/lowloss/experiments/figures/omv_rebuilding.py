import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, PAPER, log_ticks, panels, promised

CAPTION = (
    "Lemma 7.4, as the period Q between rebuilds grows. Updates get cheaper and the list that a "
    "query scans gets longer, so Q is best set to what a query costs anyway. The error stays that "
    "of the decremental structure; without the list it grows with Q."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (updates, scans, errors) = panels(3, height=2.7)
    real, forgetful = table[~table.forgetful], table[table.forgetful]
    for ax, column, bound, label in (
        (updates, "work per update", real.n**2 / real.period + 1, "n² / Q + 1"),
        (scans, "longest scan", real.period, "Q"),
        (errors, "error", real.gamma * real.n, "γ n"),
    ):
        ax.plot(real.period, real[column], color=PAPER, marker="o", label="Lemma 7.4")
        promised(ax, bound, real.period, label=label)
        log_ticks(ax, real.period)
        ax.set(xlabel="period, Q")
    errors.plot(forgetful.period, forgetful.error, color=CONTROL, marker="o", label="no list")
    updates.set(title="An update", ylabel="entries read, amortised", yscale="log")
    scans.set(title="A query", ylabel="longest list scanned", yscale="log")
    errors.set(title="The error", ylabel="most wrong rows", ylim=(0, None))
    updates.legend(loc="lower left")
    scans.legend(loc="lower right")
    errors.legend(loc="upper left")
    return figure
