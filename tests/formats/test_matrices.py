import io
import warnings
from decimal import Decimal
from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array, csr_array

import lowloss
from lowloss import from_matrix

pytestmark = pytest.mark.filterwarnings("error")

FULL = np.array([[0, 12, 7, 1], [12, 0, 3, 8], [7, 3, 0, 4], [1, 8, 4, 0]])
TABLE = pd.DataFrame(FULL, index=list("ABCD"), columns=list("ABCD"))
ABOVE = np.triu(np.ones((4, 4), dtype=bool), 1)
JOBS = np.array([[9, 1, 6], [5, 8, 2]])


def pairs(labels=range(4)):
    return {(labels[i], labels[j]): FULL[i, j] for i, j in combinations(range(4), 2)}


def cells(rows=range(2), columns=range(3)):
    return {(rows[i], columns[j]): JOBS[i, j] for i, j in product(range(2), range(3))}


ARRAYS = {
    "array": FULL,
    "lists": FULL.tolist(),
    "column order": np.asfortranarray(FULL),
    "single precision": FULL.astype(np.float32),
    "decimals": [[Decimal(int(cell)) for cell in row] for row in FULL],
    "upper, padded with zeros": np.triu(FULL),
    "lower, padded with zeros": np.tril(FULL),
    "padded with NaN": np.where(ABOVE, FULL, np.nan),
    "padded with infinity": np.where(ABOVE.T, FULL, np.inf),
    "padded with None": np.where(ABOVE, FULL, None).tolist(),
    "masked": np.ma.masked_array(FULL + 99 * ABOVE, ABOVE),
    "heavy diagonal": FULL + 99 * np.eye(4, dtype=int),
    "sparse": csr_array(FULL),
    "sparse triangle": csr_array(np.triu(FULL)),
    "unnamed table": pd.DataFrame(FULL),
}


@pytest.mark.parametrize("matrix", ARRAYS.values(), ids=ARRAYS)
@pytest.mark.parametrize("options", [{}, {"combine": "sum"}, {"combine": "min", "minimize": True}])
def test_each_form_of_a_matrix_gives_each_pair_once(seen, matrix, options):
    assert seen(from_matrix(matrix), **options) == pairs()


