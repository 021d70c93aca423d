"""Run a matcher on an input, check that its answer is a matching, and find the optimum."""

import reprlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import networkx as nx

from lowloss.experiments.hunting.finds import Edge, Find, Graph, ends_of, pair_of, updated
from lowloss.experiments.hunting.graphs import Breeder
from lowloss.experiments.rivals.exact import heaviest_matching

Solve = Callable[[list[Any]], Any]
Build = Callable[[nx.Graph, int], Any]

# With a bit for each edge below its weight, these fit the exact solver's 128-bit integers.
MOST_EDGES, MOST_WEIGHT = 80, 10**12


class Judge(ABC):
    """Stands between the hunt and a matcher. ``answers`` counts its checks, up to ``budget``."""

    def __init__(self, eps: Fraction) -> None:
        self.eps, self.answers, self.budget = eps, 0, 0

    @abstractmethod
    def visit(self, edges: Graph) -> Find:
        """Bring the matcher to this graph, and judge its answer."""

    @abstractmethod
    def replay(self, start: Graph, updates: list[Edge]) -> Find:
        """Judge a stream from its beginning."""

    def forget(self) -> None:  # noqa: B027
        """Hear that the next visit has nothing to do with the last."""

    def _judge(self, edges: Graph, ask: Callable[[], Any]) -> Find:
        self.answers += 1
        answer, error = [], None
        try:
            answer = _matching(edges, ask())
        except _NoMatching as fault:
            error = f"no matching: {fault}"
        except Exception as raised:
            error = f"it raised {type(raised).__name__}: {raised}"
        return Find(edges, answer, _optimum(edges), self.eps, error, start=edges)


class GraphJudge(Judge):
    """Gives each graph to ``solve``, with the gaps between its vertices' numbers closed."""

    def __init__(self, solve: Solve, eps: Fraction) -> None:
        super().__init__(eps)
        self._solve = solve

    def visit(self, edges: Graph) -> Find:
        number = {vertex: i for i, vertex in enumerate(ends_of(edges))}
        edges = [(number[u], number[v], weight) for u, v, weight in edges]
        return self._judge(edges, lambda: self._solve(list(edges)) if edges else [])

    def replay(self, start: Graph, updates: list[Edge]) -> Find:
        return self.visit(updated(start, updates))


def judge(solve: Solve, edges: Graph, eps: float) -> Find:
    """Judge one answer, outside any hunt."""
    return GraphJudge(solve, Fraction(str(eps))).visit(edges)


class StreamJudge(Judge):
    """Keeps one matcher alive, and turns its graph into each graph visited, update by update.

    So the search for a bad graph is also a long stream that adapts to the matcher's answers. Where
    ``mode`` forbids one of the updates, a new matcher is led to the graph by those that it allows.
    """

    def __init__(self, build: Build, eps: Fraction, mode: str, breeder: Breeder) -> None:
        super().__init__(eps)
        self._build, self._mode, self._breeder = build, mode, breeder
        self._matcher: Any = None
        self._now: Find | None = None

    def forget(self) -> None:
        # Matchers are young in one stretch of the hunt, and in the next, twice as long, one grows
        # old. Some faults show only just after the start, and some only after many updates.
        if self.answers < 256 or self.answers.bit_length() % 2 == 0:
            self._now = None

    def visit(self, edges: Graph) -> Find:
        if self._now and (updates := self._route(self._now.edges, edges)):
            return self._play(self._now, updates)
        kept = edges[: self._breeder.rng.choice([0, len(edges) // 2, len(edges) - 1, len(edges)])]
        start = self._breeder.rng.choice([kept, self._breeder.with_extra_edges(edges)])
        if (updates := self._route(start, edges)) is None:
            start, updates = edges, []
        return self.replay(start, updates)

    def replay(self, start: Graph, updates: list[Edge]) -> Find:
        def begin() -> Any:
            graph = nx.empty_graph(self._breeder.vertices)
            graph.add_weighted_edges_from(start)
            self._matcher = self._build(graph, self._breeder.max_weight)
            return self._matcher.matching()

        return self._play(self._judge(start, begin), updates)

    def _route(self, old: Graph, new: Graph) -> list[Edge] | None:
        """Return updates that turn one graph into the other, or None if the mode has none."""
        before, after = ({pair_of(edge): edge[2] for edge in edges} for edges in (old, new))
        insertions = [edge for edge in new if before.get(pair_of(edge)) != edge[2]]
        deletions = [(*edge[:2], 0) for edge in old if pair_of(edge) not in after]
        changed = any(pair_of(edge) in before for edge in insertions)
        if self._mode == "incremental" and (deletions or changed):
            return None
        if self._mode == "decremental" and insertions:
            return None
        # Either kind may come last, since a matcher may mend after one what the other has spoilt.
        return self._breeder.rng.choice([deletions + insertions, insertions + deletions])

    def _play(self, now: Find, updates: list[Edge]) -> Find:
        """Return the worst state on the way, and of equally bad ones the last."""
        states = [] if now.updates else [now]  # a state in mid-stream has been reported already
        for u, v, weight in updates:
            present = pair_of((u, v, weight)) in map(pair_of, now.edges)
            steps = [(u, v, 0)] if present and (not weight or self._mode != "reweighting") else []
            for step in steps + [(u, v, weight)] * bool(weight):
                if not now.error and self.answers < self.budget:
                    judged = self._judge(updated(now.edges, [step]), partial(self._send, *step))
                    now = replace(judged, start=now.start, updates=[*now.updates, step])
                    states = [max(now, *states, key=lambda state: state.loss) if states else now]
        self._now = now
        return now if now.error else states[0]

    def _send(self, u: int, v: int, weight: int) -> Any:
        if weight:
            self._matcher.insert(u, v, weight)
        else:
            self._matcher.delete(u, v)
        return self._matcher.matching()


class _NoMatching(Exception):
    pass


def _matching(edges: Graph, pairs: Any) -> Graph:
    """Return the edges that an answer names. A weight beside a pair is not believed."""
    pairs = getattr(pairs, "edges", pairs)  # a Matching, or a networkx graph
    if isinstance(pairs, Mapping):  # of mates, in one direction or both
        pairs = [(u, v) for u, v in pairs.items() if pairs.get(v) != u or u <= v]
    if not isinstance(pairs, Iterable):
        raise _NoMatching(f"it returned {reprlib.repr(pairs)}, not a list of pairs")
    edge_at = {frozenset(edge[:2]): edge for edge in edges}
    chosen: dict[int, Edge] = {}
    for pair in pairs:
        try:
            u, v, *_ = pair
            edge = edge_at[frozenset((u, v))]
        except (TypeError, ValueError, KeyError):
            raise _NoMatching(f"{reprlib.repr(pair)} is not an edge") from None
        for end in edge[:2]:
            if end in chosen:
                raise _NoMatching(f"vertex {end} is in both {chosen[end][:2]} and {edge[:2]}")
            chosen[end] = edge
    return [edge for edge in edges if chosen.get(edge[0]) == edge]  # a set has no order to trust


def _optimum(edges: Graph) -> Graph:
    """Return a heaviest matching. A low bit for each edge settles ties, so no solver has a say."""
    marked = [
        (u, v, (w << MOST_EDGES) + (2**MOST_EDGES >> i + 1)) for i, (u, v, w) in enumerate(edges)
    ]
    return [(u, v, int(w) >> MOST_EDGES) for u, v, w in heaviest_matching(marked)]
