import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import PAPER, log_ticks, panels, promised, share_scale, spread

CAPTION = (
    "What a weaker oracle costs the framework, with the practical constants. Left: a small α only "
    "makes it ask more often, and less than the paper's factor of 1/α. Right: an additive error β "
    "does cost weight, but only at values far above the paper's ε^85. Lines are medians, and bands "
    "span families and seeds."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = panels(2)
    runs = table[table.varied == "alpha"].copy()
    exact = runs[runs.alpha == runs.alpha.max()].set_index(["family", "seed"]).queries
    runs["growth"] = runs.queries / runs.join(exact, ["family", "seed"], rsuffix="_1").queries_1
    spread(left, runs, "alpha", "growth", color=PAPER, label="measured")
    alphas = runs.alpha.sort_values().unique()
    promised(left, alphas.max() / alphas, alphas, "the paper's factor, 1/α")
    log_ticks(left, alphas)
    left.set(title="A smaller share of each matching", xlabel="the oracle's α", yscale="log")
    left.set_ylabel("queries, as a multiple of the fewest")
    left.legend()

    runs = table[table.varied == "beta"]
    spread(right, runs, "beta", "loss share", color=PAPER, label="measured")
    promised(right, 1)
    log_ticks(right, runs.beta)
    share_scale(right, smallest=0.01, largest=10)
    right.set(
        title="A few edges hidden in each answer", xlabel="the oracle's β", ylabel="loss / εWn"
    )
    right.legend(loc="upper left")
    return figure
