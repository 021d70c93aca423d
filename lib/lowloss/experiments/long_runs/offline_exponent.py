"""The products of Lemma 6.7, Theorem 1.6 and Corollary 1.7, counted and priced as n grows."""

from lowloss.experiments.studies.offline_costs import exponent_trial as trial

__all__ = ["JOBS", "trial"]

JOBS = [
    {"run": run, "side": smallest * 2**doubling}
    for run, smallest, doublings in (("6.7", 64, 6), ("1.6", 80, 5), ("1.7", 320, 4))
    for doubling in range(doublings)
]
