"""Memory and start-up time, each measured in a process of its own."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import numpy as np

import lowloss

STATUS = Path("/proc/self/status")
CHUNK = 50_000
SMALL_SOLVE = "import lowloss; lowloss.max_weight_matching([(1, 2, 3), (2, 3, 4)])"


def rows(scale: float) -> Iterator[dict[str, float]]:
    yield _memory_use(scale) | _start_times()


def _start_times() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as cache:
        seconds = []
        for _ in range(6):
            start = perf_counter()
            subprocess.run(
                [sys.executable, "-c", SMALL_SOLVE],
                env=os.environ | {"NUMBA_CACHE_DIR": cache},
                capture_output=True,
                check=True,
            )
            seconds.append(perf_counter() - start)
    return {"compile_seconds": seconds[0], "start_seconds": statistics.median(seconds[1:])}


def _memory_use(scale: float) -> dict[str, float]:
    if not STATUS.exists():
        print("left out: memory is read from Linux's /proc")
        return {}
    edges = max(int(5_000_000 * scale), 2 * CHUNK)
    large, peak = _in_new_process(edges, windows=1, drift=False)
    long, _ = _in_new_process(max(edges // 10, CHUNK), windows=10, drift=True)
    half = len(long) // 2
    return {
        "edges": edges,
        "bytes_per_edge": max(large) / edges,
        "peak_bytes_per_edge": peak / edges,
        "late_over_early_memory": max(long[half:]) / max(long[:half]),
    }


def _in_new_process(edges: int, *, windows: int, drift: bool) -> tuple[list[int], int]:
    command = [sys.executable, __file__, json.dumps([edges, windows, drift])]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def _resident(field: str) -> int:
    return 1024 * int(STATUS.read_text().split(f"{field}:")[1].split()[0])


def _follow_window(edges: int, windows: int, drift: bool) -> tuple[list[int], int]:
    """Return the resident bytes after each chunk of a G(n,m) window, and their peak at any time.

    Chunks are drawn again from their seeds for deletion, so the stream itself takes no memory.
    With ``drift`` the range of vertices moves on, and old ones never return.
    """
    n, chunks = edges // 5, edges // CHUNK

    def chunk(number: int) -> np.ndarray:
        rng, first = np.random.default_rng(number), drift * number * CHUNK // 20
        return np.vstack([first + rng.integers(n, size=(2, CHUNK)), rng.integers(1, 1001, CHUNK)])

    matcher = lowloss.DynamicMatching()
    before, samples = _resident("VmRSS"), []
    for number in range(chunks * (1 + windows)):
        matcher.apply(*chunk(number))
        if number >= chunks:
            matcher.apply(*chunk(number - chunks)[:2], np.zeros(CHUNK, dtype=int))
            samples.append(_resident("VmRSS") - before)
    return samples, _resident("VmHWM") - before


if __name__ == "__main__":
    print(json.dumps(_follow_window(*json.loads(sys.argv[1]))))
