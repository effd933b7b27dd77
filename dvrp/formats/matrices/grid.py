"""The cells of a matrix's file, or of the worksheet that holds it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import NamedTuple

from dvrp.formats.matrices.cells import Rows
from dvrp.formats.matrices.pairs import NAMES
from dvrp.formats.text.files import MAX_MATRIX_BYTES, decode_companion, note
from dvrp.formats.text.sheets import DELIMITERS, HEADER_WITHIN, Row, csv_rows, top_rows
from dvrp.formats.text.titles import candidates, is_called
from dvrp.formats.text.workbook import Workbook, is_workbook, opened
from dvrp.problem import InputError


class Grid(NamedTuple):
    top: list[Row]
    rows: Callable[[], Rows]
    """All of them, read again each time, as they are too many to keep."""
    mark: str | None = None
    """The decimal mark, if the form of the file fixes it."""
    sheet: str | None = None


@contextmanager
def open_grid(data: bytes, kind: str, encoding: str | None) -> Iterator[Grid]:
    if is_workbook(data):
        with opened(data, MAX_MATRIX_BYTES) as book:
            name = _sheet_of(book, kind)
            yield Grid(_top(book, name), lambda: book.rows(name), sheet=name)
        return
    text = decode_companion(data, encoding)
    if text.is_guessed:
        note("the file is not UTF-8, and is read as cp1252; --encoding names another code page")
    tops = {delimiter: top_rows(text.content, delimiter) for delimiter in DELIMITERS}
    delimiter = max(tops, key=lambda each: _evenness(tops[each]))
    if not _evenness(tops[delimiter])[1]:  # NumPy separates numbers by spaces
        tops[delimiter := " "] = top_rows(text.content, " ")
    rows = partial(csv_rows, text.content, delimiter)
    yield Grid(tops[delimiter], rows, "." if delimiter in ", " else None)


def _evenness(top: Sequence[Row]) -> tuple[bool, int]:
    """Score a delimiter by the rows that it splits. A decimal comma does not split the header."""
    widths = [len(row.cells) for row in top if len(row.cells) > 1]
    cells = (cell for row in top[-3:] for cell in row.cells)
    return bool(widths) and not any(";" in cell or "\t" in cell for cell in cells), len(widths)


def _top(book: Workbook, name: str) -> list[Row]:
    return list(islice(book.rows(name), HEADER_WITHIN))


def _sheet_of(book: Workbook, kind: str) -> str:
    """The matrix's sheet: one named after `kind`, else one with such a column, else `matrix`."""

    def is_called_so(name: str, kind: str = kind) -> bool:
        durations = " duration*" * (kind == "times")
        return is_called(name, f"{NAMES[kind][0]} {kind}* {kind[:-1]}*{durations}")

    def has_column(name: str) -> bool:
        roles = ("from", "to", kind)
        return any(all(candidates(row.cells, r, NAMES) for r in roles) for row in _top(book, name))

    def is_matrix(name: str) -> bool:
        other = "times" if kind == "distances" else "distances"
        return is_called(name, "*matrix matrix* travel") and not is_called_so(name, other)

    if len(book.names) == 1:
        return book.names[0]
    tests: list[Callable[[str], bool]] = [is_called_so, has_column, is_matrix]
    found = next(filter(None, (list(filter(test, book.names)) for test in tests)), [])
    if len(found) != 1:
        raise InputError(f"call just one of the sheets {', '.join(book.names)} {kind!r}")
    return found[0]
