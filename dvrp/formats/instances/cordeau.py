"""Cordeau's format: `type m n t`, each depot's `D Q`, and a row for each customer and depot."""

import math

from dvrp.formats.instances.building import Vehicles, build_day
from dvrp.formats.instances.keywords import Row, identifier, mark_of, numbers_of, rows_of, whole
from dvrp.formats.reading.entries import Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming
from dvrp.problem import InputError, Instance

_VRP, _MDVRP, _VRPTW, _MDVRPTW = 0, 2, 4, 6
_UNMODELLED = {
    **dict.fromkeys((1, 5, 8), "visits over several days"),
    **dict.fromkeys((3, 7), "customers whom only some vehicles may serve"),
}


def parse_cordeau(text: str, name: str, options: ReadOptions) -> Instance:
    head, *rows = rows_of(text)
    decimal = mark_of(cell for row in rows for cell in row.cells)
    with blaming(f"line {head.line}"):
        counts = [whole(n, "a count") for n in numbers_of(head.cells, "a count", decimal)]
        kind, vehicles, size, homes = [_MDVRP, *counts][-4:]  # some copies leave out the type
        if kind in _UNMODELLED:
            raise InputError(f"{_UNMODELLED[kind]} (type {kind}): dvrp cannot read that")
        if kind not in (_VRP, _MDVRP, _VRPTW, _MDVRPTW):
            raise InputError(f"Cordeau's format has no type {kind}")
        has_one_depot = kind in (_VRP, _VRPTW)
        if homes < 1 or (has_one_depot and homes > 1):
            raise InputError(f"a file of type {kind} cannot have {homes} depots")
        if len(rows) != (wanted := size + 2 * homes):
            raise InputError(
                f"{size} customers and {homes} depot(s) take {wanted} more lines, not {len(rows)}"
            )

    nodes = [_node(row, decimal, kind in (_VRPTW, _MDVRPTW)) for row in rows[homes:]]
    depots, customers = (nodes[:1], nodes[1:]) if has_one_depot else (nodes[size:], nodes[:size])
    if kind in (_VRP, _MDVRP):
        depots = [depot._replace(earliest=0.0) for depot in depots]
    fleet = []
    for (line, cells), depot in zip(rows, depots, strict=False):
        with blaming(f"line {line}"):
            if len(cells) != 2:
                raise InputError("a depot's longest working time and capacity should come here")
            longest, capacity = numbers_of(cells, "a depot's limit", decimal)
        fleet.append(Vehicles(line, vehicles, depot.id, capacity, longest or math.inf))
    return build_day(name, depots, customers, fleet, options)


def _node(row: Row, decimal: str, has_window: bool) -> Entry:
    """`i x y d q`; then `f a` and `a` ways to be visited, which bind nothing on one day; `e l`."""
    with blaming(f"line {row.line}"):
        values = numbers_of(row.cells[1:], "a value", decimal)
        is_bare = len(values) == 4 and not has_window
        wanted = 6 + (values[5] if len(values) > 5 else 0) + 2 * has_window
        if len(values) != wanted and not is_bare:
            raise InputError(f"this row should have {wanted + 1:g} values, not {len(row.cells)}")
    x, y, service, size = values[:4]
    earliest, latest = values[-2:] if has_window else (-math.inf, math.inf)
    return Entry(row.line, identifier(row.cells[0]), x, y, size, 0.0, service, earliest, latest)
