"""What ``make study`` runs for this topic."""

from typing import Any

from lowloss.experiments.harness.long_runs import LongRun
from lowloss.experiments.topics.search.every_run import every_graph


def _job(
    n: int, free: int, most: int, setting: str = "roomy", hides: bool = False, fault: str = "none"
) -> dict[str, Any]:
    """From 9 vertices on, the graphs that are not connected are left out."""
    graphs = {"n": n, "free": free, "most": most, "connected": n >= 9}
    return {**graphs, "setting": setting, "hides": hides, "fault": fault}


_ALL_UP_TO_FIVE = [(n, free, 10) for n in range(2, 6) for free in range(n % 2, n + 1, 2)]
_LARGER = [
    (6, 2, 13), (6, 4, 4), (7, 1, 6), (7, 3, 5), (8, 2, 6), (9, 1, 5), (9, 3, 5), (10, 2, 5),
    (12, 2, 6),
]  # fmt: skip
# Five free vertices under an oracle that hides would take as long as all the other jobs.
_HIDDEN = [*_ALL_UP_TO_FIVE[:-1], (8, 2, 4), (10, 2, 5)]

SOUND_JOBS = [
    *(_job(*graphs) for graphs in _ALL_UP_TO_FIVE + _LARGER),
    *(
        _job(*graphs, setting, True)
        for setting in ("roomy", "shallow", "held")
        for graphs in _HIDDEN
    ),
    *(_job(*graphs, "stand-ins", True) for graphs in [*_ALL_UP_TO_FIVE[:-1], (8, 2, 3)]),
]
BROKEN_JOBS = [
    _job(3, 1, 10, fault="no contraction"),
    _job(5, 1, 10, fault="outer turns inner"),
    _job(5, 1, 10, "held", True, fault="no holds"),
    _job(7, 1, 4, fault="early backtrack"),
    _job(7, 1, 4, fault="abandoned structures"),
    _job(9, 1, 5, fault="no recheck"),
    _job(10, 2, 5, fault="victim moves on"),
    _job(10, 2, 5, fault="thief starts over"),
]

LONG_RUNS = [LongRun("search_every_run", every_graph, SOUND_JOBS + BROKEN_JOBS)]
