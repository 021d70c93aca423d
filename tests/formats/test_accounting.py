"""Every cell is used or told of, by every route, and an option settles each guess."""

import io
import warnings
from contextlib import nullcontext

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lowloss
from lowloss.formats import as_graph

pytestmark = pytest.mark.filterwarnings("error")

GRID = {"matrix": True, "two_sided": True}
SHIFTS = "Nurse,early,late\nIvy,4,11\nMax,6,3\nUna,2,8\n"
NURSES = {"Ivy": (4, 11), "Max": (6, 3), "Una": (2, 8)}
TREES = "from,to,weight\nash,elm,4\nelm,fir,7\nfir,oak,2\n"
PATH = {("ash", "elm"): 4, ("elm", "fir"): 7, ("fir", "oak"): 2}


def shifts(labels=NURSES, columns=("early", "late")):
    rows = zip(labels, NURSES.values(), strict=True)
    return {(x, y): w for x, row in rows for y, w in zip(columns, row, strict=True)}


def numbered(text, *numbers):
    for name, number in zip(NURSES, numbers, strict=True):
        text = text.replace(name, str(number))
    return text


@pytest.fixture(params=["path", "pandas"])
def table(request, saved):
    """Turn the text of a CSV file into its path, or into what pandas makes of it."""
    return saved if request.param == "path" else lambda text: pd.read_csv(io.StringIO(text))


@pytest.fixture
def read(seen):
    def edges(graph, **options):
        return seen(lowloss.read_graph(graph, **options), two_sided="two_sided" in options)

    return edges


GUESSES = {
    "staff numbers": (
        numbered(SHIFTS, 740, 512, 903),
        GRID,
        "read as weights, but may be labels",
        {"labels": True},
        shifts([740, 512, 903]),
    ),
    "numbers like the weights": (
        numbered(SHIFTS, 9, 5, 7),
        GRID,
        "may be labels",
        {"labels": True},
        shifts([9, 5, 7]),
    ),
    "totals": (
        SHIFTS + "Grand total,12,22\n",
        GRID,
        "read as a summary",
        {"totals": True},
        shifts(),
    ),
    "totals by another name": (
        SHIFTS + "Razem,12,22\n",
        GRID,
        "may be a summary",
        {"totals": True},
        shifts(),
    ),
    "totals first": (
        SHIFTS.replace("Ivy", "Suma,12,22\nIvy"),
        GRID,
        "may be a summary",
        {"totals": True},
        shifts(),
    ),
    "means on both margins": (
        "Nurse,early,late,All\nIvy,4,11,7.5\nMax,6,3,4.5\nUna,2,8,5\nAll,4,7.33,5.67\n",
        GRID,
        "read as a summary",
        {"totals": True},
        shifts(),
    ),
    "a note": (
        SHIFTS + ",,\nChecked in June,,\n",
        GRID,
        "read as a footer",
        {"footer": 1},
        shifts(),
    ),
    "a second column of numbers": (
        "from,to,count,km\nash,elm,1,4\nelm,fir,1,7\nfir,oak,2,2\n",
        {},
        "may be the number in column 'km'",
        {"weight": "km"},
        PATH,
    ),
    "a time that is a duration": (
        TREES.replace("weight", "time"),
        {},
        "may be the number in column 'time'",
        {"weight": "time"},
        PATH,
    ),
    "a measure with its unit": (
        "from,to,way\nash,elm,4 km\n",
        {},
        "may be the number in column 'way'",
        {"weight": None},
        {("ash", "elm"): 1},
    ),
    "a long matrix": (
        "x,y\n8,3\n5,6\n8,7\n",
        {"two_sided": True},
        "may be a matrix",
        {"edges": True},
        {(8, 3): 1, (5, 6): 1, (8, 7): 1},
    ),
    "points": (
        "x,y\n0.5,1.5\n2.5,1.5\n4.5,1.5\n",
        {},
        "like coordinates",
        {"edges": True, "weight": None},
        None,
    ),
    "either end first": (
        "from,to\nann,cut\ncut,bob\n",
        {"two_sided": True},
        "became two vertices",
        {"edges": True},
        {("ann", "cut"): 1, ("cut", "bob"): 1},
    ),
    "triangles that differ": (
        ",a,b\na,0,3\nb,5,0\n",
        {},
        "not symmetric",
        {"combine": "min"},
        {("a", "b"): 3},
    ),
}


