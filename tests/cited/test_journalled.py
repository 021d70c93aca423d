import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lowloss.cited.journalled import DecrementalBlackBox, IncrementalBlackBox
from lowloss.paper.oracles import maximum_matching

SIDE = 7
KINDS = [IncrementalBlackBox, DecrementalBlackBox]
pairs = st.tuples(st.integers(0, SIDE - 1), st.integers(0, SIDE - 1))
graphs = st.lists(pairs, unique=True, min_size=6, max_size=20)


def state(box):
    """The box's graph, matching and queue, down to the order of each vertex's neighbours."""
    if isinstance(box, IncrementalBlackBox):
        counts = box._tally[["edges", "served", "size"]].tolist()
        arcs = box._arcs[: 2 * counts[0][0]].tolist()
        return box._vertices[["mate", "arc", "degree"]].tolist(), arcs, counts
    return [list(row.items()) for row in box._neighbours], [*box._mate], [*box._queue], box._size


def shares_kept(box, present, changes, side=SIDE):
    """Make the changes, and yield the share of the maximum that the box has after each."""
    present = set(present)
    for edge in changes:
        (box.delete if edge in present else box.insert)(*edge)
        present ^= {edge}
        matched = {(left, box.mate(left)) for left in range(side) if box.mate(left) is not None}
        assert matched <= present
        assert len({right for _, right in matched}) == len(matched)
        yield len(matched) / len(maximum_matching(sorted(present))) if present else 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("eps", [1e-12, 0.3, 0.6])
@given(edges=graphs, cut=st.integers(0, 6))
@example(edges=[(0, 0), (1, 0), (2, 0), (0, 1), (3, 0), (0, 2), (1, 3), (4, 0)], cut=1)
def test_the_ratio_holds_and_a_rollback_restores_everything(kind, eps, edges, cut):
    start, early, late = edges[:cut], edges[cut : cut + 3], edges[cut + 3 :]
    if kind is DecrementalBlackBox:
        start = edges
    box = kind(SIDE, start, eps)
    assert all(share >= 1 - eps for share in shares_kept(box, start, early))
    before, present = state(box), set(start) ^ set(early)
    box.checkpoint()
    assert all(share >= 1 - eps for share in shares_kept(box, present, late))
    box.rollback()
    assert state(box) == before
    assert all(share >= 1 - eps for share in shares_kept(box, present, late[::-1]))


@pytest.mark.parametrize("kind", KINDS)
def test_most_of_the_allowed_error_is_spent(kind):
    straight, shifted = ([(i, shift + i) for i in range(60)] for shift in (0, 60))
    start = straight + shifted if kind is DecrementalBlackBox else []
    assert 0.8 <= min(shares_kept(kind(120, start, 0.2), start, straight, 120)) <= 0.85


def test_work_grows_with_the_search_and_is_not_rolled_back():
    path = [(i, j) for i in range(50) for j in (i, i + 1)]
    box = DecrementalBlackBox(51, path, 1e-12)
    box.checkpoint()
    box.delete(0, 0)
    spent = box.work
    box.rollback()
    assert box.work == spent >= len(path) - 1
    assert 100 <= box.undone < spent


@pytest.mark.parametrize(
    ("kind", "update", "edge", "error", "message"),
    [
        (IncrementalBlackBox, "insert", (0, 0), KeyError, "already present"),
        (IncrementalBlackBox, "insert", (0, 2), IndexError, "0 to 1"),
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


def test_an_edge_that_still_waits_counts_as_present():
    box = IncrementalBlackBox(3, [(0, 0), (1, 1)], 0.5)
    box.insert(2, 2)
    assert box.mate(2) is None
    with pytest.raises(KeyError, match="already present"):
        box.insert(2, 2)


@pytest.mark.parametrize("seed", range(5))
def test_runs_of_pendant_edges_leave_the_incremental_box_exact(seed):
    rng = np.random.default_rng(seed)
    edges = sorted({(a, b) for a, b in rng.integers(30, size=(50, 2)).tolist()})
    box = IncrementalBlackBox(60, edges, 0)
    for _ in range(3):
        left, right = (rng.permutation(30)[:20].tolist() for _ in range(2))
        pendants = [(u, 30 + u) for u in left] + [(30 + v, v) for v in right]
        box.checkpoint()
        assert set(shares_kept(box, edges, pendants, 60)) == {1}
        box.rollback()
