"""The real framework on the tour's toy graph, asking a real black box, recorded round by round."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.core.blossoms import matched_pairs
from lowloss.core.graph import Edge, WeightedEdge, undirected
from lowloss.paper.auxiliary import AuxiliaryOracle
from lowloss.paper.extension import Extension
from lowloss.paper.framework import FrameworkObserver, FrameworkState, framework
from lowloss.paper.oracles import Answer, InducedQuery, drive
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchResult
from lowloss.paper.tight import TightGraph


@dataclass
class Round:
    """The prices and blossoms that a round began with, what it asked, and what it then matched.

    A query lists copies, and its answer pairs of copies.
    """

    levels: list[int]
    blossoms: list[tuple[int, ...]]
    queries: list[tuple[InducedQuery, Answer]] = field(default_factory=list)
    matched: list[Edge] = field(default_factory=list)


class Recorder(FrameworkObserver):
    """Runs the framework, and keeps its ``rounds``."""

    def __init__(self, extension: Extension, edges: Iterable[WeightedEdge]) -> None:
        weights = {undirected(u, v): weight for u, v, weight in edges}
        self.rounds: list[Round] = []
        self.copy_edges = [
            edge for (u, v), w in weights.items() for edge in extension.edges_of(u, v, w)
        ]
        parameters = Parameters.practical(1 / extension.resolution)
        oracle = AuxiliaryOracle(extension.side, self.copy_edges, 1e-3, LazyBlackBox)

        def weight(u: int, v: int) -> float:
            return weights.get(undirected(u, v), 0)

        def ask(query: InducedQuery) -> Answer:
            self.rounds[-1].queries.append((query, answer := oracle(query)))
            return answer

        algorithm = framework(extension, weight, parameters, np.random.default_rng(0), self)
        drive(algorithm, ask, extension.adjacency(weight))

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        blossoms = [blossom.vertices for blossom in tight.blossoms if blossom.children]
        self.rounds.append(Round(list(state.y), blossoms))

    def searched(self, state: FrameworkState, result: SearchResult) -> None:
        self.rounds[-1].matched = matched_pairs(state.mate)
