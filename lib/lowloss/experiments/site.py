"""Render the notebooks as linked HTML pages."""

import re
from html import escape
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

# nbconvert's pages load RequireJS and Mermaid from the web; these notebooks use neither.
_UNUSED_SCRIPTS = re.compile(
    r'<script src=""></script>|<!-- End of mathjax configuration --><script type="module">.*?</script>',
    re.S,
)
_STYLE = "<style>main, nav {max-width: 62rem; margin: auto} nav {padding: 1rem; display: flex; justify-content: space-between; font-family: sans-serif} nav a {color: #0072B2}</style>"


def build_site(notebooks: list[Path], target: Path) -> None:
    """Write one page for each notebook, from its saved outputs; the first is also index.html."""
    target.mkdir(exist_ok=True)
    exporter = HTMLExporter(
        exclude_input_prompt=True, exclude_output_prompt=True, require_js_url=""
    )
    for position, path in enumerate(notebooks):
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = _relink(cell.source)
            for output in cell.get("outputs", []):
                if "image/png" in output.get("data", {}):
                    output.metadata["alt"] = cell.metadata["alt"] = (
                        "Figure, described in the text around it"
                    )
        page, _ = exporter.from_notebook_node(
            notebook, {"metadata": {"name": f"lowloss: {path.stem}"}}
        )
        navigation = _navigation(notebooks, position)
        page = _UNUSED_SCRIPTS.sub("", page).replace("</head>", f"{_STYLE}</head>", 1)
        page = page.replace("<main>", f"{navigation}<main>", 1).replace(
            "</main>", f"</main>{navigation}", 1
        )
        for name in [path.stem, *["index"] * (position == 0)]:
            (target / f"{name}.html").write_text(page, encoding="utf-8")


def _relink(markdown: str) -> str:
    """Point links to notebooks at their pages. Links to other files of the checkout still work."""
    return re.sub(r"\]\((\w+)\.ipynb", r"](\1.html", markdown)


def _navigation(notebooks: list[Path], position: int) -> str:
    def link(other: int, text: str) -> str:
        if not 0 <= other < len(notebooks):
            return "<span></span>"
        name = escape(notebooks[other].stem)
        return f'<a href="{name}.html">{text.format(name)}</a>'

    return f"<nav>{link(position - 1, '← {}')}{link(0, 'Index')}{link(position + 1, '{} →')}</nav>"
