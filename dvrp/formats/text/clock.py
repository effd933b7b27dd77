"""Clock times and timestamps, to minutes after midnight and back."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

from dvrp.formats.text.dates import Dates, parse_date
from dvrp.formats.text.numbers import is_number, normalise, parse_number, show_number
from dvrp.problem import Clock, InputError

DAY = 24 * 60

_ZONES = {  # hours from UTC
    **{"z": 0, "utc": 0, "gmt": 0, "bst": 1, "wet": 0, "west": 1, "cet": 1, "cest": 2},
    **{"eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5},
    **{"mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
}
_CLOCK = (
    r"(?P<hour>\d{1,2})"
    r"(?:\s?[:h.]\s?(?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?|(?=\s*[aphu]))"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|h|hrs|uhr)?"
    rf"\s*(?P<zone>{'|'.join(_ZONES)}|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?|(?:utc|gmt)[+-]\d)?"
)
_LAYOUTS = (
    re.compile(rf"(?P<date>.*?[\st,_]|)\s*{_CLOCK}(?: \([a-z ]+\))?"),
    re.compile(rf"{_CLOCK},? (?P<date>.+)"),
)
_UNIX = (1e9, 4e9)  # seconds, from 2001 to 2096


@dataclass(frozen=True)
class Moment:
    minutes: float | None
    """After midnight; None for a date with no time of day."""
    dates: Dates | None = None
    zone: timezone | None = None


@dataclass(frozen=True)
class Hours:
    opens: float
    closes: float
    is_clock: bool


def parse_moment(text: str, what: str) -> Moment:
    if moment := moment_in(text):
        return moment
    hint = " (is that the date's weekday?)" * bool(moment_in(re.sub(r"^[A-Za-z]+\W+", "", text)))
    raise InputError(
        f"{what} must be a number, a clock time or a timestamp, not {text[:40]!r}{hint}"
    )


@lru_cache(maxsize=4096)  # a day's rows share most of their times
def moment_in(text: str) -> Moment | None:
    text = normalise(text).lower() if len(text) < 100 else ""
    if is_number(text) and len(text) != len("20260302"):
        text = text if re.fullmatch(r"\d\d?\.\d\d", text) else ""
    if dates := parse_date(text):
        return Moment(None, dates)
    text = re.sub(r"^(\d{8}t\d\d)(\d\d)(\d\d)", r"\1:\2:\3", text)
    text = text.replace("noon", "12:00").replace("midnight", "24:00")
    found = (layout.fullmatch(text) for layout in _LAYOUTS)
    return next(filter(None, map(_moment, filter(None, found))), None)


def _moment(found: re.Match[str]) -> Moment | None:
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    is_valid = (
        minute < 60 and second < 60 and hour * 60 + minute < 2 * DAY
    )  # timetables write 24:50
    if found["half"]:
        is_valid &= 1 <= hour <= 12
        hour = hour % 12 + 12 * (found["half"] == "p")
    day = re.sub(r"(?<=\d)t$| at$| -$", "", found["date"].strip(" ,_"))
    dates = parse_date(day) if day else None
    offset = _offset(found["zone"] or "z")
    if not is_valid or (day and not dates) or abs(offset) > timedelta(hours=14):
        return None
    zone = timezone(offset) if found["zone"] else None
    return Moment(hour * 60 + minute + second / 60, dates, zone)


def _offset(zone: str) -> timedelta:
    if zone in _ZONES:
        return timedelta(hours=_ZONES[zone])
    digits = re.sub(r"\D", "", zone).zfill(2).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return -offset if "-" in zone else offset


def unix_moment(number: float) -> Moment | None:
    """None for a number that is no Unix time, in seconds or in milliseconds."""
    seconds = number / 1000 if number > _UNIX[1] else number
    if not _UNIX[0] <= seconds <= _UNIX[1]:
        return None
    day = datetime.fromtimestamp(seconds, UTC).date()
    return Moment(seconds % (60 * DAY) / 60, Dates(day, day), UTC)


def parse_hours(text: str) -> Hours:
    """`08:00-18:00` or `0-480`. A clock day that closes before it opens runs past midnight."""
    ends = [end.strip() for end in normalise(text).split("-")]
    if len(ends) == 2 and all(map(is_number, ends)):
        first, last = (parse_number(end, "the day", None) for end in ends)
        return Hours(first, last, is_clock=False)
    times = [moment.minutes if (moment := moment_in(end)) else None for end in ends]
    if len(times) != 2 or (opens := times[0]) is None or (closes := times[1]) is None:
        raise InputError(f"the day must look like 08:00-18:00 or 0-480, not {text!r}")
    return Hours(opens, closes + DAY * (closes < opens), is_clock=True)


def show_time(time: float, clock: Clock | None) -> str:
    """A time as the user's file would have it."""
    if clock is None:
        return show_number(round(time, 2))
    seconds = round(time * 60)
    if clock.midnight:
        return (datetime.fromisoformat(clock.midnight) + timedelta(seconds=seconds)).isoformat(" ")
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def show_hours(opens: float, closes: float) -> str:
    """As `--day` takes them. Those that run past midnight say how long they last."""
    if closes < DAY:
        return f"{show_clock(opens)}-{show_clock(closes)}"
    hours, minutes = divmod(round(closes), 60)
    end = f"{hours}:{minutes:02}" if closes == DAY or closes - opens >= DAY else show_clock(closes)
    return f"{show_clock(opens)}-{end}" + f" ({round((closes - opens) / 60, 2):g} hours)" * (
        closes > DAY
    )


def show_clock(minutes: float) -> str:
    return show_time(minutes, Clock()).removesuffix(":00")
