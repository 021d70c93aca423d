"""Advice is followed mechanically: it must exist on its command, and lead to the right graph."""

import ast
import json
import random
import re
from pathlib import Path

import pytest

import lowloss
from lowloss.cli import _commands

_VALUE = r"""(?: (?:'(?:[^']|'"'"')*'|[^\s;)]*[^\s;).,]))"""


def options_of(command):
    """Map each option of a command to whether it takes a value."""
    named = (x for x in _commands.commands[command].params if x.param_type_name == "option")
    return {flag: not x.is_flag for x in named for flag in (*x.opts, *x.secondary_opts)}


def advice(command, err):
    """Return each run of options that a warning or an error offers, and whether it confirms."""
    known, found = options_of(command), []
    option = "|".join(f"{flag}\\b(?!-){_VALUE * takes}" for flag, takes in known.items())
    for line in re.findall(r"(?m)^(?:warning|lowloss: error): .*", err):
        assert set(re.findall(r"--[a-z][a-z-]*", line)) <= known.keys(), line
        for offer in re.finditer(
            rf"(leave out )?((?:{option})(?: (?:{option}))*)( to conf)?", line
        ):
            blank = re.search(r"\b(NAME|U,V,WEIGHT|u,v,weight, by)\b", line[offer.start() :][:30])
            if not offer[1] and not blank:
                found.append((offer[2], bool(offer[3])))
    return found


def merged(options, more):
    """Add options to a line. One that is given again replaces the first, but kinds add up."""
    line = f"{options} {more}"
    if len(kinds := re.findall(r"--accept (\S+)", line)) > 1:
        line += f" --accept {','.join(kinds)}"
    return line


def settled_weights(run, command, options, depth=3):
    """Follow all advice, and return the weights of the runs that end with nothing left to say."""
    files = "a.txt proof.json" if command == "verify" else "a.txt --eps 0"
    status, out, err = run(f"{command} {files} --json {options}")
    assert status in (0, 1), err
    if not status and "warning" not in err:
        return {json.loads(out)["weight"]}
    weights = set()
    for more, confirms in advice(command, err) if depth else ():
        line = merged(options, more)
        if confirms and not status:  # it must keep the result, and end the doubt
            _, again, left = run(f"{command} {files} --json {line}")
            assert json.loads(again)["weight"] == json.loads(out)["weight"], (line, left)
            assert f"{more} to confirm" not in left
        weights |= settled_weights(run, command, line, depth - 1)
    return weights


T = 1_700_000_000


