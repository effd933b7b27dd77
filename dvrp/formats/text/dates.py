"""Dates as people write them, which may read two ways."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from dateutil import parser

from dvrp.problem import InputError

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WEEKDAY = re.compile(r"\(?\b(mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(day)?\b[.,)]*")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. 年] ?(\d\d?)[-/. 月] ?(\d\d?)日?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)[-/. ] ?(\d\d|\d{4})")


class Dates(NamedTuple):
    """What a date means if the day comes before the month, and if after; None if it cannot."""

    day_first: date | None
    month_first: date | None
    is_dotted: bool = False

    def read(self, order: int) -> date | None:
        return self.month_first if order else self.day_first


@lru_cache(maxsize=1024)
def parse_date(text: str) -> Dates | None:
    """None if it is no date, or does not fall on the weekday that it names."""
    weekday = _WEEKDAY.search(text.lower())
    text = _WEEKDAY.sub("", text.lower()).strip(" .,")
    is_dotted = False
    if found := _YEAR_FIRST.fullmatch(text):
        readings = [_date(*map(int, filter(None, found.groups())))] * 2
    elif found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        year += 2000 * (year < 100)
        readings = [_date(year, second, first), _date(year, first, second)]
        is_dotted = found[2] == "."
    else:
        readings = [_in_words(text)] * 2
    if weekday:
        named = _WEEKDAYS.index(weekday[1][:3])
        readings = [day if day and day.weekday() == named else None for day in readings]
    return Dates(readings[0], readings[1], is_dotted) if any(readings) else None


def possible_orders(dates: Iterable[Dates]) -> list[int]:
    """The ways in which all of a file's dates read: 0 with the day first, 1 with the month."""
    distinct = set(dates)
    orders = [order for order in (0, 1) if all(each.read(order) for each in distinct)]
    if not orders:
        raise InputError("some dates have the day first and some the month; write 2026-03-02")
    return orders


def are_dotted(dates: Iterable[Dates]) -> bool:
    """Those who write `02.03.2026` put the day first, unless something else denies it."""
    return all(each.is_dotted for each in dates if each.day_first != each.month_first)


def parse_iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise InputError(f"the date must look like 2026-03-02, not {text!r}") from None


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _in_words(text: str) -> date | None:
    if ":" in text or not re.search("[a-z]{3}", text):
        return None
    try:
        # Two defaults that differ show whether the text gives the whole date, and nothing more.
        one, other = (parser.parse(text, default=datetime(2000 + n, n, n)) for n in (1, 2))
    except (ValueError, OverflowError):
        return None
    return one.date() if one == other and not one.hour else None
