"""What ``make study`` runs for this topic."""

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.topics.costs.end_to_end import end_to_end_trial

JOBS = [
    {"n": 8, "m": 11, "updates": 1},
    {"n": 8, "m": 11, "updates": 15},
    {"n": 9, "m": 6, "updates": 4},
]
LONG_RUNS = [LongRun("proof_constants", end_to_end_trial, JOBS)]
