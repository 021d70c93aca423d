"""The search: many short climbs towards a greater loss, each from a fresh graph or the worst yet.

Most matchers are exact on most small graphs, so a climb often has no slope to follow. It then
drifts, since a change that leaves the loss as it was is kept, and it is soon given up.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count

from lowloss.experiments.hunting.finds import Find, Graph
from lowloss.experiments.hunting.graphs import Breeder
from lowloss.experiments.hunting.judges import Judge

STARTS = 8  # a climb begins at the worst of this many fresh graphs
PATIENCE = 16  # it ends after this many changes without progress, or more if it is near its goal
PROGRESS = Fraction(21, 20)  # the factor by which the loss must grow to count as progress


def climb(
    judge: Judge, breeder: Breeder, budget: int, start: Graph | None = None
) -> tuple[Find, int | None]:
    """Return the find of greatest loss, and how many answers the first counterexample took."""
    broken_at, judge.budget = None, budget
    for find, worst in _finds(judge, breeder, start):
        if find.broken and broken_at is None:
            broken_at = judge.answers
            judge.budget = min(budget, broken_at + budget // 5)
        if find.error:
            return find, broken_at
        if judge.answers >= judge.budget:
            return worst, broken_at
    raise AssertionError("the climbs never end")


def _finds(judge: Judge, breeder: Breeder, start: Graph | None) -> Iterator[tuple[Find, Find]]:
    """Yield each find, and the worst up to it, for ever."""
    worst: Find | None = None
    if start:
        worst = judge.visit(start)
        yield worst, worst
    for number in count(0 if start else 1):
        for find in _one_climb(judge, breeder, worst if number % 3 == 0 else None):
            if worst is None or find.loss > worst.loss:
                worst = find
            yield find, worst


def _one_climb(judge: Judge, breeder: Breeder, here: Find | None) -> Iterator[Find]:
    if here is None or not here.loss:
        starts = []
        for _ in range(STARTS):
            judge.forget()
            starts.append(judge.visit(breeder.fresh()))
            yield starts[-1]
        here = max(reversed(starts), key=lambda find: find.loss)
    idle, mark = 0, here.loss
    while idle < PATIENCE * (3 if 4 * here.loss > judge.eps else 1):
        yield (find := judge.visit(breeder.changed(here)))
        if find.loss >= here.loss:
            here = find
        idle += 1
        if here.loss > mark * PROGRESS:
            idle, mark = 0, here.loss
