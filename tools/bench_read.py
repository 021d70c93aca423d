"""Time the reading of large CSV files beside pandas.read_csv. Usage: bench_read.py [EDGES]"""

import math
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import lowloss

REPEATS = 3


def seconds(action: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    action(path)
    return time.process_time() - start


def tables(edges: int) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(0)
    u, v = rng.integers(edges // 5, size=(2, edges))
    plain = pd.DataFrame({"source": u, "target": v, "weight": rng.integers(1, 1001, edges)})
    names = [f"n{at}" for at in range(math.isqrt(edges))]
    half = rng.random((len(names), len(names)))
    return {
        "integer labels and weights": plain,
        "float weights": plain.assign(weight=rng.random(edges).round(6)),
        "text labels": plain.assign(
            source="n" + plain.source.astype(str), target="n" + plain.target.astype(str)
        ),
        "labelled matrix": pd.DataFrame((half + half.T).round(6), names, names).reset_index(),
    }


def main(edges: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for number, (name, table) in enumerate(tables(edges).items()):
            table.to_csv(path := Path(folder, "edges.csv"), index=False)
            runs = [
                (seconds(pd.read_csv, path), seconds(lowloss.read_graph, path))
                for _ in range(REPEATS)
            ]
            peer, ours = map(statistics.median, zip(*runs, strict=True))
            print(f"{name}: pandas {peer:.2f} s, read_graph {ours:.2f} s, ratio {ours / peer:.1f}")
            if number == 0:
                built = seconds(lambda path: len(lowloss.read_graph(path)), path)
                print(f"  with networkx's dicts filled: {built:.1f} s, ratio {built / peer:.0f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
