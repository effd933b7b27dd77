"""Orders that are read for a day that has been read already: past days', and later ones."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from dvrp.formats.orders.depots import order_rows
from dvrp.formats.orders.entries import RowReader
from dvrp.formats.orders.joining import Tables, open_orders
from dvrp.formats.orders.places import has_places
from dvrp.formats.orders.sites import Directory, pickups_rows
from dvrp.formats.orders.times import Written, read_times
from dvrp.formats.orders.workday import fixed_day, own_day, zoned
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.dates import Dates, are_dotted, possible_orders
from dvrp.formats.text.timeline import Timeline
from dvrp.problem import Depot, InputError, Instance, Metric, Request, Site


def reader_for(
    tables: Tables, day: Instance, timeline: Timeline, options: ReadOptions
) -> RowReader:
    """Reads these tables in the terms of `day`: its clock, its measures and its places."""
    orders = open_orders(tables, options, (day.fleet.measure, *day.fleet.measures))
    if orders.is_geographic != (day.metric is Metric.GEOGRAPHIC) and not options.has_matrix:
        raise InputError("its places must be given as the day's are: lat and lon, or x and y")
    orders.require_clear_units(is_clock := day.clock is not None)
    directory = Directory(orders, options.has_matrix, day.sites)
    directory.link_pickups()
    is_placed = not options.has_matrix or has_places(orders)
    vehicles = [kind.id for kind in day.fleet.types]
    return RowReader(orders, directory, timeline, is_clock, is_placed, options, vehicles)


def past_orders(
    tables: Tables, today: Instance, options: ReadOptions, *, is_todays_file: bool
) -> Iterator[tuple[Dates | None, list[Request]]]:
    """In today's own file, only an order that says which day it is for can be another day's."""
    hours = Hours(today.depot.opens, today.depot.closes, today.clock is not None)
    reader = reader_for(tables, today, Timeline(hours), options)
    orders = reader.orders
    ends = [end for kind in today.fleet.types for end in (kind.start_at, kind.end_at)]
    bases = [base.id for base in (*today.depots, *ends) if isinstance(base, Depot | Site)]
    senders = pickups_rows(orders)
    rows = [row for row in order_rows(orders, options.depot, bases) if row.line not in senders]
    orders.require_whole(rows)
    for dates, written in _by_date(read_times(orders, rows, hours.is_clock), hours).items():
        order = int(dates is not None and dates.day_first is None)
        timeline = zoned(Timeline(hours, dates and dates.read(order), order), written)
        kept = [each for each in written if not is_todays_file or fixed_day(each, timeline)]
        read = replace(reader, timeline=timeline).order
        yield dates, [read(w, orders.label(w.row) or f"line {w.row.line}").request for w in kept]


def _by_date(written: Sequence[Written], hours: Hours) -> dict[Dates | None, list[Written]]:
    dates = [moment.dates for each in written for moment in each.moments if moment.dates]
    orders = possible_orders(dates)[: 1 if are_dotted(dates) else 2]

    def day(each: Written, order: int) -> date | None:
        return own_day(each, Timeline(hours, order=order)) if order in orders else None

    days: dict[Dates | None, list[Written]] = defaultdict(list)
    for each in written:
        first, second = day(each, 0), day(each, 1)
        days[Dates(first, second) if first or second else None].append(each)
    undated = days.pop(None, [])
    if len(days) <= 1:  # among several dates, a row with none could be a later day's
        days[next(iter(days), None)] += undated
    return days
