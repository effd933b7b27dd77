"""Refuse routes that break a rule, whichever solver made them."""

import math
import operator
from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from dvrp.dispatch.model.positions import could_end_with
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import InvalidPlanError
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle
from dvrp.problem.tolerance import TOLERANCE

_CLEAR_MARGIN = 2 * TOLERANCE  # a request that fits only by rounding may be left out


def vet(snapshot: Snapshot, routes: Sequence[Route], ids: Sequence[str]) -> list[list[int]]:
    """`valid_routes` that leave out no request which they could simply end with."""
    tidy, vehicles = valid_routes(snapshot, routes, ids), snapshot.vehicles
    left_out = set(snapshot.requests).difference(*tidy)
    missing = [node for node in sorted(left_out) if snapshot.prizes[node] == math.inf]
    for index, (vehicle, route) in enumerate(zip(vehicles, tidy, strict=True) if missing else ()):
        if index and not route and not tidy[index - 1] and vehicle == vehicles[index - 1]:
            continue
        if addable := could_end_with(snapshot, vehicle, route, missing, _CLEAR_MARGIN):
            raise InvalidPlanError(
                f"request {ids[addable[0] - 1]} is left out, "
                f"though route {index} could end with it (eq. 12)"
            )
    return tidy


def drops_a_promise(snapshot: Snapshot, routes: Sequence[Route]) -> bool:
    """Whether a promised or loaded request that the last plan had is left out."""
    promised = set(np.flatnonzero(snapshot.promised).tolist()).difference(*routes)
    return bool(promised) and any(promised.intersection(v.route) for v in snapshot.vehicles)


def valid_routes(
    snapshot: Snapshot, routes: Sequence[Route], ids: Sequence[str]
) -> list[list[int]]:
    """One valid route for each vehicle, without needless depot visits. Node i is `ids[i - 1]`."""
    try:
        nodes = [list(map(operator.index, route)) for route in routes]
    except TypeError as error:
        raise InvalidPlanError(f"routes must be lists of node numbers: {error}") from None
    vehicles = snapshot.vehicles
    if any(nodes[len(vehicles) :]):
        raise InvalidPlanError(f"{len(nodes)} routes for {len(vehicles)} vehicles")
    nodes += [[] for _ in range(len(vehicles) - len(nodes))]

    visits, stops = Counter(chain.from_iterable(nodes)), snapshot.stops
    del visits[DEPOT]
    for node, count in visits.items():
        if node not in stops:
            raise InvalidPlanError(f"node {node} is not a pending request")
        if count > 1:
            raise InvalidPlanError(f"request {ids[node - 1]} is visited {count} times (eq. 12)")

    tidy = [route and vehicle.tidy(route) for vehicle, route in zip(vehicles, nodes, strict=False)]
    for index, (vehicle, route) in enumerate(zip(vehicles, tidy, strict=True)):
        if route and tuple(route) == vehicle.route and snapshot.still_fits(vehicle):
            continue
        if route and not snapshot.fits(vehicle, route):
            raise InvalidPlanError(f"route {index} {_breach(snapshot, vehicle, route, ids)}")
    return tidy


def _breach(snapshot: Snapshot, vehicle: Vehicle, route: Route, ids: Sequence[str]) -> str:
    timed = snapshot.schedule(vehicle, route)
    if timed.late is not None and (node := [*route, DEPOT, DEPOT][timed.late]):
        arrival, latest = timed.arrives[timed.late], snapshot.latest[node]
        stop = "request" if node in snapshot.requests else "the pickup of request"
        return f"reaches {stop} {ids[node - 1]} at {arrival:g}, after its window ends at {latest:g}"
    if timed.late is not None:
        return f"ends at {timed.end:g}, after closing time {vehicle.closes:g} (eq. 10)"
    if timed.is_too_long:
        return f"takes {timed.duration:g}, and its vehicle may work for {timed.longest:g}"
    return str(snapshot.untimed_breach(vehicle, route))
