"""The best plan that we can find with the whole day known: a reference, not a proven bound."""

import time
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import Budget, Result
from dvrp.problem import Instance, Unserved
from dvrp.problem.driving import plan_of
from dvrp.problem.errors import require_positive
from dvrp.problem.features import RICH
from dvrp.problem.reasons import AFTER_ORDERING, why_unserved
from dvrp.solvers.policies.pacing import MOST_REQUESTS, Pace
from dvrp.solvers.ruin.model.building import build_in_hindsight
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search.large import solve_any
from dvrp.solvers.ruin.search.steps import OVERLOADED, Moves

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
        known = {request: instance.known_from(request, cutoff) for request in instance.requests}
        too_late = {r for r in known if instance.is_after_ordering(r, cutoff)}
        requests = [request for request in instance.requests if request not in too_late]

        problem, kinds = build_in_hindsight(instance, requests, cutoff)
        steps = round(self.steps * min(len(requests), MOST_REQUESTS) * budget.scale)
        pace, rng = Pace(steps, stop_time), np.random.default_rng(seed)
        solved = solve_any(
            problem,
            Routes.of(),
            pace,
            rng,
            budget.threads,
            hot=_HOT,
            cold=_COLD,
            moves=Moves(overloaded=OVERLOADED),
        )
        stops = [None, *requests]
        routes = [[stops[node] for node in route] for route in solved.routes.lists()]
        served = {stop for route in routes for stop in route}
        unserved = [
            Unserved(r.id, AFTER_ORDERING if r in too_late else why_unserved(instance, r, known[r]))
            for r in instance.requests
            if r not in served
        ]
        plan = plan_of(instance, zip(kinds, routes, strict=True), cutoff, unserved)
        return Result(plan, trace=(), labels=tuple(range(len(plan.vehicles))))
