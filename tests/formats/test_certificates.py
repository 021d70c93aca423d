import json
from functools import partial
from pathlib import Path

import pytest

import lowloss
from lowloss.core.bounds import uncertified_matching
from lowloss.formats import as_graph
from lowloss.formats.results.output import replacing

# Saved by release 0.1.0. Never regenerate it: every later release has to open this very file.
VERSION_1 = Path(__file__).with_name("certificate_v1.json")
VERSION_2 = Path(__file__).with_name("certificate_v2.json")  # likewise never regenerated
VERSION_3 = Path(__file__).with_name("certificate_v3.json")  # and this
GRAPH = [("a", 7, 10), (7, (1, "x"), 10), ("a", (1, "x"), 10), ((1, "x"), 2.5, 4)]


def test_a_version_1_certificate_opens_and_verifies():
    matching = lowloss.load_certificate(VERSION_1)
    assert matching.edges == [("a", 7), ((1, "x"), 2.5)]
    assert matching.certificate.z.any()
    assert lowloss.verify(GRAPH, matching) == 1


@pytest.mark.parametrize("solve", [lowloss.max_weight_matching, lowloss.additive_matching])
@pytest.mark.parametrize("scale", [1, 0.1, 1e-300])
def test_a_result_survives_saving_exactly(tmp_path, solve, scale):
    graph = [(u, v, w * scale) for u, v, w in GRAPH]
    matching = solve(graph, 0.1)
    lowloss.save_certificate(matching, tmp_path / "proof.json")
    loaded = lowloss.load_certificate(tmp_path / "proof.json")
    assert loaded == matching
    assert loaded.certificate.bound() == matching.certificate.bound()
    assert lowloss.verify(graph, loaded) == matching.ratio


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 4}, "version 4 is unknown"),
        ({"version": "1"}, "'version' must be a number"),
        ({"version": 2}, "has no 'bonus'"),
        ({"weight": 6.0, "upper_bound": 10**400}, "beyond the largest float"),
        ({"format": "other"}, "not a certificate"),
        ({"edges": [["a", 7]]}, "damaged"),
        ({"weight": "14"}, "not a finite number"),
        ({"duals": {}}, "has no 'unit'"),
    ],
)
def test_a_damaged_certificate_is_refused(saved, change, cause):
    document = json.loads(VERSION_1.read_text()) | change
    with pytest.raises(ValueError, match=cause):
        lowloss.load_certificate(saved(json.dumps(document), "proof.json"))


ASSIGNMENT = [(1, 1, 0), (2, 1, -2), (3, 1, 4), (3, 2, 7), (3, 3, 6)]


def test_a_version_2_certificate_opens_and_verifies():
    matching = lowloss.load_certificate(VERSION_2)
    assert (matching.edges, matching.unmatched) == ([(2, 1), (3, 3)], ([1], [2]))
    assert (matching.objective, matching.lower_bound) == ("min_weight", 4)
    assert lowloss.verify(ASSIGNMENT, matching, two_sided=True) == 1


def test_a_version_3_certificate_opens_and_verifies():
    matching = lowloss.load_certificate(VERSION_3)
    assert (matching.edges, matching.weight, matching.unmatched_cost) == ([(2, 1)], -2, 2.5)
    assert matching.lower_bound == matching.upper_bound == 8
    assert lowloss.verify(ASSIGNMENT, matching, two_sided=True) == 1


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize("scale", [1, 0.1])
@pytest.mark.parametrize(
    "solve",
    [
        lowloss.max_weight_matching,
        lowloss.min_weight_matching,
        partial(lowloss.max_weight_matching, maxcardinality=True),
        partial(lowloss.min_weight_matching, unmatched_cost=3),
    ],
)
def test_every_objective_survives_saving(tmp_path, solve, scale, two_sided):
    graph = [(u, v if two_sided else -v, w * scale) for u, v, w in ASSIGNMENT]
    matching, path = solve(graph, two_sided=two_sided), tmp_path / "proof.json"
    lowloss.save_certificate(matching, path)
    loaded = lowloss.load_certificate(path)
    assert (loaded, loaded.unmatched) == (matching, matching.unmatched)
    assert lowloss.verify(graph, loaded, two_sided=two_sided) == matching.ratio
    plain = solve is lowloss.max_weight_matching and not two_sided
    assert json.loads(path.read_text())["version"] == (
        1 if plain else 3 if matching.unmatched_cost else 2
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"objective": ["min_weight"]}, "'objective' must be one of"),
        ({"left": -1}, "'left' must be a count"),
        ({"lower_bound": "4"}, "not a finite number"),
        ({"bonus": 0.5}, "'bonus' must be an integer"),
        ({"barrier": [0.5]}, "'barrier' must hold integers"),
    ],
)
def test_a_damaged_version_2_is_refused(saved, change, cause):
    document = json.loads(VERSION_2.read_text())
    (document if change.keys() <= document.keys() else document["duals"]).update(change)
    with pytest.raises(ValueError, match=cause):
        lowloss.load_certificate(saved(json.dumps(document), "proof.json"))


def test_a_result_without_duals_keeps_its_unmatched_vertices(tmp_path):
    matching = uncertified_matching(as_graph(GRAPH), [(0, 1)])
    lowloss.save_certificate(matching, tmp_path / "result.json")
    assert lowloss.load_certificate(tmp_path / "result.json").unmatched == [(1, "x"), 2.5]


def test_a_label_that_cannot_be_saved_leaves_the_old_file(saved):
    path = saved("old", "proof.json")
    with pytest.raises(TypeError, match="cannot be saved"):
        lowloss.save_certificate(lowloss.max_weight_matching([(frozenset(), 1)]), path)
    assert path.read_text() == "old"


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(saved):
    path = saved("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [(path.name, "old")]
