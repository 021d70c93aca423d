"""A run of the search on a small graph, recorded query by query and operation by operation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from IPython.display import Image

from lowloss.core.blossoms import FREE, Blossom, Mates, match_across, matched_pairs
from lowloss.experiments.drawing.sketches import (
    REMOVED,
    Positions,
    Sketch,
    layout,
    role_colours,
    sketch,
)
from lowloss.formats import as_graph
from lowloss.paper.oracles import Answer, InducedQuery, bipartization, drive, greedy_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchObserver, SearchResult, search
from lowloss.paper.search.forest import Forest
from lowloss.paper.search.invariants import OutputChecker


@dataclass(frozen=True)
class Moment:
    """One thing that happened, in words, and the state that it left."""

    phase: int
    step: int
    kind: str
    text: str
    picture: Sketch


class SearchTrace(SearchObserver):
    """Runs the search from the matching ``start``, with a greedy oracle. Weights are ignored."""

    def __init__(
        self, edges: Sequence[Any], at: Positions, start: Iterable[Sequence[Any]], seed: int
    ) -> None:
        self._edges = [tuple(edge[:2]) for edge in edges]
        graph = as_graph(self._edges)
        self._names, self._at = list(graph.labels), layout(edges, at)
        bipartite = bipartization(graph.n, [(u, v) for u, v, _ in graph.edges()])
        self._oracle = greedy_oracle(bipartite)
        self._phase = self._step = 0
        self.moments: list[Moment] = []

        parameters, rng = Parameters.practical(0.25), np.random.default_rng(seed)
        searching = search(graph.n, self._mates(start), bipartite.adjacent, parameters, rng, self)
        self._finish(drive(searching, self._ask, bipartite.adjacent))

    def queries(self) -> str:
        """Every query with its answer, one to a line."""
        asked = (moment for moment in self.moments if moment.kind.endswith("answer"))
        return "\n".join(
            f"Phase {moment.phase}, step {moment.step}. {moment.text}" for moment in asked
        )

    def frames(self) -> list[tuple[Image, str]]:
        """The frames of a stepper. Empty answers are left out, and backtracks merged."""
        frames, texts = [], []
        moments = [moment for moment in self.moments if moment.kind != "empty answer"]
        for moment, following in zip(moments, [*moments[1:], None], strict=True):
            texts.append(moment.text)
            if not (following and moment.kind == following.kind == "backtrack"):
                when = f"Phase {moment.phase}" + (f", step {moment.step}" if moment.step else "")
                frames.append((sketch(moment.picture, height=1.9), f"{when}. {' '.join(texts)}"))
                texts = []
        return frames

    def first(self, kind: str) -> tuple[Image, str]:
        """Draw the states before and after the first move of this kind, and say what it did."""
        for before, moment in zip(self.moments, self.moments[1:], strict=False):
            if moment.kind == kind:
                pair = (
                    replace(before.picture, title="before"),
                    replace(moment.picture, title="after"),
                )
                return sketch(*pair, height=1.5), moment.text
        return sketch(self.moments[0].picture, height=1.5), f"This run has no move {kind!r}."

    def phase_started(self, forest: Forest) -> None:
        self._forest, self._phase, self._step = forest, self._phase + 1, 0
        self._owner = {structure.root: structure.root for structure in forest.structures}
        roots = self._list(structure.root for structure in forest.structures)
        self._add("start", f"Each free vertex starts a structure: {roots}.")

    def between_rounds(self, forest: Forest) -> None:
        self._step += 1

    def operated(self, forest: Forest, operation: str, vertices: tuple[int, ...]) -> None:
        structure, names = forest.structure_of[vertices[0]], self._names
        u, v = names[vertices[0]], names[vertices[-1]]
        if operation == "overtake":
            inner = vertices[1]
            text = (
                f"{u} overtakes {v}={names[forest.mate[inner]]}, with label {forest.label[inner]}"
            )
            if inner not in self._owner:
                text += "."
            elif self._owner[inner] == structure.root:
                operation, text = "shortcut", f"{text}: a shortcut within its own structure."
            else:
                loser = names[self._owner[inner]]
                operation, text = "theft", f"{text}, taking it from the structure of {loser}."
        elif operation == "contract":
            blossom = self._list(forest.blossom_of[vertices[0]].vertices)
            text = f"The edge {u}-{v} closes an odd cycle: contract the blossom {blossom}."
        elif operation == "augment":
            roots = " and ".join(str(names[forest.structure_of[end].root]) for end in vertices)
            text = f"The edge {u}-{v} joins the structures of {roots}: augment, and remove both."
        elif structure.working:
            text = f"The structure of {u} backtracks to {self._list(structure.working.vertices)}."
        else:
            text = f"The structure of {u} is stuck at its root, and becomes inactive."
        self._owner = {vertex: owner.root for vertex, owner in forest.structure_of.items()}
        self._add(operation, text)

    def _ask(self, query: InducedQuery) -> Answer:
        answer = self._oracle(query)
        move = "Augment" if self._forest.outer[query.right[0]] else "Overtake"
        found = ", ".join(f"{u}-{v}" for u, v in self._named(answer)) or "nothing"
        text = f"{move}? Ask {self._list(query.left)} against {self._list(query.right)}: {found}."
        sides = {self._names[v]: mark for mark, side in zip("LR", query, strict=True) for v in side}
        kind = "answer" if answer else "empty answer"
        labels = self._labels()
        notes = labels | {v: f"{mark} {labels.get(v, '')}".strip() for v, mark in sides.items()}
        self._add(kind, text, notes=notes, answer=self._named(answer))
        return answer

    def _add(self, kind: str, text: str, **changes: Any) -> None:
        forest, names = self._forest, self._names
        blossoms = [b for s in forest.structures for b in forest.outer_blossoms(s)]
        nested = [part for blossom in blossoms for part in blossom.nested()]
        used = [edge for blossom in blossoms for edge in forest.path_to_root(blossom)[1]]
        used += [edge for part in nested for edge in part.cycle]
        used += [edge for path in forest.augmenting for edge in path]
        solid = set(map(frozenset, self._named(used)))
        inner = [v for v in forest.structure_of if not forest.outer[v]]
        colours = role_colours((names[v] for v in forest.structure_of), (names[v] for v in inner))
        colours |= {names[v]: REMOVED for v, s in forest.structure_of.items() if s.removed}
        picture = Sketch(
            "",
            self._at,
            self._edges,
            matched=self._named(matched_pairs(forest.mate)),
            faint=[edge for edge in self._edges if frozenset(edge) not in solid],
            colours=colours,
            notes=self._labels(),
            groups=[[names[v] for v in part.vertices] for part in nested],
            ringed=[names[v] for s in forest.structures if s.working for v in s.working.vertices],
        )
        self.moments.append(
            Moment(self._phase, self._step, kind, text, replace(picture, **changes))
        )

    def _labels(self) -> dict[Any, object]:
        label = self._forest.label
        return {self._names[v]: label[v] for v in self._forest.structure_of if label[v]}

    def _finish(self, result: SearchResult) -> None:
        self._step = 0
        sets = result.outer, result.inner, result.unfound
        outer, inner, unfound = map(self._list, sets)
        colours = role_colours(*([self._names[v] for v in part] for part in sets[:2]))
        text = f"The output: outer {outer}, inner {inner}, unfound {unfound}."
        self._add("output", text, colours=colours, faint=(), notes={})

    def _mates(self, pairs: Iterable[Sequence[Any]]) -> Mates:
        n, known = len(self._names), set(map(frozenset, self._edges))
        mate, singletons = [FREE] * n, [Blossom((v,)) for v in range(n)]
        for pair in pairs:
            ends = [self._names.index(end) for end in pair if frozenset(pair) in known]
            if not ends or any(mate[end] != FREE for end in ends):
                raise ValueError(f"the start must be a matching of the graph; {pair!r} breaks that")
            match_across(mate, singletons, [(ends[0], ends[1])])
        return mate

    def _named(self, edges: Iterable[Sequence[int]]) -> list[tuple[Any, Any]]:
        return [(self._names[u], self._names[v]) for u, v in edges]

    def _list(self, vertices: Iterable[int]) -> str:
        return "{" + ", ".join(sorted(str(self._names[v]) for v in vertices)) + "}"


def giving_up(title: str, rows: Sequence[str], start: str, others: str, **limits: Any) -> Sketch:
    """Search a small graph under low ``limits``, and draw the output with E_del in red.

    Vertices are letters, placed as they are in ``rows``. The matching ``start`` and the ``others``
    of the edges are written like "ab cd".
    """
    at = {v: (x, -y) for y, row in enumerate(rows) for x, v in enumerate(row) if v != " "}
    names, edges = list(at), [*start.split(), *others.split()]
    n, numbered = len(names), [(names.index(edge[0]), names.index(edge[1])) for edge in edges]
    mate = [FREE] * n
    match_across(mate, [Blossom((v,)) for v in range(n)], numbered[: len(start.split())])
    graph, checker = bipartization(n, numbered), OutputChecker(n, numbered)
    parameters = replace(Parameters.practical(0.25), **limits)
    searching = search(n, mate, graph.adjacent, parameters, np.random.default_rng(0), checker)
    result = drive(searching, greedy_oracle(graph), graph.adjacent)
    colours = role_colours(*([names[v] for v in side] for side in (result.outer, result.inner)))
    return Sketch(
        title,
        at,
        edges,
        matched=[(names[u], names[v]) for u, v in matched_pairs(result.mate)],
        wrong=[(names[u], names[v]) for u, v in sorted(checker.deleted_edges(result))],
        colours=colours | {names[v]: REMOVED for v in result.removed},
        notes={names[v]: "$F_{del}$" for v in result.deleted_free_vertices},
    )
