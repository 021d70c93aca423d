"""The environment files agree, and the package keeps its layers and its public names."""

import ast
import doctest
import re
import shutil
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import lowloss
from lowloss.experiments.harness.paths import project_root

ROOT = project_root()
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def test_conda_installs_every_extra_but_the_peers_from_the_same_pins():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    assert conda == [f"python={PROJECT['requires-python'].removeprefix('>=')}", "pip"]
    extras = ",".join(extra for extra in PROJECT["optional-dependencies"] if extra != "peers")
    assert pip == {"pip": ["--constraint constraints.txt", f"--editable .[{extras}]"]}


def test_every_dependency_has_a_plain_pin_that_satisfies_it():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    matches = [re.fullmatch(r"([\w.-]+)==([\w.]+)", line) for line in lines if line[0] != "#"]
    assert all(matches)
    pins = {canonicalize_name(match[1]): match[2] for match in matches}
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for requirement in map(Requirement, group):
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_citation_has_the_packages_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == lowloss.__version__


@pytest.mark.parametrize(
    ("layer", "allowed"),
    [
        ("core", set()),
        ("cited", {"core"}),
        ("formats", {"core"}),
        ("paper", {"core", "cited", "formats"}),
        ("engine", {"core", "cited", "formats"}),
    ],
)
def test_imports_point_one_way(layer, allowed):
    names = set()
    for path in (ROOT / "lib" / "lowloss" / layer).rglob("*.py"):
        package = path.relative_to(ROOT / "lib").parts[:-1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):  # inside functions too
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                above = package[: len(package) + 1 - node.level] if node.level else ()
                module = ".".join(filter(None, (*above, node.module)))
                names |= {f"{module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
                names |= set(re.findall(r"lowloss[\w.]*", ast.unparse(node)))
    # The package itself reaches every layer, so it counts as one that none may import.
    imported = {f"{name}.".split(".")[1] for name in names if name.split(".")[0] == "lowloss"}
    assert imported - {layer} <= allowed


@pytest.mark.parametrize("name", lowloss.__all__)
def test_a_public_name_loads_and_is_documented(name):
    assert getattr(lowloss, name).__doc__
    assert name in (ROOT / "docs" / "api.md").read_text("utf-8")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/api.md", "docs/certificates.md", "docs/formats.md"]
)
def test_the_examples_in_the_docs_give_what_they_show(page, monkeypatch, tmp_path):
    shutil.copytree(ROOT / "data" / "samples", tmp_path / "data" / "samples")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text("utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0
    assert failed == 0
