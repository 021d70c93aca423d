"""Write the recorded results into the marked places of docs/benchmarks.md."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import pandas as pd
from speed import EPS, LARGE, SMALL
from workloads import FAMILIES


def write_page(
    page: Path, dynamic: pd.DataFrame, static: pd.DataFrame, resources: dict[str, float]
) -> str:
    """Update the page, and return its table of targets."""
    sections = {
        "targets": _targets(dynamic, static, resources),
        "machine": _machine(),
        "dynamic": _results(dynamic.assign(shown=dynamic.per_second.map(_thousands))),
        "static": _results(static.assign(shown=static.seconds.map("{:.3g} s".format))),
    }
    text = page.read_text("utf-8")
    for name, content in sections.items():
        pattern = f"(<!-- {name} -->\n).*?(<!-- end -->)"
        text = re.sub(pattern, rf"\g<1>{content}\n\g<2>", text, count=1, flags=re.DOTALL)
    page.write_text(text, "utf-8")
    return sections["targets"]


def _thousands(rate: float) -> str:
    return f"{rate / 1000:,.0f}k" if rate >= 10_000 else f"{rate / 1000:.1f}k"


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def _results(table: pd.DataFrame) -> str:
    table = table.assign(
        column=[
            method if pd.isna(eps) or eps == EPS else f"{method}, eps = {eps:g}"
            for method, eps in zip(table.method, table.eps, strict=True)
        ],
        cell=table.shown + table.quality.map(" ({:.3f})".format),
    )
    # Values of eps that only one family was run with are left to the CSV file and the figure.
    columns = [
        name
        for name, rows in table.groupby("column", sort=False)
        if "eps" not in name or len(rows) > 2
    ]
    rows = [
        [workload, f"{edges:,}", *group.set_index("column").cell.reindex(columns, fill_value="")]
        for (workload, edges), group in table.groupby(["workload", "edges"], sort=False)
    ]
    return _markdown(["Workload", "Edges", *columns], rows)


def _speedups(
    table: pd.DataFrame, ours: str, peer: str, sizes: list[int], eps: float = EPS
) -> list[float]:
    table = table[table.workload.isin(list(FAMILIES)) & table.edges.isin(sizes)]
    rates = table.set_index(["workload", "edges"])
    own = rates.per_second[(rates.method == ours) & (rates.eps == eps)]
    return (own / rates.per_second[rates.method == peer]).dropna().tolist()


def _target(
    measure: str, values: list[float], relation: str, limit: float, unit: str
) -> Sequence[str]:
    target = f"{relation} {limit:g}{unit}"
    if not values:
        return measure, target, "not measured", ""
    misses = sum(value < limit if relation == "at least" else value > limit for value in values)
    ends = sorted({min(values), max(values)})
    measured = " to ".join(f"{x:,.0f}" if x >= 20 else f"{x:.2f}" for x in ends) + unit
    missed = "**missed**" if len(values) == 1 else f"**missed** in {misses} of {len(values)}"
    return measure, target, measured, missed if misses else "met"


def _targets(dynamic: pd.DataFrame, static: pd.DataFrame, resources: dict[str, float]) -> str:
    batch = _speedups(dynamic, "lowloss apply", "NetworKit Suitor", [SMALL, LARGE])
    calls = _speedups(dynamic, "lowloss insert/delete", "NetworKit Suitor", [SMALL, LARGE])
    resolving = _speedups(dynamic, "lowloss apply", "LEMON re-solving", [LARGE])
    approximate = _speedups(static, "lowloss", "LEMON", [LARGE])
    exact = _speedups(static, "lowloss", "rustworkx", [SMALL], eps=0)
    speeds = [
        ("`apply` against NetworKit's dynamic Suitor", batch, 0.5),
        ("the same, as an aim", batch, 1),
        ("`insert` and `delete` against the same", calls, 0.25),
        (f"`apply` against LEMON re-solving, {LARGE:,} edges", resolving, 30),
        (f"static against LEMON, {LARGE:,} edges", approximate, 3),
        (f"static and exact against rustworkx, {SMALL:,} edges", exact, 50),
    ]
    costs = [
        ("memory per edge at 5 million edges, between calls", "bytes_per_edge", 150, " bytes"),
        ("the same, at its peak", "peak_bytes_per_edge", 150, " bytes"),
        ("memory, second half of a long stream over first", "late_over_early_memory", 1.05, "x"),
        ("first call, which compiles", "compile_seconds", 40, " s"),
        ("afterwards: Python, import and a small solve", "start_seconds", 2, " s"),
    ]
    rows = [_target(name, values, "at least", limit, "x") for name, values, limit in speeds]
    for name, key, limit, unit in costs:
        rows += [
            _target(name, [resources[key]] if key in resources else [], "at most", limit, unit)
        ]
    return _markdown(["Measure", "Target", "Measured", "Verdict"], rows)


def _machine() -> str:
    processor = platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    versions = [f"Python {platform.python_version()}"]
    for package in ("numba", "numpy", "networkit", "rustworkx", "chszlablib"):
        with suppress(PackageNotFoundError):
            versions.append(f"{package} {version(package)}")
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}; {', '.join(versions)}."
