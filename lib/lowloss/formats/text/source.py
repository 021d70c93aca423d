"""The one place where a file becomes text: unpacked, decoded, and with plain line ends."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from lowloss.formats.doubts import warn
from lowloss.formats.text import unpacking
from lowloss.formats.text.binary_tables import is_parquet, parquet_as_csv, workbook_as_csv
from lowloss.formats.text.encodings import as_utf8
from lowloss.formats.text.foreign import refuse_binary
from lowloss.formats.text.limits import Collector, Unreadable, check_size

FilePath = str | os.PathLike[str]


class FormatError(ValueError):
    """A file cannot be read, or not in only one way. The message begins with file and line."""


@dataclass
class Source:
    """A file's text as UTF-8 with LF line ends, and what the readers have to say about it.

    ``notes`` tell how it was read. ``doubts`` are choices that the user should look at.
    ``suffix`` is that of the unpacked file. A workbook or Parquet file is ``converted`` to CSV.
    """

    name: str
    data: bytes = b""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    suffix: str = ""
    converted: bool = False

    def error(self, message: str, line: int | None = None) -> FormatError:
        return FormatError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put the name of the file before a `ValueError` from code that does not know it."""
        try:
            yield
        except FormatError:
            raise
        except ValueError as failure:
            line = failure.line if isinstance(failure, Unreadable) else None
            raise self.error(str(failure), line) from None

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def stream(self, first_line: int = 1) -> io.BytesIO:
        stream = io.BytesIO(self.data)
        for _ in range(first_line - 1):
            stream.readline()
        return stream

    def lines(self, first_line: int = 1) -> Iterator[tuple[int, str]]:
        """Yield each line, with its line end, beside its number."""
        return enumerate(map(bytes.decode, self.stream(first_line)), first_line)

    def warn(self) -> None:
        for doubt in self.doubts:
            warn(f"{self.name}: {doubt}")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Spell out a count.

    >>> counted(1, "loop"), counted(1200, "vertex", "vertices")
    ('1 loop', '1,200 vertices')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shown(cell: object) -> str:
    """Quote a piece of a file for a one-line message."""
    text = repr(cell)
    return text if len(text) <= 60 else text[:57] + "..."


def load(path: FilePath, encoding: str | None = None, *, long_lines: bool = False) -> Source:
    """Read a file, or standard input for ``-``."""
    from_stdin = path == "-"
    source = Source("standard input" if from_stdin else os.fsdecode(path))
    source.suffix = _suffix(source.name)
    with source.blamed():
        with nullcontext(sys.stdin.buffer) if from_stdin else open(path, "rb") as stream:
            if not from_stdin:
                check_size(os.fstat(stream.fileno()).st_size)
            data = Collector(long_lines=long_lines).drain(stream.read)
        data = _as_text(source, data, encoding, long_lines).removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source.data = data.rstrip(b"\x1a")  # DOS marks the end of a file
    if (position := data.find(b"\0")) >= 0:
        raise source.error("a NUL byte; this is not a text file", source.line_at(position))
    if not data or data.isspace():
        raise source.error("the file is empty")
    return source


def _suffix(name: str) -> str:
    path = Path(name.lower())
    return Path(path.stem).suffix if path.suffix in unpacking.SUFFIXES else path.suffix


def _as_text(source: Source, data: bytes, encoding: str | None, long_lines: bool) -> bytes:
    packed = len(data)
    refuse_binary(data, source.suffix)
    if method := unpacking.packing(data):
        data, note, name = unpacking.unpack(data, method, long_lines)
        source.notes.append(note)
        source.suffix = source.suffix if name is None else _suffix(name)
        if unpacking.packing(data):
            raise Unreadable("this file is compressed twice; unpack it first")
        refuse_binary(data, source.suffix)
    if unpacking.is_workbook(data):
        data = workbook_as_csv(data, packed, source.notes, source.doubts)
    elif is_parquet(data):
        data = parquet_as_csv(data, packed, source.notes)
    else:
        return as_utf8(data, encoding, source.notes, source.doubts)
    source.suffix, source.converted = ".csv", True
    return data
