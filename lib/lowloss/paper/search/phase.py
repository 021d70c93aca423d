"""One phase of the search: Algorithm 5, with Algorithms 7 and 8 in place of passes over the edges.

Departures:

- An edge of an answer is used only if it is still valid; an earlier one may have changed that.
- Algorithm 8 puts all outer blossoms on both sides of one query, where edges inside a structure
  can crowd out those between structures. We split the structures between the sides, once for each
  bit of their numbers, so that every two are separated at least once.
- Nothing is asked twice about what has not changed, and a phase ends once no structure can move.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from lowloss.paper.contracted import Group, contracted_matching
from lowloss.paper.oracles import Adjacent, Asks, InducedQuery
from lowloss.paper.parameters import Parameters
from lowloss.paper.search.forest import Forest, Structure
from lowloss.paper.search.observer import SearchObserver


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
        structures = forest.structures
        for round_number in range(self.parameters.round_limit):
            for structure in structures:
                structure.on_hold = len(structure.vertices) >= self.parameters.size_limit
                structure.modified = False
            moving = [s for s in structures if s.working is not None and not s.on_hold]
            if not moving:
                break
            if self.observer:
                self.observer.between_rounds(forest)
            forest.events["rounds"] += 1
            yield from self._extend(moving)
            self._contract()
            yield from self._augment(structures, all_new=round_number == 0)
            for structure in moving:
                if not structure.modified and not structure.removed:
                    forest.backtrack(structure)
            structures = [structure for structure in structures if not structure.removed]
        forest.events["on hold at the end"] += sum(s.on_hold for s in structures if s.working)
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
        for answers in count(1):
            left = [u for structure, group in working if not structure.modified for u in group]
            right = [v for v, old in enumerate(forest.label) if old > label] if left else []
            answer = (yield InducedQuery(left, right)) if right else []
            if len(answer) < self._threshold(1):
                if self.observer:
                    self.observer.gave_up(
                        "extend", [(u,) for u in left], [(v,) for v in right], answers
                    )
                return
            for u, v in answer:
                if not forest.structure_of[u].modified and forest.label[v] > label:
                    forest.overtake(u, v, label)
                else:
                    forest.events["edge no longer valid"] += 1

    def _contract(self) -> None:
        """The first loop of Algorithm 8. A vertex that has just become outer is a working one."""
        forest = self.forest
        while forest.fresh:
            u = forest.fresh.pop()
            for v in forest.structure_of[u].vertices:
                if forest.outer[v] and forest.blossom_of[v] is not forest.blossom_of[u]:
                    forest.events["adjacency queries"] += 1
                    if self.adjacent(u, v):
                        forest.contract(u, v)

    def _augment(self, structures: list[Structure], all_new: bool) -> Asks[None]:
        """The second loop of Algorithm 8."""
        changed = [s for s in structures if s.modified or all_new]
        if not changed:
            return
        # Two unchanged structures were separated in an earlier round, so they share a number.
        unchanged = [] if all_new else [s for s in structures if not s.modified]
        numbered = [unchanged] * bool(unchanged) + [[structure] for structure in changed]
        groups = {s: [b.vertices for b in self.forest.outer_blossoms(s)] for s in structures}
        for bit in range((len(numbered) - 1).bit_length()):
            sides: tuple[list[Structure], list[Structure]] = [], []
            for number, members in enumerate(numbered):
                sides[~number >> bit & 1].extend(members)
            yield from self._augment_across(sides, groups)

    def _augment_across(
        self, sides: Sequence[list[Structure]], groups: dict[Structure, list[Group]]
    ) -> Asks[None]:
        forest = self.forest
        for answers in count(1):
            left, right = ([g for s in side if not s.removed for g in groups[s]] for side in sides)
            answer = yield from contracted_matching(
                left, right, len(forest.mate), self.rng, self.parameters.sample_limit
            )
            if not answer or len(answer) < self._threshold(max(map(len, left + right))):
                if self.observer:
                    self.observer.gave_up("augment", left, right, answers)
                return
            for u, v in answer:
                if not forest.structure_of[u].removed and not forest.structure_of[v].removed:
                    forest.augment(u, v)
                else:
                    forest.events["edge no longer valid"] += 1

    def _threshold(self, gamma: int) -> int:
        """The fewest edges that make an answer worth using: beta * gamma * n, and at least one."""
        return max(math.ceil(self.parameters.small_answer * gamma * len(self.forest.mate)), 1)
