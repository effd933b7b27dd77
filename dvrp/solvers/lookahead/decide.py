"""One decision: plan what is known, choose what leaves now, and route the rest for later."""

import math

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.dispatch.deciding.departures import is_due
from dvrp.solvers.insertion import complete, served
from dvrp.solvers.kernels.types import Flags
from dvrp.solvers.lookahead.between import JUST
from dvrp.solvers.lookahead.consensus import voted_to_go
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.lookahead.prizes import prize_collecting_trips
from dvrp.solvers.lookahead.scenarios import Scenarios
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.model.building import build_problem, last_routes
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.fleet import solve_cheapest

KNOWN, REST = 0.02, 0.02  # the shares of the effort for the first and the last search
KNOWN_WITH_FLEET = 0.125  # if the first also decides how many vehicles are paid for


def look_ahead(
    snapshot: Snapshot, steps_a_request: float, tuned: LookAhead, rng: np.random.Generator
) -> Proposal:
    pending = len(snapshot.requests)
    size = max(min(max(pending, 20), 100), pending / 3)
    steps = math.ceil(tuned.effort * steps_a_request * size * snapshot.budget.scale)
    effort = Effort(Pace(steps, snapshot.stop_time()), tuned, snapshot.budget.threads, rng)
    present = build_problem(snapshot)
    known = KNOWN_WITH_FLEET if present.vehicles["fixed_cost"].any() else KNOWN
    share = effort.left if snapshot.is_final else known
    found = effort.search(share, present, last_routes(snapshot), solve=solve_cheapest)
    routes = complete(snapshot, found.lists())

    goes = np.zeros(pending + 1, bool)
    if not snapshot.is_final and (present.vehicles["ready"] < snapshot.slice).any():
        chosen, goes = _choose(snapshot, present, routes, tuned, effort)
        routes = chosen if _is_safe(snapshot, chosen, routes) else routes
    routes = fewer_drivers(snapshot, routes)
    return Proposal(routes, effort.taken, [i for i, r in enumerate(routes) if r and goes[r[0]]])


def are_vehicles_scarce(snapshot: Snapshot) -> bool:
    """Whether it matters when trips are made: the fleet is limited, or one more vehicle costs."""
    costs = any(vehicle.fixed_cost for vehicle in snapshot.vehicles)
    return snapshot.fleet_size is not None or (snapshot.reloads and costs)


def _is_safe(snapshot: Snapshot, chosen: list[list[int]], known: list[list[int]]) -> bool:
    """Waiting must not lose a request, or call out a vehicle, that the plan of what is known saves.

    Prizes foresee neither, as their scenarios have vehicles to spare.
    """
    own, least = (
        math.fsum(v.fixed_cost for v, route in zip(snapshot.vehicles, plan, strict=True) if route)
        for plan in (chosen, known)
    )
    return (-served(chosen), own * snapshot.reloads) <= (-served(known), least * snapshot.reloads)


def _choose(
    snapshot: Snapshot, present: Problem, known: list[list[int]], tuned: LookAhead, effort: Effort
) -> tuple[list[list[int]], Flags]:
    """Routes for all that is pending, and by node whether it leaves now."""
    wait, goes = snapshot.slice, np.zeros(len(present.nodes), bool)
    pairs = zip(snapshot.vehicles, known, strict=True)
    is_time = any(route and is_due(snapshot, vehicle, route) for vehicle, route in pairs)
    is_scarce = are_vehicles_scarce(snapshot)
    if not is_time and not is_scarce:
        return known, goes
    scenarios = Scenarios(snapshot)
    if is_scarce:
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
    nodes["leave_by"][goes] = wait * (1 - JUST)
    nodes["release"][~goes & ~urgent] = wait * (1 + JUST)
    whole = effort.search(REST, present._replace(nodes=nodes), Routes.of(trips), is_cold=True)
    return complete(snapshot, whole.lists()), goes
