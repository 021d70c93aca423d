import pytest

from lowloss.core.blossoms import FREE, Blossom, base_of, match_across, shrink


def triangle(a, b, c):
    return shrink([Blossom((v,)) for v in (a, b, c)], [(a, b), (b, c), (c, a)])


NESTED = shrink([triangle(0, 1, 2), triangle(3, 4, 5), triangle(6, 7, 8)], [(1, 3), (5, 7), (8, 1)])


@pytest.mark.parametrize("vertex", range(9))
def test_a_nested_blossom_makes_room_at_any_vertex(vertex):
    mate = [FREE] * 10
    match_across(mate, [NESTED] * 9 + [Blossom((9,))], [(vertex, 9)])
    edges = {frozenset(edge) for blossom in NESTED.nested() for edge in blossom.cycle}
    assert all(mate[mate[v]] == v for v in range(10))
    assert all(frozenset((v, mate[v])) in edges for v in range(9) if v != vertex)
    assert base_of(NESTED, mate) == vertex


def test_deep_nesting_needs_no_recursion():
    blossom = Blossom((0,))
    for a in range(1, 2400, 2):
        blossom = shrink(
            [blossom, Blossom((a,)), Blossom((a + 1,))], [(0, a), (a, a + 1), (a + 1, 0)]
        )
    assert len(list(blossom.matching_without(0))) == 1200


def test_an_even_cycle_is_no_blossom():
    with pytest.raises(ValueError, match="odd cycle"):
        shrink([Blossom((v,)) for v in range(4)], [(0, 1), (1, 2), (2, 3), (3, 0)])
