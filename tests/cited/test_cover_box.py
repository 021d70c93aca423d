import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lowloss.cited.black_boxes import edge_array
from lowloss.cited.cover_box import CoverBlackBox
from lowloss.paper.oracles import maximum_matching

SIDE = 7
batches = st.lists(st.tuples(st.integers(0, SIDE - 1), st.integers(0, SIDE - 1)), unique=True)


def size(box, edges, side):
    mates = box.mate_many(np.arange(side)).tolist()
    matched = [(left, right) for left, right in enumerate(mates) if right >= 0]
    assert set(matched) <= set(edges)
    assert len({right for _, right in matched}) == len(matched) == box.size
    return len(matched)


def toggle(box, edges, batch):
    box.delete_many(edge_array(edge for edge in batch if edge in edges))
    box.insert_many(edge_array(edge for edge in batch if edge not in edges))
    edges.symmetric_difference_update(batch)


@pytest.mark.parametrize("eps", [0, 0.5, 0.99])
@given(start=batches, changes=st.lists(batches, max_size=8))
def test_any_batches_keep_the_ratio(eps, start, changes):
    box, edges = CoverBlackBox(SIDE, start, eps), set(start)
    for batch in [[], *changes]:
        toggle(box, edges, batch)
        assert size(box, edges, SIDE) >= (1 - eps) * len(maximum_matching(sorted(edges)))


@pytest.mark.parametrize(("batch_size", "least_spent"), [(1, 0.02), (200, 0.005)])
def test_the_error_is_spent_between_repairs_and_within_them(batch_size, least_spent):
    rng = np.random.default_rng(0)
    pool = list(dict.fromkeys(map(tuple, rng.integers(300, size=(1500, 2)).tolist())))
    box, edges, errors = CoverBlackBox(300, pool[::2], 0.2), set(pool[::2]), []
    for _ in range(150):
        toggle(box, edges, [pool[i] for i in rng.choice(len(pool), batch_size, replace=False)])
        errors.append(1 - size(box, edges, 300) / len(maximum_matching(sorted(edges))))
    assert least_spent < max(errors) <= 0.2


def test_waiting_ends_before_the_ratio_breaks():
    edges = {(i, j) for i in range(100) for j in (i, 100 + i)}
    box = CoverBlackBox(200, sorted(edges), 0.2)
    sizes = []
    for left in range(100):  # each deletion costs the matching an edge, and the maximum nothing
        toggle(box, edges, [(left, box.mate(left))])
        sizes.append(size(box, edges, 200))
    assert 80 <= min(sizes) < 90


def test_a_long_augmenting_path():
    edges = [*((i, j) for i in range(1500) for j in (i, i + 1)), (1500, 0), (1500, 1)]
    assert size(CoverBlackBox(1501, edges, 0), edges, 1501) == 1501


def test_a_copy_goes_on_by_itself():
    box = CoverBlackBox(2, [(0, 0)], 0)
    copy = pickle.loads(pickle.dumps(box))
    copy.insert(1, 1)
    assert (box.mate(1), copy.mate(1)) == (None, 1)


@pytest.mark.parametrize(
    ("update", "edge", "error", "message"),
    [
        ("delete", (0, 1), KeyError, r"\(0, 1\) is absent"),
        ("insert", (0, 2), IndexError, "not in 0..side-1"),
        ("delete", (-1, 0), IndexError, "not in 0..side-1"),
    ],
)
def test_a_bad_update_is_refused(update, edge, error, message):
    box = CoverBlackBox(2, [(0, 0)], 0)
    with pytest.raises(error, match=message):
        getattr(box, update)(*edge)
    assert (box.mate(0), box.size) == (0, 1)
