import csv
import io
import json
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import lowloss
from lowloss.experiments.harness.paths import project_root

ROOT = project_root()
PARTNERS, UPDATES = "data/samples/partners.csv", "data/samples/updates.csv"


@pytest.mark.parametrize("method", ["engine", "framework", "duan-pettie"])
def test_each_method_gives_a_result_that_verifies(run, method):
    status, out, _ = run(f"match {PARTNERS} --method {method} --certificate proof.json --json")
    result = json.loads(out)
    assert (status, result["weight"]) == (0, 18.5)
    assert result["ratio"] == result["weight"] / result["upper_bound"]
    status, out, _ = run(f"verify {PARTNERS} proof.json --json")
    assert (status, json.loads(out)) == (0, result | {"from_certificate": {}})


def test_verify_reads_the_graph_as_match_did_and_notices_a_change(run):
    Path("wide.csv").write_text("0,a,b,x,y\n1,b,a,x,y\n2,b,c,x,y\n")
    run("match wide.csv --columns 1,2 --combine sum --certificate proof.json")
    assert run("verify wide.csv proof.json")[0] == 0
    Path("wide.csv").write_text("0,a,b,x,y\n1,b,a,x,y\n2,d,e,x,y\n")
    status, out, err = run("verify wide.csv proof.json")
    assert (status, out) == (1, "")
    assert "not verified: the duals are infeasible" in err


COSTS = "from,to,cost\na,b,0\nb,c,-2\nc,d,9\nd,a,5\nd,e,7\nb,a,8\n"
SCORES = "u,v,score\na,b,-1\nb,c,9\nc,d,0\n"
SIDES = "worker,job,score\n0,0,9\n1,1,8\n2,2,7\n0,1,1\n3,2,1\n"


@pytest.mark.parametrize(
    ("content", "options", "weight", "unmatched"),
    [
        (COSTS, "--minimize", 3, ["e"]),
        (COSTS, "--weight cost", 17, ["e"]),
        (SCORES, "", 9, ["a", "d"]),
        (SCORES, "--max-cardinality", -1, []),
        (SCORES, "--perfect", -1, []),
        (COSTS, "--unmatched-cost 3", 3, ["e"]),
        (COSTS, "--minimize --unmatched-cost 0.5", -2, ["a", "d", "e"]),
        ("0 3 0 0\n3 0 5 0\n0 5 0 3\n0 0 3 0\n", "--matrix --minimize --no-zeros", 6, []),
        ("n,x,y\n7,9,1\n3,8,5\n", "--matrix --two-sided --labels", 14, [[], []]),
        ("n,x,y\n7,9,1\n3,8,5\n", "--matrix --two-sided --no-labels", 15, [[], ["y"]]),
        ("a,b,\nb,c,2\nmade up,today\n", "--missing 5 --footer 1 --strict", 5, ["c"]),
        ("u,v,km\na,b,7\n", "--unweighted --minimize", 1, []),
        (SIDES, "--two-sided", 24, [[3], []]),
        (SIDES, "--two-sided --method framework", 24, [[3], []]),
        (SIDES, "--two-sided --method duan-pettie", 24, [[3], []]),
        ("0 3 0 0\n3 0 5 0\n0 5 0 3\n0 0 3 0\n", "--matrix", 6, []),
        ("4,1,3\n2,0,5\n3,2,2\n", "--matrix --two-sided --minimize --perfect", 5, [[], []]),
    ],
)
def test_each_objective_says_who_is_unpaired_and_verifies(run, content, options, weight, unmatched):
    Path("a.csv").write_text(content)
    status, out, err = run(f"match a.csv {options} --certificate proof.json --json")
    result = json.loads(out)
    assert (status, result["weight"], result["unmatched"]) == (0, weight, unmatched)
    assert "warning" not in err
    stated = options.partition("--method")[0]
    status, out, err = run(f"verify a.csv proof.json {stated} --as-given --json")
    assert (status, json.loads(out)) == (0, result | {"from_certificate": {}})
    assert "warning" not in err
    # Unsaid, the problem comes from the certificate, in words that state it when repeated.
    status, out, err = run("verify a.csv proof.json --json")
    assert (status, json.loads(out).items() > result.items()) == (0, True)
    named = err.partition("not from you: ")[2].partition(";")[0]
    assert len(json.loads(out)["from_certificate"]) == named.count("--")
    assert run(f"verify a.csv proof.json {named} --as-given")[0] == 0


def test_a_cheaper_pairing_or_a_larger_one_fails_the_certificate(run):
    Path("a.csv").write_text(COSTS)
    out = run("match a.csv --minimize --certificate proof.json")[1]
    assert "lower bound:   3\n" in out and "unmatched:     1 ('e')\n" in out
    for row in ("a,e,0\n", "e,f,99\n"):
        Path("a.csv").write_text(COSTS + row)
        status, _, err = run("verify a.csv proof.json")
        assert (status, "not verified" in err) == (1, True)


