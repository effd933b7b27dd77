"""A matrix as a table with ids along its top and side."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dvrp.formats.matrices.cells import Positions, Rows, filled_in, require_ids
from dvrp.formats.matrices.values import Batch
from dvrp.formats.text.files import listed
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Row, trimmed
from dvrp.formats.text.table import as_shown
from dvrp.problem import InputError


@dataclass
class Square:
    header: Row
    side: int
    """The position of the column of ids."""
    rows: Callable[[], Rows]
    short_lines: list[int] = field(default_factory=list)
    """Of the rows read that end before the header does."""

    @property
    def title(self) -> str:
        return self.header.cells[self.side] if self.side < len(self.header.cells) else ""

    def ids(self) -> list[str]:
        """Those that it has along both its top and its side."""
        side = {folded(as_shown(row[self.side])) for _, row in self._body()}
        titles = map(as_shown, self.header.cells[self.side + 1 :])
        return [title for title in titles if title.strip("\0") and folded(title) in side]

    def batches(self, ids: Sequence[str]) -> Iterator[Batch]:
        positions, titles, side = Positions(ids), self.header.cells, self.side
        width = max(index for index, title in enumerate(titles) if title) + 1
        columns = [index for index in range(side + 1, width) if positions[titles[index]] >= 0]
        targets = np.array([positions[titles[index]] for index in columns], int)
        _require_each_once(targets, ids, f"line {self.header.line}: the top row")

        origins = []
        for line, row in self._body():
            if (origin := positions[row[side]]) < 0:
                continue
            if any(trimmed((line, row[width:])).cells):
                raise InputError(f"line {line}: too many values; does one hold the delimiter?")
            if len(row) < width:
                self.short_lines.append(line)
                row += [""] * (width - len(row))
            origins.append(origin)
            yield Batch(
                np.full(len(columns), line), origin * len(ids) + targets, [row[n] for n in columns]
            )
        _require_each_once(np.array(origins, int), ids, "the first column")

    def _body(self) -> Rows:
        return (row for row in self.rows() if row[0] > self.header.line and len(row[1]) > self.side)


def find_square(top: Sequence[Row], rows: Callable[[], Rows], ids: Sequence[str]) -> Square:
    return Square(*_top_row(top, Positions(ids), len(ids)), rows)


def _top_row(top: Sequence[Row], positions: Positions, size: int) -> tuple[Row, int]:
    """The row of ids, and the position of the column of ids."""
    widest = max((len(filled_in(row)) for row in top), default=0)
    if widest < 2:
        raise InputError(
            "neither a table with ids along its top and side, nor rows of from,to,value"
        )
    wide = [row for row in top if len(filled_in(row)) >= max(widest // 2, min(size, 2))]
    header = next((row for row in wide if any(positions[c] >= 0 for c in row.cells)), wide[0])
    below = [filled_in(row) for row in top if row.line > header.line and filled_in(row)]
    side = min((filled[0] for filled in below), default=0)
    ends = [filled[-1] for filled in below]
    is_long = all(
        len(row.cells) > len(header.cells)
        for row in top
        if row.line > header.line and filled_in(row)
    )
    if header.cells[0] and is_long and max(ends, default=len(header.cells)) == len(header.cells):
        return Row(header.line, ["", *header.cells]), side  # R leaves out the corner
    return header, side


def _require_each_once(found: NDArray[np.int_], ids: Sequence[str], where: str) -> None:
    counts = np.bincount(found, minlength=len(ids))
    require_ids(where, ids, found.tolist())
    if repeated := [ids[index] for index in np.flatnonzero(counts > 1).tolist()]:
        raise InputError(f"{where} has the id {listed(repeated)} more than once")
