"""Put a snapshot, or a whole day, as a problem in plain arrays."""

from collections.abc import Sequence

import numpy as np

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.problem import Goods, Instance, Request, VehicleType
from dvrp.solvers.kernels.types import Records
from dvrp.solvers.ruin.model.problem import Problem, Routes, node_table, vehicle_table
from dvrp.solvers.ruin.model.travel_matrix import travel_matrix_of

_AS_THEY_ARE = (
    *("start", "home", "kind", "ready", "closes", "max_duration"),
    *("capacity", "room", "loading", "fixed_cost", "distance_cost"),
)
_LEAST_DISTANCE_COST = 1e-9  # where driving is free, the shorter of two plans is still better


def build_problem(snapshot: Snapshot) -> Problem:
    """Nodes, places and vehicles keep the snapshot's numbers. Times count from `snapshot.now`."""
    count = len(snapshot.requests)
    rows = slice(count + 1)
    nodes = node_table(
        count,
        place=np.arange(count + 1),
        size=snapshot.sizes[rows],
        service=snapshot.services[rows],
        earliest=snapshot.earliest[rows] - snapshot.now,
        latest=snapshot.latest[rows] - snapshot.now,
    )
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
    nodes = node_table(len(requests))
    known = "release" if day.goods is Goods.LOADED else "not_before"
    nodes["place"][1:] = len(depots) + np.arange(len(requests))
    nodes["size"][1:] = [request.size for request in requests]
    nodes["service"][1:] = [request.service for request in requests]
    nodes["earliest"][1:] = [request.earliest - opens for request in requests]
    nodes["latest"][1:] = [request.latest - opens for request in requests]
    nodes[known][1:] = [day.known_from(request, cutoff) - opens for request in requests]

    vehicles: list[Vehicle] = []
    for index, kind in enumerate(day.fleet.kinds):
        depot, start, end = day.shift(kind)
        fresh = Vehicle(
            start=depots.index(depot),
            ready=start,
            room=kind.capacity,
            kind=index,
            home=depots.index(depot),
            capacity=kind.capacity,
            loading=depot.loading,
            closes=end,
            max_duration=kind.max_duration,
            fixed_cost=kind.fixed_cost,
            distance_cost=kind.distance_cost,
        )
        vehicles += [fresh] * min(kind.count or len(requests), len(requests))
    travel = travel_matrix_of(day.network([*(d.site for d in depots), *(r.site for r in requests)]))
    problem = Problem(nodes, _vehicles(vehicles, opens), travel, day.fleet.reloads)
    return problem, [day.fleet.kinds[vehicle.kind] for vehicle in vehicles]


def _vehicles(vehicles: Sequence[Vehicle], now: float) -> Records:
    """A large day's thousands of unused vehicles are one object, which is read once."""
    firsts = [i for i, vehicle in enumerate(vehicles) if not i or vehicle is not vehicles[i - 1]]
    distinct = [vehicles[index] for index in firsts]
    columns = {
        name.replace("home", "depot"): [getattr(vehicle, name) for vehicle in distinct]
        for name in _AS_THEY_ARE
    }
    table = vehicle_table(len(distinct), is_used=[v.last is not None for v in distinct], **columns)
    table["ready"] -= now
    table["closes"] -= now
    table["distance_cost"] = np.maximum(table["distance_cost"], _LEAST_DISTANCE_COST)
    return table.repeat(np.diff([*firsts, len(vehicles)]))
