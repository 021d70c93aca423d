"""What ``make study`` runs for this topic."""

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.ablations import ABLATIONS, REAL
from lowloss.experiments.topics.sublinear.ruzsa_szemeredi import VARIANTS, growth_trial
from lowloss.experiments.topics.sublinear.trials import boosted_trial

# The matchers of 1.2 to 1.5 on larger graphs, and the ablations of the whole reduction over them.
BOOSTED_JOBS = [
    {"oracle": oracle, "kind": kind, "seed": 0, "n": n, "eps": eps, "variant": variant}
    for kind, n, eps, variants in (
        ("unweighted", 96, 0.12, [REAL]),
        ("unweighted", 1200, 0.12, [REAL]),
        ("as mcm", 8, 0.24, [REAL, *ABLATIONS]),
    )
    for variant in variants
    for oracle in ("Larsen-Williams", "ORS")
]

# The caching oracle's reads for each update, up to 4,096 vertices on each side.
ORS_GROWTH_JOBS = [
    {"variant": variant, "n": 2**k, "seed": 0} for k in range(7, 13) for variant in VARIANTS
]

LONG_RUNS = [
    LongRun("boosted", boosted_trial, BOOSTED_JOBS),
    LongRun("ors_growth", growth_trial, ORS_GROWTH_JOBS),
]
