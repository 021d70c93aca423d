"""The graphs that are kept: each breaks its own matcher, and none breaks the reduction."""

import pytest

from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.topics.hunt.contestants import matcher
from lowloss.experiments.topics.hunt.counterexamples import NET, counterexamples, judged

KEPT = {**counterexamples(), "no dissolving": NET}


@pytest.mark.parametrize(("name", "edges"), KEPT.items(), ids=KEPT)
def test_a_counterexample_breaks_its_matcher_and_not_the_reduction(name, edges):
    assert judged(name, edges).broken
    assert not judged(REAL, edges).broken  # second, so that a swap left in place would show


@pytest.mark.parametrize(
    ("cut", "light", "best"),
    [
        ("no weight classes", [(2, 3, 1), (3, 4, 5), (5, 6, 5), (6, 7, 1)], 10),
        ("never rebuilds", [(1, 2, 900)], 900),
    ],
)
def test_only_the_whole_reduction_recovers_when_a_heavy_edge_goes(cut, light, best):
    def weight(name):
        dynamic = matcher(name, 0.1)(8, [(0, 1, 1000), *light], 1000)
        dynamic.delete(0, 1, 1000)
        return sum(w for *_, w in dynamic.matched())

    assert weight(cut) < 0.9 * best <= weight(REAL)
