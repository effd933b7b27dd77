"""VRPLIB's fleets, as PyVRP's dialect has them: one value for all, or a section with a row each."""

import math
from collections.abc import Sequence

from dvrp.formats.instances.building import Vehicles, by_type
from dvrp.formats.instances.keywords import Document, identifier, in_number_order
from dvrp.formats.reading.entries import Entry
from dvrp.formats.text.numbers import show_number
from dvrp.problem import InputError

_DEFAULTS = {
    "VEHICLES_MAX_DURATION": math.inf,
    "VEHICLES_FIXED_COST": 0.0,
    "VEHICLES_UNIT_DISTANCE_COST": 1.0,
    "VEHICLES_MAX_DISTANCE": math.inf,
}
RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION"
_HOMES = "VEHICLES_DEPOT_SECTION"
_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
_SECTIONS = ("CAPACITY_SECTION", _HOMES, RELOADS, *(f"{key}_SECTION" for key in _DEFAULTS))
FLEET_KEYS = {*_DEFAULTS, *_SECTIONS, _ALLOWED}
"""The keys that describe a fleet, besides `VEHICLES` and `CAPACITY`."""


def read_fleet(document: Document, depots: Sequence[str], is_tour: bool) -> list[Vehicles]:
    """A tour need not list its one vehicle, which carries nothing."""
    number = document.count("VEHICLES") if "VEHICLES" in document.header else int(is_tour) or None
    is_empty = is_tour and "DEMAND_SECTION" not in document.sections
    defaults = _DEFAULTS | ({"CAPACITY": 1.0} if is_empty else {})
    tables = {key: document.table(key, 1) for key in _SECTIONS if key in document.sections}
    if _ALLOWED in document.sections:
        tables[_ALLOWED] = document.table(_ALLOWED, None)
    if len(depots) > 1 and _HOMES not in tables and (number or tables):
        raise document.error("DEPOT_SECTION", f"several depots, and no {_HOMES} to share the fleet")

    def vehicles(line: int, count: int | None, depot: str, id_: str = "") -> Vehicles:
        def value(key: str) -> float:
            if table := tables.get(f"{key}_SECTION"):
                return table.values[id_][0]
            is_left_out = key in defaults and key not in document.header
            return defaults[key] if is_left_out else document.number(key)

        capacity, longest, fixed, rate, reach = map(value, ("CAPACITY", *_DEFAULTS))
        allowed = frozenset(map(_id, tables[_ALLOWED].values[id_])) if _ALLOWED in tables else None
        return Vehicles(line, count, depot, capacity, longest, fixed, rate, reach, allowed)

    if not tables:
        line = document.lines.get("VEHICLES" if number == 0 else "CAPACITY", 0)
        return [vehicles(line, number, depot) for depot in depots]

    longest = max(tables.values(), key=lambda table: len(table.values))
    if not longest.values or number not in (None, len(longest.values)):
        raise document.error(
            longest.name, f"{longest.name} has {len(longest.values)} rows, not one for each vehicle"
        )
    ids = in_number_order(list(longest.values))
    for table in tables.values():
        table.cover(ids, "row", owner="vehicle")

    def node(key: str, id_: str, default: str) -> str:
        return _id(tables[key].values[id_][0]) if key in tables else default

    fleet = []
    for id_ in ids:
        home = node(_HOMES, id_, depots[0])
        if node(RELOADS, id_, home) != home:
            raise InputError(
                f"line {tables[RELOADS].lines[id_]}: vehicle {id_} reloads away from its depot: "
                "dvrp does not model that"
            )
        fleet.append(vehicles(tables.get(_HOMES, longest).lines[id_], 1, home, id_))
    return fleet


def with_allowed_vehicles(
    document: Document, depots: list[Entry], customers: list[Entry], fleet: Sequence[Vehicles]
) -> list[Entry]:
    """The file lists each vehicle's customers, where a request lists its types of vehicle."""
    if _ALLOWED not in document.sections:
        return customers
    table, known = document.table(_ALLOWED, None), {node.id for node in (*depots, *customers)}
    for id_, numbers in table.values.items():
        for stranger in sorted(set(map(_id, numbers)) - known):
            raise InputError(f"line {table.lines[id_]}: there is no customer {stranger}")
    types = by_type(fleet)

    def allowed(customer: Entry) -> Entry:
        own = tuple(id_ for id_, kind in types.items() if customer.id in (kind.customers or ()))
        if not own:
            raise document.error(_ALLOWED, f"no vehicle may serve the customer {customer.id}")
        return customer._replace(vehicles=own if len(own) < len(types) else ())

    return list(map(allowed, customers))


def _id(number: float) -> str:
    return identifier(show_number(number))
