"""VRPTEST, the format of Kilby's instances."""

from dvrp.formats.instances.keywords import Document, identifier, scan
from dvrp.formats.reading.assembly import assemble
from dvrp.formats.reading.entries import DepotEntry, Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.numbers import show_number
from dvrp.problem import InputError, Instance, Metric
from dvrp.problem.instance import MAX_REQUESTS

_KNOWN = {
    *("NAME", "NUM_DEPOTS", "NUM_CAPACITIES", "NUM_VISITS", "NUM_LOCATIONS", "NUM_VEHICLES"),
    *("CAPACITIES", "SPEED", "EDGE_WEIGHT_TYPE", "OBJECTIVE", "DATA_SECTION", "DEPOTS"),
    *("DEMAND_SECTION", "LOCATION_COORD_SECTION", "DEPOT_LOCATION_SECTION", "DURATION_SECTION"),
    *("VISIT_LOCATION_SECTION", "DEPOT_TIME_WINDOW_SECTION", "TIME_AVAIL_SECTION"),
}
_UNMODELLED = {
    "TIME_WINDOW_SECTION": "customer time windows",
    "EDGE_WEIGHT_SECTION": "a distance matrix",
}
_ONLY = {"EDGE_WEIGHT_TYPE": "EUC_2D", "OBJECTIVE": "MIN_LEN"}


def parse_vrptest(text: str, name: str, options: ReadOptions) -> Instance:
    document = scan(text, {"NUM_VISITS": MAX_REQUESTS, "NUM_LOCATIONS": MAX_REQUESTS + 1})
    _refuse_unmodelled(document)
    places = document.table("LOCATION_COORD_SECTION", 2).values
    depot_id, depot = _only_row(document, "DEPOT_LOCATION_SECTION", 1)
    visits = document.table("VISIT_LOCATION_SECTION", 1)
    demands = document.table("DEMAND_SECTION", 1)
    ids = list(visits.values | {id_: [] for id_ in demands.values if id_ != depot_id})
    visits.cover(ids, "location")
    demands.cover(ids, "demand", [depot_id])
    if "NUM_VISITS" in document.header and document.count("NUM_VISITS") != len(ids):
        raise document.error("NUM_VISITS", f"NUM_VISITS is not the {len(ids)} requests listed")
    signs = {size > 0: id_ for id_, (size,) in demands.values.items() if size}
    if len(signs) > 1:
        raise InputError(
            f"line {demands.lines[signs[True]]}: pickups (positive demands) among deliveries "
            "(negative ones): dvrp does not model that"
        )

    def place(location: float, line: int) -> tuple[float, float]:
        if show_number(location) not in places:
            raise InputError(f"line {line}: location {location:g} has no coordinates")
        x, y = places[show_number(location)]
        return x, y

    def column(section: str, what: str) -> list[float]:
        if section not in document.sections and document.has_end:
            return [0.0] * len(ids)
        values = document.table(section, 1).cover(ids, what, [depot_id]).values
        return [values[id_][0] for id_ in ids]

    services = column("DURATION_SECTION", "service time")
    _, (opens, closes) = _only_row(document, "DEPOT_TIME_WINDOW_SECTION", 2)
    releases = column("TIME_AVAIL_SECTION", "release time")
    entries = [
        Entry(
            demands.lines[id_],
            id_,
            *place(visits.values[id_][0], visits.lines[id_]),
            abs(demands.values[id_][0]),
            release,
            service,
        )
        for id_, release, service in zip(ids, releases, services, strict=True)
    ]
    x, y = place(depot[0], document.lines["DEPOT_LOCATION_SECTION"])
    return assemble(
        document.text("NAME") or name,
        [DepotEntry(x, y)],
        entries,
        options,
        capacity=document.number("CAPACITIES"),
        vehicles=document.count("NUM_VEHICLES") if "NUM_VEHICLES" in document.header else None,
        hours=Hours(opens, closes, is_clock=False),
    )


def _refuse_unmodelled(document: Document) -> None:
    for key, cause in (
        ("NUM_DEPOTS", "several depots"),
        ("NUM_CAPACITIES", "several capacities"),
        ("SPEED", "a speed in the file (pass --speed instead)"),
    ):
        if key in document.header and document.number(key) != 1:
            raise document.error(key, f"{cause} ({key}): dvrp does not model that")
    for key, only in _ONLY.items():
        if document.text(key).upper().replace("-", "_") not in ("", only):
            raise document.error(key, f"{key} {document.text(key)}: dvrp models only {only}")
    document.refuse_unknown(_KNOWN, _UNMODELLED)
    if len(document.sections.get("DEPOTS", [])) > 1:
        raise document.error("DEPOTS", "several depots (DEPOTS): dvrp does not model that")


def _only_row(document: Document, section: str, width: int) -> tuple[str, list[float]]:
    rows = document.table(section, width).values
    if len(rows) != 1:
        cause = "several depots: dvrp does not model that" if rows else "no row for the depot"
        raise document.error(section, f"{section} has {cause}")
    return rows.popitem()


def format_vrptest(instance: Instance) -> str:
    requests, depot, fleet = instance.requests, instance.depot, instance.fleet
    if instance.metric is Metric.GEOGRAPHIC or fleet.speed != 1:
        raise InputError("VRPTEST holds only x and y at a speed of 1")
    if not all(
        request.id.isdecimal() and identifier(request.id) == request.id for request in requests
    ):
        raise InputError("VRPTEST holds only ids that are whole numbers")
    depot_id = min(set(range(len(requests) + 1)) - {int(request.id) for request in requests})

    def section(name: str, *rows: tuple[float | str, ...]) -> list[str]:
        return [name, *("  " + " ".join(show_number(float(x)) for x in row) for row in rows)]

    lines = [
        "VRPTEST 1.0",
        f"NAME: {' '.join(instance.name.split())}",
        "NUM_DEPOTS: 1",
        "NUM_CAPACITIES: 1",
        f"NUM_VISITS: {len(requests)}",
        f"NUM_LOCATIONS: {len(requests) + 1}",
        f"NUM_VEHICLES: {fleet.vehicles or max(len(requests), 1)}",
        f"CAPACITIES: {show_number(fleet.capacity)}",
        "DATA_SECTION",
        *section("DEPOTS", (depot_id,)),
        *section("DEMAND_SECTION", *((r.id, 0 - r.size) for r in requests)),
        *section(
            "LOCATION_COORD_SECTION",
            (depot_id, *depot.place),
            *((r.id, *r.place) for r in requests),
        ),
        *section("DEPOT_LOCATION_SECTION", (depot_id, depot_id)),
        *section("VISIT_LOCATION_SECTION", *((r.id, r.id) for r in requests)),
        *section("DURATION_SECTION", *((r.id, r.service) for r in requests)),
        *section("DEPOT_TIME_WINDOW_SECTION", (depot_id, depot.opens, depot.closes)),
        *section("TIME_AVAIL_SECTION", *((r.id, r.release) for r in requests)),
        "EOF",
    ]
    return "\n".join(lines) + "\n"
