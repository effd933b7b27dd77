"""VRPLIB, the format of CVRPLIB.

The `vrplib` package drops ids and line numbers, which plans and messages need, so instances go
through our own scanner. Solutions go through the package: see `solution.py`.
"""

from dvrp.formats.assembly import Base, Entry, assemble
from dvrp.formats.instances.keywords import Document, identifier, scan
from dvrp.formats.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.problem import InputError, Instance
from dvrp.problem.instance import MAX_REQUESTS

_KNOWN = {
    *("NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "SERVICE_TIME_SECTION"),
    *("RELEASE_TIME_SECTION", "TIME_WINDOW_SECTION", "DISPLAY_DATA_SECTION"),
}
_UNMODELLED = {
    "BACKHAUL_SECTION": "pickups",
    "PICKUP_AND_DELIVERY_SECTION": "pickups",
    "CAPACITY_SECTION": "vehicles of different capacities",
    "PRIZE_SECTION": "optional requests",
}


def parse_vrplib(text: str, name: str, options: ReadOptions) -> Instance:
    document = scan(text, {"DIMENSION": MAX_REQUESTS + 1})
    depots = [
        identifier(cell)
        for row in document.sections.get("DEPOT_SECTION", [])
        for cell in row.cells
        if cell != "-1"
    ]
    _refuse_unmodelled(document, depots)
    places = document.table("NODE_COORD_SECTION", 2, labelled=True)
    demands = document.table("DEMAND_SECTION", 1)
    if not document.has_end and (not depots or list(document.sections)[-1] != "DEPOT_SECTION"):
        raise InputError(f"line {document.last_line}: no EOF; the file seems cut short")
    depot = depots[0] if depots else next(iter(places.values), "1")
    if depot not in places.values:
        raise document.error("DEPOT_SECTION", f"the depot {depot} has no coordinates")
    ids = [id_ for id_ in places.values | demands.values if id_ != depot]
    places.cover(ids, "coordinates", [depot])
    demands.cover(ids, "demand", [depot])
    if demands.values.get(depot, [0])[0]:
        raise InputError(f"line {demands.lines[depot]}: the depot {depot} has a demand")
    if "DIMENSION" in document.header and document.count("DIMENSION") != len(ids) + 1:
        raise document.error("DIMENSION", f"DIMENSION is not the {len(ids) + 1} nodes listed")

    def column(key: str, what: str) -> list[float]:
        if f"{key}_SECTION" not in document.sections:
            return [document.number(key) if key in document.header else 0.0] * len(ids)
        values = document.table(f"{key}_SECTION", 1).cover(ids, what, [depot]).values
        return [values[id_][0] for id_ in ids]

    releases, services = (
        column("RELEASE_TIME", "release time"),
        column("SERVICE_TIME", "service time"),
    )
    entries = [
        Entry(demands.lines[id_], id_, *places.values[id_], demands.values[id_][0], *times)  # type: ignore[call-arg]
        for id_, *times in zip(ids, releases, services, strict=True)
    ]
    x, y = places.values[depot]
    return assemble(
        document.text("NAME") or name,
        [Base(x, y)],
        entries,
        options,
        capacity=document.number("CAPACITY"),
        vehicles=document.count("VEHICLES") if "VEHICLES" in document.header else None,
        hours=_hours(document, depot),
        default_cutoff=1.0 if any(releases) else 0.0,
    )


def _refuse_unmodelled(document: Document, depots: list[str]) -> None:
    causes = dict(_UNMODELLED)
    if len(depots) > 1:
        causes["DEPOT_SECTION"] = "several depots"
    if "TIME_WINDOW_SECTION" in document.sections:
        windows = document.table("TIME_WINDOW_SECTION", 2).values
        opens, closes = windows.get(depots[0] if depots else "1", (0, float("inf")))
        if any(early > opens or late < closes for early, late in windows.values()):
            causes["TIME_WINDOW_SECTION"] = "customer time windows"
    weights = document.text("EDGE_WEIGHT_TYPE").upper()
    if weights == "EXPLICIT" or "EDGE_WEIGHT_SECTION" in document.sections:
        where = "in place of" if "NODE_COORD_SECTION" in document.sections else "without"
        matrix = f"a distance matrix {where} coordinates"
        causes |= {"EDGE_WEIGHT_TYPE": matrix, "EDGE_WEIGHT_SECTION": matrix}
    elif weights not in ("", "EUC_2D"):
        causes["EDGE_WEIGHT_TYPE"] = f"distances of the type {weights}"
    kind = document.text("TYPE").upper()
    if kind not in ("", "VRP", "CVRP", "DVRP", "DCVRP") and not kind.endswith("VRPTW"):
        causes["TYPE"] = f"a problem of the type {kind}"
    document.refuse_unknown(_KNOWN, causes)


def _hours(document: Document, depot: str) -> Hours | None:
    opens, closes = 0.0, float("inf")
    if "TIME_WINDOW_SECTION" in document.sections:
        windows = document.table("TIME_WINDOW_SECTION", 2).values
        opens, closes = windows.get(depot, (opens, closes))
    if "DISTANCE" in document.header:
        closes = min(closes, opens + document.number("DISTANCE"))
    return Hours(opens, closes, is_clock=False) if closes < float("inf") else None
