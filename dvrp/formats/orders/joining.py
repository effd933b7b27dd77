"""Orders that name their places, joined to the table that has those."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.columns import OF_A_PLACE, is_placed
from dvrp.formats.orders.names import GUESSES, NAMES, PLACE_KEY
from dvrp.formats.orders.table import Orders
from dvrp.formats.text.files import blaming, in_other_file, note
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.table import as_shown
from dvrp.formats.text.titles import NONE, candidates, is_called, show_titles, split_title, titled
from dvrp.problem import InputError

_DEPOTS = re.compile(r"(?i)d[eé]p[oô]t|warehouse|\bhubs?\b")
_ANY_KEY = "id no nr num number code key ref reference name"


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


class Key(NamedTuple):
    """Two columns that hold the same ids. The better pair is the greater."""

    has_same_title: bool
    names_a_place: bool
    is_unique: bool
    matches: int
    own: int
    other: int


def holds_depots(name: str) -> bool:
    return bool(_DEPOTS.search(name))


def open_orders(tables: Tables, options: ReadOptions) -> Orders:
    if not tables.places:
        return Orders(tables.orders, options)
    # A title that `--column` gives may be in either table.
    elsewhere = {
        role
        for role, title in (options.column or {}).items()
        if role in OF_A_PLACE and not titled(tables.orders.header.cells, title)
        if any(titled(places.sheet.header.cells, title) for places in tables.places)
    }
    own = {role: t for role, t in (options.column or {}).items() if role not in elsewhere}
    orders = Orders(tables.orders, replace(options, column=own), needs_places=False)
    keys = [
        (key, p)
        for p in tables.places
        if not p.are_depots and (key := find_key(orders.sheet, p.sheet, options))
    ]
    key, joined = max(keys, key=lambda pair: pair[0][:4], default=(None, None))
    if not key and not (options.has_matrix or is_placed(orders.titles, options)):
        raise InputError(
            f"no column of {show_titles(orders.titles)} has the ids of the places in "
            f"{tables.places[0].source}; name it, as in --column location=Customer"
        )
    for places in tables.places:
        table = _table(places, key.other if key and places is joined else None, options)
        if orders.has_coordinates and orders.is_geographic != table.is_geographic:
            raise InputError(
                f"{places.source} must give places as the orders do: lat and lon, or x and y"
            )
        orders.is_geographic = table.is_geographic
        orders.beside.insert(0 if places.are_depots else len(orders.beside), table)
        if key and places is joined:
            _join(orders, table, key)
    return orders


def find_key(orders: Sheet, places: Sheet, options: ReadOptions) -> Key | None:
    """Orders and customers may both be numbered from 1, so a column that names a place wins."""
    return max(_keys(orders, places, options), key=lambda key: key[:4], default=None)


def _keys(orders: Sheet, places: Sheet, options: ReadOptions) -> Iterator[Key]:
    own_titles, titles, named = orders.header.cells, places.header.cells, options.column or {}
    chosen = titled(own_titles, named.get("location", "")) if "location" in named else []
    ids = titled(own_titles, named["id"]) if "id" in named else []
    first = next(index for index, title in enumerate(titles) if title)
    for other, title in enumerate(titles):
        if not title or (_is_measure(title) and not _is_key(title)):
            continue
        cells = [cell for cell in places.column(other) if cell]
        known = {spelling for cell in cells for spelling in _spellings(cell)}
        is_unique = len(set(cells)) == len(cells)
        for own, own_title in enumerate(own_titles):
            is_alike = split_title(own_title) == split_title(title)
            is_own_key = own in (*chosen, *ids) or _is_key(own_title)
            is_pair = (is_alike and is_unique) or (
                is_own_key and (_is_key(title) or other == first)
            )
            if not is_pair or (chosen and own not in chosen):
                continue
            if matches := sum(not known.isdisjoint(_spellings(c)) for c in orders.column(own) if c):
                is_same = (
                    is_alike and (is_own_key or other == first) and not is_called(title, _ANY_KEY)
                )
                is_place = is_same or is_called(own_title, PLACE_KEY)
                yield Key(is_same, is_place, is_unique, matches, own, other)


def _is_key(title: str) -> bool:
    is_id = any(candidates([title], "id", names) for names in (NAMES, GUESSES))
    return is_id or is_called(title, f"{_ANY_KEY} {PLACE_KEY}")


def _is_measure(title: str) -> bool:
    return any(candidates([title], role, NAMES) for role in NAMES)


def _spellings(cell: str) -> tuple[str, str]:
    """A worksheet may show 7 as 00007 in one table alone, and pandas writes it as 7.0."""
    return folded(as_shown(cell)), re.sub(r"^'|(?<=\d)\.0$", "", folded(cell))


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
    rows: dict[str, list[Row]] = {}
    for row, cell in zip(places.rows, places.sheet.column(key.other), strict=True):
        for spelling in set(_spellings(cell)) if cell else ():
            rows.setdefault(spelling, []).append(row)
    orders.places = places
    orders.columns["place"] = key.own
    for row in orders.rows:
        with blaming(f"line {row.line}"):
            name = orders.raw(row, "place") or orders.raw(row, "id") * (
                not orders.raw(row, "demand").strip("0")
            )
        if found := next((rows[each] for each in _spellings(name) if each in rows), None):
            orders.links[row.line] = _only(places, found, as_shown(name))
    with in_other_file(places.source):
        places.note_remarks()
        unused = ", ".join(places.unused())
        note(
            f"the orders' {orders.title('place')!r} is looked up under {places.title('id')!r}"
            + f"; not used: {unused}" * bool(unused)
        )


def _only(places: Orders, rows: list[Row], name: str) -> Row:
    """Ids that differ only in case are told apart where they can be."""
    rows = [row for row in rows if as_shown(places.raw(row, "id")) == name] or rows
    for row in rows[1:]:
        if any(places.raw(row, role) != places.raw(rows[0], role) for role in OF_A_PLACE):
            with in_other_file(places.source):
                raise InputError(
                    f"line {row.line}: the id {name} is repeated from line {rows[0].line}"
                )
    return rows[0]
