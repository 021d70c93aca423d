"""What ``make study`` runs for this topic."""

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.hunt.counterexamples import counterexample_trial

DRAWN = [*HEURISTICS, "one round", "fixed duals", "depth 1", "depth 2", "no blossoms", "no padding"]

LONG_RUNS = [
    LongRun("hunt_counterexamples", counterexample_trial, [{"matcher": name} for name in DRAWN]),
]
