"""A cost function approximation: the time that a courier spends now is lost to later orders."""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.problem import Feature
from dvrp.solvers.couriers.parameters import Couriers
from dvrp.solvers.ruin.model.problem import Problem


def is_on_demand(snapshot: Snapshot) -> bool:
    """Whether more orders may come that are fetched somewhere, and whose customers' waits count."""
    return Feature.PAIRS in snapshot.features and snapshot.wait_cost > 0 and not snapshot.is_final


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

    has_route = np.array([bool(vehicle.route) for vehicle in snapshot.vehicles])
    is_out = vehicles["is_used"] | (vehicles["ready"] <= 0)
    busy = (has_route | (vehicles["ready"] > job / 2))[is_out].mean() if is_out.any() else 1.0
    is_unpaid = vehicles["time_cost"] == 0
    vehicles["paid_until"][is_unpaid] = vehicles["ready"][is_unpaid]
    vehicles["time_cost"] += worth * tuned.busy_price * busy**tuned.busy_power
    vehicles["distance_cost"] += worth * tuned.drive_price / problem.travel.speed
    return problem._replace(vehicles=vehicles)
