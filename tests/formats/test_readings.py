"""A table is read in silence if one reading fits. Otherwise each option that is offered works."""

import io
import re
import shlex
from datetime import timedelta
from itertools import product
from random import Random

import numpy as np
import pandas as pd
import pytest

import lowloss
from lowloss.cli import main
from lowloss.formats.tables import names
from lowloss.formats.text import limits

pytestmark = pytest.mark.filterwarnings("error")

GRID = "--matrix --two-sided"
BAKERS = "Baker,rye,bun,pie\nIvy,4,11,6\nOle,9,3,1\nUna,2,8,14\n"  # at most 34, at least 11


def with_column(name, *cells):
    rows = zip(BAKERS.split(), (name, *cells), strict=True)
    return "".join(f"{row},{cell}\n" for row, cell in rows)


@pytest.fixture
def match(saved, capsys):
    """Run the command on some text; return the weight, and the warnings or the error."""

    def run(text, flags=""):
        with pytest.raises(SystemExit):
            main(["match", str(saved(text)), "--eps", "0", *shlex.split(flags)])
        out, err = capsys.readouterr()
        weight = re.match(r"weight: +(\S+)", out)
        return weight and float(weight[1]), re.findall(r"(?:warning|error): (.*)", err)

    return run


# The text and flags; what the warning says; the weight by default, and by the other option.
DOUBTS = {
    "a square of numbers": ("70,15,41\n42,45,60\n30,22,31\n", "", "may be a matrix", 132, 60),
    "jobs named like ends": ("Pupil,Start,End\nIvy,7,2\nOle,3,9\n", "--two-sided", "matrix", 2, 16),
    "a mean": (with_column("Avg", 7, 4.3, 8), GRID, "'Avg' was read as a summary", 34, 34),
    "a sum": (with_column("Total", 21, 13, 24), GRID, "'Total' was read as a summary", 34, 44),
    "the least": (with_column("Best", 4, 1, 2), f"{GRID} --minimize", "'Best'", 7, 11),
    "the greatest": (with_column("Max", 11, 9, 14), GRID, "may be a summary", 34, 34),
    "two summaries": (BAKERS + "Summe,15,22,21\nMittel,5,7.3,7\n", GRID, "'Summe' and", 45, 34),
    "a second table": (BAKERS + "\nX,0,0,50\nY,0,1,0\n", GRID, "another table", 70, 34),
    "and a note": (BAKERS + ",,,\nX,0,0,50\nY,0,1,0\nZ,1,0,0\n", GRID, "from line 6", 70, 34),
    "staff numbers": (with_column("badge", 740, 512, 903), GRID, "may be labels", 923, 34),
    "NA as a name": ("NA,EU,AS\n40,5,8\n2,12,6\n7,8,3\n", GRID, "the column 'NA'", 55, 20),
    "NA as a gap": ("from,to,weight\nIvy,Ole,2\nUna,NA,9\n", "", "may be a gap", 11, 2),
    "numbered sides": ("book,shelf,fit\n0,1,5\n1,0,6\n1,2,1\n2,0,2\n", "", "two sides", 6, 11),
    "a number twice": ("book,shelf,fit\n7,7,5\n7,9,2\n4,9,3\n5,9,1\n", "", "two sides", 3, 8),
    "a cost": ("u,v,Total cost (EUR)\na,b,9\na,c,2\n", "", "were maximised", 9, 2),
    "a rank": ("pupil,club,rank\nIvy,art,1\nIvy,gym,2\n", "--two-sided", "maximised", 2, 1),
    "a matrix of costs": (BAKERS.replace("Baker", "Cost"), GRID, "were maximised", 34, 11),
    "a year": ("source,target,year\na,b,1990\nc,d,1991\n", "", "column 'year'", 2, 3981),
    "words above words": ("Tutor,Pupil\nIvy,Ole\nUna,Rex\n", "", "may be names", 3, 2),
    "Unix times first": ("1700000000 5 6\n1700000009 7 8\n", "", "may be times", 14, 2),
    "Unix times last": ("u,v,when\na,b,1700000000\n", "", "may be times", 1700000000, 1),
    "dates first": ("2031-01-05,5,6\n2031-01-06,7,8\n", "", "may be times", 14, 2),
    "small times first": ("20 5 6\n40 6 7\n60 5 6\n80 5 6\n", "--combine sum", "times", 13, 3),
}


