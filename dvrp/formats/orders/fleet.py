"""A table with a row for each type of vehicle."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.times import is_clock_time
from dvrp.formats.text.files import blaming, decode_companion, in_other_file, note, read_bytes
from dvrp.formats.text.sheets import Row, Sheet, count_words, read_csv
from dvrp.formats.text.table import Table
from dvrp.formats.text.timeline import Span, Timeline, parse_end
from dvrp.formats.text.titles import MINUTES_IN, candidates, require_one, show_titles
from dvrp.formats.text.workbook import is_workbook, read_workbook
from dvrp.problem import InputError, VehicleType

MAX_TYPES = 1_000

_NAMES = {
    "capacity": ("*capacity capacity* cap payload max(imum)?(load|weight)",),
    "count": ("(number|num|no|nr)(of)?vehicles vehiclecount vehicles quantity qty available",),
    "id": (
        "(vehicle|van|truck|type|vehicletype)(id|name)",
        "vehicle van truck",
        "name",
        "type vehicletype",
        "driver(id|name)? (licen[cs]e|number)?plate registration",
    ),
    "depot": ("depot(id|name) home(depot|base)? startdepot base",),
    "start": ("(shift|work)(start|begin|from)s?(time)? starttime from availablefrom earliest",),
    "end": ("(shift|work)(end|to|until)s?(time)? endtime to until available(to|until) latest",),
    "shift": ("shifttime workinghours window timewindow",),
    "max_hours": ("max(imum)?(work|working|shift|route)?(hours|time|duration)? longest(day)?",),
    "fixed_cost": ("fixed(costs)? cost(per|a)?(day|vehicle) (daily|day)(cost|rate)",),
    "distance_cost": (
        "(variable|km|mile)costs? costper cost(per|a)?(km|mile|distance) per(km|mile)?",
    ),
}
_UNLIMITED = re.compile(r"(?i)unlimited|inf(inite)?|any|∞")


class FleetFile:
    """Its errors name the file and the line."""

    def __init__(self, options: ReadOptions) -> None:
        self.path = options.path("fleet")
        with in_other_file(self.path):
            sheet = _sheet(read_bytes(self.path), options)
            with blaming(f"line {sheet.header.line}"):
                self._table = table = Table(sheet, _columns(sheet.header.cells), None)
            table.decimal = table.shown_mark() or options.decimal or table.decimal
            table.require_whole(table.rows)
            self._rows = self._in_service()
            self._homes = [table.name(row, "depot") for row in self._rows]
            self._shifts = [self._shift_texts(row) for row in self._rows]
            if unused := ", ".join(table.unused()):
                note(f"not used: {unused}; a fleet's columns are {', '.join(_NAMES)}")

    @property
    def homes(self) -> list[str]:
        """The depots that it names; an empty name for the day's own."""
        return list(dict.fromkeys(self._homes))

    @property
    def has_clock_times(self) -> bool:
        return any(is_clock_time(text, False) for shift in self._shifts for text in shift)

    def require_depots(self, known: Collection[str], otherwise: str) -> None:
        for row, home in zip(self._rows, self._homes, strict=True):
            if home not in known:
                with in_other_file(self.path):
                    raise InputError(f"line {row.line}: the depot {home} is not there: {otherwise}")

    def shifts(self, is_clock: bool) -> list[Span]:
        spans, decimal = [], self._table.decimal
        for row, (start, end) in zip(self._rows, self._shifts, strict=True):
            with in_other_file(self.path), blaming(f"line {row.line}"):
                first = parse_end(start, "the start", is_clock, decimal)
                spans.append((first, parse_end(end, "the end", is_clock, decimal)))
        return spans

    def types(self, timeline: Timeline, is_clock: bool) -> Iterator[tuple[VehicleType, str, str]]:
        """Each with its depot's name, and with where it stands in the file."""
        for row, home, shift in zip(self._rows, self._homes, self.shifts(is_clock), strict=True):
            with in_other_file(self.path), blaming(f"line {row.line}"):
                kind = self._type(row, *timeline.span(*shift, "the shift"))
            yield kind, home, f"{self.path}: line {row.line}"

    def _type(self, row: Row, start: float, end: float) -> VehicleType:
        table = self._table
        return VehicleType(
            table.name(row, "id"),
            table.number(row, "capacity"),
            self._count(row),
            start=start,
            end=end,
            max_duration=self._longest(row),
            fixed_cost=self._number(row, "fixed_cost", 0.0),
            distance_cost=self._number(row, "distance_cost", 1.0),
        )

    def _in_service(self) -> list[Row]:
        rows, lines = [], dict[str, int]()
        for row in self._table.rows:
            with blaming(f"line {row.line}"):
                if not (id_ := self._table.name(row, "id")):
                    raise InputError("the id is missing")
                if lines.setdefault(id_, row.line) != row.line:
                    raise InputError(f"the id {id_} is repeated from line {lines[id_]}")
                if self._table.may_be_totals(row):
                    note(f"line {row.line} holds totals, and is left out")
                elif self._count(row) != 0:
                    rows.append(row)
        if not rows:
            raise InputError("the fleet has no vehicles")
        return rows

    def _shift_texts(self, row: Row) -> tuple[str, str]:
        with blaming(f"line {row.line}"):
            return self._table.span(row, "start", "end", "shift")

    def _number(self, row: Row, role: str, default: float) -> float:
        return self._table.number(row, role) if self._table.cell(row, role) else default

    def _count(self, row: Row) -> int | None:
        if _UNLIMITED.fullmatch(self._table.cell(row, "count")):
            return None
        if (count := self._number(row, "count", 1.0)) < 0 or not count.is_integer():
            raise InputError(f"the count must be a whole number, not {count:g}")
        return int(count)

    def _longest(self, row: Row) -> float:
        if (minutes := self._table.minutes(row, "max_hours")) is not None:
            return minutes
        if self._table.cell(row, "max_hours") in ("", "-"):
            return math.inf
        unit = MINUTES_IN.get(self._table.unit("max_hours"), 60)
        return self._table.number(row, "max_hours", is_plain=True) * unit


def _sheet(data: bytes, options: ReadOptions) -> Sheet:
    for score in (_score, count_words):
        if is_workbook(data):
            sheets = read_workbook(data, score, MAX_TYPES, None)
            if len(sheets) > 1 and score is _score:
                raise InputError(f"the sheets {', '.join(sheets)} all hold a fleet; keep one")
            sheet = next(iter(sheets.values()), None)
        else:
            sheet = read_csv(decode_companion(data, options.encoding), score, MAX_TYPES)
        if sheet:
            return sheet
    raise InputError("there is no header row with the columns id and capacity")


def _score(cells: Sequence[str]) -> int:
    found = {role: at[0] for role in _NAMES if (at := candidates(cells, role, _NAMES))}
    return len(set(found.values())) if "capacity" in found and len(found) > 1 else 0


def _columns(header: Sequence[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for role in _NAMES:
        if found := candidates(header, role, _NAMES, [*columns.values()]):
            second = "dvrp does not model a second capacity, so " * (role == "capacity")
            columns[role] = require_one(header, found, role, f"{second}call just one {role!r}")
    for role in ("id", "capacity"):
        if role not in columns:
            raise InputError(f"there is no {role} column among {show_titles(header)}")
    return columns
