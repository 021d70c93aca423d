"""What a caller sees of `DynamicMatching`: labels, refusals, copies, interrupts and memory."""

import copy
import math
import pickle
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from lowloss import DynamicMatching
from lowloss.engine import storage
from lowloss.engine.kernels.entries import entries

PATH = [("a", "b", 3), ("b", "c", 5), ("c", "d", 3)]


def stream(count, n=200, seed=0):
    rng = np.random.default_rng(seed)
    u = rng.integers(n, size=count)
    v = (u + rng.integers(1, 9, size=count)) % n
    return u, v, rng.integers(1, 100, size=count) * (rng.random(count) < 0.6)


def final_edges(*columns):
    rows = zip(*(column.tolist() for column in columns), strict=True)
    weights = {(min(u, v), max(u, v)): w for u, v, w in rows}
    return [(*pair, w) for pair, w in weights.items() if w]


def test_insert_sets_the_weight_whichever_way_round():
    matcher = DynamicMatching(PATH)
    matcher.insert("c", "b", 9)
    assert (matcher.weight, matcher.mate("b"), matcher.mate("a")) == (9, "c", None)
    matcher.insert("b", "c", 1)
    assert matcher.weight == 6
    assert "4 vertices, 3 edges, weight 6" in repr(matcher)


def test_loops_and_weights_up_to_zero_are_no_edges():
    matcher = DynamicMatching(PATH)
    matcher.insert("a", "a", 100.5)
    matcher.insert("x", "y", -(10**400))
    matcher.apply(["a", "p"], ["b", "q"], [-2.5, 0])
    assert "3 vertices, 2 edges, weight 5," in repr(matcher)


def test_a_missing_weight_is_one():
    matcher = DynamicMatching()
    matcher.insert(1, 2)
    matcher.apply([3], [4], [None])
    assert matcher.weight == 2


def test_the_weight_is_an_int_until_a_float_arrives():
    matcher = DynamicMatching(PATH)
    assert type(matcher.weight) is type(matcher.upper_bound) is int
    matcher.insert("x", "y", Decimal("0.1"))
    assert matcher.weight == 6.1 <= matcher.upper_bound


def test_remove_vertex_takes_all_its_edges_and_accepts_a_vertex_without_any():
    matcher = DynamicMatching(PATH)
    matcher.remove_vertex("b")
    matcher.remove_vertex("b")
    assert matcher.matching().edges == [("c", "d")]
    assert matcher.mate("b") is None


LABELS = [0, -1, 2**62, -(2**62), -(2**63), 2**63, 10**30, 2**62 - 1, "0", (0, 1), 0.5, b"x"]


@pytest.mark.parametrize("batched", [False, True])
def test_labels_of_any_type_and_size_come_back_as_they_went_in(batched, check):
    edges = [(u, v, 1 + i) for i, (u, v) in enumerate(zip(LABELS[::2], LABELS[1::2], strict=True))]
    matcher = DynamicMatching(eps=0)
    if batched:
        matcher.apply(*zip(*edges, strict=True))
    for edge in [] if batched else edges:
        matcher.insert(*edge)
    matched = [label for pair in check(edges, matcher, 0) for label in pair]
    assert sorted(map(repr, matched)) == sorted(map(repr, LABELS))


def test_equal_labels_are_one_vertex():
    matcher = DynamicMatching([(1, 2**63 + 5)])
    assert matcher.mate(1.0) == matcher.mate(np.int8(1)) == matcher.mate(True) == 2**63 + 5
    matcher.apply(np.array([2**63 + 5], np.uint64), np.array([1.0]), np.array([0], np.uint8))
    assert matcher.weight == 0


@pytest.mark.parametrize(
    "convert",
    [list, iter, pd.Series, np.int16, lambda column: np.repeat(column, 2)[::2], np.float32],
    ids=["list", "iterator", "series", "int16", "strided", "float32"],
)
def test_a_batch_may_come_in_any_container(convert):
    expected, matcher = DynamicMatching(), DynamicMatching()
    expected.apply(*stream(500))
    matcher.apply(*map(convert, stream(500)))
    assert matcher.matching().edges == expected.matching().edges


@pytest.mark.parametrize("eps", [0, 0.01])
def test_a_batch_gives_what_its_updates_give_one_by_one(eps):
    batched, single = DynamicMatching(eps=eps), DynamicMatching(eps=eps)
    batched.apply(*stream(5000))
    for row in zip(*stream(5000), strict=True):
        single.insert(*row)
    assert batched.matching() == single.matching()


