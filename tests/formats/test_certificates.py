import json
from pathlib import Path

import pytest

import lowloss
from lowloss.formats.results.output import replacing

# Saved by release 0.1.0. Never regenerate it: every later release has to open this very file.
VERSION_1 = Path(__file__).with_name("certificate_v1.json")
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
        ({"version": 3}, "version 3 is unknown"),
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
