"""Controls: the search, with one of its moves or limits changed in a plausible way."""

from typing import Any

from lowloss.core.blossoms import FREE
from lowloss.paper.search.forest import Forest, Structure
from lowloss.paper.search.phase import Phase


class Impatient(Forest):
    """Below the first layer, a structure takes a matched edge but does not search on from it."""

    def overtake(self, u: int, v: int, label: int) -> None:
        super().overtake(u, v, label)
        if label > 1:
            self.backtrack(self.structure_of[u])


class Restarting(Forest):
    """A structure that is stuck goes back to its root, not just to the outer vertex above."""

    def backtrack(self, structure: Structure) -> None:
        super().backtrack(structure)
        if structure.working is not None:
            structure.working = self.blossom_of[structure.root]


class Pruning(Forest):
    """A structure gives up a dead end as it backs out of it, as a depth-first stack would."""

    def backtrack(self, structure: Structure) -> None:
        assert structure.working is not None
        end, *others = structure.working.vertices
        super().backtrack(structure)
        if (inner := self.mate[end]) != FREE and not others and not self._children.get(end):
            self._children[self._parent.pop(inner)].remove(inner)
            self.outer[end], self.base[end] = False, FREE
            for vertex in (inner, end):
                del structure.vertices[vertex], self.structure_of[vertex]


class HastyVictim(Forest):
    """A structure that is robbed backtracks at once, as if it had found nothing in that step."""

    def _take_subtree(self, v: int, winner: Structure, loser: Structure) -> None:
        super()._take_subtree(v, winner, loser)
        if loser.working is not None:
            self.backtrack(loser)


class ForgetfulThief(Forest):
    """A thief works from the top of the stolen subtree, and not from where its victim stood."""

    def _take_subtree(self, v: int, winner: Structure, loser: Structure) -> None:
        super()._take_subtree(v, winner, loser)
        winner.working = self.blossom_of[self.mate[v]]


class OnePathAPhase(Forest):
    """Only the first augmenting path of a phase is flipped, as in Edmonds' algorithm."""

    def augment(self, u: int, v: int) -> None:
        super().augment(u, v)
        if len(self.augmenting) > 1:
            self.augmenting[-1].clear()


class PrintedPhase(Phase):
    """Algorithm 7 lets a structure overtake along every edge that an answer gives it."""

    def may_overtake(self, u: int, v: int, label: int) -> bool:
        return self.forest.label[v] > label


OTHER_MOVES = {
    "early backtrack": Impatient,
    "abandoned structures": Restarting,
    "outer turns inner": Pruning,
    "victim moves on": HastyVictim,
    "thief starts over": ForgetfulThief,
    "paths dropped": OnePathAPhase,
}
OTHER_LIMITS: dict[str, dict[str, Any]] = {
    "no contraction": {"contracts_blossoms": False},
    "no holds": {"size_limit": 10**9, "round_limit": 10**9},
    "two rounds": {"round_limit": 2},
    "one phase": {"few_removed": 1},
    "high threshold": {"small_answer": 0.25},
}
