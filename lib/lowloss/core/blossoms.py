"""Laminar blossoms, and the expansion of a contracted matching (Lemma 3.2).

A blossom is an odd cycle of smaller blossoms. Whichever one vertex is left out, its cycle edges
match all the others. So a matching of the contracted graph, augmented or not, expands to the
whole graph by telling each blossom which of its vertices is taken from outside.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from lowloss.core.graph import Edge

FREE = -1
Mates = list[int]
"""Each vertex's partner, or `FREE`."""


@dataclass(frozen=True, eq=False)
class Blossom:
    """A single vertex, or an odd cycle in which ``cycle[i]`` leads from child i to child i + 1."""

    vertices: tuple[int, ...]
    children: tuple["Blossom", ...] = ()
    cycle: tuple[Edge, ...] = ()

    def __len__(self) -> int:
        return len(self.vertices)

    def nested(self) -> Iterator["Blossom"]:
        """Yield the non-trivial blossoms in this one, itself included, each before its children."""
        stack = [self]
        while stack:
            blossom = stack.pop()
            if blossom.children:
                yield blossom
                stack.extend(blossom.children)

    def matching_without(self, exposed: int) -> Iterator[Edge]:
        """Yield the blossom edges that match every vertex but ``exposed``.

        >>> triangle = shrink([Blossom((v,)) for v in range(3)], [(0, 1), (1, 2), (2, 0)])
        >>> list(triangle.matching_without(1))
        [(2, 0)]
        """
        stack = [(self, exposed)]
        while stack:
            blossom, vertex = stack.pop()
            children, length = blossom.children, len(blossom.children)
            if not children:
                continue
            start = next(i for i, child in enumerate(children) if vertex in child.vertices)
            stack.append((children[start], vertex))
            for i in range(start + 1, start + length, 2):
                u, v = blossom.cycle[i % length]
                yield u, v
                stack += (children[i % length], u), (children[(i + 1) % length], v)


TreePath = tuple[list[Blossom], list[Edge]]
"""The blossoms on the way up to the root of an alternating tree, and the edges between them."""


def shrink(children: Sequence[Blossom], cycle: Sequence[Edge]) -> Blossom:
    """Return the blossom made of ``children`` joined in a ring by ``cycle``."""
    if len(children) != len(cycle) or len(cycle) < 3 or len(cycle) % 2 == 0:
        raise ValueError(
            f"a blossom is an odd cycle, not {len(children)} parts on {len(cycle)} edges"
        )
    vertices = tuple(chain.from_iterable(child.vertices for child in children))
    return Blossom(vertices, tuple(children), tuple(cycle))


def close_cycle(up_from_u: TreePath, up_from_v: TreePath, edge: Edge) -> Blossom:
    """Shrink the cycle that ``edge`` = (u, v) closes in a tree. Its first child is the top."""
    (up_u, edges_u), (up_v, edges_v) = up_from_u, up_from_v
    shared = sum(a is b for a, b in zip(reversed(up_u), reversed(up_v), strict=False))
    u_steps, v_steps = len(up_u) - shared, len(up_v) - shared
    # From the lowest common ancestor down to u, across the edge, and up again.
    down = [(b, a) for a, b in reversed(edges_u[:u_steps])]
    return shrink([*up_u[u_steps::-1], *up_v[:v_steps]], [*down, edge, *edges_v[:v_steps]])


def match_across(mate: Mates, root_of: Sequence[Blossom], edges: Iterable[Edge]) -> None:
    """Match ``edges``, which join root blossoms, and rematch the inside of each blossom they touch.

    With the unmatched edges of an augmenting path of the contracted graph, this augments ``mate``
    along the expanded path, and ``mate`` still respects every blossom.
    """
    for u, v in edges:
        for a, b in chain([(u, v)], root_of[u].matching_without(u), root_of[v].matching_without(v)):
            mate[a], mate[b] = b, a


def base_of(blossom: Blossom, mate: Mates) -> int:
    """Return the one vertex of ``blossom`` that is not matched inside it."""
    inside = set(blossom.vertices)
    return next(vertex for vertex in blossom.vertices if mate[vertex] not in inside)


def matched_pairs(mate: Mates) -> list[Edge]:
    """List each matched edge once, smaller end first."""
    return [(u, v) for u, v in enumerate(mate) if u < v]
