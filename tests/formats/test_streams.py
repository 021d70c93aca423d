"""Streams in the layouts that people have. A wrong reading may be a default, but never silent."""

import ast
import random
import re
import warnings
from datetime import UTC, datetime

import pytest

import lowloss
from lowloss.formats.reading import Options
from lowloss.formats.text.source import load
from lowloss.formats.update_files import parse_contacts

pytestmark = pytest.mark.filterwarnings("error")

DRAWS = 8
EPOCH = 1_700_000_000
TIMES = {
    "small": str,
    "unix": lambda t: str(EPOCH + t),
    "milliseconds": lambda t: str((EPOCH + t) * 1000),
    "dates": lambda t: datetime.fromtimestamp(EPOCH + t, UTC).strftime("%Y-%m-%dT%H:%M:%S"),
}
NAMES = [
    {"u": "source", "v": "target", "w": "weight", "t": "time", "act": "action", "end": "until"},
    {"u": "From", "v": "To", "w": "score", "t": "start_time", "act": "op", "end": "end_time"},
    {"u": "giver", "v": "taker", "w": "kilos", "t": "Start", "act": "kind", "end": "End"},
]
ORDERS = [
    *("u v w", "u v w t", "t u v", "t u v w", "u v t w", "u v t"),
    *("act u v", "act u v w", "t act u v", "t u v act", "u v w act", "act u v w t"),
    *("u v t end", "u v w t end", "t end u v"),
]


def stream(order, rng):
    """Return a file, its rows as dictionaries, and the option that describes its columns."""
    order = order.split()
    vertices = rng.choice([range(6), range(500, 506), ["Al", "Bo", "Cy", "Di", "Ed"]])
    verbs = rng.choice([("add", "remove"), ("+", "-"), ("INSERT", "DELETE"), "10"])
    names = rng.choice([None, *NAMES])
    # Without a name, a small time after the ends is a weight by definition.
    unmarked = names is None and order[2] == "t"
    clock = TIMES[rng.choice(list(TIMES)[unmarked:])]
    rows, present, now = [], [], 0
    for _ in range(rng.choice([8, 30, 260])):
        now += rng.randint(1, 9)
        deletes = "act" in order and len(present) > 2 and rng.random() < 0.5
        u, v = present.pop(rng.randrange(len(present))) if deletes else rng.sample(vertices, 2)
        present += [(u, v)] * (not deletes)
        weight = rng.randint(2, 99) if "w" in order else 1
        rows.append({"u": u, "v": v, "w": weight, "t": now, "end": now + rng.randint(1, 40)})
        rows[-1]["act"] = deletes
    spelt = {"t": clock, "end": clock, "act": verbs.__getitem__}
    lines = [[spelt.get(part, str)(row[part]) for part in order] for row in rows]
    lines[:0] = [[names[part] for part in order]] if names else []
    delimiter = rng.choice(",\t; ")
    parts = {"u": "u", "v": "v", "w": "weight", "t": "time", "act": "action", "end": "end"}
    chosen = sorted(order, key=list(parts).index)
    columns = ",".join(f"{parts[part]}={order.index(part)}" for part in chosen)
    text = "".join(delimiter.join(line) + "\n" for line in lines)
    return text, rows, columns, clock is TIMES["milliseconds"]


def states(updates):
    """The graph after each update."""
    graph = {}
    for u, v, w in updates:
        graph[frozenset((u, v))] = w
        yield {pair: weight for pair, weight in graph.items() if weight}


def alive(rows, moment):
    graph = {}
    for row in rows:
        if row["t"] <= moment < row["end"]:
            pair = frozenset((row["u"], row["v"]))
            graph[pair] = graph.get(pair, 0) + row["w"]
    return graph


def passes_through(updates, rows, last):
    """Tell whether the updates give the graph of each moment in turn, and end at the ``last``."""
    graphs = list(states(updates))
    moments = sorted(t for t in {row[part] for row in rows for part in ("t", "end")} if t <= last)
    later = iter(graphs)
    return graphs[-1] == alive(rows, last) and all(alive(rows, t) in later for t in moments)


def assert_right_or_advised(read, is_right, columns):
    """Read without options; if that is wrong, it must say so, and offer a way that is right."""
    assert is_right(read(columns)[0])
    try:
        updates, doubts = read(None)
    except ValueError as refusal:
        assert "by name or by position" in str(refusal)
        return
    if not is_right(updates):
        offered = re.findall(r"columns=('[^']*')", " ".join(doubts))
        assert any(is_right(read(ast.literal_eval(choice))[0]) for choice in offered), doubts


@pytest.mark.parametrize("seed", range(DRAWS))
@pytest.mark.parametrize("order", ORDERS)
def test_a_stream_is_read_rightly_or_the_right_reading_is_offered(saved, order, seed):
    text, rows, columns, _ = stream(order, random.Random(f"{order} {seed}"))

    def read(choice):
        with warnings.catch_warnings(record=True, action="always") as told:
            return lowloss.read_updates(saved(text), columns=choice), [str(x.message) for x in told]

    def is_right(updates):
        if "end=" in columns:
            return passes_through(updates, rows, max(row["end"] for row in rows) - 1)
        return updates == [(row["u"], row["v"], 0 if row["act"] else row["w"]) for row in rows]

    assert_right_or_advised(read, is_right, columns)


