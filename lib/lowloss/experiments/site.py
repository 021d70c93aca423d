"""Render the notebooks as linked HTML pages that need no network: the mathematics is MathML."""

import re
from html import escape
from pathlib import Path

import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter

_FORMULA = re.compile(r"(\$\$?)(.+?)\1", re.DOTALL)
_STYLE = """<style>
main, nav {max-width: 62rem; margin: auto}
nav {padding: 1rem; display: flex; justify-content: space-between; font-family: sans-serif}
nav a {color: #0072B2}
math {font-size: 1.1em}
</style>"""


def build_site(notebooks: list[Path], target: Path) -> None:
    """Write one page for each notebook, from its saved outputs; the first is also index.html."""
    target.mkdir(exist_ok=True)
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.log.setLevel("ERROR")  # it warns of every image; the text around each describes it
    for position, path in enumerate(notebooks):
        navigation = _navigation(notebooks, position)
        page = _render(path, exporter).replace("</head>", f"{_STYLE}</head>", 1)
        page = page.replace("<main>", f"{navigation}<main>").replace(
            "</main>", f"</main>{navigation}"
        )
        for name in [path.stem, "index"] if position == 0 else [path.stem]:
            (target / f"{name}.html").write_text(page, encoding="utf-8")


def _render(path: Path, exporter: HTMLExporter) -> str:
    formulas: list[str] = []

    def set_aside(formula: re.Match[str]) -> str:
        """Keep a formula away from the Markdown parser, which would read its * and | as markup."""
        mathml = convert(formula[2], display="block" if formula[1] == "$$" else "inline")
        formulas.append(re.sub(r"<mi>(log|ln)</mi>", r"<mo>\1</mo>", mathml))  # for the spacing
        return f"FORMULA{len(formulas) - 1}HERE"

    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            linked = re.sub(r"(\]\(\w+)\.ipynb", r"\1.html", cell.source)
            cell.source = _FORMULA.sub(set_aside, linked)
    html, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": path.stem}})
    html = re.sub(r"<script\b.*?</script>", "", html, flags=re.DOTALL)  # they load from the web
    # A heading's text is repeated inside its tag, as an anchor; only text outside tags is shown.
    return re.sub(r"FORMULA(\d+)HERE(?![^<]*>)", lambda mark: formulas[int(mark[1])], html)


def _navigation(notebooks: list[Path], position: int) -> str:
    def link(other: int, text: str) -> str:
        if not 0 <= other < len(notebooks):
            return "<span></span>"
        name = escape(notebooks[other].stem)
        return f'<a href="{name}.html">{text.format(name)}</a>'

    return f"<nav>{link(position - 1, '← {}')}{link(0, 'Index')}{link(position + 1, '{} →')}</nav>"
