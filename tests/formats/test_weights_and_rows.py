from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lowloss

pytestmark = pytest.mark.filterwarnings("error")

PATH = {("a", "b"): 2, ("b", "c"): 9, ("c", "d"): 2}


def with_attribute(name, kind=nx.Graph):
    return kind([(u, v, {name: w}) for (u, v), w in PATH.items()])


def table(name="weight", convert=int):
    rows = [(u, v, convert(w)) for (u, v), w in PATH.items()]
    return pd.DataFrame(rows, columns=["source", "target", name], dtype=object)


@pytest.mark.parametrize(
    "graph",
    [
        with_attribute("weight").edges,
        with_attribute("weight", nx.MultiDiGraph).edges,
        with_attribute("weight").edges(data="weight"),
        PATH,
        pd.Series(PATH),
    ],
)
def test_views_and_dictionaries_of_edges_keep_their_weights(seen, graph):
    assert seen(graph) == PATH


@pytest.mark.parametrize("view", [lambda graph: graph, lambda graph: graph.edges(data=True)])
@pytest.mark.parametrize(("present", "asked"), [("weight", "wieght"), ("value", "weight")])
def test_an_attribute_that_no_edge_has_is_questioned(seen, view, present, asked):
    with pytest.warns(UserWarning, match=f"no edge has.*'{asked}'.*weight='{present}'"):
        assert set(seen(view(with_attribute(present)), asked).values()) == {1}


def test_a_graph_that_is_plainly_unweighted_is_not_questioned(seen):
    assert seen(nx.Graph([(1, 2, {"colour": "red"})])) == {(1, 2): 1}
    assert set(seen(with_attribute("value"), None).values()) == {1}


def test_a_function_is_called_as_networkx_calls_it(saved, seen):
    def doubled(u, v, data):
        return None if "d" in (u, v) else 2 * data["weight"]

    for graph in (with_attribute("weight"), PATH, table(), saved(table().to_csv(index=False))):
        assert seen(graph, doubled) == {("a", "b"): 4, ("b", "c"): 18}
    assert seen(nx.MultiGraph([(1, 2), (1, 2)]), lambda u, v, keyed: len(keyed)) == {(1, 2): 2}


@pytest.mark.parametrize("convert", [Decimal, float, int])
def test_a_column_of_objects_counts_as_numbers(seen, convert):
    assert seen(table("price", convert)) == seen(table("price", convert), "price") == PATH


def test_a_cost_is_the_weight_when_minimising_and_is_questioned_when_not(saved, seen):
    for graph in (table("cost"), saved(table("cost").to_csv(index=False))):
        assert seen(graph, minimize=True) == seen(graph, "cost") == PATH
        with pytest.warns(UserWarning, match="min_weight_matching"):
            seen(graph)


def test_an_edge_list_from_networkx_takes_the_name_of_an_attribute(saved, seen):
    path = saved("\n".join(nx.generate_edgelist(with_attribute("km"))), "graph.txt")
    assert seen(path, "km") == PATH
    with pytest.warns(UserWarning, match="weight='km'"):
        seen(path)


def test_a_missing_cost_or_update_is_questioned(saved, seen):
    path = saved("u,v,w\na,b,\nb,c,2\n")
    with pytest.warns(UserWarning, match="1 missing weight"):
        seen(path, minimize=True)
    with pytest.warns(UserWarning, match="1 missing weight"):
        lowloss.read_updates(path)


@pytest.mark.parametrize(
    "end", [pd.NA, pd.NaT, np.float32("nan"), np.datetime64("NaT"), Decimal("nan"), None]
)
def test_a_missing_end_is_no_vertex(seen, end):
    with pytest.raises(ValueError, match="cannot be a vertex"):
        seen([("a", end, 1)])


def test_a_gap_in_a_nullable_column_is_no_vertex(seen):
    with pytest.raises(ValueError, match="missing a vertex"):
        seen(pd.DataFrame({"u": [1, 2], "v": [2, None]}, dtype="Int64"))


def test_an_edge_index_gets_advice_that_works(seen):
    index = np.array([[0, 1, 2, 3], [1, 2, 3, 4]])
    with pytest.raises(ValueError, match="transpose"):
        seen(index)
    with pytest.warns(UserWarning, match="transpose"):
        seen(index[:, :3])
    assert list(seen(index.T)) == [(0, 1), (1, 2), (2, 3), (3, 4)]
