"""The figures of this topic, each drawn from its table alone."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import (
    CONTEXT,
    CONTROL,
    PAPER,
    VARIANT,
    panels,
    promised,
    share_scale,
    spread,
)
from lowloss.experiments.harness.gallery import captioned

_METHODS = {
    "whole blossoms": (VARIANT, "one query on whole blossoms, sides kept apart"),
    "Algorithm 2": (PAPER, "Algorithm 2, with our repair"),
    "as printed": (CONTROL, "Algorithm 2, as printed"),
}


@captioned(
    "Lemma 5.11 on cliques of γ vertices, paired by single edges. Left: against the least helpful "
    "oracle, Algorithm 2 as printed finds nothing. Our repair, one stand-in for both sides of a "
    "query, lifts it above its promise. Lines are medians, and bands span the seeds. Right: why it "
    "needs γ² log n tries. Each dot is a run on one pair of cliques, at the try that first found "
    "their edge. With γ in place of γ², the runs above the red line would have missed it. "
    "The lemma allows a rare run above the dashed line."
)
def contracted_sampling_figure(table: pd.DataFrame) -> Figure:
    figure, (found, tries) = panels(2, height=3.3)
    many = table[table.method.isin(list(_METHODS))].assign(share=table.found / table.best)
    for method, (colour, label) in _METHODS.items():
        spread(found, many[many.method == method], "gamma", "share", color=colour, label=label)
    sampled = many[many.method == "Algorithm 2"]
    bound = (sampled.promised / sampled.best).groupby(sampled.gamma).max()
    promised(found, bound, bound.index)
    gamma = bound.index[len(bound) // 2]
    before, after = (
        many.share[(many.method == method) & (many.gamma == gamma)].median()
        for method in ("as printed", "Algorithm 2")
    )
    arrow = {"arrowstyle": "-|>", "color": CONTEXT, "shrinkA": 4, "shrinkB": 4}
    found.annotate("", (gamma, after), (gamma, before), arrowprops=arrow)
    found.annotate("the repair", (gamma, 0.001), (4, 0), textcoords="offset points")
    share_scale(found, smallest=0.001, largest=1)
    found.set(title="Size of the answer", ylabel="share of the largest matching")

    if len(single := table[table.method == "one link"]):
        sideways = 0.02 * (np.arange(len(single)) % 41 - 20)
        dots = single.gamma + sideways, single["first success"]
        tries.scatter(*dots, s=5, color=PAPER, alpha=0.5, linewidth=0, label="one run")
        allowed = single.allowed.groupby(single.gamma).max()
        promised(tries, allowed, allowed.index, label="the tries that are made, 4γ² ln n")
        tries.plot(allowed.index, allowed / allowed.index, color=CONTROL, label="too few, 4γ ln n")
    tries.set(title="Finding a single edge", ylabel="tries until it is found", yscale="log")
    for ax in (found, tries):
        ax.set(xlabel="blossom size γ", xticks=bound.index)
        if ax.has_data():
            ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2))
    return figure
