import pytest
from hypothesis import given
from hypothesis import strategies as st

from lowloss.cited.gupta_peng import LazyBlackBox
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


def test_a_path_longer_than_the_recursion_limit():
    edges = [(i, j) for i in range(1500) for j in (i, i + 1)]
    box = LazyBlackBox(1501, edges, 1e-4)
    assert box.mate(0) == 0
    toggle(box, edges, (1500, 0))
    assert matching_size(box, edges, 1501) == 1501
