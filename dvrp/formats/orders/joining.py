"""Orders that name their places, joined to the table that has those."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dvrp.formats.orders.amounts import Measures
from dvrp.formats.orders.keys import Key, find_key, spellings
from dvrp.formats.orders.names import DEPOTS_SHEET, NAMES, OF_A_PLACE, ORDERS_SHEET, PICKUP
from dvrp.formats.orders.sites import only_row, rows_by_spelling
from dvrp.formats.orders.table import Link, Orders
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import in_other_file, note
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.table import as_shown
from dvrp.formats.text.titles import NONE, show_titles, titled
from dvrp.problem import InputError


class Places(NamedTuple):
    """A table with coordinates, beside the orders."""

    name: str
    """Of its sheet, or else of its file."""
    source: str
    """What errors and notes call it."""
    sheet: Sheet

    @property
    def are_depots(self) -> bool:
        return holds_depots(self.name)


class Tables(NamedTuple):
    orders: Sheet
    places: Sequence[Places] = ()


def holds_depots(name: str) -> bool:
    is_shared = re.search(ORDERS_SHEET, name) or re.search("(?i)customer|client|shop|store", name)
    return bool(re.search(DEPOTS_SHEET, name)) and not is_shared


def open_orders(tables: Tables, options: ReadOptions, measures: Measures) -> Orders:
    if not tables.places:
        return Orders(tables.orders, options, measures)
    # A title that `--column` gives may be in either table.
    elsewhere = {
        role
        for role, title in (options.column or {}).items()
        if role in OF_A_PLACE and not titled(tables.orders.header.cells, title)
        if any(titled(places.sheet.header.cells, title) for places in tables.places)
    }
    own = {role: t for role, t in (options.column or {}).items() if role not in elsewhere}
    orders = Orders(tables.orders, replace(options, column=own), measures, needs_places=False)
    # Beside pickups that are named, orders that have coordinates name no place of their own.
    fetched_at = orders.columns.get(PICKUP + "location")
    is_joined = fetched_at is None or not orders.has_coordinates
    named = orders.columns.get("location") if fetched_at is not None else None
    keys = [
        (key, p)
        for p in tables.places
        if is_joined and not p.are_depots
        if (key := find_key(orders.sheet, p.sheet, options, named))
    ]
    key, joined = max(keys, key=lambda pair: pair[0].merit(), default=(None, None))
    if not key and orders.rows and not (options.has_matrix or orders.has_coordinates):
        raise InputError(
            f"no column of {show_titles(orders.titles)} has the ids of the places in "
            f"{tables.places[0].source}; name it, as in --column location=Customer"
        )
    for places in tables.places:
        own_key = key if places is joined else None
        if not own_key and fetched_at is not None:
            own_key = find_key(orders.sheet, places.sheet, options, fetched_at)
        table = _table(places, own_key and own_key.other, options)
        if orders.has_coordinates and orders.is_geographic != table.is_geographic:
            raise InputError(
                f"{places.source} must give places as the orders do: lat and lon, or x and y"
            )
        orders.is_geographic = table.is_geographic
        orders.beside.insert(0 if places.are_depots else len(orders.beside), table)
        if key and places is joined:
            _join(orders, table, key)
    return orders


def _table(places: Places, key: int | None, options: ReadOptions) -> Orders:
    header = places.sheet.header.cells
    named = {role: NONE for role in NAMES if role not in (*OF_A_PLACE, "id")}
    named |= {
        role: title
        for role, title in (options.column or {}).items()
        if role in OF_A_PLACE and (title.lower() == NONE or titled(header, title))
    }
    named |= {} if key is None else {"id": header[key]}
    with in_other_file(places.source):
        table = Orders(places.sheet, replace(options, column=named, decimal=None))
        table.decimal = table.shown_mark() or options.decimal or table.decimal
        table.source, table.holds_depots = places.source, places.are_depots
        table.require_whole(table.rows)
    return table


def _join(orders: Orders, places: Orders, key: Key) -> None:
    rows = rows_by_spelling(places, "id")
    orders.places = places
    orders.columns["place"] = key.own
    for row in orders.rows:
        name = orders.raw(row, "place")
        if not name and not orders.raw(row, "demand").strip("0"):  # a depot's row has just its id
            name = orders.raw(row, "id")
        if found := next((rows[each] for each in spellings(name) if each in rows), None):
            orders.links[row.line] = Link(places, only_row(places, found, as_shown(name)))
    with in_other_file(places.source):
        places.note_remarks()
        unused = ", ".join(places.unused())
        note(
            f"the orders' {orders.title('place')!r} is looked up under {places.title('id')!r}"
            + f"; not used: {unused}" * bool(unused)
        )
