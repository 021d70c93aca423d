"""What ``make study`` runs for this topic."""

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.ablations import VARIANTS
from lowloss.experiments.topics.reduction.trials import ablation_trial

JOBS = [{"variant": variant, "eps": 0.1, "n": 600, "steps": 240, "seed": 0} for variant in VARIANTS]
LONG_RUNS = [LongRun("ablations", ablation_trial, JOBS)]
