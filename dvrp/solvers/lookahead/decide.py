"""One decision: plan what is known, choose what leaves now, and route the rest for later."""

import math

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.dispatch.commit import is_due
from dvrp.solvers.insertion import complete, served
from dvrp.solvers.kernels.types import Flags
from dvrp.solvers.lookahead.consensus import voted_to_go
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.lookahead.prizes import prize_collecting_trips
from dvrp.solvers.lookahead.scenarios import Scenarios
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.posing import last_routes, problem_of
from dvrp.solvers.ruin.problem import Problem, Routes

KNOWN, REST = 0.02, 0.02  # the shares of the effort for the first and the last search
_JUST = 1e-6  # of a slice


def look_ahead(
    snapshot: Snapshot, steps_a_request: float, tuned: LookAhead, rng: np.random.Generator
) -> Proposal:
    pending = len(snapshot.requests)
    size = max(min(max(pending, 20), 100), pending / 3)
    steps = math.ceil(tuned.effort * steps_a_request * size * snapshot.budget.scale)
    effort = Effort(Pace(steps, snapshot.stop_time()), tuned, snapshot.budget.threads, rng)
    present = problem_of(snapshot)
    share = effort.left if snapshot.is_final else KNOWN
    routes = complete(snapshot, effort.search(share, present, last_routes(snapshot)).lists())

    goes = np.zeros(pending + 1, bool)
    if not snapshot.is_final and (present.vehicles["ready"] < snapshot.slice).any():
        chosen, leaving = _choose(snapshot, present, routes, tuned, effort)
        # Waiting must not lose a request that the plan of what is known would serve.
        if served(chosen) >= served(routes):
            routes, goes = chosen, leaving
    routes = fewer_drivers(snapshot, routes)
    return Proposal(routes, effort.taken, [i for i, r in enumerate(routes) if r and goes[r[0]]])


def _choose(
    snapshot: Snapshot, present: Problem, known: list[list[int]], tuned: LookAhead, effort: Effort
) -> tuple[list[list[int]], Flags]:
    """Routes for all that is pending, and by node whether it leaves now."""
    wait, goes = snapshot.slice, np.zeros(len(present.nodes), bool)
    pairs = zip(snapshot.vehicles, known, strict=True)
    is_time = any(route and is_due(snapshot, vehicle, route) for vehicle, route in pairs)
    if not is_time and snapshot.fleet_size is None:
        return known, goes
    scenarios = Scenarios(snapshot)
    if snapshot.fleet_size is not None:
        goes = voted_to_go(snapshot, present, Routes.of(known), scenarios, tuned, effort)
    if not is_time and not goes.any():
        return known, goes

    slack = scenarios.slack(present.nodes)[1:]
    goes[1:] |= (slack >= 0) & (slack <= wait)
    trips = prize_collecting_trips(
        snapshot, present, goes, scenarios, tuned, effort, effort.left - REST
    )
    urgent, goes = goes, np.zeros_like(goes)
    for vehicle, trip in zip(snapshot.vehicles, trips, strict=True):
        goes[trip] = urgent[trip].any() or (bool(trip) and is_due(snapshot, vehicle, trip))

    nodes = present.nodes.copy()
    nodes["leave_by"][goes] = wait * (1 - _JUST)
    nodes["release"][~goes & ~urgent] = wait * (1 + _JUST)
    whole = effort.search(REST, present._replace(nodes=nodes), Routes.of(trips), is_cold=True)
    return complete(snapshot, whole.lists()), goes
