"""Theorem 6.5 of Bernstein and Chen (arXiv:2510.19049), in one file of plain Python.

Given a black box that keeps a nearly largest matching in a changing *unweighted bipartite* graph,
this keeps a nearly heaviest matching in *any* changing weighted graph. A weight of 0 deletes.

>>> matcher = WeightClasses(n=4, top=30, constants=Constants(eps=0.25), rng=Random(0))
>>> for u, v, weight in [(0, 1, 10), (1, 2, 11), (2, 3, 10)]:
...     matcher.update(u, v, weight)
>>> matcher.matching()
{(0, 1): 10, (2, 3): 10}
>>> matcher.update(1, 2, 30)
>>> matcher.matching()
{(1, 2): 30}

Read it from the top. Each part solves its problem with the help of the parts below it:

    1. Weight classes    make the weights lie in a narrow range            Lemma A.4
    2. Sparsification    makes n proportional to the size of the matching  Lemma A.3
    3. Laziness          keeps a matching until it may have gone stale     Lemma 6.1
    4. The framework     replaces weights by prices and tight edges        Algorithm 1
    5. The search        finds augmenting paths by asking queries          Lemma 5.5
    6. Sampling          turns a query on blossoms into ones on vertices   Algorithm 2
    7. The extension     holds the tight edges of all prices at once       Definition 4.2
    8. Pendant edges     make the black box answer a query                 Lemma 6.2
    9. A black box       is the part to replace with a better one

This is a text to read and to copy, not an API: its names may change. What it leaves out:

- The constants of the proof, which no machine could run. With ours the ratio is measured only.
- Care for time outside the black box. The matching is put together whenever it is read, for one.
- The deleted sets of Property 5.1, which only the analysis needs, and Theorem 6.6's rollbacks.
- All checks. Vertices are 0..n-1, an edge has two different ends, and 0 <= weight <= top.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from random import Random

Edge = tuple[int, int]
Weights = dict[Edge, float]  # a graph or a matching, each edge with its smaller end first
Copy = tuple[int, int]  # a vertex, and a price that it might have
Group = tuple[int, ...]
Oracle = Callable[[Group, Group], list[Edge]]  # a large matching from left vertices to right ones
FREE = -1  # the mate of a vertex that has none


class Constants:
    """They depend on eps alone. The proof needs far higher powers of 1 / eps."""

    def __init__(self, eps: float) -> None:
        self.eps = eps
        self.spacing = math.sqrt(math.sqrt(3 / eps))  # between the tops of two weight classes
        self.buckets = math.ceil(8 / eps)  # for each edge of a largest matching
        self.hashings = 5  # the proof needs a factor of log n here
        self.levels = 2 * math.ceil(1.5 * math.sqrt(3 / eps) / eps)  # a price unit is top / levels
        self.blossom_limit = self.levels**2
        self.depth_limit = math.ceil(3 / eps)
        self.size_limit = 2 * self.depth_limit + 1
        self.step_limit = 4 * self.depth_limit * self.size_limit
        # With the right number of buckets, the optimum is at least this share of top * n.
        self.least_optimum = 1 / (2 * self.buckets * self.spacing**6)
        # The search ignores an answer of under beta * n edges. That matters only on huge graphs,
        # but it is why the number of queries grows no faster than a power of log n.
        self.beta = eps * self.least_optimum / self.levels
        self.box_eps = self.beta / (2 * self.levels + 2)  # a vertex has that many copies in the box


def ordered(u: int, v: int) -> Edge:
    return min(u, v), max(u, v)


def total(matching: Weights) -> float:
    return math.fsum(matching.values())


# 1. Weight classes ------------------------------------------------------------------------------


class WeightClasses:
    """The whole reduction. It keeps a matching for each of several overlapping ranges of weights.

    Two edges that share no class are so unequal that the lighter hardly matters to the heavier.
    So the matchings of the classes, between them, hold a good matching of the whole graph.
    """

    def __init__(self, n: int, top: float, constants: Constants, rng: Random) -> None:
        self.n, self.top, self.constants, self.rng = n, top, constants, rng
        self.weights: Weights = {}
        self.classes: dict[float, Sparsified] = {}  # by the largest weight that each may hold

    def update(self, u: int, v: int, weight: float) -> None:
        old, new = self.tops(self.weights.get(ordered(u, v), 0)), self.tops(weight)
        self.weights[ordered(u, v)] = weight
        for top in dict.fromkeys(old + new):
            if top not in self.classes:
                self.classes[top] = Sparsified(self.n, top, self.constants, self.rng)
            self.classes[top].update(u, v, weight if top in new else 0)

    def tops(self, weight: float) -> list[float]:
        """An edge belongs to the six lightest classes that can hold it."""
        tops, top = [], self.top
        while 0 < weight <= top:
            tops.append(top)
            top /= self.constants.spacing
        return tops[-6:]

    def matching(self) -> Weights:
        """Merge the classes, heaviest first. (The package gives their union to Duan-Pettie.)"""
        best: Weights = {}
        for top in sorted(self.classes, reverse=True):
            best = best_in_union(best, self.classes[top].matching())
        return best


def best_in_union(first: Weights, second: Weights) -> Weights:
    """Return the heaviest matching within two matchings. Together they form paths and cycles."""
    weights = first | second
    edges_at = defaultdict(list)
    for edge in weights:
        for end in edge:
            edges_at[end].append(edge)

    def best_on(path: list[Edge]) -> Weights:
        before: Weights = {}  # the best that leaves out the latest edge
        best: Weights = {}
        for edge in path:
            before, best = best, max(best, before | {edge: weights[edge]}, key=total)
        return best

    matching: Weights = {}
    for start in sorted(edges_at, key=lambda v: len(edges_at[v])):  # the ends of paths come first
        walk, v = [], start
        while edges_at[v]:
            walk.append(edge := edges_at[v].pop())
            v = sum(edge) - v
            edges_at[v].remove(edge)
        paths = [walk[1:], walk[:-1]] if v == start else [walk]  # a cycle must lose one of the two
        best = max(map(best_on, paths), key=total)
        matching |= best
    return matching


# 2. Sparsification ------------------------------------------------------------------------------


class Sparsified:
    """The parts below lose a share of top * n, which is too much if few vertices can be matched.

    So hash the vertices into buckets, a few for each edge of a largest matching, and match the
    buckets: few vertices of the best matching collide. We do not know its size, so we try them all.
    """

    def __init__(self, n: int, top: float, constants: Constants, rng: Random) -> None:
        self.hashed = [Hashed(range(n), Lazy(n, top, constants, rng))]  # the graph as it is
        buckets = constants.buckets
        while buckets < n:
            for _ in range(constants.hashings):
                bucket_of = [rng.randrange(buckets) for _ in range(n)]
                self.hashed.append(Hashed(bucket_of, Lazy(buckets, top, constants, rng)))
            buckets *= 2

    def update(self, u: int, v: int, weight: float) -> None:
        for hashed in self.hashed:
            hashed.update(u, v, weight)

    def matching(self) -> Weights:
        return max((hashed.matching() for hashed in self.hashed), key=total)


class Hashed:
    """One hashing. Two buckets are joined by the heaviest edge between their vertices."""

    def __init__(self, bucket_of: Sequence[int], inner: Lazy) -> None:
        self.bucket_of, self.inner = bucket_of, inner
        self.between: dict[Edge, Weights] = defaultdict(dict)

    def update(self, u: int, v: int, weight: float) -> None:
        a, b = ordered(self.bucket_of[u], self.bucket_of[v])
        if a != b:
            self.between[a, b][ordered(u, v)] = weight
            self.inner.update(a, b, max(self.between[a, b].values()))

    def matching(self) -> Weights:
        choices = (self.between[pair].items() for pair in self.inner.matching())
        return dict(max(edges, key=lambda item: item[1]) for edges in choices)


# 3. Laziness ------------------------------------------------------------------------------------


class Lazy:
    """Changing a weight by d widens the gap between a matching and the optimum by at most d.

    So keep the matching until the changes add up to a small share of the optimum. That takes
    a number of updates proportional to n, and they pay for one run of the framework.
    """

    def __init__(self, n: int, top: float, constants: Constants, rng: Random) -> None:
        self.n, self.top, self.constants, self.rng = n, top, constants, rng
        self.extension = Extension(n, top, constants)
        self.weights: Weights = {}
        self.keep([])

    def update(self, u: int, v: int, weight: float) -> None:
        self.allowance -= abs(weight - self.weights.get(ordered(u, v), 0))
        self.weights[ordered(u, v)] = weight
        self.extension.update(u, v, weight)

    def matching(self) -> Weights:
        if self.allowance < 0:
            mate, _, _ = framework(self.n, self.extension, self.constants, self.rng)
            self.keep([(u, v) for u, v in enumerate(mate) if u < v])
        return {edge: self.weights[edge] for edge in self.kept if self.weights[edge]}

    def keep(self, edges: list[Edge]) -> None:
        self.kept = edges
        weight = math.fsum(self.weights[edge] for edge in edges)
        optimum_at_least = max(weight, self.constants.least_optimum * self.top * self.n)
        self.allowance: float = self.constants.eps / 6 * optimum_at_least


# 4. The framework -------------------------------------------------------------------------------


@dataclass(eq=False)
class Blossom:
    """One vertex, or an odd cycle of blossoms in which cycle[i] leads from child i to the next."""

    vertices: Group
    children: list[Blossom] = field(default_factory=list)
    cycle: list[Edge] = field(default_factory=list)
    z: int = 0  # its price, which is paid to every edge inside it


def shrink(children: list[Blossom], cycle: list[Edge]) -> Blossom:
    return Blossom(tuple(v for child in children for v in child.vertices), children, cycle)


def match(u: int, v: int, around_u: Blossom, around_v: Blossom, mate: list[int]) -> None:
    """Match u to v, and rematch the blossoms around them: an odd cycle can spare any one vertex."""
    mate[u], mate[v] = v, u
    for taken, blossom in (u, around_u), (v, around_v):
        while children := blossom.children:
            k = len(children)
            start = next(i for i in range(k) if taken in children[i].vertices)
            for i in range(start + 1, start + k, 2):
                match(*blossom.cycle[i % k], children[i % k], children[(i + 1) % k], mate)
            blossom = children[start]


def framework(
    n: int, extension: Extension, constants: Constants, rng: Random
) -> tuple[list[int], list[int], list[Blossom]]:
    """Return each vertex's mate, its price y, and the outermost blossom around it.

    Prices are whole numbers of units. Every edge is paid at least its weight, so no matching weighs
    more than all prices together. We match only *tight* edges, which are overpaid by at most two
    units. Each round lowers the free vertices by one unit. Once they are at 0, the matching
    collects all the prices, and so it is nearly the best. It never reads a list of edges.
    """
    rounds = constants.levels // 2
    mate, y, root_of = [FREE] * n, [rounds] * n, [Blossom((v,)) for v in range(n)]
    for _ in range(rounds):
        tight = TightGraph(extension, y, mate, root_of, rng)
        found, outer, inner = search(tight, constants, rng)

        # The search saw each blossom as one vertex. Carry its matching back to the graph.
        for a, b in enumerate(found):
            if a < b and tight.mate[a] != b:
                match(*tight.edges(a, b)[0], tight.blossoms[a], tight.blossoms[b], mate)

        # Outer vertices go down and inner ones up, so a matched edge is paid as before. So is an
        # edge inside a blossom, because z makes up the difference.
        moves = [(tight.expand(blossom), -1) for blossom in outer]
        moves += [(tight.blossoms[a], +1) for a in inner]
        for blossom, change in moves:
            blossom.z -= 2 * change
            for v in blossom.vertices:
                y[v] += change
                root_of[v] = blossom

        for blossom in dict.fromkeys(root_of):
            dissolve(blossom, y, root_of, constants.blossom_limit)
    return mate, y, root_of


def dissolve(blossom: Blossom, y: list[int], root_of: list[Blossom], limit: int) -> None:
    """Open a blossom whose z has run out, or that is too large to sample. Its vertices inherit z.

    That overprices the one vertex that is not matched inside, but large blossoms are few.
    """
    if blossom.children and (blossom.z == 0 or len(blossom.vertices) >= limit):
        for child in blossom.children:
            for v in child.vertices:
                y[v] += blossom.z // 2
                root_of[v] = child
            dissolve(child, y, root_of, limit)


class TightGraph:
    """The tight edges of one round, with blossom number a shrunk to vertex a. It is never built.

    No z is paid between two blossoms, so whether such an edge is tight depends on y alone.
    """

    def __init__(
        self, extension: Extension, y: list[int], mate: list[int], roots: list[Blossom], rng: Random
    ) -> None:
        self.extension, self.copy, self.rng = extension, list(enumerate(y)), rng
        self.blossoms = list(dict.fromkeys(roots))
        self.number = {v: a for a, blossom in enumerate(self.blossoms) for v in blossom.vertices}
        self.mate = [FREE] * len(self.blossoms)
        self.matched: dict[Edge, Edge] = {}
        for u, v in enumerate(mate):
            if v != FREE and (a := self.number[u]) != (b := self.number[v]):
                self.mate[a], self.matched[a, b] = b, (u, v)
        self.ask = cache(self.ask_extension)  # samples often repeat

    def edges(self, a: int, b: int) -> list[Edge]:
        """Look up what joins two blossoms: their matched edge, or else their tight ones (5.13)."""
        if a > b:
            return [(u, v) for v, u in self.edges(b, a)]
        if (a, b) in self.matched:
            return [self.matched[a, b]]
        pairs = ((u, v) for u in self.blossoms[a].vertices for v in self.blossoms[b].vertices)
        return [(u, v) for u, v in pairs if self.extension.adjacent(self.copy[u], self.copy[v])]

    def query(self, left: Group, right: Group) -> list[Edge]:
        """Return a large matching of tight edges, from ``left`` to ``right`` (5.12)."""
        if len(self.blossoms) == len(self.copy):  # nothing is shrunk
            return self.ask(left, right)
        on_left, on_right = ([self.blossoms[a].vertices for a in side] for side in (left, right))
        answer = sampled_matching(on_left, on_right, self.ask, len(self.copy), self.rng)
        return [(self.number[u], self.number[v]) for u, v in answer]

    def ask_extension(self, left: Group, right: Group) -> list[Edge]:
        """The key step of the paper: each vertex is stood for by its copy at its present price."""
        answer = self.extension.query([self.copy[u] for u in left], [self.copy[v] for v in right])
        return [(u, v) for (u, _), (v, _) in answer]

    def expand(self, blossom: Blossom) -> Blossom:
        """Turn a blossom that the search found here into one of the real graph."""
        if not blossom.children:
            return self.blossoms[blossom.vertices[0]]
        children = [self.expand(child) for child in blossom.children]
        return shrink(children, [self.edges(a, b)[0] for a, b in blossom.cycle])


# 5. The search ----------------------------------------------------------------------------------


def search(
    graph: TightGraph, constants: Constants, rng: Random
) -> tuple[list[int], list[Blossom], list[int]]:
    """Augment the matching until few paths are left. Return it, and what is outer and inner.

    An alternating path from a free vertex reaches an *outer* blossom after an even number of edges,
    and an *inner* vertex after an odd number. Nearly every edge at an outer blossom leads to an
    inner vertex, and that is why the framework may lower the one and raise the other.
    """
    mate = list(graph.mate)
    while True:
        phase = Phase(graph, mate, constants, rng)
        phase.run()
        for u, v in phase.to_match:
            match(u, v, phase.blossom_of[u], phase.blossom_of[v], mate)
        if sum(structure.removed for structure in phase.structures) <= phase.few:
            outer = phase.settled()
            above = [mate[blossom.vertices[0]] for blossom in outer]
            return mate, outer, [v for v in above if v != FREE]


@dataclass(eq=False)
class Structure:
    """The tree of alternating paths from one free vertex. It grows depth first from ``working``."""

    vertices: list[int]
    working: Blossom | None  # None once it has finished
    modified: bool = False  # in this step
    removed: bool = False  # because it holds half of an augmenting path


class Phase:
    """All structures grow at once, so that one query moves many of them (Algorithms 5, 7 and 8).

    A blossom's first vertex is its base, whose matched edge leads up the tree. The label of an
    inner vertex is the fewest matched edges that any structure has needed to get past it. Outer and
    removed vertices have the label 0, and unvisited ones a label beyond the limit.
    """

    def __init__(self, graph: TightGraph, mate: list[int], limits: Constants, rng: Random) -> None:
        self.graph, self.mate, self.limits, self.rng = graph, mate, limits, rng
        self.n = len(mate)
        self.few = limits.beta * self.n
        self.blossom_of = [Blossom((v,)) for v in range(self.n)]
        self.label = [0 if v == FREE else limits.depth_limit + 1 for v in mate]
        free = [v for v in range(self.n) if mate[v] == FREE]
        self.structure_of = {v: Structure([v], self.blossom_of[v]) for v in free}
        self.structures = list(self.structure_of.values())
        self.parent: dict[int, int] = {}  # the outer vertex that an inner one hangs from
        self.fresh: list[int] = []  # the vertices that have just become outer
        self.to_match: list[Edge] = []  # the unmatched edges of the augmenting paths

    def run(self) -> None:
        for step in range(self.limits.step_limit):
            active = [s for s in self.structures if s.working]
            moving = [s for s in active if len(s.vertices) < self.limits.size_limit]
            if not moving:
                return
            for structure in active:
                structure.modified = False
            self.extend(moving)
            self.contract()
            self.augment([s for s in active if s.modified or step == 0])
            for structure in moving:
                if structure.working and not structure.modified:  # it is stuck, so it backtracks
                    path, _ = self.path_to_root(structure.working)
                    structure.working = path[2] if len(path) > 1 else None

    def extend(self, moving: list[Structure]) -> None:
        """Ask for edges from the working blossoms to vertices that they would reach sooner."""
        working = [(s, s.working, self.depth(s.working) + 1) for s in moving if s.working]
        for label in sorted({own for _, _, own in working if own <= self.limits.depth_limit}):
            while True:
                tips = [tip for s, tip, own in working if own == label and not s.modified]
                left = tuple(u for tip in tips for u in tip.vertices)
                right = tuple(v for v in range(self.n) if self.label[v] > label)
                answer = self.graph.query(left, right) if left and right else []
                if not answer or len(answer) < self.few:
                    break
                for u, v in answer:  # an earlier edge of the answer may have spoilt this one
                    if not self.structure_of[u].modified and self.label[v] > label:
                        self.overtake(u, v, label)

    def overtake(self, u: int, v: int, label: int) -> None:
        """Hang v from u, with its mate and all below them, whichever structure had them before."""
        winner, loser, partner = self.structure_of[u], self.structure_of.get(v), self.mate[v]
        winner.working, winner.modified = self.blossom_of[partner], True
        moved = []
        if loser is None:
            moved = [v, partner]
            self.make_outer(partner)
        elif loser is not winner:
            moved = self.subtree(v)
            loser.vertices = [x for x in loser.vertices if x not in moved]
            loser.modified = True
            if loser.working and loser.working.vertices[0] in moved:  # the winner takes its place
                winner.working, loser.working = loser.working, self.blossom_of[self.parent[v]]
        winner.vertices += moved
        self.structure_of |= dict.fromkeys(moved, winner)
        self.parent.pop(v, None)  # so that it comes last among its siblings
        self.parent[v], self.label[v] = u, label

    def contract(self) -> None:
        """An edge between outer blossoms of one structure closes an odd cycle. Shrink it."""
        while self.fresh:
            structure = self.structure_of[u := self.fresh.pop()]
            for v in structure.vertices:
                apart = self.blossom_of[u] is not self.blossom_of[v]
                if self.label[v] == 0 and apart and self.graph.edges(u, v):
                    structure.working, structure.modified = self.close_cycle(u, v), True

    def close_cycle(self, u: int, v: int) -> Blossom:
        up_u, edges_u = self.path_to_root(self.blossom_of[u])
        up_v, edges_v = self.path_to_root(self.blossom_of[v])
        i = next(i for i, blossom in enumerate(up_u) if blossom in up_v)  # where the paths meet
        j = up_v.index(up_u[i])
        down = [(b, a) for a, b in reversed(edges_u[:i])]
        blossom = shrink(up_u[i::-1] + up_v[:j], [*down, (u, v), *edges_v[:j]])
        for x in blossom.vertices:
            self.blossom_of[x] = blossom
            if self.label[x]:
                self.make_outer(x)
        return blossom

    def augment(self, changed: list[Structure]) -> None:
        """An edge between outer blossoms of two structures joins two free vertices. Record it.

        The paper puts all blossoms on both sides of one query, where edges inside a structure can
        crowd out the rest. We number the changed structures, and split them by each bit in turn.
        """
        numbers = self.rng.sample(range(1, len(changed) + 1), len(changed))
        number = dict(zip(changed, numbers, strict=True))
        for bit in range(len(changed).bit_length()):
            while True:
                left: list[Group] = []
                right: list[Group] = []
                for structure in self.structures:
                    side = left if number.get(structure, 0) >> bit & 1 else right
                    side += [blossom.vertices for blossom in self.outer_blossoms(structure)]
                answer = sampled_matching(left, right, self.graph.query, self.n, self.rng)
                if not answer or len(answer) < self.few * max(map(len, left + right)):
                    break
                for u, v in answer:
                    if not self.structure_of[u].removed and not self.structure_of[v].removed:
                        self.to_match += [(u, v), *self.remove(u), *self.remove(v)]

    def remove(self, u: int) -> list[Edge]:
        """Take u's structure out of this phase. Return the unmatched edges from u to its root."""
        structure = self.structure_of[u]
        structure.working, structure.removed = None, True
        for v in structure.vertices:
            self.label[v] = 0
        return self.path_to_root(self.blossom_of[u])[1][1::2]

    def settled(self) -> list[Blossom]:
        """Return the outer blossoms that are fully explored, down to the thinnest layer (B.4).

        The search went only so deep. To cut it where it is thinnest gives up few edges, and leaves
        no augmenting path of any length.
        """
        layers: list[list[Blossom]] = [[] for _ in range(self.limits.depth_limit + 1)]
        for structure in self.structures:
            unfinished = self.path_to_root(structure.working)[0] if structure.working else []
            for blossom in self.outer_blossoms(structure):
                if blossom not in unfinished:
                    layers[self.depth(blossom)].append(blossom)
        sizes = [sum(len(blossom.vertices) for blossom in layer) for layer in layers]
        return [blossom for layer in layers[: sizes.index(min(sizes)) + 1] for blossom in layer]

    def make_outer(self, v: int) -> None:
        self.label[v] = 0
        self.parent.pop(v, None)
        self.fresh.append(v)

    def depth(self, blossom: Blossom) -> int:
        inner = self.mate[blossom.vertices[0]]
        return 0 if inner == FREE else self.label[inner]

    def outer_blossoms(self, structure: Structure) -> list[Blossom]:
        outer = (self.blossom_of[v] for v in structure.vertices if self.label[v] == 0)
        return [] if structure.removed else list(dict.fromkeys(outer))

    def path_to_root(self, blossom: Blossom) -> tuple[list[Blossom], list[Edge]]:
        """Return the blossoms from an outer one up to its free vertex, and the edges between."""
        blossoms, edges = [blossom], []
        while (inner := self.mate[base := blossoms[-1].vertices[0]]) != FREE:
            blossoms += [self.blossom_of[inner], self.blossom_of[self.parent[inner]]]
            edges += [(base, inner), (inner, self.parent[inner])]
        return blossoms, edges

    def subtree(self, inner: int) -> list[int]:
        below = self.blossom_of[self.mate[inner]].vertices
        children = [v for u in below for v in self.parent if self.parent[v] == u]
        return [inner, *below, *(x for v in reversed(children) for x in self.subtree(v))]


