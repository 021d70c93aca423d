"""The tour's toy follows its controls, shows the real run, and leaves no widget in a saved file."""

import pytest

from lowloss import additive_matching
from lowloss.experiments.harness.paths import FIGURES_VARIABLE
from lowloss.experiments.topics.tour import toy
from lowloss.experiments.topics.tour.traces import Recorder
from lowloss.paper.extension import Extension


def test_the_controls_change_the_run_and_keep_each_other_in_range():
    played = toy.Toy()
    first = played.picture.value
    assert "The matching weighs 21, and the optimum is 21" in played.caption.value
    played.weight.value = 12
    assert "The matching weighs 27, and the optimum is 27" in played.caption.value
    assert played.picture.value != first
    played.edge.label = "d-e"
    assert (played.weight.value, played.weights[2, 3]) == (8, 12)
    played.eps.label = "1/4"
    assert played.caption.value.startswith("Round 2 of 2, with a price unit of 3")


@pytest.mark.parametrize(("saving", "widgets"), [("", 1), ("1", 0)])
def test_a_saved_notebook_gets_the_still_picture_alone(saving, widgets, monkeypatch):
    shown = {}
    monkeypatch.setenv(FIGURES_VARIABLE, saving)
    monkeypatch.setattr(toy, "display", lambda views, raw: shown.update(views))
    toy.Toy()._ipython_display_()
    assert shown["image/png"].startswith("iVBOR")
    assert sum("widget" in kind for kind in shown) == widgets


def test_each_recorded_query_picks_the_copies_at_its_rounds_prices():
    edges, extension = [(0, 1, 12), (1, 2, 11), (2, 3, 6), (3, 4, 9)], Extension(5, 12, 12)
    rounds = Recorder(extension, edges).rounds
    assert rounds[-1].matched == additive_matching(edges, 1 / 12).edges
    for each in rounds:
        picked = {
            extension.original(c) for query, _ in each.queries for c in [*query[0], *query[1]]
        }
        assert picked
        assert picked <= set(enumerate(each.levels))
