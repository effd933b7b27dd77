"""Rows as the requests and depots that a day is assembled from."""

from collections.abc import Sequence

from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.places import place_of
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written
from dvrp.formats.reading.assembly import DepotEntry, Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Moment
from dvrp.formats.text.files import blaming
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.timeline import Span, Timeline
from dvrp.problem import InputError


def read_entries(
    orders: Orders,
    written: Sequence[Written],
    ids: Sequence[str],
    timeline: Timeline,
    is_clock: bool,
    options: ReadOptions,
    is_placed: bool,
) -> list[Entry]:
    entries = []
    for (row, release, window, _), id_ in zip(written, ids, strict=True):
        is_located = options.has_matrix or (orders.places and not orders.has_coordinates)
        location = orders.location(row) if is_located else id_
        is_timed = release is not None and (is_clock or not isinstance(release, Moment))
        with blaming(f"line {row.line}"):
            entries.append(
                Entry(
                    row.line,
                    id_,
                    *(place_of(orders, row) if is_placed else (0.0, 0.0)),
                    orders.size(row),
                    timeline.place(release or 0.0) if is_timed else 0.0,
                    orders.service(row, is_clock),
                    *timeline.span(*window, "the window"),
                    location if location not in ("", id_) else None,
                )
            )
    return entries


def read_depot(
    depot_row: DepotRow,
    timeline: Timeline,
    hours: Span,
    is_clock: bool,
    options: ReadOptions,
    is_placed: bool,
) -> DepotEntry:
    table, row = depot_row.table, depot_row.row
    if not row:
        return DepotEntry(*depot_row.place or (0.0, 0.0), depot_row.id)
    is_named = options.fleet or options.roads or options.has_matrix
    with table.blamed(), blaming(f"line {row.line}"):
        id_ = (table.location(row) if is_named else "") or "depot"
        x, y = place_of(table, row) if is_placed else (0.0, 0.0)
        loading = table.service(row, is_clock) if _has_loading(table, row, options) else 0.0
        if loading < 0:
            raise InputError(f"the loading time must be 0 or more, not {loading:g}")
        return DepotEntry(x, y, id_, loading, *timeline.span(*hours, "the depot's day"))


def _has_loading(orders: Orders, row: Row, options: ReadOptions) -> bool:
    with orders.holder(row, "service") as (table, own):
        return options.loading is None and any(map(str.isdigit, table.raw(own, "service")))
