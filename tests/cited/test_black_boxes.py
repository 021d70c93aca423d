from copy import deepcopy

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lowloss.cited.gupta_peng import LazyBlackBox
from lowloss.cited.journalled import DecrementalBlackBox, IncrementalBlackBox
from lowloss.paper.oracles import maximum_matching

SIDE = 7
pairs = st.tuples(st.integers(0, SIDE - 1), st.integers(0, SIDE - 1))
graphs = st.lists(pairs, unique=True, min_size=6, max_size=20)


def matching_size(box, edges, side=SIDE):
    matched = [(left, box.mate(left)) for left in range(side) if box.mate(left) is not None]
    assert set(matched) <= set(edges)
    assert len({right for _, right in matched}) == len(matched)
    return len(matched)


def toggle(box, edges, edge):
    if edge in edges:
        edges.remove(edge)
        box.delete(*edge)
    else:
        edges.append(edge)
        box.insert(*edge)


def state(box):
    """Everything that the box stores, the order of each vertex's neighbours included."""
    return deepcopy({**vars(box), "_neighbours": [list(row.items()) for row in box._neighbours]})


@pytest.mark.parametrize("eps", [0.01, 0.9])
@given(edges=graphs, changes=st.lists(pairs, min_size=10, max_size=40))
def test_the_lazy_box_keeps_its_ratio(eps, edges, changes):
    box = LazyBlackBox(SIDE, edges, eps)
    for edge in changes:
        toggle(box, edges, edge)
        assert matching_size(box, edges) >= (1 - eps) * len(maximum_matching(edges))


def test_the_lazy_box_waits_but_only_as_long_as_eps_allows():
    edges = [(i, i) for i in range(100)]
    box = LazyBlackBox(200, edges, eps=0.2)
    shortfalls = []
    for i in range(100, 200):
        toggle(box, edges, (i, i))
        shortfalls.append(1 - matching_size(box, edges, 200) / len(edges))
    assert 0.02 < max(shortfalls) <= 0.2


@pytest.mark.parametrize("kind", [LazyBlackBox, IncrementalBlackBox])
def test_a_path_longer_than_the_recursion_limit(kind):
    edges = [(i, j) for i in range(1500) for j in (i, i + 1)]
    box = kind(1501, edges, 1e-4)
    assert box.mate(0) == 0
    toggle(box, edges, (1500, 0))
    assert matching_size(box, edges, 1501) == 1501


@pytest.mark.parametrize("kind", [IncrementalBlackBox, DecrementalBlackBox])
@given(edges=graphs, cut=st.integers(0, 6))
@example(edges=[(0, 0), (1, 0), (2, 0), (0, 1), (3, 0), (0, 2), (1, 3), (4, 0)], cut=1)
def test_one_way_boxes_stay_maximum_and_roll_back_exactly(kind, edges, cut):
    present = edges[:cut] if kind is IncrementalBlackBox else list(edges)
    box = kind(SIDE, present, 0.1)
    before = state(box)
    for trial in (True, False):
        now = list(present)
        if trial:
            box.checkpoint()
        for edge in edges[cut:]:
            toggle(box, now, edge)
            assert matching_size(box, now) == len(maximum_matching(now))
        if trial:
            box.rollback()
            assert state(box) == before


@pytest.mark.parametrize(
    ("kind", "update", "edge", "error", "message"),
    [
        (IncrementalBlackBox, "insert", (0, 0), KeyError, "already present"),
        (IncrementalBlackBox, "delete", (0, 0), ValueError, "cannot delete"),
        (IncrementalBlackBox, "rollback", (), RuntimeError, "no checkpoint"),
        (DecrementalBlackBox, "delete", (1, 0), KeyError, "absent"),
        (DecrementalBlackBox, "insert", (1, 1), ValueError, "cannot insert"),
    ],
)
def test_a_refused_call_changes_nothing(kind, update, edge, error, message):
    box = kind(2, [(0, 0)], 0.1)
    before = state(box)
    with pytest.raises(error, match=message):
        getattr(box, update)(*edge)
    assert state(box) == before
