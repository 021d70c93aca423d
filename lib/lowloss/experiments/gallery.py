"""Figures are drawn from tables alone, so a redraw needs no experiment to run again."""

import pkgutil
from importlib import import_module
from io import StringIO
from pathlib import Path
from types import ModuleType

import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments import figures
from lowloss.experiments.display import show
from lowloss.experiments.paths import (
    project_root,
    results_folder,
    saving_figures,
    table_text,
    write_text,
)
from lowloss.experiments.style import styled


def figure_names() -> list[str]:
    modules = pkgutil.iter_modules(figures.__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def figure_module(name: str) -> ModuleType:
    return import_module(f"{figures.__name__}.{name}")


def stored(name: str) -> pd.DataFrame:
    """Read data/results/NAME.csv."""
    return _read(results_folder() / f"{name}.csv")


def publish(name: str, table: pd.DataFrame | None = None) -> None:
    """Show a figure of ``table``, or of the stored table of that name, above its caption.

    Under ``make reproduce`` this also saves data/results/NAME.csv, and figures/NAME.pdf and .png.
    """
    if table is None:
        table = stored(name)
    else:
        text = table_text(table)
        if saving_figures():
            write_text(results_folder() / f"{name}.csv", text)
        table = _read(StringIO(text))  # rounded as saved, so that a redraw gives the same figure
    with styled():
        figure = figure_module(name).draw(table)
        if saving_figures():
            _save(figure, name)
    show(figure, figure_module(name).CAPTION)


def redraw(name: str) -> None:
    """Draw one figure from its saved table, and save it."""
    with styled():
        _save(figure_module(name).draw(stored(name)), name)


def _read(source: Path | StringIO) -> pd.DataFrame:
    return pd.read_csv(source, dtype={"statement": str})


def _save(figure: Figure, name: str) -> None:
    target = project_root() / "figures" / name
    # Without these entries the files would differ from run to run.
    figure.savefig(f"{target}.pdf", metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"]))
    figure.savefig(f"{target}.png", metadata={"Software": None})
