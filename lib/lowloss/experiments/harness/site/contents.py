"""The site's sidebar, and the API's pages, which are made from the docstrings."""

import pkgutil
import re
from importlib import import_module
from pathlib import Path
from textwrap import indent

import nbformat

import lowloss
import lowloss.paper

Groups = dict[str, dict[str, str]]
"""For each caption in the sidebar: its pages, by path, each with its title there."""

_REFERENCE, _PAPER = "reference.rst", "paper.rst"
# A page of docs/ that is not named here is listed too, after these.
_MANUAL: Groups = {
    "Start here": {"docs/course.md": "A short course", "docs/running.md": "Running the notebooks"},
    "Reading the paper": {
        "docs/notation.md": "Notation",
        "docs/claims.md": "What was verified",
        "docs/departures.md": "Departures",
        "figures/README.md": "Figures",
        "docs/references.md": "References",
    },
    "Using the library": {
        "docs/recipes.md": "Recipes",
        "docs/api.md": "Guide to the API",
        _REFERENCE: "API: lowloss",
        _PAPER: "API: lowloss.paper",
        "docs/cli.md": "Command line",
        "docs/formats.md": "Formats",
        "docs/certificates.md": "Certificates",
        "docs/engine.md": "The engine",
        "docs/benchmarks.md": "Benchmarks",
    },
    "The project": {
        "docs/architecture.md": "Architecture",
        "CONTRIBUTING.md": "Contributing",
        "data/README.md": "Data",
    },
}
# Any other public name follows these, in a last section.
_MAIN_NAMES = {
    "Finding a matching": ["max_weight_matching", "min_weight_matching", "DynamicMatching"],
    "Results and their proofs": ["Matching", "verify", "save_certificate", "load_certificate"],
    "Reading graphs": ["read_graph", "from_matrix", "read_updates", "InputWarning"],
    "The paper's algorithms": ["ReductionMatching", "additive_matching", "offline_matchings"],
}
_TOUR_ROW = re.compile(r"^\| *(?:\*\*(.+?)\*\*)? *\| *\[(.+?)\]\((\w+\.ipynb)\)", re.MULTILINE)


def sidebar(root: Path) -> tuple[str, list[Path]]:
    """Return the tables of contents, for the first page, and the files that they list."""
    groups = _notebook_groups(root)
    for caption, pages in _manual_groups(root).items():
        groups[caption] = pages | groups.get(caption, {})
    text = "".join(
        f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n"
        + "".join(f"{title} <{page}>\n" if title else f"{page}\n" for page, title in pages.items())
        + "```\n"
        for caption, pages in groups.items()
        if pages
    )
    files = [root / page for pages in groups.values() for page in pages]
    return text, [file for file in files if file.exists()]


def _notebook_groups(root: Path) -> Groups:
    """Take the groups and the short titles from the table in the first notebook, the tour."""
    tour, *others = sorted(root.glob("notebooks/*.ipynb"))
    caption = "Start here"
    groups = {caption: {f"notebooks/{tour.name}": ""}}
    unlisted = {f"notebooks/{path.name}": "" for path in others}
    text = "\n".join(cell.source for cell in nbformat.read(tour, as_version=4).cells)
    for group, title, name in _TOUR_ROW.findall(text):
        caption = group or caption
        if unlisted.pop(f"notebooks/{name}", None) is not None:
            groups.setdefault(caption, {})[f"notebooks/{name}"] = title
    return groups | {"More notebooks": unlisted}


def _manual_groups(root: Path) -> Groups:
    groups = {
        caption: {
            page: title
            for page, title in pages.items()
            if page in (_REFERENCE, _PAPER) or (root / page).exists()
        }
        for caption, pages in _MANUAL.items()
    }
    listed = {page for pages in groups.values() for page in pages}
    found = (f"docs/{path.name}" for path in sorted(root.glob("docs/*.md")))
    return groups | {"More pages": {page: "" for page in found if page not in listed}}


def reference_pages() -> dict[str, str]:
    """Return the API's pages, by file name: one for `lowloss`, and one for each paper module."""
    modules = _paper_modules()
    overview = (
        f"{_heading('lowloss.paper', '=')}.. code-block:: text\n\n"
        f"{indent(lowloss.paper.__doc__ or '', '   ')}\n.. toctree::\n   :maxdepth: 1\n\n"
        + "".join(f"   paper/{name}\n" for name in modules)
    )
    pages = {f"paper/{name}.rst": _module_reference(name) for name in modules}
    return {_REFERENCE: _main_reference(), _PAPER: overview, **pages}


def _module_reference(name: str) -> str:
    # Told the members by name, autodoc keeps the source's order, in which the lemma comes first.
    module = import_module(f"lowloss.paper.{name}")
    options = ["undoc-members:", "imported-members:", "ignore-module-all:"]
    options.append(f"members: {', '.join(module.__all__)}")
    return (
        f"{_heading(name, '=')}``import {module.__name__}``\n\n.. automodule:: {module.__name__}\n"
        + "".join(f"   :{option}\n" for option in options)
    )


def _paper_modules() -> list[str]:
    """Return the names of those that are public, which is to say that they have an `__all__`."""
    found = pkgutil.walk_packages(lowloss.paper.__path__, "lowloss.paper.")
    return [
        module.name.removeprefix("lowloss.paper.")
        for module in found
        if "._" not in module.name and hasattr(import_module(module.name), "__all__")
    ]


def _main_reference() -> str:
    placed = {name for names in _MAIN_NAMES.values() for name in names}
    sections = _MAIN_NAMES | {"Other names": [n for n in lowloss.__all__ if n not in placed]}
    lines = [_heading("API reference", "="), "All of these are imported from ``lowloss``.\n"]
    for title, names in sections.items():
        lines.append(_heading(title, "-"))
        lines += [
            f".. autoclass:: lowloss.{name}\n   :members:\n   :inherited-members: ValueError\n"
            if isinstance(getattr(lowloss, name), type)
            else f".. autofunction:: lowloss.{name}\n"
            for name in names
        ]
    return "\n".join(lines)


def _heading(title: str, rule: str) -> str:
    return f"{title}\n{rule * len(title)}\n\n"
