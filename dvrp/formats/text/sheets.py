"""A header and the rows below it, and how CSV gives them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, islice
from typing import NamedTuple

from dvrp.formats.text.files import Text
from dvrp.formats.text.numbers import is_number, normalise, trim
from dvrp.formats.text.units import UNITS
from dvrp.problem import InputError

DELIMITERS = ",;\t|"
HEADER_WITHIN = 50  # rows
MOST_COLUMNS = 256

Score = Callable[[Sequence[str]], int]
"""How much a row looks like the header that is wanted; 0 if it is not one."""


class Exact(str):
    """A worksheet's number as text. Its decimal mark is a point, whatever typed cells use."""

    shown = ""
    """What the worksheet shows, where that is more than the number, as `00007`."""
    epoch = date(1899, 12, 30)
    """The day from which its workbook counts dates."""


class Uncomputed(str):
    """A formula that was saved without its result. It is refused if it is used."""

    where = ""

    def error(self) -> InputError:
        return InputError(
            f"the cell {self.where} holds the formula {self[:40]!r}, which was never computed; "
            "open the workbook in a spreadsheet, and save it again"
        )


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    header: Row
    rows: list[Row]
    delimiter: str | None = None
    is_guessed: bool = False
    units: Row | None = None
    """A row of units under the header."""
    is_hidden: bool = False
    remarks: tuple[str, ...] = ()
    """What its reader should be told, if it is the sheet that is used."""

    def column(self, index: int) -> list[str]:
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    def unit_under(self, index: int) -> str:
        cells = self.units.cells if self.units else []
        return _as_unit(cells[index]) if index < len(cells) else ""


def read_csv(text: Text, score: Score, most_rows: int) -> Sheet | None:
    """None if no delimiter shows a header."""
    headers = [
        (header, delimiter)
        for delimiter in DELIMITERS
        if (header := find_header(top_rows(text.content, delimiter), score))
    ]
    if not headers:
        return None
    header, delimiter = max(headers, key=lambda each: score(each[0].cells[:MOST_COLUMNS]))
    rows = map(trimmed, csv_rows(text.content, delimiter, after=header.line))
    return with_units(Sheet(header, body(header, rows, most_rows), delimiter, text.is_guessed))


def top_rows(content: str, delimiter: str) -> list[Row]:
    """Those that may hold the header. What stands above it need not be well-formed."""
    rows = []
    with suppress(InputError):
        for row in islice(csv_rows(content, delimiter, strict=False), HEADER_WITHIN):
            rows.append(trimmed(row))
    return rows


def csv_rows(
    content: str, delimiter: str, *, strict: bool = True, after: int = 0
) -> Iterator[tuple[int, list[str]]]:
    """Each row below line `after`, with its line. The cells are not trimmed."""
    lines: Iterator[str] = islice(chain.from_iterable(_blocks(content)), after, None)
    if strict and ('" ' in content or (delimiter != "\t" and '"\t' in content)):
        lines = _unpadded(lines, delimiter)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for cells in reader:
            yield after + reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {after + reader.line_num}: broken quotes: {error}") from None


def _blocks(content: str) -> Iterator[io.StringIO]:
    """A little at a time, as a matrix is too large to copy."""
    start = 0
    while start < len(content):
        end = content.find("\n", start + 2**16) + 1 or len(content)
        yield io.StringIO(content[start:end])
        start = end


def _unpadded(lines: Iterable[str], delimiter: str) -> Iterator[str]:
    """Without the blanks after a quoted cell, which strict reading would refuse.

    A quote ends a cell only if it is not doubled, and a cell may span lines (RFC 4180).
    """
    between, blanks = re.escape(delimiter), " \t".replace(delimiter, "")
    quoted = re.compile(rf'((?:^|{between}) *"(?:[^"]|"")*+)(?:(")[{blanks}]*|\Z)')
    is_open = False
    for line in lines:
        text = '"' * is_open + line
        tidy = quoted.sub(r"\1\2", text)[is_open:]
        is_open = any(not cell[2] for cell in quoted.finditer(text))
        yield tidy


def trimmed(row: tuple[int, list[str]]) -> Row:
    return Row(row[0], [trim(cell) for cell in row[1]])


def find_header(top: Sequence[Row], score: Score) -> Row | None:
    best = max(top, key=lambda row: score(row.cells[:MOST_COLUMNS]), default=None)
    return best if best and score(best.cells[:MOST_COLUMNS]) else None


def count_words(cells: Sequence[str]) -> int:
    """A score for any header at all, so that an error can list its titles."""
    words = sum(bool(cell) and not is_number(cell) for cell in cells)
    return words if words > 1 else 0


def body(header: Row, rows: Iterable[Row], most: int) -> list[Row]:
    filled = (row for row in rows if any(row.cells) and row.cells != header.cells)
    kept = list(islice(filled, most + 1))
    if len(kept) > most:
        raise InputError(f"line {kept[-1].line}: too many rows; the limit is {most:,}")
    return kept


def with_units(sheet: Sheet) -> Sheet:
    """A first row with no values, and with words above the columns of numbers, holds units."""
    if len(sheet.rows) < 2:
        return sheet
    first, below = sheet.rows[0], replace(sheet, rows=sheet.rows[1:HEADER_WITHIN])
    words = {index: _as_unit(cell) for index, cell in enumerate(first.cells) if _as_unit(cell)}
    if any(re.match(r"\W*\d", word) or word.startswith("=") for word in words.values()):
        return sheet
    above = {n for n in words if any(re.match(r"\W*\d", cell) for cell in below.column(n))}
    leftmost = next(index for index, title in enumerate(sheet.header.cells) if title)
    is_known = any(words[n] in UNITS or words[n].startswith("hh:") for n in above - {leftmost})
    # Dashes alone say that no column has a unit.
    if not is_known and (above != words.keys() or leftmost in words):
        return sheet
    remark = f"line {first.line} holds the columns' units"
    return replace(sheet, rows=sheet.rows[1:], units=first, remarks=(*sheet.remarks, remark))


def _as_unit(cell: str) -> str:
    return normalise(cell).casefold().strip("()[] .-").removeprefix("in ")
