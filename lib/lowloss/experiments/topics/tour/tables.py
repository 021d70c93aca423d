"""The tables behind the tour's two figures."""

from typing import NamedTuple

import pandas as pd

from lowloss.experiments.harness.gallery import stored

_LAYERS = [
    ("Keep 1 − ε of the heaviest matching, in any changing graph", "multiplicative",
     "weight classes", "A.4; notebook 8"),
    ("The same, with weights in a narrow range", "multiplicative",
     "vertex sparsification", "A.1 to A.3; notebook 8"),
    ("Stay within εWn of the heaviest matching", "additive",
     "lazy rebuilding", "6.1; notebook 7"),
    ("Get within εWn once, without reading the edges", "additive",
     "the primal-dual framework", "Algorithm 1; notebooks 2 and 6"),
    ("Rule out augmenting paths among the tight edges", "unweighted",
     "the search", "5.5; notebook 4"),
    ("Match between two given sets of blossoms", "unweighted",
     "sampling, on the extension", "5.9 to 5.13; notebooks 3 and 5"),
    ("Match between two given sets, in one bipartite graph", "unweighted",
     "the auxiliary graph", "6.2; notebook 7"),
    ("The black box: keep a large matching in a bipartite graph", "unweighted", "", ""),
]  # fmt: skip


def layers() -> pd.DataFrame:
    """Each problem, the kind of its error, and the step that solves it given the next one."""
    return pd.DataFrame(_LAYERS, columns=["problem", "kind", "step", "where"])


class _Panel(NamedTuple):
    """Where a panel of the headline comes from, and which columns are its series, x and y."""

    table: str
    rows: str
    series: str
    x: str
    y: str
    others: tuple[str, ...] = ()


PANELS = {
    "odd cycles": _Panel("low_loss", "stream == 'odd cycles'", "reduction", "update", "ratio"),
    "density": _Panel(
        "scaling_by_degree", "family == 'decoys'", "family", "m", "box_updates_per_update",
        ("degree", "box_work_per_update"),
    ),
}  # fmt: skip


def headline() -> pd.DataFrame:
    """Gather the points of the headline from the stored tables of notebooks 10 and 11."""
    parts = []
    for name, panel in PANELS.items():
        rows = stored(panel.table).query(panel.rows)
        points = {key: rows[getattr(panel, key)] for key in ("series", "x", "y")}
        part = pd.DataFrame({"panel": name, **points}).join(rows[["eps", *panel.others]])
        parts.append(part)
    return pd.concat(parts, ignore_index=True)


def as_stored(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """Return one panel's rows of `headline`, under the column names of the table they came from."""
    rows, panel = table[table.panel == name], PANELS[name]
    return rows.assign(**{getattr(panel, key): rows[key] for key in ("series", "x", "y")})
