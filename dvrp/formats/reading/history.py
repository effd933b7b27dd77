"""Past days as a forecast. It never holds the day that is planned, or a later one."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from dvrp.formats.orders.joining import Tables
from dvrp.formats.orders.past import past_orders
from dvrp.formats.reading.hours import promised
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.recognition import recognise
from dvrp.formats.reading.travel import with_travel
from dvrp.formats.text.dates import Dates, parse_date, parse_iso_date
from dvrp.formats.text.files import day_files, in_other_file, listed, note
from dvrp.problem import History, InputError, Instance, Request
from dvrp.problem.travel import MAX_MATRIX

_DATE_IN_NAME = re.compile(
    r"(?<!\d)(\d{4}-?\d\d-?\d\d|\d\d([-.])\d\d\2\d{4}|\d{4}\.\d\d\.\d\d)(?!\d)"
)


class _Day(NamedTuple):
    file: Path
    dates: Dates | None
    requests: list[Request]


def with_history(today: Instance, path: Path, options: ReadOptions) -> Instance:
    source = options.path("history")
    if today.travel and not (options.roads or options.has_matrix):
        raise InputError("--history needs travel to past days' places, and this matrix is today's")
    planned = _Day(path, _todays_dates(today, path, options), list(today.requests))
    days, left_out = [], []
    for file in _files(source, options):
        with in_other_file(file):
            for day in _days_in(file, today, options, is_todays_file=_is_same(file, path)):
                if _is_before(day, planned, is_sibling=_is_same(source, path.parent)):
                    days.append(day)
                else:
                    left_out.append(file.name)
    if not days and _is_same(source, path):
        raise InputError("--history is the file that is planned; it must hold past days alone")
    if left_out:
        note(
            f"--history leaves out the day that is planned, and any that may be later: "
            f"{len(left_out)} day(s) of {listed(list(dict.fromkeys(left_out)))}"
        )
    opens, closes = today.depot.opens, today.depot.closes
    if not any(opens < request.release <= closes for day in days for request in day.requests):
        note(f"{source} has no past order that came during the working day, so it is not used")
        return today
    past = [
        [promised(request, opens, options.promise) for request in requests]
        for requests in _located(days, today, options)
    ]
    return with_travel(replace(today, travel=None, forecast=History(past)), options)


def _files(source: Path, options: ReadOptions) -> list[Path]:
    if not source.is_dir():
        return [source]
    others = replace(options, history=None).files()
    files = [file for file in day_files(source) if not any(_is_same(file, o) for o in others)]
    if not files:
        raise InputError(f"--history {source}: the folder has no days")
    return files


def _is_same(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)


def _days_in(
    file: Path, today: Instance, options: ReadOptions, *, is_todays_file: bool
) -> Iterator[_Day]:
    found = recognise(file, options)
    days: list[tuple[Dates | None, list[Request]]]
    if isinstance(found, Tables):
        days = list(past_orders(found, today, options, is_todays_file=is_todays_file))
    else:
        days = [(None, [] if is_todays_file else list(found(ReadOptions()).requests))]
    for dates, requests in days:
        fitting = [r for r in requests if any(k.has_room_for(r) for k in today.fleet.kinds)]
        if len(fitting) < len(requests):
            note(f"{len(requests) - len(fitting)} order(s) fit no vehicle, and are left out")
        yield _Day(file, dates or _date_in_name(file), fitting)


def _todays_dates(today: Instance, path: Path, options: ReadOptions) -> Dates | None:
    if options.date:
        return Dates(day := parse_iso_date(options.date), day)
    if today.clock and today.clock.midnight:
        return Dates(day := datetime.fromisoformat(today.clock.midnight).date(), day)
    if not today.requests:  # a served day may begin with no file
        return None
    # The file's date may be ambiguous, so take both of its readings.
    return next(_days_in(path, today, options, is_todays_file=True)).dates


def _date_in_name(file: Path) -> Dates | None:
    found = _DATE_IN_NAME.search(file.stem.replace("_", "-"))
    dates = parse_date(found[0]) if found else None
    return Dates(dates.day_first, dates.day_first) if dates and dates.is_dotted else dates


def _is_before(day: _Day, planned: _Day, *, is_sibling: bool) -> bool:
    """Whether `day` is before the planned one. An ambiguous date must be, in both readings."""
    if _is_same(day.file, planned.file) and not (day.dates and day.requests):
        return False
    if day.dates and planned.dates:
        pairs = [(a, b) for a, b in zip(day.dates[:2], planned.dates[:2], strict=True) if a and b]
        return all(a < b for a, b in pairs or [(_latest(day.dates), _latest(planned.dates))])
    if _is_a_copy(day, planned):
        return False
    return _comes_first(day.file, planned.file) if is_sibling else True


def _latest(dates: Dates) -> date:
    return max(filter(None, (dates.day_first, dates.month_first)), default=date.max)


def _is_a_copy(day: _Day, planned: _Day) -> bool:
    """Whether most orders that came during one of the days are in the other, to the minute."""
    past, own = (
        {
            (r.place if any(r.place) else r.site.id, r.size, round(r.release))
            for r in d.requests
            if r.release
        }
        for d in (day, planned)
    )
    return 2 * len(past & own) > min(len(past), len(own))


def _comes_first(file: Path, planned: Path) -> bool:
    """Days with no dates are in order only if their names differ in their numbers alone."""
    one, other = (re.split(r"(\d+)", path.stem) for path in (file, planned))
    if one[::2] != other[::2]:
        raise InputError(
            f"no date says whether it comes before {planned.name}, which is planned; put dates "
            "in the files or their names (2026-03-02), or keep past days in a folder of their own"
        )
    return [*map(int, one[1::2])] < [*map(int, other[1::2])]


def _located(days: Sequence[_Day], today: Instance, options: ReadOptions) -> list[list[Request]]:
    """Each day's requests, with their locations. Ids may name other places on other days."""
    if options.roads:
        return _by_coordinates(days, today)
    places = {site.id: site[1:] for site in today.sites}
    for file, _, requests in days if options.has_matrix and today.has_coordinates else ():
        for site in (request.site for request in requests if any(request.place)):
            if math.dist(places.setdefault(site.id, site[1:]), site[1:]) > 1e-4:
                with in_other_file(file):
                    raise InputError(
                        f"{site.id} is another place on another day, so the matrix cannot go by "
                        "ids; give the places' own in a column `location id`"
                    )
    return [day.requests for day in days]


def _by_coordinates(days: Sequence[_Day], today: Instance) -> list[list[Request]]:
    """The newest days whose places fit one table with today's."""
    names = {site[1:]: site.id for site in today.sites}
    room, located = MAX_MATRIX - len(today.sites) + len(names), list[list[Request]]()
    for day in sorted(days, key=lambda day: _latest(day.dates) if day.dates else date.min)[::-1]:
        for request in day.requests:
            names.setdefault(
                request.place, f"{request.id} of {day.file.name} ({request.y}, {request.x})"
            )
        if len(names) > room:
            note(f"--history keeps its last {len(located)} days: roads take {MAX_MATRIX:,} places")
            break
        located.append([replace(r, location=names[r.place]) for r in day.requests])
    return located
