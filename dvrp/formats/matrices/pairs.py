"""A matrix as rows of `from,to,value`."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dvrp.formats.matrices.cells import Positions, Rows, filled_in
from dvrp.formats.matrices.values import Batch
from dvrp.formats.text.numbers import is_number, trim
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import as_shown
from dvrp.formats.text.titles import candidates, show_titles
from dvrp.problem import InputError

_BATCH = 50_000  # rows
NAMES = {
    "from": ("(from|origin|source|start|input)(id|name|location|stop|node)?",),
    "to": ("(to|destination|dest|target|end)(id|name|location|stop|node)?",),
    "distances": ("*dist(ance)?s? dist(ance)?* km length met(er|re)s", "value"),
    "times": ("*(time|duration)s? min(ute)?s? sec(ond)?s?", "value"),
}


class Pairs(NamedTuple):
    header: Row
    """At line 0 if there is none."""
    columns: tuple[int, int, int]
    """Where `from`, `to` and the value are."""
    rows: Callable[[], Rows]

    @property
    def title(self) -> str:
        return self.header.cells[self.columns[2]] if self.header.line else ""

    def ids(self) -> list[str]:
        start, end, _ = self.columns
        rows = (row for line, row in self.rows() if line > self.header.line)
        cells = (
            cell for row in rows if len(row) > max(start, end) for cell in (row[start], row[end])
        )
        return [id_ for cell in dict.fromkeys(cells) if (id_ := trim(as_shown(cell)))]

    def batches(self, ids: Sequence[str]) -> Iterator[Batch]:
        start, end, value = self.columns
        positions, after, last, width = Positions(ids), self.header.line, max(self.columns), 0
        lines, cells, texts = list[int](), list[int](), list[str]()
        for line, row in self.rows():
            if line <= after:
                width = len(row)
            elif len(row) > last:
                if (origin := positions[row[start]]) < 0 or (target := positions[row[end]]) < 0:
                    continue
                if len(row) > (width := width or len(row)) and any(row[width:]):
                    raise InputError(f"line {line}: too many values; does one hold the delimiter?")
                lines.append(line)
                cells.append(origin * len(ids) + target)
                texts.append(row[value])
                if len(lines) == _BATCH:
                    yield Batch(np.array(lines), np.array(cells), texts)
                    lines, cells, texts = [], [], []
        yield Batch(np.array(lines, int), np.array(cells, int), texts)


def find_pairs(
    top: Sequence[Row], rows: Callable[[], Rows], kind: str, positions: Positions
) -> Pairs | None:
    found = _columns(top, kind, positions)
    return Pairs(*found, rows) if found else None


def _columns(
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
    if len({tuple(filled_in(row)) for row in rows}) > 1:
        return None  # a small table with roads missing
    (a, b, c), first = filled_in(rows[0]), rows[0]
    side = [row.cells[a] for row in rows]
    if len(rows) == 3 and first.cells[b : c + 1] == side[1:]:
        return None  # two places, and a title in the corner
    if any(not row.cells[a] and row.cells[b:] == side for row in top if len(row.cells) > c):
        return None
    is_header = not is_number(first.cells[c]) and positions[first.cells[a]] < 0
    return (first if is_header else Row(0, [])), (a, b, c)