@pytest.mark.parametrize("seed", range(DRAWS))
@pytest.mark.parametrize("order", ["u v t", "u v w t", "t u v", "t u v w", "u v t w"])
def test_contacts_are_read_rightly_or_the_right_reading_is_offered(saved, order, seed):
    text, rows, columns, in_milliseconds = stream(order, random.Random(f"{order} {seed}"))
    window = 3 + seed % 5
    rows = [row | {"end": row["t"] + window} for row in rows]

    def read(choice):
        source = load(saved(text), Options(purpose="contacts", columns=choice))
        found = parse_contacts(source, str(window * 1000**in_milliseconds))
        ends = ([found.labels[at] for at in end] for end in (found.u, found.v))
        return list(zip(*ends, found.w.tolist(), strict=True)), source.doubts

    assert_right_or_advised(read, lambda x: passes_through(x, rows, rows[-1]["t"]), columns)


IN_AND_OUT = [("p", "q", 1), ("r", "s", 1), ("p", "q", 0)]


@pytest.mark.parametrize(
    ("text", "updates"),
    [
        ("u,v,action\n", []),
        ("u,v,start,end\n", []),
        ("+ p q\n+ r s\n- p q\n", IN_AND_OUT),
        ("what,who,whom\nlink,p,q\nlink,r,s\nunlink,p,q\n", IN_AND_OUT),
        ("op,u,v\nA,p,q\nA,r,s\nD,p,q\n", IN_AND_OUT),
        ("who,whom,on\np,q,2031-01-05\nr,s,2031-02-05\n", IN_AND_OUT[:2]),
        ("2031-01-05,p,q\n2031-02-05,r,s\n", IN_AND_OUT[:2]),
        ("add p q 2.5\ndel p q\n", [("p", "q", 2.5), ("p", "q", 0)]),
        ("u,v,w,op\np,q,4,add\np,q,NA,remove\n", [("p", "q", 4), ("p", "q", 0)]),
        ("u,v,start,end\nr,s,2,\np,q,1,3\n", IN_AND_OUT),
        ("u,v,start,end\np,q,5,5\nr,s,6,7\n", [("p", "q", 1), ("p", "q", 0), ("r", "s", 1)]),
        ("u,v,from,to\np,q,01/02/2031,13/02/2031\nr,s,03/02/2031,01/03/2031\n", IN_AND_OUT),
        ("start,end,km\n1,2,7\n2,3,4\n", [(1, 2, 7), (2, 3, 4)]),
        ("nurse,day,hours\nAl,1,7\nBo,2,4\n", [("Al", "1", 7), ("Bo", "2", 4)]),
        ("0 1 5\n1 2 3\n0 1 0\n", [(0, 1, 5), (1, 2, 3), (0, 1, 0)]),
        ("p q 1 10\nr s 1 20\np q 0 30\n", IN_AND_OUT),
        ("1 2 {'weight': 3}\n1 3 {'weight': 4}\n", [(1, 2, 3), (1, 3, 4)]),
    ],
)
def test_one_reading_fits_and_nothing_is_said(saved, text, updates):
    assert lowloss.read_updates(saved(text)) == updates


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u,v,action\np,q,joined\n", "line 2: 'joined' in 'action' neither inserts"),
        ("u,v,start,end\np,q,1,4\nr,s,5,2\n", "line 3: the edge ends before it starts"),
        ("u,v,start,end\np,q,1,4\nr,s,5,soon\n", "line 3: time 'soon' is not a number"),
        ("p,q,2\nq,r,1,5\nr,s,3\n", "line 2: 4 fields where 3 were expected"),
        ("1,700,000,000\t4\t5\n1,700,000,009\t5\t6\n", "time = column 0"),
        ("u,v,w,is_deleted\np,q,3,0\np,q,3,1\n", "a 1 in 'is_deleted' was not read as"),
        ("op,u,v\n0,p,q\n0,r,s\n1,p,q\n", "most deleted edges were never inserted"),
        ("u,v,state\n" + "p,q,new\n" * 300 + "p,q,removed\n", "'state' says 'removed'"),
        ("1 5 6\n" * 300 + "0 5 6\n", "action = column 0"),
        ("Al,2031-01-05,7\nBo,2031-01-06,4\n", "v = column 1, weight = column 2"),
        ("u,v,start,duration\np,q,1,2\nr,s,2,9\n", "duration = 'duration'"),
    ],
)
def test_what_could_lose_a_deletion_or_a_time_is_told(saved, text, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        lowloss.read_updates(saved(text), strict=True)


def test_a_time_that_is_asked_for_checks_the_order_and_does_not_change_it(saved):
    path = saved("p,q,0,9\nr,s,1,5\np,q,1,2\n")
    with pytest.warns(lowloss.InputWarning, match="not in order of time"):
        assert lowloss.read_updates(path, columns="0,1,2,time=3") == IN_AND_OUT[::-1]


def test_a_stream_that_is_read_as_one_graph_is_questioned(saved, seen):
    with pytest.warns(lowloss.InputWarning, match="says 'remove', but every row was read as"):
        seen(saved("u,v,w,op\np,q,3,add\np,q,3,remove\n"))
    assert seen(saved("u,v,w,sign\np,q,3,+\nq,r,2,-\n")) == {("p", "q"): 3, ("q", "r"): 2}
