"""Build the search's model of a snapshot, or of a whole day."""

from collections.abc import Sequence

import numpy as np

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.problem import Goods, Instance, Request, VehicleType
from dvrp.problem.columns import counted_from, table_in, table_of
from dvrp.solvers.kernels.types import Records
from dvrp.solvers.ruin.model.problem import (
    AMOUNTS,
    Problem,
    Routes,
    as_columns,
    node_table,
    vehicle_table,
)
from dvrp.solvers.ruin.model.travel_matrix import travel_matrix_of

_LEAST_DISTANCE_COST = 1e-9  # where driving is free, the shorter of two plans is still better


def build_problem(snapshot: Snapshot) -> Problem:
    """Nodes, places and vehicles keep the snapshot's numbers. Times count from `snapshot.now`."""
    count = len(snapshot.requests)
    table = {name: values[: count + 1] for name, values in table_in(snapshot).items()}
    columns = as_columns(counted_from(snapshot.now, table))
    nodes = node_table(count, place=np.arange(count + 1), **columns)
    for index, vehicle in enumerate(snapshot.vehicles):
        if vehicle.route:
            nodes["last_vehicle"][list(vehicle.route)] = index
    vehicles = _vehicles(snapshot.vehicles, snapshot.now)
    return Problem(nodes, vehicles, travel_matrix_of(snapshot.network), snapshot.reloads)


def last_routes(snapshot: Snapshot) -> Routes:
    return Routes.of([vehicle.route for vehicle in snapshot.vehicles])


def build_in_hindsight(
    day: Instance, requests: Sequence[Request], cutoff: float
) -> tuple[Problem, list[VehicleType]]:
    """Node i is `requests[i - 1]`, with its release as a constraint. Also each vehicle's type."""
    depots, opens = day.depots, day.depot.opens
    table = table_of(requests)
    table["releases"] = np.array([day.known_from(request, cutoff) for request in requests], float)
    columns = as_columns(counted_from(opens, table))
    if day.goods is Goods.STOCK:
        columns["not_before"] = columns.pop("release")
    places = len(depots) + np.arange(len(requests))
    nodes = np.concatenate([node_table(0), node_table(len(requests) - 1, place=places, **columns)])

    vehicles: list[Vehicle] = []
    for index, kind in enumerate(day.fleet.kinds):
        fresh = Vehicle.unused(day, index, depots.index(day.shift(kind).depot))
        vehicles += [fresh] * min(kind.count or len(requests), len(requests))
    travel = travel_matrix_of(day.network([*(d.site for d in depots), *(r.site for r in requests)]))
    problem = Problem(nodes, _vehicles(vehicles, opens), travel, day.fleet.reloads)
    return problem, [day.fleet.kinds[vehicle.kind] for vehicle in vehicles]


def _vehicles(vehicles: Sequence[Vehicle], now: float) -> Records:
    """A large day's thousands of unused vehicles are one object, which is read once."""
    firsts = [i for i, vehicle in enumerate(vehicles) if not i or vehicle is not vehicles[i - 1]]
    distinct = [vehicles[index] for index in firsts]
    table = vehicle_table(
        len(distinct),
        depot=[vehicle.home for vehicle in distinct],
        is_used=[vehicle.last is not None for vehicle in distinct],
        **{name: [getattr(v, name) for v in distinct] for name in ("start", "kind", *AMOUNTS)},
    )
    table["ready"] -= now
    table["closes"] -= now
    table["distance_cost"] = np.maximum(table["distance_cost"], _LEAST_DISTANCE_COST)
    return table.repeat(np.diff([*firsts, len(vehicles)]))
