"""Programs and copied cells that were written against a release keep working."""

import ast
import inspect
import re
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import click
import nbformat
import pytest

from lowloss import cli
from lowloss.experiments.harness.paths import notebook_paths, project_root
from lowloss.experiments.moved import MOVED

LINES = Path(__file__).with_name("released_names.txt").read_text("utf-8").splitlines()
RELEASED = [line.split() for line in LINES if not line.startswith("#")]
MODULES = sorted({module for module, *_ in RELEASED} - {"command", "make"})


def released(module):
    return [row[1:] for row in RELEASED if row[0] == module]


def broken_call(function, arguments):
    """Say which call that the recorded arguments allowed is now refused, or means another thing."""
    signature = inspect.signature(function)
    names = [word.rstrip("=") for word in arguments if word != "*"]
    by_position = names[: [*arguments, "*"].index("*")]
    required = [word for word in arguments if word.isidentifier()]
    try:
        signature.bind(**dict.fromkeys(names))
        signature.bind(**dict.fromkeys(required))
        given = signature.bind_partial(*by_position).arguments
    except TypeError as refusal:
        return str(refusal)
    return None if list(given) == by_position else "the order of the arguments has changed"


@pytest.mark.parametrize("module", MODULES)
def test_a_released_name_imports_and_takes_its_arguments(module):
    for name, *arguments in released(module):
        __import__(module, fromlist=[name.partition(".")[0]])
        found = attrgetter(name)(import_module(module))
        if arguments:
            assert broken_call(found, arguments) is None, name


@pytest.mark.parametrize(
    ("now", "keeps"),
    [
        (lambda a, b=1, new=2, *, c=3: None, True),
        (lambda a, new=2, b=1, *, c=3: None, False),
        (lambda a, b, *, c=3: None, False),
        (lambda a, *, b=1, c=3: None, False),
        (lambda a, b=1: None, False),
        (lambda a, b=1, *, c=3, new: None, False),
    ],
)
def test_the_guard_sees_each_way_to_break_a_call(now, keeps):
    assert (broken_call(now, ["a", "b=", "*", "c="]) is None) == keeps


def test_the_released_commands_keep_their_options():
    (group,) = (each for each in vars(cli).values() if isinstance(each, click.Group))
    for name, *flags in released("command"):
        options = group.commands[name].params
        assert set(flags) <= {flag for each in options for flag in each.opts + each.secondary_opts}


def test_the_released_make_targets_remain():
    targets = re.findall(r"^(\w+):", (project_root() / "Makefile").read_text("utf-8"), re.MULTILINE)
    assert {name for (name,) in released("make")} <= set(targets)


def test_a_moved_module_can_be_imported_from_its_old_package():
    from lowloss.experiments.studies import multiplicative

    from lowloss.experiments.topics.multiplicative import trials

    assert multiplicative.hashing_trial is trials.hashing_trial
    with pytest.raises(ImportError, match="no_such_trial"):
        from lowloss.experiments.studies.search import no_such_trial  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import_module("lowloss.experiments.studies.no_such_study")


@pytest.mark.parametrize("path", notebook_paths(), ids=lambda path: path.stem)
def test_a_notebook_imports_no_moved_path(path):
    cells = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    imports = [n for n in ast.walk(ast.parse("\n".join(cells))) if isinstance(n, ast.ImportFrom)]
    assert not {node.module.removeprefix("lowloss.experiments.") for node in imports} & set(MOVED)
