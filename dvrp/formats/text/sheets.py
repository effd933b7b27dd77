"""A header and the rows below it, from CSV or xlsx."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import islice
from typing import Any, NamedTuple

from dvrp.formats.orders.columns import is_header
from dvrp.formats.text.files import MAX_FILE_BYTES, Text
from dvrp.formats.text.numbers import show_number, trim
from dvrp.problem import InputError
from dvrp.problem.instance import MAX_REQUESTS

_HEADER_WITHIN = 50  # rows
_MOST_COLUMNS = 256
_MOST_ROWS = 2**20  # a worksheet's own limit


class Exact(str):
    """A worksheet's number as text. Its decimal mark is a point, whatever typed cells use."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    header: Row
    rows: list[Row]
    delimiter: str | None = None
    is_guessed: bool = False


def read_csv(text: Text) -> Sheet | None:
    """None if no delimiter shows a header with coordinates."""
    for delimiter in ",;\t|":
        try:
            header = _find_header(_csv_rows(text.content, delimiter, strict=False))
        except InputError:
            continue
        if header:
            below = "\n".join(text.content.split("\n")[header.line :])
            rows = _csv_rows(below, delimiter, strict=True, after=header.line)
            return Sheet(header, _body(header, rows), delimiter, text.is_guessed)
    return None


def _csv_rows(content: str, delimiter: str, *, strict: bool, after: int = 0) -> Iterator[Row]:
    # Strict reading catches a quote that is never closed; it would also refuse padding after one.
    tidy = content.replace(f'" {delimiter}', f'"{delimiter}').replace('" \n', '"\n')
    reader = csv.reader(
        io.StringIO(tidy), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    try:
        for cells in reader:
            yield Row(after + reader.line_num, [trim(cell) for cell in cells])
    except csv.Error as error:
        raise InputError(f"line {after + reader.line_num}: broken quotes: {error}") from None


def read_workbook(data: bytes, wanted: str | None) -> Sheet:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 5 * MAX_FILE_BYTES:
            raise InputError(f"it unpacks to above the limit of {5 * MAX_FILE_BYTES // 2**20} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            sheets = {}
            for sheet in values.worksheets:
                rows = _sheet_rows(sheet, formulas[sheet.title])
                if wanted in (None, sheet.title) and (header := _find_header(rows)):
                    sheets[sheet.title] = Sheet(header, _body(header, rows))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zip and XML parsers through
        raise InputError(f"not an xlsx workbook, or a damaged one: {error}") from None
    if len(sheets) > 1:
        raise InputError(f"the sheets {', '.join(sheets)} all hold orders; choose with --sheet")
    if not sheets:
        which = f"no sheet {wanted!r}" if wanted else "no sheet"
        raise InputError(f"there is {which} with a header that has x and y, or lat and lon")
    return sheets.popitem()[1]


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some writers state them wrongly
    both = zip(*(sheet.iter_rows(values_only=True) for sheet in (values, formulas)), strict=True)
    for line, (computed, typed) in enumerate(islice(both, _MOST_ROWS), start=1):
        # A formula that was saved without its result stays visible, and is refused if it is used.
        cells = zip(computed[:_MOST_COLUMNS], typed, strict=False)
        yield Row(line, [_cell_text(raw if value is None else value) for value, raw in cells])


def _cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(value if isinstance(value, int) else show_number(value))
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else trim(str(value))


def _find_header(rows: Iterator[Row]) -> Row | None:
    top = islice(rows, _HEADER_WITHIN)
    return next((row for row in top if is_header(row.cells[:_MOST_COLUMNS])), None)


def _body(header: Row, rows: Iterable[Row]) -> list[Row]:
    filled = (row for row in rows if any(row.cells) and row.cells != header.cells)
    body = list(islice(filled, MAX_REQUESTS + 2))
    if len(body) > MAX_REQUESTS + 1:
        raise InputError(
            f"line {body[-1].line}: too many rows; the limit is {MAX_REQUESTS:,} requests"
        )
    return body
