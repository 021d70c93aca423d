"""Run mutmut on a random sample of the mutants of lowloss.paper, against tests/paper.

Usage: mutate.py FOLDER [COUNT]. It needs `pip install mutmut`, and works on a copy in FOLDER, where
`mutmut show NAME` then prints a mutant. Run it again on the same folder to retry the same sample.
"""

import json
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = ["src/lowloss/paper/*"]
pytest_add_cli_args_test_selection = ["tests/paper"]
timeout_multiplier = 2.0
timeout_constant = 3.0
use_git_change_detection = false

[tool.pytest.ini_options]
addopts = "--import-mode=importlib"
"""


def main(folder: str, count: str = "150") -> None:
    copy = Path(folder).resolve()
    for source, target in (("lib", "src"), ("tests", "tests")):
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / source, copy / target, ignore=ignored, dirs_exist_ok=True)
    (copy / "pyproject.toml").write_text(SETTINGS, "utf-8")
    command = [sys.executable, "-m", "mutmut", "run"]
    environment = {**os.environ, "PYTHONPATH": ""}
    # mutmut has no command that only lists its mutants, so ask it for one that does not exist.
    subprocess.run([*command, "none"], cwd=copy, env=environment, stderr=subprocess.DEVNULL)
    names = sorted(
        name
        for listing in (copy / "mutants").rglob("*.py.meta")
        for name in json.loads(listing.read_text("utf-8"))["exit_code_by_key"]
    )
    sample = random.Random(0).sample(names, int(count))
    print(f"Trying {len(sample)} of {len(names)} mutants", flush=True)
    subprocess.run([*command, *sample], cwd=copy, env=environment, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:3])
