"""Time the engine against its peers; write data/results/bench_*.csv and docs/benchmarks.md."""

import argparse
import shutil
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from time import perf_counter

import calls
import pandas as pd
import report
import resources
import speed
from race import Row

import lowloss
from lowloss.experiments.harness.paths import project_root, results_folder

QUICK_SCALE = 0.02


def _parts(digg: Path | None) -> dict[str, Callable[[float], Iterator[Row]]]:
    return {
        "dynamic": partial(speed.dynamic_rows, digg=digg),
        "static": speed.static_rows,
        "streams": speed.stream_rows,
        "exact": speed.exact_rows,
        "low_rank": speed.low_rank_rows,
        "matrices": calls.matrix_rows,
        "assignment": speed.assignment_rows,
        "backend": calls.backend_rows,
        "slow": speed.slow_rows,
        "resources": resources.rows,
    }


def main() -> None:
    names = list(_parts(None))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(names)}; by default, all")
    parser.add_argument(
        "--quick",
        action="store_true",
        help="try everything on small inputs, and write to a temporary folder instead",
    )
    parser.add_argument(
        "--digg",
        type=Path,
        help="munmun_digg.undo.0.1.seq, from the examples of DynGraphLab/DynMatch",
    )
    options = parser.parse_args()
    for name in sorted(set(options.parts) - set(names)):
        parser.error(f"there is no part {name!r}; choose from {', '.join(names)}")

    folder, page = results_folder(), project_root() / "docs" / "benchmarks.md"
    if options.quick:
        folder = Path(tempfile.mkdtemp(prefix="lowloss-bench-"))
        page = Path(shutil.copy(page, folder))
    lowloss.DynamicMatching()  # compiles, or loads the cache, before any clock runs
    for name in options.parts or names:
        start = perf_counter()
        rows = _parts(options.digg)[name](QUICK_SCALE if options.quick else 1)
        table, path = pd.DataFrame(map(_shown, rows)), folder / f"bench_{name}.csv"
        table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")
        report.note_machine(name, folder)
        report.write_page(page, folder)
        print(f"wrote {path} and {page}, after {perf_counter() - start:.0f} s\n", flush=True)
    if not options.quick:
        print("To redraw the figure from these results: make reproduce ONLY=20")


def _shown(row: Row) -> Row:
    if "method" in row:
        size = next(f"{row[key]:9,} {key:8}" for key in report.SIZES if key in row)
        method = row["method"] + ("" if row["eps"] is None else f", eps = {row['eps']:g}")
        print(f"{row['workload']:52}{size} {method:34}{row['seconds']:11.6f} s", flush=True)
    return row


if __name__ == "__main__":
    main()