# 6. Sampling ------------------------------------------------------------------------------------


def sampled_matching(
    left: list[Group], right: list[Group], oracle: Oracle, n: int, rng: Random
) -> list[Edge]:
    """Match blossoms to blossoms, with an oracle that knows only vertices.

    Let one random vertex stand in for each blossom, so that no answer uses a blossom twice. An edge
    survives that with probability 1 / odds or more. The best of many tries is then large enough.
    """
    odds = max(map(len, left), default=0) * max(map(len, right), default=0)
    best: list[Edge] = []
    for _ in range(math.ceil(4 * odds * math.log(n)) if odds > 1 else odds):
        answer = oracle(tuple(map(rng.choice, left)), tuple(map(rng.choice, right)))
        best = max(best, answer, key=len)
        if len(best) == min(len(left), len(right)):
            break
    return best


# 7. The extension -------------------------------------------------------------------------------


class Extension:
    """An unweighted bipartite graph, with a left and a right copy of each vertex for each price.

    Two copies are joined if their prices would make the edge between the vertices tight. So it
    does not change when prices do, and an update changes only O(levels) of its edges.
    """

    def __init__(self, n: int, top: float, constants: Constants) -> None:
        self.prices, self.unit = range(constants.levels + 1), Fraction(top) / constants.levels
        self.tight_sums: dict[Edge, range] = {}
        self.oracle = PendantOracle([(v, i) for v in range(n) for i in self.prices], constants)
        self.query = self.oracle.query

    def update(self, u: int, v: int, weight: float) -> None:
        for left, right in self.edges_of(u, v):
            self.oracle.box.delete(left, right)
        units = Fraction(weight) / self.unit
        sums = range(math.ceil(units), math.floor(units) + 3) if weight else range(0)
        self.tight_sums[u, v] = self.tight_sums[v, u] = sums
        for left, right in self.edges_of(u, v):
            self.oracle.box.insert(left, right)

    def edges_of(self, u: int, v: int) -> list[tuple[Copy, Copy]]:
        pairs = [(i, paid - i) for paid in self.tight_sums.get((u, v), ()) for i in self.prices]
        edges = [((u, i), (v, j)) for i, j in pairs if j in self.prices]
        return edges + [(right, left) for left, right in edges]

    def adjacent(self, left: Copy, right: Copy) -> bool:
        (u, i), (v, j) = left, right
        return i + j in self.tight_sums.get((u, v), ())


