"""Time the engine against its peers; write data/results/bench_*.csv and docs/benchmarks.md."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
import report
import resources
import speed

from lowloss.experiments.paths import project_root, results_folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--digg",
        type=Path,
        default=project_root().parent / "shared" / "graphs" / "munmun_digg.undo.0.1.seq",
        help="munmun_digg.undo.0.1.seq, from the examples of DynGraphLab/DynMatch",
    )
    digg = parser.parse_args().digg

    dynamic, static = _collect(speed.dynamic_rows(digg)), _collect(speed.static_rows())
    print("measuring memory and start-up time", flush=True)
    costs = resources.memory_use() | resources.start_times()

    # Nothing is written before everything is measured, so the files are always from one run.
    tables = {"dynamic": dynamic, "static": static, "resources": pd.DataFrame([costs])}
    for name, table in tables.items():
        path = results_folder() / f"bench_{name}.csv"
        table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")
    print(report.write_page(project_root() / "docs" / "benchmarks.md", dynamic, static, costs))
    print("To redraw the figure from these results: make reproduce ONLY=15")


def _collect(rows: Iterable[speed.Row]) -> pd.DataFrame:
    collected = []
    for row in rows:
        method = row["method"] + ("" if row["eps"] is None else f", eps = {row['eps']:g}")
        print(
            f"{row['workload']:21}{row['edges']:8,} edges  {method:34}"
            f"{row['per_second']:11,.0f}/s  quality {row['quality']:.4f}",
            flush=True,
        )
        collected.append(row)
    return pd.DataFrame(collected)


if __name__ == "__main__":
    main()
