"""VRPLIB's nodes, whose numbers are spread over a section for each."""

import math

from dvrp.formats.instances.keywords import Document, Table, identifier
from dvrp.formats.reading.entries import Entry
from dvrp.formats.text.files import blaming
from dvrp.problem import InputError
from dvrp.problem.errors import require_span

_COLUMNS = {
    "release": ("RELEASE_TIME", "release time"),
    "service": ("SERVICE_TIME", "service time"),
    "collect": ("BACKHAUL", "backhaul"),
    "prize": ("PRIZE", "prize"),
}
"""For a field of an entry: its key, and its name in a message."""


def read_nodes(
    document: Document, has_matrix: bool, is_tour: bool
) -> tuple[list[Entry], list[Entry]]:
    """The depots and the customers. A depot may lack the rows that a customer needs."""
    sections = ["NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"]
    drawn = [key for key in sections if key in document.sections] if has_matrix else sections
    places = document.table(drawn[0], 2, labelled=True) if drawn else None
    depots = _depot_ids(document)
    if is_tour and "DEMAND_SECTION" not in document.sections:
        demands = _no_demands(document, places)
    else:
        demands = document.table("DEMAND_SECTION", 1)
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

    columns = {name: _column(document, *_COLUMNS[name], customers, depots) for name in _COLUMNS}
    windows = dict.fromkeys(depots, (0.0, math.inf)) | _windows(document, customers, depots)

    def entry(id_: str) -> Entry:
        line = demands.lines.get(id_) or document.lines.get("DEPOT_SECTION", demands.line)
        x, y = places.values[id_] if places else (0.0, 0.0)
        release, service, collect, prize = (column.get(id_, 0.0) for column in columns.values())
        size, window = demands.values.get(id_, [0.0])[0], windows.get(id_, (-math.inf, math.inf))
        prize = prize or math.inf  # in these files, 0 marks a customer who must be served
        return Entry(
            line,
            id_,
            x,
            y,
            size,
            release,
            service,
            window[0],
            window[1],
            collect=collect,
            prize=prize,
        )

    return list(map(entry, depots)), list(map(entry, customers))


def _depot_ids(document: Document) -> list[str]:
    cells = (cell for row in document.sections.get("DEPOT_SECTION", []) for cell in row.cells)
    return list(dict.fromkeys(identifier(cell) for cell in cells if cell != "-1"))


def _no_demands(document: Document, places: Table | None) -> Table:
    """A tour's `DIMENSION` shows whether it is whole. TSPLIB's own files do not all end in EOF."""
    numbers = [str(number) for number in range(1, document.count("DIMENSION") + 1)]
    lines = places.lines if places else dict.fromkeys(numbers, document.lines["DIMENSION"])
    return Table("DEMAND_SECTION", document.lines["DIMENSION"], {n: [0.0] for n in lines}, lines)


def _column(
    document: Document, key: str, what: str, customers: list[str], depots: list[str]
) -> dict[str, float]:
    if f"{key}_SECTION" not in document.sections:
        return dict.fromkeys(customers, document.number(key) if key in document.header else 0.0)
    table = document.table(f"{key}_SECTION", 1).cover(customers, what, depots)
    for id_, (value,) in table.values.items():
        if value < 0 and key != "RELEASE_TIME":
            raise InputError(f"line {table.lines[id_]}: the {what} of {id_} is below 0: {value:g}")
    return {id_: value for id_, (value,) in table.values.items()}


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