@pytest.mark.parametrize("case", DOUBTS)
def test_both_options_that_a_warning_offers_work(match, case):
    text, flags, doubt, default, other = DOUBTS[case]
    weight, (said,) = match(text, flags)
    assert weight == default
    assert doubt in said
    confirm, reverse = re.search(r"; give (.*) to confirm, or else (.*)", said).groups()
    assert match(text, f"{flags} {confirm} --strict") == (default, [])
    assert match(text, f"{flags} {reverse} --accept asymmetry --strict") == (other, [])


@pytest.mark.parametrize("height", [2, 3, 5, 31, 32, 33, 250])
@pytest.mark.parametrize("scale", [1, 1000])
def test_the_doubt_about_a_narrow_matrix_depends_on_no_size(saved, height, scale):
    cells = np.random.default_rng(height).integers(1, 99, (height, 3)) * [1, 1, scale]
    text = "".join(",".join(map(str, row)) + "\n" for row in cells)
    for table in (saved(text), cells, cells.tolist(), pd.DataFrame(cells)):
        with pytest.raises(ValueError, match="may be a matrix"):
            lowloss.read_graph(table, two_sided=True, strict=True)


HEADERS = [
    "Tutor,Pupil,Match",
    "quien,con,peso",
    "from,to,km",
    "donor,recipient,gain",
    "gene 1,gene 2,r",
    "x_id,y_id,fit",
]


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("ends", [["Ivy", "Ole", "Una", "Rex"], [11, 12, 15, 19]])
@pytest.mark.parametrize("extra", ["", "a title", "a remark"])
def test_an_ordinary_edge_list_is_read_in_silence_whatever_its_header(
    saved, seen, header, ends, extra
):
    rng = Random(header)
    edges = {(u, v): rng.randint(1, 99) for u, v in product(ends, ends) if u < v}
    lines = [header, *(f"{u},{v},{w}" for (u, v), w in edges.items())]
    text = "".join(line + ",fine" * (extra == "a remark") + "\n" for line in lines)
    assert seen(saved("Our pairs\n" * (extra == "a title") + text)) == edges
    assert seen(pd.read_csv(io.StringIO(text))) == edges


@pytest.mark.parametrize(
    ("text", "flags", "weight"),
    [
        ("x_id,y_id,fit\n1,1,4\n1,2,9\n2,1,7\n2,2,1\n", "--two-sided", 16),
        ("1,1,4.5\n1,2,9.5\n2,1,7.0\n", "--two-sided", 16.5),
        ("# source target weight\n1 1 4\n1 2 9\n2 1 7\n", "--two-sided", 16),
        (BAKERS, "--two-sided", 34),
        (BAKERS.replace("\n", "\n\n"), GRID, 34),
        (BAKERS.replace("Ole", "Max"), GRID, 34),
        (BAKERS.replace("Ivy", '"Ivy\nLee"'), GRID, 34),
        ("u,v,w\n1,2,4\n\uff11,3,5\n", "", 5),
        ("     [,1] [,2]\n[1,]    4   11\n[2,]    9    3\n", GRID, 20),
        ("u,v,cost saving\na,b,9\na,c,2\n", "", 9),
        ("u,v,cost\na,b,9\na,c,2\n", "--weight cost", 9),
        (with_column("ovens", 30, 10, 10) + "need,50,50,50,\n", f"{GRID} --ignore need,ovens", 34),
        (with_column("note", "new", "ill", "ok"), "--two-sided --ignore note", 34),
        (with_column('"a, b"', 30, 10, 10), f"""{GRID} --ignore '"a, b"'""", 34),
        ("no,name,rye,bun\n1,Ivy,4,11\n2,Ole,9,3\n", f"{GRID} --ignore no", 20),
        ("u,v,age,km\na,b,40,2\nc,d,50,3\n", "--ignore age", 5),
        ("u,v,w\na,b,4\nc,d,3\nTotal,,7\n", "--ignore Total", 7),
    ],
)
def test_one_reading_fits_and_nothing_is_said(match, text, flags, weight):
    assert match(text, flags) == (weight, [])


