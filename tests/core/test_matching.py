import pickle
from fractions import Fraction
from pathlib import Path

import pytest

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
