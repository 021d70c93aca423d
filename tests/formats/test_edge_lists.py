import gzip

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lowloss
from lowloss.formats.reading import Options
from lowloss.formats.tables.cells import read_labels, weighed_rows
from lowloss.formats.tables.delimited import TextTable
from lowloss.formats.tables.table import Span
from lowloss.formats.text import limits, source

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "source,target,weight\nZoë,Ash,1.5\nAsh,Oak,2\nOak,Yew,30\n"
EDGES = {("Ash", "Zoë"): 1.5, ("Ash", "Oak"): 2, ("Oak", "Yew"): 30}
BODY = CLEAN.partition("\n")[2]


def edges(path, *arguments, **options):
    graph = lowloss.read_graph(path, *arguments, **options)
    return {tuple(sorted((u, v))): w for u, v, w in graph.edges(data="weight")}


SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("ë", "e\u0308"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "no header": BODY,
    "with times": BODY.replace("\n", ",1700000000\n"),
    "shuffled header": "WEIGHT,To,From\n1.5,Zoë,Ash\n2,Ash,Oak\n30,Oak,Yew\n",
    "row numbers": ",u,v,w\n0,Zoë,Ash,1.5\n1,Ash,Oak,2\n2,Oak,Yew,30\n",
    "title": "Pairs of trees,,\n,,\n" + CLEAN,
    "comments and blanks": "# trees\n" + CLEAN.replace("2\n", "2\n\n,,\n% more\n"),
    "quoted": CLEAN.replace("Ash", '"Ash"').replace("30", '"30"'),
    "networkx": "Zoë Ash {'weight': 1.5}\nAsh Oak {'weight': 2}\nOak Yew {'weight': 30}\n",
    "left out": CLEAN + "Ash,Ash,9\nYew,Zoë,-1\nYew,Ash,0\nYew,Oak,3\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_file_as_people_save_it_reads_like_the_clean_one(saved, content):
    assert edges(saved(content)) == EDGES


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("NA,ZA,1\nBW,NA,2\n", {("NA", "ZA"): 1, ("BW", "NA"): 2}),
        ("007,7,1\n7,8,2\n", {("007", "7"): 1, ("7", "8"): 2}),
        ("u,v,w\n1.50,1.5,1\n", {("1.5", "1.50"): 1}),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n", {(1, 2): 1, (2, 3): 1}),
        ("% sym posweighted\n1 2 4 99\n", {(1, 2): 4}),
        ("% bip unweighted\n1 1\n", {("L1", "R1"): 1}),
        (f"1,2,{2**62 + 1}\n", {(1, 2): 2**62 + 1}),
    ],
)
def test_labels_and_weights_are_what_was_written(saved, content, expected):
    assert edges(saved(content)) == expected


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("u,v,w\na,b,\nb,c,2\n", r"1 missing weight.*\('a', 'b'\)"),
        (CLEAN.encode("cp1252"), "Windows-1252"),
        ("a\tb\t1.500\nb\tc\t7\n", "decimal point"),
        ("a;b;1.500\nb;c;7\n", "decimal point"),
        ("1,2,1700000000\n2,3,1700000050\n", "may be times"),
        ("a,b,1\n#c,d,2\n", "are comments"),
        ("0,1,2\n1,2,9\n", "may be names"),
        ("9 3\n2 1\n3 2\n3 1\n", "numbers of vertices and edges"),
        ("% sym unweighted\n% 100 50 50\n1 2\n3 4\n", "not the 100 declared"),
        ("# Nodes: 50 Edges: 100\n1 2\n3 4\n", "not the 100 declared"),
        (CLEAN + "ASH,Elm,1\n", "'Ash' and 'ASH' were read as two vertices"),
        (CLEAN + "Elm,#N/A,1\n", "#N/A was read as a vertex"),
    ],
)
def test_a_doubtful_reading_warns(saved, content, doubt):
    with pytest.warns(UserWarning, match=doubt):
        lowloss.read_graph(saved(content))


def test_another_code_page_can_be_named(saved):
    assert edges(saved("Дуб,Ель,2\n".encode("cp1251")), encoding="cp1251") == {("Дуб", "Ель"): 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "\nYew,Elm,nan\n", r"line 6: edge \('Yew', 'Elm'\).*NaN"),
        (CLEAN + "Yew,Elm,many\n", "line 5.*not a number"),
        (CLEAN + "Yew,,1\n", "line 5: a vertex is missing"),
        (CLEAN + "Yew,Elm,1,5\n", "line 5: 4 fields"),
        (CLEAN + "#N/A,Elm,1\n", "line 5.*spreadsheet"),
        (CLEAN + 'Yew,"Elm,1\n', "line 5.*quote"),
        ("a\tb\t1,500\n", "line 1.*thousands"),
        (f"a,b,{2**63}\n", r"line 1.*2\*\*63"),
        ("9\t1\t2\tx\ty\n", "line 1: 5 columns.*give columns"),
        ("\n", "empty"),
        (b"PK\x03\x04rest", "spreadsheet"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
    ],
)
def test_a_fault_is_reported_with_file_and_line(saved, content, message):
    with pytest.raises(ValueError, match=rf"graph\.csv.*{message}"):
        lowloss.read_graph(saved(content))


