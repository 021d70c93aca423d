"""A check for each stage. It tries small cases first, and draws the first one that goes wrong."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, count, product
from typing import Any

from IPython.display import Image

from lowloss.experiments.drawing import Mistake, Sketch, exercise, role_colours, sketch
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.build.matcher import Box, Pair, Stages, largest_matching
from lowloss.paper.extension import Extension

Stage = Callable[..., Any]
Edge = tuple[str, ...]
_PRICES = range(9)
_WEIGHTS = [5, 4.5, 1, 8]


def _is_tight(weight: float, paid: int) -> bool:
    return paid in Extension(n=2, resolution=8, max_weight=8).tight_sums(weight)


def _in_a_row(vertices: Iterable[Any], height: float = 0) -> dict[Any, tuple[float, float]]:
    return {vertex: (1.5 * place, height) for place, vertex in enumerate(vertices)}


def _priced_edge(weight: float, i: int, j: int, **marks: Any) -> Sketch:
    title = f"{'tight' if _is_tight(weight, i + j) else 'not tight'}, at the prices in bold"
    return Sketch(title, _in_a_row("uv"), [("u", "v", weight)], notes={"u": i, "v": j}, **marks)


def _tight_edges(is_tight: Stage) -> bool:
    for weight, paid in product(_WEIGHTS, range(13)):
        if bool(said := is_tight(weight, paid)) != _is_tight(weight, paid):
            state = f"has {paid - weight} to spare" if paid >= weight else "is not covered"
            raise Mistake(
                f"An edge of weight {weight} that is paid {paid} {state}, so it is "
                f"{'not ' if said else ''}tight. You returned {said}.",
                sketch(_priced_edge(weight, paid // 2, -(-paid // 2), wrong=["uv"]), height=1),
            )
    return True


# The vertices in the order of drawing, the unmatched edges, and the matched ones. Every edge is
# paid exactly its weight, so that it is left uncovered if its ends fall by more than they rise.
_ROUNDS = [
    ("abc", "ab", "bc"),
    ("abcde", "ab", "bc de"),
    ("abcde", "ab cd", "bc de"),
    ("cbade", "ab ad", "bc de"),
    ("abcfed", "ab de", "bc ef"),
    ("abcdefg", "ab cd ef", "bc de fg"),
]


def _round_of_prices(move_prices: Stage) -> bool:
    for vertices, unmatched, matched in _ROUNDS:
        pairs = [tuple(edge) for edge in matched.split()]
        edges = [tuple(edge) for edge in unmatched.split()] + pairs
        before = dict.fromkeys(sorted(vertices), 3)
        mate = {u: v for pair in pairs for u, v in (pair, pair[::-1])}
        after = move_prices(dict(before), dict(mate), _asker(edges))
        if not isinstance(after, dict) or set(after) != set(before):
            raise Mistake(f"Return a dict with a price for each of {list(before)}, not {after!r}.")
        for reason, marks in _broken_rules(before, after, edges, mate):
            at = _in_a_row(vertices)
            weighted = [(u, v, 6) for u, v in edges]
            fell = [v for v in before if after[v] < before[v]]
            colours = role_colours(fell, [v for v in before if after[v] > before[v]])
            first = Sketch("before; thick edges are matched", at, weighted, pairs, notes=before)
            yours = Sketch(
                "your prices", at, weighted, pairs, notes=after, colours=colours, **marks
            )
            raise Mistake(reason, sketch(first, yours, height=1, columns=1))
    return True


def _asker(edges: list[Edge]) -> Stage:
    asked = count()

    def ask(these: Iterable[str], those: Iterable[str]) -> list[Pair]:
        if next(asked) == 100:
            raise Mistake(
                f"You asked 100 times about {len(edges)} edges. Leave the vertices that you have "
                "reached out of the second set, or the same edge can come back for ever."
            )
        pairs = product(sorted(set(these)), sorted(set(those)))
        return largest_matching(pair for pair in pairs if pair in edges or pair[::-1] in edges)

    return ask


def _broken_rules(
    before: dict[str, int], after: dict[str, int], edges: list[Edge], mate: dict[str, str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    for v, price in after.items():
        went = f"went from {before[v]} to {price}"
        if v not in mate and price != before[v] - 1:
            yield f"Vertex {v} is free, so it must fall by 1, but it {went}.", {"ringed": [v]}
        if price - before[v] not in (-1, 0, 1):
            yield f"A price may move by 1 or stay, but that of {v} {went}.", {"ringed": [v]}
    for u, v in edges:
        was, paid = before[u] + before[v], after[u] + after[v]
        marks = {"wrong": [(u, v)]}
        if mate.get(u) == v and paid != was:
            yield f"The matched edge {u}-{v} was paid {was}, and is now paid {paid}.", marks
        if paid < was:
            yield f"The edge {u}-{v} weighs {was}, and is now paid only {paid}.", marks


def _extension(extension_edges: Stage) -> bool:
    every = [
        edge
        for at_u, at_v in product(product("u", _PRICES), product("v", _PRICES))
        for edge in ((at_u, at_v), (at_v, at_u))
    ]
    for weight in _WEIGHTS:
        listed = list(extension_edges("u", "v", weight, _PRICES, _is_tight))
        for edge in listed:
            if edge not in every:
                raise Mistake(f"An edge joins copies of u and v, like {every[22]}; not {edge!r}.")
        for edge in every:
            (a, i), (b, j) = edge
            if (tight := _is_tight(weight, i + j)) == (edge in listed):
                continue
            ends = f"{a}{i}", f"{b}{j}"
            title = f"in your extension, this edge is {'missing' if tight else 'one too many'}"
            sides = dict(zip(ends, ("left copy", "right copy"), strict=True))
            copies = Sketch(title, _in_a_row(ends), [ends], wrong=[ends], notes=sides)
            price = dict(edge)
            raise Mistake(
                f"With {a} at {i} and {b} at {j}, an edge of weight {weight} is "
                f"{'' if tight else 'not '}tight. But a query with {a} on the left and {b} on the "
                f"right would {'miss' if tight else 'find'} it, since you "
                f"{'left out' if tight else 'listed'} {edge}.",
                sketch(_priced_edge(weight, price["u"], price["v"]), copies, height=1.2),
            )
    return True


class _AnyBox(Box):
    """It holds largest matching number ``choice``, and remembers what it showed the reader."""

    def __init__(self, edges: list[Pair], choice: int) -> None:
        super().__init__(*(sorted(set(side)) for side in zip(*edges, strict=True)))
        self._edges = dict.fromkeys(edges)
        self._choice, self.choices = choice, 1
        self.shown: tuple[list[Pair], list[Pair]] = edges, []

    def matching(self) -> list[Pair]:
        edges = self.edges()
        subsets = combinations(edges, len(largest_matching(edges)))
        largest = [list(subset) for subset in subsets if _is_matching(subset)]
        self.choices = max(self.choices, len(largest))
        self.shown = edges, largest[self._choice % len(largest)]
        return list(self.shown[1])

    def edges(self) -> list[Pair]:
        return list(self._edges)


def _is_matching(edges: Sequence[Pair]) -> bool:
    return len({u for u, _ in edges}) == len({v for _, v in edges}) == len(edges)


def _subsets(vertices: Sequence[Any]) -> list[list[Any]]:
    sizes = range(len(vertices), 0, -1)
    return [list(subset) for size in sizes for subset in combinations(vertices, size)]


# As in the extension, the two sides use the same names.
_BOXES = [
    [(1, 1), (1, 2)],
    [(1, 1), (2, 1)],
    [(1, 1), (2, 1), (2, 2)],
    [(1, 1), (1, 2), (1, 3)],
    [(1, 1), (2, 1), (3, 1)],
    [(1, 2), (2, 1), (2, 2), (3, 1), (3, 3)],
]


def _pendant_edges(ask_box: Stage) -> bool:
    for edges in _BOXES:
        whole = _AnyBox(edges, 0)
        for left, right in product(_subsets(whole.left), _subsets(whole.right)):
            choice, choices = 0, 1
            while choice < choices:  # the box may hold any of its largest matchings
                box = _AnyBox(edges, choice)
                answer = list(ask_box(box, list(left), list(right)))
                for reason, wrong in _faults(box, edges, left, right, answer):
                    asked = f"The query was left {left} and right {right}."
                    raise Mistake(f"{asked} {reason}", _draw_box(box, left, right, wrong))
                choice, choices = choice + 1, box.choices
    return True


def _faults(
    box: _AnyBox, edges: list[Pair], left: list[int], right: list[int], answer: list[Pair]
) -> Iterator[tuple[str, list[Pair]]]:
    inside = [(u, v) for u, v in edges if u in left and v in right]
    if stray := [edge for edge in answer if edge not in inside]:
        yield f"Your answer holds {stray[0]}, which is no edge inside the query.", stray[:1]
    if not _is_matching(answer):
        yield f"Your answer, {answer}, uses a vertex twice.", answer
    if len(answer) < len(best := largest_matching(inside)):
        missed = [edge for edge in best if edge not in answer]
        yield (
            f"The box held the blue matching. You answered {answer}, but {best} is larger.",
            missed,
        )
    if changed := [e for e in [*edges, *box.edges()] if (e in edges) != (e in box.edges())]:
        what = "gone" if changed[0] in edges else "still in the box"
        yield f"Your answer is right, but {changed[0]} is {what}, and spoils the next.", changed


def _draw_box(box: _AnyBox, left: list[int], right: list[int], wrong: list[Pair]) -> Image:
    """Draw the box as it was last read. The reader's new vertices are called p1, p2 and so on."""
    edges, matching = box.shown
    partners = count(1)
    names: list[dict[Any, str]] = []
    for side, (letter, own) in enumerate([("L", box.left), ("R", box.right)]):
        new = dict.fromkeys(edge[side] for edge in edges if edge[side] not in own)
        names.append({v: f"{letter}{v}" for v in own} | {v: f"p{next(partners)}" for v in new})

    def named(pairs: list[Pair]) -> list[Pair]:
        return [(names[0][u], names[1][v]) for u, v in edges if (u, v) in pairs]

    panel = Sketch(
        "the box, left side above right; the query is ringed",
        _in_a_row(names[0].values(), 1.2) | _in_a_row(names[1].values()),
        named(edges),
        named(matching),
        named(wrong),
        ringed=[*(names[0][u] for u in left), *(names[1][v] for v in right)],
    )
    return sketch(panel, height=1.7)