@pytest.mark.parametrize("case", GUESSES)
def test_a_guess_is_told_and_an_option_settles_it(table, read, case):
    text, options, doubt, settling, expected = GUESSES[case]
    with pytest.warns(lowloss.InputWarning, match=doubt):
        read(table(text), **options)
    with pytest.raises(ValueError, match=doubt):
        read(table(text), **options, strict=True)
    edges = read(table(text), **options, **settling, strict=True)
    assert edges == expected or (expected is None and len(edges) == 3)


@pytest.mark.parametrize(
    ("text", "doubt", "settling", "expected"),
    [
        (TREES + "\nCounted by: us, 1999\n", "read as a footer", {"footer": 1}, PATH),
        (TREES + "Total,all,13\n", "read as a summary", {"totals": True}, PATH),
        (TREES.replace(",7", ","), "1 missing weight", {"missing": 7}, PATH),
        (
            "ash,elm,4,1\nelm,fir,7,2\nfir,oak,2,1\n",
            "number in column 3",
            {"columns": "0,1,2"},
            PATH,
        ),
        (
            "mentor,mentee\na,b\nb,c\n",
            "may be names",
            {"header": True},
            {("a", "b"): 1, ("b", "c"): 1},
        ),
    ],
)
def test_a_guess_about_a_file_is_told_and_an_option_settles_it(
    saved, read, text, doubt, settling, expected
):
    with pytest.warns(lowloss.InputWarning, match=doubt):
        read(saved(text))
    assert read(saved(text), **settling) == expected


PAIRS = {(31, 47): 5, (31, 62): 2, (47, 62): 8}
CLEAN = {
    "edges": (TREES, {}, PATH),
    "edges with other columns": (
        "id,from,to,kind,weight,year\n1,ash,elm,x,4,1990\n",
        {},
        {("ash", "elm"): 4},
    ),
    "a matrix with names": (SHIFTS, GRID, shifts()),
    "a cross table": (
        ",a,b,c,d\nx,1,2,3,4\n",
        {"two_sided": True},
        {("x", y): w for w, y in enumerate("abcd", 1)},
    ),
    "staff numbers, so called": (
        numbered(SHIFTS, 740, 512, 903).replace("Nurse", "Staff no."),
        GRID,
        shifts([740, 512, 903]),
    ),
    "equal labels that are numbers": ("id,31,47,62\n31,0,5,2\n47,5,0,8\n62,2,8,0\n", {}, PAIRS),
    "letters that edge lists use too": (
        "T,U,V,W,X,Y\n"
        + "".join(",".join(str(abs(i - j)) for j in range(6)) + "\n" for i in range(6)),
        {},
        {("TUVWXY"[i], "TUVWXY"[j]): j - i for i in range(6) for j in range(i + 1, 6)},
    ),
}


@pytest.mark.parametrize("case", CLEAN)
def test_a_clean_table_reads_alike_by_every_route_and_in_silence(table, read, case):
    text, options, expected = CLEAN[case]
    assert read(table(text), **options) == expected


