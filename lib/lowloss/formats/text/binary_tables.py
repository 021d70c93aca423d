"""Excel workbooks and Parquet files, turned into CSV so that one set of rules reads all tables.

``packed`` is the size of the file on disk, against which its growth is limited.
"""

import csv
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

from lowloss.formats.text.limits import Collector, Unreadable, check_columns, check_size
from lowloss.formats.text.unpacking import open_archive

_SHEET_ROWS = 2**20  # Excel's own limit


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data)


def workbook_as_csv(data: bytes, packed: int, notes: list[str], doubts: list[str]) -> bytes:
    """Convert the first visible sheet; each of its rows becomes the line of that number.

    This asks pandas' own reader, openpyxl, for one row at a time. `pandas.read_excel` would first
    pad the sheet to a rectangle of any size, and would turn an error such as #DIV/0! into a gap.
    """
    openpyxl = _required("openpyxl", "an Excel workbook")
    archive = open_archive(data)
    check_size(sum(member.file_size for member in archive.infolist()), packed)
    text = Collector(packed)
    writer = csv.writer(text, lineterminator="\n")
    with _blaming("Excel workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which do not matter
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet, *others = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
        sheet.reset_dimensions()  # some writers understate them, which would drop cells
        for line, cells in enumerate(sheet.iter_rows(values_only=True), 1):
            check_columns(len(cells), line)
            if line > _SHEET_ROWS:
                raise Unreadable(f"more than the {_SHEET_ROWS:,} rows that a sheet can have")
            writer.writerow(cells)
    notes.append(f"Excel sheet {sheet.title!r}")
    if others:
        doubts.append(
            f"only the first sheet, {sheet.title!r}, was read; for another, move it to the front"
        )
    return text.data()


def parquet_as_csv(data: bytes, packed: int, notes: list[str]) -> bytes:
    import pandas as pd

    parquet = _required("pyarrow.parquet", "a Parquet file")
    text = Collector(packed)
    with _blaming("Parquet file"):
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
        numbered = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
        names = [str(name) for name in frame.columns]
        square = len(frame) == len(names) and names == [str(name) for name in frame.index]
        frame.to_csv(
            text, index=square or not numbered, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
        )
    notes.append("Parquet")
    return text.data()


def _required(module: str, kind: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise ImportError(f"reading {kind} needs {package}: pip install {package}") from None


@contextmanager
def _blaming(kind: str) -> Iterator[None]:
    """These libraries meet damage with errors of every type."""
    try:
        yield
    except (Unreadable, MemoryError, ImportError):
        raise
    except Exception as failure:
        raise Unreadable(f"this {kind} is damaged or cut short ({failure})") from None
