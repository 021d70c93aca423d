"""Execute notebooks in place, leaving nothing in them that depends on the machine or the clock."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from lowloss.experiments.paths import write_text

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def execute(path: Path) -> None:
    """Run every cell and save the outputs. If a cell raises, the file is left as it was."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        extra_arguments=["--log-level=ERROR"],
    )
    # Notebooks run side by side, one to a core.
    client.execute(env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    notebook.metadata = nbformat.from_dict(_METADATA)
    write_text(path, nbformat.writes(notebook) + "\n")
