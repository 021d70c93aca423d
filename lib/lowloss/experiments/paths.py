"""Where the bundle keeps its results."""

import os
from pathlib import Path


def project_root() -> Path:
    """Return the checkout that holds the working directory."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "lib" / "lowloss").is_dir() and (folder / "notebooks").is_dir():
            return folder
    raise FileNotFoundError("run this inside a checkout of lowloss: it needs the notebooks/ folder")


def results_folder() -> Path:
    return project_root() / "data" / "results"


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, since notebooks that run side by side read each other's rows."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_text(text, encoding="utf-8", newline="\n")
    partial.replace(path)
