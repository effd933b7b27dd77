"""Clock times and timestamps, to minutes after midnight and back."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone

from dateutil import parser

from dvrp.formats.text.numbers import is_number, normalise, parse_number, show_number
from dvrp.problem import Clock, InputError

DAY = 24 * 60

_TIME = re.compile(
    r"(?P<date>.*?[\st,]|)\s*(?P<hour>\d{1,2})"
    r"(?:\s?[:h.]\s?(?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?|(?=\s*[aph]))"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|h|hrs|uhr)?"
    r"\s*(?P<zone>z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Moment:
    minutes: float
    dates: tuple[date | None, date | None] | None = None
    """Its date if the day comes before the month, and if after; None without a date."""
    zone: timezone | None = None


@dataclass(frozen=True)
class Hours:
    opens: float
    closes: float
    is_clock: bool


def parse_moment(text: str, what: str) -> Moment:
    found = _TIME.fullmatch(normalise(text)) if len(text) < 80 else None
    if found:
        hour, minute = int(found["hour"]), int(found["minute"] or 0)
        second = float((found["second"] or "0").replace(",", "."))
        is_valid = minute < 60 and second < 60 and hour * 60 + minute <= DAY
        if found["half"]:
            is_valid &= 1 <= hour <= 12
            hour = hour % 12 + 12 * (found["half"].lower() == "p")
        day = found["date"].strip(" Tt,")
        dates = (_date(day, day_first=True), _date(day, day_first=False)) if day else None
        if is_valid and dates != (None, None):
            return Moment(hour * 60 + minute + second / 60, dates, _zone(found["zone"], what))
    raise InputError(f"{what} must be a number, a clock time or a timestamp, not {text[:40]!r}")


def _date(text: str, *, day_first: bool) -> date | None:
    if short := re.fullmatch(r"(\d\d?)[-/.]\s?(\d\d?)[-/.]\s?(\d\d|\d{4})", text):
        first, second, year = map(int, short.groups())
        day, month = (first, second) if day_first else (second, first)
        text = f"{year + 2000 * (year < 100):04}-{month:02}-{day:02}"
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
        # Two defaults that differ show whether the text gives the whole date.
        one, other = (parser.parse(text, default=datetime(2000 + n, n, n)) for n in (1, 2))
    except (ValueError, OverflowError):
        return None
    return one.date() if one == other else None


def _zone(text: str | None, what: str) -> timezone | None:
    if not text:
        return None
    digits = re.sub(r"\D", "", text).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    if offset >= timedelta(days=1):
        raise InputError(f"{what} has no such time zone as {text}")
    return timezone(-offset if "-" in text else offset)


def parse_hours(text: str) -> Hours:
    """`08:00-18:00` or `0-480`. A clock day that closes before it opens runs past midnight."""
    ends = [end.strip() for end in normalise(text).split("-")]
    if len(ends) != 2:
        raise InputError(f"the day must look like 08:00-18:00 or 0-480, not {text!r}")
    if all(map(is_number, ends)):
        opens, closes = (parse_number(end, "the day", None) for end in ends)
        return Hours(opens, closes, is_clock=False)
    opens, closes = (parse_moment(end, "each end of the day").minutes for end in ends)
    return Hours(opens, closes + DAY * (closes < opens), is_clock=True)


def place_in_day(
    moments: Sequence[Moment], hours: Hours, wanted: str | None
) -> tuple[list[float | None], Clock]:
    """Minutes after the midnight before opening time; None for a moment of a later day."""
    dated = [moment.dates for moment in moments if moment.dates]
    zones = {moment.zone for moment in moments if moment.dates or moment.zone}
    if len(zones) > 1:
        raise InputError("the release times are in several time zones; give them all in one")
    # The small hours of a night shift belong to the evening before.
    late = [
        DAY * (hours.closes > DAY and moment.minutes <= hours.closes - DAY) for moment in moments
    ]
    plain = [moment.minutes + shift for moment, shift in zip(moments, late, strict=True)]
    if not dated:
        return [*plain], Clock()
    if len(dated) > 1 and not any(moment.minutes for moment in moments):
        raise InputError("the releases are dates with no time of day; add a column called time")

    readings = set()
    for order in (0, 1):
        if all(dates[order] for dates in dated):
            days = [
                day.toordinal() - shift // DAY if m.dates and (day := m.dates[order]) else None
                for m, shift in zip(moments, late, strict=True)
            ]
            today = _today({day for day in days if day is not None}, wanted)
            readings.add((today, tuple(0 if day is None else day - today for day in days)))
    if wanted and not (readings := {(today, ahead) for today, ahead in readings if 0 in ahead}):
        raise InputError(f"no order was released on {wanted}")
    if len({ahead for _, ahead in readings}) != 1:
        raise InputError("it is unclear which is the day and which the month; write 2026-03-02")
    today, ahead = min(readings)
    midnight = datetime.fromordinal(max(today, 1)).replace(tzinfo=zones.pop())
    # A single date that reads two ways does not change the plan, so it is only left unsaid.
    clock = Clock(midnight.isoformat() if len(readings) == 1 else None)
    earlier, later = sum(days < 0 for days in ahead), sum(days > 0 for days in ahead)
    if earlier or later:
        warnings.warn(
            f"{earlier} order(s) of earlier days are known at opening time, "
            f"and {later} of later days are left out",
            stacklevel=1,
        )
    return [
        None if days > 0 else m + DAY * days for m, days in zip(plain, ahead, strict=True)
    ], clock


def _today(days: set[int], wanted: str | None) -> int:
    if wanted:
        try:
            return date.fromisoformat(wanted).toordinal()
        except ValueError:
            raise InputError(f"the date must look like 2026-03-02, not {wanted!r}") from None
    if len(days) > 1:
        raise InputError(f"the orders fall on {len(days)} dates; say which to plan with --date")
    return min(days)


def show_time(time: float, clock: Clock | None) -> str:
    """A time as the user's file would have it."""
    if clock is None:
        return show_number(round(time, 2))
    seconds = round(time * 60)
    if clock.midnight:
        return (datetime.fromisoformat(clock.midnight) + timedelta(seconds=seconds)).isoformat(" ")
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
