"""Draw a graph, a matrix or a stream, save it as real programs do, and read it back by every route.

Without options, the result is the true graph, or else there is a warning or an error. With the
options that describe the file, it is the true graph and nothing is said.
Set LOWLOSS_ROUND_TRIPS to try more seeds.
"""

import io
import os
import warnings
from contextlib import suppress
from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import mmwrite
from scipy.sparse import coo_array

import lowloss
from lowloss.formats import as_graph

SEEDS = range(int(os.environ.get("LOWLOSS_ROUND_TRIPS", 100)))
WORDS = [
    "Ann",
    "Bo",
    "Cy",
    "Di",
    "Ed",
    "Flo",
    "Gus",
    "Hal",
    "Ida",
    "Jo",
    "Kim",
    "Lu",
    "Mo Li",
    "Zoë",
]


def draw_labels(rng, count, stem):
    return rng.choice(
        [
            list(range(count)),
            list(range(1, count + 1)),
            rng.sample(range(200, 999), count),
            [f"{stem}{at}" for at in range(count)],
            [rng.choice(WORDS) + "xyz"[at % 3] * (at // 3 + 1) for at in range(count)]
            if count > len(WORDS)
            else rng.sample(WORDS, count),
            [chr(ord("P") + at % 11) * (at // 11 + 1) for at in range(count)],
        ]
    )


def draw_weights(rng):
    return rng.choice(
        [lambda: rng.randint(1, 9), lambda: rng.randint(1, 99), lambda: rng.randint(1, 999) / 8.5]
    )


def outcome(read, two_sided):
    """Return the edges by the text of their labels, or None if refused, and all that was said."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            graph = as_graph(read(), two_sided=two_sided)
        except ValueError as refusal:
            return None, [str(refusal)]
    pairs = (((graph.labels[u], graph.labels[v]), w) for u, v, w in graph.edges())
    return by_text(dict(pairs), two_sided), [str(warning.message) for warning in said]


def by_text(edges, two_sided):
    order = tuple if two_sided else frozenset
    return {order(map(str, pair)): pytest.approx(w, rel=1e-12) for pair, w in edges.items()}


def check(truth, two_sided, guessed, told):
    truth = {pair: w.expected for pair, w in by_text(truth, two_sided).items()}
    for route, read in guessed.items():
        edges, said = outcome(read, two_sided)
        assert said or edges == truth, f"{route} misread in silence"
    for route, read in told.items():
        assert outcome(read, two_sided) == (truth, []), route


def save_table(rng, folder, table, header, index):
    """Return the path, its number of notes, and how pandas would read it back."""
    kind = rng.choices(["csv", "xlsx", "parquet"], [8, 1, 1 * header])[0]
    path = folder / f"table.{kind}"
    if kind == "parquet":
        pytest.importorskip("pyarrow")
        table.rename(columns=str, index=str).to_parquet(path, index=index)
        return path, 0, lambda: pd.read_parquet(path)
    title, notes = header and rng.random() < 0.25, int(rng.random() < 0.25)
    if kind == "xlsx":
        pytest.importorskip("openpyxl")
        with pd.ExcelWriter(path, engine="openpyxl") as book:
            table.to_excel(book, header=header, index=index, startrow=2 * title)
            sheet = book.sheets["Sheet1"]
            sheet["A1"] = "Results for May" if title else sheet["A1"].value
            if notes:
                sheet.cell(sheet.max_row + 2, 1, "Source: our own survey")
        return path, notes, lambda: pd.read_excel(path)
    sep, decimal = rng.choice([(",", "."), (",", "."), ("\t", "."), (";", ",")])
    text = table.to_csv(sep=sep, decimal=decimal, header=header, index=index)
    padding = sep * (table.shape[1] + index - 1) * rng.randrange(2)  # as a spreadsheet saves
    text = f"Results for May{padding}\n{padding}\n" * title + text
    text += f"{padding}\nSource: our own survey{padding}\n" * notes
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    path.write_text(text, encoding, newline=rng.choice(["\n", "\r\n"]))
    return path, notes, lambda: pd.read_csv(path, sep=sep, decimal=decimal, encoding=encoding)


# The numbers of rows and columns. A tall or a tiny matrix has the width of an edge list.
SHAPES = {
    "usual": (range(3, 8), range(3, 8)),
    "tall": (range(28, 70), (2, 3)),
    "tiny": ((2, 3), (2, 3)),
}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_matrix_saved_as_a_table(tmp_path, seed):
    rng = Random(seed)
    shape = rng.choices(list(SHAPES), [2, 1, 1])[0]
    height, width = map(rng.choice, SHAPES[shape])
    two_sided, weight = shape == "tall" or rng.random() < 0.6, draw_weights(rng)
    rows = draw_labels(rng, height if two_sided else max(height, 3), "w")
    columns = draw_labels(rng, width, "j") if two_sided else rows
    cells = np.array([[weight() for _ in columns] for _ in rows])
    if not two_sided:
        cells = np.triu(cells, 1) + np.triu(cells, 1).T
    table = pd.DataFrame(cells, rows, columns)
    table.index.name = rng.choice([None, "worker", "Mitarbeiter"])
    header, index = rng.random() < 0.8, rng.random() < 0.7
    totals = header and index and two_sided and rng.random() < 0.3
    if totals:
        table.loc[rng.choice(["Total", "Summe"])] = table.sum()
    elif header and index and rng.random() < 0.3:
        long = table.rename_axis(index="worker", columns="job").stack().rename("score")
        table = long.reset_index().pivot_table(index="worker", columns="job")
        table = table["score"] if rng.random() < 0.5 else table
    if not header and not (index and not two_sided):
        columns = range(len(columns))
    if not index and not (header and not two_sided):
        rows = range(len(rows))
    pairs = product(*map(range, cells.shape)) if two_sided else combinations(range(len(rows)), 2)
    truth = {(rows[i], columns[j]): cells[i, j] for i, j in pairs}
    if table.columns.nlevels > 1:
        path, notes, by_pandas = tmp_path / "pivot.csv", 0, lambda: pd.read_csv(path)
        table.to_csv(path)
    else:
        path, notes, by_pandas = save_table(rng, tmp_path, table, header, index)
    options = {"header": header, "labels": index, "footer": notes, "totals": totals}
    guessed = {
        "path": lambda: path,
        "matrix": lambda: lowloss.read_graph(path, matrix=True, two_sided=two_sided),
        "pandas": by_pandas,
        "pandas, matrix": lambda: lowloss.from_matrix(by_pandas(), two_sided),
    }
    told = {"path": lambda: lowloss.read_graph(path, matrix=True, two_sided=two_sided, **options)}
    if header and index:
        flat = table["score"] if table.columns.nlevels > 1 else table
        labels = None if flat.index.name or list(flat.index) != list(range(len(flat))) else False
        told["table"] = lambda: lowloss.from_matrix(flat, two_sided, labels=labels, totals=totals)
    if not header and not index:
        guessed |= {"array": lambda: cells, "lists": cells.tolist}
        told["array"] = lambda: lowloss.from_matrix(cells, two_sided)
        told["lists"] = lambda: lowloss.from_matrix(cells.tolist(), two_sided)
    check(truth, two_sided, guessed, told)


def draw_edges(rng, two_sided):
    firsts = draw_labels(rng, rng.choice([3, 4, 5, 6, 7, 20]), "w")
    seconds = draw_labels(rng, rng.randint(3, 7), "j") if two_sided else firsts
    pairs = list(product(firsts, seconds) if two_sided else combinations(firsts, 2))
    chosen, weight = (
        rng.sample(pairs, min(rng.choice([2, 3, 4, 9, 31, 32, 99]), len(pairs))),
        draw_weights(rng),
    )
    return {pair: weight() for pair in (sorted(chosen) if rng.random() < 0.5 else chosen)}


@pytest.mark.parametrize("seed", SEEDS)
def test_edges_saved_as_a_table(tmp_path, seed):
    rng = Random(seed)
    two_sided = rng.random() < 0.4
    truth = draw_edges(rng, two_sided)
    names = rng.choice(
        [
            ["source", "target", "weight"],
            ["worker", "job", "score"],
            ["wer", "mit", "wie"],
            [0, 1, 2],
        ]
    )
    table = pd.DataFrame([(*pair, w) for pair, w in truth.items()], columns=names)
    header, index = rng.random() < 0.75, rng.random() < 0.3
    if header and names[0] and rng.random() < 0.3:
        table["remark"] = rng.choice(["fine", 2024])
    path, notes, by_pandas = save_table(rng, tmp_path, table, header, index)
    columns = [at + index for at in range(3)]
    options = {"header": header, "footer": notes, "totals": False, "two_sided": two_sided}
    guessed = {"path": lambda: path, "pandas": by_pandas, "table": lambda: table}
    guessed["lists"] = table.iloc[:, :3].astype(object).to_numpy().tolist
    told = {
        "columns": lambda: lowloss.read_graph(path, columns, **options),
        "table": lambda: lowloss.read_graph(table, (0, 1, 2), two_sided=two_sided),
    }
    check(truth, two_sided, guessed, told)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_a_stream_saved_as_a_table(tmp_path, seed):
    rng = Random(seed)
    pairs, weight = list(draw_edges(rng, False)), draw_weights(rng)
    truth, present = [], set()
    for _ in range(rng.choice([2, 3, 12, 40, 250])):
        pair = rng.choice(pairs)
        present ^= {pair}
        truth.append((*pair, weight() if pair in present else 0))
    table = pd.DataFrame(truth, columns=["u", "v", "weight"])
    if rng.random() < 0.5:
        verbs = rng.choice([("remove", "add"), "-+", ("DELETE", "INSERT")])
        table.insert(rng.choice([0, 3]), "action", [verbs[w > 0] for w in table.weight])
        table["weight"] = [w or weight() for w in table.weight]
    if rng.random() < 0.5:
        times = 1_700_000_000 + 60 * np.arange(len(table))
        table.insert(rng.choice([0, table.shape[1]]), "time", times)
    columns = ",".join(f"{part}={at}" for at, part in enumerate(table))
    words = {"u": "wer", "v": "mit", "weight": "wie", "action": "was", "time": "wann"}
    table = table.rename(columns=rng.choice([{}, words]))
    header = rng.random() < 0.7
    path, notes, _ = save_table(rng, tmp_path, table, header, index=False)
    expected = [(str(u), str(v), pytest.approx(w)) for u, v, w in truth]

    def read(**options):
        return [(str(u), str(v), w) for u, v, w in lowloss.read_updates(path, **options)]

    assert read(columns=columns, header=header, footer=notes, strict=True) == expected
    with suppress(ValueError):  # it has said so
        assert read(strict=True) == expected


def as_igraph(method):
    def write(graph, path):
        igraph = pytest.importorskip("igraph")
        copy = igraph.Graph.TupleList(
            ((str(u), str(v), w) for u, v, w in graph.edges(data="weight")), weights=True
        )
        copy.vs["id" if method == "write_pajek" else "name"] = copy.vs["name"]
        getattr(copy, method)(str(path))

    return write


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "edgelist": nx.write_edgelist,
    "weighted edgelist": nx.write_weighted_edgelist,
    "igraph graphml": as_igraph("write_graphml"),
    "igraph gml": as_igraph("write_gml"),
    "igraph pajek": as_igraph("write_pajek"),
    "igraph ncol": as_igraph("write_ncol"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_graph_saved_by_a_graph_library(tmp_path, writer):
    for seed in SEEDS[::10]:
        rng, path = Random(seed), tmp_path / "graph"
        scale = rng.choice([1, 1e-7, 1e20])
        edges = draw_edges(rng, False).items()
        truth = {
            tuple(str(x).replace(" ", "_").replace("ë", "e") for x in pair): w * scale
            for pair, w in edges
        }
        WRITERS[writer](nx.Graph((*pair, {"weight": w}) for pair, w in truth.items()), path)
        options = {"names": "name"} if writer in ("igraph graphml", "igraph gml") else {}
        if writer in ("weighted edgelist", "igraph ncol"):
            options = {"edges": True, "header": False, "totals": False}
        guessed = {} if "names" in options else {"path": lambda path=path: path}
        check(truth, False, guessed, {"told": lambda x=path, y=options: lowloss.read_graph(x, **y)})


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_a_matrix_saved_by_scipy(tmp_path, seed):
    rng = Random(seed)
    two_sided, weight, height = rng.random() < 0.5, draw_weights(rng), rng.randint(2, 6)
    width = rng.randint(2, 6) if two_sided else height
    cells = np.array(
        [[weight() * (rng.random() < 0.8) for _ in range(width)] for _ in range(height)]
    )
    cells = cells if two_sided else np.triu(cells, 1)
    truth = {(i + 1, j + 1): cells[i, j] for i, j in zip(*np.nonzero(cells), strict=True)}
    stored = cells if two_sided else rng.choice([cells, cells.T, cells + cells.T])
    mmwrite(stream := io.BytesIO(), rng.choice([np.array, coo_array])(stored))
    (path := tmp_path / "a.mtx").write_bytes(stream.getvalue())
    check(truth, two_sided, {}, {"path": lambda: path})