@pytest.mark.parametrize(
    ("options", "objective", "cost"),
    [
        ("--weight cost", "max_weight", None),
        ("--weight cost --max-cardinality", "max_cardinality", None),
        ("--minimize", "min_weight", None),
        ("--unmatched-cost 3", "min_weight", 3),
    ],
)
def test_verify_names_the_objective_that_it_proved(run, options, objective, cost):
    Path("a.csv").write_text(COSTS)
    run(f"match a.csv {options} --certificate proof.json")
    _, out, err = run("verify a.csv proof.json --json")
    result = json.loads(out)
    assert (result["objective"], result.get("unmatched_cost")) == (objective, cost)
    assert f"verified for the objective {objective}" in err
    if cost:
        assert result["total"] == result["lower_bound"] == result["weight"] + cost
        assert "plus 3 for each unmatched vertex" in err


def test_an_accepted_guess_passes_strict_and_is_recorded_for_verify(run):
    Path("a.csv").write_text("u,v,w\nAnn,Bo,1\nann,Cy,2\n")
    status, _, err = run("match a.csv --strict")
    assert status == 1 and "--accept names" in err
    assert run("match a.csv --strict --accept names --certificate proof.json")[0] == 0
    assert run("verify a.csv proof.json --strict")[0] == 0


@pytest.mark.parametrize("weights", [(2, 3, 2), (0.1, 0.7, 0.2), (10**7, 10**7 + 1, 1 / 3)])
def test_a_ratio_prints_as_in_python_and_is_never_rounded_up(run, weights):
    Path("a.csv").write_text("a,b,{}\nb,c,{}\nc,d,{}\n".format(*weights))
    best = lowloss.max_weight_matching("a.csv", eps=0)
    printed = run("match a.csv --eps 0")[1].splitlines()[2].split()[1]
    assert float(printed) == float(repr(best).split("ratio ")[1].split(",")[0]) <= best.ratio


@pytest.mark.parametrize(
    ("content", "command", "cause"),
    [
        ("a,b,\nb,c,2\n", "match", "give --missing 1 to confirm"),
        ("a,b,\nb,c,2\n", "replay", "give --missing 1 to confirm"),
        ("a,b,-1\n", "match", "no weight is positive"),
        ("a,b,1\n", "match -o pairs.parquet", "is going to be CSV"),
    ],
)
def test_strict_refuses_in_place_of_a_warning(run, content, command, cause):
    Path("a.csv").write_text(content)
    with warnings.catch_warnings(action="always"):
        status, _, err = run(f"{command} a.csv")
        assert (status, "warning: " in err, cause in err) == (0, True, True)
        status, out, err = run(f"{command} a.csv --strict")
    assert (status, out, "warning: " in err, cause in err) == (1, "", False, True)


def test_output_named_xlsx_is_a_workbook_without_formulas(run):
    openpyxl = pytest.importorskip("openpyxl")
    Path("a.csv").write_text("u,v,w\n=1+1,Bo,2.5\n")
    assert run("match a.csv -o pairs.xlsx")[0] == 0
    cells = openpyxl.load_workbook("pairs.xlsx").active[2]
    assert [(x.value, x.data_type) for x in cells] == [("=1+1", "s"), ("Bo", "s"), (2.5, "n")]


def test_a_console_without_the_letters_of_a_label_still_gets_the_result(run, monkeypatch):
    Path("a.csv").write_text("Дуб,Ильм,2\nИльм,Ива,5\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console := io.BytesIO(), "ascii"))
    assert run("match a.csv --minimize")[0] == 0
    assert b"weight:        2\n" in console.getvalue()


def test_perfect_fails_where_someone_is_left(run):
    Path("a.csv").write_text(COSTS)
    status, out, err = run("match a.csv --minimize --perfect -o pairs.csv")
    assert (status, out, Path("pairs.csv").exists()) == (1, "", False)
    assert "perfect" in err.splitlines()[-1]


def test_a_plain_match_keeps_its_four_lines_and_names_the_unpaired_beside_them(run):
    Path("a.csv").write_text(SCORES)
    _, out, err = run("match a.csv")
    assert (out.count("\n"), err.splitlines()[-1]) == (4, "unmatched:     2 ('a', 'd')")


def test_a_warning_of_the_library_is_one_line(run):
    Path("a.csv").write_text("a,b,-1\n")
    with warnings.catch_warnings():
        warnings.simplefilter("default")
        assert "\nwarning: no weight is positive" in run("match a.csv")[2]


@pytest.mark.parametrize("command", ["match", "replay"])
def test_a_total_that_overflows_is_refused(run, command):
    Path("a.csv").write_text("a,b,1.7e308\nc,d,1.7e308\n")
    status, out, err = run(f"{command} a.csv --json")
    assert (status, out, "exceeds the largest float" in err) == (1, "", True)


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="there is no /dev/fd")
def test_output_to_a_file_that_the_shell_opened_is_appended(run):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        Path("stdout").symlink_to(f"/dev/fd/{log.fileno()}")  # as /dev/stdout is
        assert run(f"match {PARTNERS} -o stdout")[0] == 0
    assert Path("log").read_text().startswith("earlier\nu,v,weight\n")


