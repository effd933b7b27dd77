"""A file of distances or driving times: a square table, or rows of `from,to,value`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dvrp.formats.matrices.cells import Positions, require_ids
from dvrp.formats.matrices.grid import Grid, open_grid
from dvrp.formats.matrices.pairs import Pairs, find_pairs
from dvrp.formats.matrices.square import Square, find_square
from dvrp.formats.matrices.unlabelled import Listings, labelled
from dvrp.formats.matrices.values import fill
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import MAX_MATRIX_BYTES, note, read_bytes
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.titles import split_title
from dvrp.formats.text.units import KM_IN, MINUTES_IN
from dvrp.problem import InputError
from dvrp.problem.metric import Floats
from dvrp.problem.travel import MAX_MATRIX


class Measured(NamedTuple):
    ids: list[str]
    """The ids asked for. If roads are missing, the file's other places follow, as junctions."""
    values: Floats
    """Infinite where there is no road."""
    unit: str
    """As a column's title, the corner or the sheet's name gives it, if one does."""


def read_matrix(
    kind: str, ids: Sequence[str], listings: Listings, options: ReadOptions
) -> Measured:
    """`kind` is the option that names the file. It may have more places than `ids`."""
    data, what = read_bytes(options.path(kind), MAX_MATRIX_BYTES), kind.removesuffix("s")
    with open_grid(data, kind, options.encoding) as grid:
        form = _form(grid, kind, ids, listings)
        values = fill(form.batches(ids), ids, what, grid.mark, options.decimal)
        if not np.isfinite(np.fmax(values, values.T) if _is_one_way(values) else values).all():
            ids = _with_junctions(ids, form.ids())
            if len(ids) > len(values):
                values = fill(form.batches(ids), ids, what, grid.mark, options.decimal)
    if _is_one_way(values) and (isinstance(form, Pairs) or not _is_a_ring(values)):
        note(f"no pair is given both ways, so each {what} is taken to hold for the way back too")
        values = np.fmax(values, values.T)
    elif (
        isinstance(form, Square) and form.short_lines and not grid.sheet and np.isnan(values).any()
    ):
        raise InputError(f"line {form.short_lines[0]}: too few values; is it cut short?")
    values[np.isnan(values)] = np.inf
    units = (_unit(title) for title in (form.title, grid.sheet or ""))
    known = MINUTES_IN if kind == "times" else KM_IN
    return Measured(list(ids), values, next((unit for unit in units if unit in known), ""))


def every_id(kind: str, ids: Sequence[str], options: ReadOptions) -> list[str]:
    """These ids, and then the file's others."""
    data = read_bytes(options.path(kind), MAX_MATRIX_BYTES)
    with open_grid(data, kind, options.encoding) as grid:
        return _with_junctions(ids, _form(grid, kind, ids, [ids]).ids())


def _form(grid: Grid, kind: str, ids: Sequence[str], listings: Listings) -> Square | Pairs:
    return (
        labelled(grid, ids, listings)
        or find_pairs(grid.top, grid.rows, kind, Positions(ids))
        or find_square(grid.top, grid.rows, ids)
    )


def _unit(title: str) -> str:
    words, unit = split_title(title)
    return unit or "".join(words[-1:])


def _with_junctions(ids: Sequence[str], present: Sequence[str]) -> list[str]:
    positions = Positions(ids)
    require_ids("the matrix", ids, (positions[id_] for id_ in present))
    others = {folded(id_): id_ for id_ in present if positions[id_] < 0}
    if len(ids) + len(others) > MAX_MATRIX:
        note(f"it has above {MAX_MATRIX:,} places, so only the day's own are driven through")
        return list(ids)
    return [*ids, *others.values()]


def _is_one_way(values: Floats) -> bool:
    """Whether no pair is given both ways."""
    is_given = ~np.isnan(values)
    np.fill_diagonal(is_given, False)
    return bool(is_given.any() and not (is_given & is_given.T).any())


def _is_a_ring(values: Floats) -> bool:
    """Whether the given roads form a one-way cycle, which half of a symmetric table cannot."""
    if not np.isnan(np.fmax(values, values.T)).any():
        return False
    from dvrp.formats.matrices.missing_roads import components

    return len(set(components(values).tolist())) < len(values)
