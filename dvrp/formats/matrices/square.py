"""A matrix as a table with ids along its top and side."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from dvrp.formats.matrices.cells import Positions, Rows, filled_in
from dvrp.formats.matrices.values import Batch
from dvrp.formats.text.files import listed
from dvrp.formats.text.sheets import Row, trimmed
from dvrp.problem import InputError


def square_batches(
    top: Sequence[Row], rows: Rows, positions: Positions, ids: Sequence[str]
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
    if header.cells[0] and all(filled[-1] == len(header.cells) for filled in below):
        return Row(header.line, ["", *header.cells]), side  # R leaves out the corner
    return header, side


def _require_each_once(found: NDArray[np.int_], ids: Sequence[str], where: str) -> None:
    counts = np.bincount(found, minlength=len(ids))
    if lacking := [ids[index] for index in np.flatnonzero(counts == 0).tolist()]:
        raise InputError(f"{where} lacks the id {listed(lacking)}")
    if repeated := [ids[index] for index in np.flatnonzero(counts > 1).tolist()]:
        raise InputError(f"{where} has the id {listed(repeated)} more than once")
