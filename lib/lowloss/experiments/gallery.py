"""Figures are drawn from their saved tables, so a redraw needs no experiment to run again."""

import pkgutil
from importlib import import_module
from types import ModuleType

import pandas as pd
from IPython.display import Image

from lowloss.experiments import figures
from lowloss.experiments.paths import project_root, results_folder, write_text
from lowloss.experiments.style import as_image, styled


def figure_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(figures.__path__))


def figure_module(name: str) -> ModuleType:
    return import_module(f"{figures.__name__}.{name}")


def publish(name: str, table: pd.DataFrame) -> Image:
    """Save ``table`` as data/results/NAME.csv, and draw figures/NAME.pdf and .png from it."""
    text = table.to_csv(index=False, float_format="%.6g", lineterminator="\n")
    write_text(results_folder() / f"{name}.csv", text)
    return redraw(name)


def redraw(name: str) -> Image:
    """Draw one figure from its saved table."""
    table = pd.read_csv(results_folder() / f"{name}.csv", dtype={"statement": str})
    target = project_root() / "figures" / name
    with styled():
        figure = figure_module(name).draw(table)
        # Without these entries the files would differ from run to run.
        figure.savefig(
            f"{target}.pdf", metadata=dict.fromkeys(["CreationDate", "Creator", "Producer"])
        )
        figure.savefig(f"{target}.png", metadata={"Software": None})
        return as_image(figure)
