from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lowloss.cited.black_boxes import PhaseMatcher
from lowloss.cited.journalled import (
    DecrementalMatcher,
    IncrementalMatcher,
    JournalledMatcher,
    WrongDirectionError,
)
from lowloss.paper.oracles import maximum_matching

SIDE = 7
pairs = st.tuples(st.integers(0, SIDE - 1), st.integers(0, SIDE - 1))
starts = st.lists(pairs, unique=True, max_size=16)
toggles = st.lists(pairs, min_size=10, max_size=40)


def toggle(box, edges, edge):
    if edge in edges:
        edges.remove(edge)
        box.delete(*edge)
    else:
        edges.append(edge)
        box.insert(*edge)


def matching_size(box, edges, side=SIDE):
    matched = [(left, box.mate(left)) for left in range(side) if box.mate(left) is not None]
    assert set(matched) <= set(edges)
    assert len({right for _, right in matched}) == len(matched)
    return len(matched)


@pytest.mark.parametrize(
    ("kind", "eps"), [(PhaseMatcher, 0.01), (PhaseMatcher, 0.6), (JournalledMatcher, 0)]
)
@given(edges=starts, changes=toggles)
def test_the_ratio_holds_after_every_update(kind, eps, edges, changes):
    box = kind(SIDE, edges, eps)
    for edge in changes:
        toggle(box, edges, edge)
        assert matching_size(box, edges) >= (1 - eps) * len(maximum_matching(edges))


def test_the_phase_matcher_waits_only_as_long_as_eps_allows():
    edges = [(i, i) for i in range(100)]
    box = PhaseMatcher(200, edges, eps=0.2)
    shortfalls = []
    for i in range(100, 200):
        toggle(box, edges, (i, i))
        shortfalls.append(1 - matching_size(box, edges, 200) / len(edges))
    assert 0.05 < max(shortfalls) <= 0.2


@pytest.mark.parametrize("kind", [PhaseMatcher, JournalledMatcher])
def test_a_path_longer_than_the_recursion_limit(kind):
    edges = [(i, j) for i in range(1500) for j in (i, i + 1)]
    box = kind(1501, edges, 1e-4)
    assert box.mate(0) == 0
    toggle(box, edges, (1500, 0))
    assert matching_size(box, edges, 1501) == 1501


@given(edges=starts, first=toggles, second=toggles)
def test_nested_rollbacks_restore_every_field(edges, first, second):
    box = JournalledMatcher(SIDE, edges)
    states = []
    for changes in (first, second):
        states.append(deepcopy((box._neighbours, box._mate, len(box._journals))))
        box.checkpoint()
        for edge in changes:
            toggle(box, edges, edge)
    while states:
        box.rollback()
        assert (box._neighbours, box._mate, len(box._journals)) == states.pop()
    with pytest.raises(ValueError, match="no checkpoint"):
        box.rollback()


@pytest.mark.parametrize(
    ("kind", "update", "edge", "error", "message"),
    [
        (kind, *case)
        for kind in (PhaseMatcher, JournalledMatcher)
        for case in [
            ("insert", (0, 0), ValueError, "already present"),
            ("insert", (1, 2), ValueError, "outside"),
            ("delete", (1, 0), KeyError, "no edge"),
        ]
    ]
    + [
        (IncrementalMatcher, "delete", (0, 0), WrongDirectionError, "cannot delete"),
        (DecrementalMatcher, "insert", (1, 1), WrongDirectionError, "cannot insert"),
    ],
)
def test_a_refused_update_changes_nothing(kind, update, edge, error, message):
    box = kind(2, [(0, 0)], 0.1)
    before = deepcopy(vars(box))
    with pytest.raises(error, match=message):
        getattr(box, update)(*edge)
    assert vars(box) == before
