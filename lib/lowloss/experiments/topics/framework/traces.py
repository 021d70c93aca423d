"""A run of the framework on a small graph, recorded so that each round can be drawn."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import Image

from lowloss.core.blossoms import FREE
from lowloss.experiments.drawing.sketches import Positions, layout, sketch
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.framework.figures import round_sketch
from lowloss.formats import as_graph
from lowloss.paper.additive import run_framework
from lowloss.paper.framework import FrameworkState
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.search import SearchResult
from lowloss.paper.tight import TightGraph


class Walkthrough(RelaxationChecker):
    """Runs Algorithm 1, and keeps a picture of the "start" and two a round: "searched", "adjusted".

    Prices are given in the units of the weights, in which one price unit is ``step``.
    """

    def __init__(self, edges: Sequence[Any], at: Positions, eps: float, seed: int) -> None:
        parameters, self._graph = Parameters.practical(eps), as_graph(edges)
        super().__init__(self._graph, parameters.resolution, optimum)
        self.step = float(self._unit)
        self._at = layout(edges, at)
        self._rows: list[dict[str, Any]] = []
        self._captions: dict[tuple[int, str], str] = {}
        self._state = run_framework(
            self._graph, parameters, np.random.default_rng(seed), observer=self
        )

    def pictures(self) -> pd.DataFrame:
        """One row for each vertex, edge and blossom of each picture."""
        return pd.DataFrame(self._rows)

    def frames(self) -> list[tuple[Image, str]]:
        table = self.pictures()
        return [
            (sketch(round_sketch(table, *when), height=2.1), caption)
            for when, caption in self._captions.items()
        ]

    def rounds(self) -> pd.DataFrame:
        """What the checker of Property 5.1 found after each round."""
        rows = [
            (report.round, report.weight, report.loss_bound, sum(report.violations.values()))
            for report in self.reports
        ]
        columns = ["round", "weight", "loss is at most", "violations"]
        return pd.DataFrame(rows, columns=columns).set_index("round")

    def bill(self) -> pd.DataFrame:
        """What each edge is paid at the end, by its ends and by the blossoms around it."""
        state, slack, rows = self._state, self.slacks(self._state), {}
        for u, v, weight in self._graph.edges():
            ends, paid = state.y[u] + state.y[v], slack[u, v] + Fraction(weight) / self._unit
            prices = (float(part * self._unit) for part in (ends, paid - ends, paid))
            rows[self._names([u, v], "-")] = (weight, *prices, state.mate[u] == v)
        columns = ["weight", "from y", "from z", "paid", "matched"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def total_price(self) -> float:
        """The sum of all y, and of each z times the edges that fit inside its blossom."""
        blossoms = sum(z * (len(blossom) // 2) for blossom, z in self._state.z.items())
        return float((sum(self._state.y) + blossoms) * self._unit)

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        super().round_started(state, tight)
        self._tight, self._mate = self.tight_edges(state), list(state.mate)
        self._blossoms = list(state.z)
        if not state.rounds:
            self._roles = ["unfound"] * len(state.y)
            text = f"Nothing is matched yet, and every price is {state.y[0] * self.step:.3g}."
            self._record(state, 1, "start", self._tight, text)

    def searched(self, state: FrameworkState, result: SearchResult) -> None:
        super().searched(state, result)
        role = {**dict.fromkeys(result.outer, "outer"), **dict.fromkeys(result.inner, "inner")}
        self._roles = [role.get(number, "unfound") for number in self._number_of]
        gained = (self._mate.count(FREE) - state.mate.count(FREE)) // 2
        formed = [self._set(b.vertices) for b in state.z if b not in self._blossoms]
        self._blossoms = list(state.z)
        text = f"The search gains {gained or 'no'} matched edge{'s' * (gained > 1)}"
        text += f", and contracts {' and '.join(formed)}." if formed else "."
        self._record(state, state.rounds + 1, "searched", self._tight, text)

    def round_ended(self, state: FrameworkState) -> None:
        super().round_ended(state)
        tight = self.tight_edges(state)
        outer, inner = (
            [v for v, role in enumerate(self._roles) if role == side] for side in ("outer", "inner")
        )
        gone = [
            self._set(blossom.vertices) + ", for its size" * (len(blossom) >= self._resolution**2)
            for blossom in self._blossoms
            if blossom not in state.z
        ]
        news = [self._names(edge, "-") for edge in sorted(tight - self._tight)]
        text = (
            f"Prices fall by {self.step:.3g} on {self._set(outer)}" if outer else "No price moves"
        )
        text += f", and rise on {self._set(inner)}." if inner else "."
        text += f" Dissolved: {' and '.join(gone)}." if gone else ""
        text += f" Now tight: {', '.join(news)}." if news else ""
        self._record(state, state.rounds, "adjusted", tight, text)

    def _record(
        self, state: FrameworkState, number: int, moment: str, tight: set[Any], text: str
    ) -> None:
        self._captions[number, moment] = f"Round {number}. {text}"

        def add(kind: str, ends: Sequence[int], value: float, status: str, **place: float) -> None:
            row = {"kind": kind, "name": self._names(ends, "|"), "value": value, "status": status}
            self._rows.append({"round": number, "moment": moment, **row, **place})

        for vertex, dual in enumerate(state.y):
            across, up = self._at[self._graph.labels[vertex]]
            add("vertex", [vertex], dual * self.step, self._roles[vertex], across=across, up=up)
        for u, v, weight in self._graph.edges():
            status = "matched" if state.mate[u] == v else "tight" if (u, v) in tight else "slack"
            add("edge", [u, v], weight, status)
        for blossom, dual in state.z.items():
            status = "root" if blossom in state.root_of else "nested"
            add("blossom", blossom.vertices, dual * self.step, status)

    def _names(self, vertices: Sequence[int], between: str) -> str:
        return between.join(sorted(str(self._graph.labels[vertex]) for vertex in vertices))

    def _set(self, vertices: Sequence[int]) -> str:
        return "{" + self._names(vertices, ", ") + "}"
