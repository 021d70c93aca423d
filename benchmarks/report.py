"""Write the recorded results into the marked places of docs/benchmarks.md."""

import os
import platform
import re
import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import pandas as pd
from speed import APPLY, CALLS, EPS, SUITOR

Line = Sequence[str]
SIZES = "edges", "vertices", "rows", "cells"  # the columns that may give the size of an input
LARGE = 250_000  # cells


def write_page(page: Path, folder: Path) -> None:
    """Fill in each section for which ``folder`` has results."""
    paths = {name: folder / f"bench_{name}.csv" for name in _SECTIONS}
    tables = {name: pd.read_csv(path) for name, path in paths.items() if path.exists()}
    sections = {name: _SECTIONS[name](table) for name, table in tables.items()}
    header = ["Work", "Against", "Worst", "Geometric mean", "Best"]
    sections |= {"summary": _markdown(header, _summary(tables)), "machine": _machines(folder)}
    text = page.read_text("utf-8")
    for name, content in sections.items():
        pattern = f"(<!-- {name} -->\n).*?(<!-- end -->)"
        text, found = re.subn(pattern, rf"\g<1>{content}\n\g<2>", text, count=1, flags=re.DOTALL)
        if not found:
            raise ValueError(f"{page} has no place marked <!-- {name} -->")
    page.write_text(text, "utf-8")


def _markdown(header: Line, lines: Iterable[Line]) -> str:
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *lines])


def _rate(per_second: float) -> str:
    return f"{per_second / 1000:,.0f}k" if per_second >= 10_000 else f"{per_second:,.0f}"


def _times(ratio: float, *, at_least: bool = False) -> str:
    return ("over " if at_least else "") + (f"{ratio:,.0f}x" if ratio >= 9.95 else f"{ratio:#.2g}x")


def _seconds(seconds: float, *, at_least: bool = False) -> str:
    return ("over " if at_least else "") + f"{seconds:.3g} s"


def _against(table: pd.DataFrame, ours: str, peer: str) -> pd.DataFrame:
    """Join each row of our method to the peer's for the same input, and add their ratio."""
    keys = [key for key in ("task", "workload", *SIZES) if key in table]
    own, other = (table[table.method == method] for method in (ours, peer))
    both = own.merge(other, on=keys, suffixes=("", "_peer"))
    return both.assign(ratio=both.seconds_peer / both.seconds, stopped=both.quality_peer.isna())


def _spread(work: str, peer: str, rows: pd.DataFrame) -> Iterator[Line]:
    if len(rows):
        worst, best = (
            f"{_times(row.ratio, at_least=row.stopped)} ({row.workload})"
            for row in (rows.iloc[rows.ratio.argmin()], rows.iloc[rows.ratio.argmax()])
        )
        mean = _times(statistics.geometric_mean(rows.ratio), at_least=bool(rows.stopped.any()))
        yield work, peer, worst, mean, best


def _summary(tables: dict[str, pd.DataFrame]) -> Iterator[Line]:
    for name, kind in ("dynamic", "ordinary"), ("streams", "hard"), ("slow", "the slowest known"):
        for method, how in (APPLY, "`apply`"), (CALLS, "single calls"):
            if name in tables:
                rows = _against(tables[name], method, SUITOR)
                rows = rows if name == "slow" else rows[rows.eps == EPS]
                yield from _spread(f"{how}, {kind} streams", "dynamic Suitor", rows)
    if "exact" in tables:
        rows = _against(pd.concat([tables["exact"], tables.get("low_rank")]), "lowloss", "LEMON")
        yield from _spread("exact maximum weight", "LEMON", rows[rows.task == "heaviest"])
        yield from _spread("exact minimum-cost perfect", "LEMON", rows[rows.task == "perfect"])
    if "matrices" in tables:
        for peer in "SciPy", "lap":
            rows = _against(tables["matrices"], "lowloss", peer)
            yield from _spread(
                f"arrays of {LARGE:,} cells or more", peer, rows[rows.cells >= LARGE]
            )
            yield from _spread("smaller arrays", peer, rows[rows.cells < LARGE])
    for name, work, peer in (
        ("assignment", "assignment from a list of edges", "SciPy"),
        ("backend", "the networkx backend", "networkx"),
    ):
        if name in tables:
            yield from _spread(work, peer, _against(tables[name], "lowloss", peer))


def _by_method(table: pd.DataFrame, shown: pd.Series) -> str:
    table = table.assign(
        column=[
            method if pd.isna(eps) or eps == EPS else f"{method}, eps = {eps:g}"
            for method, eps in zip(table.method, table.eps, strict=True)
        ],
        cell=(shown + table.quality.map(" ({:.3f})".format)).where(
            table.quality.notna(), "stopped"
        ),
    )
    # Values of eps that only one family was run with are left to the CSV file and the figure.
    columns = [
        name
        for name, rows in table.groupby("column", sort=False)
        if "eps" not in name or len(rows) > 2
    ]
    lines = [
        [workload, f"{edges:,}", *group.set_index("column").cell.reindex(columns, fill_value="")]
        for (workload, edges), group in table.groupby(["workload", "edges"], sort=False)
    ]
    return _markdown(["Workload", "Edges", *columns], lines)


