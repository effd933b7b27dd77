"""The worksheets of an xlsx workbook, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from itertools import chain, islice
from typing import Any

from dvrp.formats.text.cells import cell_text
from dvrp.formats.text.files import MAX_FILE_BYTES, listed
from dvrp.formats.text.sheets import (
    HEADER_WITHIN,
    MOST_COLUMNS,
    Row,
    Score,
    Sheet,
    Uncomputed,
    body,
    find_header,
    with_units,
)
from dvrp.problem import InputError

_MOST_ROWS = 2**20  # a worksheet's own limit
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\shidden="(?:1|true)")[^>]*\sr="(\d+)"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+(\d+):[A-Z]+(\d+))"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)\s*<(?:\w+:)?v>(?!0?<)")
_TO_BE_COMPUTED = re.compile(rb'\sfullCalcOnLoad="(?:1|true)"')


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("an old xls workbook, or one with a password; save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


class Workbook:
    """It is read as its rows are asked for."""

    def __init__(self, data: bytes) -> None:
        self._data, self._values = data, _load(data, computed=True)
        sheets = self._values.worksheets
        self.names: list[str] = [sheet.title for sheet in sheets]
        self.hidden: set[str] = {sheet.title for sheet in sheets if sheet.sheet_state != "visible"}

    def rows(self, name: str, width: int | None = None) -> Iterator[Row]:
        xml = self._xml(name)
        has_formulas = bool(_FORMULA.search(xml))
        # Some writers give every formula the result 0, and leave the computing to the reader.
        is_stale = has_formulas and not _RESULT.search(xml) and self._is_to_be_computed
        del xml
        formulas = self._formulas[name].iter_rows() if has_formulas else None
        for line, cells in enumerate(islice(self._values[name].iter_rows(), _MOST_ROWS), start=1):
            texts = [cell_text(cell) for cell in cells[:width]]
            for index, typed in enumerate(next(formulas)[:width] if formulas else ()):
                # A formula whose result is "" has no value either, but its type is `str`.
                is_empty = cells[index].value is None and cells[index].data_type != "str"
                if typed.data_type == "f" and (is_stale or is_empty):
                    texts[index] = _uncomputed(typed)
            yield Row(line, texts)

    def sheet(self, name: str, score: Score, most_rows: int) -> Sheet | None:
        """None if it has no header."""
        rows = self.rows(name, MOST_COLUMNS)
        top = list(islice(rows, HEADER_WITHIN))
        if not (header := find_header(top, score)):
            return None
        kept = body(header, chain(top[header.line :], rows), most_rows)
        remarks = tuple(_remarks(self._xml(name), {row.line for row in kept}))
        return with_units(Sheet(header, kept, is_hidden=name in self.hidden, remarks=remarks))

    def _xml(self, name: str) -> bytes:
        with self._values[name]._get_source() as source:
            return bytes(source.read())

    @cached_property
    def _formulas(self) -> Any:
        return _load(self._data, computed=False)

    @cached_property
    def _is_to_be_computed(self) -> bool:
        """Whether the file asks to be recalculated. openpyxl says yes even if it is silent."""
        with zipfile.ZipFile(io.BytesIO(self._data)) as parts:
            books = [name for name in parts.namelist() if name.endswith("workbook.xml")]
            return any(_TO_BE_COMPUTED.search(parts.read(name)) for name in books)


def read_workbook(data: bytes, score: Score, most_rows: int) -> dict[str, Sheet]:
    """The worksheets that have a header, by name."""
    with opened(data) as book:
        return {name: s for name in book.names if (s := book.sheet(name, score, most_rows))}


def visible(sheets: Mapping[str, Sheet]) -> dict[str, Sheet]:
    """Hidden ones count only if there is no other."""
    return {name: sheet for name, sheet in sheets.items() if not sheet.is_hidden} or dict(sheets)


@contextmanager
def opened(data: bytes, limit: int = MAX_FILE_BYTES) -> Iterator[Workbook]:
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 5 * limit:
            raise InputError(f"it unpacks to above the limit of {5 * limit // 2**20} MB")
        with warnings.catch_warnings():
            # They are about styles, which do not matter here.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield Workbook(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zip and XML parsers through
        raise InputError(f"not an xlsx workbook, or a damaged one: {error}") from None


def _load(data: bytes, *, computed: bool) -> Any:
    """A workbook's formulas, or their results."""
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers' are wrong
    return book


def _uncomputed(cell: Any) -> Uncomputed:
    """An array formula comes as an object that has the text, and a data table's with none."""
    text = cell.value if isinstance(cell.value, str) else getattr(cell.value, "text", "=")
    formula = Uncomputed(text)
    formula.where = cell.coordinate
    return formula


def _remarks(xml: bytes, lines: set[int]) -> Iterator[str]:
    """Notes on hidden rows and merged cells, which openpyxl's fast reader does not report."""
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
