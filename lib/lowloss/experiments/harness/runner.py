"""Execute notebooks, leaving nothing in them that depends on the machine or the clock."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pandas as pd
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from lowloss.experiments.harness.kernels import AsyncIsolatedKernel
from lowloss.experiments.harness.paths import CLAIMS_VARIABLE, FIGURES_VARIABLE, write_text
from lowloss.experiments.harness.verdicts import COLUMNS, read_claims

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_FOLDED = {"hide-input": ["source_hidden"], "hide-cell": ["source_hidden", "outputs_hidden"]}


def execute(path: Path) -> pd.DataFrame:
    """Run every cell, save the outputs and figures, and return the claims that were made.

    If a cell raises or writes to stderr, this raises too, and leaves the file as it was.
    """
    notebook = nbformat.read(path, as_version=4)
    claims = _run(notebook, path, save_figures=True)
    notebook.metadata = nbformat.from_dict(_METADATA)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = _cell_metadata(cell.metadata.get("tags", []))
    write_text(path, nbformat.writes(notebook) + "\n")
    return claims


def _cell_metadata(tags: list[str]) -> NotebookNode:
    """The site folds a cell by its tags, and JupyterLab by flags, which follow from those."""
    flags = {flag: True for tag in tags for flag in _FOLDED.get(tag, ())}
    metadata = {"jupyter": flags, "tags": tags}
    return nbformat.from_dict({name: value for name, value in metadata.items() if value})


def try_settings(path: Path, **settings: object) -> pd.DataFrame:
    """Run a notebook with other values on its ``NAME = value`` lines, and return its claims.

    No file is changed.
    """
    notebook = nbformat.read(path, as_version=4)
    for name, value in settings.items():
        line = re.compile(rf"^{name} = .*$", re.MULTILINE)
        cells = [c for c in notebook.cells if c.cell_type == "code" and line.search(c.source)]
        if not cells:
            raise ValueError(f"{path.name} has no setting {name}")
        cells[0].source = line.sub(f"{name} = {value!r}", cells[0].source, count=1)
    return _run(notebook, path, save_figures=False)


def _refuse_stderr(cell: NotebookNode, **_: object) -> None:
    if written := "".join(each.text for each in cell.outputs if each.get("name") == "stderr"):
        report = f"This cell wrote to stderr:\n\n{cell.source}\n\nIt wrote:\n\n{written}"
        raise CellExecutionError(report, "stderr", written)


def _run(notebook: NotebookNode, path: Path, save_figures: bool) -> pd.DataFrame:
    with TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook,
            kernel_name="python3",
            kernel_manager_class=AsyncIsolatedKernel,
            record_timing=False,
            coalesce_streams=True,
            store_widget_state=False,
            on_cell_executed=_refuse_stderr,
            resources={"metadata": {"path": str(path.parent)}},
            extra_arguments=["--log-level=ERROR"],
        )
        client.execute(env={CLAIMS_VARIABLE: folder, FIGURES_VARIABLE: "1" if save_figures else ""})
        tables = [read_claims(table) for table in sorted(Path(folder).glob("*.csv"))]
    return pd.concat(tables) if tables else pd.DataFrame(columns=COLUMNS)