@pytest.mark.parametrize(
    ("text", "matrix", "edges"),
    [
        (",,0\nIvy,rye,4\nIvy,bun,2\n", False, {("Ivy", "rye"): 4, ("Ivy", "bun"): 2}),
        (",,n\n7,8,4\n7,9,2\n7,6,1\n", False, {(7, 8): 4, (7, 9): 2, (7, 6): 1}),
        (
            ",rye,bun\nIvy,TRUE,FALSE\nOle,False,True\n",
            True,
            {("Ivy", "rye"): 1, ("Ole", "bun"): 1},
        ),
        ("who,art,art\nIvy,1,1\nOle,0,0\n", True, {("Ivy", "art"): 1, ("Ivy", "art.1"): 1}),
    ],
)
def test_a_file_and_its_pandas_table_give_the_same_edges(saved, seen, text, matrix, edges):
    for table in (saved(text), pd.read_csv(io.StringIO(text))):
        assert (
            seen(lowloss.read_graph(table, matrix=matrix, two_sided=True), two_sided=True) == edges
        )


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (BAKERS, f"{GRID} --ignore tart", "no row or column is named 'tart'"),
        (with_column("note", "new", "ill", "ok"), GRID, "'new'.*give --ignore note"),
        (BAKERS.replace("8", "True"), GRID, "'True', is not a number"),
        ("u,v,w\na,b,4\n", "--ignore a", "every row is ignored"),
        ("u,v,w\nx,y,1\na,b,4\nc,d,far\n", "--ignore x", "line 4.*'far'"),
        ("who,art,art\nIvy,1,2\nOle,3,4\n", GRID, "more than one column labelled 'art'"),
        ("u,v,w\na,b,4\nc,d,3\nTotal,,7\n", "", "line 4.*a total.*--footer 1"),
        ("u,v,w\na,b,4\nc,d,3\n\nx,y,z\ne,f,1\n", "", "another table, give --footer 2"),
        ("who,crawl,fly\nIvy,1:14,1:05\nOle,1:02,1:12\n", GRID, "'1:14'.*in seconds"),
        ("who,first,second\nIvy,art,gym\nOle,gym,art\n", "--two-sided", "Ranked choices"),
    ],
)
def test_an_error_names_its_cause(match, text, flags, cause):
    weight, (said,) = match(text, flags)
    assert weight is None
    assert re.search(cause, said)


def test_costs_are_remembered_until_it_is_known_what_is_sought(saved):
    path = saved(BAKERS.replace("Baker", "Cost"))
    frame = pd.read_csv(path, index_col=0)
    for graph in (lowloss.read_graph(path, two_sided=True), lowloss.from_matrix(frame, True)):
        assert lowloss.min_weight_matching(graph).weight == 11
        with pytest.warns(lowloss.InputWarning, match="'Cost', but were maximised"):
            lowloss.max_weight_matching(graph)
    for graph in (
        lowloss.from_matrix(-frame, True),
        lowloss.from_matrix(frame, True, accept="costs"),
    ):
        assert len(lowloss.max_weight_matching(graph, maxcardinality=True)) == 3


def test_a_pandas_table_leaves_out_what_is_ignored(seen):
    frame = pd.DataFrame({"rye": [4, 9, 1], "note": ["a", None, "c"]}, ["Ivy", "Ole", "need"])
    graph = lowloss.from_matrix(frame, two_sided=True, ignore="need, note")
    assert seen(graph) == {("Ivy", "rye"): 4, ("Ole", "rye"): 9}


def test_the_work_on_a_header_is_linear_in_its_width(saved, monkeypatch):
    class Counting(tuple):
        asked = 0

        def __contains__(self, name):
            Counting.asked += 1
            return super().__contains__(name)

    monkeypatch.setattr(names, "_ROW_NUMBER", Counting(names._ROW_NUMBER))
    header = ",".join(f"x{at}" for at in range(500))
    with pytest.warns(lowloss.InputWarning, match="'x1'"):
        lowloss.read_graph(saved(f"Tutor,Pupil,{header}\nIvy,Ole{',1' * 500}\n"))
    assert 0 < Counting.asked < 20 * 500


def test_the_empty_rows_of_a_workbook_cost_no_writing(tmp_path, monkeypatch, seen):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["a", "b", 2])
    book.active.append(["c", "d", 3])
    book.active.merge_cells("A2:A3")
    for column, value in enumerate(["e", "f", timedelta(minutes=1)], 1):
        book.active.cell(50_000, column, value)
    book.active.cell(3, 2, "g")
    book.save(path := tmp_path / "far.xlsx")
    pieces, write = [], limits.Collector.write
    monkeypatch.setattr(limits.Collector, "write", lambda *x: pieces.append(write(*x)))
    with pytest.raises(ValueError, match=r"line 50000: edge \('e', 'f'\)"):
        seen(path)
    assert len(pieces) < 10
    assert ("c", "g") in seen(lowloss.read_graph(path, footer=1, missing=1))
