"""Tell what kind of file some bytes are."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from dvrp.formats.instances.markers import Parser, parser_for
from dvrp.formats.orders.finding import MAX_ROWS, in_workbook, with_places
from dvrp.formats.orders.header import has_ids, header_score, unrecognised
from dvrp.formats.orders.joining import Tables
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import (
    MAX_FILE_BYTES,
    MAX_MATRIX_BYTES,
    Text,
    decode,
    read_bytes,
    require_size,
)
from dvrp.formats.text.sheets import count_words, read_csv
from dvrp.formats.text.workbook import is_workbook
from dvrp.problem import InputError, Instance


def recognise(path: Path, options: ReadOptions) -> Tables | Callable[[ReadOptions], Instance]:
    """The tables of a file of orders, or the function that reads an instance file."""
    data = read_bytes(path, MAX_MATRIX_BYTES)
    has_matrix = b"EDGE_WEIGHT_SECTION" in data[:MAX_FILE_BYTES].upper()
    require_size(data, MAX_MATRIX_BYTES if has_matrix else MAX_FILE_BYTES)
    if is_workbook(data):
        return in_workbook(data, path, options)
    text = decode(data, options.encoding)
    score = partial(header_score, options=options)
    sheet, parse = None if has_matrix else read_csv(text, score, MAX_ROWS), None
    # An instance file that is laid out with tabs can have a line that passes for a header.
    if not sheet or (sheet.delimiter == "\t" and sheet.header.line > 1):
        parse = parser_for(text.content)
    if parse:
        return partial(_instance, parse, text, path.stem)
    if sheet:
        return with_places(sheet, options)
    if table := read_csv(text, count_words, MAX_ROWS):
        if options.places or (options.has_matrix and has_ids(table.header.cells)):
            return with_places(table, options)
        raise unrecognised(table.header, options)
    raise InputError(
        "neither VRPTEST nor VRPLIB, nor Solomon's or Cordeau's format, "
        "and no header row has the columns x and y, or lat and lon"
    )


def _instance(parse: Parser, text: Text, name: str, options: ReadOptions) -> Instance:
    if options.depot or options.date or options.column:
        raise InputError("--depot, --date and --column are for orders, not for an instance file")
    if options.places:
        raise InputError("--places is for orders, not for an instance file")
    if options.further_capacities:
        raise InputError("an instance file has one measure, so --capacity takes one number")
    instance = parse(text.content, name, options)
    is_garbled = text.is_guessed and not instance.name.isascii()
    return replace(instance, name=name) if is_garbled else instance
