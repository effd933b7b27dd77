"""A day from a spreadsheet of orders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from dvrp.formats.fleet.file import FleetFile
from dvrp.formats.orders.depots import DepotRow, find_depot_rows, order_rows
from dvrp.formats.orders.entries import read_depot, read_entries
from dvrp.formats.orders.joining import Tables, open_orders
from dvrp.formats.orders.listings import listings
from dvrp.formats.orders.places import has_places
from dvrp.formats.orders.remarks import note_assumptions, note_places
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import (
    Written,
    has_release_times,
    is_clock_time,
    read_hours,
    read_times,
    window_texts,
)
from dvrp.formats.orders.workday import find_workday
from dvrp.formats.reading.assembly import assemble, stationed
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import DAY, Hours, parse_hours, show_clock, unix_moment
from dvrp.formats.text.dates import parse_iso_date
from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import show_number
from dvrp.formats.text.timeline import Span, Timeline, hours_around
from dvrp.problem import Goods, InputError, Instance, Metric
from dvrp.problem.instance import MAX_REQUESTS


def parse_orders(tables: Tables, name: str, options: ReadOptions) -> Instance:
    orders = open_orders(tables, options)
    fleet = FleetFile(options, orders.is_geographic) if options.fleet else None
    homes = fleet.homes if fleet else [""]
    for row in () if options.date else orders.rows[MAX_REQUESTS + len(homes) :]:
        raise InputError(f"line {row.line}: too many rows; the limit is {MAX_REQUESTS:,} requests")
    depot_rows = find_depot_rows(orders, options, homes)
    if fleet:
        fleet.require_depots(depot_rows, "no row of the orders has that id")
    rows = order_rows(orders, options.depot, homes)
    orders.require_whole(rows)

    hours, wanted = _given_day(orders, options)
    is_clock = hours.is_clock if hours else _has_clock_windows(orders, depot_rows, fleet)
    orders.require_clear_units(is_clock)
    written = read_times(orders, rows, is_clock)
    open_hours = _depots_hours(depot_rows, is_clock, hours is not None)
    hours = hours or hours_around(list(open_hours.values()))
    hours = hours or (hours_around(fleet.shifts(is_clock)) if fleet else None)
    timeline, kept, clock = find_workday(written, hours, wanted)

    ids = orders.ids([each.row for each in kept], rows)
    is_placed = _is_placed(orders, depot_rows, options)
    entries = read_entries(orders, kept, ids, timeline, is_clock, options, is_placed)
    depot_entries = {
        home: read_depot(depot_row, timeline, open_hours[home], is_clock, options, is_placed)
        for home, depot_row in depot_rows.items()
    }
    _require_options(orders, options)
    note_assumptions(orders, written, hours, options)
    note_places(depot_rows, depot_entries, entries, orders.is_geographic, is_placed)
    load_unit = orders.unit_seen("demand")
    day = assemble(
        name,
        list(dict.fromkeys(depot_entries.values())),
        entries,
        replace(options, day=None, fleet=None, fleet_column=None),
        types=stationed(fleet, depot_entries, timeline, is_clock, load_unit) if fleet else (),
        metric=Metric.GEOGRAPHIC if orders.is_geographic else Metric.EUCLIDEAN,
        goods=Goods.STOCK if orders.collected else Goods.LOADED,
        clock=clock if is_clock else None,
        timeline=timeline,
        default_cutoff=1.0,
        listings=listings(orders, rows, [b.id for b in depot_entries.values()])
        if options.has_matrix
        else (),
    )
    return _with_ordering_closed(_with_standing_orders(day, kept), written)


def _is_placed(orders: Orders, depot_rows: dict[str, DepotRow], options: ReadOptions) -> bool:
    """With a matrix a day has coordinates only if all its places have."""
    if not options.has_matrix:
        return True
    if not has_places(orders):
        return False
    if bare := [
        depot_row.id
        for depot_row in depot_rows.values()
        if not depot_row.row and not depot_row.place
    ]:
        note(
            f"the depot {bare[0]} has no coordinates, so the orders' are not used; "
            "for maps and stop lists with coordinates, give it a row"
        )
    return not bare


def _given_day(orders: Orders, options: ReadOptions) -> tuple[Hours | None, date | None]:
    """With degrees the speed is in km/h, so a day in Unix seconds becomes a clock day in UTC."""
    hours = parse_hours(options.day) if options.day else None
    wanted = parse_iso_date(options.date) if options.date else None
    opens, closes = (unix_moment(hours.opens), unix_moment(hours.closes)) if hours else (None, None)
    if not opens or not closes or not opens.dates:
        return hours, wanted
    if not orders.is_geographic:
        note("the day is in Unix times, so the speed, service times and all others are in those")
        return hours, wanted
    line = Timeline(None, opens.dates.day_first)
    if line.wall(closes) > line.wall(opens) + DAY:
        raise InputError("a day in Unix times may last 24 hours at most")
    note("Unix times are read as clock times in UTC; service times are in minutes")
    return Hours(line.wall(opens), line.wall(closes), is_clock=True), wanted or line.today


def _has_clock_windows(
    orders: Orders, depot_rows: dict[str, DepotRow], fleet: FleetFile | None
) -> bool:
    """Windows and shifts can stand in for `--day`. Releases say nothing of the working hours."""
    texts = {text for row in orders.rows for text in window_texts(orders, row)}
    for _, table, own, _ in depot_rows.values():
        with table.blamed():
            texts.update(window_texts(table, own) if own else ())
    if any(is_clock_time(text, orders.is_geographic) for text in texts):
        return True
    if fleet and fleet.has_clock_times:
        return True
    for row in orders.rows:
        if (text := orders.raw(row, "release")).isdecimal() and is_clock_time(
            text, orders.is_geographic
        ):
            raise InputError(f"line {row.line}: Unix times need the hours, as in --day 08:00-18:00")
    return False


def _depots_hours(
    depot_rows: dict[str, DepotRow], is_clock: bool, has_day: bool
) -> dict[str, Span]:
    spans: dict[str, Span] = dict.fromkeys(depot_rows, (None, None))
    for home, (_, table, row, _) in depot_rows.items():
        with table.blamed():
            if row and has_day and len(depot_rows) == 1 and any(window_texts(table, row)):
                note(f"--day takes the place of the depot's hours on line {row.line}")
            elif row:
                spans[home] = read_hours(table, row, is_clock)
    return spans


def _require_options(orders: Orders, options: ReadOptions) -> None:
    if options.capacity is None and not options.fleet:
        raise InputError("orders do not say what a vehicle holds; pass --capacity, or a --fleet")
    if orders.is_geographic and not (options.speed or options.roads or options.times):
        raise InputError("latitude and longitude need a speed in km/h; pass --speed")


def _with_standing_orders(day: Instance, kept: Sequence[Written]) -> Instance:
    """Count an order with no release as in time, even if ordering closed the evening before."""
    if (until := day.orders_until) is None or until >= 0:
        return day
    requests = tuple(
        replace(request, release=until) if each.release is None else request
        for request, each in zip(day.requests, kept, strict=True)
    )
    return replace(day, requests=requests)


def _with_ordering_closed(day: Instance, written: Sequence[Written]) -> Instance:
    """Close ordering at opening time if the file has no release times.

    Otherwise it stays open: knowing which order is the last would be knowing the future.
    """
    if day.orders_until is not None:
        return day
    if not has_release_times(written):
        return replace(day, orders_until=day.depot.opens)
    if max((request.release for request in day.requests), default=math.inf) <= day.depot.opens:
        opening = show_clock(day.depot.opens) if day.clock else show_number(day.depot.opens)
        note(f"every order came before opening; if no more can come, pass --orders-until {opening}")
    return day
