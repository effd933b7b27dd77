"""The times that a row of orders gives, before they are placed on a day."""

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from dvrp.formats.orders.names import WINDOW_ROLES
from dvrp.formats.orders.table import Orders
from dvrp.formats.text.clock import Moment, moment_in, unix_moment
from dvrp.formats.text.dates import Dates
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import is_number
from dvrp.formats.text.sheets import Exact, Row
from dvrp.formats.text.timeline import Span, Time, parse_end, parse_time
from dvrp.problem import InputError


class Written(NamedTuple):
    row: Row
    release: Time | None
    window: Span
    day: Dates | None
    """The date that it is for, if a column says so."""
    pickup_window: Span = (None, None)

    @property
    def span(self) -> Span:
        """The window that says which day it belongs to."""
        return self.pickup_window if self.window == (None, None) else self.window

    @property
    def moments(self) -> Iterator[Moment]:
        times = (
            self.release,
            *self.window,
            *self.pickup_window,
            self.day and Moment(None, self.day),
        )
        return (time for time in times if isinstance(time, Moment))

    @property
    def has_release_time(self) -> bool:
        time = self.release
        return (time.minutes if isinstance(time, Moment) else time) is not None


def window_texts(orders: Orders, row: Row) -> tuple[str, str]:
    with orders.at(row), orders.holder(row, *WINDOW_ROLES) as (table, own):
        return table.span(own, *WINDOW_ROLES)


def is_clock_time(text: str, is_geographic: bool) -> bool:
    """Whether the text is a clock time. With degrees, a Unix time is one: it cannot be minutes."""
    if is_number(text):
        return is_geographic and text.isdecimal() and unix_moment(float(text)) is not None
    return (moment := moment_in(text)) is not None and moment.minutes is not None


def read_times(orders: Orders, rows: Sequence[Row], is_clock: bool) -> list[Written]:
    written = []
    for row in rows:
        window = _window(orders, row, is_clock)
        pickups = _window(orders.pickups, row, is_clock) if orders.pickups else (None, None)
        with orders.at(row):
            release = _release(orders, row, is_clock)
            written.append(Written(row, release, window, _day(orders, row), pickups))
    return _with_bare_dates(written, orders)


def read_hours(orders: Orders, row: Row, is_clock: bool) -> Span:
    """A depot's window."""
    texts = window_texts(orders, row)
    with blaming(f"line {row.line}"):
        start, end = (parse_end(t, "a depot's time", is_clock, orders.decimal) for t in texts)
        if start is not None and start == end and any(text.strip("0:") for text in texts):
            raise InputError("the depot closes as it opens")
    return (None, None) if start == end else (start, end)  # zeros only fill the depot's row


def _window(orders: Orders, row: Row, is_clock: bool) -> Span:
    start, end = window_texts(orders, row)
    with orders.at(row):
        return (
            parse_end(start, "the earliest time", is_clock, orders.decimal),
            parse_end(end, "the latest time", is_clock, orders.decimal),
        )


def _release(orders: Orders, row: Row, is_clock: bool) -> Time | None:
    if (text := orders.cell(row, "release")) in ("", "0"):
        return None
    time = parse_time(text, "the release", is_clock, orders.decimal)
    if isinstance(time, Moment) and not time.dates and (day := orders.cell(row, "date")):
        return Moment(time.minutes, _date(day), time.zone)
    return time


def _day(orders: Orders, row: Row) -> Dates | None:
    return _date(text) if (text := orders.cell(row, "day")) else None


def _date(text: str) -> Dates:
    if re.fullmatch(r"[4-6]\d{4}", text):  # a spreadsheet's count of days
        epoch = text.epoch if isinstance(text, Exact) else Exact.epoch
        return Dates(day := epoch + timedelta(int(text)), day)
    if not (moment := moment_in(text)) or not moment.dates:
        raise InputError(f"a date must look like 2026-03-02, not {text[:40]!r}")
    return moment.dates


def _with_bare_dates(written: list[Written], orders: Orders) -> list[Written]:
    """Read releases that are all at 00:00 as plain dates, since exports write dates that way.

    If the file has windows, a column called just `date` is the day of delivery.
    """
    releases = [each.release for each in written if each.release is not None]
    dates = [time for time in releases if isinstance(time, Moment) and time.dates]
    if not dates or len(dates) < len(releases) or any(time.minutes for time in dates):
        return written
    has_windows = any(time is not None for each in written for time in each.span)
    is_day = has_windows and orders.titles[orders.columns["release"]].lower() == "date"
    bare = []
    for each in written:
        day = each.release.dates if isinstance(each.release, Moment) else None
        if is_day and not each.day:
            bare.append(each._replace(release=None, day=day))
        else:
            bare.append(each._replace(release=day and Moment(None, day)))
    return bare


def has_release_times(written: Sequence[Written]) -> bool:
    return any(each.has_release_time for each in written)
