"""The one place where a file becomes text: gzip, encodings, line ends and size limits."""

import codecs
import gzip
import io
import os
import sys
import warnings
import zlib
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

FilePath = str | os.PathLike[str]

MAX_BYTES = 2**31
MAX_LINE_BYTES = 2**24
MAX_EXPANSION = 200  # edge lists compress 3 to 30 times
_EXPANSION_CHECKED_FROM = 2**26
_CHUNK = 2**20

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save it as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"\x1f\x8b": "compressed twice; unpack it first",
    **{b"BZh%d1AY" % level: "compressed with bzip2; unpack it first" for level in range(1, 10)},
}
# Python escapes an undecodable byte b as U+DC00 + b. The five bytes that Windows-1252 leaves
# undefined keep their own number, so that different labels stay different.
_AS_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


class FormatError(ValueError):
    """A file cannot be read, or not in only one way. The message begins with file and line."""


@dataclass
class Source:
    """A file's text as UTF-8 with LF line ends, and what the readers have to say about it.

    ``notes`` tell how it was read. ``doubts`` are choices that the user should look at.
    """

    name: str
    data: bytes = b""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def error(self, message: str, line: int | None = None) -> FormatError:
        return FormatError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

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
        """Raise the doubts as warnings, against the caller of a public reader."""
        for doubt in self.doubts:
            warnings.warn(f"{self.name}: {doubt}", stacklevel=3)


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
    longest = MAX_BYTES if long_lines else MAX_LINE_BYTES
    with nullcontext(sys.stdin.buffer) if from_stdin else open(path, "rb") as stream:
        if not from_stdin and os.fstat(stream.fileno()).st_size > MAX_BYTES:
            raise _too_large(source)
        data = _read_within_limits(source, stream, longest, MAX_BYTES)
    if data.startswith(b"\x1f\x8b"):
        data = _decompress(source, data, longest)
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise source.error(f"this file is {kind}")
    data = _as_utf8(source, data, encoding).removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source.data = data.rstrip(b"\x1a")  # DOS marks the end of a file
    if (position := data.find(b"\0")) >= 0:
        raise source.error("a NUL byte; this is not a text file", source.line_at(position))
    if not data or data.isspace():
        raise source.error("the file is empty")
    return source


def _too_large(source: Source) -> FormatError:
    return source.error(f"larger than the limit of {MAX_BYTES:,} bytes")


def _read_within_limits(
    source: Source, stream: IO[Any] | gzip.GzipFile, longest: int, most: int
) -> bytes:
    """Check while reading, so that an endless or explosive input is refused early."""
    collected = io.BytesIO()
    line_start = 0
    while chunk := stream.read(_CHUNK):
        start = collected.tell()
        collected.write(chunk)
        breaks = [at for at in (chunk.find(b"\n"), chunk.find(b"\r")) if at >= 0]
        if start + min(breaks, default=len(chunk)) - line_start > longest:
            line = collected.getvalue().count(b"\n", 0, line_start) + 1
            raise source.error(f"longer than the limit of {longest:,} bytes a line", line)
        if breaks:
            line_start = start + max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
        if collected.tell() > MAX_BYTES:
            raise _too_large(source)
        if collected.tell() > most:
            raise source.error(
                f"expands past the limit of {MAX_EXPANSION} times its size; unpack it first"
            )
    return collected.getvalue()


def _decompress(source: Source, data: bytes, longest: int) -> bytes:
    source.notes.append("gzip")
    most = max(MAX_EXPANSION * len(data), _EXPANSION_CHECKED_FROM)
    try:
        return _read_within_limits(source, gzip.GzipFile(fileobj=io.BytesIO(data)), longest, most)
    except (EOFError, gzip.BadGzipFile, zlib.error) as damage:
        raise source.error(f"the gzip data is damaged or cut short ({damage})") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in its separators and digits: every other byte is zero.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8 and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _as_utf8(source: Source, data: bytes, encoding: str | None) -> bytes:
    encoding = encoding or _marked_encoding(data)
    if encoding is None and data.isascii():
        return data
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as failure:
        line = data[: failure.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        if encoding:
            raise source.error(f"not valid {encoding}", line) from None
        source.doubts.append(
            f"line {line} is not UTF-8, so such bytes were read as Windows-1252; "
            "if labels look wrong, give the encoding"
        )
        return data.decode("utf-8", "surrogateescape").translate(_AS_WINDOWS_1252).encode()
    if encoding is None:
        return data
    source.notes.append(encoding)
    return text.encode()
