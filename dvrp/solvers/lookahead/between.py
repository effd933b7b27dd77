"""Between two slices, keep the choice that looking ahead made at the last one."""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.dispatch.deciding.departures import is_due
from dvrp.dispatch.model.vehicle import first_trip
from dvrp.solvers.ruin.model.problem import Problem

JUST = 1e-6  # of a slice


def keeping_the_choice(snapshot: Snapshot, problem: Problem, new: int) -> Problem:
    """What leaves before the next slice still does, and what can wait for it still can.

    A search that only shortens the routes would load all that it can onto the next trip to leave.
    That is allowed only for the sake of a new request that cannot wait.
    """
    nodes, wait = problem.nodes.copy(), snapshot.next_decision - snapshot.now
    starts = [v for v in dict.fromkeys(snapshot.vehicles) if not v.route] or snapshot.vehicles
    can_wait = any(snapshot.schedule(vehicle, [new]).slack > wait for vehicle in starts)
    for vehicle in snapshot.vehicles:
        if not vehicle.route:
            continue
        if not is_due(snapshot, vehicle, vehicle.route):
            nodes["release"][list(vehicle.route)] = wait * (1 + JUST) if can_wait else -np.inf
        elif vehicle.ready < snapshot.next_decision:
            nodes["leave_by"][list(first_trip(vehicle.route))] = wait * (1 - JUST)
    return problem._replace(nodes=nodes)
