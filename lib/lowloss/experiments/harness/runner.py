"""Execute notebooks, leaving nothing in them that depends on the machine or the clock."""

import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import pandas as pd
from nbclient import NotebookClient
from nbformat import NotebookNode
from traitlets.config import Config

from lowloss.experiments.harness.paths import CLAIMS_VARIABLE, FIGURES_VARIABLE, write_text
from lowloss.experiments.harness.verdicts import COLUMNS, read_claims

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_FOLDED = {"hide-input": ["source_hidden"], "hide-cell": ["source_hidden", "outputs_hidden"]}


def execute(path: Path) -> pd.DataFrame:
    """Run every cell, save the outputs and figures, and return the claims that were made.

    If a cell raises, the notebook's file is left as it was.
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


def _run(notebook: NotebookNode, path: Path, save_figures: bool) -> pd.DataFrame:
    with TemporaryDirectory() as folder:
        # Kernels that start side by side can race for a TCP port. Socket files cannot clash.
        sockets = {"transport": "ipc", "ip": f"{folder}/kernel"} if os.name == "posix" else {}
        client = NotebookClient(
            notebook,
            kernel_name="python3",
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": str(path.parent)}},
            extra_arguments=["--log-level=ERROR"],
            config=Config({"KernelManager": sockets}),
        )
        client.execute(
            env={
                **os.environ,
                "OMP_NUM_THREADS": "1",  # notebooks run side by side, one to a core
                "OPENBLAS_NUM_THREADS": "1",
                CLAIMS_VARIABLE: folder,
                FIGURES_VARIABLE: "1" if save_figures else "",
            }
        )
        tables = [read_claims(table) for table in sorted(Path(folder).glob("*.csv"))]
    return pd.concat(tables) if tables else pd.DataFrame(columns=COLUMNS)
