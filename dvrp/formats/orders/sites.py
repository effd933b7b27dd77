"""Places that are named in a cell: a pickup's, and those where vehicles start and end."""

from collections.abc import Iterable, Sequence

from dvrp.formats.orders.amounts import amount_roles
from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.keys import spellings
from dvrp.formats.orders.names import OF_A_PLACE, PLACE_ROLES
from dvrp.formats.orders.places import given_place, has_places, place_of
from dvrp.formats.orders.table import Link, Orders
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, note
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Row
from dvrp.problem import InputError, Site


class Directory:
    """Finds the row that has an id: in a table of places, or else among the orders."""

    def __init__(self, orders: Orders, has_matrix: bool, known: Iterable[Site] = ()) -> None:
        """`known` are the places of a day that has been read already."""
        self._orders, self._has_matrix = orders, has_matrix
        self._known = {folded(site.id): site for site in known}
        self._indices: dict[Orders, dict[str, list[Row]]] = {}

    def row(self, name: str) -> Link | None:
        for table in (*self._orders.beside, self._orders):
            index = self._index(table)
            if rows := next((index[each] for each in spellings(name) if each in index), None):
                return Link(table, only_row(table, rows, name))
        return None

    def has_coordinates(self, name: str) -> bool:
        if not (link := self.row(name)):
            return False
        with link.table.holder(link.row, *PLACE_ROLES) as (table, row):
            return any(table.raw(row, role) for role in PLACE_ROLES)

    def site(self, name: str, is_placed: bool) -> Site:
        """The name may also be an id of the matrix, or two coordinates."""
        if link := self.row(name):
            table, row = link
            with table.blamed(), blaming(f"line {row.line}"):
                id_ = table.location(row) if self._has_matrix else table.label(row)
                return Site(id_, *place_of(table, row) if is_placed else (0.0, 0.0))
        if site := self._known.get(folded(name)):
            return site
        if self._has_matrix:
            return Site(name, 0.0, 0.0)
        if place := given_place(self._orders, name):
            return Site(name, *place)
        sources = " or ".join(["the orders", *(table.source for table in self._orders.beside)])
        hint = "; if another file has its coordinates, pass that as --places"
        raise InputError(f"{name!r} is no id in {sources}{hint * (not self._orders.beside)}")

    def link_pickups(self) -> None:
        """A place's row gives the window and the service that a pickup there lacks."""
        orders = self._orders
        if not (pickups := orders.pickups):
            return
        for row in orders.rows:
            name = "" if pickups.has_own_place(row) else pickups.shown(row, "location")
            link = self.row(name) if name else None
            if link and (link.table is not orders or self._is_just_a_place(link.row)):
                pickups.links[row.line] = link

    def _is_just_a_place(self, row: Row) -> bool:
        """With a matrix a place needs no row, so there only an amount of 0 shows it."""
        orders = self._orders
        has_goods = orders.has_goods(row) if orders.amount_roles else self._has_matrix
        return not (has_goods or orders.is_fetched(row))

    def _index(self, table: Orders) -> dict[str, list[Row]]:
        if table not in self._indices:
            self._indices[table] = rows_by_spelling(table, "id")
        return self._indices[table]


def rows_by_spelling(table: Orders, role: str) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {}
    for row in table.rows:
        for spelling in set(spellings(cell)) if (cell := table.raw(row, role)) else ():
            rows.setdefault(spelling, []).append(row)
    return rows


def only_row(places: Orders, rows: Sequence[Row], name: str) -> Row:
    """Ids that differ only in case are told apart where they can be."""
    rows = [row for row in rows if places.shown(row, "id") == name] or rows
    for row in rows[1:]:
        if any(places.raw(row, role) != places.raw(rows[0], role) for role in OF_A_PLACE):
            with places.blamed():
                raise InputError(
                    f"line {row.line}: the id {name} is repeated from line {rows[0].line}"
                )
    return rows[0]


def pickups_rows(orders: Orders) -> dict[int, str]:
    """The ids, by line, of the rows that are just pickups' places, and no orders."""
    links = orders.pickups.links.values() if orders.pickups else []
    return dict(sorted({(row.line, table.label(row)) for table, row in links if table is orders}))


def are_all_pairs(orders: Orders, rows: Sequence[Row]) -> bool:
    """Whether no order needs a depot."""
    collects = amount_roles(orders.measures, "collect").values()
    cells = (orders.raw(row, role) for row in rows for role in collects)
    return all(map(orders.is_fetched, rows)) and not any(cell.strip("0.,-") for cell in cells)


def has_all_coordinates(
    orders: Orders,
    directory: Directory,
    depot_rows: dict[str, DepotRow],
    ends: Sequence[str],
    options: ReadOptions,
) -> bool:
    """With a matrix a day has coordinates only if all its places have."""
    if not options.has_matrix:
        return True
    if not has_places(orders):
        return False
    names = list(ends)
    if pickups := orders.pickups:
        names += [pickups.shown(r, "location") for r in orders.rows if not pickups.has_own_place(r)]
    bare = [f"the depot {d.id}" for d in depot_rows.values() if not d.row and not d.place]
    bare += [
        name
        for name in dict.fromkeys(names)
        if name.strip("-") and not directory.has_coordinates(name)
    ]
    if bare:
        note(
            f"{bare[0]} has no coordinates, so the orders' are not used; "
            "for maps and stop lists with coordinates, give it a row"
        )
    return not bare
