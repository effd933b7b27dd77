"""VRPLIB, the format of CVRPLIB, with the sections that PyVRP's instances add.

The `vrplib` package drops ids and line numbers, which plans and messages need, so files go
through our own scanner.
"""

import math

from dvrp.formats.instances.building import build_day
from dvrp.formats.instances.keywords import MATRIX, Document, identifier, in_number_order, scan
from dvrp.formats.instances.vehicles import FLEET_KEYS, RELOADS, read_fleet
from dvrp.formats.instances.weights import read_weights
from dvrp.formats.reading.assembly import DepotEntry, Entry, assemble
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import is_number
from dvrp.problem import Goods, InputError, Instance, Matrix
from dvrp.problem.errors import require_span
from dvrp.problem.instance import MAX_REQUESTS

_KNOWN = {
    *("NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "SERVICE_TIME_SECTION"),
    *("RELEASE_TIME_SECTION", "TIME_WINDOW_SECTION", "DISPLAY_DATA_SECTION", MATRIX, *FLEET_KEYS),
}
_PAIRS, _SECOND_CAPACITY = "paired pickups and deliveries", "a second capacity"
_UNMODELLED = {
    "BACKHAUL_SECTION": "pickups",
    "PICKUP_AND_DELIVERY_SECTION": _PAIRS,
    "PRIZE_SECTION": "optional requests",
    "CAPACITY_VOL": _SECOND_CAPACITY,
    "VEHICLES_ALLOWED_CLIENTS_SECTION": "customers whom only some vehicles may serve",
    "VEHICLES_MAX_DISTANCE": "a limit on a vehicle's distance",
    "VEHICLES_MAX_RELOADS": "a limit on the number of trips",
}
_TYPES = ("", "VRP", "CVRP", "DVRP", "DCVRP", "ACVRP", "MDVRP", "HFVRP", "HVRP", "MTVRP")
_LOADED = "MTVRPTWR"


def parse_vrplib(text: str, name: str, options: ReadOptions) -> Instance:
    document = scan(text, {"DIMENSION": MAX_REQUESTS + 1})
    _refuse_unmodelled(document)
    nodes = _nodes(document, has_matrix := _has_matrix(document))
    depots = [nodes[id_] for id_ in _depot_ids(document) or [*nodes][:1]]
    customers = [node for node in nodes.values() if all(node.id != d.id for d in depots)]
    name, kind = document.text("NAME") or name, document.text("TYPE").upper()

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
    if not (has_windows or has_fleet or has_matrix or kind == _LOADED):
        return _plain_day(document, name, depots[0], customers, options)

    matrix, ids = None, in_number_order(list(nodes))
    if has_matrix:
        matrix = Matrix(ids, weights := read_weights(document, ids), weights)
    fleet = read_fleet(document, [depot.id for depot in depots])
    is_multi_trip = kind.startswith("MT") or RELOADS in document.sections
    return build_day(
        name,
        depots,
        customers,
        [vehicles._replace(max_duration=min(vehicles.max_duration, longest)) for vehicles in fleet],
        options,
        reloads=is_multi_trip or not (has_windows or has_fleet),
        matrix=matrix,
        goods=Goods.LOADED if kind == _LOADED else Goods.STOCK,
    )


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


def _depot_ids(document: Document) -> list[str]:
    cells = (cell for row in document.sections.get("DEPOT_SECTION", []) for cell in row.cells)
    return list(dict.fromkeys(identifier(cell) for cell in cells if cell != "-1"))


def _nodes(document: Document, has_matrix: bool) -> dict[str, Entry]:
    """By id, depots too. A depot may lack the rows that a customer needs."""
    sections = ["NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"]
    drawn = [key for key in sections if key in document.sections] if has_matrix else sections
    places = document.table(drawn[0], 2, labelled=True) if drawn else None
    demands, depots = document.table("DEMAND_SECTION", 1), _depot_ids(document)
    if not document.has_end and (not depots or list(document.sections)[-1] != "DEPOT_SECTION"):
        raise InputError(f"line {document.last_line}: no EOF; the file seems cut short")
    listed = (places or demands).values
    depots = depots or [next(iter(listed), "1")]
    for depot in depots:
        if depot not in listed:
            lacks = "coordinates" if places else "row in DEMAND_SECTION"
            raise document.error("DEPOT_SECTION", f"the depot {depot} has no {lacks}")
        if demands.values.get(depot, [0])[0]:
            raise InputError(f"line {demands.lines[depot]}: the depot {depot} has a demand")
    ids = list(listed | demands.values)
    customers = [id_ for id_ in ids if id_ not in depots]
    if places:
        places.cover(customers, "coordinates", depots)
    demands.cover(customers, "demand", depots)
    if "DIMENSION" in document.header and document.count("DIMENSION") != len(ids):
        raise document.error("DIMENSION", f"DIMENSION is not the {len(ids)} nodes listed")

    def column(key: str, what: str) -> dict[str, list[float]]:
        if f"{key}_SECTION" in document.sections:
            return document.table(f"{key}_SECTION", 1).cover(customers, what, depots).values
        shared = document.number(key) if key in document.header else 0.0
        return {id_: [shared] for id_ in customers}

    releases, services = (
        column("RELEASE_TIME", "release time"),
        column("SERVICE_TIME", "service time"),
    )
    windows = dict.fromkeys(depots, (0.0, math.inf)) | _windows(document, customers, depots)
    return {
        id_: Entry(
            demands.lines.get(id_) or document.lines.get("DEPOT_SECTION", demands.line),
            id_,
            *(places.values[id_] if places else (0.0, 0.0)),
            *(table.get(id_, [0.0])[0] for table in (demands.values, releases, services)),
            *windows.get(id_, ()),
        )
        for id_ in ids
    }


def _windows(document: Document, customers: list[str], depots: list[str]) -> dict[str, list[float]]:
    """Every customer has one, unless the section gives only the depots' hours."""
    if "TIME_WINDOW_SECTION" not in document.sections:
        return {}
    table = document.table("TIME_WINDOW_SECTION", 2)
    opens, closes = table.values.get(depots[0], (0.0, math.inf))
    if any(early > opens or late < closes for early, late in table.values.values()):
        table.cover(customers if table.values.keys() - set(depots) else [], "window", depots)
    for id_, (earliest, latest) in table.values.items():
        if latest < earliest:
            with blaming(f"line {table.lines[id_]}"):
                require_span(f"the window of {id_}", earliest, latest)
    return table.values


def _has_matrix(document: Document) -> bool:
    weights = document.text("EDGE_WEIGHT_TYPE").upper()
    if weights not in ("", "EXPLICIT") and MATRIX in document.sections:
        raise document.error(MATRIX, f"a matrix, though EDGE_WEIGHT_TYPE is {weights}")
    return weights == "EXPLICIT" or MATRIX in document.sections


def _refuse_unmodelled(document: Document) -> None:
    causes = dict(_UNMODELLED)
    weights, kind = document.text("EDGE_WEIGHT_TYPE").upper(), document.text("TYPE").upper()
    if weights not in ("", "EUC_2D", "EXACT_2D", "EXPLICIT"):
        causes["EDGE_WEIGHT_TYPE"] = f"distances of the type {weights}"
    if kind not in (*_TYPES, _LOADED) and not kind.endswith("VRPTW"):
        causes["TYPE"] = _PAIRS if kind.startswith("PDP") else f"a problem of the type {kind}"
    if len(document.text("CAPACITY").split()) > 1 and not is_number(document.text("CAPACITY")):
        causes["CAPACITY"] = _SECOND_CAPACITY
    for key in ("DEMAND_SECTION", "CAPACITY_SECTION"):
        if (rows := document.sections.get(key)) and all(len(row.cells) > 2 for row in rows):
            causes[key] = _SECOND_CAPACITY
    if any(len(row.cells) != 2 for row in document.sections.get(RELOADS, [])):
        causes[RELOADS] = "a choice of depots to reload at, or none"
    document.refuse_unknown(_KNOWN, causes)
