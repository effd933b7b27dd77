"""VRPLIB's fleets, as PyVRP's dialect has them: one value for all, or a section with a row each."""

import math
from collections.abc import Sequence

from dvrp.formats.instances.building import Vehicles
from dvrp.formats.instances.keywords import Document, identifier, in_number_order
from dvrp.formats.text.numbers import show_number
from dvrp.problem import InputError

_DEFAULTS = {
    "VEHICLES_MAX_DURATION": math.inf,
    "VEHICLES_FIXED_COST": 0.0,
    "VEHICLES_UNIT_DISTANCE_COST": 1.0,
}
RELOADS = "VEHICLES_RELOAD_DEPOT_SECTION"
_HOMES = "VEHICLES_DEPOT_SECTION"
_SECTIONS = ("CAPACITY_SECTION", _HOMES, RELOADS, *(f"{key}_SECTION" for key in _DEFAULTS))
FLEET_KEYS = {*_DEFAULTS, *_SECTIONS}
"""The keys that describe a fleet, besides `VEHICLES` and `CAPACITY`."""


def read_fleet(document: Document, depots: Sequence[str]) -> list[Vehicles]:
    number = document.count("VEHICLES") if "VEHICLES" in document.header else None
    tables = {key: document.table(key, 1) for key in _SECTIONS if key in document.sections}
    if len(depots) > 1 and _HOMES not in tables and (number or tables):
        raise document.error("DEPOT_SECTION", f"several depots, and no {_HOMES} to share the fleet")

    def vehicles(line: int, count: int | None, depot: str, id_: str = "") -> Vehicles:
        def value(key: str) -> float:
            if table := tables.get(f"{key}_SECTION"):
                return table.values[id_][0]
            is_left_out = key in _DEFAULTS and key not in document.header
            return _DEFAULTS[key] if is_left_out else document.number(key)

        return Vehicles(line, count, depot, *map(value, ("CAPACITY", *_DEFAULTS)))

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
        return identifier(show_number(tables[key].values[id_][0])) if key in tables else default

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