@pytest.mark.parametrize("count", range(1, 8))
@pytest.mark.parametrize("start", [0, 1, 100])
def test_a_short_path_without_a_header_is_not_taken_for_a_matrix(saved, seen, count, start):
    rows = [[start + at, start + at + 1, at + 7] for at in range(count)]
    text = "".join(f"{u} {v} {w}\n" for u, v, w in rows)
    for graph in (saved(text), rows, np.array(rows), pd.DataFrame(rows)):
        square = pytest.warns(lowloss.InputWarning, match="may be a matrix")
        with square if count == 3 else nullcontext():
            assert seen(graph) == {(u, v): w for u, v, w in rows}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SHIFTS.replace("4,11", "€4,€11"), r"cell \('Ivy', 'early'\), '€4', .*remove its unit"),
        (SHIFTS.replace("4,11", "no,11"), r"cell \('Ivy', 'early'\), 'no', is not a number"),
        (SHIFTS.replace("4,11", "no,no"), r"cell \('Ivy', 'early'\), 'no', is not a number"),
        (SHIFTS.replace("6,3", "6%,3"), r"cell \('Max', 'early'\), '6%'"),
    ],
)
def test_a_cell_that_is_no_number_is_named(table, read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(table(text), **GRID)


def test_staff_numbers_beside_the_names_are_questioned(table, read):
    with pytest.warns(UserWarning, match="'badge' was read as weights, but may be labels"):
        read(table("Nurse,badge,early\nIvy,740,4\nMax,512,6\n"), **GRID)


def test_a_header_of_two_levels_as_pandas_saves_it(saved, read):
    long = pd.DataFrame([(*pair, w) for pair, w in shifts().items()], columns=["who", "when", "n"])
    pivot = long.pivot_table(index="who", columns="when")
    graph = lowloss.read_graph(saved(pivot.to_csv()), **GRID)
    assert set(graph) == {*NURSES, "early", "late"}
    assert read(saved(pivot.to_csv()), **GRID) == shifts()
    assert read(long.set_index(["who", "when"]), two_sided=True) == shifts()


def test_the_row_names_that_r_writes_without_a_heading(saved, read):
    text = '"from" "to" "weight"\n"1" "ash" "elm" 4\n"2" "elm" "fir" 7\n"3" "fir" "oak" 2\n'
    assert read(saved(text)) == read(saved(text.replace('"', "")), labels=True) == PATH
    with pytest.raises(ValueError, match=r"4 fields.*labels=True"):
        read(saved(text.replace('"', "")))


def test_an_array_takes_a_header_and_labels_when_told(seen):
    cells = [line.split(",") for line in SHIFTS.split()]
    assert seen(lowloss.from_matrix(cells, True, header=True, labels=True)) == shifts()


def test_minimising_without_weights_is_never_silent(saved, seen):
    graph, path = nx.path_graph(4), saved("u,v\n0,1\n1,2\n")
    pattern = saved("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "a.mtx")
    frame, read = nx.to_pandas_edgelist(graph), lowloss.read_graph(path)
    for unweighted in (
        graph,
        list(graph.edges),
        np.array(graph.edges),
        frame,
        path,
        read,
        pattern,
    ):
        with pytest.warns(UserWarning, match="no weights to minimise"):
            seen(unweighted, minimize=True)
        assert set(seen(unweighted, None, minimize=True).values()) == {1}


@pytest.mark.parametrize("gap", [None, pd.NA])
def test_a_missing_cost_in_memory_is_told(seen, gap):
    rows = [("a", "b", 30), ("b", "c", gap)]
    graph = nx.Graph((u, v, {"weight": w}) for u, v, w in rows)
    for costs in (rows, graph, pd.DataFrame(rows, columns=["u", "v", "w"], dtype=object)):
        with pytest.warns(UserWarning, match=r"1 missing weight.*\('b', 'c'\)"):
            seen(costs, minimize=True)


def test_a_vertex_that_has_no_side_is_told(seen):
    graph = nx.DiGraph([("ann", "cut")])
    graph.add_node("bob")
    with pytest.warns(UserWarning, match="'bob', could be on either side"):
        seen(graph, two_sided=True)


def test_weights_of_one_that_the_user_gave_are_minimised_in_silence(saved, seen):
    given = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1})])
    assert seen(given, minimize=True) == {(0, 1): 1, (1, 2): 1}
    edited = lowloss.read_graph(saved("u,v\n0,1\n1,2\n"))
    edited[0][1]["weight"] = 5
    assert seen(edited, minimize=True) == {(0, 1): 5, (1, 2): 1}


def test_updates_keep_the_order_of_the_file_and_are_questioned_if_time_does_not(saved):
    path, in_file = saved("day,u,v,w,t\nx,a,b,0,9\nx,a,b,4,2\n"), [("a", "b", 0), ("a", "b", 4)]
    with pytest.warns(UserWarning, match="not in order of time.*columns='u,v,w' to confirm"):
        assert lowloss.read_updates(path) == in_file
    assert lowloss.read_updates(path, columns="1,2,3") == in_file


def test_a_stream_is_advised_only_of_options_that_it_has(saved):
    assert len(lowloss.read_updates(saved("worker,job,score\n1,2,5\n2,3,4\n"))) == 2
    with pytest.warns(UserWarning, match="columns='u,v,count' to confirm"):
        lowloss.read_updates(saved("u,v,count,km\na,b,1,4\n"))


@pytest.mark.parametrize(
    "text",
    [
        "code,test\n9,1\n5,8\n",
        "rent,food\n900,1\n500,8\n",
        "machine,hand\n4,1\n2,8\n",
    ],
)
def test_one_sign_of_labels_does_not_take_a_column_of_weights_away(table, read, text):
    with pytest.warns(UserWarning, match="read as weights, but may be labels"):
        assert len(read(table(text), **GRID)) == 4


