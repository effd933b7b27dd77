"""Which rows of an orders file are depots."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from dvrp.formats.orders.places import Place, on_earth, split_pair
from dvrp.formats.orders.table import Orders
from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import folded, parse_number
from dvrp.formats.text.sheets import Row
from dvrp.problem import InputError

_DEPOT = re.compile(r"(?i)d[eé]p[oô]t[\s_-]*\d*")


class Yard(NamedTuple):
    """A depot: a row, or a place that `--depot` gives."""

    id: str
    row: Row | None = None
    place: Place | None = None


def order_rows(orders: Orders, wanted: str | None, homes: Sequence[str]) -> list[Row]:
    """All but the depots. `homes` are those that the fleet names."""
    taken = [row for name in (wanted, *homes) if name for row in _called(orders, name)]
    if not wanted or not _called(orders, wanted):
        taken += _called_depot(orders)
    lines = {row.line for row in taken}
    return orders.without_totals([row for row in orders.rows if row.line not in lines])


def find_yards(orders: Orders, wanted: str | None, homes: Sequence[str]) -> dict[str, Yard]:
    """By the name that the fleet uses, which is empty for the day's own depot.

    A name that no row has is left out, for the fleet's reader to blame on its line.
    """
    yards: dict[str, Yard] = {}
    for home in homes:
        if not home:
            yards[home] = _default_yard(orders, wanted, homes)
        elif rows := _called(orders, home):
            yards[home] = _only(orders, rows, f"the depot {home} is on line {rows[0].line} too")
    if wanted and all(homes):
        raise InputError("--depot is not used, as the fleet names every vehicle's depot")
    used = {yard.row.line: yard.row for yard in yards.values() if yard.row}
    for line, row in used.items():
        for role, remark in (("demand", "not served"), ("release", "not used")):
            if orders.cell(row, role).strip("0.,-"):
                note(f"line {line} is a depot, so its {role} is {remark}")
    if not wanted or not _called(orders, wanted):
        for row in _called_depot(orders):
            if all(row.cells != other.cells for other in used.values()):
                flag = "--depot" if wanted else "--fleet"
                note(f"{flag} takes the place of line {row.line}, which is left out")
    return yards


def _default_yard(orders: Orders, wanted: str | None, homes: Sequence[str]) -> Yard:
    several = "several depots need a --fleet that says whose each is"
    if wanted and (rows := _called(orders, wanted)):
        return _only(orders, rows, several)
    if wanted:
        return Yard("depot", place=_given_place(orders, wanted))
    rows = _called_depot(orders)
    if rows := [row for row in rows if orders.label(row) not in homes] or rows:
        return _only(orders, rows, several)
    raise InputError("there is no row with the id 'depot'; add one, or pass --depot")


def _given_place(orders: Orders, text: str) -> Place:
    if not (pair := split_pair(text)):
        raise InputError(f"the depot {text!r} is neither a row's id nor two coordinates")
    if orders.is_geographic:
        return on_earth(*pair)
    x, y = (parse_number(part.replace(",", "."), "the depot's place") for part in pair)
    return x, y


def _only(orders: Orders, rows: list[Row], otherwise: str) -> Yard:
    if others := [row for row in rows if row.cells != rows[0].cells]:
        raise InputError(f"line {others[0].line}: {otherwise}")
    return Yard(orders.label(rows[0]), rows[0])


def _called(orders: Orders, name: str) -> list[Row]:
    exact = [row for row in orders.rows if name in (orders.cell(row, "id"), orders.label(row))]
    return exact or [row for row in orders.rows if folded(orders.label(row)) == folded(name)]


def _called_depot(orders: Orders) -> list[Row]:
    return [row for row in orders.rows if _DEPOT.fullmatch(orders.cell(row, "id"))]
