import pytest

from lowloss.experiments.instances.families import EXAMPLE_AT, EXAMPLE_EDGES
from lowloss.experiments.topics.contracted.traces import record_tries
from lowloss.experiments.topics.framework.traces import Walkthrough
from lowloss.experiments.topics.search.traces import SearchTrace


@pytest.mark.parametrize("eps", [1 / 4, 1 / 6, 1 / 7, 1 / 12, 0.03])
def test_the_drawn_prices_pay_for_the_drawn_weights(eps):
    run = Walkthrough(EXAMPLE_EDGES, EXAMPLE_AT, eps, seed=0)
    for _, rows in run.pictures().groupby(["round", "moment"]):
        prices = rows[rows.kind != "edge"]
        for edge in rows[rows.kind == "edge"].itertuples():
            ends = set(edge.name.split("|"))
            holders = prices.name.str.split("|").map(set)
            paid = prices.value[[ends <= held or held < ends for held in holders]].sum()
            assert paid >= edge.value - 1e-9
            assert (paid > edge.value + 2 * run.step + 1e-9) == (edge.status == "slack")
    assert run.bill().query("matched").paid.sum() == pytest.approx(run.total_price())


def test_the_running_example_shows_every_move_of_the_search():
    trace = SearchTrace(EXAMPLE_EDGES, EXAMPLE_AT, ["ab", "de", "gi", "fh"], seed=0)
    kinds = {moment.kind for moment in trace.moments}
    assert kinds >= {"overtake", "shortcut", "contract", "augment", "backtrack"}


def test_a_graph_without_positions_is_laid_out():
    assert len(Walkthrough([(1, 2, 3), (2, 3, 2.5)], EXAMPLE_AT, 1 / 2, seed=0).frames()) == 3


@pytest.mark.parametrize("start", [["ab", "ac"], ["ak"], ["az"]])
def test_a_start_that_is_no_matching_is_refused(start):
    with pytest.raises(ValueError, match="must be a matching"):
        SearchTrace(EXAMPLE_EDGES, EXAMPLE_AT, start, seed=0)


@pytest.mark.parametrize("right", [["cd"], ["z"]])
def test_overlapping_or_unknown_blossoms_are_refused(right):
    with pytest.raises(ValueError, match="disjoint sets"):
        record_tries(EXAMPLE_EDGES, ["abc"], right, seed=0)