def _streams(table: pd.DataFrame) -> str:
    sizes, lines = sorted(set(table.vertices)), []
    for workload, group in table.groupby("workload", sort=False):
        batch, calls = (_against(group, method, SUITOR) for method in (APPLY, CALLS))
        cells = [
            f"{_rate(row.per_second)} ({_times(row.ratio)})"
            for rows in (batch, calls)
            for row in rows.itertuples()
        ]
        small, large = batch.itertuples()
        growth = small.per_second / large.per_second, small.per_second_peer / large.per_second_peer
        lines.append([workload, *cells, *map(_times, growth)])
    header = [f"{how}, n = {n:,}" for how in ("`apply`", "Single calls") for n in sizes]
    return _markdown(["Graph; order", *header, "Growth", "Suitor's growth"], lines)


def _versus(row: pd.Series) -> list[str]:
    ours = f"{_seconds(row.seconds)} ({_times(row.ratio, at_least=row.stopped)})"
    return [ours, _seconds(row.seconds_peer, at_least=row.stopped)]


def _exact(table: pd.DataFrame) -> str:
    rows = _against(table, "lowloss", "LEMON")
    header = [
        f"{who}, {m:,} edges" for m in sorted(set(table.edges)) for who in ("lowloss", "LEMON")
    ]
    lines = [
        [task, workload, *(cell for row in group.itertuples() for cell in _versus(row))]
        for (task, workload), group in rows.groupby(["task", "workload"], sort=False)
    ]
    return _markdown(["Task", "Graph", *header], lines) if lines else "LEMON was not installed."


def _assignment(table: pd.DataFrame) -> str:
    lines = [
        [row.workload, f"{row.rows:,}", *_versus(row)]
        for row in _against(table, "lowloss", "SciPy").itertuples()
    ]
    return _markdown(["Costs", "Rows", "lowloss", "SciPy"], lines)


def _milliseconds(seconds: float) -> str:
    return f"{float(f'{1000 * seconds:.3g}'):,g}"


def _matrices(table: pd.DataFrame) -> str:
    lap = {
        row.workload: _times(row.ratio) for row in _against(table, "lowloss", "lap").itertuples()
    }
    lines = [
        [
            row.workload,
            *map(_milliseconds, (row.seconds, row.seconds_peer)),
            _times(row.ratio),
            lap.get(row.workload, ""),
        ]
        for row in _against(table, "lowloss", "SciPy").itertuples()
    ]
    header = ["Costs, rows x columns", "lowloss, ms", "SciPy, ms", "Against SciPy", "Against lap"]
    return _markdown(header, lines)


def _backend(table: pd.DataFrame) -> str:
    lines = [
        [name, *(f"{_milliseconds(x.seconds)} ms ({_times(x.ratio)})" for x in group.itertuples())]
        for name, group in _against(table, "lowloss", "networkx").groupby("workload", sort=False)
    ]
    return _markdown(["Graph, vertices", "`max_weight_matching`", "`min_weight_matching`"], lines)


def _resources(table: pd.DataFrame) -> str:
    measures = {
        "bytes_per_edge": ("memory per edge at {edges:,.0f} edges, between calls", "{:.0f} bytes"),
        "peak_bytes_per_edge": ("the same, at its peak", "{:.0f} bytes"),
        "late_over_early_memory": ("memory, second half of a long stream over first", "{:.2f}x"),
        "compile_seconds": ("first call, which compiles", "{:.0f} s"),
        "start_seconds": ("afterwards: Python, import and a small solve", "{:.1f} s"),
    }
    values = table.iloc[0].to_dict()
    lines = [
        (name.format(**values), shape.format(values[key]))
        for key, (name, shape) in measures.items()
        if key in values
    ]
    return _markdown(["Measure", "Value"], lines)


_SECTIONS: dict[str, Callable[[pd.DataFrame], str]] = {
    "dynamic": lambda table: _by_method(table, table.per_second.map(_rate)),
    "static": lambda table: _by_method(table, table.seconds.map(_seconds)),
    "streams": _streams,
    "exact": _exact,
    "low_rank": _exact,
    "matrices": _matrices,
    "assignment": _assignment,
    "backend": _backend,
    "slow": _streams,
    "resources": _resources,
}


def note_machine(part: str, folder: Path) -> None:
    """Record that this machine ran ``part``. The other parts may have been run elsewhere."""
    path = folder / "bench_machines.csv"
    known = pd.read_csv(path, index_col="part").machine.to_dict() if path.exists() else {}
    table = pd.Series(known | {part: _machine()}, name="machine").rename_axis("part")
    table.to_csv(path, lineterminator="\n")


def _machines(folder: Path) -> str:
    groups = pd.read_csv(folder / "bench_machines.csv").groupby("machine", sort=False).part
    return _markdown(["Parts", "Machine"], ([", ".join(parts), name] for name, parts in groups))


def _machine() -> str:
    processor = platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    versions = [f"Python {platform.python_version()}"]
    for package in (
        "numba",
        "numpy",
        "scipy",
        "networkx",
        "networkit",
        "rustworkx",
        "chszlablib",
        "lap",
    ):
        with suppress(PackageNotFoundError):
            versions.append(f"{package} {version(package)}")
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}; {', '.join(versions)}"
