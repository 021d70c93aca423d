import numpy as np
import pandas as pd
import pytest

from lowloss.experiments.instances.adversaries import attacker, core_graph, play
from lowloss.experiments.rivals.cheap import CHEAP, HEAVIEST, LEAST_DEGREE, Cheap
from lowloss.experiments.topics.reduction.figures import reduction_figure


@pytest.mark.parametrize("name", CHEAP)
def test_a_cheap_rival_keeps_a_matching_under_updates(name):
    rng = np.random.default_rng(0)
    graph = core_graph(30, rng, core=6)
    rival = Cheap(name, 30, list(graph.edges()), 0.25, 0.05, rng)
    rows = list(play(rival, graph, attacker(3), steps=12))  # which raises at a stale edge
    assert rival.rebuilds > 3 and all(row["weight"] > 0 for row in rows)


@pytest.mark.parametrize(("name", "weight"), [(HEAVIEST, 20), (LEAST_DEGREE, 2)])
def test_only_greedy_ignores_the_weights(name, weight):
    path = [(0, 1, 1), (1, 2, 20), (2, 3, 1)]
    assert Cheap(name, 4, path, 0.25, 0.05, np.random.default_rng(0)).weight == weight


def test_the_figure_of_the_reduction_draws_any_black_box():
    boxes = ["default", "spendthrift", "mine", "yours", "theirs"]
    rows = [(stream, box, 0.1) for stream in ("adaptive", "box error") for box in boxes]
    table = pd.DataFrame(rows, columns=["stream", "box", "x"]).assign(ratio=1.0, eps=0.25)
    labels = {text.get_text() for text in reduction_figure(table).legends[0].get_texts()}
    assert labels >= {f"{box} box" for box in boxes}
