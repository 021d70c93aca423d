"""One phase of the search: Algorithm 5, with Algorithms 7 and 8 in place of passes over the edges.

Departures:

- An edge of an answer is used only if it is still valid; an earlier one may have changed that.
- Algorithm 8 puts all outer blossoms on both sides of one query. An answer may then lie inside
  structures, or crowd into a few of them. With the paper's constants we draw one stand-in for each
  structure, not for each blossom, which rules out both and keeps the bound of B.15.
- With the practical constants we do not sample, so we split the structures between the sides at
  random. Once beta * n is at least log2(n), one split with a small answer ends the loop. Below that
  it takes more of them, and at a threshold of one edge it is exact. The threshold is beta * n: the
  paper's further factor gamma would let one large blossom stop every augmentation.
- Nothing is asked twice about what has not changed, nor if a side is too small for the answer to
  count. A phase ends once no structure can move.

A *step* is one pass of Algorithm 5's main loop, in which every structure tries to move once. The
paper calls it a round, and so do ``round_limit``, ``between_rounds`` and ``events["rounds"]``.
"""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from lowloss.core.blossoms import FREE
from lowloss.paper.contracted import Group, match_blossoms
from lowloss.paper.oracles import Adjacent, Asks, InducedQuery, Vertices, packed
from lowloss.paper.parameters import Parameters
from lowloss.paper.search.forest import Forest, Structure
from lowloss.paper.search.observer import SearchObserver

__all__ = ["Phase"]


