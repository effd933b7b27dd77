"""A header and the rows below it, and how CSV gives them."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from dvrp.formats.text.files import Text
from dvrp.formats.text.numbers import is_number, trim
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


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    header: Row
    rows: list[Row]
    delimiter: str | None = None
    is_guessed: bool = False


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
    return Sheet(header, body(header, rows, most_rows), delimiter, text.is_guessed)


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
    lines = islice(chain.from_iterable(_blocks(content, delimiter)), after, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        for cells in reader:
            yield after + reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {after + reader.line_num}: broken quotes: {error}") from None


def _blocks(content: str, delimiter: str) -> Iterator[io.StringIO]:
    """A little at a time, as a matrix is too large to copy."""
    start = 0
    while start < len(content):
        end = content.find("\n", start + 2**16) + 1 or len(content)
        # Strict reading catches a quote that is never closed, but would refuse padding after one.
        tidy = content[start:end].replace(f'" {delimiter}', f'"{delimiter}').replace('" \n', '"\n')
        yield io.StringIO(tidy)
        start = end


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
