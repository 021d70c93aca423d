"""Copy the pages to a scratch folder, in the form that Sphinx needs.

The pages are written for reading in the checkout, so they link to source files and folders. Each
such link gets a page to lead to.
"""

import os
import re
import shutil
from base64 import b64encode
from pathlib import Path

import nbformat

from lowloss.experiments.harness.site.contents import reference_pages, sidebar
from lowloss.experiments.harness.statement_map import anchor

_LINK = re.compile(r"(!?\[(?:[^\[\]]|\[[^\]]*\])*\])\((?!\w+:|#)([^)#\s]+)(#[^)\s]*)?\)")
_STATEMENT_HEADING = re.compile(r"^### Statement (\S+)$", re.MULTILINE)
_IMPORT = ("import ", "from ", " ", ")")  # how each line of an import may begin
_CLAIM = re.compile(r"^ *ledger\.(claim|untested)\(", re.MULTILINE)


class Staging:
    def __init__(self, root: Path, source: Path) -> None:
        self._root, self._source = root.resolve(), source
        self._pages: dict[Path, Path] = {}

    def copy_all(self) -> None:
        contents, listed = sidebar(self._root)
        for path in listed:
            self._page(path)
        for name, text in reference_pages().items():
            self._write(Path(name), text)
        index = self._source / self._page(self._root / "README.md")
        index.write_text(index.read_text("utf-8") + contents, "utf-8")

    def _page(self, path: Path) -> Path:
        """Return the scratch file that shows ``path``, making it if this is the first link."""
        if path not in self._pages:
            name = path.relative_to(self._root)
            if path.suffix in (".md", ".ipynb"):
                self._pages[path] = Path("index.md") if name == Path("README.md") else name
            elif path.suffix in (".csv", ".pdf", ".svg"):
                self._pages[path] = self._copy(path)  # offered as a download
                return name
            else:
                self._pages[path] = name.with_name(f"{name.name.replace('.', '_')}_page.md")
            self._write(self._pages[path], self._text(path))
        return self._pages[path]

    def _text(self, path: Path) -> str:
        if path.suffix == ".md":
            text = self._relinked(path.read_text("utf-8"), path.parent)
            return _STATEMENT_HEADING.sub(_findable, text)
        if path.suffix == ".ipynb":
            return self._notebook(path)
        if path.is_dir():
            names = sorted(file.name for file in path.iterdir() if file.is_file())
            links = "".join(f"- [`{name}`]({path.name}/{name})\n" for name in names)
            body = self._relinked(links, path.parent)
        else:
            language = "python" if path.suffix == ".py" else "text"
            body = f"`````{language}\n{path.read_text('utf-8')}`````"
        title = path.relative_to(self._root).as_posix()
        return f"---\norphan: true\nno-search: true\n---\n# `{title}`\n\n{body}\n"

    def _notebook(self, path: Path) -> str:
        notebook = nbformat.read(path, as_version=4)
        in_audit = False
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                in_audit |= "You can stop here" in cell.source
                cell.source = self._relinked(cell.source, path.parent)
            elif "hide-cell" in cell.metadata.get("tags", []):
                what = "the details" if in_audit else "a solution"
                prompts = {f"code_prompt_{v.lower()}": f"{v} {what}" for v in ("Show", "Hide")}
                cell.metadata["mystnb"] = prompts
            elif _is_plumbing(cell.source):
                cell.metadata["tags"] = ["hide-input"]
        title, _, rest = notebook.cells[0].source.partition("\n")
        notebook.cells[0].source = f"{title}\n\n{_download(path)}\n\n{rest}"
        return nbformat.writes(notebook)

    def _relinked(self, text: str, folder: Path) -> str:
        def relink(link: re.Match[str]) -> str:
            target, fragment = (folder / link[2]).resolve(), link[3] or ""
            if not target.exists():
                return link[0]  # for Sphinx to report
            if link[1].startswith("!"):
                if target.suffix == ".svg":
                    return _clickable(target, description=link[1][2:-1])
                page = self._copy(target)
            elif target.suffix == ".png":  # the gallery shows it with its caption
                page, fragment = self._page(target.with_name("README.md")), f"#{target.stem}"
            else:
                page = self._page(target)
            return f"{link[1]}({os.path.relpath(self._root / page, folder)}{fragment})"

        return _LINK.sub(relink, text)

    def _copy(self, path: Path) -> Path:
        name = path.relative_to(self._root)
        (self._source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, self._source / name)
        return name

    def _write(self, name: Path, text: str) -> None:
        (self._source / name).parent.mkdir(parents=True, exist_ok=True)
        (self._source / name).write_text(text, "utf-8")


def _findable(heading: re.Match[str]) -> str:
    """Let a search for a statement's number, and the map's link, lead to its section."""
    return f"```{{index}} !{heading[1]}\n```\n\n({anchor(heading[1])})=\n{heading[0]}"


def _is_plumbing(code: str) -> bool:
    """Tell whether a cell makes claims, or does nothing but import."""
    lines = filter(None, code.splitlines())
    return bool(_CLAIM.search(code)) or all(line.startswith(_IMPORT) for line in lines)


def _clickable(drawing: Path, description: str) -> str:
    """Put a drawing into the page beside it, since the links inside an image are dead."""
    svg = drawing.read_text("utf-8")
    svg = re.sub(r'\.(ipynb|md)(?=["#])', ".html", svg)
    box = f'<div class="drawing" role="group" aria-label="{" ".join(description.split())}">'
    return _raw(f"{box}\n{svg}</div>")


def _download(notebook: Path) -> str:
    """The link holds the file itself. A browser would show a file from the disk, not save it."""
    data = f"data:application/x-ipynb+json;base64,{b64encode(notebook.read_bytes()).decode()}"
    link = f'<a download="{notebook.name}" href="{data}">Download this notebook</a>'
    return _raw(f"<p>{link}, to run it in a checkout.</p>")


def _raw(html: str) -> str:
    return f"```{{raw}} html\n{html}\n```"