# 8. Pendant edges -------------------------------------------------------------------------------


class PendantOracle:
    """The black box matches its whole graph, but a query is about a part of it.

    So tie every copy outside the query to a private partner. No matching can do better than to use
    those pendant edges. A nearly largest one is therefore nearly largest inside the query too.
    """

    def __init__(self, copies: list[Copy], constants: Constants) -> None:
        self.box = BlackBox(constants.box_eps)
        for pendant in self.pendants(copies, copies):
            self.box.insert(*pendant)

    def pendants(self, left: list[Copy], right: list[Copy]) -> list[tuple[Hashable, Hashable]]:
        return [*((u, ("partner", u)) for u in left), *((("partner", v), v) for v in right)]

    def query(self, left: list[Copy], right: list[Copy]) -> list[tuple[Copy, Copy]]:
        for pendant in self.pendants(left, right):
            self.box.delete(*pendant)
        inside: dict[Hashable, Copy] = {v: v for v in right}
        answer = [(u, inside[v]) for u in left if (v := self.box.mate(u)) in inside]
        for pendant in self.pendants(left, right):
            self.box.insert(*pendant)
        return answer


# 9. A black box ---------------------------------------------------------------------------------


class BlackBox:
    """A matching of at least 1 - eps times the largest size, in a changing bipartite graph.

    Any class with ``insert``, ``delete`` and ``mate`` will do. This one is simple and not fast: an
    update costs its matching at most one edge, and when that could matter it augments again.
    """

    def __init__(self, eps: float) -> None:
        self.eps, self.updates = eps, 0
        self.neighbours: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)  # ordered sets
        self.free: dict[Hashable, None] = {}  # the left vertices that have an edge but no mate
        self.right_of: dict[Hashable, Hashable] = {}
        self.left_of: dict[Hashable, Hashable] = {}

    def insert(self, left: Hashable, right: Hashable) -> None:
        self.neighbours[left][right] = None
        self.changed(left)

    def delete(self, left: Hashable, right: Hashable) -> None:
        del self.neighbours[left][right]
        if self.right_of.get(left) == right:
            del self.right_of[left], self.left_of[right]
        self.changed(left)

    def changed(self, left: Hashable) -> None:
        self.updates += 1
        self.free.pop(left, None)
        if self.neighbours[left] and left not in self.right_of:
            self.free[left] = None

    def mate(self, left: Hashable) -> Hashable:
        """Return the right vertex that is matched to this one, or None."""
        while self.updates > self.eps * len(self.right_of):
            came_from: dict[Hashable, Hashable] = {}
            if not sum(self.augment_from(root, came_from) for root in list(self.free)):
                self.updates = 0  # no augmenting path is left, so the matching is a largest one
        return self.right_of.get(left)

    def augment_from(self, root: Hashable, came_from: dict[Hashable, Hashable]) -> bool:
        queue = [root]
        for left in queue:
            for right in self.neighbours[left]:
                if right in came_from:
                    continue
                came_from[right] = left
                if right in self.left_of:
                    queue.append(self.left_of[right])
                    continue
                while right is not None:  # flip the path, from its end back to the root
                    self.left_of[right] = left = came_from[right]
                    self.right_of[left], right = right, self.right_of.get(left)
                del self.free[root]
                return True
        return False