TABLES = {
    "labelled": TABLE,
    "columns in another order": TABLE[list("DBAC")],
    "nullable, with gaps": TABLE.astype("Int64").where(ABOVE),
    "labels in the first column": pd.read_csv(io.StringIO(TABLE.to_csv())),
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_a_table_with_equal_labels_is_a_matrix_without_being_asked(seen, table):
    assert seen(table) == seen(from_matrix(table)) == pairs("ABCD")


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_an_adjacency_table_from_networkx_is_a_matrix(seen, n):
    path = nx.Graph((i, i + 1, {"weight": 3 + 2 * (i % 2)}) for i in range(n - 1))
    assert seen(nx.to_pandas_adjacency(path)) == seen(path)


@pytest.mark.parametrize("order", [[0, 1, 2], [2, 0, 1]])
def test_three_unnamed_edges_stay_edges(seen, order):
    table = pd.DataFrame([(0, 1, 3), (1, 2, 5), (2, 3, 3)]).iloc[order]
    with warnings.catch_warnings(action="ignore"):  # they are a square, too
        assert seen(table) == {(0, 1): 3, (1, 2): 5, (2, 3): 3}


def test_a_zero_is_an_edge_only_when_signed_and_a_gap_never(seen):
    graph = from_matrix([[0, 0, None], [0, 0, -2], [np.inf, -2, 0]])
    assert seen(graph) == {}
    assert seen(graph, signed=True) == {(0, 1): 0, (1, 2): -2}
    stored = coo_array(([0, 4], ([0, 1], [1, 2])), shape=(3, 3))
    assert seen(from_matrix(stored), signed=True) == {(0, 1): 0, (1, 2): 4}


def test_zeros_that_may_be_gaps_are_questioned_when_they_count(seen):
    with pytest.warns(UserWarning, match="count as edges"):
        seen(from_matrix(nx.to_numpy_array(nx.path_graph(4))), signed=True)


def test_integers_beside_gaps_stay_exact(seen):
    assert seen(from_matrix([[None, 2**60 + 1], [np.nan, None]])) == {(0, 1): 2**60 + 1}


@pytest.mark.parametrize("two_sided", [False, True])
def test_the_result_is_a_snapshot(seen, two_sided):
    matrix = FULL.copy()
    graph = from_matrix(matrix, two_sided)
    matrix[:] = 5
    assert seen(graph)[0, 1] == 12


@pytest.mark.parametrize("form", [np.array, np.asfortranarray, csr_array, pd.DataFrame])
def test_two_sides_may_have_any_shape(seen, form):
    assert seen(from_matrix(form(JOBS), two_sided=True)) == cells()


def test_triangles_that_disagree_are_questioned(seen):
    with pytest.warns(UserWarning, match="not symmetric.*two_sided"):
        assert seen(from_matrix([[0, 2], [3, 0]])) == {(0, 1): 3}


@pytest.mark.parametrize("wrap", [csr_array, from_matrix, lambda x: from_matrix(csr_array(x))])
def test_symmetry_allows_for_rounding(seen, wrap):
    assert seen(wrap([[0, 0.1 + 0.2], [0.3, 0]]), combine="sum") == {(0, 1): pytest.approx(0.3)}


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (JOBS, "not square.*two_sided"),
        (csr_array(JOBS), "not square.*two_sided"),
        (TABLE.set_axis(list("WXYZ")), "'A' has no row.*two_sided"),
        (TABLE.set_axis(list("ABCC")), "more than one row labelled 'C'"),
        ([[0, "far"], [1, 0]], r"cell \(0, 1\), 'far', is not a number"),
        ([[0, 2**63], [1, 0]], r"cell \(0, 1\).*beyond"),
        ([[0], [1, 0]], "equal length"),
        (np.ones(6), "squareform"),
        ("scores.csv", "read_graph"),
    ],
)
def test_what_is_no_matrix_is_refused(matrix, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        from_matrix(matrix)


@pytest.mark.parametrize(
    ("rows", "two_sided"),
    [
        ([[0, 5, 1], [5, 0, 7], [1, 7, 0]], False),
        (np.array([[0, 5, 1], [0, 0, 7], [0, 0, 0]]), False),
        ([[1, 0.5, 0.1], [0.4, 1, 0.7], [0.2, 0.7, 1]], False),
        ([[4, 1, 3], [2, 0, 5], [3, 2, 2]], True),
        (pd.DataFrame(np.triu(FULL)), False),
        (pd.DataFrame(JOBS.T, columns=["cook", "drive"]), True),
    ],
)
def test_a_matrix_read_as_edges_is_questioned(seen, rows, two_sided):
    with pytest.warns(UserWarning) as caught:
        seen(rows, two_sided=two_sided)
    assert "from_matrix" in str(caught[0].message)
    assert caught[0].filename.endswith("conftest.py")


LABELLED = {
    "pandas": TABLE.to_csv(),
    "corner": TABLE.to_csv(index_label="from/to"),
    "R's write.csv": TABLE.to_csv(quoting=2),
    "R's write.table": TABLE.to_csv(sep=" ", index_label=False),
    "printed": TABLE.to_string(),
    "decimal commas": TABLE.astype(float).to_csv(sep=";", decimal=","),
    "tabs": TABLE.to_csv(sep="\t"),
    "title and margin": "Scores,,,,,\n,,,,,\n" + "".join(f",{x}\n" for x in TABLE.to_csv().split()),
    "shuffled": TABLE[list("DBAC")].to_csv(),
    "upper": TABLE.where(ABOVE).to_csv(),
    "lower, with NA": TABLE.where(ABOVE.T).to_csv(na_rep="NA"),
    "header only": TABLE.to_csv(index=False),
    "row labels only": TABLE.to_csv(header=False),
    "PHYLIP": "4\n" + TABLE.to_csv(header=False, sep=" "),
    "R's dist": "  A B C\nB 12\nC 7 3\nD 1 8 4\n",
    "short lower rows": "A B C D\nA 0\nB 12 0\nC 7 3 0\nD 1 8 4 0\n",
    "short upper rows": "A B C D\nA 0 12 7 1\nB 0 3 8\nC 0 4\nD 0\n",
}


@pytest.mark.parametrize("content", LABELLED.values(), ids=LABELLED)
def test_equal_labels_or_symmetry_make_a_file_a_matrix_without_being_asked(saved, seen, content):
    assert seen(saved(content), combine="min", minimize=True) == pairs("ABCD")


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (pd.DataFrame(FULL).to_csv(), range(4)),
        (pd.DataFrame(FULL).where(ABOVE).to_csv(), range(4)),
        (pd.DataFrame(FULL, [3, 10, 20, 50], [3, 10, 20, 50]).to_csv(), [3, 10, 20, 50]),
        (pd.DataFrame(FULL, range(1, 5), ["V1", "V2", "V3", "V4"]).to_csv(), range(1, 5)),
        (pd.DataFrame(FULL, list("TUVW"), list("TUVW")).to_csv(), "TUVW"),
    ],
)
def test_labels_may_be_numbers_or_the_names_of_an_edge_list(saved, seen, content, labels):
    assert seen(saved(content)) == pairs(labels)