def _laziness(charge: Stage) -> bool:
    changes = [(5, 8), (8, 5), (0, 5), (5, 0), (5, 5), (4, 4.5), (4.5, 4)]
    for (old, new), matched in product(changes, (False, True)):
        # The worst that can happen: a-b has a neighbour b-c that was exactly as good as it.
        kept, at, panels, gaps = "ab" if matched else "bc", _in_a_row("abc"), [], []
        for when, weight in ("before", old), ("after", new):
            edges = [edge for edge in [("a", "b", weight), ("b", "c", old)] if edge[2]]
            best, ours = optimum(edges), weight if matched else old
            gaps.append(best - ours)
            panels.append(Sketch(f"{when}: optimum {best:g}, matching {ours}", at, edges, [kept]))
        worst, said = gaps[1] - gaps[0], charge(matched, old, new)
        if said != worst:
            if said < 0:
                verdict = "; a charge is never negative, as here the gap does not narrow"
            elif said < worst:
                verdict = f", but here the gap widens by {worst:g}"
            else:
                verdict = f", which is safe but rebuilds too soon: the worst case is {worst:g}"
            raise Mistake(
                f"The {'' if matched else 'un'}matched edge a-b goes from {old} to {new}. "
                f"You charged {said}{verdict}.",
                sketch(*panels, height=1),
            )
    return True


_TESTS = Stages(_tight_edges, _round_of_prices, _extension, _pendant_edges, _laziness)
check = Stages(*map(exercise, _TESTS))
"""``check.is_tight(is_tight)`` tries the reader's function, and so on."""


def yours_where_right(yours: Stages, solutions: Stages) -> Stages:
    """Take each of the reader's stages that passes its check, and the solution for the others."""
    chosen = []
    for name, test, own, solution in zip(Stages._fields, _TESTS, yours, solutions, strict=True):
        try:
            test(own)
        except Exception:  # an unfinished function can fail in any way
            own = solution
        print(f"{name}: {'the solution, until yours passes' if own is solution else 'yours'}")
        chosen.append(own)
    return Stages(*chosen)
