"""Excel workbooks and Parquet files, turned into CSV so that one set of rules reads all tables.

Each function returns the CSV and what the file declares about it, as arguments for `TextTable`.
``packed`` is the size of the file on disk, against which its growth is limited.
"""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from importlib import import_module
from itertools import islice
from operator import itemgetter
from types import ModuleType
from typing import Any
from xml.etree import ElementTree

from lowloss.formats.reading import Reading, counted
from lowloss.formats.tables.table import has_own_index
from lowloss.formats.text.limits import Collector, Unreadable, check_columns, check_size, parsing
from lowloss.formats.text.unpacking import open_archive

_SHEET_ROWS = 2**20  # Excel's own limit
_CELLS = {"delimiter": ",", "comment": "(?!)", "from_cells": True}  # cells have no comments

_Row = tuple[int, list[Any]]  # its number, and its cells
_Range = tuple[int, int, int, int]  # the first column and row, then the last, counted from 1


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data)


def workbook_as_csv(data: bytes, packed: int, reading: Reading) -> tuple[bytes, dict[str, Any]]:
    """Convert one sheet; each of its rows becomes the line of that number.

    This asks pandas' own reader, openpyxl, for one row at a time. `pandas.read_excel` would first
    pad the sheet to a rectangle of any size, and would turn an error such as #DIV/0! into a gap.
    """
    openpyxl = required("openpyxl", "reading an Excel workbook")
    archive = open_archive(data)
    check_size(sum(member.file_size for member in archive.infolist()), packed)
    text = Collector(packed)
    writer = csv.writer(text, lineterminator="\n")
    with parsing("this Excel workbook is damaged or cut short"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which do not matter
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = _chosen_sheet(book, reading)
        stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        merged = _inspect(archive.read(sheet._worksheet_path), stale, reading)
        written = 0
        for line, cells in _spread(_rows(sheet, packed), merged):
            check_columns(len(cells), line)
            if line > written + 1:
                text.write("\n" * (line - written - 1))
            writer.writerow(cells)
            written = line
    reading.notes.append(f"Excel sheet {sheet.title!r}")
    return text.data(), _CELLS


def _rows(sheet: Any, packed: int) -> Iterator[_Row]:
    """Yield the rows that the file has, up to their last value: mere formatting is no cell."""
    sheet.reset_dimensions()  # some writers understate them, which would drop cells
    rows, visited = sheet.iter_rows(values_only=True), 0
    for line, cells in filter(itemgetter(1), enumerate(islice(rows, _SHEET_ROWS), 1)):
        visited += len(cells)
        check_size(visited // 8, packed)  # empty cells take no room, but they do take time
        filled = (at + 1 for at, cell in enumerate(cells) if cell is not None)
        yield line, list(cells[: max(islice(filled, len(cells) - cells.count(None)), default=0)])
    if next(rows, None) is not None:
        raise Unreadable(f"more than the {_SHEET_ROWS:,} rows that a sheet can have")


def _chosen_sheet(book: Any, reading: Reading) -> Any:
    wanted, sheets = reading.options.sheet, book.worksheets
    if wanted is not None:
        for sheet in sheets:
            if sheet.title.casefold() == str(wanted).casefold():  # Excel ignores case too
                return sheet
        titles = ", ".join(repr(sheet.title) for sheet in sheets)
        raise Unreadable(f"there is no sheet {wanted!r}, only {titles}")
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    first, *others = [sheet for sheet in visible if not _is_blank(sheet)] or visible[:1]
    if others:
        reading.doubts.append(
            f"only the first sheet, {first.title!r}, was read, and not "
            f"{', '.join(repr(sheet.title) for sheet in others[:8])}; "
            f"choose one, as with {reading.spell(sheet=others[0].title)}"
        )
    return first


def _is_blank(sheet: Any) -> bool:
    return not any(cells or line > 1000 for line, cells in _rows(sheet, 0))


def _inspect(xml: bytes, stale: bool, reading: Reading) -> list[_Range]:
    """Return the merged ranges, and tell of formulas without results. openpyxl hides both.

    A program that cannot calculate stores no result, or stores 0 and marks the book as ``stale``.
    """
    from openpyxl.utils import range_boundaries

    merged: list[_Range] = []
    if not re.search(rb"[<:](f|mergeCell)[ />]", xml):
        return merged
    formulas, empty, zeros = 0, [], []
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            merged.append(range_boundaries(element.get("ref")))
        elif tag == "c" and element.find("{*}f") is not None:
            formulas, result = formulas + 1, element.findtext("{*}v")
            if not result and element.get("t") not in ("str", "inlineStr"):
                empty.append(element.get("r"))
            elif result == "0":
                zeros.append(element.get("r"))
        elif tag == "row":
            element.clear()
    if unknown := empty or (zeros if stale and len(zeros) == formulas else []):
        reading.guess(
            "formulas",
            f"{counted(len(unknown), 'formula')}, first in cell {unknown[0]}, had never been "
            f"calculated, and read as {'empty' if empty else 0}",
            "open the workbook in a spreadsheet program and save it again",
        )
    return merged


def _spread(rows: Iterator[_Row], merged: list[_Range]) -> Iterator[_Row]:
    """Give every cell of a merged range the value that it shows, unless the range is a title."""
    waiting = sorted(merged, key=lambda area: -area[1])
    active: list[tuple[int, int, int, Any]] = []

    def covered(line: int, cells: list[Any]) -> _Row:
        active[:] = [area for area in active if area[2] >= line]
        check_columns(sum(last - first + 1 for first, last, _, _ in active), line)
        for first, last, _, value in active:
            cells += [None] * (last - len(cells))
            cells[first - 1 : last] = [value] * (last - first + 1)
        return line, cells

    done = 0
    for line, cells in rows:
        while active and (done := done + 1) < line:  # rows that have no cell of their own
            yield covered(done, [])
        while waiting and waiting[-1][1] <= line:
            first, first_line, last, last_line = waiting.pop()
            is_title = last > first and len(cells) - cells.count(None) == 1
            shows = first_line == line and first <= len(cells) and cells[first - 1] is not None
            if shows and not is_title:
                active.append((first, last, last_line, cells[first - 1]))
        yield covered(done := line, cells)


def parquet_as_csv(data: bytes, packed: int, reading: Reading) -> tuple[bytes, dict[str, Any]]:
    import pandas as pd

    parquet = required("pyarrow.parquet", "reading a Parquet file")
    text = Collector(packed)
    with parsing("this Parquet file is damaged or cut short"):
        layout = parquet.read_metadata(io.BytesIO(data))
        check_columns(layout.num_columns)
        groups = map(layout.row_group, range(layout.num_row_groups))
        check_size(sum(group.total_byte_size for group in groups), packed)
        check_size(2 * layout.num_rows * layout.num_columns, packed)  # the least that CSV takes
        # As categories, a long text that many rows repeat is held only once.
        frame = pd.read_parquet(
            io.BytesIO(data),
            engine="pyarrow",
            dtype_backend="numpy_nullable",
            read_dictionary=layout.schema.names,
        )
        names = [str(name) for name in frame.columns]
        square = len(frame) == len(names) and names == [str(name) for name in frame.index]
        square = square and reading.options.columns is None and not reading.options.edges
        indexed = (square or has_own_index(frame)) and reading.options.labels is not False
        header = reading.options.header is not False
        quoting = csv.QUOTE_NONNUMERIC
        frame.to_csv(text, header=header, index=indexed, quoting=quoting, lineterminator="\n")
    reading.notes.append("Parquet")
    labels = True if indexed and frame.index.nlevels == 1 else None
    return text.data(), _CELLS | {"header": header, "labels": labels}


def required(module: str, task: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise ImportError(f"{task} needs {package}: pip install {package}") from None
