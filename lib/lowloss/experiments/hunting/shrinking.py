"""From a failing input to one with few updates, few edges and small weights, which still fails."""

from collections.abc import Callable, Iterator
from fractions import Fraction

import networkx as nx

from lowloss.experiments.hunting.finds import Edge, Find, Graph, ends_of, pair_of, updated
from lowloss.experiments.hunting.judges import Judge

Stream = tuple[Graph, list[Edge]]


def shrunk(judge: Judge, find: Find, budget: int) -> Find:
    """Simplify the find until nothing helps, or ``budget`` more answers have been checked.

    A counterexample stays one, and keeps half of its loss; an error stays of its kind. Any other
    find keeps all its loss, which is the hunt's result, and gets a tenth of the budget.
    """
    if not find.loss:
        return find
    first = find
    least = first.loss / 2 if first.broken else first.loss
    judge.budget = judge.answers + (budget if first.broken else budget // 10)
    seen = set()

    def descend(find: Find, simpler: Callable[[Find], Iterator[Stream]], least: Fraction) -> Find:
        while True:  # each pass lowers `_size`
            for start, updates in simpler(find):
                key = tuple(start), tuple(updates)
                if judge.answers >= judge.budget:
                    return find
                if key in seen or _size(start, updates) >= _size(find.start, find.updates):
                    continue
                seen.add(key)
                new = judge.replay(start, updates)
                fails = new.loss >= least and new.broken >= first.broken
                smaller = _size(new.start, new.updates) < _size(find.start, find.updates)
                if fails and smaller and _kind(new) == _kind(first):
                    find = new
                    break
            else:
                return find

    while True:
        before, find = find, descend(find, _smaller, least)
        # Round weights are worth less than a small graph, so they may cost less of the loss.
        find = descend(find, _plainer, max(least, find.loss * Fraction(9, 10)))
        if find is before:
            return find


def _kind(find: Find) -> str | None:
    return find.error and find.error.partition(":")[0]


def _size(start: Graph, updates: list[Edge]) -> tuple[int, ...]:
    steps = start + updates
    weights, ends = [weight for _, _, weight in steps], ends_of(steps)
    digits = sum(len(str(weight).rstrip("0")) for weight in weights)
    span = sum(abs(u - v) for u, v, _ in steps) + sum(ends)
    length = len(start) + 2 * len(updates)
    return length, len(ends), len(str(max(weights, default=0))), digits, sum(weights), span


def _smaller(find: Find) -> Iterator[Stream]:
    """Yield streams with fewer updates or edges, the boldest cuts first."""
    start, updates = find.start, find.updates
    for kept in [0, *_halvings(len(updates))[:0:-1]]:  # begin later
        cut = len(updates) - kept
        yield updated(start, updates[:cut]), updates[cut:]
    steps = start + updates
    pairs = [edge[:2] for edge in find.answer + find.best]
    for gone in (*pairs, *((vertex,) for vertex in ends_of(steps))):
        yield _mapped(find, lambda e, gone=gone: None if {*e[:2]} & {*gone} else e)  # type: ignore[misc]
    for size in _halvings(len(updates)):
        for i in range(0, len(updates), size):
            yield start, updates[:i] + updates[i + size :]
    for size in _halvings(len(start)):
        for i in range(0, len(start), size):
            yield start[:i] + start[i + size :], updates
    if updates:
        for pair in dict.fromkeys(map(pair_of, steps)):
            yield _mapped(find, lambda e, pair=pair: None if pair_of(e) == pair else e)  # type: ignore[misc]
        return
    for middle in start:  # shorten a path by two edges
        beside = [edge for edge in start if len({*edge[:2]} & {*middle[:2]}) == 1]
        outer = [end for edge in beside for end in edge[:2] if end not in middle[:2]]
        if len(outer) == 2 and outer[0] != outer[1]:
            short = outer[0], outer[1], beside[0][2]
            rest = [short if e == beside[0] else e for e in start if e not in (middle, beside[1])]
            yield updated([], rest), []


def _plainer(find: Find) -> Iterator[Stream]:
    """Yield the same stream with smaller or rounder weights, or with its vertices in order."""
    steps = find.start + find.updates
    weights = sorted({weight for _, _, weight in steps if weight}, reverse=True)
    if not weights:
        return
    tables = [
        {w: max((w * top + nudge) // weights[0], 1) for w in weights}
        for top in (1, 2, 3, 4, 5, 6, 8, 10, 20, 50, 100, 1000)
        for nudge in (weights[0] // 2, 0)
    ]
    for weight in weights:
        units = [10**i for i in range(len(str(weight)) - 1, 0, -1)][:2]
        rounded = [weight // unit * unit for unit in units]
        tables += [{weight: new} for new in (1, *rounded, *[w for w in weights if w < weight][:1])]
    for table in tables:
        yield _mapped(find, lambda e, table=table: (*e[:2], table.get(e[2], e[2])))  # type: ignore[misc]
    graph = nx.Graph(step[:2] for step in steps)
    walk = [
        v for root in sorted(graph, key=graph.degree) for v in nx.dfs_preorder_nodes(graph, root)
    ]
    for order in (list(dict.fromkeys(walk)), ends_of(steps)):
        yield _mapped(find, lambda e, at=order.index: (at(e[0]), at(e[1]), e[2]))  # type: ignore[misc]


def _mapped(find: Find, change: Callable[[Edge], Edge | None]) -> Stream:
    start, updates = ([*filter(None, map(change, part))] for part in (find.start, find.updates))
    return start, updates


def _halvings(size: int) -> list[int]:
    return [size >> shift for shift in range(size.bit_length())]
