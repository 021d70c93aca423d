import pickle
from pathlib import Path

import numpy as np
import pytest

import lowloss
from lowloss.engine import saving

# Never regenerate these: every later release has to open the very files that earlier ones wrote.
SAVED = {number: Path(__file__).with_name(f"matcher_v{number}.pickle") for number in (1, 2)}
GRAPH = [("a", 7, 10), (7, (1, "x"), 10), ("a", (1, "x"), 10), ((1, "x"), 2.5, 4)]


@pytest.fixture(params=["this release", "a later release"])
def load(request, monkeypatch):
    def load(data):
        if request.param == "a later release":
            monkeypatch.setattr(saving, "_engine_version", lambda: "other")
        return pickle.loads(data)

    return load


@pytest.mark.parametrize("number", SAVED)
def test_a_pickle_of_each_format_opens_and_goes_on(load, number):
    matcher = load(SAVED[number].read_bytes())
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
        future.setattr(saving, "FORMAT", 3)
        data = pickle.dumps(lowloss.DynamicMatching(GRAPH))
    with pytest.raises(ValueError, match="format 3; upgrade"):
        pickle.loads(data)


def restored_with_bit_flipped(saved, field, bit):
    damaged = bytearray(saved[field])
    damaged[bit // 8] ^= 1 << bit % 8
    matcher = object.__new__(lowloss.DynamicMatching)
    matcher.__setstate__(saved | {field: bytes(damaged)})
    return matcher


def test_a_flipped_bit_in_the_solver_costs_only_a_fresh_solve():
    saved = lowloss.DynamicMatching(GRAPH, eps=0).__getstate__()
    for bit in range(0, 8 * len(saved["solver"]), 211):
        matcher = restored_with_bit_flipped(saved, "solver", bit)
        assert lowloss.verify(GRAPH, matcher.matching()) == 1


def test_a_flipped_bit_in_the_graph_is_an_error():
    saved = lowloss.DynamicMatching(GRAPH).__getstate__()
    for bit in range(8 * len(saved["edges"])):
        with pytest.raises(ValueError, match="damaged"):
            restored_with_bit_flipped(saved, "edges", bit)


@pytest.mark.parametrize(
    "damage",
    [
        {"edges": (np.array([0]), np.array([2**30]), np.ones(1))},
        {"edges": (np.array([-8]), np.array([1]), np.ones(1))},
        {"labels": ["a", "a"]},
    ],
)
def test_format_1_has_no_checksum_but_cannot_lead_the_kernels_astray(damage):
    edges = np.array([0]), np.array([1]), np.ones(1)
    saved = {"format": 1, "eps": 0.0, "integral": True, "labels": ["a", "b"], "edges": edges}
    with pytest.raises(ValueError, match="damaged"):
        object.__new__(lowloss.DynamicMatching).__setstate__(saved | damage)
