"""Times in contact lists: plain numbers, or dates, which become seconds since 1970."""

import math
import re
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lowloss.formats.reading import Reading, shown
from lowloss.formats.tables.cells import Blame, distinct, first_row, looks_numeric, read_numbers

_SECONDS = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}
_DATES = (
    *("%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%m-%d-%Y", "%d-%m-%Y"),
    *("%d.%m.%Y", "%d.%m.%y", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y"),
)
_DIGITS_OF_A_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?")
_DATED = re.compile(
    r"(\d{4}([-/])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d){1,2}"
    r"|\d\d? [A-Z][a-z]+ \d{4}|[A-Z][a-z]+ \d\d?, \d{4})([ T]\d\d?:.*)?"
    r"|\d\d?:\d\d(:\d\d)?"
)
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p")


def parse_duration(text: str) -> int | float:
    """Return a length of time: a number, or seconds if it ends in s, m, h, d or w.

    >>> parse_duration("20"), parse_duration("1.5h")
    (20, 5400)
    """
    match = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) ?([smhdw]?)", text.strip())
    length = float(match[1]) * _SECONDS[match[2]] if match else 0.0
    if not 0 < length < math.inf:
        raise ValueError(f"{text!r} is not a positive length of time, such as 3600, 90m or 7d")
    return int(length) if length.is_integer() else length


def looks_dated(cell: str) -> bool:
    """Tell whether a cell is meant as a date or a time of day, even one that will be refused.

    >>> [looks_dated(cell) for cell in ("2025-03-01 09:00", "1/3/25", "9:30", "10.0.0.1")]
    [True, True, True, False]
    """
    return _DATED.fullmatch(cell) is not None


def window_length(source: Reading, window: str, times: NDArray[Any]) -> int | float:
    """Return a duration in the unit of ``times``. One such as 7d has to guess what that is."""
    length = parse_duration(window)
    if not len(times) or not window.strip()[-1].isalpha():
        return length
    earliest, latest = times.min().item(), times.max().item()
    for unit, scale in (("milliseconds", 10**3), ("microseconds", 10**6), ("nanoseconds", 10**9)):
        if 1e8 * scale <= earliest and latest < 1e10 * scale:  # the years 1973 to 2286
            source.guess(
                "window",
                f"the times look like {unit} since 1970, so {window} was taken as {length * scale}",
                "a window without a letter, which is in the file's own unit",
            )
            return length * scale
    if all(_DIGITS_OF_A_DATE.fullmatch(str(time)) for time in (earliest, latest)):
        what = f"times such as {earliest} were read as seconds"
        source.guess("window", what, "write YYYY-MM-DD if they are dates")
    return length


def read_times(source: Reading, cells: NDArray[Any], blame: Blame, delimiter: str) -> NDArray[Any]:
    if cells.dtype != object or not len(cells) or looks_numeric(cells[0].strip()):
        return read_numbers(source, cells, blame, delimiter, "time")
    codes, texts = distinct(cells)
    forms = ["ISO8601", *map("".join, product(_DATES, _CLOCKS))]
    readings = {form: _parse(texts, form) for form in forms if _parse(texts[:1], form).notna()[0]}
    complete = {form: dates for form, dates in readings.items() if not dates.hasnans}
    if not complete:
        code = max((int(dates.isna().argmax()) for dates in readings.values()), default=0)
        problem = "is not written like the times above it" if code else "is no number or date"
        raise blame(first_row(codes, code), f"time {shown(texts[code])} {problem}")
    (form, dates), *others = complete.items()
    for _, other in others:
        for code in np.flatnonzero(dates != other)[:1]:
            raise blame(
                first_row(codes, code),
                f"time {shown(texts[code])} may be day first or month first; use YYYY-MM-DD",
            )
    source.notes.append(f"dates as {form}, in UTC unless they give a zone")
    seconds = ((dates - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(seconds=1)).to_numpy()
    return (seconds if (seconds % 1).any() else seconds.astype(np.int64))[codes]


def _parse(texts: list[str], form: str) -> pd.DatetimeIndex:
    # pandas would read "now" and "today" as the moment of reading.
    dated = [text if text[-1:].isdigit() or len(text) > 5 else "" for text in texts]
    return pd.to_datetime(dated, format=form, errors="coerce", utc=True)
