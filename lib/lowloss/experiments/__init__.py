"""What the notebooks need besides the algorithms.

    hunting/     `hunt` and `hunt_dynamic`, which look for inputs on which a matcher fails
    topics/      one package for each subject: its trials, traces, figures, errata and long runs
    harness/     claims and verdicts, sweeps, the notebook runner, the generated pages and the site
    instances/   graphs, streams of updates, and adversaries
    rivals/      heuristics, exact solvers, oracles, black boxes, and the reduction less one piece
    drawing/     sketches of graphs, steppers, and the look of every figure

The module paths that notebooks used before this layout still import; see `moved`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lowloss.experiments import moved

if TYPE_CHECKING:
    from lowloss.experiments.hunting import Find, hunt, hunt_dynamic, shrink

__all__ = ["Find", "hunt", "hunt_dynamic", "shrink"]

moved.install()


def __getattr__(name: str) -> Any:
    """Load the hunter when it is first asked for, so that importing this package costs nothing."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.hunting"), name)
