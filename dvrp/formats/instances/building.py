"""From a benchmark's depots, customers and vehicles to a day, whichever format listed them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from dvrp.formats.reading.assembly import assemble
from dvrp.formats.reading.entries import DepotEntry, Entry, Stationed
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.files import blaming
from dvrp.problem import Depot, Goods, InputError, Instance, Matrix, VehicleType
from dvrp.problem.errors import require_positive


class Vehicles(NamedTuple):
    """A group of identical vehicles, as a file lists it. `number` is None if it is unlimited."""

    line: int
    number: int | None
    depot: str
    capacity: float
    max_duration: float = math.inf
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    max_distance: float = math.inf
    customers: frozenset[str] | None = None
    """The only ones that they may serve."""


def build_day(
    name: str,
    depots: Sequence[Entry],
    customers: Sequence[Entry],
    fleet: Sequence[Vehicles],
    options: ReadOptions,
    *,
    reloads: bool = False,
    matrix: Matrix | None = None,
    goods: Goods = Goods.STOCK,
) -> Instance:
    """A depot's window is its hours, and its service time is for loading."""
    _require_sound(depots, customers, fleet)
    opens = min(depot.earliest for depot in depots)
    closes = max(depot.latest for depot in depots)
    hours = Hours(opens, closes, is_clock=False) if closes < math.inf else None
    first, *others = by_type(fleet).values()
    is_plain = not others and first == Vehicles(*first[:2], depots[0].id, first.capacity)
    is_static = not any(customer.release > opens for customer in customers)
    day = assemble(
        name,
        [_depot_entry(depot, options) for depot in depots],
        customers,
        options,
        capacity=first.capacity if is_plain else None,
        vehicles=first.number if is_plain else None,
        types=() if is_plain else [_type(*named) for named in by_type(fleet).items()],
        reloads=reloads,
        hours=hours,
        matrix=matrix,
        goods=goods,
        default_cutoff=0.0 if is_static and goods is Goods.STOCK else 1.0,
    )
    if is_static and day.orders_until is None:
        return replace(day, orders_until=day.depot.opens)
    return day


def by_type(fleet: Sequence[Vehicles]) -> dict[str, Vehicles]:
    """Only neighbours are joined, so that a `.sol` file's route k stays vehicle k's."""
    groups = [list(group) for _, group in groupby(fleet, lambda vehicles: vehicles[2:])]
    return {
        f"type-{n}": group[0]._replace(number=sum(v.number or 0 for v in group) or None)
        for n, group in enumerate(groups, start=1)
    }


def require_distinct(nodes: Sequence[Entry]) -> None:
    lines: dict[str, int] = {}
    for node in sorted(nodes, key=lambda node: node.line):
        if lines.setdefault(node.id, node.line) != node.line:
            raise InputError(f"line {node.line}: the id {node.id} is on line {lines[node.id]} too")


def _require_sound(
    depots: Sequence[Entry], customers: Sequence[Entry], fleet: Sequence[Vehicles]
) -> None:
    require_distinct([*depots, *customers])
    for vehicles in fleet:
        with blaming(f"line {vehicles.line}"):
            require_positive("the capacity", vehicles.capacity)
            if vehicles.number == 0:
                raise InputError("there are no vehicles")
            if vehicles.depot not in (depot.id for depot in depots):
                raise InputError(f"a vehicle's depot is {vehicles.depot}, which is not a depot")
    for depot in depots:
        with blaming(f"line {depot.line}"):
            if depot.size or depot.collect:
                raise InputError(f"the depot {depot.id} has a demand")
            if all(vehicles.depot != depot.id for vehicles in fleet):
                raise InputError(f"the depot {depot.id} has no vehicle")
            Depot(depot.x, depot.y, depot.earliest, min(depot.latest, 1e300), depot.service)


def _depot_entry(depot: Entry, options: ReadOptions) -> DepotEntry:
    own_hours = () if options.day else (depot.earliest, depot.latest)
    return DepotEntry(depot.x, depot.y, depot.id, depot.service, *own_hours)


def _type(id_: str, vehicles: Vehicles) -> Stationed:
    with blaming(f"line {vehicles.line}"):
        kind = VehicleType(
            id_,
            vehicles.capacity,
            vehicles.number,
            max_duration=vehicles.max_duration,
            fixed_cost=vehicles.fixed_cost,
            distance_cost=vehicles.distance_cost,
            max_distance=vehicles.max_distance,
        )
    return Stationed(kind, vehicles.depot)
