"""Weight reduction (A.4): make the ratio of the largest weight to the smallest depend on eps alone.

Cut the weights into intervals, and pad each on both sides into a class. Keep a good matching of
each class. Their union has few edges and holds a good matching of the whole graph, which Duan
and Pettie's algorithm finds, lazily.

The paper cites this without giving it, so it is a reconstruction. The practical classes are padded
by about eps^(-1/2), not 1 / eps.
"""

import math
from collections import Counter

from lowloss.cited.duan_pettie import duan_pettie_pairs
from lowloss.core.checks import Weight
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory
from lowloss.core.graph import Edge, WeightedEdge, graph_of
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.parameters import Parameters


class WeightClasses:
    """A `DynamicMatcher` that runs ``inner`` on each class. Class 0 holds the heaviest edges."""

    def __init__(
        self,
        n: int,
        edges: list[WeightedEdge],
        max_weight: Weight,
        *,
        inner: MatcherFactory,
        parameters: Parameters,
    ) -> None:
        self._n, self._max_weight, self._inner, self._parameters = n, max_weight, inner, parameters
        members: dict[int, list[WeightedEdge]] = {}
        for edge in edges:
            for number in self._classes_of(edge[2]):
                members.setdefault(number, []).append(edge)
        self.classes: dict[int, DynamicMatcher] = {
            number: inner(n, own, self._top(number)) for number, own in members.items()
        }
        self._offered = {number: matcher.matched() for number, matcher in self.classes.items()}
        union = [edge for matching in self._offered.values() for edge in matching]
        self._union = LazyStatic(self._match_union, union, relative=parameters.lazy_share)

    def insert(self, u: int, v: int, weight: Weight) -> None:
        for number in self._classes_of(weight):
            if number not in self.classes:
                self.classes[number] = self._inner(self._n, [], self._top(number))
            self.classes[number].insert(u, v, weight)
        self._refresh(weight)

    def delete(self, u: int, v: int, weight: Weight) -> None:
        for number in self._classes_of(weight):
            self.classes[number].delete(u, v, weight)
        self._refresh(weight)

    def matched(self) -> list[WeightedEdge]:
        return self._union.matched()

    def _top(self, number: int) -> Weight:
        if number == 0:
            return self._max_weight
        return math.exp(
            math.log(self._max_weight) - number * math.log(self._parameters.class_interval)
        )

    def _classes_of(self, weight: Weight) -> list[int]:
        step = math.log(self._parameters.class_interval)
        width = 1 + 2 * math.log(self._parameters.class_padding) / step  # of a class, in intervals
        depth = (math.log(self._max_weight) - math.log(weight)) / step
        numbers = range(max(math.floor(depth - width) + 1, 0), math.floor(depth) + 1)
        return [number for number in numbers if weight <= self._top(number)]  # despite rounding

    def _refresh(self, weight: Weight) -> None:
        """Pass on to the union what has changed in the matchings of this weight's classes."""
        before: Counter[WeightedEdge] = Counter()
        after: Counter[WeightedEdge] = Counter()
        for number in self._classes_of(weight):
            before.update(self._offered.get(number, ()))
            self._offered[number] = self.classes[number].matched()
            after.update(self._offered[number])
        self._union.replace((before - after).elements(), (after - before).elements())

    def _match_union(self, edges: list[WeightedEdge]) -> list[Edge]:
        return duan_pettie_pairs(graph_of(range(self._n), edges), self._parameters.lazy_share)
