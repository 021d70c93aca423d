"""Where the bundle keeps its results, and when it may write them.

A notebook that a reader runs writes nothing. The commands that rebuild the results say what may be
written through two environment variables, which they pass to the notebook's kernel.
"""

import os
from pathlib import Path

import pandas as pd

CLAIMS_VARIABLE, FIGURES_VARIABLE = "LOWLOSS_SAVE_CLAIMS_IN", "LOWLOSS_SAVE_FIGURES"


def project_root() -> Path:
    """Return the checkout that holds the working directory."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "lib" / "lowloss").is_dir() and (folder / "notebooks").is_dir():
            return folder
    raise FileNotFoundError("run this inside a checkout of lowloss: it needs the notebooks/ folder")


def wrong_library(root: Path) -> str:
    """Say so if this library is not that of the checkout at ``root``, as after copying a .venv."""
    running = Path(__file__).parents[2]
    if running.samefile(root / "lib" / "lowloss"):
        return ""
    return (
        f"this Python runs the lowloss in {running}, and not this checkout's: "
        "run `python tools/set_up.py`, and use the Python in .venv"
    )


def notebook_paths() -> list[Path]:
    return sorted((project_root() / "notebooks").glob("[0-9][0-9]_*.ipynb"))


def results_folder() -> Path:
    return project_root() / "data" / "results"


def claims_folder() -> Path | None:
    """Return the folder in which to save claims, or None if they are not to be saved."""
    folder = os.environ.get(CLAIMS_VARIABLE)
    return Path(folder) if folder else None


def saving_figures() -> bool:
    return bool(os.environ.get(FIGURES_VARIABLE))


def table_text(table: pd.DataFrame) -> str:
    return table.to_csv(index=False, float_format="%.6g", lineterminator="\n")


def write_table(path: Path, table: pd.DataFrame) -> None:
    write_text(path, table_text(table))


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, since notebooks that run side by side read each other's rows."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_text(text, encoding="utf-8", newline="\n")
    partial.replace(path)
