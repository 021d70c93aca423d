"""How the cost of Theorem 6.6 grows with n, while the black box's error stays fixed."""

from lowloss.experiments.studies.partially_dynamic import cost_trial as trial

__all__ = ["JOBS", "trial"]

JOBS = [
    {"mode": mode, "n": n, "eps": 0.3, "box_eps": box_eps, "periods": 3, "seed": 0}
    for n in (100, 200, 400, 800)
    for mode, box_eps in (("incremental", 0.02), ("decremental", 0.001))
]
