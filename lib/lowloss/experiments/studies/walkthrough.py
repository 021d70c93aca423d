"""A run of the framework on a small graph, recorded so that each round can be drawn."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lowloss.experiments.drawing import Positions
from lowloss.experiments.exact import optimum
from lowloss.formats import as_graph
from lowloss.paper.additive import run_framework
from lowloss.paper.framework import FrameworkState
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.search import SearchResult
from lowloss.paper.tight import TightGraph


class _Recorder(RelaxationChecker):
    def __init__(self, edges: Sequence[Any], positions: Positions, resolution: int) -> None:
        self.graph = as_graph(edges)
        super().__init__(self.graph, resolution, optimum)
        self.rows: list[dict[str, Any]] = []
        self._positions = positions

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        super().round_started(state, tight)
        self._tight = self.tight_edges(state)

    def searched(self, state: FrameworkState, result: SearchResult) -> None:
        super().searched(state, result)
        labels = self.graph.labels
        roles = {**dict.fromkeys(result.outer, "outer"), **dict.fromkeys(result.inner, "inner")}

        def add(
            kind: str, vertices: Sequence[int], value: object, status: str, **more: float
        ) -> None:
            name = " ".join(str(labels[vertex]) for vertex in sorted(vertices))
            self.rows.append(
                {
                    "round": state.rounds + 1,
                    "kind": kind,
                    "name": name,
                    "value": value,
                    "status": status,
                    **more,
                }
            )

        for vertex, dual in enumerate(state.y):
            across, up = self._positions[labels[vertex]]
            add(
                "vertex",
                [vertex],
                dual,
                roles.get(self._number_of[vertex], "unfound"),
                across=across,
                up=up,
            )
        for u, v, weight in self.graph.edges():
            add(
                "edge",
                [u, v],
                weight,
                "matched" if state.mate[u] == v else "tight" if (u, v) in self._tight else "slack",
            )
        for blossom, dual in state.z.items():
            add("blossom", blossom.vertices, dual, "root" if blossom in state.root_of else "nested")


def record_rounds(
    edges: Sequence[Any], positions: Positions, eps: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return each round's picture, taken just before its duals move, and the checker's reports."""
    parameters = Parameters.practical(eps)
    recorder = _Recorder(edges, positions, parameters.resolution)
    run_framework(recorder.graph, parameters, np.random.default_rng(0), observer=recorder)
    reports = pd.DataFrame(
        {
            "round": report.round,
            "weight": report.weight,
            "loss is at most": report.loss_bound,
            "violations": sum(report.violations.values()),
        }
        for report in recorder.reports
    )
    return pd.DataFrame(recorder.rows), reports.set_index("round")
