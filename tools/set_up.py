"""Make .venv fit this checkout, or say in one line why it cannot. Every make target starts here.

.venv fits if it was made in this very folder, by the Python that was asked for, has pip, and holds
this checkout. If it does not, it is built afresh. This script needs only the standard library, and
must get as far as its first message on a Python that is too old.
"""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OWN = ROOT / ".venv"
STAMP = OWN / ".ready"
PIP = ["-m", "pip", "install", "--quiet", "--constraint", "constraints.txt"]
PROBE = """
import importlib.util, json, os, sys
found = {name: importlib.util.find_spec(name) for name in ("pip", "ensurepip", "lowloss")}
facts = {name: spec and os.path.realpath(spec.origin or "") for name, spec in found.items()}
python = os.path.realpath(getattr(sys, "_base_executable", sys.executable))
print(json.dumps(dict(facts, python=python, version=sys.version_info[:2])))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", help="the interpreter; by default .venv keeps the one it has")
    parser.add_argument("--venv", default=str(OWN), help="an environment of your own, to check")
    parser.add_argument("--install", action="store_true", help="install into that environment")
    options = parser.parse_args()
    folder = Path(options.venv).absolute()
    if folder.parent.resolve() / folder.name == OWN:
        fit_own(options.python)
    else:
        check_other(folder, options.python, options.install)


def fit_own(asked: "str | None") -> None:
    inside = probe(python_of(OWN))
    wanted = usable(asked or inside.get("python") or sys.executable)
    files = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = [str(ROOT), hashlib.sha256(files).hexdigest()]
    stamped = STAMP.read_text("utf-8").splitlines() if STAMP.exists() else []
    reason = misfit(inside, wanted["python"], stamped[:1] == stamp[:1])
    if reason:
        rebuild(wanted, reason)
    if reason or stamped != stamp:
        install(OWN)
        STAMP.write_text("\n".join(stamp), "utf-8")  # last, so a failed try leaves none


def misfit(inside: dict, python: str, made_here: bool) -> str:
    """Say why .venv does not fit, or return the empty string."""
    if not inside:
        return "has no Python that starts"
    if inside["python"] != python:
        return "was made by another Python"
    if not inside["pip"]:
        return "has no pip"
    if not made_here or not holds_this_checkout(inside):
        return "was not set up for this folder"
    return ""


def rebuild(wanted: dict, reason: str) -> None:
    if not wanted["ensurepip"]:
        sys.exit(f"{wanted['python']} cannot make an environment: on Debian, install python3-venv")
    if OWN.is_symlink() or (OWN.exists() and not _is_disposable(OWN)):
        sys.exit(f".venv {reason}, and is not ours to replace: move it away, and try again")
    if OWN.exists():
        print(f".venv {reason}, so it is built afresh.", flush=True)
        shutil.rmtree(OWN)
    run(wanted["python"], "-m", "venv", str(OWN))


def _is_disposable(folder: Path) -> bool:
    return folder.is_dir() and ((folder / "pyvenv.cfg").exists() or not any(folder.iterdir()))


def check_other(folder: Path, asked: "str | None", installing: bool) -> None:
    inside = usable(python_of(folder))
    if asked and usable(asked)["version"] != inside["version"]:
        sys.exit(f"{folder} is not an environment of {asked}: give VENV or PYTHON, and not both")
    if installing:
        if not inside["pip"]:
            sys.exit(f"{folder} has no pip: run {python_of(folder)} -m ensurepip, and try again")
        install(folder)
    elif not holds_this_checkout(inside):
        sys.exit(f"{folder} does not hold this checkout: run make setup VENV={folder}")


def install(folder: Path) -> None:
    print(f"Installing the pinned packages into {folder.name}.", flush=True)
    run(python_of(folder), *PIP, "--editable", ".[notebooks,tables,site,dev]")
    peers = ["--only-binary", "networkit,chszlablib,lap", "--editable", ".[peers]"]
    if subprocess.run([python_of(folder), *PIP, *peers], cwd=ROOT).returncode:
        print("The optional peers did not install; the tests and benchmarks will say so.")


def holds_this_checkout(facts: dict) -> bool:
    return facts["lowloss"] == os.path.realpath(ROOT / "lib" / "lowloss" / "__init__.py")


def python_of(folder: Path) -> str:
    windows = [folder / "Scripts" / "python.exe", folder / "python.exe"]  # venv's, and conda's
    return str(next((path for path in windows if path.exists()), folder / "bin" / "python"))


def usable(python: str) -> dict:
    facts = probe(python)
    if not facts or facts["version"] < [3, 11]:
        sys.exit(f"{python} is not Python 3.11 or later: name one, as in make PYTHON=python3.11")
    return facts


def probe(python: str) -> dict:
    """Return some facts about an interpreter, or none if it does not start."""
    try:
        output = subprocess.check_output([python, "-I", "-c", PROBE], stderr=subprocess.DEVNULL)
        return json.loads(output)
    except (OSError, ValueError, subprocess.CalledProcessError):
        return {}


def run(*command: str) -> None:
    if subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(f"`python {' '.join(command[1:4])}` failed: mend the cause above, and try again")


if __name__ == "__main__":
    main()
