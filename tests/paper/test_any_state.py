"""Lemma 5.2, on states that meet Property 5.1 and that the framework did not make."""

from lowloss.experiments.harness import sweep
from lowloss.experiments.topics.framework.any_state import TERMS, any_state_trial

DRAWN = {"n": [5, 8], "resolution": 12, "draws": 200, "seed": 0}


def test_the_bound_holds_is_reached_and_needs_each_of_its_terms():
    states = sweep(any_state_trial, **DRAWN).query("bound < optimum")
    assert (states.bound == states[TERMS].sum(axis=1)).all()
    assert (states.bound - states.loss).min() == 0
    for term in TERMS:
        assert (states.loss > states.bound - states[term]).any()


def test_negative_prices_prove_nothing():
    states = sweep(any_state_trial, **DRAWN, lowest_price=-4)
    assert (states.loss > states.bound).any()