@pytest.mark.parametrize(
    ("command", "text", "right"),
    [
        ("replay", f"{T} 4 5\n{T + 1} 6 7\n{T + 2} 4 5\n", 2),
        ("replay --window 2", f"{T} 4 5 x\n{T + 3} 6 7 y\n{T + 4} 6 7 y\n", 2),
        ("replay --window 2", "0 14 15\n3 15 16\n4 15 16\n", 2),
        ("replay --window 2", "giver,taker,season\np,q,1\nr,s,7\nr,s,8\n", 2),
        ("replay --window 2", "u,v,bid,round\np,q,9,1\nr,s,3,7\nr,s,4,8\n", 7),
        ("replay --window 2", "u,v,start,end\np,q,1,9\nr,s,7,9\nr,s,8,9\n", 2),
        ("replay --window 2", "u,v,time,op\np,q,1,add\nr,s,7,add\nr,s,8,remove\n", 2),
        ("replay --window 1h", f"p,q,{T}000\nr,s,{T + 4000}000\n", 1),
        ("replay", "1 14 15\n1 16 17\n1 18 19\n0 14 15\n", 2),
        ("replay", "1 14 15\n1 16 17\n", 2),
        ("replay", "14 15 8 1\n16 17 3 1\n14 15 8 0\n", 3),
        ("replay", "p q 1 8\nr s 1 3\np q 0 0\n", 3),
        ("replay", "p q 1 4\nr s 2 9\nt w 5 9\n", 2),
        ("replay", "u,v,w,time\np,q,0,9\np,q,8,1\nr,s,3,2\n", None),
        ("replay", "u,v,start,duration\np,q,1,2\nr,s,2,9\n", 1),
        ("replay", "u,v,count,km\np,q,1,8\n", 8),
        ("replay", "u,v,w,event\np,q,8,party\n", 8),
        ("replay --columns 0,1,2", "u,v,w,op\np,q,8,add\nr,s,3,add\np,q,8,remove\n", 3),
        ("replay", "p,q,\nr,s,3\n\nmade up by hand\n", 4),
        ("replay", "u,v,w\nAnn,Bo,2\nann,Cy,3\n", 5),
        ("replay", "# 9 2\n1 4 5\n1 6 7\n", 2),
        ("replay", ",p,q,r\np,0,1,2\nq,1,0,3\nr,2,3,0\n", None),
        ("replay", "p,q,3\nsource,target,weight\n", None),
        ("replay", "p\nq\n", None),
        ("match", "u,v,count,km\np,q,1,8\n", 8),
        ("match", "u,v,w,op\np,q,8,add\nr,s,3,remove\n", 11),
        ("match", "0,0,5\n1,1,7\n0,1,1\n", 12),
        ("match --two-sided --minimize", "4,1,3\n2,7,5\n3,2,9\n8,8,1\n", 4),
        ("match --matrix --two-sided", ",x,y\np,9,1\nq,8,5\nTotal,17,6\n", 14),
        ("match", "p,q,\nr,s,3\n\nmade up by hand\n", 4),
        ("match", "u,v,w\np,q,-3\n", -3),
        ("match", f"p,q,{T}\nr,s,{T + 5}\n", 2),
    ],
)
@pytest.mark.filterwarnings("always")
def test_following_the_advice_gives_the_right_graph(run, command, text, right):
    """``right`` is None where only another file would do."""
    name, _, options = command.partition(" ")
    Path("a.txt").write_text(text)
    status, _, err = run(f"{name} a.txt {options}")
    assert status or "warning" in err, "this case needs no advice"
    weights = settled_weights(run, name, options)
    assert right is None or right in weights


def test_the_advice_of_verify_settles_what_it_took(run):
    Path("a.txt").write_text("u,v,w\np,q,4\nq,r,7\n")
    run("match a.txt --two-sided --edges --certificate proof.json")
    assert settled_weights(run, "verify", "") == {11}


CELLS = [
    *(["0", "1"], ["1", "2", "3"], ["5", "40", "7.5", ""], ["p", "q", "r", "P p", "p P"]),
    *(["+", "-"], ["add", "remove"], [str(T), str(T + 9)], ["2031-01-05", "2031-02-07"]),
]
NAMES = [
    "u",
    "v",
    "source",
    "target",
    "weight",
    "cost",
    "km",
    "time",
    "Year",
    "start",
    "end",
    "op",
    "id",
    "Total",
    "job",
    "worker",
]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.filterwarnings("always")
def test_no_table_draws_advice_that_its_command_lacks(run, seed):
    rng = random.Random(seed)
    kinds = rng.choices(CELLS, [2, 6, 4, 3, 1, 1, 1, 1], k=rng.randint(2, 5))
    rows = [rng.sample(NAMES, len(kinds))] * rng.randint(0, 1)
    rows += [list(map(rng.choice, kinds)) for _ in range(rng.randint(2, 6))]
    Path("a.txt").write_text("".join(",".join(row) + "\n" for row in rows))
    for command, options in (("match", ""), ("replay", ""), ("replay", "--window 2")):
        settled_weights(run, command, options, depth=1)


def test_every_option_in_the_text_of_a_message_exists():
    """This covers the messages that no case above provokes."""
    known = {flag for command in _commands.commands for flag in options_of(command)}
    root, named = Path(lowloss.__file__).parent, set()
    for path in (x for part in ("cli", "engine", "formats") for x in (root / part).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                named.update(re.findall(r"(?<![\w<!-])--[a-z][a-z-]*[a-z]\b(?!-)", node.value))
            elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "spell":
                named.update(f"--{x.arg.replace('_', '-')}" for x in node.keywords if x.arg)
    assert len(named) > 20
    assert named - known == {"--help"}
