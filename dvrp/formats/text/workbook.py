"""The worksheets of an xlsx workbook, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from typing import Any

from dvrp.formats.text.files import MAX_FILE_BYTES, listed, note
from dvrp.formats.text.numbers import show_number, trim
from dvrp.formats.text.sheets import (
    HEADER_WITHIN,
    MOST_COLUMNS,
    Exact,
    Row,
    Score,
    Sheet,
    body,
    find_header,
)
from dvrp.problem import InputError

_MOST_ROWS = 2**20  # a worksheet's own limit
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\shidden="(?:1|true)")[^>]*\sr="(\d+)"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+(\d+):[A-Z]+(\d+))"')
_PADDED = re.compile(r'(?:"([^"]*)")?(0+)')


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("an old xls workbook, or one with a password; save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def read_workbook(
    data: bytes, score: Score, most_rows: int, wanted: str | None
) -> dict[str, Sheet]:
    """The worksheets that have a header, by name. Hidden ones count only if no other has."""
    sheets, remarks = dict[str, Sheet](), dict[str, list[str]]()
    with opened(data) as values, opened(data, computed=False) as formulas:
        if wanted is not None and wanted not in values.sheetnames:
            raise InputError(f"there is no sheet {wanted!r} among {', '.join(values.sheetnames)}")
        for sheet in sorted(values.worksheets, key=lambda each: each.sheet_state != "visible"):
            if wanted not in (None, sheet.title) or (sheets and sheet.sheet_state != "visible"):
                continue
            rows = _rows(sheet, formulas[sheet.title])
            top = list(islice(rows, HEADER_WITHIN))
            if header := find_header(top, score):
                kept = body(header, chain(top[header.line :], rows), most_rows)
                sheets[sheet.title] = Sheet(header, kept)
                remarks[sheet.title] = list(_remarks(sheet, {row.line for row in kept}))
    for remark in remarks.popitem()[1] if len(remarks) == 1 else ():
        note(remark)
    return sheets


@contextmanager
def opened(data: bytes, *, computed: bool = True, limit: int = MAX_FILE_BYTES) -> Iterator[Any]:
    """A workbook's formulas, or their results. It is read as its rows are asked for."""
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 5 * limit:
            raise InputError(f"it unpacks to above the limit of {5 * limit // 2**20} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some writers' are wrong
            yield book
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zip and XML parsers through
        raise InputError(f"not an xlsx workbook, or a damaged one: {error}") from None


def cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Exact(value if isinstance(value, int) else show_number(value))
        if number.isdecimal() and (padded := _PADDED.fullmatch(cell.number_format)):
            number.shown = (padded[1] or "") + number.zfill(len(padded[2]))
        return number
    if isinstance(value, datetime) and value.year <= 1900:  # a time of 24:00 or more
        value = value - datetime(1899, 12, 31) if value.year == 1900 else value.time()
    if (
        isinstance(value, datetime)
        and value.time() == time()
        and "h" not in cell.number_format.lower()
    ):
        value = value.date()
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else trim(str(value))


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    both = zip(values.iter_rows(), formulas.iter_rows(), strict=True)
    for line, (computed, typed) in enumerate(islice(both, _MOST_ROWS), start=1):
        cells = zip(computed[:MOST_COLUMNS], typed, strict=False)
        yield Row(line, [cell_text(raw if _is_uncomputed(cell) else cell) for cell, raw in cells])


def _is_uncomputed(cell: Any) -> bool:
    """A formula that was saved without its result stays visible, and is refused if it is used."""
    return cell.value is None and cell.data_type != "str"  # that is the type of the result ""


def _remarks(sheet: Any, lines: set[int]) -> Iterator[str]:
    """Where a worksheet shows something other than it holds. openpyxl's fast reader omits both."""
    with sheet._get_source() as source:
        xml = source.read()
    if hidden := sorted(lines.intersection(map(int, _HIDDEN_ROW.findall(xml)))):
        yield (
            f"line {listed(hidden)}: hidden or filtered out in the worksheet, but read like "
            "the others; delete a row to leave it out"
        )
    merged = [
        cells.decode()
        for cells, first, last in _MERGED.findall(xml)
        if first != last and {int(first), int(last)} <= lines
    ]
    if merged:
        yield f"the merged cells {listed(merged)} count for their first row alone"
