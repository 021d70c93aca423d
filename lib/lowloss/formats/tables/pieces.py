"""The rows of a file as runs of whole lines, to be worked on side by side without a full copy."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

PIECE_BYTES = 2**22  # parsed within the processor's cache

Result = TypeVar("Result")


def side_by_side(work: Callable[[slice], Result], spans: Sequence[slice]) -> list[Result]:
    """Do the work for each span, on threads if there are several. It should release the GIL."""
    if len(spans) < 2:
        return list(map(work, spans))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return list(pool.map(work, spans))


@dataclass(frozen=True)
class Body:
    """The bytes of ``data`` from ``start``, which is the start of a line."""

    data: bytes
    start: int = 0

    def __contains__(self, mark: bytes) -> bool:
        return self.data.find(mark, self.start) >= 0

    def whole(self) -> bytes:
        return self.data[self.start :]

    def map(self, work: Callable[[bytes], Result]) -> list[Result]:
        """Return the result for each run of lines, in order. A small body is one run."""
        data, starts = self.data, [self.start]
        while 0 < (start := data.find(b"\n", starts[-1] + PIECE_BYTES) + 1) < len(data):
            starts.append(start)
        spans = list(map(slice, starts, [*starts[1:], len(data)]))
        return side_by_side(lambda span: work(data[span]), spans)
