"""A file of distances or driving times: a square table, or rows of `from,to,value`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.matrix_values import Batch, fill
from dvrp.formats.text.files import MAX_MATRIX_BYTES, decode_companion, listed, note, read_bytes
from dvrp.formats.text.numbers import folded, is_number, trim
from dvrp.formats.text.sheets import DELIMITERS, HEADER_WITHIN, Row, csv_rows, top_rows, trimmed
from dvrp.formats.text.table import as_shown
from dvrp.formats.text.titles import candidates, is_called, show_titles, split_title
from dvrp.formats.text.workbook import cell_text, is_workbook, opened
from dvrp.problem import InputError
from dvrp.problem.metric import Floats

Rows = Iterator[tuple[int, list[str]]]

_BATCH = 50_000  # rows
_NAMES = {
    "from": ("(from|origin|source|start|input)(id|name|location|stop|node)?",),
    "to": ("(to|destination|dest|target|end)(id|name|location|stop|node)?",),
    "distances": ("*dist(ance)?s? dist(ance)?* km length met(er|re)s", "value"),
    "times": ("*(time|duration)s? min(ute)?s? sec(ond)?s?", "value"),
}


class Measured(NamedTuple):
    values: Floats
    unit: str
    """As a column's title gives it, if it does."""


class _Positions(dict[str, int]):
    """Of the ids that are needed, by the text of a cell; -1 for the others."""

    def __init__(self, ids: Sequence[str]) -> None:
        super().__init__({id_: position for position, id_ in enumerate(ids)})
        self._folded = {folded(id_): position for id_, position in self.items()}

    def __missing__(self, cell: str) -> int:
        plain = trim(as_shown(cell))
        spellings = (plain, plain.removeprefix("'"), plain.removesuffix(".0"))
        known = (self._folded.get(folded(text), -1) for text in spellings)
        self[cell] = self.get(plain, max(known))
        return self[cell]


def read_matrix(kind: str, ids: Sequence[str], options: ReadOptions) -> Measured:
    """`kind` is the option that names the file. It may have more places than `ids`."""
    data = read_bytes(options.path(kind), MAX_MATRIX_BYTES)
    positions = _Positions(ids)
    with _table(data, kind, options) as (top, rows, mark):
        if pair := _pair_columns(top, kind, positions):
            header, columns = pair
            unit = _unit(header.cells[columns[2]]) if header.line else ""
            batches = _pairs(rows, header.line, columns, positions, len(ids))
        else:
            unit, batches = "", _square(top, rows, positions, ids)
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
                if is_called(sheet.title, _NAMES[kind][0] + f" {kind}* {kind[:-1]}*")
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


def _filled(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if cell]


def _pair_columns(
    top: Sequence[Row], kind: str, positions: _Positions
) -> tuple[Row, tuple[int, int, int]] | None:
    """The header, and where `from`, `to` and the value are. None for a square table."""
    for row in top:
        if len(row.cells) > 20 or len(filled := _filled(row)) < 3:
            continue
        start, end, value = (candidates(row.cells, role, _NAMES) for role in ("from", "to", kind))
        if len(start) == len(end) == 1:
            other = candidates(row.cells, "times" if kind == "distances" else "distances", _NAMES)
            value = value or [index for index in filled if index not in (*start, *end, *other)]
            if len(value) != 1:
                raise InputError(
                    f"line {row.line}: call just one of {show_titles(row.cells)} {kind[:-1]!r}"
                )
            return row, (start[0], end[0], value[0])
    rows = [row for row in top if len(_filled(row)) > 2]
    if not rows or any(len(_filled(row)) > 3 for row in rows):
        return None
    (a, b, c), first = _filled(rows[0]), rows[0]
    side = [row.cells[a] for row in rows]
    if len(rows) == 3 and first.cells[b : c + 1] == side[1:]:
        return None  # two places, and a title in the corner
    if any(not row.cells[a] and row.cells[b:] == side for row in top if len(row.cells) > c):
        return None
    is_header = not is_number(first.cells[c]) and positions[first.cells[a]] < 0
    return (first if is_header else Row(0, [])), (a, b, c)


def _unit(title: str) -> str:
    words, unit = split_title(title)
    return unit or "".join(words[-1:])


def _pairs(
    rows: Rows, after: int, columns: tuple[int, int, int], positions: _Positions, size: int
) -> Iterator[Batch]:
    start, end, value = columns
    last, width = max(columns), 0
    lines, cells, texts = list[int](), list[int](), list[str]()
    for line, row in rows:
        if line <= after:
            width = len(row)
        elif len(row) > last:
            if (origin := positions[row[start]]) < 0 or (target := positions[row[end]]) < 0:
                continue
            if len(row) > (width := width or len(row)) and any(row[width:]):
                raise InputError(f"line {line}: too many values; does one hold the delimiter?")
            lines.append(line)
            cells.append(origin * size + target)
            texts.append(row[value])
            if len(lines) == _BATCH:
                yield Batch(np.array(lines), np.array(cells), texts)
                lines, cells, texts = [], [], []
    yield Batch(np.array(lines, int), np.array(cells, int), texts)


def _square(
    top: Sequence[Row], rows: Rows, positions: _Positions, ids: Sequence[str]
) -> Iterator[Batch]:
    header, side = _top_row(top, positions, len(ids))
    titles = header.cells
    width = max(index for index, title in enumerate(titles) if title) + 1
    columns = [index for index in range(side + 1, width) if positions[titles[index]] >= 0]
    targets = np.array([positions[titles[index]] for index in columns], int)
    _require_each_once(targets, ids, f"line {header.line}: the top row")

    origins = []
    for line, row in rows:
        if line <= header.line or len(row) <= side or (origin := positions[row[side]]) < 0:
            continue
        if any(trimmed((line, row[width:])).cells):
            raise InputError(f"line {line}: too many values; does one hold the delimiter?")
        row += [""] * (width - len(row))
        origins.append(origin)
        yield Batch(
            np.full(len(columns), line), origin * len(ids) + targets, [row[n] for n in columns]
        )
    _require_each_once(np.array(origins, int), ids, "the first column")


def _top_row(top: Sequence[Row], positions: _Positions, size: int) -> tuple[Row, int]:
    """The row of ids, and the position of the column of ids."""
    widest = max((len(_filled(row)) for row in top), default=0)
    if widest < 2:
        raise InputError(
            "neither a table with ids along its top and side, nor rows of from,to,value"
        )
    wide = [row for row in top if len(_filled(row)) >= max(widest // 2, min(size, 2))]
    header = next((row for row in wide if any(positions[c] >= 0 for c in row.cells)), wide[0])
    below = [_filled(row) for row in top if row.line > header.line and _filled(row)]
    side = min((filled[0] for filled in below), default=0)
    if header.cells[0] and all(filled[-1] == len(header.cells) for filled in below):
        return Row(header.line, ["", *header.cells]), side  # R leaves out the corner
    return header, side


def _require_each_once(found: np.ndarray, ids: Sequence[str], where: str) -> None:
    counts = np.bincount(found, minlength=len(ids))
    if lacking := [ids[index] for index in np.flatnonzero(counts == 0).tolist()]:
        raise InputError(f"{where} lacks the id {listed(lacking)}")
    if repeated := [ids[index] for index in np.flatnonzero(counts > 1).tolist()]:
        raise InputError(f"{where} has the id {listed(repeated)} more than once")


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
