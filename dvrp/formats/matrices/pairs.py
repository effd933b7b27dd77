"""A matrix as rows of `from,to,value`."""

from collections.abc import Iterator, Sequence

import numpy as np

from dvrp.formats.matrices.cells import Positions, Rows, filled_in
from dvrp.formats.matrices.values import Batch
from dvrp.formats.text.numbers import is_number
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.titles import candidates, show_titles
from dvrp.problem import InputError

_BATCH = 50_000  # rows
NAMES = {
    "from": ("(from|origin|source|start|input)(id|name|location|stop|node)?",),
    "to": ("(to|destination|dest|target|end)(id|name|location|stop|node)?",),
    "distances": ("*dist(ance)?s? dist(ance)?* km length met(er|re)s", "value"),
    "times": ("*(time|duration)s? min(ute)?s? sec(ond)?s?", "value"),
}


def pair_columns(
    top: Sequence[Row], kind: str, positions: Positions
) -> tuple[Row, tuple[int, int, int]] | None:
    """The header, and where `from`, `to` and the value are. None for a square table."""
    for row in top:
        if len(row.cells) > 20 or len(filled := filled_in(row)) < 3:
            continue
        start, end, value = (candidates(row.cells, role, NAMES) for role in ("from", "to", kind))
        if len(start) == len(end) == 1:
            other = candidates(row.cells, "times" if kind == "distances" else "distances", NAMES)
            value = value or [index for index in filled if index not in (*start, *end, *other)]
            if len(value) != 1:
                raise InputError(
                    f"line {row.line}: call just one of {show_titles(row.cells)} {kind[:-1]!r}"
                )
            return row, (start[0], end[0], value[0])
    rows = [row for row in top if len(filled_in(row)) > 2]
    if not rows or any(len(filled_in(row)) > 3 for row in rows):
        return None
    (a, b, c), first = filled_in(rows[0]), rows[0]
    side = [row.cells[a] for row in rows]
    if len(rows) == 3 and first.cells[b : c + 1] == side[1:]:
        return None  # two places, and a title in the corner
    if any(not row.cells[a] and row.cells[b:] == side for row in top if len(row.cells) > c):
        return None
    is_header = not is_number(first.cells[c]) and positions[first.cells[a]] < 0
    return (first if is_header else Row(0, [])), (a, b, c)


def pair_batches(
    rows: Rows, after: int, columns: tuple[int, int, int], positions: Positions, size: int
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
