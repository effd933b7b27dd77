"""A cost function approximation: the time that a courier spends now is lost to later orders."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Feature
from dvrp.solvers.couriers.parameters import Couriers
from dvrp.solvers.ruin.model.problem import Problem


def is_on_demand(snapshot: Snapshot) -> bool:
    """Whether more orders may come that are fetched somewhere, and whose customers' waits count."""
    return Feature.PAIRS in snapshot.features and snapshot.wait_cost > 0 and not snapshot.is_final


def busy_share(snapshot: Snapshot, routes: Sequence[Route]) -> float:
    """Of the vehicles on duty, those that have stops to make or are still driving."""
    now = snapshot.now
    flags = [
        bool(route) or vehicle.ready > now
        for vehicle, route in zip(snapshot.vehicles, routes, strict=True)
        if vehicle.last is not None or vehicle.ready <= now
    ]
    return fmean(flags or [1])


def with_prices(snapshot: Snapshot, problem: Problem, tuned: Couriers) -> Problem:
    """Time has no price where a vehicle could take no other order afterwards."""
    vehicles, requests = problem.vehicles.copy(), np.array(snapshot.requests)
    pairs = requests[snapshot.partners[requests] > 0]
    if not len(pairs):
        return problem
    pickups = snapshot.partners[pairs]
    until_ready = np.maximum(snapshot.earliest[pickups] - snapshot.releases[pairs], 0)
    job = float((until_ready + snapshot.network.times_of(pickups, pairs)).mean()) or 1.0
    time_left = np.minimum(vehicles["last_pickup"], vehicles["closes"])
    worth = snapshot.wait_cost * np.clip((time_left - job / 2) / job, 0, 1)

    busy = busy_share(snapshot, [vehicle.route for vehicle in snapshot.vehicles])
    is_unpaid = vehicles["time_cost"] == 0
    vehicles["paid_until"][is_unpaid] = vehicles["ready"][is_unpaid]
    vehicles["time_cost"] += worth * tuned.busy_price * busy**tuned.busy_power
    vehicles["distance_cost"] += worth * tuned.drive_price / problem.travel.speed
    return problem._replace(vehicles=vehicles)
