"""Render the notebooks as linked HTML pages that need no network: the mathematics is MathML."""

import re
from html import escape, unescape
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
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
        notebook = nbformat.read(path, as_version=4)
        html, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": path.stem}})
        navigation = _navigation(notebooks, position)
        page = _self_contained(html).replace("</head>", f"{_STYLE}</head>", 1)
        page = page.replace("<main>", f"{navigation}<main>").replace(
            "</main>", f"</main>{navigation}"
        )
        for name in [path.stem, "index"] if position == 0 else [path.stem]:
            (target / f"{name}.html").write_text(page, encoding="utf-8")


def _self_contained(html: str) -> str:
    page = BeautifulSoup(html, "html.parser")
    for script in page.find_all("script"):
        script.decompose()
    for prose in page.select(".jp-RenderedMarkdown"):
        text = _FORMULA.sub(_mathml, prose.decode_contents())
        prose.clear()
        prose.append(BeautifulSoup(re.sub(r'(href="\w+)\.ipynb', r"\1.html", text), "html.parser"))
    return str(page)


def _mathml(formula: re.Match[str]) -> str:
    return convert(unescape(formula[2]), display="block" if formula[1] == "$$" else "inline")


def _navigation(notebooks: list[Path], position: int) -> str:
    def link(other: int, text: str) -> str:
        if not 0 <= other < len(notebooks):
            return "<span></span>"
        name = escape(notebooks[other].stem)
        return f'<a href="{name}.html">{text.format(name)}</a>'

    return f"<nav>{link(position - 1, '← {}')}{link(0, 'Index')}{link(position + 1, '{} →')}</nav>"
