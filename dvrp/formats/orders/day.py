"""A day from a spreadsheet of orders."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dvrp.formats.fleet.file import FleetFile, own_ends
from dvrp.formats.orders.amounts import amount_roles
from dvrp.formats.orders.depots import find_depot_rows, note_ends, order_rows
from dvrp.formats.orders.entries import RowReader
from dvrp.formats.orders.hours import depots_hours, given_day, has_clock_windows
from dvrp.formats.orders.joining import Tables, open_orders
from dvrp.formats.orders.listings import listings
from dvrp.formats.orders.remarks import note_assumptions, note_orders, note_places
from dvrp.formats.orders.sites import (
    Directory,
    are_all_pairs,
    has_all_coordinates,
    pickups_rows,
)
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import (
    Written,
    has_release_times,
    read_times,
)
from dvrp.formats.orders.workday import find_workday
from dvrp.formats.reading.assembly import assemble
from dvrp.formats.reading.entries import Stationed
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.vehicles import stationed
from dvrp.formats.text.clock import show_clock
from dvrp.formats.text.files import listed, note
from dvrp.formats.text.numbers import folded, show_number
from dvrp.formats.text.timeline import hours_around
from dvrp.formats.text.units import Scale
from dvrp.problem import Goods, InputError, Instance, Metric, Site
from dvrp.problem.instance import MAX_REQUESTS


def parse_orders(tables: Tables, name: str, options: ReadOptions) -> Instance:
    fleet = FleetFile.named_in(options)
    orders = open_orders(tables, options, fleet.measures if fleet else options.measures)
    directory = Directory(orders, options.has_matrix)
    directory.link_pickups()
    homes, ends = fleet.homes if fleet else [""], own_ends(fleet, options)
    senders = pickups_rows(orders)
    for row in () if options.date else orders.rows[MAX_REQUESTS + len([*homes, *ends, *senders]) :]:
        raise InputError(f"line {row.line}: too many rows; the limit is {MAX_REQUESTS:,} requests")
    rows = order_rows(orders, options.depot, [*homes, *ends])
    if names := [senders[row.line] for row in rows if row.line in senders]:
        note(f"these rows are pickups' places, and no orders: {listed(names)}")
    rows = [row for row in rows if row.line not in senders]
    spare = ends[0] if fleet and fleet.needs_no_depot and are_all_pairs(orders, rows) else ""
    depot_rows = find_depot_rows(orders, options, homes, spare)
    if fleet:
        fleet.require_depots(depot_rows, "no row of the orders has that id")
    note_ends(orders, ends, depot_rows.values())
    orders.require_whole(rows)

    hours, wanted = given_day(orders, options)
    is_clock = hours.is_clock if hours else has_clock_windows(orders, depot_rows, fleet)
    scale = Scale(is_clock, orders.is_geographic)
    orders.require_clear_units(is_clock)
    written = read_times(orders, rows, is_clock)
    open_hours = depots_hours(depot_rows, is_clock, hours is not None)
    hours = hours or hours_around(list(open_hours.values()))
    hours = hours or (hours_around(fleet.shifts(scale)) if fleet else None)
    timeline, kept, clock = find_workday(written, hours, wanted)

    ids, vehicles = orders.ids([each.row for each in kept], rows), fleet.ids if fleet else []
    is_placed = has_all_coordinates(orders, directory, depot_rows, ends, options)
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
