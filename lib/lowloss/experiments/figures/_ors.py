"""How the variants of the caching oracle are drawn."""

from typing import Any

from lowloss.experiments.style import CITED, CONTROL

LOOKS: dict[str, dict[str, Any]] = {
    "no cache": {"color": CONTROL, "marker": "x", "markersize": 6},
    "cache": {"color": CITED},
    "recursion": {"color": CITED, "linestyle": "-.", "marker": "s", "markersize": 7, "mfc": "none"},
}
