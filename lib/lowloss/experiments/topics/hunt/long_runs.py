"""What ``make study`` runs for this topic."""

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.rivals.ablations import CUTS, REAL
from lowloss.experiments.rivals.heuristics import HEURISTICS
from lowloss.experiments.topics.hunt.counterexamples import counterexample_trial
from lowloss.experiments.topics.hunt.own_code import SETTINGS, own_code_trial
from lowloss.experiments.topics.hunt.traps import CLASSES, trap_trial
from lowloss.experiments.topics.hunt.trials import hunt_trial

DRAWN = [*HEURISTICS, "one round", "fixed duals", "depth 1", "depth 2", "no blossoms", "no padding"]
FOR_UPDATES = ["no weight classes", "never rebuilds"]
HUNTED = {
    "graphs": [*HEURISTICS, *(cut for cut in CUTS if cut not in FOR_UPDATES), REAL],
    "streams": [*FOR_UPDATES, REAL],
}
JOBS = [
    {"matcher": matcher, "inputs": inputs, "seed": seed}
    for inputs, matchers in HUNTED.items()
    for matcher in matchers
    for seed in range(6)
]
TRAP_JOBS = [{"classes": classes, "eps": eps} for classes in CLASSES for eps in (0.25, 0.1)]
# Smaller budgets where an answer costs more: at a small eps, on many classes, or on many copies.
BUDGETS = {0.5: 200, 0.25: 120, 0.1: 60}
OWN_CODE_JOBS = [
    {
        "setting": setting,
        "eps": eps,
        "budget": budget // (3 if setting == "wasteful box" else 1),
        "seed": 6,
    }
    for eps, budget in BUDGETS.items()
    for setting in SETTINGS
    if (setting, eps) not in [("wasteful box", 0.1), ("graphs", 0.1)]
]

LONG_RUNS = [
    LongRun("hunt_counterexamples", counterexample_trial, [{"matcher": name} for name in DRAWN]),
    LongRun("hunt_all", hunt_trial, JOBS),
    LongRun("hunt_traps", trap_trial, TRAP_JOBS),
    LongRun("hunt_own_code", own_code_trial, OWN_CODE_JOBS),
]
