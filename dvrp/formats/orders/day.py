"""A day from a spreadsheet of orders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from dvrp.formats.fleet.file import FleetFile, own_ends
from dvrp.formats.orders.amounts import amount_roles
from dvrp.formats.orders.depots import DepotRow, find_depot_rows, order_rows
from dvrp.formats.orders.entries import RowReader
from dvrp.formats.orders.joining import Tables, open_orders
from dvrp.formats.orders.listings import listings
from dvrp.formats.orders.places import has_places
from dvrp.formats.orders.remarks import note_assumptions, note_orders, note_places
from dvrp.formats.orders.sites import Directory, without_pickups_rows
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
from dvrp.formats.reading.assembly import assemble
from dvrp.formats.reading.entries import Stationed
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.vehicles import stationed
from dvrp.formats.text.clock import DAY, Hours, parse_hours, show_clock, unix_moment
from dvrp.formats.text.dates import parse_iso_date
from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import folded, show_number
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.timeline import Span, Timeline, hours_around
from dvrp.formats.text.units import Scale
from dvrp.problem import Goods, InputError, Instance, Metric, Site
from dvrp.problem.instance import MAX_REQUESTS


def parse_orders(tables: Tables, name: str, options: ReadOptions) -> Instance:
    fleet = FleetFile.named_in(options)
    orders = open_orders(tables, options, fleet.measures if fleet else options.measures)
    directory = Directory(orders, options.has_matrix)
    directory.link_pickups()
    homes, ends = fleet.homes if fleet else [""], own_ends(fleet, options)
    for row in () if options.date else orders.rows[MAX_REQUESTS + len(homes) + len(ends) :]:
        raise InputError(f"line {row.line}: too many rows; the limit is {MAX_REQUESTS:,} requests")
    rows = without_pickups_rows(orders, order_rows(orders, options.depot, [*homes, *ends]))
    spare = ends[0] if fleet and fleet.needs_no_depot and _are_all_pairs(orders, rows) else ""
    depot_rows = find_depot_rows(orders, options, homes, spare)
    if fleet:
        fleet.require_depots(depot_rows, "no row of the orders has that id")
    orders.require_whole(rows)

    hours, wanted = _given_day(orders, options)
    is_clock = hours.is_clock if hours else _has_clock_windows(orders, depot_rows, fleet)
    scale = Scale(is_clock, orders.is_geographic)
    orders.require_clear_units(is_clock)
    written = read_times(orders, rows, is_clock)
    open_hours = _depots_hours(depot_rows, is_clock, hours is not None)
    hours = hours or hours_around(list(open_hours.values()))
    hours = hours or (hours_around(fleet.shifts(scale)) if fleet else None)
    timeline, kept, clock = find_workday(written, hours, wanted)

    ids, vehicles = orders.ids([each.row for each in kept], rows), fleet.ids if fleet else []
    is_placed = _is_placed(orders, directory, depot_rows, ends, options)
    reader = RowReader(orders, directory, timeline, is_clock, is_placed, options, vehicles)
    entries = [reader.order(each, id_) for each, id_ in zip(kept, ids, strict=True)]
    depots = {home: reader.depot(row, open_hours[home]) for home, row in depot_rows.items()}

    def site_of(name: str) -> Site:
        own = (depots[home] for home, row in depot_rows.items() if folded(row.id) == folded(name))
        return depot.site if (depot := next(own, None)) else directory.site(name, is_placed)

    units = {
        m: orders.unit_seen(role) for m, role in amount_roles(orders.measures, "demand").items()
    }
    types = stationed(fleet, depots, site_of, timeline, scale, units) if fleet else []
    _require_options(orders, types, options)
    note_assumptions(orders, written, hours)
    note_orders(entries, vehicles, any(homes))
    if is_placed:
        sites = [
            end for t in types for end in (t.kind.start_at, t.kind.end_at) if isinstance(end, Site)
        ]
        note_places(depot_rows, depots, sites, entries, orders.is_geographic)
    day = assemble(
        name,
        list(dict.fromkeys(depots.values())),
        entries,
        replace(options, day=None, fleet=None, fleet_column=None),
        types=types,
        measure=orders.measures[0],
        site_of=site_of,
        metric=Metric.GEOGRAPHIC if orders.is_geographic else Metric.EUCLIDEAN,
        goods=Goods.LOADED,
        clock=clock if is_clock else None,
        timeline=timeline,
        default_cutoff=1.0,
        listings=listings(orders, rows, [depot.id for depot in depots.values()])
        if options.has_matrix
        else (),
    )
    return _with_ordering_closed(_with_standing_orders(day, kept), written)


def _are_all_pairs(orders: Orders, rows: Sequence[Row]) -> bool:
    pickups = orders.pickups
    collects = amount_roles(orders.measures, "collect").values()
    return pickups is not None and all(
        (pickups.has_own_place(row) or pickups.has(row, "location"))
        and not any(orders.raw(row, role).strip("0.,-") for role in collects)
        for row in rows
    )


def _is_placed(
    orders: Orders,
    directory: Directory,
    depot_rows: dict[str, DepotRow],
    ends: Sequence[str],
    options: ReadOptions,
) -> bool:
    """With a matrix a day has coordinates only if all its places have."""
    if not options.has_matrix:
        return True
    if not has_places(orders):
        return False
    names = list(ends)
    if pickups := orders.pickups:
        names += [pickups.shown(r, "location") for r in orders.rows if not pickups.has_own_place(r)]
    bare = [f"the depot {d.id}" for d in depot_rows.values() if not d.row and not d.place]
    bare += [name for name in dict.fromkeys(names) if name and not directory.has_coordinates(name)]
    if bare:
        note(
            f"{bare[0]} has no coordinates, so the orders' are not used; "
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
    stops = filter(None, (orders, orders.pickups))
    texts = {text for table in stops for row in table.rows for text in window_texts(table, row)}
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


def _require_options(orders: Orders, types: Sequence[Stationed], options: ReadOptions) -> None:
    if options.capacity is None and not options.fleet:
        raise InputError("orders do not say what a vehicle holds; pass --capacity, or a --fleet")
    has_speeds = bool(types) and all(each.kind.speed for each in types)
    if orders.is_geographic and not (has_speeds or options.speed or options.roads or options.times):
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
