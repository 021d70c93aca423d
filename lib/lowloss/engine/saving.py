"""What a pickled matcher holds. Format 1 must open in every later release.

The graph is stored as plain arrays, from which any release can solve afresh. Beside it is the
solver's own state, which is used only by the very code that wrote it.
"""

import hashlib
import pickle
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.graph import normalise
from lowloss.engine import storage
from lowloss.engine.labels import Labels
from lowloss.engine.solver import Solver

FORMAT = 1


def save(solver: Solver, labels: Labels, vertices: NDArray[np.int64]) -> dict[str, Any]:
    """Describe a solver, given the nodes that have an edge, in ascending order."""
    state = solver.settle()
    nodes = state.nodes[vertices]
    degrees = nodes["degree"].astype(np.int64)
    u = np.repeat(np.arange(len(vertices), dtype=np.int32), degrees)
    arcs = state.arcs[(nodes["start"] - np.cumsum(degrees) + degrees)[u] + np.arange(len(u))]
    v = np.searchsorted(vertices, arcs["to"]).astype(np.int32)
    return {
        "format": FORMAT,
        "labels": list(map(labels.label, nodes["key"].tolist())),
        "edges": (u[u < v], v[u < v], arcs["weight"][u < v]),
        "written_by": _engine_version(),
        "keys": nodes["key"].copy(),
        "solver": pickle.dumps(solver),  # as bytes, so that another release need not open it
    }


def restore(saved: dict[str, Any], eps: float) -> tuple[Solver, Labels]:
    if saved["format"] != FORMAT:
        raise ValueError(f"this matcher was pickled in format {saved['format']}; upgrade lowloss")
    if saved["written_by"] == _engine_version():
        return pickle.loads(saved["solver"]), Labels.restored(saved["keys"], saved["labels"])
    labels = Labels()
    graph = normalise(saved["labels"], *saved["edges"])
    return Solver(storage.loaded(graph, eps, labels.add_all(graph.labels))), labels


@cache
def _engine_version() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