@pytest.mark.parametrize(
    ("method", "arguments", "error", "cause"),
    [
        ("delete", ("a", "c"), KeyError, r"no edge \('a', 'c'\)"),
        ("delete", ("a", "a"), KeyError, "no edge"),
        ("delete", (7, "nobody"), KeyError, "no edge"),
        ("insert", ("a", "z", math.nan), ValueError, r"\('a', 'z'\).*finite"),
        ("insert", ("a", "z", -math.inf), ValueError, "finite"),
        ("insert", ("a", "z", 2**53 + 1), ValueError, r"2\*\*53"),
        ("insert", ("a", "z", "3"), TypeError, "not a number"),
        ("insert", ("a", [], 0.5), TypeError, "not hashable"),
        ("insert", ("a", None, 0.5), ValueError, "cannot be a vertex"),
        ("apply", ([1, 3], [2, 4], [0.5, math.inf]), ValueError, r"\(3, 4\).*finite"),
        ("apply", ([1, 3], [2, 4], [0.5, 2**53 + 1]), ValueError, r"2\*\*53"),
        ("apply", ([1, 3], [2, 4], np.array([1, 2**63], np.uint64)), ValueError, "limit"),
        ("apply", ([1, 3], [2, math.nan], [0.5, 1]), ValueError, "cannot be a vertex"),
        ("apply", ([1, 3], [2], [1, 1]), ValueError, "equally long"),
        ("apply", ([1], [2], 5), TypeError, "one entry per update"),
        ("apply", (np.ones((1, 1)), [2], [5]), ValueError, "one-dimensional"),
    ],
)
def test_a_refused_update_changes_nothing(method, arguments, error, cause):
    matcher = DynamicMatching(PATH)
    before = repr(matcher), matcher.matching()
    with pytest.raises(error, match=cause):
        getattr(matcher, method)(*arguments)
    assert (repr(matcher), matcher.matching()) == before


def test_a_snapshot_is_left_alone_by_later_updates(check):
    matcher = DynamicMatching(PATH)
    snapshot = matcher.matching()
    matcher.insert("b", "c", 10**9)
    check(PATH, snapshot, 0.01)


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda matcher: pickle.loads(pickle.dumps(matcher))]
)
def test_a_copy_is_independent_and_goes_on_as_the_original_would(duplicate):
    original = DynamicMatching(PATH, eps=0.002)
    original.apply(*stream(3000))
    before, twin = original.matching(), duplicate(original)
    twin.apply(*stream(3000, n=900, seed=1))
    assert original.matching() == before
    original.apply(*stream(3000, n=900, seed=1))
    assert original.matching() == twin.matching()


@pytest.mark.parametrize("where", ["after the kernel", "while growing"])
def test_an_interrupt_leaves_a_certified_prefix_of_the_batch(where, monkeypatch, check):
    """Python raises KeyboardInterrupt between kernel calls, so the kernel must return often."""
    columns, done = stream(600_000, n=400), []

    def advance(state, *arguments):
        status = entries().advance(state, *arguments)
        done.append(int(matcher._solver._views[0].head["cursor"]))
        if where == "after the kernel" and done[-1] > 50_000:
            raise KeyboardInterrupt
        return status

    def repacked(state, real=storage.repacked):
        new = real(state)
        if where == "while growing" and done[-1] > 1000:
            raise KeyboardInterrupt
        return new

    matcher = DynamicMatching(eps=0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(matcher._solver, "_advance", advance)
        patch.setattr(storage, "repacked", repacked)
        matcher.apply(*columns)
    assert done[-1] < 600_000
    check(final_edges(*(column[: done[-1]] for column in columns)), matcher, 0)


@pytest.mark.parametrize("label", [lambda i: i * 7919**3, str], ids=["sparse integers", "strings"])
def test_memory_stays_flat_while_vertices_come_and_go(label):
    matcher, held = DynamicMatching(), []
    tracemalloc.start()
    try:
        for start in range(0, 60_000, 500):
            ends = [label(i) for i in range(start, start + 500)]
            for weight in (1, 0):
                matcher.apply(ends[:-1], ends[1:], [weight] * 499)
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert max(held[60:]) < 1.2 * max(held[:20])
