"""A day from a spreadsheet of orders."""

import math
import re
import warnings

from dvrp.formats.assembly import Base, Entry, assemble
from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.columns import MINUTES_IN, find_columns, split_title, unmodelled
from dvrp.formats.text.clock import Moment, parse_hours, parse_moment, place_in_day
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import decimal_mark, is_number, normalise, parse_number
from dvrp.formats.text.sheets import Exact, Row, Sheet
from dvrp.problem import Clock, InputError, Instance, Metric
from dvrp.problem.errors import require_number

_TOTAL = re.compile(r"(?i)((grand |sub)?totals?|sum(me)?|gesamt):?|")


def parse_orders(sheet: Sheet, name: str, options: ReadOptions) -> Instance:
    with blaming(f"line {sheet.header.line}"):
        orders = _Orders(sheet, options)
    depot, rows = orders.split_depot()
    rows = orders.without_totals(rows)
    ids = orders.ids(rows)
    releases, clock = orders.releases(rows)
    entries = []
    for row, id_, release in zip(rows, ids, releases, strict=True):
        with blaming(f"line {row.line}"):
            orders.require_whole(row)
            size, service = orders.number(row, "demand"), orders.service(row)
            if release is not None:
                entries.append(Entry(row.line, id_, *orders.place(row), size, release, service))
    if options.capacity is None:
        raise InputError("orders do not say what a vehicle holds; pass --capacity")
    if orders.is_geographic and options.speed is None:
        raise InputError("latitude and longitude need a speed in km/h; pass --speed")
    orders.warn_of_assumptions()
    return assemble(
        name,
        [Base(depot[0], depot[1])],
        entries,
        options,
        capacity=options.capacity,
        metric=Metric.GEOGRAPHIC if orders.is_geographic else Metric.EUCLIDEAN,
        clock=clock,
        default_cutoff=1.0,
    )


