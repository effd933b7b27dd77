"""The rows of an orders file: which are orders, and what each says apart from its times."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from copy import copy
from functools import cached_property
from typing import NamedTuple

from dvrp.formats.orders.amounts import Measures, all_amount_roles, note_amounts
from dvrp.formats.orders.columns import find_columns
from dvrp.formats.orders.header import may_repeat
from dvrp.formats.orders.names import PICKUP, PLACE_ROLES, WINDOW_ROLES
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, in_other_file, listed, note
from dvrp.formats.text.sheets import Row, Sheet, Uncomputed
from dvrp.formats.text.table import Table
from dvrp.formats.text.units import MINUTES_IN
from dvrp.problem import InputError


class Link(NamedTuple):
    table: "Orders"
    row: Row


class Orders(Table):
    """A table of orders, or of places. `joining.py` links the two."""

    def __init__(
        self,
        sheet: Sheet,
        options: ReadOptions,
        measures: Measures = ("",),
        *,
        needs_places: bool = True,
    ) -> None:
        with blaming(f"line {sheet.header.line}"):
            columns, self.is_collected = find_columns(sheet, options, measures, needs_places)
        super().__init__(sheet, columns, options.decimal)
        self.measures = measures
        self.is_geographic = any(role.removeprefix(PICKUP) in ("lat", "latlon") for role in columns)
        self.has_coordinates = bool(self.columns.keys() & PLACE_ROLES)
        self.source = ""
        """Its file or sheet, if that is not the orders' own."""
        self.holds_depots = False
        self.beside: list[Orders] = []
        """The tables in which a place is sought that has no row here."""
        self.places: Orders | None = None
        self.links: dict[int, Link] = {}
        """By line, the row of the place that an order names."""
        self._part = ""

    @cached_property
    def pickups(self) -> "Orders | None":
        """The same rows, with the pickups' columns in the roles of a stop's."""
        roles = [role for role in self.columns if role.startswith(PICKUP)]
        view = copy(self)
        view.columns = {role.removeprefix(PICKUP): self.columns[role] for role in roles}
        view.places, view.links, view._part = None, {}, ", the pickup"
        return view if roles else None

    @property
    def amount_roles(self) -> list[str]:
        return [role for role in all_amount_roles(self.measures) if role in self.columns]

    def blamed(self) -> AbstractContextManager[None]:
        return in_other_file(self.source) if self.source else nullcontext()

    def at(self, row: Row) -> AbstractContextManager[None]:
        return blaming(f"line {row.line}{self._part}")

    @contextmanager
    def holder(self, row: Row, *roles: str) -> Iterator[Link]:
        """The table and the row that give these values for an order: its own, or its place's."""
        link = self.links.get(row.line)
        if not link or any(self.raw(row, role) for role in roles):
            yield Link(self, row)
        else:
            with link.table.blamed(), link.table.at(link.row):
                yield link

    def has_goods(self, row: Row) -> bool:
        return any(self.raw(row, role).strip("0.,-") for role in self.amount_roles)

    def is_fetched(self, row: Row) -> bool:
        pickups = self.pickups
        return pickups is not None and (pickups.has_own_place(row) or pickups.has(row, "location"))

    def has_own_place(self, row: Row) -> bool:
        return any(self.has(row, role) for role in PLACE_ROLES)

    def service(self, row: Row, is_clock: bool) -> float:
        """A clock day is in minutes, to which units convert. Others take numbers as they are."""
        with self.holder(row, "service") as (table, own):
            if not table.cell(own, "service"):
                return 0.0
            if (minutes := table.minutes(own, "service")) is not None:
                return minutes
            factor = MINUTES_IN.get(table.unit("service"), 1) if is_clock else 1
            return table.number(own, "service", is_plain=True) * factor

    def require_clear_units(self, is_clock: bool) -> None:
        for table in self.beside:
            with table.blamed():
                table.require_clear_units(is_clock)
        roles = [prefix + role for prefix in ("", PICKUP) for role in ("service", *WINDOW_ROLES)]
        units = map(self.unit, (*roles, "release"))
        stated = {MINUTES_IN[unit] for unit in units if unit in MINUTES_IN}
        stated |= {1.0} if self.is_geographic else set()  # the speed is in km/h
        with blaming(f"line {self.sheet.header.line}"):
            for unit in (self.unit("service"), self.unit(PICKUP + "service")):
                if unit not in ("", *MINUTES_IN) and not re.fullmatch("[hms]+(:[ms]+)+", unit):
                    raise InputError(f"the service time's unit {unit!r} is not s, min, h or mm:ss")
            if len(stated) > 1 and not is_clock:
                raise InputError("the units of time differ; use minutes throughout, or clock times")

    def without_totals(self, rows: list[Row]) -> list[Row]:
        """Drop a last row that sums the demands and is labelled as a total, or not at all."""
        if len(rows) < 2 or not self.may_be_totals(rows[-1]):
            return rows
        role = next(iter(self.amount_roles), "demand")
        last = self.raw(rows[-1], role)
        if not (isinstance(last, Uncomputed) and re.match(r"=(SUM|SUBTOTAL)\(", last)):
            try:
                *demands, total = (self.number(row, role) for row in rows if self.raw(row, role))
            except ValueError:
                return rows  # the error is raised again later, with its line
            if not last or not math.isclose(sum(demands), total):
                return rows
        note(f"line {rows[-1].line} holds totals, and is left out")
        return rows[:-1]

    def label(self, row: Row) -> str:
        """What a row calls itself; empty if it has no column for that."""
        with blaming(f"line {row.line}"):
            return self.name(row, "id") if "id" in self.columns else ""

    def location(self, row: Row) -> str:
        """Its id in a matrix."""
        return self.name(row, "location") or self.name(row, "place") or self.label(row)

    def ids(self, rows: list[Row], among: list[Row]) -> list[str]:
        """Without a column of ids, rows go by their number `among` all the orders."""
        if "id" not in self.columns:
            numbers = {row.line: number for number, row in enumerate(among, start=1)}
            return [str(numbers[row.line]) for row in rows]
        labels, lines = [self.label(row) for row in rows], dict[str, int]()
        taken, seen = set(labels), Counter[str]()
        for row, label in zip(rows, labels, strict=True):
            if not label:
                raise InputError(f"line {row.line}: the id is missing")
            if label in lines and not may_repeat(self.titles[self.columns["id"]]):
                raise InputError(
                    f"line {row.line}: the id {label} is repeated from line {lines[label]}"
                )
            id_ = label
            while id_ in lines or (id_ != label and id_ in taken):
                seen[label] += 1
                id_ = f"{label} ({seen[label] + 1})"
            lines[id_] = row.line
        if renamed := [f"{id_!r} (line {line})" for id_, line in lines.items() if id_ not in taken]:
            note(f"a customer has several orders, so the later ones are called {listed(renamed)}")
        return list(lines)

    def note_columns(self) -> None:
        self.note_remarks()
        unused = ", ".join(self.unused())
        note_amounts(self, self.measures)
        if unused:
            known = {
                *self.columns,
                *({"service"} & self.places.columns.keys() if self.places else ()),
            }
            missing = [role for role in ("id", "release", "service") if role not in known]
            lacking = f"no {' or '.join(missing)} column; " * bool(missing)
            note(f"{lacking}not used: {unused} (--column ROLE=TITLE names a column)")
