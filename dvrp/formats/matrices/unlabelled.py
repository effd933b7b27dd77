"""A square table that lacks the ids along its top, its side or both.

Its diagonal shows where the numbers begin, as all its cells are alike.
"""

import re
from collections.abc import Sequence

from dvrp.formats.matrices.cells import Positions, Rows, filled_in, require_ids
from dvrp.formats.matrices.grid import Grid
from dvrp.formats.matrices.square import Square
from dvrp.formats.matrices.values import is_value
from dvrp.formats.text.files import listed, note
from dvrp.formats.text.numbers import is_number, normalise, trim
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import as_shown
from dvrp.problem import InputError

Listings = Sequence[Sequence[str]]

_ZERO = re.compile(r"(?i)0[.,:0]*(e\+?0+)?")
# A plausible distance. A diagonal may hold a filler such as 999, but hardly 5.
_LENGTH = re.compile(r"\d\d?([.,]\d*)?")
_NO_PLACE = "\0"  # no file has this id


def labelled(grid: Grid, ids: Sequence[str], listings: Listings) -> Square | None:
    """The table with ids put on it. None if its shape does not show where they go."""
    top = [row for row in grid.top if filled_in(row)]
    while top and len(filled_in(top[0])) == 1 and not is_value("".join(top[0].cells)):
        del top[0]  # a title
    if len(top) < 2 or len(ids) < 2:
        return None
    margin = min(filled_in(row)[0] for row in top)
    cells, positions = [row.cells[margin:] for row in top], Positions(ids)
    # Few places, or missing roads, can make a table that has its ids look like any other form.
    firsts = [row[0] for row in cells[1:]]
    for head in (cells[0][1:], cells[0]):  # R leaves out the corner
        is_whole = len({positions[cell] for cell in head} - {-1}) == len(ids)
        if is_whole and head[: len(firsts)] == firsts and _has_diagonal(cells, 1, 1):
            corner = [""] * (len(head) == len(cells[0]))
            return Square(Row(top[0].line, corner + top[0].cells), margin, grid.rows)
    if len(ids) < 3 and all(len(r) == 3 and min(positions[c] for c in r[:2]) >= 0 for r in cells):
        return None  # pairs of places that are called 0 and 1
    has_all_ids = len({positions[cell] for cell in cells[0][1:]} - {-1}) == len(ids)
    if has_all_ids and not _has_diagonal(cells, down=1, across=0):
        return None
    for down, across in ((0, 0), (0, 1), (1, 0), (1, 1)):  # the rows and columns of labels
        start = top[down].line
        if _has_diagonal(cells, down, across) and (side := _side(grid, start, margin, across)):
            head = cells[0][across : across + len(side)]
            if down and len([*filter(None, cells[0][across:])]) != len(side):
                continue
            if down or across:
                names = _by_labels(head if down else None, side if across else None, ids, listings)
            elif not head[0] and _counts(head[1:]) and head == side:
                continue  # numbers for ids, round an empty diagonal
            else:
                names = _by_position(len(side), listings)
            return _square(grid, names, ids, start, margin + across) if names else None
    return None


def _by_labels(
    head: list[str] | None, side: list[str] | None, ids: Sequence[str], listings: Listings
) -> list[str] | None:
    """The ids, from the labels along the top or the side. None if both already have ids."""
    labels = head or side or []
    if _counts(labels) and side in (None, labels) and (names := _numbered(labels, ids, listings)):
        return names
    if head and side:
        return None
    given, other = ("top", "rows") if head else ("side", "columns")
    note(f"it has ids along its {given} alone, so its {other} are taken in that order")
    return labels


def _has_diagonal(cells: Sequence[Sequence[str]], down: int, across: int) -> bool:
    rows = cells[down:]
    diagonal = [normalise("".join(row[n : n + 1])) for n, row in enumerate(rows, start=across)]
    edge = [*rows[0][across:], *(cell for row in rows for cell in row[across : across + 1])]
    is_zero = all(map(_ZERO.fullmatch, diagonal))
    is_filler = len(set(diagonal)) == 1 and not _LENGTH.fullmatch(diagonal[0])
    return len(rows) > 1 and (is_zero or is_filler) and all(map(is_value, edge))


def _side(grid: Grid, start: int, margin: int, across: int) -> list[str] | None:
    """The first cell of each row, if the rows are as many as the columns of values."""
    side, width = [], 0
    for line, row in grid.rows():
        last = next((n for n in reversed(range(len(row))) if trim(row[n])), None)
        if line >= start and last is not None:
            side.append(trim(as_shown(row[margin])) if margin < len(row) else "")
            width = max(width, last + 1 - margin - across)
    is_labelled = not across or len(set(side) - {""}) == len(side)
    return side if is_labelled and len(side) - width in (0, 1) else None


def _counts(labels: Sequence[str]) -> bool:
    """Whether the labels count up from 0 or 1, as pandas, R and spreadsheets number rows."""
    return any(list(labels) == [str(n + first) for n in range(len(labels))] for first in (0, 1))


def _numbered(labels: Sequence[str], ids: Sequence[str], listings: Listings) -> list[str] | None:
    """The ids that row numbers stand for. None if the numbers are meant as ids themselves."""
    if not any(map(is_number, ids)) and any(len(each) == len(labels) for each in listings):
        return _by_position(len(labels), listings)
    if set(ids) - set(labels) == {ids[0]} and labels[0] == "0" not in ids:
        note(f"it has no id {ids[0]}, so its place 0 is taken for the depot")
        return [ids[0], *labels[1:]]
    return None


def _by_position(size: int, listings: Listings) -> list[str]:
    if not listings:
        raise InputError("it has no ids, and --history needs them to find the past days' places")
    if not (names := next((list(each) for each in listings if len(each) == size), None)):
        raise InputError(
            f"it has no ids, and {size:,} rows for {len(listings[-1]):,} places with the depot; "
            "write the ids along its top and side"
        )
    note(f"it has no ids, so its rows and columns are taken in this order: {listed(names, 12)}")
    return names


def _square(grid: Grid, names: Sequence[str], ids: Sequence[str], start: int, first: int) -> Square:
    """Where the orders list a place twice, its first row counts."""
    require_ids("the matrix", ids, map(Positions(ids).__getitem__, names))
    rows_of = {name: n for n, name in reversed(list(enumerate(names)))}
    names = [name if rows_of[name] == n else _NO_PLACE for n, name in enumerate(names)]

    def rows() -> Rows:
        filled = (row for row in grid.rows() if row[0] >= start and any(map(trim, row[1])))
        for name, (line, cells) in zip(names, filled, strict=True):
            yield line, [name, *cells[first:]]

    return Square(Row(start - 1, ["", *names]), 0, rows)
