"""Compressed files: gzip, bzip2, xz, and zip archives of one file."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from lowloss.formats.text.limits import Collector, Unreadable

SUFFIXES = (".gz", ".bz2", ".xz", ".zip")

_STREAMS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY|\x17rE)", bz2.open),
    "xz": (rb"\xfd7zXZ", lzma.open),
}
_DAMAGE = (EOFError, OSError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


class Unpacked(NamedTuple):
    data: bytes
    method: str
    name: str | None = None


def packing(data: bytes) -> str | None:
    """Name the compression that the data begins with. An Excel workbook counts as none."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None if is_workbook(data) else "zip"
    return next((name for name, (magic, _) in _STREAMS.items() if re.match(magic, data)), None)


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and "xl/workbook.xml" in open_archive(data).namelist()


def unpack(data: bytes, method: str, long_lines: bool) -> Unpacked:
    collector = Collector(len(data), long_lines)
    try:
        if method != "zip":
            return Unpacked(collector.drain(_STREAMS[method][1](io.BytesIO(data)).read), method)
        archive = open_archive(data)
        name = _only_file(archive)
        return Unpacked(collector.drain(archive.open(name).read), f"zip of {name!r}", name)
    except Unreadable:
        raise
    except (*_DAMAGE, NotImplementedError) as damage:
        raise Unreadable(f"the {method} data is damaged or cut short ({damage})") from None


def open_archive(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*_DAMAGE, NotImplementedError):
        raise Unreadable("this zip archive or spreadsheet is damaged or cut short") from None
    for member in archive.infolist():
        if member.flag_bits & 1:
            raise Unreadable("this zip archive is encrypted; unpack it first")
        # zipfile expands the other methods in one piece, before any limit could be checked.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Unreadable("this zip archive uses a method other than deflate; unpack it first")
    return archive


def _only_file(archive: zipfile.ZipFile) -> str:
    everything = archive.namelist()
    if {"mimetype", "content.xml"} <= set(everything):
        raise Unreadable("this is an OpenDocument spreadsheet; save it as xlsx or CSV")
    names = [x for x in everything if not re.search(r"/$|^__MACOSX/|(^|/)\.DS_Store$", x)]
    if len(names) != 1:
        listing = ", ".join(map(repr, names[:4])) + ", ..." * (len(names) > 4)
        raise Unreadable(
            f"this zip archive holds {len(names)} files ({listing}), not one; "
            "unpack the one with the graph"
        )
    return names[0]
