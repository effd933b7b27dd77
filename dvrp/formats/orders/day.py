"""A day from a spreadsheet of orders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from dvrp.formats.assembly import Base, Entry, assemble, stationed
from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.depots import Yard, find_yards, order_rows
from dvrp.formats.orders.fleet import FleetFile
from dvrp.formats.orders.places import has_places, place_of
from dvrp.formats.orders.plausibility import note_implausible
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written, is_clock_time, read_hours, read_times, window_texts
from dvrp.formats.orders.workday import find_workday
from dvrp.formats.text.clock import DAY, Hours, Moment, parse_hours, show_clock, unix_moment
from dvrp.formats.text.dates import parse_iso_date
from dvrp.formats.text.files import blaming, listed, note
from dvrp.formats.text.numbers import show_number
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.timeline import Span, Timeline, hours_around
from dvrp.problem import Goods, InputError, Instance, Metric
from dvrp.problem.instance import MAX_REQUESTS


def parse_orders(sheet: Sheet, name: str, options: ReadOptions) -> Instance:
    orders = Orders(sheet, options)
    fleet = FleetFile(options) if options.fleet else None
    homes = fleet.homes if fleet else [""]
    for row in () if options.date else orders.rows[MAX_REQUESTS + len(homes) :]:
        raise InputError(f"line {row.line}: too many rows; the limit is {MAX_REQUESTS:,} requests")
    yards = find_yards(orders, options.depot, homes)
    if fleet:
        fleet.require_depots(yards, "no row of the orders has that id")
    rows = order_rows(orders, options.depot, homes)
    orders.require_whole(rows)

    hours, wanted = _given_day(orders, options)
    is_clock = hours.is_clock if hours else _has_clock_windows(orders, fleet)
    orders.require_clear_units(is_clock)
    written = read_times(orders, rows, is_clock)
    open_hours = _depots_hours(orders, yards, is_clock, hours is not None)
    hours = hours or hours_around(list(open_hours.values()))
    hours = hours or (hours_around(fleet.shifts(is_clock)) if fleet else None)
    timeline, kept, clock = find_workday(written, hours, wanted)

    ids = orders.ids([each.row for each in kept], rows)
    entries = read_entries(orders, kept, ids, timeline, is_clock, options)
    bases = {
        home: _base(orders, yard, timeline, open_hours[home], is_clock, options)
        for home, yard in yards.items()
    }
    _require_options(orders, options)
    _note_assumptions(orders, yards, bases, entries, written)
    day = assemble(
        name,
        list(dict.fromkeys(bases.values())),
        entries,
        replace(options, day=None, fleet=None),
        types=stationed(fleet, bases, timeline, is_clock) if fleet else (),
        metric=Metric.GEOGRAPHIC if orders.is_geographic else Metric.EUCLIDEAN,
        goods=Goods.LOADED,
        clock=clock if is_clock else None,
        timeline=timeline,
        default_cutoff=1.0,
    )
    return _with_ordering_closed(day, written)


def read_entries(
    orders: Orders,
    written: Sequence[Written],
    ids: Sequence[str],
    timeline: Timeline,
    is_clock: bool,
    options: ReadOptions,
) -> list[Entry]:
    is_placed = not options.has_matrix or has_places(orders)
    entries = []
    for (row, release, window, _), id_ in zip(written, ids, strict=True):
        location = orders.location(row) if options.has_matrix else id_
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


def _has_clock_windows(orders: Orders, fleet: FleetFile | None) -> bool:
    """Windows and shifts can stand in for `--day`. Releases say nothing of the working hours."""
    texts = {text for row in orders.rows for text in window_texts(orders, row)}
    if any(is_clock_time(text, orders.is_geographic) for text in texts):
        return True
    if fleet and fleet.has_clock_times:
        return True
    for row in orders.rows:
        if (text := orders.cell(row, "release")).isdecimal() and is_clock_time(
            text, orders.is_geographic
        ):
            raise InputError(f"line {row.line}: Unix times need the hours, as in --day 08:00-18:00")
    return False


def _depots_hours(
    orders: Orders, yards: dict[str, Yard], is_clock: bool, has_day: bool
) -> dict[str, Span]:
    spans: dict[str, Span] = dict.fromkeys(yards, (None, None))
    for home, (_, row, _) in yards.items():
        if row and has_day and len(yards) == 1 and any(window_texts(orders, row)):
            note(f"--day takes the place of the depot's hours on line {row.line}")
        elif row:
            spans[home] = read_hours(orders, row, is_clock)
    return spans


def _base(
    orders: Orders,
    yard: Yard,
    timeline: Timeline,
    hours: Span,
    is_clock: bool,
    options: ReadOptions,
) -> Base:
    if not yard.row:
        return Base(*yard.place or (0.0, 0.0))
    is_named = options.fleet or options.roads or options.has_matrix
    id_ = orders.location(yard.row) if is_named else "depot"
    with blaming(f"line {yard.row.line}"):
        is_placed = not options.has_matrix or has_places(orders)
        x, y = place_of(orders, yard.row) if is_placed else (0.0, 0.0)
        loading = orders.service(yard.row, is_clock) if _has_loading(orders, yard, options) else 0.0
        if loading < 0:
            raise InputError(f"the loading time must be 0 or more, not {loading:g}")
        return Base(x, y, id_, loading, *timeline.span(*hours, "the depot's day"))


def _has_loading(orders: Orders, yard: Yard, options: ReadOptions) -> bool:
    text = orders.cell(yard.row, "service") if yard.row else ""
    return options.loading is None and any(map(str.isdigit, text))


def _require_options(orders: Orders, options: ReadOptions) -> None:
    if options.capacity is None and not options.fleet:
        raise InputError("orders do not say what a vehicle holds; pass --capacity, or a --fleet")
    if orders.is_geographic and not (options.speed or options.roads or options.times):
        raise InputError("latitude and longitude need a speed in km/h; pass --speed")


def _note_assumptions(
    orders: Orders,
    yards: dict[str, Yard],
    bases: dict[str, Base],
    entries: Sequence[Entry],
    written: Sequence[Written],
) -> None:
    orders.note_columns()
    if written and any(each.release for each in written) and not _has_release_times(written):
        note("the releases are dates with no time of day, so every order is known at opening time")
    names = [
        f"the depot on line {yard.row.line}" if yard.row else "the depot given by --depot"
        for yard in yards.values()
    ]
    names += [f"line {entry.line}: {entry.id}" for entry in entries]
    if has_places(orders):
        places = [(each.x, each.y) for each in (*bases.values(), *entries)]  # type: ignore[attr-defined]
        note_implausible(names, places, orders.is_geographic)
    if any(yards) and (idle := [entry.id for entry in entries if not entry.size]):
        note(f"no vehicle's depot, so served as orders with no demand: {listed(idle)}")


def _has_release_times(written: Sequence[Written]) -> bool:
    return any(each.has_release_time for each in written)


def _with_ordering_closed(day: Instance, written: Sequence[Written]) -> Instance:
    """Only a file with no release times says that no order is to come: the last is the future."""
    if day.orders_until is not None:
        return day
    if not _has_release_times(written):
        return replace(day, orders_until=day.depot.opens)
    if max((request.release for request in day.requests), default=math.inf) <= day.depot.opens:
        opening = show_clock(day.depot.opens) if day.clock else show_number(day.depot.opens)
        note(f"every order came before opening; if no more can come, pass --orders-until {opening}")
    return day
