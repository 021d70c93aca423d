"""Both commands, as a user types them, on a machine that is set up to spoil their outputs."""

import json
import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from lowloss.experiments.harness.paths import project_root

CODE = """
import os, ipykernel, matplotlib, pandas, lowloss
assert lowloss.max_weight_matching([(0, 1, 2)]).weight == 2
assert os.name != "posix" or ipykernel.get_connection_info(unpack=True)["transport"] == "ipc"
print(pandas.Series([1 / 3]).to_string(index=False), matplotlib.rcParams["font.size"])
"""
EXPECTED = "0.333333 10.0\n"


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return str(path)


def write_notebook(path, code, printed=None):
    outputs = [new_output("stream", text=printed)] if printed else []
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cell = new_code_cell(code, outputs=outputs, execution_count=1)
    return write(path, nbformat.writes(new_notebook(cells=[cell], metadata=kernel)))


@pytest.fixture
def spoilt(tmp_path):
    display = "import pandas; pandas.set_option('display.precision', 2)"
    write(tmp_path / "ipython/profile_default/startup/00.py", display)
    kernel = {"argv": [sys.executable, "-c", ""], "display_name": "Other", "language": "python"}
    write(tmp_path / "jupyter/kernels/python3/kernel.json", json.dumps(kernel))
    (long := tmp_path / ("t" * 90)).mkdir()
    return os.environ | {
        "HOME": write(tmp_path / "home", "a file, so that not even root can write below it"),
        "IPYTHONDIR": str(tmp_path / "ipython"),
        "JUPYTER_PATH": str(tmp_path / "jupyter"),
        "MATPLOTLIBRC": write(tmp_path / "rc/matplotlibrc", "font.size: 20"),
        "NUMBA_DISABLE_JIT": "1",
        "PYTHONSTARTUP": write(tmp_path / "startup.py", display),
        "TMPDIR": str(long),
    }


def test_reproduce_depends_on_nothing_of_the_users(tmp_path, spoilt):
    path = write_notebook(tmp_path / "a.ipynb", CODE)
    program = "from lowloss.experiments.harness.runner import Path, execute; execute(Path(%r))"
    done = python("-c", program % path, env=spoilt)
    assert done.returncode == 0, done.stderr
    assert [each.text for each in nbformat.read(path, 4).cells[0].outputs] == [EXPECTED]


def test_nor_does_plain_nbval_which_also_shows_what_was_written_to_stderr(tmp_path, spoilt):
    write_notebook(tmp_path / "books/good.ipynb", CODE, EXPECTED)
    write_notebook(tmp_path / "books/noisy.ipynb", "import sys; print(6 * 70707, file=sys.stderr)")
    shutil.copy(project_root() / "notebooks" / "conftest.py", tmp_path / "books")
    done = python("-m", "pytest", "--nbval", "books", cwd=tmp_path, env=spoilt)
    assert "1 failed, 1 passed" in done.stdout, done.stdout + done.stderr
    assert "424242" in done.stdout


@pytest.mark.parametrize("command", [["pytest"], ["lowloss.experiments", "reproduce"]])
def test_a_copy_refuses_to_run_on_the_originals_library(tmp_path, command):
    for folder in ("lib/lowloss", "notebooks"):
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(project_root() / "conftest.py", tmp_path)
    done = python("-m", *command, cwd=tmp_path)
    (line,) = done.stderr.strip().splitlines()
    assert done.returncode != 0
    assert "tools/set_up.py" in line
