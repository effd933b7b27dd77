"""What the flags and the files say of the working hours, and of the kind of clock."""

from datetime import date

from dvrp.formats.fleet.file import FleetFile
from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import (
    is_clock_time,
    read_hours,
    window_texts,
)
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import DAY, Hours, parse_hours, unix_moment
from dvrp.formats.text.dates import parse_iso_date
from dvrp.formats.text.files import note
from dvrp.formats.text.timeline import Span, Timeline
from dvrp.problem import InputError


def given_day(orders: Orders, options: ReadOptions) -> tuple[Hours | None, date | None]:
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


def has_clock_windows(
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


def depots_hours(depot_rows: dict[str, DepotRow], is_clock: bool, has_day: bool) -> dict[str, Span]:
    spans: dict[str, Span] = dict.fromkeys(depot_rows, (None, None))
    for home, (_, table, row, _) in depot_rows.items():
        with table.blamed():
            if row and has_day and len(depot_rows) == 1 and any(window_texts(table, row)):
                note(f"--day takes the place of the depot's hours on line {row.line}")
            elif row:
                spans[home] = read_hours(table, row, is_clock)
    return spans
