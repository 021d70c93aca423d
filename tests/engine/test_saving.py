import pickle
from pathlib import Path

import numpy as np
import pytest

import lowloss
from lowloss.engine import saving

# Saved by release 0.1.0. Never regenerate it: every later release has to open this very file.
FORMAT_1 = Path(__file__).with_name("matcher_v1.pickle")
GRAPH = [("a", 7, 10), (7, (1, "x"), 10), ("a", (1, "x"), 10), ((1, "x"), 2.5, 4)]


@pytest.fixture(params=["this release", "a later release"])
def load(request, monkeypatch):
    def load(data):
        if request.param == "a later release":
            monkeypatch.setattr(saving, "_engine_version", lambda: "other")
        return pickle.loads(data)

    return load


def test_a_format_1_pickle_opens_and_goes_on(load):
    matcher = load(FORMAT_1.read_bytes())
    assert (matcher.eps, matcher.weight, type(matcher.weight)) == (0, 14, int)
    matcher.insert("new", "a", 9)
    assert lowloss.verify([*GRAPH, ("new", "a", 9)], matcher.matching()) == 1
    assert matcher.mate("new") == "a"


@pytest.mark.parametrize("updates", [0, 3000])
def test_a_pickle_holds_the_whole_graph(load, updates):
    rng = np.random.default_rng(0)
    us, vs = (
        [f"v{i}" if i % 2 else i for i in row]
        for row in rng.integers(40, size=(2, updates)).tolist()
    )
    ws = (rng.random(updates) * rng.integers(2, size=updates)).tolist()
    matcher = lowloss.DynamicMatching()
    matcher.apply(us, vs, ws)
    weights = {frozenset((u, v)): w for u, v, w in zip(us, vs, ws, strict=True) if u != v}
    edges = [(*pair, w) for pair, w in weights.items() if w]

    twin = load(pickle.dumps(matcher))
    assert lowloss.verify(edges, twin.matching()) >= 0.99
    for u, v, _ in edges:
        twin.delete(u, v)
    assert twin.upper_bound == 0


def test_a_format_from_the_future_is_refused(monkeypatch):
    with monkeypatch.context() as future:
        future.setattr(saving, "FORMAT", 2)
        data = pickle.dumps(lowloss.DynamicMatching(GRAPH))
    with pytest.raises(ValueError, match="format 2; upgrade"):
        pickle.loads(data)
