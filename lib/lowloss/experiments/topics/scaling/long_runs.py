"""What ``make study`` runs for this topic. The trials describe the columns."""

from typing import Any

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.rivals.cheap import CHEAP
from lowloss.experiments.topics.scaling.layers import STACKS, layers_trial
from lowloss.experiments.topics.scaling.trials import (
    WHOLE,
    degree_trial,
    eps_trial,
    rival_trial,
    size_trial,
)

SEEDS = range(3)
SIZES = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000]
USUAL = {
    "eps": 0.25,
    "density": "sparse",
    "stream": "adaptive",
    "box": "default",
    "variant": "default",
}


def _series(largest: int, **changes: Any) -> list[dict[str, Any]]:
    return [{"n": n, **USUAL, "seed": 0, **changes} for n in SIZES if n <= largest]


BY_SIZE = sorted(
    [
        *_series(100_000),
        *_series(10_000, seed=1),
        *_series(10_000, seed=2),
        *_series(20_000, stream="oblivious"),
        *_series(20_000, box="spendthrift"),
        *_series(20_000, variant="no thresholds"),
        *_series(10_000, eps=0.2),
        *_series(5000, density="dense"),
        *_series(2000, density="dense", seed=1),
        *_series(2000, density="dense", stream="oblivious"),
        *_series(2000, density="dense", box="spendthrift"),
    ],
    key=lambda job: job["n"],
)
# Seed by seed, which keeps apart the three jobs of a million edges. Each takes 5 GB.
BY_DEGREE = [
    {"family": family, "n": 4000, "degree": degree, "eps": 0.25, "seed": seed}
    for seed in SEEDS
    for family, degrees in (
        ("decoys", (4, 12, 30, 80, 250, 1500)),
        ("bridged triangles", (1, 30, 200, 1500)),
    )
    for degree in degrees
]
# `BY_DEGREE` already has the reduction and `WHOLE` on the first two families.
RIVALS = [
    {"method": method, "family": family, "n": n, "degree": degree, "eps": 0.25, "seed": 0}
    for family, n, degrees, methods in (
        ("decoys", 4000, (4, 1500), CHEAP),
        ("bridged triangles", 4000, (1500,), CHEAP),
        ("dense core", 1000, (100,), [REAL, WHOLE, *CHEAP]),
    )
    for degree in degrees
    for method in methods
]
BY_EPS = [
    {"family": family, "n": n, "eps": eps, "seed": seed}
    for seed in SEEDS
    for family, n in (("decoys", 1000), ("bridged triangles", 1000), ("CollegeMsg", 300))
    for eps in (0.5, 0.35, 0.25, 0.16, 0.11, 0.075, 0.05)
]
BY_LAYER = [{"stack": stack, "eps": 0.25, "seed": seed} for seed in SEEDS for stack in STACKS]

LONG_RUNS = [
    LongRun("scaling", size_trial, BY_SIZE),
    LongRun("scaling_by_degree", degree_trial, BY_DEGREE),
    LongRun("scaling_rivals", rival_trial, RIVALS),
    LongRun("scaling_by_eps", eps_trial, BY_EPS),
    LongRun("scaling_by_layer", layers_trial, BY_LAYER),
]
