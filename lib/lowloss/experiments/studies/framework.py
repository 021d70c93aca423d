"""Runs of Algorithm 1 under the checker of Property 5.1."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from lowloss.core.blossoms import matched_pairs
from lowloss.core.graph import WeightedGraph
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import FAMILIES
from lowloss.experiments.oracle_kinds import ORACLES, OracleKind, lossy, silent_oracle
from lowloss.paper.additive import run_framework
from lowloss.paper.extension import Extension, ExtensionView, weight_lookup
from lowloss.paper.framework import FrameworkState, framework
from lowloss.paper.oracles import Answer, Asks, InducedQuery, QueryCount, bipartization, drive
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.search import SearchResult
from lowloss.paper.tight import TightGraph

DISSOLUTIONS = ["dissolve: zero dual", "dissolve: too large, free", "dissolve: too large, matched"]


def starved(eps: float) -> Parameters:
    """Limits so low that the framework has to delete edges and vertices of every kind."""
    return replace(
        Parameters.practical(eps), depth_limit=4, size_limit=31, blossom_limit=15, few_removed=0.02
    )


SETTINGS = {"paper": Parameters.paper, "practical": Parameters.practical, "starved": starved}


class _SignFlipper(RelaxationChecker):
    """For a control: makes the dual step go the wrong way."""

    def searched(self, state: FrameworkState, result: SearchResult) -> None:
        super().searched(state, result)
        result.outer[:], result.inner[:] = list(result.inner), list(result.outer)


def framework_trial(
    family: str,
    setting: str,
    eps: float,
    seed: int,
    n: int,
    oracle: str = "greedy",
    fault: str = "",
) -> Iterator[dict[str, Any]]:
    """Yield one row a round. Faults: "wrong sign", "no dissolution" and "silent oracle"."""
    rng = np.random.default_rng(seed)
    graph, parameters = FAMILIES[family](n, rng), SETTINGS[setting](eps)
    limit, resolution = parameters.blossom_limit, parameters.resolution
    if fault == "no dissolution":
        parameters = replace(parameters, blossom_limit=n + 1)
    checker = (_SignFlipper if fault == "wrong sign" else RelaxationChecker)(
        graph, resolution, optimum
    )
    build = silent_oracle if fault == "silent oracle" else ORACLES[oracle].build
    count = QueryCount()
    state = run_framework(graph, parameters, rng, build, checker, count)

    best = optimum(graph.edges())
    for report in checker.reports:
        last = report.round == state.rounds
        yield {
            "n": n,
            "round": report.round,
            "last": last,
            "violations": sum(report.violations.values()),
            **report.violations,
            **report.deleted,
            "theta n": report.round * n / resolution**2,
            "largest blossom": report.largest_blossom,
            "blossom limit": limit,
            "optimum": best,
            "loss": best - report.weight,
            "loss bound": report.loss_bound,
            "deletion allowance": graph.max_weight * sum(report.deleted.values()),
            "eps W n": eps * graph.max_weight * n,
            "queries": count.queries * last,
            **{name: state.events[name] * last for name in DISSOLUTIONS},
        }


class _OwnOracle(TightGraph):
    """Lemma 5.8's assumption: an oracle built afresh on each round's contracted tight subgraph."""

    def __init__(self, graph: WeightedGraph, kind: OracleKind, *arguments: Any) -> None:
        super().__init__(*arguments)
        pairs = ((self.number_of[u], self.number_of[v]) for u, v, _ in graph.edges())
        edges = [pair for pair in pairs if self.adjacent(*pair)]
        self._oracle = kind.build(bipartization(len(self.blossoms), edges))

    def answer(
        self, query: InducedQuery, rng: np.random.Generator, sample_limit: int | None
    ) -> Asks[Answer]:
        yield from ()  # the extension is never asked
        return self._oracle(query)


def own_oracle_trial(family: str, eps: float, seed: int, n: int, beta: float = 0) -> dict[str, Any]:
    """Lemma 5.8, with a (1/2, beta)-oracle."""
    rng = np.random.default_rng(seed)
    graph, parameters = FAMILIES[family](n, rng), Parameters.practical(eps)
    extension, weight = Extension(n, parameters.resolution, graph.max_weight), weight_lookup(graph)
    own = partial(_OwnOracle, graph, lossy(0.5, beta))
    view = ExtensionView(extension, graph)
    state = drive(
        framework(extension, weight, parameters, rng, tight_graph=own),
        silent_oracle(view),
        view.adjacent,
    )
    loss = optimum(graph.edges()) - sum(weight(u, v) for u, v in matched_pairs(state.mate))
    return {"loss": loss, "eps W n": eps * graph.max_weight * n}


def constants_trial(
    family: str, eps: float, alpha: float, beta: float, seed: int, n: int
) -> dict[str, Any]:
    """How much of each bound a run uses, with the least helpful (alpha, beta)-oracle."""
    rng = np.random.default_rng(seed)
    graph, parameters = FAMILIES[family](n, rng), Parameters.practical(eps)
    checker, count = RelaxationChecker(graph, parameters.resolution, optimum), QueryCount()
    state = run_framework(graph, parameters, rng, lossy(alpha, beta).build, checker, count)
    final = checker.reports[-1]
    return {
        "loss share": (optimum(graph.edges()) - final.weight) / (eps * graph.max_weight * n),
        "deleted share": max(final.deleted.values())
        / (state.rounds * n / parameters.resolution**2),
        "blossom share": max(report.largest_blossom for report in checker.reports)
        / parameters.blossom_limit,
        "queries": count.queries,
        "violations": sum(sum(report.violations.values()) for report in checker.reports),
    }
