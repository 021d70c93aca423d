import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lowloss.paper.oracles import (
    InducedQuery,
    ListedBipartite,
    OracleError,
    QueryCount,
    check_answer,
    drive,
    exact_oracle,
    greedy_oracle,
    lossy_oracle,
    packed,
)

SQUARE = ListedBipartite(3, [(0, 0), (0, 1), (1, 0), (2, 2)])
vertices = st.integers(0, 9)
sides = st.lists(vertices, unique=True)


@given(st.lists(st.tuples(vertices, vertices), max_size=40), sides, sides)
def test_each_oracle_keeps_its_promise_and_the_lossy_one_no_more(edges, left, right):
    graph, query = ListedBipartite(10, edges), InducedQuery(left, right)
    induced = nx.Graph((u, ~v) for u, v in edges if u in left and v in right)
    best = len(nx.max_weight_matching(induced))
    lossy = lossy_oracle(graph, 0.5, 0.05, useless=lambda u, v: u < v)
    answers = [oracle(query) for oracle in (exact_oracle(graph), greedy_oracle(graph), lossy)]
    for answer in answers:
        check_answer(query, answer, graph.adjacent)
    assert len(answers[0]) == best
    assert len(answers[1]) >= best / 2
    assert len(answers[2]) == max(math.ceil(best / 2 - 1), 0)


def asks_once():
    return (yield InducedQuery([0, 1], [0, 1]))


def test_the_driver_counts_queries():
    count = QueryCount()
    assert sorted(drive(asks_once(), exact_oracle(SQUARE), SQUARE.adjacent, count)) == [
        (0, 1),
        (1, 0),
    ]
    assert count == QueryCount(queries=1, vertices=4)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ([(1, 1)], "not an edge"),
        ([(0, 0), (0, 1)], "left vertex 0 twice"),
        ([(0, 0), (1, 0)], "right vertex 0 twice"),
        ([(2, 2)], "outside the query"),
        (None, "not a list"),
    ],
)
def test_an_illegal_answer_is_refused(answer, cause):
    with pytest.raises(OracleError, match=cause):
        drive(asks_once(), lambda query: answer, SQUARE.adjacent)


@pytest.mark.parametrize(("alpha", "beta", "name"), [(2, 0, "alpha"), (1, -0.1, "beta")])
def test_a_promise_out_of_range_is_refused(alpha, beta, name):
    with pytest.raises(ValueError, match=name):
        lossy_oracle(SQUARE, alpha, beta)


@pytest.mark.parametrize(
    ("answer", "fault"), [([(0, 0), (0, 1)], "twice"), ([(0, 2000)], "outside the query")]
)
def test_a_large_query_is_checked_like_a_small_one(answer, fault):
    query = InducedQuery(packed(np.arange(2000)), packed(np.arange(2000)))
    check_answer(query, [(0, 1), (1, 0)], lambda left, right: True)
    with pytest.raises(OracleError, match=fault):
        check_answer(query, answer, lambda left, right: True)
