"""Which date is planned, and which orders belong to it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta, timezone
from itertools import groupby
from typing import NamedTuple

from dvrp.formats.orders.times import Written
from dvrp.formats.text.clock import Hours, Moment
from dvrp.formats.text.dates import are_dotted, possible_orders
from dvrp.formats.text.files import note
from dvrp.formats.text.timeline import Time, Timeline
from dvrp.problem import Clock, InputError


class Workday(NamedTuple):
    timeline: Timeline
    orders: list[Written]
    clock: Clock


def find_workday(written: Sequence[Written], hours: Hours | None, wanted: date | None) -> Workday:
    dates = [moment.dates for each in written for moment in each.moments if moment.dates]
    if not dates:
        return Workday(zoned(Timeline(hours), written), list(written), Clock())
    lines = [Timeline(hours, order=order) for order in possible_orders(dates)]
    if wanted:
        lines = [t for t in lines if any(wanted in _days_seen(each, t) for each in written)]
    if not lines:
        raise InputError(f"no order was released on {wanted}, or is for that day")
    if are_dotted(dates):
        del lines[1:]
    lines = [replace(line, today=wanted or _only_day(written, line)) for line in lines]
    if len({_days_ahead(written, line) for line in lines}) > 1:
        raise InputError("it is unclear which is the day and which the month; write 2026-03-02")

    kept = [each for each in written if _belongs(each, lines[0])]
    timeline = zoned(lines[0], kept)
    _note_other_days(written, kept, timeline)
    # A single ambiguous date does not change the plan, so the clock just omits it.
    if len({line.today for line in lines}) > 1 or not timeline.today:
        return Workday(timeline, kept, Clock())
    midnight = datetime.combine(timeline.today, datetime.min.time(), timeline.zone)
    return Workday(timeline, kept, Clock(midnight.isoformat()))


def own_day(order: Written, timeline: Timeline) -> date | None:
    """The day that an order is for, or else the one on which it came."""
    return fixed_day(order, timeline) or next(iter(_days_seen(order, timeline)), None)


def zoned(timeline: Timeline, orders: Sequence[Written]) -> Timeline:
    """Add the orders' time zones. Two are allowed only as one daylight-saving change."""
    moments = [moment for each in orders for moment in each.moments]
    seen = [(timeline.wall(moment), moment.zone) for moment in moments if moment.zone]
    releases = (each.release for each in orders)
    is_bare = {not r.zone for r in releases if isinstance(r, Moment) and r.dates and r.minutes}
    offsets = [offset for offset, _ in groupby(_offset(zone) for _, zone in sorted(seen, key=_utc))]
    if len(is_bare) > 1 or len(offsets) > 2 or (offsets and max(offsets) - min(offsets) > 60):
        raise InputError("the times are in several time zones; give them all in one")
    return replace(timeline, zones=tuple(dict.fromkeys(seen)))


def _offset(zone: timezone) -> float:
    return zone.utcoffset(None) / timedelta(minutes=1)


def _utc(seen: tuple[float, timezone]) -> float:
    return seen[0] - _offset(seen[1])


def _workday(time: Time | None, timeline: Timeline) -> date | None:
    return timeline.workday(time) if isinstance(time, Moment) else None


def _days_seen(order: Written, timeline: Timeline) -> list[date]:
    return [day for moment in order.moments if (day := timeline.workday(moment))]


def fixed_day(order: Written, timeline: Timeline) -> date | None:
    """The day that an order is for, if it says."""
    if order.day:
        return order.day.read(timeline.order)
    start, end = order.span
    days = {day for time in order.span if (day := _workday(time, timeline))}
    return days.pop() if len(days) == 1 and start is not None and end is not None else None


def _only_day(written: Sequence[Written], timeline: Timeline) -> date:
    days = {day for each in written if (day := fixed_day(each, timeline))}
    days = days or {day for each in written for day in _days_seen(each, timeline)}
    if len(days) > 1:
        raise InputError(f"the orders fall on {len(days)} dates; say which to plan with --date")
    return days.pop()


def _days_ahead(written: Sequence[Written], timeline: Timeline) -> tuple[timedelta, ...]:
    today = timeline.today or date.min
    return tuple(day - today for each in written for day in _days_seen(each, timeline))


def _belongs(order: Written, timeline: Timeline) -> bool:
    today = timeline.today or date.min
    came, first, last = (_workday(t, timeline) or today for t in (order.release, *order.span))
    fixed = fixed_day(order, timeline)
    is_inverted = first > last and None not in order.span and not fixed  # it will be refused
    return is_inverted or (came <= today and (fixed == today if fixed else first <= today <= last))


def _note_other_days(written: Sequence[Written], kept: Sequence[Written], line: Timeline) -> None:
    today = line.today or date.min
    earlier = sum((own_day(each, line) or today) < today for each in kept)
    lines = {each.row.line for each in kept}
    left = [max(_days_seen(each, line)) for each in written if each.row.line not in lines]
    later, past = sum(day > today for day in left), sum(day <= today for day in left)
    if earlier or later:
        note(
            f"{earlier} order(s) of earlier days are known at opening time, "
            f"and {later} of later days are left out"
        )
    if past:
        note(f"{past} order(s) that were due on earlier days are left out")