def test_stderr_counts_what_was_left_out(run):
    Path("a.csv").write_text("a,b,1\nb,a,2\nc,c,1\nc,d,0\nc,e,-1\n")
    assert "left out 1 loop and 2 weights <= 0; 1 repeated pair" in run("match a.csv")[2]


def test_no_label_becomes_a_formula(run):
    Path("a.csv").write_text("u,v,w\n=1+1,@x,1\n+y,-z,1\n")
    status, out, _ = run("match a.csv -o -")
    assert status == 0
    assert list(csv.reader(out.splitlines()))[1:] == [["'=1+1", "'@x", "1"], ["'+y", "'-z", "1"]]


def test_replay_traces_the_exact_weights_and_plots_them(run):
    status, out, _ = run(f"replay {UPDATES} --eps 0 -o trace.csv --plot trace.png --json")
    rows = list(csv.DictReader(Path("trace.csv").read_text().splitlines()))
    assert [int(row["weight"]) for row in rows] == [3, 5, 6, 9, 13, 15, 9]
    assert (status, json.loads(out)["updates"]) == (0, 7)
    assert Path("trace.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("match", "Missing argument"),
        ("mach x", "No such command"),
        ("match absent.csv", "absent.csv: No such file"),
        ("match data", "directory"),
        (f"match {PARTNERS} --eps 1", "eps must"),
        (f"match {PARTNERS} --eps 0 --method framework", "0 < eps"),
        (f"match {PARTNERS} --minimize --method framework", "need --method engine"),
        (f"match {PARTNERS} --unmatched-cost -1", "must be 0 or more"),
        (f"match {PARTNERS} --unmatched-cost inf", "needs a finite number"),
        (f"match {PARTNERS} --unmatched-cost dear", "needs a finite number"),
        (f"match {PARTNERS} --unmatched-cost 1 --perfect", "--perfect does not"),
        (f"match {PARTNERS} --unmatched-cost 1 --method framework", "need --method engine"),
        (f"match {PARTNERS} --weight weight --unweighted", "not both"),
        (f"match {PARTNERS} --sheet May", "only an Excel workbook"),
        (f"match {PARTNERS} --names name", "--names name does not apply"),
        (f"match {PARTNERS} --footer 99", "leaves no data"),
        (f"match {PARTNERS} --matrix --columns 0,1", "not both"),
        (f"match {PARTNERS} --weight km", "no column is named 'km'"),
        (f"match {PARTNERS} --columns 0,9", "no column 9"),
        (f"match {PARTNERS} --encoding martian", "not a known text encoding"),
        (f"match {PARTNERS} -o {PARTNERS}", "is the input file"),
        (f"match {PARTNERS} -o x --certificate x", "same place"),
        (f"match {PARTNERS} -o absent/x", "folder does not exist"),
        (f"verify {PARTNERS} {PARTNERS}", "not a certificate"),
        (f"replay {UPDATES} --window soon", "length of time"),
        (f"replay {UPDATES} --window 5", "needs a time column"),
        (f"replay {UPDATES} --plot x.doc", ".png"),
    ],
)
def test_a_mistake_gives_one_line_and_a_failing_status(run, line, cause):
    status, out, err = run(line)
    assert (status > 0, out, err.count("\n")) == (True, "", 1)
    assert cause in err


def test_the_demo_and_the_version(run):
    assert "weight 154, upper bound 154" in run("demo")[1]
    assert run("--version")[:2] == (0, f"lowloss {lowloss.__version__}\n")


def test_a_graph_can_come_from_a_pipe():
    command = [sys.executable, "-m", "lowloss", "match", "-", "--json"]
    done = subprocess.run(command, input=b"a b 2\nb c 3\n", capture_output=True, check=True)
    assert json.loads(done.stdout)["weight"] == 3


@pytest.mark.parametrize("page", ["README.md", "docs/cli.md"])
def test_every_command_in_the_docs_runs(run, page):
    lines = (ROOT / page).read_text("utf-8").splitlines()
    commands = [line.partition("#")[0][8:] for line in lines if line.startswith("lowloss ")]
    assert commands
    assert [command for command in commands if run(command)[0]] == []
