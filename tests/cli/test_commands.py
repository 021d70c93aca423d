import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lowloss
from lowloss.cli import main
from lowloss.experiments.paths import project_root

ROOT = project_root()
PARTNERS, UPDATES = "data/samples/partners.csv", "data/samples/updates.csv"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run a command line in a scratch folder that has the samples: (status, stdout, stderr)."""
    shutil.copytree(ROOT / "data" / "samples", tmp_path / "data" / "samples")
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(line))
        return ending.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("method", ["engine", "framework", "duan-pettie"])
def test_each_method_gives_a_result_that_verifies(run, method):
    status, out, _ = run(f"match {PARTNERS} --method {method} --certificate proof.json --json")
    result = json.loads(out)
    assert (status, result["weight"]) == (0, 18.5)
    assert result["ratio"] == result["weight"] / result["upper_bound"]
    assert run(f"verify {PARTNERS} proof.json --json")[:2] == (0, out)


def test_verify_reads_the_graph_as_match_did_and_notices_a_change(run):
    Path("wide.csv").write_text("0,a,b,x,y\n1,b,a,x,y\n2,b,c,x,y\n")
    run("match wide.csv --columns 1,2 --combine sum --certificate proof.json")
    assert run("verify wide.csv proof.json")[0] == 0
    Path("wide.csv").write_text("0,a,b,x,y\n1,b,a,x,y\n2,d,e,x,y\n")
    status, out, err = run("verify wide.csv proof.json")
    assert (status, out) == (1, "")
    assert "not verified: the duals are infeasible" in err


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
