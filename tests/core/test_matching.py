import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import lowloss

# Pickled by release 0.1.0. Never regenerate it: every later release has to open this very file.
RELEASED = pickle.loads(Path(__file__).with_name("matching_v1.pickle").read_bytes())
X = (1, "x")
GRAPH = [("a", 7, 10), (7, X, 10), ("a", X, 10), (X, "d", 8), ("d", "e", 8), ("e", "a", 8)]
GRAPH += [("e", 2.5, 3), (2.5, "g", 1)]


@pytest.mark.parametrize(("method", "bound"), [("engine", 21), ("framework", 23)])
def test_a_released_pickle_opens_whole(method, bound, tmp_path):
    old = RELEASED[method]
    assert old == lowloss.Matching([("a", 7), (X, "d"), ("e", 2.5)], [10, 8, 3], 21, bound)
    assert old.certificate.z.all() and sorted(old.certificate.blossom_parent)[0] == -1
    assert old.certificate.bound() == Fraction(bound)
    assert lowloss.verify(GRAPH, old) == old.ratio == 21 / bound
    assert f"upper bound {bound}" in repr(old)
    assert old.to_frame().weight.tolist() == [10, 8, 3]
    lowloss.save_certificate(old, tmp_path / "proof.json")
    assert lowloss.verify(GRAPH, lowloss.load_certificate(tmp_path / "proof.json")) == old.ratio


def test_a_released_pickle_without_a_certificate_opens():
    assert RELEASED["uncertified"] == lowloss.Matching([("a", 7)], [10], 10, 25)
    with pytest.raises(ValueError, match="does not record"):
        RELEASED["uncertified"].unmatched  # noqa: B018


def test_a_released_pickle_answers_the_newer_questions():
    old = RELEASED["framework"]
    assert (old.objective, old.lower_bound, old.unmatched) == ("max_weight", 21, ["g"])


def test_released_pickles_with_objectives_and_sides_open_whole():
    # Pickled by the second release. Never regenerate it either.
    old = pickle.loads(Path(__file__).with_name("matching_v2.pickle").read_bytes())
    sides, floats, most = old["two sides"], old["floats"], old["most edges"]
    assert (sides.edges, sides.unmatched) == ([(2, 1), (3, 3)], ([1], [2]))
    assert (sides.objective, sides.lower_bound, sides.unmatched_cost) == ("min_weight", 4, None)
    assert (
        lowloss.verify(
            [(1, 1, 0), (2, 1, -2), (3, 1, 4), (3, 2, 7), (3, 3, 6)], sides, two_sided=True
        )
        == 1
    )
    assert (floats.lower_bound, floats.weight) == (1.7, 1.7000000000000002)
    assert lowloss.verify([(u, v, w / 10) for u, v, w in GRAPH], floats) > 1 - 1e-15
    assert (most.objective, most.weight, lowloss.verify(GRAPH, most)) == ("max_cardinality", 21, 1)
    assert old["uncertified"].unmatched == [X, "d", "e", 2.5, "g"]


def test_a_matching_that_was_only_unpickled_can_be_drawn():
    program = (
        "import pickle, sys; from matplotlib.figure import Figure;"
        "old = pickle.load(open(sys.argv[1], 'rb'))['uncertified'];"
        "print(len(old.draw([('a', 7, 10)], ax=Figure().subplots()).texts))"
    )
    path = Path(__file__).with_name("matching_v1.pickle")
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True)
    assert done.stdout == "3\n"


@pytest.mark.parametrize(
    ("weight", "shown"),
    [(10**20, "1.0000"), (10**20 - 1, "0.9999999999999999"), (10**20 - 4 * 10**15, "0.99996")],
)
def test_only_an_optimum_is_shown_with_a_ratio_of_one(weight, shown):
    assert f"ratio {shown}," in repr(lowloss.Matching([(0, 1)], [weight], weight, 10**20))


def test_weights_that_cancel_still_give_a_meaningful_ratio():
    result = lowloss.Matching([(0, 1), (2, 3)], [-4, 4], 0, 2, objective="max_cardinality")
    assert result.ratio == 0.8


def test_a_minimum_shows_its_lower_bound_and_survives_pickling():
    result = pickle.loads(pickle.dumps(lowloss.min_weight_matching(GRAPH)))
    assert "3 edges (the most possible), weight 17, lower bound 17" in repr(result)
    assert lowloss.verify(GRAPH, result) == 1


@pytest.mark.parametrize("two_sided", [False, True])
def test_a_drawing_shows_edges_of_weight_zero_and_either_side(two_sided):
    edges = [(1, 2, 0), (2, 3, 5), (3, 4, -2)]
    result = lowloss.min_weight_matching(edges, two_sided=two_sided)
    texts = [text.get_text() for text in result.draw(edges, ax=Figure().subplots()).texts]
    assert len(texts) == (6 + 3 if two_sided else 4 + 2)
    assert {"0", "-2"} <= set(texts)
