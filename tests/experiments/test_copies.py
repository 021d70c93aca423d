import networkx as nx
import numpy as np
import pytest

from lowloss.experiments.instances.copies import copies_stream
from lowloss.experiments.instances.streams import snapshots
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.copies.trials import copies_trial

TRAP = [(0, 1, 6), (1, 2, 7), (2, 3, 6), (1, 3, 2)]


@pytest.mark.parametrize(
    ("mode", "first", "last", "kinds"),
    [("dynamic", 40, 40, {0, 6}), ("incremental", 35, 40, {6}), ("decremental", 40, 35, {0})],
)
def test_a_stream_changes_its_share_of_the_best_edges_in_its_own_direction(
    mode, first, last, kinds
):
    graph, updates = copies_stream(TRAP, 42, 0.25, np.random.default_rng(0), mode)
    *_, final = snapshots(graph.edges(), updates)
    assert (graph.m, len(final), {w for *_, w in updates}) == (first, last, kinds)
    assert max(optimum(graph.edges()), optimum(final)) == 10 * 12


def test_every_copy_keeps_the_order_of_the_vertices():
    graph, _ = copies_stream(TRAP, 40, 0, np.random.default_rng(0))
    for part in nx.connected_components(nx.Graph(edge[:2] for edge in graph.edges())):
        rank = {vertex: place for place, vertex in enumerate(sorted(part))}
        assert {(rank[u], rank[v], w) for u, v, w in graph.edges() if u in part} == {*TRAP}


def test_a_graph_that_does_not_fit_is_refused():
    with pytest.raises(ValueError, match="needs 4 vertices"):
        copies_stream(TRAP, 3, 0.1, np.random.default_rng(0))


@pytest.mark.parametrize("matcher", ["dynamic", "decremental", "offline", "ORS"])
def test_a_matcher_follows_the_stream_that_catches_one_that_never_rebuilds(matcher):
    row = copies_trial(matcher, "never rebuilds", n=18, eps=0.1, seed=0)
    assert row["rival_ratio"] < row["bound"] <= row["ratio"]
    assert row["refreshes"] > 0
