"""The caching oracle's reads for each update, up to 4,096 vertices on each side."""

from lowloss.experiments.studies.ruzsa_szemeredi import VARIANTS, growth_trial

JOBS = [{"variant": variant, "n": 2**k, "seed": 0} for k in range(7, 13) for variant in VARIANTS]
trial = growth_trial
