"""Tell what kind of file some bytes are."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from dvrp.formats.instances.markers import Parser, parser_for
from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.columns import header_score, unrecognised
from dvrp.formats.text.files import (
    MAX_FILE_BYTES,
    MAX_MATRIX_BYTES,
    Text,
    decode,
    read_bytes,
    require_size,
)
from dvrp.formats.text.sheets import Sheet, count_words, read_csv
from dvrp.formats.text.workbook import is_workbook, read_workbook
from dvrp.problem import InputError, Instance

MAX_ROWS = 200_000  # a file may hold many days


def recognise(path: Path, options: ReadOptions) -> Sheet | Callable[[ReadOptions], Instance]:
    """A sheet of orders, or the function that reads an instance file."""
    data = read_bytes(path, MAX_MATRIX_BYTES)
    has_matrix = b"EDGE_WEIGHT_SECTION" in data[:MAX_FILE_BYTES].upper()
    require_size(data, MAX_MATRIX_BYTES if has_matrix else MAX_FILE_BYTES)
    if is_workbook(data):
        return _worksheet(data, options)
    text = decode(data, options.encoding)
    score = partial(header_score, options=options)
    sheet, parse = None if has_matrix else read_csv(text, score, MAX_ROWS), None
    # An instance file that is laid out with tabs can have a line that passes for a header.
    if not sheet or (sheet.delimiter == "\t" and sheet.header.line > 1):
        parse = parser_for(text.content)
    if parse:
        return partial(_instance, parse, text, path.stem)
    if sheet:
        return sheet
    if table := read_csv(text, count_words, MAX_ROWS):
        raise unrecognised(table.header, options)
    raise InputError(
        "neither VRPTEST nor VRPLIB, nor Solomon's or Cordeau's format, "
        "and no header row has the columns x and y, or lat and lon"
    )


def _worksheet(data: bytes, options: ReadOptions) -> Sheet:
    sheets = read_workbook(data, partial(header_score, options=options), MAX_ROWS, options.sheet)
    if len(sheets) > 1:
        raise InputError(f"the sheets {', '.join(sheets)} all hold orders; choose with --sheet")
    if sheets:
        return sheets.popitem()[1]
    if tables := read_workbook(data, count_words, MAX_ROWS, options.sheet).values():
        raise unrecognised(max(tables, key=lambda table: len(table.rows)).header, options)
    raise InputError("there is no sheet with a header that has x and y, or lat and lon")


def _instance(parse: Parser, text: Text, name: str, options: ReadOptions) -> Instance:
    if options.depot or options.date or options.column:
        raise InputError("--depot, --date and --column are for orders, not for an instance file")
    instance = parse(text.content, name, options)
    is_garbled = text.is_guessed and not instance.name.isascii()
    return replace(instance, name=name) if is_garbled else instance
