"""The days that a file of past orders holds, each on its own clock."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from dvrp.formats.orders.depots import order_rows
from dvrp.formats.orders.entries import read_entries
from dvrp.formats.orders.joining import Tables, open_orders
from dvrp.formats.orders.places import has_places
from dvrp.formats.orders.times import Written, read_times
from dvrp.formats.orders.workday import fixed_day, own_day, zoned
from dvrp.formats.reading.assembly import request_of
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.dates import Dates, are_dotted, possible_orders
from dvrp.formats.text.timeline import Timeline
from dvrp.problem import InputError, Instance, Metric, Request


def past_orders(
    tables: Tables, today: Instance, options: ReadOptions, *, is_todays_file: bool
) -> Iterator[tuple[Dates | None, list[Request]]]:
    """In today's own file, only an order that says which day it is for can be another day's."""
    orders, is_clock = open_orders(tables, options), today.clock is not None
    if orders.is_geographic != (today.metric is Metric.GEOGRAPHIC) and not options.has_matrix:
        raise InputError("its places must be given as the day's are: lat and lon, or x and y")
    orders.require_clear_units(is_clock)
    rows = order_rows(orders, options.depot, [depot.id for depot in today.depots])
    orders.require_whole(rows)
    is_placed = not options.has_matrix or has_places(orders)
    hours = Hours(today.depot.opens, today.depot.closes, is_clock)
    for dates, written in _by_date(read_times(orders, rows, is_clock), hours).items():
        order = int(dates is not None and dates.day_first is None)
        timeline = zoned(Timeline(hours, dates and dates.read(order), order), written)
        kept = [each for each in written if not is_todays_file or fixed_day(each, timeline)]
        ids = [orders.label(each.row) or f"line {each.row.line}" for each in kept]
        entries = read_entries(orders, kept, ids, timeline, is_clock, options, is_placed)
        yield dates, [request_of(entry) for entry in entries]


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