@dataclass(frozen=True)
class Phase:
    """Grows a forest. It knows the graph only through its queries and ``adjacent``."""

    forest: Forest
    adjacent: Adjacent
    parameters: Parameters
    rng: np.random.Generator
    observer: SearchObserver | None

    def run(self) -> Asks[None]:
        forest = self.forest
        active = forest.structures
        for step in range(self.parameters.round_limit):
            for structure in active:
                structure.on_hold = len(structure.vertices) >= self.parameters.size_limit
                structure.modified = False
            moving = [structure for structure in active if not structure.on_hold]
            if not moving:
                break
            if self.observer:
                self.observer.between_rounds(forest)
            forest.events["rounds"] += 1
            forest.events["steps"] += len(active)
            yield from self._extend(moving)
            if self.parameters.contracts_blossoms:
                self._contract()
            if changed := [s for s in active if s.modified or step == 0]:
                yield from self._augment(changed)
            for structure in moving:
                if not structure.modified and not structure.removed:
                    forest.backtrack(structure)
                    self._tell("backtrack", structure.root)
            active = [structure for structure in active if structure.working is not None]
        forest.events["on hold at the end"] += sum(structure.on_hold for structure in active)
        if self.observer:
            self.observer.between_rounds(forest)

    def _extend(self, moving: list[Structure]) -> Asks[None]:
        """Algorithm 7. Both sides of a query only shrink, so one pass over the depths is enough."""
        forest = self.forest
        at_depth: dict[int, list[tuple[Structure, Group]]] = {}
        for structure in moving:
            assert structure.working is not None
            entry = structure, structure.working.vertices
            at_depth.setdefault(forest.depth(structure.working), []).append(entry)
        for depth in sorted(at_depth):
            if depth < self.parameters.depth_limit:
                yield from self._extend_from(at_depth[depth], depth + 1)

    def _extend_from(self, working: list[tuple[Structure, Group]], label: int) -> Asks[None]:
        forest = self.forest
        threshold = self._threshold(1)
        for answers in count(1):
            left = [u for structure, group in working if not structure.modified for u in group]
            right = forest.labelled_above(label)
            worth_asking = min(len(left), len(right)) >= threshold
            answer = (yield InducedQuery(left, packed(right))) if worth_asking else []
            if len(answer) < threshold:
                if answer:
                    forest.events["small answer ignored"] += 1
                if self.observer:
                    sides = [(u,) for u in left], [(v,) for v in right.tolist()]
                    self.observer.gave_up("extend", *sides, answers)
                return
            for u, v in answer:
                if self.may_overtake(u, v, label):
                    forest.overtake(u, v, label)
                    self._tell("overtake", u, v)
                else:
                    forest.events["edge no longer valid"] += 1

    def may_overtake(self, u: int, v: int, label: int) -> bool:
        """The recheck: an earlier edge of the answer may have moved u, or made v outer."""
        return not self.forest.structure_of[u].modified and self.forest.label[v] > label

    def _contract(self) -> None:
        """The first loop of Algorithm 8. A vertex that has just become outer is a working one."""
        forest = self.forest
        while forest.fresh:
            u = forest.fresh.pop()
            asked = 0
            for v in forest.structure_of[u].vertices:
                if forest.outer[v] and forest.blossom_of[v] is not forest.blossom_of[u]:
                    asked += 1
                    if self.adjacent(u, v):
                        forest.contract(u, v)
                        self._tell("contract", u, v)
            forest.events["adjacency queries"] += asked
            forest.events["steps"] += len(forest.structure_of[u].vertices)

    def _augment(self, changed: list[Structure]) -> Asks[None]:
        """The second loop of Algorithm 8."""
        outer = (self.forest.base != FREE).nonzero()[0]
        if self.parameters.samples_structures and self.parameters.sample_limit is None:
            yield from self._augment_by_stand_ins(outer)
        else:
            yield from self._augment_by_splits(outer, changed)

    def _augment_by_stand_ins(self, outer: Vertices) -> Asks[None]:
        """Put every structure on both sides, as one vertex. A used edge spoils two at most."""
        roots, numbers = np.unique(self.forest.root[outer], return_inverse=True)
        if len(roots) < 2:
            return
        answers = yield from self._augment_across(outer, outer, self.forest.root)
        # What is left lies between structures, and the bits of their numbers separate every two.
        for bit in range((len(roots) - 1).bit_length() if self.observer else 0):
            on_left = (numbers & (1 << bit)) != 0
            self._gave_up_augmenting(outer[on_left], outer[~on_left], 0 if bit else answers)

    def _augment_by_splits(self, outer: Vertices, changed: list[Structure]) -> Asks[None]:
        """Number the changed structures in random order; each bit of the numbers is one split.

        The others share the number 0: an earlier step looked for edges between them.
        """
        forest = self.forest
        number = np.zeros(len(forest.mate), dtype=np.int64)
        number[[structure.root for structure in changed]] = self.rng.permutation(len(changed)) + 1
        numbers = number[forest.root[outer]]
        doubt = bits = len(changed).bit_length()
        for bit in range(bits):
            on_left = (numbers & (1 << bit)) != 0
            left, right, answers = outer[on_left], outer[~on_left], 0
            if doubt > 0:
                forest.events["splits"] += 1
                answers = yield from self._augment_across(left, right, forest.base)
                # The larger the threshold, the less likely that a split falls short by chance.
                doubt -= 0 if answers > 1 else self._threshold(1)
            self._gave_up_augmenting(left, right, answers)

    def _augment_across(self, left: Vertices, right: Vertices, name_of: Vertices) -> Asks[int]:
        """Augment between two sets of outer vertices while that pays; return the answers taken.

        An answer has one edge at most, on each side, among the vertices that share a name.
        """
        forest, base = self.forest, self.forest.base
        answers = 0
        while True:
            left, right = left[base[left] != FREE], right[base[right] != FREE]
            threshold = self._threshold(self._gamma(name_of[left], name_of[right]))
            answer, answers = [], answers + 1
            if min(len(left), len(right)) >= threshold:
                answer = yield from match_blossoms(
                    left, right, name_of, len(base), self.rng, self.parameters.sample_limit
                )
            if len(answer) < threshold:
                return answers
            for u, v in answer:
                if not forest.structure_of[u].removed and not forest.structure_of[v].removed:
                    forest.augment(u, v)
                    self._tell("augment", u, v)
                else:
                    forest.events["edge no longer valid"] += 1

    def _gamma(self, *names: Vertices) -> int:
        """The gamma of Algorithm 8's threshold, which only samples need."""
        if not self.parameters.small_answer or self.parameters.sample_limit is not None:
            return 1
        return max(int(np.bincount(side, minlength=1).max()) for side in names)

    def _gave_up_augmenting(self, left: Vertices, right: Vertices, answers: int) -> None:
        if self.observer:
            base, blossom_of = self.forest.base, self.forest.blossom_of
            bases = (side[base[side] == side].tolist() for side in (left, right))
            on_left, on_right = ([blossom_of[v].vertices for v in side] for side in bases)
            self.observer.gave_up("augment", on_left, on_right, answers)

    def _tell(self, operation: str, *vertices: int) -> None:
        if self.observer:
            self.observer.operated(self.forest, operation, vertices)

    def _threshold(self, gamma: int) -> int:
        """The fewest edges that make an answer worth using: beta * gamma * n, and at least one."""
        return max(math.ceil(self.parameters.small_answer * gamma * len(self.forest.mate)), 1)
