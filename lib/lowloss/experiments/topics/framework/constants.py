"""The two settings of `Parameters` side by side, and the framework under weaker oracles."""

import math
from fractions import Fraction
from typing import Any

import pandas as pd

from lowloss.experiments.harness.sweeps import sweep
from lowloss.experiments.topics.framework.trials import constants_trial
from lowloss.paper.parameters import Parameters

_CONSTANTS = {
    "resolution": ("framework", "price units from 0 to W"),
    "blossom_limit": ("framework", "size at which a blossom is dissolved"),
    "depth_limit": ("search", "matched edges on a path from a root, at most"),
    "size_limit": ("search", "size at which a structure is put on hold"),
    "round_limit": ("search", "steps in a phase, at most"),
    "small_answer": ("search", "share of n below which an answer is ignored"),
    "few_removed": ("search", "share of n: a phase that removes no more is the last"),
    "sample_limit": ("sampling", "tries of Algorithm 2, at most"),
    "black_box_eps": ("dynamic graph", "error allowed to the black box"),
    "lazy_share": ("dynamic graph", "share of the weight put at risk between rebuilds"),
    "class_interval": ("weight classes", "ratio of weights that a class is responsible for"),
    "class_padding": ("weight classes", "further ratio that it sees, on each side"),
    "class_eps": ("weight classes", "additive error inside a class"),
    "buckets_per_edge": ("hashing", "buckets for each edge of a largest matching"),
    "partitions": ("hashing", "independent hashings"),
}
"""Each constant's field in `Parameters`, with its layer and its meaning."""


def parameter_table(eps: float) -> pd.DataFrame:
    """Say what each constant means, with the paper's value and the practical one."""
    settings = Parameters.paper(eps), Parameters.practical(eps)
    rows = [
        (*words, *(_readable(getattr(setting, field)) for setting in settings))
        for field, words in _CONSTANTS.items()
    ]
    return pd.DataFrame(rows, columns=["Layer", "Constant", "Paper", "Practical"])


def one_at_a_time(
    base: dict[str, float], varied: dict[str, list[float]], **grid: Any
) -> pd.DataFrame:
    """Run the framework with each knob in turn taken through its values, the others at ``base``."""
    tables = [
        sweep(constants_trial, **grid, **{**base, knob: values}).assign(varied=knob)
        for knob, values in varied.items()
    ]
    for table, knob in zip(tables, varied, strict=True):
        table["value"] = table[knob]
    return pd.concat(tables, ignore_index=True)


def _readable(value: Fraction | float | None) -> str:
    """Some of the paper's values are too large or too small for a float."""
    if value is None:
        return "no cap"
    if value == 0 or 1e-4 <= value < 1e6:
        return f"{float(value):.4g}"
    exact = Fraction(value)
    return f"about 1e{math.log10(exact.numerator) - math.log10(exact.denominator):+.0f}"
