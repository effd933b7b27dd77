"""The price of time: the most of it that one request is worth, given those still to come."""

import math
from collections.abc import Sequence

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.dispatch.model.vehicle import Route
from dvrp.solvers.acceptance.demand import Demand
from dvrp.solvers.acceptance.parameters import Price


def spare_for_each(snapshot: Snapshot, spare: float, demand: Demand, tuned: Price) -> float:
    """In units, the fleet's spare time for each request that will come in time to be served.

    `spare` is that of the snapshot's vehicles, which on a large day are a sample of the fleet.
    """
    closes = max(vehicle.closes for vehicle in snapshot.vehicles)
    expected = demand.after(snapshot.now) - demand.after(closes - tuned.too_late * demand.unit)
    expected -= tuned.doubtful
    if expected <= 0 or demand.unit <= 0 or snapshot.fleet_size is None:
        return math.inf
    return spare * snapshot.fleet_size / len(snapshot.vehicles) / expected / demand.unit


def time_limit(snapshot: Snapshot, for_each: float, demand: Demand, tuned: Price) -> float:
    """The more spare time there is for each, the more one request may take."""
    if for_each == math.inf:
        return math.inf
    driving = tuned.least + for_each * (tuned.slope + tuned.curve * for_each)
    return demand.service + demand.unit * driving * (
        1 + tuned.small_fleet / (snapshot.fleet_size or 1)
    )


def is_too_dear(snapshot: Snapshot, routes: Sequence[Route], demand: Demand, tuned: Price) -> bool:
    """Whether these routes, with one more request, add more work than a request is worth.

    Work for a vehicle that had none is free: it would stand idle, and must set out some time.
    """
    spare = added = 0.0
    for vehicle, route in zip(snapshot.vehicles, routes, strict=False):
        before = _work(snapshot, vehicle, vehicle.route)
        spare += max(min(vehicle.closes - vehicle.ready, vehicle.max_duration) - before, 0)
        if vehicle.route and tuple(route) != vehicle.route:
            added += _work(snapshot, vehicle, route) - before
    for_each = spare_for_each(snapshot, spare, demand, tuned)
    limit = tuned.unshaped * time_limit(snapshot, for_each, demand, tuned)
    return for_each < tuned.ample and added > limit


def _work(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> float:
    """Time spent waiting for a window is left out, as another request may yet fill it."""
    return sum(v.loading + v.drive + v.service for v in snapshot.visits(vehicle, route))
