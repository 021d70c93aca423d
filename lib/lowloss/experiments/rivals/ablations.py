"""Ablations: a weighted matcher with one piece taken out, to show that the piece is needed."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory
from lowloss.core.graph import WeightedEdge
from lowloss.experiments.harness.ledger import Control
from lowloss.experiments.rivals.heuristics import greedy, largest_matching
from lowloss.paper import framework
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, reduction
from lowloss.paper.search import search
from lowloss.paper.search.forest import Forest
from lowloss.paper.sparsification import Sparsified

REAL = "the reduction"
ABLATIONS = {
    "greedy": "heaviest-first greedy, run afresh after every update",
    "ignores weights": "a largest matching in place of the framework's",
    "never rebuilds": "the first matching, never rebuilt",
    "no blossoms": "a search that never contracts a blossom",
}
VARIANTS = [REAL, *ABLATIONS]

CUTS = {
    "one round": "one round of the framework, in which every edge is tight",
    "fixed duals": "a framework that never changes its duals",
    "depth 1": "a search that follows one matched edge from a root",
    "depth 2": "a search that follows two matched edges from a root",
    "no blossoms": ABLATIONS["no blossoms"],
    "no dissolving": "a framework that never dissolves a blossom",
    "no overtaking": "a search that never overtakes, from another structure or its own",
    "no padding": "weight classes that do not overlap",
    "no weight classes": "one additive matcher for all weights",
    "never rebuilds": ABLATIONS["never rebuilds"],
}
"""The ways in which `cut_reduction` takes one piece out of the whole reduction."""


def ablated(
    variant: str,
    parameters: Parameters,
    additive: Callable[[Parameters], MatcherFactory],
    wrap: Callable[[MatcherFactory], MatcherFactory] = lambda inner: inner,
) -> MatcherFactory:
    """Return ``wrap(additive(parameters))``, altered as one of `VARIANTS` says.

    ``additive`` makes the layer that rebuilds by the framework, and ``wrap`` adds those above it.
    Greedy replaces them all.
    """

    def largest(n: int, edges: list[WeightedEdge], max_weight: Weight) -> DynamicMatcher:
        return LazyStatic(largest_matching, edges, relative=parameters.lazy_share)

    if variant == "greedy":
        return lambda n, edges, max_weight: LazyStatic(greedy, edges, additive=-1)  # eager
    if variant == "ignores weights":
        return wrap(largest)
    if variant == "never rebuilds":
        return wrap(additive(replace(parameters, lazy_share=math.inf)))
    if variant == "no blossoms":
        return wrap(additive(replace(parameters, contracts_blossoms=False)))
    if variant != REAL:
        raise ValueError(f"variant must be one of {VARIANTS}, not {variant!r}")
    return wrap(additive(parameters))


def ablation_controls(runs: pd.DataFrame) -> list[Control]:
    """Return a control for each ablation, from a table with the columns variant, ratio and eps."""
    groups = {name: runs[runs.variant == name] for name in ABLATIONS}
    return [Control(ABLATIONS[name], rows.ratio, 1 - rows.eps) for name, rows in groups.items()]


def cut_reduction(
    cut: str, parameters: Parameters, rng: np.random.Generator, **options: Any
) -> MatcherFactory:
    """Return ``reduction(parameters, rng, **options)``, altered as one of `CUTS` says."""
    settings: dict[str, dict[str, Any]] = {
        "one round": {"class_eps": 0.5},
        "no padding": {"class_padding": 1},
    }
    swaps: dict[str, tuple[object, str, object]] = {
        "fixed duals": (framework, "_adjust_duals", lambda *_: None),
        "no dissolving": (framework, "_dissolve_blossoms", lambda *_: None),
        "depth 1": (framework, "search", partial(_shallow_search, 1)),
        "depth 2": (framework, "search", partial(_shallow_search, 2)),
        "no overtaking": (framework, "search", partial(search, forest_type=_Polite)),
    }
    additive: Callable[[Parameters], MatcherFactory] = partial(class_matcher, rng=rng, **options)
    if cut in ("no blossoms", "never rebuilds"):
        wrap = partial(multiplicative, parameters=parameters, rng=rng)
        return ablated(cut, parameters, additive, wrap)
    if cut in settings:
        return reduction(replace(parameters, **settings[cut]), rng, **options)
    if cut in swaps:
        return partial(_Swapped, reduction(parameters, rng, **options), swaps[cut])
    if cut != "no weight classes":
        raise ValueError(f"cut must be one of {list(CUTS)}, not {cut!r}")
    return partial(Sparsified, inner=additive(parameters), parameters=parameters, rng=rng)


class _Swapped:
    """A matcher for which one function of `lowloss.paper` is replaced, during its own calls only.

    This keeps switches that only break the algorithm out of its code. It is not safe in threads.
    """

    def __init__(
        self, build: MatcherFactory, swap: tuple[object, str, object], *start: Any
    ) -> None:
        self._swap = swap
        with patch.object(*swap):
            self._matcher = build(*start)
        self.matched = self._matcher.matched

    def insert(self, u: int, v: int, weight: Weight) -> None:
        with patch.object(*self._swap):
            self._matcher.insert(u, v, weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        with patch.object(*self._swap):
            self._matcher.delete(u, v, weight)


def _shallow_search(
    depth: int, n: int, mate: Any, adjacent: Any, parameters: Parameters, *rest: Any
) -> Any:
    shallow = copy(parameters)
    object.__setattr__(shallow, "depth_limit", depth)  # `Parameters` would refuse a depth of 1
    return search(n, mate, adjacent, shallow, *rest)


class _Polite(Forest):
    """Offers a structure only the matched edges that no structure has reached."""

    def labelled_above(self, label: int) -> Any:
        return np.setdiff1d(super().labelled_above(label), list(self.structure_of))
