"""Lemma 3.3: from additive error to multiplicative, by weight classes over sparsification."""

from functools import partial

import numpy as np

from lowloss.core.dynamic import MatcherFactory
from lowloss.paper.parameters import Parameters
from lowloss.paper.sparsification import Sparsified
from lowloss.paper.weight_classes import WeightClasses


def multiplicative(
    additive: MatcherFactory, parameters: Parameters, rng: np.random.Generator
) -> MatcherFactory:
    """Wrap a matcher, so that it sees only narrow ranges of weights and few vertices."""
    sparsified = partial(Sparsified, inner=additive, parameters=parameters, rng=rng)
    return partial(WeightClasses, inner=sparsified, parameters=parameters)
