"""Which rows of an orders file are depots."""

import re
import shlex
from collections.abc import Collection, Sequence
from typing import NamedTuple

from dvrp.formats.orders.places import Place, given_place, split_pair
from dvrp.formats.orders.table import Orders
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import folded, is_number
from dvrp.formats.text.sheets import Row
from dvrp.problem import InputError

_DEPOT = re.compile(r"(?i)d[eé]p[oô]t[\s_-]*\d*")
_LIKE_A_DEPOT = re.compile(r"(?i)\b(d[eé]p[oô]t|warehouse)\b")


class DepotRow(NamedTuple):
    """A depot: a row of some table, a place that `--depot` gives, or just an id of a matrix."""

    id: str
    table: Orders
    row: Row | None = None
    place: Place | None = None


def order_rows(orders: Orders, wanted: str | None, homes: Sequence[str]) -> list[Row]:
    """All but the depots. `homes` are the places that the fleet names."""
    taken = [row for name in (wanted, *homes) if name for row in _called(orders, name)]
    if not wanted or not _called(orders, wanted):
        taken += _called_depot(orders)
    lines = {row.line for row in taken}
    return orders.without_totals([row for row in orders.rows if row.line not in lines])


def find_depot_rows(
    orders: Orders, options: ReadOptions, homes: Sequence[str], spare: str = ""
) -> dict[str, DepotRow]:
    """By the name that the fleet uses, which is empty for the day's own depot.

    A name that no row has is left out, for the fleet's reader to blame on its line.
    `spare` stands in as the depot of a day that needs none.
    """
    depot_rows, wanted = dict[str, DepotRow](), options.depot
    for home in homes:
        if not home:
            depot_rows[home] = _default_row(orders, options, homes, spare)
        elif depot_row := _named_row(orders, home, f"the depot {home} is on line {{line}} too"):
            depot_rows[home] = depot_row
        elif options.has_matrix:
            depot_rows[home] = DepotRow(home, orders)
    if wanted and all(homes):
        raise InputError("--depot is not used, as the fleet names every vehicle's depot")
    used = {
        depot_row.row.line: depot_row.row
        for depot_row in depot_rows.values()
        if depot_row.row and depot_row.table is orders
    }
    for line, row in used.items():
        for role, remark in (("demand", "not served"), ("release", "not used")):
            if orders.raw(row, role).strip("0.,-"):
                note(f"line {line} is a depot, so its {role} is {remark}")
    if not wanted or not _called(orders, wanted):
        for row in _called_depot(orders):
            if all(row.cells != other.cells for other in used.values()):
                flag = "--depot" if wanted else "--fleet"
                note(f"{flag} takes the place of line {row.line}, which is left out")
    return depot_rows


def note_ends(orders: Orders, ends: Sequence[str], depots: Collection[DepotRow]) -> None:
    """`ends` are the names of the places where vehicles start or end."""
    for row in (row for name in ends for row in _called(orders, name)):
        if orders.has_goods(row) and all(row is not depot.row for depot in depots):
            note(f"line {row.line} is where a vehicle starts or ends, so its goods are not carried")


def _default_row(
    orders: Orders, options: ReadOptions, homes: Sequence[str], spare: str
) -> DepotRow:
    several = "several depots need a --fleet that says whose each is"
    if wanted := options.depot:
        if depot_row := _named_row(orders, wanted, several):
            return depot_row
        if options.has_matrix and not all(map(is_number, split_pair(wanted) or ["?"])):
            return DepotRow(wanted, orders)
        if not (place := given_place(orders, wanted)):
            raise InputError(f"the depot {wanted!r} is neither a row's id nor two coordinates")
        return DepotRow("depot", orders, place=place)
    for table in (orders, *orders.beside):
        rows = table.rows if table.holds_depots else _called_depot(table)
        if rows := [row for row in rows if table.label(row) not in homes] or rows:
            return _only(table, rows, several)
    if spare and (depot_row := _named_row(orders, spare, several)):
        return depot_row
    if options.has_matrix:
        return DepotRow(spare or "depot", orders)
    raise InputError(
        f"there is no row with the id 'depot'; add one, or pass --depot{_hint(orders)}"
    )


def _named_row(orders: Orders, name: str, if_several: str) -> DepotRow | None:
    for table in (orders, *orders.beside):
        if rows := _called(table, name):
            return _only(table, rows, if_several.replace("{line}", str(rows[0].line)))
    return None


def _hint(orders: Orders) -> str:
    """Suggest a `--depot`, if exactly one row has a cell that looks like a depot's."""
    rows = [row for row in orders.rows if any(_LIKE_A_DEPOT.search(cell) for cell in row.cells)]
    label = orders.raw(rows[0], "id") if len(rows) == 1 else ""
    return f" (--depot {shlex.quote(label)}, if it is line {rows[0].line})" if label else ""


def _only(orders: Orders, rows: list[Row], otherwise: str) -> DepotRow:
    with orders.blamed():
        if others := [row for row in rows if row.cells != rows[0].cells]:
            raise InputError(f"line {others[0].line}: {otherwise}")
        return DepotRow(orders.label(rows[0]), orders, rows[0])


def _called(orders: Orders, name: str) -> list[Row]:
    """The rows with this id. An order is skipped if the id is a place's and it goes elsewhere."""
    with orders.blamed():
        rows = [row for row in orders.rows if name in (orders.raw(row, "id"), orders.label(row))]
        rows = rows or [row for row in orders.rows if folded(orders.label(row)) == folded(name)]
    if orders.places and _called(orders.places, name):
        return [row for row in rows if folded(orders.raw(row, "place")) in ("", folded(name))]
    return rows


def _called_depot(orders: Orders) -> list[Row]:
    return [row for row in orders.rows if _DEPOT.fullmatch(orders.raw(row, "id"))]
