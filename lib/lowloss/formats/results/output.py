"""Writing results: whole or not at all, and safe to open in a spreadsheet."""

import csv
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from typing import BinaryIO

from lowloss.formats.text.source import FilePath

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", *"\uff1d\uff0b\uff0d\uff20")


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """Write beside ``path`` and rename on success, so that a failure leaves it as it was."""
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if (descriptor := _descriptor(path)) is not None:
        sys.stdout.flush()
        # Opening it again by name would empty a file that the shell opened for appending.
        with open(descriptor, "wb", closefd=False) as inherited:
            yield inherited
        return
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # a pipe or a device must not be renamed over
            yield device
        return
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".lowloss-{secrets.token_hex(8)}.tmp")
    try:
        with open(scratch, "xb") as stream:
            if target.exists():
                shutil.copymode(target, scratch)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, target)
    except OSError as failure:
        raise OSError(failure.errno, failure.strerror, os.fspath(path)) from None
    finally:
        scratch.unlink(missing_ok=True)


def _descriptor(path: FilePath) -> int | None:
    """Return the number of the open file that a name such as /dev/stdout or /dev/fd/3 leads to."""
    place = os.path.abspath(path)
    folders = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    for _ in range(40):  # links may form a cycle
        folder, name = os.path.split(place)
        if name.isdecimal() and os.path.realpath(folder) in folders and os.path.exists(place):
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    return None


def inert(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> inert("=1+1"), inert(-3), inert("Ada")
    ("'=1+1", -3, 'Ada')
    """
    return (
        f"'{cell}"
        if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
        else cell
    )


def write_csv(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write UTF-8. Text is quoted, so no locale's separator can start a new cell inside it."""
    with replacing(path) as stream:
        text = TextIOWrapper(stream, encoding="utf-8", newline="")
        try:
            text.write(",".join(header) + "\n")
            writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
            writer.writerows([inert(cell) for cell in row] for row in rows)
        finally:
            text.detach()
