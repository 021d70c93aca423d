"""The whole reduction with counters on every layer, beside the exact optimum and greedy."""

from collections import Counter
from dataclasses import replace
from typing import Any

from lowloss import DynamicMatching
from lowloss.cited.black_boxes import BlackBoxFactory
from lowloss.cited.cover_box import CoverBlackBox
from lowloss.core.checks import Weight
from lowloss.core.dynamic import MatcherFactory, heaviest_first, total_weight
from lowloss.core.graph import WeightedEdge, WeightedGraph, undirected
from lowloss.experiments.instances.families import Rng
from lowloss.experiments.instances.streams import Update, apply_update
from lowloss.experiments.rivals.ablations import REAL, ablated
from lowloss.experiments.rivals.black_boxes import Meter, Spendthrift
from lowloss.experiments.rivals.inner_matchers import remembering
from lowloss.paper.auxiliary import DEFAULT_BLACK_BOXES, Mode
from lowloss.paper.labelled import LabelledGraph
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, class_parameters, default_parameters

BOXES: dict[str, BlackBoxFactory] = {"default": CoverBlackBox, "spendthrift": Spendthrift}


def default_box_eps(eps: float) -> float:
    """Return the error that `ReductionMatching` allows its box where the matching is large."""
    return float(class_parameters(default_parameters(eps)).black_box_eps)


class Judged:
    """A matcher beside the exact optimum, which follows the same updates.

    The optimum comes from the certified engine at eps = 0, which shares no algorithm with the
    reduction. The weights must be integers.
    """

    def __init__(self, graph: WeightedGraph, matcher: Any) -> None:
        self.matcher = matcher
        self._graph, self._exact = LabelledGraph(graph), DynamicMatching(graph, eps=0)

    def update(self, update: Update) -> None:
        self.send(update)
        self.follow(update)

    def send(self, update: Update) -> None:
        """The matcher's half of `update`, for a caller that times it."""
        self._graph.set_weight(undirected(*update[:2]), update[2], self.matcher)

    def follow(self, update: Update) -> None:
        """The optimum's half."""
        apply_update(self._exact, update)

    def edges(self) -> list[WeightedEdge]:
        return [(u, v, weight) for (u, v), weight in self._graph.weights.items()]

    def ratio(self) -> float:
        return self._share(self.matcher.weight)

    def greedy_ratio(self) -> float:
        """The ratio of heaviest-first greedy, run afresh on the present graph."""
        return self._share(total_weight(heaviest_first(self.edges())))

    def check(self) -> float:
        """Return the ratio of the output's own edges, or raise if they are no matching."""
        matched, weights = self.matcher.matched(), self._graph.weights
        ends = {end for u, v, _ in matched for end in (u, v)}
        if len(ends) < 2 * len(matched) or any(weights.get((u, v)) != w for u, v, w in matched):
            raise AssertionError("the output is not a matching of the graph")
        return self._share(total_weight(matched))

    def _share(self, weight: Weight) -> float:
        if (best := self._exact.weight) != self._exact.upper_bound:
            raise AssertionError("the engine did not prove its matching optimal")
        return weight / best if best else 1.0


class WatchedStack(Judged):
    """What `ReductionMatching` builds, or an ablation of it, with its black boxes counted.

    With ``audit``, an exact twin of each box counts the answers that were short. ``additive``
    lists the matchers inside the weight classes, in the order in which they were built.
    """

    def __init__(
        self,
        graph: WeightedGraph,
        eps: float,
        rng: Rng,
        box: str = "default",
        thresholds: bool = True,
        box_eps: float | None = None,
        *,
        mode: Mode = "dynamic",
        variant: str = REAL,
        audit: bool = True,
        max_weight: Weight | None = None,
    ) -> None:
        parameters = default_parameters(eps)
        if not thresholds:
            parameters = replace(parameters, small_answer=0, few_removed=0)
        self.meter = Meter(BOXES[box] if mode == "dynamic" else DEFAULT_BLACK_BOXES[mode], audit)
        self.additive: list[Any] = []

        def additive(altered: Parameters) -> MatcherFactory:
            return class_matcher(altered, rng, self.meter, mode, box_eps=box_eps)

        def wrap(inner: MatcherFactory) -> MatcherFactory:
            return multiplicative(remembering(inner, self.additive), parameters, rng)

        build = ablated(variant, parameters, additive, wrap)
        super().__init__(graph, build(graph.n, list(graph.edges()), max_weight or graph.max_weight))

    @property
    def rebuilds(self) -> int:
        """How often the framework has run, the first builds included."""
        return sum(each.rebuilds for each in self.additive)

    def counts(self) -> Counter[str]:
        """Return the totals so far. "work" is the sum of `work_by_layer`."""
        work = work_by_layer(self.matcher, self.additive, self.meter)
        return Counter(
            rebuilds=self.rebuilds,
            box_updates=self.meter.sent,
            queries=sum(each.count.queries for each in self.additive),
            short_answers=self.meter.short,
            box_work=work["box"],
            work=work.total(),
        )


def work_by_layer(top: Any, additive: list[Any], meter: Meter) -> Counter[str]:
    """Count the steps so far of a `WeightClasses`, the additive matchers in it, and their boxes.

    - "classes": the vertex and edge visits of merging the classes' matchings.
    - "hashing": the neighbours scanned to estimate the size of the matching.
    - "search": its steps and look-ups, and a pass over all vertices for each phase.
    - "queries": the vertices that they list, and a pass over all vertices for each query.
    - "box": every vertex and edge that a black box looked at or moved.
    """
    work = Counter(classes=top.work.visits, box=meter.steps)
    work["hashing"] = sum(each.estimate.scanned for each in top.classes.values())
    for each in additive:
        n, events = len(each.graph.vertices()), each.events
        work["search"] += events["steps"] + events["adjacency queries"] + events["phases"] * n
        work["queries"] += each.count.vertices + each.count.queries * n
    return work
