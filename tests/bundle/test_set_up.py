"""tools/set_up.py on real, empty environments. A stand-in for pip links the checkout into them."""

import runpy
import shutil
import subprocess
import sys

import pytest

from lowloss.experiments.harness.paths import project_root


def set_up(root, *arguments, facts=None):
    """Run the script of that checkout, and return the steps that it took."""
    script = runpy.run_path(str(root / "tools" / "set_up.py"))["main"].__globals__
    steps, probe = [], script["probe"]

    def run(python, *command):
        steps.append("built")
        subprocess.run([sys.executable, *command, "--without-pip"], check=True)

    def install(folder):
        steps.append("installed")
        (packages := next(folder.rglob("site-packages")) / "pip").mkdir(exist_ok=True)
        (packages / "__init__.py").touch()
        packages.with_name("checkout.pth").write_text(str(root / "lib"), "utf-8")

    def changed(python):
        return probe(sys.executable) | facts if python == "other" else probe(python)

    script.update(run=run, install=install, probe=changed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["set_up.py", *map(str, arguments)])
        script["main"]()
    return steps


@pytest.fixture
def root(tmp_path):
    root = tmp_path / "a checkout"
    for name in ("tools/set_up.py", "pyproject.toml", "constraints.txt", "lib/lowloss/__init__.py"):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(project_root() / name, root / name)
    assert set_up(root) == ["built", "installed"]
    return root


def test_an_environment_that_fits_is_left_alone_until_the_pins_change(root):
    assert set_up(root) == set_up(root, "--python", sys.executable) == []
    (root / "constraints.txt").write_text("numpy==3\n", "utf-8")
    assert set_up(root) == ["installed"]


def test_a_copy_gets_its_own_environment_and_the_original_keeps_its(root):
    copy = shutil.copytree(root, root.with_name("copy"), symlinks=True)
    assert set_up(copy) == ["built", "installed"]
    assert set_up(copy) == set_up(root) == []


def test_a_moved_environment_is_rebuilt(root):
    assert set_up(root.rename(root.with_name("moved"))) == ["built", "installed"]


def test_another_python_is_not_ignored(root, capsys):
    assert set_up(root, "--python", "other", facts={"python": "other"}) == ["built", "installed"]
    assert "made by another Python" in capsys.readouterr().out


@pytest.mark.parametrize("lost", ["pip", "checkout.pth", ".ready"])
def test_a_damaged_environment_is_rebuilt(root, lost):
    next((root / ".venv").rglob(lost)).rename(root / "gone")
    assert set_up(root) == ["built", "installed"]


@pytest.mark.parametrize(
    ("facts", "advice"),
    [({"version": [3, 10]}, "3.11 or later"), ({"ensurepip": None}, "install python3-venv")],
)
def test_an_unfit_python_is_refused_and_the_environment_is_kept(root, facts, advice):
    with pytest.raises(SystemExit, match=advice):
        set_up(root, "--python", "other", facts={"python": "other", **facts})
    assert set_up(root) == []


def test_a_folder_that_is_no_environment_is_not_deleted(root):
    shutil.rmtree(root / ".venv")
    (root / ".venv" / "notes").mkdir(parents=True)
    with pytest.raises(SystemExit, match="move it away"):
        set_up(root)
    assert (root / ".venv" / "notes").exists()


def test_an_environment_of_the_users_is_changed_only_on_request(root):
    copy = shutil.copytree(root, root.with_name("copy"), symlinks=True)
    with pytest.raises(SystemExit, match="run make setup VENV="):
        set_up(copy, "--venv", root / ".venv")
    assert set_up(copy, "--venv", root / ".venv", "--install") == ["installed"]
    assert set_up(copy, "--venv", root / ".venv") == []


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_clone_with_autocrlf_has_the_same_bytes(tmp_path):
    names = [".gitattributes", ".ci/run", "data/samples/jobs.csv", "tests/core/matching_v1.pickle"]
    for name in names:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(project_root() / name, tmp_path / name)
    for command in (["init"], ["add", "."], ["checkout-index", "--all", "--prefix=clone/"]):
        subprocess.run(["git", "-c", "core.autocrlf=true", *command], cwd=tmp_path, check=True)
    for name in names:
        assert (tmp_path / "clone" / name).read_bytes() == (project_root() / name).read_bytes()
