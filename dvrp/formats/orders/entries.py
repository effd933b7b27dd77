"""Rows as the requests and depots that a day is assembled from."""

from collections.abc import Sequence
from dataclasses import dataclass

from dvrp.formats.orders.amounts import read_amounts
from dvrp.formats.orders.depots import DepotRow
from dvrp.formats.orders.fields import read_fields
from dvrp.formats.orders.pickups import is_marked
from dvrp.formats.orders.places import place_of
from dvrp.formats.orders.sites import Directory
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written
from dvrp.formats.reading.entries import DepotEntry, Order
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Moment
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.timeline import Span, Timeline
from dvrp.problem import InputError, Pickup, Request


@dataclass(frozen=True)
class RowReader:
    """Reads a row of the orders, once the day's clock and places are settled."""

    orders: Orders
    directory: Directory
    timeline: Timeline
    is_clock: bool
    is_placed: bool
    options: ReadOptions
    vehicles: Sequence[str] = ()
    """The ids of the fleet's types."""

    def order(self, written: Written, id_: str) -> Order:
        orders, row, release = self.orders, written.row, written.release
        is_located = self.options.has_matrix or (orders.places and not orders.has_coordinates)
        location = orders.location(row) if is_located else id_
        is_timed = release is not None and (self.is_clock or not isinstance(release, Moment))
        pickup = self._pickup(written)
        with orders.at(row):
            sizes, collects = read_amounts(orders, row, orders.measures)
            if not pickup and (orders.is_collected or is_marked(orders.cell(row, "kind"))):
                sizes, collects = {}, sizes | {m: n for m, n in collects.items() if n}
            main, fields = orders.measures[0], read_fields(orders, row)
            request = Request(
                id_,
                *(place_of(orders, row) if self.is_placed else (0.0, 0.0)),
                sizes.pop(main, 0.0),
                self.timeline.place(release or 0.0) if is_timed else 0.0,
                orders.service(row, self.is_clock),
                *self.timeline.span(*written.window, "the window"),
                location=location if location not in ("", id_) else None,
                pickup=pickup,
                collect=collects.pop(main, 0.0),
                sizes=tuple(pair for pair in sizes.items() if pair[1]),
                collects=tuple(pair for pair in collects.items() if pair[1]),
                **fields | {"vehicles": self._as_in_fleet(fields.get("vehicles", ()))},
            )
        return Order(row.line, request)

    def depot(self, depot_row: DepotRow, hours: Span) -> DepotEntry:
        table, row, options = depot_row.table, depot_row.row, self.options
        if not row:
            return DepotEntry(*depot_row.place or (0.0, 0.0), depot_row.id)
        is_named = options.fleet or options.roads or options.has_matrix
        with table.blamed(), blaming(f"line {row.line}"):
            id_ = (table.location(row) if is_named else "") or "depot"
            x, y = place_of(table, row) if self.is_placed else (0.0, 0.0)
            is_timed = options.loading is None and self._has_service(table, row)
            loading = table.service(row, self.is_clock) if is_timed else 0.0
            if loading < 0:
                raise InputError(f"the loading time must be 0 or more, not {loading:g}")
            return DepotEntry(x, y, id_, loading, *self.timeline.span(*hours, "the depot's day"))

    def _pickup(self, written: Written) -> Pickup | None:
        if not (pickups := self.orders.pickups):
            return None
        with pickups.at(row := written.row):
            name = pickups.name(row, "location") if pickups.has(row, "location") else ""
            service = (
                pickups.service(row, self.is_clock) if self._has_service(pickups, row) else 0.0
            )
            window = self.timeline.span(*written.pickup_window, "the window")
            if not name and not pickups.has_own_place(row):
                if service or any(end is not None for end in written.pickup_window):
                    raise InputError(
                        "it has times but no place; give it one, as in pickup_lat and pickup_lon "
                        "or pickup_location, or empty them for goods from the depot"
                    )
                return None
            if not name and self.options.has_matrix:
                raise InputError("with a matrix it needs its id there, in a column pickup_location")
            if pickups.has_own_place(row) and self.is_placed:
                x, y = place_of(pickups, row)
            else:
                name, x, y = self.directory.site(name, self.is_placed)
            return Pickup(x, y, service, *window, name or None)

    def _as_in_fleet(self, names: Sequence[str]) -> tuple[str, ...]:
        """As the fleet spells them. Spaces part two names only if each is a vehicle's."""
        ids = {folded(id_): id_ for id_ in self.vehicles} if names else {}
        found: list[str] = []
        for name in names:
            words = [ids.get(folded(word), "") for word in name.split()]
            is_several = folded(name) not in ids and all(words)
            is_exact = name in self.vehicles
            found += words if is_several else [name if is_exact else ids.get(folded(name), name)]
        return tuple(found)

    @staticmethod
    def _has_service(orders: Orders, row: Row) -> bool:
        with orders.holder(row, "service") as (table, own):
            return any(map(str.isdigit, table.raw(own, "service")))
