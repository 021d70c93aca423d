"""Theorem 1.9: the work at each link as n grows, and the ratio as the matcher gets worse."""

from lowloss.experiments.studies.omv_matching import chain_trial as trial

__all__ = ["JOBS", "trial"]

JOBS = [
    {"n": n, "matcher_eps": matcher_eps, "seed": 0, "eps": 0.2}
    for n, matcher_eps in (
        *((n, 0.01) for n in (64, 128, 256, 512)),
        *((128, matcher_eps) for matcher_eps in (0.02, 0.04, 0.08, 0.16, 0.32)),
    )
]