class _Orders:
    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet, self.options = sheet, options
        self.titles = sheet.header.cells
        self.columns = find_columns(self.titles)
        self.is_geographic = {"lat", "lon"} <= self.columns.keys()
        self.hours = parse_hours(options.day) if options.day else None
        self.decimal = options.decimal or self._decimal_mark()
        for index, title in enumerate(self.titles):
            cells = [row.cells[index] for row in sheet.rows if index < len(row.cells)]
            if cause := unmodelled(title, cells):
                raise InputError(f"{cause} ({title!r}): dvrp does not model that")
        self._require_clear_units()

    def cell(self, row: Row, role: str) -> str:
        index = self.columns.get(role, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def number(self, row: Row, role: str) -> float:
        text = self.cell(row, role)
        if not text:
            raise InputError(f"the {role} is missing")
        if isinstance(text, Exact):
            return parse_number(text, f"the {role}")
        if role in ("lat", "lon"):  # no thousands here, so either mark is the decimal one
            return parse_number(text.replace(",", ".").rstrip("°"), f"the {role}")
        return parse_number(text, f"the {role}", self.decimal)

    def require_whole(self, row: Row) -> None:
        width = max(index for index, title in enumerate(self.titles) if title) + 1
        is_short = len(row.cells) <= max(self.columns.values())
        if row is self.sheet.rows[-1] and len(self.sheet.rows) > 1:
            is_short |= len(row.cells) < min(width, *(len(r.cells) for r in self.sheet.rows[:-1]))
        if self.sheet.delimiter and (is_short or any(row.cells[width:])):
            cause = "is it cut short?" if is_short else "does a value hold the delimiter?"
            raise InputError(f"{len(row.cells)} values for {width} columns: {cause}")

    def place(self, row: Row) -> tuple[float, float]:
        if self.is_geographic:
            return _on_earth(self.number(row, "lat"), self.number(row, "lon"))
        return self.number(row, "x"), self.number(row, "y")

    def split_depot(self) -> tuple[tuple[float, float], list[Row]]:
        wanted, rows = self.options.depot, self.sheet.rows
        named = [row for row in rows if self.cell(row, "id") == wanted] or [
            row for row in rows if re.fullmatch(r"(?i)depot[\s_-]*\d*", self.cell(row, "id"))
        ]
        if len(named) > 1:
            raise InputError(f"line {named[1].line}: several depots: dvrp does not model that")
        if named and self.cell(named[0], "demand").strip("0.,-"):
            warnings.warn(
                f"line {named[0].line} is a depot, so its demand is not served", stacklevel=1
            )
        others = [row for row in rows if row not in named]
        if wanted and not (named and self.cell(named[0], "id") == wanted):
            for row in named:
                warnings.warn(
                    f"--depot takes the place of line {row.line}, which is left out", stacklevel=1
                )
            parts = wanted.split(";" if ";" in wanted else ",")
            if len(parts) != 2:
                raise InputError(f"the depot {wanted!r} is neither a row's id nor two coordinates")
            first, second = (parse_number(p.replace(",", "."), "the depot's place") for p in parts)
            return _on_earth(first, second) if self.is_geographic else (first, second), others
        if not named:
            raise InputError("there is no row with the id 'depot'; add one, or pass --depot")
        with blaming(f"line {named[0].line}"):
            return self.place(named[0]), others

    def without_totals(self, rows: list[Row]) -> list[Row]:
        """A last row that is called a total, or nothing, and adds up the demands is no order."""
        if len(rows) < 2 or not _TOTAL.fullmatch(self.cell(rows[-1], "id") or rows[-1].cells[0]):
            return rows
        try:
            *demands, total = (self.number(row, "demand") for row in rows)
        except InputError:
            return rows  # the error comes again, with its line
        if not math.isclose(sum(demands), total):
            return rows
        warnings.warn(f"line {rows[-1].line} holds totals, and is left out", stacklevel=1)
        return rows[:-1]

    def ids(self, rows: list[Row]) -> list[str]:
        lines: dict[str, int] = {}
        for number, row in enumerate(rows, start=1):
            id_ = str(self.cell(row, "id")) if "id" in self.columns else str(number)
            with blaming(f"line {row.line}"):
                if not id_:
                    raise InputError("the id is missing")
                if id_ in lines:
                    raise InputError(f"the id {id_} is repeated from line {lines[id_]}")
                if self.sheet.is_guessed and not id_.isascii():
                    raise InputError(
                        f"the file is not UTF-8, so the id {id_!r} may be misread; save it as "
                        "UTF-8, or name its code page, as in --encoding cp1252"
                    )
            lines[id_] = row.line
        return list(lines)

    def service(self, row: Row) -> float:
        text = normalise(self.cell(row, "service")).casefold()
        if span := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", text):
            minutes = int(span[1]) * 60 + int(span[2]) + int(span[3] or 0) / 60
            return (
                minutes / 60
                if self._unit("service") in ("mm:ss", "m:ss") and not span[3]
                else minutes
            )
        with_unit = re.fullmatch(r"([\d.,]+)\s*([a-z]+)", text)
        if with_unit and with_unit[2] in MINUTES_IN:
            return (
                parse_number(with_unit[1], "the service", self.decimal) * MINUTES_IN[with_unit[2]]
            )
        return self._duration(row, "service")

    def releases(self, rows: list[Row]) -> tuple[list[float | None], Clock | None]:
        """An order with no release time is known from the start. One of a later day has None."""
        timed = [row for row in rows if self.cell(row, "release") not in ("", "0")]
        is_clock = self.hours is not None and self.hours.is_clock
        numbers: list[float | None] = []
        moments, clock = [], None
        for row in timed:
            text = self.cell(row, "release")
            with blaming(f"line {row.line}"):
                if not is_number(text):
                    moments.append(self._moment(row))
                    if not is_clock:
                        raise InputError("clock times need the hours, as in --day 08:00-18:00")
                elif is_clock:
                    raise InputError(
                        f"the release {text!r} is a plain number, but the day is in clock times; "
                        "write it as 08:30, or give the day in numbers, as in --day 0-600"
                    )
                else:
                    numbers.append(self._duration(row, "release"))
        if self.hours and moments:
            numbers, clock = place_in_day(moments, self.hours, self.options.date)
        by_line = {row.line: time for row, time in zip(timed, numbers, strict=True)}
        return [by_line.get(row.line, 0.0) for row in rows], clock

    def warn_of_assumptions(self) -> None:
        unused = [t for i, t in enumerate(self.titles) if t and i not in self.columns.values()]
        missing = [role for role in ("id", "release", "service") if role not in self.columns]
        if unused:
            lacking = f"no {' or '.join(missing)} column; " * bool(missing)
            warnings.warn(f"{lacking}not used: {', '.join(map(repr, unused))}", stacklevel=1)
        if self.hours and self.hours.is_clock and self.options.speed is None:
            warnings.warn("no speed given: taking one unit of distance a minute", stacklevel=1)

    def _duration(self, row: Row, role: str) -> float:
        if not self.cell(row, role):
            return 0.0
        is_clock = self.hours is not None and self.hours.is_clock
        return self.number(row, role) * (MINUTES_IN.get(self._unit(role), 1) if is_clock else 1)

    def _moment(self, row: Row) -> Moment:
        text, day = self.cell(row, "release"), self.cell(row, "date").removesuffix("T00:00:00")
        moment = parse_moment(text, "the release")
        return parse_moment(f"{day} {text}", "the release") if day and not moment.dates else moment

    def _unit(self, role: str) -> str:
        return split_title(self.titles[self.columns[role]])[1] if role in self.columns else ""

    def _require_clear_units(self) -> None:
        """A clock day is in minutes, to which units convert. Others take numbers as they are."""
        service = self._unit("service")
        if service and service not in MINUTES_IN and not re.fullmatch("[hms]+(:[ms]+)+", service):
            raise InputError(f"the service time's unit {service!r} is not one of s, min, h, mm:ss")
        stated = {MINUTES_IN[u] for u in (service, self._unit("release")) if u in MINUTES_IN}
        stated |= {1.0} if self.is_geographic else set()  # the speed is in km/h
        if len(stated) > 1 and not (self.hours and self.hours.is_clock):
            raise InputError("the units of time differ; use minutes throughout, or clock times")

    def _decimal_mark(self) -> str | None:
        roles = [role for role in self.columns if role != "id"]
        cells = (self.cell(row, role) for row in self.sheet.rows for role in roles)
        shown = decimal_mark(cell for cell in cells if not isinstance(cell, Exact))
        return shown or ("." if self.sheet.delimiter == "," else None)


def _on_earth(latitude: float, longitude: float) -> tuple[float, float]:
    require_number("the latitude", latitude, -90, 90)
    require_number("the longitude", longitude, -180, 180)
    return longitude, latitude
