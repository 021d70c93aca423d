"""What a pickled matcher holds. Formats 1 and 2 must open in every later release.

The graph is stored as plain numbers, from which any release can solve afresh. Beside it is the
solver's own state, which is used only by the very code that wrote it. The kernels trust that state
blindly, so format 2 keeps both as bytes and compares their checksums before it reads them. Damage
to the state costs a fresh solve; damage to the graph is an error.
"""

import hashlib
import pickle
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import check_eps
from lowloss.core.graph import normalise
from lowloss.engine import storage
from lowloss.engine.labels import Labels
from lowloss.engine.solver import Solver

FORMAT = 2
_EDGE = np.dtype([("u", "<i4"), ("v", "<i4"), ("weight", "<f8")])


def save(
    solver: Solver, labels: Labels, vertices: NDArray[np.int64], eps: float, integral: bool
) -> dict[str, Any]:
    """Describe a solver, given the nodes that have an edge, in ascending order."""
    state = solver.settle()
    nodes = state.nodes[vertices]
    degrees = nodes["degree"].astype(np.int64)
    u = np.repeat(np.arange(len(vertices), dtype=np.int32), degrees)
    arcs = state.arcs[(nodes["start"] - np.cumsum(degrees) + degrees)[u] + np.arange(len(u))]
    v = np.searchsorted(vertices, arcs["to"]).astype(np.int32)
    edges = np.rec.fromarrays([u[u < v], v[u < v], arcs["weight"][u < v]], dtype=_EDGE)
    saved = {
        "format": FORMAT,
        "eps": eps,
        "integral": integral,
        "labels": list(map(labels.label, nodes["key"].tolist())),
        "edges": edges.tobytes(),
        "solver": pickle.dumps((solver, nodes["key"].copy())),
    }
    return saved | {"graph_sum": _graph_sum(saved), "solver_sum": _solver_sum(saved)}


def restore(saved: dict[str, Any]) -> tuple[Solver, Labels]:
    if saved["format"] not in (1, 2):
        raise ValueError(f"this matcher was pickled in format {saved['format']}; upgrade lowloss")
    if saved["format"] == 1:
        return _solve_afresh(saved, *saved["edges"])
    if saved["graph_sum"] != _graph_sum(saved):
        raise ValueError("this pickled matcher is damaged: its graph fails its checksum")
    if saved["solver_sum"] == _solver_sum(saved):
        solver, keys = pickle.loads(saved["solver"])
        _check_distinct(saved["labels"])
        return solver, Labels.restored(keys, saved["labels"])
    edges = np.frombuffer(saved["edges"], _EDGE)
    return _solve_afresh(saved, edges["u"], edges["v"], edges["weight"].copy())


def _solve_afresh(saved: dict[str, Any], u: Any, v: Any, weights: Any) -> tuple[Solver, Labels]:
    names, labels = saved["labels"], Labels()
    _check_distinct(names)
    if not len(u) == len(v) == len(weights) or any(
        ((x < 0) | (x >= len(names))).any() for x in (u, v)
    ):
        raise ValueError("this pickled matcher is damaged: an edge has an end that is no vertex")
    graph, eps = normalise(names, u, v, weights), check_eps(saved["eps"], allow_zero=True)
    state = storage.loaded(graph.n, graph.u, graph.v, graph.w, eps, labels.add_all(names))
    return Solver(state), labels


def _check_distinct(labels: list[Any]) -> None:
    if len(set(labels)) < len(labels):
        raise ValueError("this pickled matcher is damaged: two of its vertices have one label")


def _graph_sum(saved: dict[str, Any]) -> str:
    about = f"{float(saved['eps']).hex()} {saved['integral']} {len(saved['labels'])}"
    return _checksum(about, saved["edges"])


def _solver_sum(saved: dict[str, Any]) -> str:
    return _checksum(_engine_version(), saved["solver"])


def _checksum(about: str, data: bytes) -> str:
    digest = hashlib.sha256(about.encode())
    digest.update(data)
    return digest.hexdigest()


@cache
def _engine_version() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
