"""The matchers of 1.2 to 1.5 on larger graphs, each judged at 50 moments or at every update."""

from lowloss.experiments.studies.boosted import boosted_trial

JOBS = [
    {"oracle": oracle, "kind": kind, "seed": 0, "n": n, "eps": 0.25, "steps": steps, "every": every}
    for kind, n, steps, every in (
        ("unweighted", 100, 50, 1),
        ("unweighted", 3000, 1550, 31),
        ("weighted", 600, 350, 7),
    )
    for oracle in ("Larsen-Williams", "ORS")
]
trial = boosted_trial
