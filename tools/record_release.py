"""Add what a release promises to tests/bundle/released_names.txt, which the tests then guard.

Usage: record_release.py COMMIT [--imports]

A release promises the `__all__` of `lowloss`, `lowloss.experiments` and each module under
`lowloss.paper`, the helpers that docs/api.md lists, the commands' options and the make targets.
Releases that also promised whatever their notebooks and docs import are recorded with --imports.
"""

import inspect
import json
import pkgutil
import re
import subprocess
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from shutil import unpack_archive
from tempfile import TemporaryDirectory
from typing import Any

import click

ROOT = Path(__file__).resolve().parents[1]
RECORD = ROOT / "tests" / "bundle" / "released_names.txt"
HEADER = """\
# What the releases promised. tools/record_release.py adds lines, and none is ever removed.
# A line is a module, a name and its arguments. "=" marks a default, and "*" starts the arguments
# that are given by keyword only. Lines for `command` and `make` give the options and the targets.
"""
Name = tuple[str, str]


@click.command()
@click.argument("commit")
@click.option("--imports", is_flag=True, help="Also record what the notebooks and docs import.")
def main(commit: str, imports: bool) -> None:
    with TemporaryDirectory() as folder:
        release, archive = Path(folder), f"{folder}/release.zip"
        subprocess.run(["git", "archive", "--output", archive, commit], cwd=ROOT, check=True)
        unpack_archive(archive, release)
        sys.path.insert(0, str(release / "lib"))
        names = {*_stable_names(release), *(_imported_names(release) if imports else ())}
        lines = {line for name in names for line in _describe(*name)}
        lines |= {*_commands(), *_targets(release)}
    known = set(RECORD.read_text("utf-8").removeprefix(HEADER).splitlines())
    RECORD.write_text(HEADER + "\n".join(sorted(known | lines)) + "\n", "utf-8", newline="\n")
    click.echo(f"{commit} promises {len(lines)} lines, of which {len(lines - known)} are new")


def _stable_names(release: Path) -> Iterator[Name]:
    below = pkgutil.walk_packages(import_module("lowloss.paper").__path__, "lowloss.paper.")
    for module in [
        "lowloss",
        "lowloss.experiments",
        "lowloss.paper",
        *(found.name for found in below),
    ]:
        yield module, "__name__"  # the import path itself
        yield from ((module, name) for name in getattr(import_module(module), "__all__", ()))
    page = (release / "docs" / "api.md").read_text("utf-8")
    helpers = page.partition("## The notebooks' helpers")[2]
    for path, names in re.findall(r"^\| `([\w.]+)` \| (`[^|]*) \|", helpers, re.MULTILINE):
        module = path if path.startswith("lowloss") else f"lowloss.experiments{path}"
        yield from ((module, name) for name in re.findall(r"\w+", names))


def _imported_names(release: Path) -> Iterator[Name]:
    texts = [page.read_text("utf-8") for page in release.rglob("*.md")]
    for notebook in release.rglob("*.ipynb"):
        cells = json.loads(notebook.read_bytes())["cells"]
        texts.append("\n".join("".join(cell["source"]) for cell in cells))
    for text in texts:
        for module, names in re.findall(r"from (lowloss[\w.]*) import (\([^)]*|.*)", text):
            for name, alias in re.findall(r"(\w+)(?: as (\w+))?", re.sub(r"#.*", "", names)):
                yield module, name
                inner = _look_up(module, name)
                if inspect.ismodule(inner):  # then also the names that are used of it
                    used = re.findall(rf"\b{alias or name}\.(\w+)", text)
                    yield from ((inner.__name__, each) for each in used if hasattr(inner, each))


def _look_up(module: str, name: str) -> Any:
    return getattr(__import__(module, fromlist=[name]), name)


def _describe(module: str, name: str) -> Iterator[str]:
    """Yield a line for the name and, if it is a class, for each public member that we wrote."""
    if name.startswith("_") and name != "__name__":
        return
    found = _look_up(module, name)
    yield " ".join([module, name, *_arguments(found)])
    if inspect.isclass(found):
        for base in filter(_is_ours, found.__mro__):
            for member, value in vars(base).items():
                if member[0] != "_" and (callable(value) or hasattr(value, "__get__")):
                    yield " ".join(
                        [module, f"{name}.{member}", *_arguments(getattr(found, member))]
                    )


def _is_ours(found: Any) -> bool:
    return str(getattr(found, "__module__", "")).startswith("lowloss")


def _arguments(found: Any) -> list[str]:
    if not callable(found) or not _is_ours(found):
        return []
    try:
        parameters = inspect.signature(found).parameters.values()
    except ValueError:  # an exception class, say
        return []
    words: list[str] = []
    for each in parameters:
        if each.kind == each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            words.append(each.name + "=" * (each.default is not each.empty))
    return words


def _commands() -> Iterator[str]:
    (group,) = (
        x for x in vars(import_module("lowloss.cli")).values() if isinstance(x, click.Group)
    )
    for name, command in group.commands.items():
        options = [each for each in command.params if isinstance(each, click.Option)]
        flags = [flag for each in options for flag in each.opts + each.secondary_opts]
        yield " ".join(["command", name, *flags])


def _targets(release: Path) -> list[str]:
    text = (release / "Makefile").read_text("utf-8")
    return [f"make {target}" for target in re.findall(r"^([a-z]+):.*##", text, re.MULTILINE)]


if __name__ == "__main__":
    main()
