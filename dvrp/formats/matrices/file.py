"""A file of distances or driving times: a square table, or rows of `from,to,value`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from dvrp.formats.matrices.cells import Positions, Rows
from dvrp.formats.matrices.pairs import NAMES, pair_batches, pair_columns
from dvrp.formats.matrices.square import square_batches
from dvrp.formats.matrices.values import fill
from dvrp.formats.options import ReadOptions
from dvrp.formats.text.files import MAX_MATRIX_BYTES, decode_companion, listed, note, read_bytes
from dvrp.formats.text.sheets import DELIMITERS, HEADER_WITHIN, Row, csv_rows, top_rows
from dvrp.formats.text.titles import is_called, split_title
from dvrp.formats.text.workbook import cell_text, is_workbook, opened
from dvrp.problem import InputError
from dvrp.problem.metric import Floats


class Measured(NamedTuple):
    values: Floats
    unit: str
    """As a column's title gives it, if it does."""


def read_matrix(kind: str, ids: Sequence[str], options: ReadOptions) -> Measured:
    """`kind` is the option that names the file. It may have more places than `ids`."""
    data = read_bytes(options.path(kind), MAX_MATRIX_BYTES)
    positions = Positions(ids)
    with _table(data, kind, options) as (top, rows, mark):
        if pair := pair_columns(top, kind, positions):
            header, columns = pair
            unit = _unit(header.cells[columns[2]]) if header.line else ""
            batches = pair_batches(rows, header.line, columns, positions, len(ids))
        else:
            unit, batches = "", square_batches(top, rows, positions, ids)
        values = fill(batches, ids, kind.removesuffix("s"), mark, options.decimal)
    return Measured(_completed(values, ids, kind.removesuffix("s")), unit)


@contextmanager
def _table(
    data: bytes, kind: str, options: ReadOptions
) -> Iterator[tuple[list[Row], Rows, str | None]]:
    """The first rows, all rows, and the decimal mark if the form of the file fixes it."""
    if not is_workbook(data):
        text = decode_companion(data, options.encoding)
        content = text.content
        if text.is_guessed:
            note("the file is not UTF-8, and is read as cp1252; --encoding names another code page")
        tops = {delimiter: top_rows(content, delimiter) for delimiter in DELIMITERS}
        delimiter = max(tops, key=lambda each: _evenness(tops[each]))
        yield tops[delimiter], csv_rows(content, delimiter), "." if delimiter == "," else None
        return
    with opened(data, limit=MAX_MATRIX_BYTES) as book:
        sheets = book.worksheets
        if len(sheets) > 1:
            sheets = [
                sheet
                for sheet in sheets
                if is_called(sheet.title, NAMES[kind][0] + f" {kind}* {kind[:-1]}*")
            ]
        if len(sheets) != 1:
            raise InputError(f"call just one of the sheets {', '.join(book.sheetnames)} {kind!r}")
        rows = enumerate(([*map(cell_text, row)] for row in sheets[0].iter_rows()), start=1)
        top = [Row(*row) for row in islice(rows, HEADER_WITHIN)]
        yield top, chain(top, rows), None


def _evenness(top: Sequence[Row]) -> tuple[bool, int]:
    """Decimal commas split the rows of numbers too, but not the header."""
    widths = [len(row.cells) for row in top if len(row.cells) > 1]
    cells = (cell for row in top[-3:] for cell in row.cells)
    return bool(widths) and not any(";" in cell or "\t" in cell for cell in cells), len(widths)


def _unit(title: str) -> str:
    words, unit = split_title(title)
    return unit or "".join(words[-1:])


def _completed(values: Floats, ids: Sequence[str], what: str) -> Floats:
    """A file that gives every pair one way alone means that both ways are the same."""
    np.fill_diagonal(values, np.nan)
    is_given = ~np.isnan(values)
    np.fill_diagonal(values, 0)
    alone = np.flatnonzero(~is_given.any(axis=0) & ~is_given.any(axis=1))
    if len(ids) > 1 and len(alone):
        raise InputError(
            f"the matrix lacks the id {listed([ids[index] for index in alone.tolist()])}"
        )
    if is_given.any() and not (is_given & is_given.T).any():
        note(f"no pair is given both ways, so each {what} is taken to hold for the way back too")
        values = np.fmax(values, values.T)
    for origin, target in np.argwhere(np.isnan(values))[:1]:
        raise InputError(f"the {what} from {ids[origin]} to {ids[target]} is missing")
    return values
