import copy
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lowloss.formats import as_graph

ROWS = [(0, 1, 2), (1, 0, 5), (2, 2, 9), (1, 2, -1), (2, 3, 4), (0, 3, 0)]


def edges(graph, **options):
    result = as_graph(graph, **options)
    return {frozenset((result.labels[u], result.labels[v])): w for u, v, w in result.edges()}


def pairs(*rows):
    return {frozenset((u, v)): w for u, v, w in rows}


def as_networkx(kind, rows):
    graph = kind()
    graph.add_weighted_edges_from(rows)
    return graph


def as_matrix(rows):
    u, v, w = zip(*rows, strict=True)
    return sparse.coo_array((w, (u, v)), shape=(4, 4))


KINDS = {
    "list": list,
    "generator": iter,
    "array": np.array,
    "digraph": lambda rows: as_networkx(nx.DiGraph, rows),
    "multigraph": lambda rows: as_networkx(nx.MultiGraph, rows),
    "edge data": lambda rows: as_networkx(nx.DiGraph, rows).edges(data=True),
    "coo": as_matrix,
    "csc matrix": lambda rows: sparse.csc_matrix(as_matrix(rows)),
    "unnamed frame": pd.DataFrame,
    "frame": lambda rows: pd.DataFrame(rows, columns=["Source", "Target", "Weight"]).iloc[:, ::-1],
}


@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
class TestEveryKind:
    def test_heaviest_repeat_counts(self, make):
        assert edges(make(ROWS)) == pairs((0, 1, 5), (2, 3, 4))

    def test_repeats_can_be_added(self, make):
        assert edges(make(ROWS), combine="sum") == pairs((0, 1, 7), (2, 3, 4))

    def test_weights_can_be_ignored(self, make):
        assert edges(make(ROWS[:3]), weight=None) == pairs((0, 1, 1))

    def test_large_integers_stay_exact(self, make):
        assert edges(make([(0, 1, 2**62 + 1)])) == pairs((0, 1, 2**62 + 1))

    @pytest.mark.parametrize("bad", [float("nan"), float("inf"), -float("inf")])
    def test_non_finite_weight_names_its_edge(self, make, bad):
        with pytest.raises(ValueError, match=r"edge \(2(\.0)?, 3(\.0)?\)"):
            as_graph(make([(0, 1, 1.0), (2, 3, bad)]))


def test_networkx_keeps_isolated_vertices_in_node_order():
    graph = nx.Graph()
    graph.add_nodes_from(["z", (1, 2), 3])
    graph.add_edge(3, "z", cost=4)
    before = copy.deepcopy(graph)
    assert as_graph(graph).labels == ["z", (1, 2), 3]
    assert edges(graph, combine="sum") == pairs((3, "z", 1))
    assert edges(graph, weight="cost") == pairs((3, "z", 4))
    assert nx.utils.graphs_equal(graph, before)


def test_symmetric_matrix_is_not_summed_twice():
    assert edges(as_matrix([(0, 1, 3), (1, 0, 3)]), combine="sum") == pairs((0, 1, 3))


def test_entry_stored_twice_is_its_sum_and_the_matrix_is_unchanged():
    matrix = sparse.csr_array(([2, 3], [1, 1], [0, 2, 2]), shape=(2, 2))
    assert edges(matrix) == pairs((0, 1, 5))
    assert matrix.data.tolist() == [2, 3]


def test_frame_with_mixed_labels_and_missing_weight():
    frame = pd.DataFrame({"a": [1, 2], "b": ["1", (3, 4)], "weight": pd.array([7, None])})
    assert edges(frame) == pairs((1, "1", 7), (2, (3, 4), 1))


def test_frame_with_an_unexplained_number_asks():
    frame = pd.DataFrame({"source": [1], "target": [2], "distance": [9]})
    with pytest.raises(ValueError, match="'distance' may or may not be the weight"):
        as_graph(frame)
    assert edges(frame, weight="distance") == pairs((1, 2, 9))
    with pytest.raises(ValueError, match="no column 'cost'"):
        as_graph(frame, weight="cost")


@pytest.mark.parametrize("empty", [[], nx.Graph(), pd.DataFrame(), sparse.csr_array((0, 0))])
def test_empty_graph(empty):
    assert (as_graph(empty).n, as_graph(empty).m) == (0, 0)


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ("edges.csv", "read_graph"),
        ({(1, 2): 3}, "not dict"),
        (["ab", "cd"], "an edge is"),
        ([(1, 2, 3, 4)], "an edge is"),
        ([([1], 2)], "not hashable"),
        ([(1, None)], "missing one of its ends"),
        ([(1, 2, "3")], "not a number"),
        (np.ones((3, 3)), "adjacency matrix"),
        (sparse.csr_array((2, 3)), "must be square"),
        (pd.DataFrame({"u": [1, 2], "v": [2, None]}), "row 1 .* missing a vertex"),
    ],
)
def test_refusals_name_the_cause(graph, message):
    with pytest.raises((TypeError, ValueError), match=message):
        as_graph(graph)


def test_plain_rows_import_no_large_library():
    code = (
        "import sys; from lowloss.formats import as_graph; as_graph([(1, 2)]);"
        "print([name for name in ('pandas', 'networkx', 'scipy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
