"""A table with a row for each type of vehicle."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import partial

from dvrp.formats.fleet.columns import NAMES, find_columns, guessed_score, header_score
from dvrp.formats.fleet.hours import note_doubtful_shifts, read_limits, read_shift
from dvrp.formats.orders.times import is_clock_time
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, decode_companion, in_other_file, note, read_bytes
from dvrp.formats.text.sheets import Row, Score, Sheet, count_words, read_csv
from dvrp.formats.text.table import Table
from dvrp.formats.text.timeline import Span, Timeline
from dvrp.formats.text.units import KM_IN, LOADS, load_factor
from dvrp.formats.text.workbook import is_workbook, read_workbook, visible
from dvrp.problem import InputError, VehicleType

MAX_TYPES = 1_000

_UNLIMITED = re.compile(r"(?i)unlimited|inf(inite)?|any|∞")
_AVAILABLE = {"yes": 1, "true": 1, "no": 0, "false": 0}


class FleetFile:
    """A fleet table, whose errors name the file and the line.

    A day with places in degrees is in minutes and kilometres.
    """

    def __init__(self, options: ReadOptions, is_geographic: bool) -> None:
        self.path, self._is_geographic = options.path("fleet"), is_geographic
        with in_other_file(self.path):
            sheet = _sheet(read_bytes(self.path), options)
            with blaming(f"line {sheet.header.line}"):
                columns = find_columns(sheet, options.fleet_column or {})
            self._table = table = Table(sheet, columns, None)
            table.decimal = table.shown_mark() or options.decimal or table.decimal
            table.note_remarks()
            table.require_whole(table.rows)
            self._ids = self._in_service()
            self._rows = [row for row in table.rows if row.line in self._ids]
            self._homes = [table.name(row, "depot") for row in self._rows]
            self.has_clock_times = any(map(self._has_clock_time, self._rows))
            if "id" not in columns:
                note("no id column, so the rows are called Vehicle 1, Vehicle 2 and so on")
            if unused := ", ".join(table.unused()):
                note(
                    f"not used: {unused}; a fleet's columns are {', '.join(NAMES)} "
                    "(--fleet-column ROLE=TITLE names one)"
                )

    @property
    def homes(self) -> list[str]:
        """The depots that it names; an empty name for the day's own."""
        return list(dict.fromkeys(self._homes))

    def require_depots(self, known: Collection[str], otherwise: str) -> None:
        for row, home in zip(self._rows, self._homes, strict=True):
            if home not in known:
                with in_other_file(self.path):
                    raise InputError(f"line {row.line}: the depot {home} is not there: {otherwise}")

    def shifts(self, is_clock: bool) -> list[Span]:
        spans = []
        for row in self._rows:
            with in_other_file(self.path), blaming(f"line {row.line}"):
                spans.append(read_shift(self._table, row, is_clock, self._is_geographic))
        return spans

    def types(
        self, timeline: Timeline, is_clock: bool, load_unit: str
    ) -> Iterator[tuple[VehicleType, str, str]]:
        """Each with its depot's name, and with where it stands in the file."""
        table, rows, shifts = self._table, self._rows, self.shifts(is_clock)
        with in_other_file(self.path):
            note_doubtful_shifts(table, rows, shifts, self._is_geographic)
            limits = read_limits(table, rows, is_clock or self._is_geographic)
            capacities, per_km = self._capacities(load_unit), self._cost_factor()
        for n, row in enumerate(rows):
            with in_other_file(self.path), blaming(f"line {row.line}"):
                start, end = timeline.span(*shifts[n], "the shift")
                is_priced = table.cell(row, "distance_cost")
                kind = VehicleType(
                    self._ids[row.line],
                    capacities[n],
                    self._count(row),
                    start=start,
                    end=end,
                    max_duration=limits[n],
                    fixed_cost=self._number(row, "fixed_cost", 0.0),
                    distance_cost=table.number(row, "distance_cost") * per_km if is_priced else 1.0,
                )
            yield kind, self._homes[n], f"{self.path}: line {row.line}"

    def _capacities(self, wanted: str) -> list[float]:
        """In the orders' unit, where both files name theirs."""
        capacities = []
        for row in self._rows:
            with blaming(f"line {row.line}"):
                capacities.append(self._table.number(row, "capacity"))
        unit = self._table.unit_seen("capacity")
        if (factor := load_factor(unit, wanted)) is None and unit in LOADS and wanted in LOADS:
            note(f"the capacities are in {unit} and the orders in {wanted}, yet they are compared")
        if factor is None or factor == 1:
            return capacities
        note(f"the capacities are converted from {unit} to the orders' {wanted}")
        return [float(f"{capacity * factor:.12g}") for capacity in capacities]

    def _cost_factor(self) -> float:
        table = self._table
        if not self._is_geographic or "distance_cost" not in table.columns:
            return 1.0
        title = f"{table.title('distance_cost')} {table.unit('distance_cost')}"
        if not re.search(r"(?i)mile|(?<![a-z])mi\b", title):
            return 1.0
        note(f"{table.title('distance_cost')!r} is converted to a cost for a kilometre")
        return 1 / KM_IN["mile"]

    def _in_service(self) -> dict[int, str]:
        """The ids of the rows that are in service, by line."""
        table, ids, lines = self._table, dict[int, str](), dict[str, int]()
        for number, row in enumerate(table.rows, start=1):
            with blaming(f"line {row.line}"):
                id_ = table.name(row, "id") if "id" in table.columns else f"Vehicle {number}"
                if not id_:
                    raise InputError("the id is missing")
                first = lines.setdefault(unicodedata.normalize("NFC", id_), row.line)
                if first != row.line:
                    raise InputError(
                        f"the id {id_} is repeated from line {first}; name another column with "
                        "--fleet-column id=TITLE, or number the rows with id=none"
                    )
                if table.may_be_totals(row) and ("id" in table.columns or row.cells[0]):
                    note(f"line {row.line} holds totals, and is left out")
                elif self._count(row) != 0:
                    ids[row.line] = id_
        if not ids:
            raise InputError("the fleet has no vehicles")
        return ids

    def _has_clock_time(self, row: Row) -> bool:
        with blaming(f"line {row.line}"):
            texts = self._table.span(row, "start", "end", "shift")
        return any(is_clock_time(text, False) for text in texts)

    def _number(self, row: Row, role: str, default: float) -> float:
        return self._table.number(row, role) if self._table.cell(row, role) else default

    def _count(self, row: Row) -> int | None:
        if _UNLIMITED.fullmatch(text := self._table.cell(row, "count")):
            return None
        if text.lower() in _AVAILABLE:
            return _AVAILABLE[text.lower()]
        if (count := self._number(row, "count", 1.0)) < 0 or not count.is_integer():
            raise InputError(f"the count must be a whole number, not {count:g}")
        return int(count)


def _sheet(data: bytes, options: ReadOptions) -> Sheet:
    scores: list[Score] = [partial(header_score, named=options.fleet_column or {}), guessed_score]
    for score in (*scores, count_words):
        if is_workbook(data):
            sheets = visible(read_workbook(data, score, MAX_TYPES))
            named = [name for name in sheets if re.search("(?i)fleet|vehicle|truck|van", name)]
            if len(names := named or list(sheets)) > 1:
                raise InputError(
                    f"the sheets {', '.join(names)} could all hold a fleet; call just one 'fleet'"
                )
            sheet = sheets[names[0]] if names else None
        else:
            sheet = read_csv(decode_companion(data, options.encoding), score, MAX_TYPES)
        if sheet:
            return sheet
    raise InputError("there is no header row with the columns id and capacity")
