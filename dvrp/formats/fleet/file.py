"""A table with a row for each type of vehicle."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Literal, Self

from dvrp.formats.fleet.columns import find_columns
from dvrp.formats.fleet.finding import fleet_sheet
from dvrp.formats.fleet.hours import note_doubtful_shifts, read_limits, read_shift
from dvrp.formats.fleet.names import NAMES
from dvrp.formats.fleet.numbers import flagged_numbers, read_capacities, read_numbers
from dvrp.formats.orders.times import is_clock_time
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, in_other_file, note, read_bytes
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.table import Table
from dvrp.formats.text.timeline import Span, Timeline
from dvrp.formats.text.units import Scale
from dvrp.problem import InputError, Site, VehicleType
from dvrp.problem.fleet import ANYWHERE

SiteOf = Callable[[str], Site]
"""Finds the place that a name stands for."""

_UNLIMITED = re.compile(r"(?i)unlimited|inf(inite)?|any|∞")
_AVAILABLE = {"yes": 1, "true": 1, "no": 0, "false": 0}


class FleetFile:
    """A fleet table, whose errors name the file and the line."""

    def __init__(self, sheet: Sheet, source: object, options: ReadOptions) -> None:
        self._source = source
        with in_other_file(source):
            with blaming(f"line {sheet.header.line}"):
                columns, self._capacities = find_columns(sheet, options.fleet_column or {})
            self._table = table = Table(sheet, columns, None)
            table.decimal = table.shown_mark() or options.decimal or table.decimal
            table.note_remarks()
            table.require_whole(table.rows)
            self._ids = self._in_service()
            self._rows = [row for row in table.rows if row.line in self._ids]
            self._homes = [table.name(row, "depot") for row in self._rows]
            self._ends = [(self._end(r, "start_at"), self._end(r, "end_at")) for r in self._rows]
            self.has_clock_times = any(map(self._has_clock_time, self._rows))
            if "id" not in columns:
                note("no id column, so the rows are called Vehicle 1, Vehicle 2 and so on")
            if unused := ", ".join(table.unused()):
                note(
                    f"not used: {unused}; a fleet's columns are {', '.join(NAMES)} "
                    "(--fleet-column ROLE=TITLE names one)"
                )
        self._options = options

    @classmethod
    def named_in(cls, options: ReadOptions) -> Self | None:
        if not options.fleet:
            return None
        with in_other_file(path := options.path("fleet")):
            sheet = fleet_sheet(read_bytes(path), options)
        return cls(sheet, path, options)

    @property
    def ids(self) -> list[str]:
        return list(self._ids.values())

    @property
    def measures(self) -> list[str]:
        """The first, and the others in which some vehicle has a capacity."""
        (first, _), *others = self._capacities.items()
        return [first, *(m for m, r in others if any(self._table.has(x, r) for x in self._rows))]

    @property
    def homes(self) -> list[str]:
        """The depots that it names; an empty name for the day's own."""
        return list(dict.fromkeys(self._homes))

    @property
    def ends(self) -> list[str]:
        """The names of the places where vehicles start, and then of those where they end."""
        return [name for names in zip(*self._ends, strict=True) for name in names if name]

    @property
    def needs_no_depot(self) -> bool:
        return all(start and (end or self._options.end_at) for start, end in self._ends)

    def require_depots(self, known: Collection[str], otherwise: str) -> None:
        for row, home in zip(self._rows, self._homes, strict=True):
            if home not in known:
                with self._at(row):
                    raise InputError(f"the depot {home} is not there: {otherwise}")

    def shifts(self, scale: Scale) -> list[Span]:
        spans = []
        for row in self._rows:
            with self._at(row):
                spans.append(read_shift(self._table, row, scale))
        return spans

    def types(
        self, site_of: SiteOf, timeline: Timeline, scale: Scale, units: Mapping[str, str]
    ) -> Iterator[tuple[VehicleType, str, str]]:
        """Each with its depot's name, and with where it stands in the file.

        `units` are those that the orders have, by measure.
        """
        table, rows, shifts = self._table, self._rows, self.shifts(scale)
        with in_other_file(self._source):
            note_doubtful_shifts(table, rows, shifts, scale.is_geographic)
            limits = read_limits(table, rows, scale.is_in_minutes)
            roles = {measure: self._capacities[measure] for measure in self.measures}
            capacities = read_capacities(table, rows, roles, units)
            numbers = read_numbers(table, rows, scale)
        flags = flagged_numbers(self._options, scale)
        for n, row in enumerate(rows):
            with self._at(row):
                (start, end), (first, last) = timeline.span(*shifts[n], "the shift"), self._ends[n]
                if is_anywhere(first):
                    raise InputError("a vehicle may end anywhere, but it starts at some place")
                kind = VehicleType(
                    self._ids[row.line],
                    capacities[n].pop(self.measures[0]),
                    self._count(row),
                    start=start,
                    end=end,
                    max_duration=limits[n],
                    start_at=site_of(first) if first else None,
                    end_at=end_of(last or self._options.end_at, site_of),
                    capacities=tuple(capacities[n].items()),
                    skills=tuple(table.words(row, "skills")),
                    **flags | numbers[n],  # type: ignore[arg-type]
                )
            yield kind, self._homes[n], f"{self._source}: line {row.line}"

    @contextmanager
    def _at(self, row: Row) -> Iterator[None]:
        with in_other_file(self._source), blaming(f"line {row.line}"):
            yield

    def _end(self, row: Row, role: str) -> str:
        with blaming(f"line {row.line}"):
            return self._table.name(row, role) if self._table.has(row, role) else ""

    def _in_service(self) -> dict[int, str]:
        """The ids of the rows that are in service, by line."""
        table, ids, lines = self._table, dict[int, str](), dict[str, int]()
        for number, row in enumerate(table.rows, start=1):
            with blaming(f"line {row.line}"):
                id_ = table.name(row, "id") if "id" in table.columns else f"Vehicle {number}"
                if table.may_be_totals(row) and (table.raw(row, "id") or row.cells[0]):
                    note(f"line {row.line} holds totals, and is left out")
                    continue
                if not id_:
                    raise InputError("the id is missing")
                first = lines.setdefault(unicodedata.normalize("NFC", id_), row.line)
                if first != row.line:
                    raise InputError(
                        f"the id {id_} is repeated from line {first}; name another column with "
                        "--fleet-column id=TITLE, or number the rows with id=none"
                    )
                if self._count(row) != 0:
                    ids[row.line] = id_
        if not ids:
            raise InputError("the fleet has no vehicles")
        return ids

    def _has_clock_time(self, row: Row) -> bool:
        with blaming(f"line {row.line}"):
            texts = self._table.span(row, "start", "end", "shift")
        return any(is_clock_time(text, False) for text in texts)

    def _count(self, row: Row) -> int | None:
        if _UNLIMITED.fullmatch(text := self._table.cell(row, "count")):
            return None
        if text.lower() in _AVAILABLE:
            return _AVAILABLE[text.lower()]
        if (
            count := self._table.number(row, "count") if text else 1.0
        ) < 0 or not count.is_integer():
            raise InputError(f"the count must be a whole number, not {count:g}")
        return int(count)


def is_anywhere(name: str) -> bool:
    return name.casefold() == ANYWHERE


def end_of(name: str | None, site_of: SiteOf) -> Site | Literal["anywhere"] | None:
    if not name:
        return None
    return ANYWHERE if is_anywhere(name) else site_of(name)


def own_ends(fleet: FleetFile | None, options: ReadOptions) -> list[str]:
    """The names of the places at which vehicles start or end."""
    names = [*(fleet.ends if fleet else ()), options.end_at or ANYWHERE]
    return [name for name in dict.fromkeys(names) if not is_anywhere(name)]