@pytest.mark.parametrize("columns", ["1,2", (1, 2), "u=1,v=2,time=0"])
def test_columns_settle_a_wide_file(saved, columns):
    path = saved("9\t1\t2\tx\ty\n10\t2\t1\tx\tx\n")
    assert edges(path, columns, "sum") == {(1, 2): 2}


@pytest.mark.parametrize(
    ("limit", "value", "content", "message"),
    [
        ("MAX_BYTES", 20, CLEAN, "limit of 20 bytes"),
        ("MAX_BYTES", 200, gzip.compress(b"a,b\n" * 99), "limit of 200 bytes"),
        ("MAX_LINE_BYTES", 20, "a" * 99, "20 bytes a line"),
        ("EXPANSION_CHECKED_FROM", 0, gzip.compress(b"a,b\n" * 10**6), "200 times its size"),
    ],
    ids=["size", "unpacked size", "line", "expansion"],
)
def test_a_file_past_a_limit_is_refused(saved, monkeypatch, limit, value, content, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(ValueError, match=message):
        lowloss.read_graph(saved(content))


labels = st.sampled_from(
    ["1", "2", "02", "+2", "-3", "1.0", "1e3", "NA", "True", "a b", '"x"', " 4 "]
)
numbers = st.sampled_from(["1", "2.5", "1e-3", "007", "-1", "", " 3", "0.1234567890123456789"])


@given(
    st.lists(st.tuples(labels, labels, numbers), min_size=1, max_size=4), st.sampled_from(",\t;")
)
def test_the_fast_path_agrees_with_reading_row_by_row(rows, delimiter):
    data = "".join(delimiter.join(row) + "\n" for row in rows).encode()
    text = source.Source(Options(), "table", data=data)
    table, span = TextTable(reading=text, delimiter=delimiter), Span(width=3, fewest=2)

    def meaning(columns):
        names, u, v = ends = read_labels(columns[0], columns[1], table.blame(span))
        weights = weighed_rows(text, ends, columns[2], table.blame(span), delimiter).w
        return [(names[a], names[b], w) for a, b, w in zip(u, v, weights, strict=True)]

    fast, slow = table.columns(span, [0, 1], [2]), table.columns_row_by_row(span, [0, 1, 2])
    assert meaning(fast) == meaning(slow)


@pytest.mark.parametrize(
    "content",
    [
        "0,1,2\na,b,3\nb,c,9\n",
        ",0,1,2\n0,a,b,3\n1,b,c,9\n",
    ],
)
def test_the_header_that_pandas_gives_to_unnamed_columns_is_no_edge(saved, content):
    assert edges(saved(content)) == {("a", "b"): 3, ("b", "c"): 9}


def test_columns_confirm_a_first_edge_that_looks_like_that_header(saved):
    assert edges(saved("0,1,2\n1,2,9\n"), "0,1,2") == {(0, 1): 2, (1, 2): 9}


@pytest.mark.parametrize("sizes", ["6 3", "6 6 3"])
@pytest.mark.parametrize("columns", [None, "0,1"])
def test_the_sizes_of_a_matrix_without_its_banner_are_no_edge(saved, recwarn, sizes, columns):
    graph = lowloss.read_graph(saved(f"{sizes}\n2 1\n3 2\n3 1\n", "a.mtx"), columns)
    assert nx.utils.edges_equal(graph.edges, [(1, 2), (1, 3), (2, 3)])
    assert len(recwarn) == (columns is None)


def test_konect_removes_an_edge_with_minus_one_in_order_of_time(saved):
    path = saved("% sym dynamic\n2 1 -1 300\n1 2 +1 100\n3 4 +1 200\n", "out.net")
    assert edges(path) == {(3, 4): 1}
    assert lowloss.read_updates(path) == [(1, 2, 1), (3, 4, 1), (2, 1, 0)]


@pytest.mark.parametrize(
    "first", [",".join("1" * 3000), "1,2" + "," * 3000, "u,v" + ",x" * 3000], ids=len
)
def test_a_wide_first_row_does_not_take_quadratic_memory(saved, monkeypatch, first):
    monkeypatch.delattr("pandas.read_csv")  # it would pad every row to that width
    path = saved(first + "\n1,2" * 3000)
    if first.startswith("1,1"):
        with pytest.raises(ValueError, match=r"line 1: 3,000 fields where 3 were expected"):
            edges(path)
    else:
        assert edges(path) == {(1, 2): 1}


@pytest.mark.parametrize("row", range(1, 6))
def test_a_late_oddity_is_noticed(saved, row):
    lines = ["u,v,w", *(f"{i},{i + 1},1" for i in range(6))]

    def with_row(text):
        return saved("\n".join([*lines[: row + 1], text, *lines[row + 1 :]]))

    assert edges(with_row("1.50,x,2"))["1.50", "x"] == 2
    with pytest.raises(ValueError, match=f"line {row + 2}: 4 fields"):
        lowloss.read_graph(with_row("1,2,1,5"))


def test_two_words_above_three_columns_are_a_title(saved, seen):
    with pytest.warns(UserWarning) as caught:
        edges = seen(saved("Road network\n10 20 5\n20 30 7\n30 40 5\n", "roads.txt"))
    assert edges == {(10, 20): 5, (20, 30): 7, (30, 40): 5}
    assert any("skipped as a title" in str(each.message) for each in caught)
