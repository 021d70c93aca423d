"""Unweighted graphs with a starting matching, each built to push one count of the search up."""

from itertools import pairwise, product
from typing import NamedTuple

from lowloss.core.blossoms import FREE, Mates
from lowloss.core.graph import Edge


class Gadget(NamedTuple):
    """``blossom`` and ``outer`` are the most vertices of each kind that a structure can get."""

    edges: list[Edge]
    mate: Mates
    blossom: int
    outer: int


def linked_tails(pairs: int, outer: int) -> Gadget:
    """Augmenting paths, in whose middle two structures of ``outer`` outer vertices meet.

    Of the outer^2 ways to draw their stand-ins, one shows the edge between them.
    """
    size = 2 * (2 * outer - 1)
    matched = [(v, v + 1) for v in range(1, size - 1, 2)]
    return Gadget(*_copies(pairs, size, list(pairwise(range(size))), matched), 1, outer)


def joined_triangles(pairs: int) -> Gadget:
    """Pairs of triangles, joined by four edges that avoid the two free vertices."""
    triangles = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)]
    edges = [*triangles, *product((1, 2), (4, 5))]
    return Gadget(*_copies(pairs, 6, edges, [(1, 2), (4, 5)]), 3, 3)


def ladders(count: int, rungs: int) -> Gadget:
    """Each outer vertex sees every later matched edge, so the search relabels it at every depth."""
    matched = [(2 * j - 1, 2 * j) for j in range(1, rungs + 1)]
    forward = [(2 * i, 2 * j - 1) for i in range(rungs) for j in range(i + 1, rungs + 1)]
    return Gadget(*_copies(count, 2 * rungs + 1, forward + matched, matched), 1, rungs + 1)


def spiders(count: int, legs: int) -> Gadget:
    """Matched edges hang from a free vertex. All outer vertices are compared, and in vain."""
    matched = [(2 * j - 1, 2 * j) for j in range(1, legs + 1)]
    edges = [*((0, inner) for inner, _ in matched), *matched]
    return Gadget(*_copies(count, 2 * legs + 1, edges, matched), 1, legs + 1)


def _copies(
    count: int, size: int, edges: list[Edge], matched: list[Edge]
) -> tuple[list[Edge], Mates]:
    starts = range(0, count * size, size)
    mate = [FREE] * (count * size)
    for start, (u, v) in product(starts, matched):
        mate[start + u], mate[start + v] = start + v, start + u
    return [(start + u, start + v) for start in starts for u, v in edges], mate
