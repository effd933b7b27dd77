"""Refuse routes that break a rule, whichever solver made them."""

import operator
from collections import Counter
from collections.abc import Sequence

import numpy as np

from dvrp.dispatch.snapshot import DEPOT, Route, Snapshot, Vehicle
from dvrp.dispatch.solver import InvalidPlanError
from dvrp.problem.check import exceeds

_CLEAR_MARGIN = 1e-6  # a request that fits only by rounding may be left out


def vet(snapshot: Snapshot, routes: Sequence[Route], ids: Sequence[str]) -> list[list[int]]:
    """One valid route for each vehicle, without needless depot visits. Node i is `ids[i - 1]`."""
    try:
        nodes = [[operator.index(node) for node in route] for route in routes]
    except TypeError as error:
        raise InvalidPlanError(f"routes must be lists of node numbers: {error}") from None
    vehicles = snapshot.vehicles
    if any(nodes[len(vehicles) :]):
        raise InvalidPlanError(f"{len(nodes)} routes for {len(vehicles)} vehicles")
    nodes += [[] for _ in range(len(vehicles) - len(nodes))]

    visits = Counter(node for route in nodes for node in route if node != DEPOT)
    for node, count in visits.items():
        if node not in snapshot.requests:
            raise InvalidPlanError(f"node {node} is not a pending request")
        if count > 1:
            raise InvalidPlanError(f"request {ids[node - 1]} is visited {count} times (eq. 12)")

    tidy = [_tidy(vehicle, route) for vehicle, route in zip(vehicles, nodes, strict=False)]
    for index, (vehicle, route) in enumerate(zip(vehicles, tidy, strict=True)):
        if route and not snapshot.fits(vehicle, route):
            raise InvalidPlanError(f"route {index} {_breach(snapshot, vehicle, route)}")

    if missing := [node for node in snapshot.requests if node not in visits]:
        for index, (vehicle, route) in enumerate(zip(vehicles, tidy, strict=True)):
            if addable := _addable(snapshot, vehicle, route, missing):
                raise InvalidPlanError(
                    f"request {ids[addable[0] - 1]} is left out, "
                    f"though route {index} could end with it (eq. 12)"
                )
    return tidy


def _tidy(vehicle: Vehicle, route: list[int]) -> list[int]:
    steps = zip([vehicle.start, *route], route, strict=False)
    kept = [node for before, node in steps if (before, node) != (DEPOT, DEPOT)]
    return kept[:-1] if kept and kept[-1] == DEPOT else kept


def _breach(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> str:
    home = snapshot.home_time(vehicle, route)
    if exceeds(home, snapshot.depot.closes):
        return f"ends at {home:g}, after closing time {snapshot.depot.closes:g} (eq. 10)"
    return f"is {-min(snapshot.room_left(vehicle, route)):g} over the capacity (eq. 11)"


def _addable(snapshot: Snapshot, vehicle: Vehicle, route: Route, nodes: list[int]) -> list[int]:
    """Those of `nodes` that the vehicle could serve last, directly or after reloading."""
    last = route[-1] if route else vehicle.start
    home = snapshot.distances[DEPOT]
    direct = snapshot.distances[last, nodes] + home[nodes] - home[last]
    has_room = snapshot.sizes[nodes] <= snapshot.room_left(vehicle, route)[-1]
    extra = np.where(has_room, direct, 2 * home[nodes]) / snapshot.speed + snapshot.services[nodes]
    spare = snapshot.depot.closes - snapshot.home_time(vehicle, route) - _CLEAR_MARGIN
    return [node for node, needed in zip(nodes, extra, strict=True) if needed <= spare]
