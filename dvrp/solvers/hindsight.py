"""The best plan that we can find with the whole day known: a reference, not a proven bound."""

import time
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import Budget, Result
from dvrp.problem import Instance, Unserved
from dvrp.problem.driving import PickupOf, plan_of
from dvrp.problem.errors import require_positive
from dvrp.problem.features import RICH
from dvrp.problem.reasons import AFTER_ORDERING, why_unserved
from dvrp.solvers.insertion import complete
from dvrp.solvers.policies.pacing import MOST_REQUESTS, Pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search.fleet import solve_cheapest, solve_fleet_first
from dvrp.solvers.ruin.search.steps import OVERLOADED, Moves
from dvrp.solvers.whole_day import WholeDay

_HOT, _COLD = 1.0, 0.01


@dataclass(frozen=True)
class Hindsight:
    """It still obeys eq. 7: no vehicle sets out for a request, or loads it, before its release."""

    steps: float = 2000
    """For each request."""

    accepts = RICH

    def __post_init__(self) -> None:
        require_positive("steps", self.steps)

    def plan_day(
        self,
        instance: Instance,
        *,
        cutoff: float | None = None,
        budget: Budget | None = None,
        seed: int = 0,
    ) -> Result:
        budget, cutoff = budget or Budget(), instance.default_cutoff if cutoff is None else cutoff
        stop_time = budget.seconds and time.perf_counter() + budget.seconds
        too_late = {r for r in instance.requests if instance.is_after_ordering(r, cutoff)}
        requests = [request for request in instance.requests if request not in too_late]
        whole = WholeDay.of(instance, requests, cutoff, budget)
        steps = round(self.steps * min(len(requests), MOST_REQUESTS) * budget.scale)
        routes = _best_routes(whole, Pace(steps, stop_time), np.random.default_rng(seed))

        stops = [None, *requests, *(PickupOf(request) for request in requests if request.pickup)]
        kinds = [instance.fleet.kinds[vehicle.kind] for vehicle in whole.vehicles]
        tours = [[stops[node] for node in route] for route in routes]
        served = {stop for tour in tours for stop in tour}
        unserved = [
            Unserved(r.id, AFTER_ORDERING)
            if r in too_late
            else Unserved(r.id, why_unserved(instance, r, instance.known_from(r, cutoff)))
            for r in instance.requests
            if r not in served
        ]
        plan = plan_of(instance, zip(kinds, tours, strict=True), cutoff, unserved)
        return Result(plan, trace=(), labels=tuple(range(len(plan.vehicles))))


def _best_routes(whole: WholeDay, pace: Pace, rng: np.random.Generator) -> list[list[int]]:
    solved = (solve_fleet_first if whole.fewest_vehicles else solve_cheapest)(
        whole.problem(),
        Routes.of(),
        pace,
        rng,
        whole.budget.threads,
        hot=_HOT,
        cold=_COLD,
        moves=Moves(overloaded=OVERLOADED),
    )
    routes = solved.routes.lists()
    return fewer_drivers(whole, complete(whole, routes) if solved.missing else routes)
