"""Lemma 3.3: from additive error to multiplicative, by weight classes over sparsification.

With the practical constants this wraps `Sparsified`, which keeps one guess of the matching's size.
Only `Parameters.paper` gives `EveryGuess`, which is Lemma A.3 as it is proved.

An additive matcher that must allow for a weight of a million cannot tell 5 from 8. Wrapped, it can:

>>> import networkx as nx
>>> from lowloss.paper.reduction import class_matcher
>>> graph = nx.Graph([(0, 1, {"weight": 10**6}), (2, 3, {"weight": 5}), (3, 4, {"weight": 8})])
>>> parameters, rng = Parameters.practical(0.25), np.random.default_rng(0)
>>> build = multiplicative(class_matcher(parameters, rng), parameters, rng)
>>> matcher = build(len(graph), list(graph.edges(data="weight")), 10**6)
>>> matcher.delete(0, 1, 10**6)
>>> matcher.matched()
[(3, 4, 8)]
"""

from dataclasses import replace
from functools import partial

import numpy as np

from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory
from lowloss.core.graph import WeightedEdge
from lowloss.paper.parameters import Parameters
from lowloss.paper.sparsification import EveryGuess, Sparsified
from lowloss.paper.weight_classes import WeightClasses

__all__ = ["multiplicative"]


def multiplicative(
    additive: MatcherFactory, parameters: Parameters, rng: np.random.Generator
) -> MatcherFactory:
    """Wrap a matcher, so that it sees only narrow ranges of weights and few vertices."""
    guesses = _every_guess if parameters.as_proved else Sparsified
    sparsified = partial(guesses, inner=additive, parameters=parameters, rng=rng)
    return partial(WeightClasses, inner=sparsified, parameters=parameters)


def _every_guess(
    n: int,
    edges: list[WeightedEdge],
    max_weight: Weight,
    *,
    inner: MatcherFactory,
    parameters: Parameters,
    rng: np.random.Generator,
) -> DynamicMatcher:
    """Lemma A.1's union bound, over all sets of vertices, needs log n times as many hashings."""
    enough = replace(parameters, partitions=parameters.partitions * (n - 1).bit_length())
    return EveryGuess(n, edges, max_weight, inner=inner, parameters=enough, rng=rng)
