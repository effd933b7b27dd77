"""Written times, placed on the day that is planned."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta, timezone

from dvrp.formats.text.clock import DAY, Hours, Moment, parse_moment, unix_moment
from dvrp.formats.text.numbers import is_number, parse_number
from dvrp.formats.text.sheets import Exact
from dvrp.problem import InputError

Time = float | Moment
Span = tuple[Time | None, Time | None]

# A span that ends before it starts runs overnight, unless that would make it longer than this.
_LONGEST_NIGHT = 13 * 60
_CLOCKS_CHANGE = 2 * 60


def parse_time(text: str, what: str, is_clock: bool, decimal: str | None = ".") -> Time:
    """A number on a day in numbers, and a moment on a clock day."""
    if not is_number(text):
        moment = parse_moment(text, what)
        if not is_clock and moment.minutes is not None:
            raise InputError(
                f"clock times need the hours, as in --day 08:00-18:00, and {what} is {text!r}"
            )
        return moment
    number = parse_number(text, what, "." if isinstance(text, Exact) else decimal)
    if not is_clock:
        return number
    if stamp := unix_moment(number):
        return stamp
    raise InputError(
        f"{what} {text!r} is a plain number, but the day is in clock times; "
        "write it as 08:30, or give the day in numbers, as in --day 0-600"
    )


def parse_end(text: str, what: str, is_clock: bool, decimal: str | None = ".") -> Time | None:
    """One end of a window or a shift, which on a clock day may be a whole hour, as in `9-12`."""
    if is_clock and text.isdecimal() and len(text) <= 2 and int(text) <= 24:
        return Moment(60 * int(text))
    return parse_time(text, what, is_clock, decimal) if text else None


def hours_around(spans: Sequence[Span]) -> Hours | None:
    """The hours that hold all these shifts, if each has both its ends."""
    starts, ends = [], []
    for start, end in spans:
        first, last = (time.minutes if isinstance(time, Moment) else time for time in (start, end))
        if first is None or last is None:
            return None
        is_night = isinstance(end, Moment) and last < first and _is_night(first, last)
        starts.append(first)
        ends.append(last + DAY * is_night)
    return Hours(min(starts), max(ends), isinstance(spans[0][0], Moment)) if spans else None


def _is_night(start: float, end: float) -> bool:
    return end == 0 or end + DAY - start <= _LONGEST_NIGHT


@dataclass(frozen=True)
class Timeline:
    """On a clock day, times are the minutes that have passed since the midnight before opening."""

    hours: Hours | None
    """As the clock on the wall shows them."""
    today: date | None = None
    order: int = 0
    """How dates read: 0 with the day first, 1 with the month."""
    zones: tuple[tuple[float, timezone], ...] = ()
    """Wall times that were seen with a zone. They show whether the clocks change."""

    @property
    def zone(self) -> timezone | None:
        """The zone at opening time."""
        return self._zone_at(self.hours.opens if self.hours else DAY / 2)

    @property
    def limits(self) -> tuple[float, float] | None:
        """Opening and closing time."""
        return (self.hours.opens, self.elapsed(self.hours.closes)) if self.hours else None

    def workday(self, moment: Moment) -> date | None:
        """The small hours of a night shift belong to the evening before."""
        day = moment.dates and moment.dates.read(self.order)
        return day and day - timedelta(self._is_in_small_hours(moment) and day > date.min)

    def wall(self, moment: Moment) -> float:
        day = self.workday(moment)
        ahead = (day - self.today).days if day and self.today else 0
        return (moment.minutes or 0) + DAY * self._is_in_small_hours(moment) + DAY * ahead

    def place(self, time: Time) -> float:
        return self.elapsed(self.wall(time), time.zone) if isinstance(time, Moment) else time

    def span(self, start: Time | None, end: Time | None, what: str) -> tuple[float, float]:
        """An end that is absent, or is only a date, is an infinity."""
        start, end = (None if _is_date(time) else time for time in (start, end))
        if isinstance(start, Moment) and isinstance(end, Moment):
            first, last = self._on_the_wall(start, end)
            first, last = self.elapsed(first, start.zone), self.elapsed(last, end.zone)
        else:
            first, last = self._alone(start, -math.inf), self._alone(end, math.inf)
        if last < first:
            is_night = isinstance(end, Moment) and _is_night(first, last)
            hint = "; for work past midnight give the day, as --day 22:00-06:00" * is_night
            raise InputError(f"{what} ends before it starts{hint}")
        return first, last

    def deadline(self, time: Time | None) -> float:
        if (end := self.span(None, time, "")[1]) == math.inf:
            raise InputError("it needs a time of day, as 14:00")
        if isinstance(time, Moment) and time.dates and not self.today:
            raise InputError("the orders have no dates, so give a time of day alone, as 14:00")
        return end

    def elapsed(self, wall: float, zone: timezone | None = None) -> float:
        """A wall-clock time as minutes that have really passed, allowing for daylight saving."""
        if not (opening := self.zone) or not (zone := zone or self._zone_at(wall)):
            return wall
        return wall + (opening.utcoffset(None) - zone.utcoffset(None)).total_seconds() / 60

    def _alone(self, time: Time | None, absent: float) -> float:
        if not isinstance(time, Moment) or time.dates:
            return absent if time is None else self.place(time)
        minutes = time.minutes or DAY * (absent > 0)  # an end at 00:00 is the coming midnight
        return self.elapsed(minutes + self._shift_into_hours(minutes, minutes), time.zone)

    def _on_the_wall(self, start: Moment, end: Moment) -> tuple[float, float]:
        if start.dates and end.dates:
            return self.wall(start), self.wall(end)
        first, last = start.minutes or 0, end.minutes or DAY
        if last < first and self._runs_past_midnight and _is_night(first, last):
            last += DAY
        if start.dates or end.dates:
            shift = self.wall(start) - first if start.dates else self.wall(end) - last
        else:
            shift = self._shift_into_hours(first, last)
        return first + shift, last + shift

    def _shift_into_hours(self, start: float, end: float) -> int:
        """On a night shift, a span with no date is the one that overlaps the hours most."""
        if not self.hours or not self._runs_past_midnight:
            return 0
        opens, closes = self.hours.opens, self.hours.closes
        return max((0, DAY), key=lambda shift: min(end + shift, closes) - max(start + shift, opens))

    @property
    def _runs_past_midnight(self) -> bool:
        return self.hours is not None and self.hours.is_clock and self.hours.closes > DAY

    def _is_in_small_hours(self, moment: Moment) -> bool:
        if not self.hours or not self._runs_past_midnight or moment.minutes is None:
            return False
        return moment.minutes <= self.hours.closes - DAY

    def _zone_at(self, wall: float) -> timezone | None:
        """The zone of the nearest time seen, if possible with no change of clocks between."""

        def distance(seen: tuple[float, timezone]) -> tuple[float, float]:
            days = [(time - _CLOCKS_CHANGE) // DAY for time in (seen[0], wall)]
            return abs(days[0] - days[1]), abs(seen[0] - wall)

        return min(self.zones, key=distance)[1] if self.zones else None


def _is_date(time: Time | None) -> bool:
    return isinstance(time, Moment) and time.minutes is None