@pytest.mark.parametrize("first", ["Driver,5,3", "Driver,5,5", "Ann,500,300"])
def test_one_sign_of_a_header_does_not_take_a_row_of_weights_away(saved, read, first):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert len(read(saved(f"{first}\nCook,1,2\n"), **GRID)) == 4


def test_jobs_that_are_named_like_workers_are_not_questioned(seen):
    scores = pd.DataFrame({"driver": [9, 5], "code": [1, 8]}, ["Ann", "Bo"])
    assert len(seen(lowloss.from_matrix(scores, True))) == 4


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([5, 3, 4]),
        pd.Index(["x", "y", "z"]),
        pd.Index([1, 2, 3], name="from"),
        pd.Index([1, 2, 3], name="value"),
        pd.date_range("2020", periods=3),
    ],
)
def test_the_index_of_an_edge_table_does_not_change_its_edges(seen, index):
    rows = [(1, 2, 15), (2, 3, 17), (3, 4, 14)]
    expected = {(u, v): w for u, v, w in rows}
    assert seen(pd.DataFrame(rows, index, ["from", "to", "score"])) == expected
    assert seen(pd.DataFrame(rows, index), 2) == expected


@pytest.mark.parametrize("names", [["a", "b", "c"], [0, 1, 2]])
def test_an_edge_table_without_rows_is_an_empty_graph(seen, names):
    assert seen(pd.DataFrame([("x", "y", 1)], columns=names).iloc[:0]) == {}


def test_a_last_edge_without_a_weight_is_not_a_footer(saved, read):
    with pytest.warns(UserWarning, match="1 missing weight"):
        assert read(saved(TREES + "\nbay,yew\n")) == PATH | {("bay", "yew"): 1}


def test_a_solver_names_the_function_that_has_the_option_and_can_be_strict(saved):
    with warnings.catch_warnings():
        warnings.simplefilter("error", lowloss.InputWarning)
        with pytest.raises(UserWarning, match=r"read_graph\(\.\.\., missing=1\)"):
            as_graph(saved("a,b,\nb,c,2\n"))


@pytest.mark.parametrize(
    "options",
    [
        {"accept": "all"},
        {"header": 0},
        {"footer": -1},
        {"missing": np.nan},
        {"matrix": True, "edges": True},
    ],
)
def test_an_option_that_makes_no_sense_is_refused(saved, options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        lowloss.read_graph(saved(TREES), **options)


WITHOUT_AN_OPTION = [
    ("asymmetry", ",a,b\na,0,3\nb,5,0\n", {}),
    ("comments", "u,v,w\na,b,1\n#c,d,2\n", {}),
    ("counts", "p edge 3 1\ne 1 2\ne 2 3\ne 1 3\n", {}),
    ("counts", "# Nodes: 3 Edges: 5\n7 8\n8 9\n", {}),
    ("format", "# 5 2\n1 2 3\n1 3 4\n", {}),
    ("graphs", '<graphml><graph><edge source="a" target="b"/></graph><graph/></graphml>', {}),
    ("isolated", "*Vertices 3\n*Arcs\n1 2\n", {"two_sided": True}),
    ("loops", "u,v,w\n1,1,4\n2,2,5\n1,2,3\n", {}),
    ("names", "u,v,w\nAnn,Bo,1\nann,Cy,2\n", {}),
    ("names", '*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', {}),
    ("points", "u,v,w\na,b,1.500\nb,c,20\n", {}),
    ("points", "u;v;w\na;b;1.500\nb;c;20\n", {}),
    ("repeats", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n1 2 4\n", {}),
    ("triangle", "5\n7,3\n2,8,4\n", {"matrix": True}),
]


@pytest.mark.parametrize(("kind", "text", "options"), WITHOUT_AN_OPTION)
def test_accept_confirms_one_kind_of_guess_and_changes_nothing(saved, read, kind, text, options):
    path = saved(text, "graph")
    with pytest.warns(lowloss.InputWarning, match=f"give accept='{kind}' to confirm"):
        guessed = read(path, **options)
    assert guessed == read(path, **options, accept=f"window, {kind}", strict=True) != {}
    with pytest.raises(ValueError, match=kind):
        read(path, **options, accept="window", strict=True)


def test_accept_confirms_formulas_that_were_never_calculated(tmp_path, read):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["u", "v", "w", "note"], ["a", "b", 3, "=1+1"]):
        book.active.append(row)
    book.save(path := tmp_path / "a.xlsx")
    with pytest.warns(lowloss.InputWarning, match="accept='formulas'"):
        read(path)
    assert read(path, accept="formulas") == {("a", "b"): 3}
