"""The primal-dual framework (Algorithm 1): weighted matching from unweighted queries.

Every vertex starts with a dual of W / 2. A round runs the search of Lemma 5.5 on the contracted
tight subgraph, lowers the duals of outer vertices and raises those of inner ones, and dissolves
blossoms that are spent or too large. After 1 / (2 eps) rounds the free vertices have reached 0.

It relaxes the frameworks of Pettie and of Duan and Pettie; Lemma 3.2 is the latter's.

Duals are integers, in units of eps * W. The deleted edges (E_del) stay implicit, as in the paper;
`lowloss.paper.relaxation` works them out when it checks a run.

The stack runs this module as it is. Its practical limits on the search are far below those that
Lemma 5.7 assumes.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from lowloss.core.blossoms import FREE, Blossom, Mates, base_of, match_across, matched_pairs, shrink
from lowloss.core.graph import Edge, undirected
from lowloss.paper.extension import Extension, WeightLookup
from lowloss.paper.oracles import Answer, Asks, InducedQuery, relay
from lowloss.paper.parameters import Parameters
from lowloss.paper.search import SearchObserver, SearchResult, search
from lowloss.paper.tight import TightGraph

__all__ = ["FrameworkObserver", "FrameworkState", "framework"]


@dataclass
class FrameworkState:
    """What Property 5.1 speaks of.

    Attributes
    ----------
    mate : list of int
        The matching M.
    root_of : list of Blossom
        The root blossom around each vertex.
    y, z : list of int, dict
        The duals. The keys of ``z`` are the non-trivial blossoms of Omega.
    deleted_matched_edges, deleted_free_vertices : set
        M_del (smaller end first) and F_del.
    """

    mate: Mates
    root_of: list[Blossom]
    y: list[int]
    z: dict[Blossom, int] = field(default_factory=dict)
    deleted_matched_edges: set[Edge] = field(default_factory=set)
    deleted_free_vertices: set[int] = field(default_factory=set)
    rounds: int = 0
    events: Counter[str] = field(default_factory=Counter)


class FrameworkObserver(SearchObserver):
    """Watches the rounds, and the search inside each. The framework reads nothing back."""

    def round_started(self, state: FrameworkState, tight: TightGraph) -> None:
        """The search is about to run on ``tight``."""

    def asked(self, query: InducedQuery) -> None:
        """The search asks about ``tight``. The answer may take many queries on the extension."""

    def searched(self, state: FrameworkState, result: SearchResult) -> None:
        """The matching and the blossoms are updated; the duals have not moved yet."""

    def round_ended(self, state: FrameworkState) -> None:
        """The duals are adjusted and the blossoms dissolved."""


def framework(
    extension: Extension,
    weight: WeightLookup,
    parameters: Parameters,
    rng: np.random.Generator,
    observer: FrameworkObserver | None = None,
    tight_graph: Callable[..., TightGraph] = TightGraph,
) -> Asks[FrameworkState]:
    """Run Algorithm 1. Its queries are on the extension; ``weight`` is the adjacency matrix.

    ``tight_graph`` supplies each round's two oracles. Lemma 5.8 takes them as given; the default
    simulates them on the extension, which makes this Lemma 4.3.
    """
    n, half = extension.n, extension.resolution // 2
    state = FrameworkState([FREE] * n, [Blossom((v,)) for v in range(n)], [half] * n)
    for _ in range(half):
        tight = tight_graph(extension, weight, state.y, state.mate, state.root_of)
        if observer:
            observer.round_started(state, tight)
        searching = search(
            len(tight.blossoms), tight.contracted_mates(), tight.adjacent, parameters, rng, observer
        )
        simulate = partial(_simulate, tight, parameters, rng, observer)
        result = yield from relay(searching, simulate)
        _augment_and_form_blossoms(state, tight, result)
        if observer:
            observer.searched(state, result)
        _adjust_duals(state, tight, result)
        _dissolve_blossoms(state, extension, weight, parameters.blossom_limit)
        state.rounds += 1
        if observer:
            observer.round_ended(state)
    return state


def _simulate(
    tight: TightGraph,
    parameters: Parameters,
    rng: np.random.Generator,
    observer: FrameworkObserver | None,
    query: InducedQuery,
) -> Asks[Answer]:
    if observer:
        observer.asked(query)
    return tight.answer(query, rng=rng, sample_limit=parameters.sample_limit)


def _augment_and_form_blossoms(
    state: FrameworkState, tight: TightGraph, result: SearchResult
) -> None:
    """Carry the search's output from the contracted graph back to G (Lemma 3.2)."""

    def real_edge(a: int, b: int) -> Edge:
        edge = tight.edge_between(a, b)
        assert edge is not None  # the driver checks every answer against the adjacency matrix
        return edge

    before = tight.contracted_mates()
    changed = [real_edge(a, b) for a, b in matched_pairs(result.mate) if before[a] != b]
    match_across(state.mate, state.root_of, changed)

    for root in result.blossoms:
        expanded: dict[Blossom, Blossom] = {}
        for blossom in reversed(list(root.nested())):
            children = [
                expanded[child] if child.children else tight.blossoms[child.vertices[0]]
                for child in blossom.children
            ]
            expanded[blossom] = shrink(children, [real_edge(a, b) for a, b in blossom.cycle])
            state.z[expanded[blossom]] = 0
        _make_root(state, expanded[root])

    for number in result.deleted_free_vertices:
        state.deleted_free_vertices.add(base_of(tight.blossoms[number], state.mate))
    state.events += result.events


def _adjust_duals(state: FrameworkState, tight: TightGraph, result: SearchResult) -> None:
    for numbers, step in ((result.outer, -1), (result.inner, +1)):
        vertices = [vertex for number in numbers for vertex in tight.blossoms[number].vertices]
        for vertex in vertices:
            state.y[vertex] += step
        for root in dict.fromkeys(state.root_of[vertex] for vertex in vertices):
            if root.children:
                state.z[root] -= 2 * step


def _dissolve_blossoms(
    state: FrameworkState, extension: Extension, weight: WeightLookup, blossom_limit: int
) -> None:
    roots = list(dict.fromkeys(state.root_of))
    while roots:
        blossom = roots.pop()
        if not blossom.children or (state.z[blossom] > 0 and len(blossom) < blossom_limit):
            continue
        dual = state.z.pop(blossom)
        for child in blossom.children:
            _make_root(state, child)
        roots += blossom.children
        if dual == 0:
            state.events["dissolve: zero dual"] += 1
            continue

        # Inside the blossom no edge notices this move. Only its base does.
        for vertex in blossom.vertices:
            state.y[vertex] += dual // 2
        base = base_of(blossom, state.mate)
        partner = state.mate[base]
        if partner == FREE:
            state.events["dissolve: too large, free"] += 1
            state.deleted_free_vertices.add(base)
        else:
            state.events["dissolve: too large, matched"] += 1
            if (state.y[base] + state.y[partner] - 2) * extension.unit >= weight(base, partner):
                state.deleted_matched_edges.add(undirected(base, partner))


def _make_root(state: FrameworkState, blossom: Blossom) -> None:
    for vertex in blossom.vertices:
        state.root_of[vertex] = blossom
