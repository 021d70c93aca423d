"""Bytes in any encoding, as UTF-8."""

import codecs
import re

from lowloss.formats.text.limits import Unreadable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python escapes an undecodable byte b as U+DC00 + b. The five bytes that Windows-1252 leaves
# undefined keep their own number, so that different labels stay different.
_AS_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in its separators and digits: every other byte is zero.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8 and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = re.match(rb"<\?xml[^>]* encoding=.([\w-]+)", data[:200])
    return declared[1].decode() if declared else None


def as_utf8(data: bytes, encoding: str | None, notes: list[str], doubts: list[str]) -> bytes:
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
            raise Unreadable(f"not valid {encoding}", line) from None
        doubts.append(
            f"line {line} is not UTF-8, so such bytes were read as Windows-1252; "
            "if labels look wrong, give the encoding"
        )
        return data.decode("utf-8", "surrogateescape").translate(_AS_WINDOWS_1252).encode()
    if encoding is None:
        return data
    notes.append(encoding)
    return text.encode()