def bare(table, **options):
    return table.to_csv(header=False, index=False, **options)


UNASKED = {
    "bare": (bare(TABLE), range(4)),
    "numpy": ("# A B C D\n" + bare(TABLE.astype(float), sep=" ", float_format="%.18e"), range(4)),
    "upper": (bare(TABLE.where(ABOVE)), range(4)),
    "short rows": ("0\n12 0\n7 3 0\n1 8 4 0\n", range(4)),
    "numbered header": (pd.DataFrame(FULL).to_csv(index=False), range(4)),
}


@pytest.mark.parametrize(("content", "labels"), UNASKED.values(), ids=UNASKED)
def test_any_other_matrix_needs_the_option_and_says_so(saved, seen, content, labels):
    assert seen(lowloss.read_graph(saved(content), matrix=True)) == pairs(labels)
    with pytest.raises((ValueError, UserWarning), match="matrix=True"):
        lowloss.read_graph(saved(content))


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("12\n7 3\n1 8 4\n", "no diagonal"),
        (bare(TABLE.where(ABOVE.T)), "no diagonal"),
        (bare(TABLE.astype("Int64").where(ABOVE | ABOVE.T)), "may be names"),
    ],
)
def test_a_bare_matrix_without_its_diagonal_is_read_with_a_doubt(saved, seen, content, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert seen(lowloss.read_graph(saved(content), matrix=True)) == pairs()


NAMED_JOBS = pd.DataFrame(JOBS, ["Ann", "Bo"], ["cook", "drive", "sweep"])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (bare(NAMED_JOBS), cells()),
        (pd.DataFrame(JOBS).to_csv(), cells()),
        (NAMED_JOBS.to_csv(), cells(*NAMED_JOBS.axes)),
        (NAMED_JOBS.to_csv(index_label="worker"), cells(*NAMED_JOBS.axes)),
        (NAMED_JOBS.to_csv(index=False), cells(columns=NAMED_JOBS.columns)),
        ("job 1,job 2,job 3\n9,1,6\n5,8,2\n", cells(columns=["job 1", "job 2", "job 3"])),
        ("worker,1,2,3\n1,9,1,6\n2,5,8,2\n", cells([1, 2], [1, 2, 3])),
        ("9,1,\n,,\n#N/A,8,2\n", {(0, 0): 9, (0, 1): 1, (2, 1): 8, (2, 2): 2}),
    ],
)
def test_a_file_of_two_sides_keeps_its_own_labels(saved, seen, content, expected):
    graph = lowloss.read_graph(saved(content), matrix=True, two_sided=True)
    assert seen(graph, two_sided=True) == expected


@pytest.mark.parametrize(
    "table",
    [NAMED_JOBS, NAMED_JOBS.T, NAMED_JOBS.set_axis([*"UVW"], axis=1), pd.DataFrame(np.eye(2, 6))],
)
def test_a_file_of_two_sides_is_not_read_as_edges_in_silence(saved, recwarn, table):
    try:
        lowloss.read_graph(saved(table.to_csv()))
        said = [str(warning.message) for warning in recwarn]
    except ValueError as refusal:
        said = [str(refusal)]
    assert any("matrix=True" in message and "two_sided=True" in message for message in said)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TABLE.to_csv().replace("C,7,3", "C,7,far"), "line 4.*'C', 'B'.*'far', is not a number"),
        (TABLE.to_csv()[:-5], "line 5: 2 cells where 4"),
        (TABLE.iloc[:3].to_csv(), "'D' has no row"),
        ("about " + bare(TABLE), "line 1.*'about 0', is not a number"),
        (bare(NAMED_JOBS), "not square.*two_sided"),
    ],
)
def test_a_damaged_matrix_is_refused(saved, content, cause):
    with pytest.raises(ValueError, match=cause):
        lowloss.read_graph(saved(content), matrix=True)


@pytest.mark.parametrize("header", ["v1,v2,weight", "u,v,w"])
def test_a_short_edge_list_is_not_taken_for_a_matrix(saved, seen, header):
    assert seen(saved(f"{header}\n1,2,5\n2,3,4\n")) == {(1, 2): 5, (2, 3): 4}


def test_a_matrix_is_no_stream(saved):
    with pytest.raises(ValueError, match="a matrix holds one graph"):
        lowloss.read_updates(saved(TABLE.to_csv()))
