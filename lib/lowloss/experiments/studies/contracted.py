"""Algorithm 2 on blossoms that are paired by single edges, and inside the framework."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from lowloss.core.graph import Edge, WeightedGraph
from lowloss.experiments.errata.contracted import printed_contracted_matching
from lowloss.experiments.exact import optimum
from lowloss.experiments.families import FAMILIES
from lowloss.experiments.oracle_kinds import ORACLES, silent_oracle
from lowloss.paper.additive import run_framework
from lowloss.paper.contracted import Group, contracted_matching, sample_count
from lowloss.paper.extension import Extension, ExtensionView
from lowloss.paper.framework import FrameworkState
from lowloss.paper.oracles import (
    InducedQuery,
    QueryCount,
    bipartization,
    check_answer,
    drive,
    lossy_oracle,
    maximum_matching,
)
from lowloss.paper.parameters import Parameters
from lowloss.paper.relaxation import RelaxationChecker
from lowloss.paper.tight import TightGraph


def paired_cliques(
    pairs: int, gamma: int, rng: np.random.Generator
) -> tuple[list[Group], list[Edge]]:
    """Return 2 * ``pairs`` cliques of ``gamma`` vertices, paired by one random edge each."""
    groups = [tuple(range(i * gamma, (i + 1) * gamma)) for i in range(2 * pairs)]
    edges = [edge for group in groups for edge in combinations(group, 2)]
    for first, second in zip(groups[::2], groups[1::2], strict=True):
        edges.append((first[rng.integers(gamma)], second[rng.integers(gamma)]))
    return groups, edges


def sampling_trial(method: str, gamma: int, seed: int, pairs: int, alpha: float) -> dict[str, Any]:
    """Put every clique on both sides of one query, to an oracle that prefers edges inside cliques.

    The method "whole blossoms" is the one that the search uses; it puts each clique on one side.
    """
    rng = np.random.default_rng(seed)
    groups, edges = paired_cliques(pairs, gamma, rng)
    n = len(groups) * gamma
    graph = bipartization(n, edges)
    oracle = lossy_oracle(graph, alpha, 0, useless=lambda u, v: u // gamma == v // gamma)
    algorithm, best = {
        "Algorithm 2": (contracted_matching(groups, groups, n, rng), 2 * pairs),
        "as printed": (printed_contracted_matching(groups, groups, n, rng), 2 * pairs),
        "whole blossoms": (contracted_matching(groups[::2], groups[1::2], n, rng, 0), pairs),
    }[method]
    count = QueryCount()
    answer = drive(algorithm, oracle, graph.adjacent, count)
    return {
        "found": sum(u // gamma != v // gamma for u, v in answer),
        "best": best,
        "promised": alpha * best / (2 * gamma**2),
        "queries": count.queries,
        "allowed": sample_count(gamma, gamma, n),
    }


class _Prober(RelaxationChecker):
    """At the start of each round, puts one random query to the simulated oracle."""

    def __init__(
        self, graph: WeightedGraph, resolution: int, silent: bool, rng: np.random.Generator
    ) -> None:
        super().__init__(graph, resolution, optimum)
        self.rows: list[dict[str, Any]] = []
        self._view = ExtensionView(Extension(graph.n, resolution, graph.max_weight), graph)
        self._oracle = (silent_oracle if silent else ORACLES["halving"].build)(self._view)
        self._rng = rng

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        super().round_started(state, tight)
        # Matched blossoms go to the same side, so that M alone cannot supply the answer.
        coins = self._rng.integers(2, size=len(tight.blossoms))
        sides = [coins[max(a, b)] for a, b in enumerate(tight.contracted_mates())]
        query = InducedQuery(*([a for a, side in enumerate(sides) if side == s] for s in (0, 1)))
        truth = bipartization(len(sides), self.search.edges)
        answer = drive(tight.answer(query, self._rng, None), self._oracle, self._view.adjacent)
        check_answer(query, answer, truth.adjacent)
        gamma = max(map(len, tight.blossoms))
        best = len(maximum_matching(truth.induced_edges(query)))
        promised = ORACLES["halving"].alpha * best / (4 * gamma**2)
        self.rows.append(
            {
                "round": state.rounds + 1,
                "gamma": gamma,
                "found": len(answer),
                "best": best,
                "promised": promised,
            }
        )


def simulation_trial(
    family: str, seed: int, n: int, eps: float, blossom_limit: int, silent: bool = False
) -> Iterator[dict[str, Any]]:
    """Lemma 5.12 in each round of a run, with all Algorithm 2's samples and a (1/2, 0)-oracle."""
    rng = np.random.default_rng(seed)
    graph = FAMILIES[family](n, rng)
    parameters = replace(Parameters.practical(eps), blossom_limit=blossom_limit)
    prober = _Prober(graph, parameters.resolution, silent, rng)
    run_framework(graph, parameters, rng, observer=prober)
    return (row for row in prober.rows if row["best"])
