"""VRPLIB, the format of CVRPLIB, with the sections that PyVRP's instances add.

The `vrplib` package drops ids and line numbers, which plans and messages need, so files go
through our own scanner.
"""

import math

from dvrp.formats.instances.backhauls import delivering_first
from dvrp.formats.instances.building import build_day
from dvrp.formats.instances.keywords import MATRIX, Document, in_number_order, scan
from dvrp.formats.instances.nodes import read_nodes
from dvrp.formats.instances.vehicles import FLEET_KEYS, RELOADS, read_fleet, with_allowed_vehicles
from dvrp.formats.instances.weights import read_weights
from dvrp.formats.reading.assembly import assemble
from dvrp.formats.reading.entries import DepotEntry, Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.numbers import is_number
from dvrp.problem import Goods, InputError, Instance, Matrix
from dvrp.problem.instance import MAX_REQUESTS

_KNOWN = {
    *("NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "SERVICE_TIME_SECTION"),
    *("RELEASE_TIME_SECTION", "TIME_WINDOW_SECTION", "DISPLAY_DATA_SECTION", MATRIX, *FLEET_KEYS),
    *("BACKHAUL_SECTION", "PRIZE_SECTION"),
}
_PAIRS, _SECOND_CAPACITY = (
    "paired pickups and deliveries, not in Li and Lim's format",
    "a second capacity",
)
_UNMODELLED = {
    "PICKUP_AND_DELIVERY_SECTION": _PAIRS,
    "CAPACITY_VOL": _SECOND_CAPACITY,
    "VEHICLES_MAX_RELOADS": "a limit on the number of trips",
}
_TYPES = ("", "VRP", "CVRP", "DVRP", "DCVRP", "ACVRP", "MDVRP", "HFVRP", "HVRP", "MTVRP")
_TOURS = ("TSP", "ATSP")
_LOADED, _BACKHAULS = "MTVRPTWR", "VRPB"
_ONE_TRIP = (*_TOURS, _BACKHAULS, "VRPSPD", "PCVRP")


def parse_vrplib(text: str, name: str, options: ReadOptions) -> Instance:
    document = scan(text, {"DIMENSION": MAX_REQUESTS + 1})
    _refuse_unmodelled(document)
    name, kind = document.text("NAME") or name, _kind(document)
    depots, customers = read_nodes(document, has_matrix := _has_matrix(document), kind in _TOURS)

    home = depots[0]
    has_windows = any(c.earliest > home.earliest or c.latest < home.latest for c in customers)
    has_fleet = len(depots) > 1 or bool(FLEET_KEYS & document.lines.keys())
    longest = document.number("DISTANCE") if "DISTANCE" in document.header else math.inf
    # All vehicles may leave at opening time, so DISTANCE is the day's length.
    if not (has_windows or has_fleet):
        depots, longest = (
            [home._replace(latest=min(home.latest, home.earliest + longest))],
            math.inf,
        )
    if not has_windows and len(depots) == 1:
        customers = [c._replace(earliest=-math.inf, latest=math.inf) for c in customers]
    is_single_trip = has_windows or has_fleet or kind in _ONE_TRIP
    if not (is_single_trip or has_matrix or kind == _LOADED):
        return _plain_day(document, name, depots[0], customers, options)

    matrix, ids = None, in_number_order([node.id for node in sorted([*depots, *customers])])
    if has_matrix:
        matrix = Matrix(ids, weights := read_weights(document, ids), weights)
    fleet = read_fleet(document, [depot.id for depot in depots], kind in _TOURS)
    is_multi_trip = kind.startswith("MT") or RELOADS in document.sections
    day = build_day(
        name,
        depots,
        with_allowed_vehicles(document, depots, customers, fleet),
        [vehicles._replace(max_duration=min(vehicles.max_duration, longest)) for vehicles in fleet],
        options,
        reloads=is_multi_trip or not is_single_trip,
        matrix=matrix,
        goods=Goods.LOADED if kind == _LOADED else Goods.STOCK,
    )
    if kind != _BACKHAULS:
        return day
    if both := next((c for c in customers if c.size and c.collect), None):
        raise InputError(
            f"line {both.line}: {both.id} has a demand and a backhaul, which needs TYPE: VRPSPD"
        )
    return delivering_first(day)


def _kind(document: Document) -> str:
    """Some of TSPLIB's files name an author after it."""
    return document.text("TYPE").partition("(")[0].strip().upper()


def _plain_day(
    document: Document, name: str, depot: Entry, customers: list[Entry], options: ReadOptions
) -> Instance:
    """The paper's kind: vehicles reload in no time, and wait for orders until they are due."""
    hours = Hours(depot.earliest, depot.latest, is_clock=False)
    return assemble(
        name,
        [DepotEntry(depot.x, depot.y)],
        customers,
        options,
        capacity=document.number("CAPACITY"),
        vehicles=document.count("VEHICLES") if "VEHICLES" in document.header else None,
        hours=hours if hours.closes < math.inf else None,
        default_cutoff=1.0 if any(customer.release for customer in customers) else 0.0,
    )


def _has_matrix(document: Document) -> bool:
    weights = document.text("EDGE_WEIGHT_TYPE").upper()
    if weights not in ("", "EXPLICIT") and MATRIX in document.sections:
        raise document.error(MATRIX, f"a matrix, though EDGE_WEIGHT_TYPE is {weights}")
    return weights == "EXPLICIT" or MATRIX in document.sections


def _refuse_unmodelled(document: Document) -> None:
    causes = dict(_UNMODELLED)
    weights, kind = document.text("EDGE_WEIGHT_TYPE").upper(), _kind(document)
    if weights not in ("", "EUC_2D", "EXACT_2D", "EXPLICIT"):
        causes["EDGE_WEIGHT_TYPE"] = f"distances of the type {weights}"
    if kind not in (*_TYPES, *_ONE_TRIP, _LOADED) and not kind.endswith("VRPTW"):
        causes["TYPE"] = _PAIRS if kind.startswith("PDP") else f"a problem of the type {kind}"
    if len(document.text("CAPACITY").split()) > 1 and not is_number(document.text("CAPACITY")):
        causes["CAPACITY"] = _SECOND_CAPACITY
    for key in ("DEMAND_SECTION", "CAPACITY_SECTION"):
        if (rows := document.sections.get(key)) and all(len(row.cells) > 2 for row in rows):
            causes[key] = _SECOND_CAPACITY
    if any(len(row.cells) != 2 for row in document.sections.get(RELOADS, [])):
        causes[RELOADS] = "a choice of depots to reload at, or none"
    document.refuse_unknown(_KNOWN, causes)
