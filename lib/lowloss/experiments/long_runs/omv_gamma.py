"""Theorem 7.6: the ratio of the matching, as OMv gets more rows wrong."""

from lowloss.experiments.studies.omv_matching import matching_trial as trial

__all__ = ["JOBS", "trial"]

JOBS = [
    {"gamma": gamma, "errors": errors, "n": n, "seed": seed, "eps": 0.2}
    for errors, n, seeds in (("aimed", 400, 3), ("random", 400, 3), ("aimed", 2000, 1))
    for gamma in (0, 0.0025, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16)
    for seed in range(seeds)
]
