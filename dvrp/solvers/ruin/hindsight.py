"""The best plan that we can find with the whole day known: a reference, not a proven bound."""

import time
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Budget, Result
from dvrp.problem import Instance, Leg, Plan, Unserved
from dvrp.problem.errors import require_positive
from dvrp.solvers.kernels.routing import SLACK, Routing, unserved_price
from dvrp.solvers.kernels.types import Floats
from dvrp.solvers.policies.pacing import MOST_REQUESTS
from dvrp.solvers.ruin.annealing import anneal
from dvrp.solvers.ruin.outlook import Outlook
from dvrp.solvers.ruin.search import make_search
from dvrp.solvers.ruin.tours import empty_tours, routes_from

_HOT, _COLD, _REMOVED = 1.0, 0.01, 10.0


@dataclass(frozen=True)
class Hindsight:
    """It still obeys eq. 7: no vehicle sets out for a request before its release."""

    steps: float = 2000
    """For each request."""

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
        depot, routing = instance.depot, _routing(instance)
        known = np.array(
            [depot.opens, *(instance.known_from(r, cutoff) for r in instance.requests)], float
        )
        routes = []
        if instance.requests:
            release, rng = (known - depot.opens) * instance.fleet.speed, np.random.default_rng(seed)
            search = make_search(routing, empty_tours(routing), rng, Outlook(), release=release)
            steps = round(self.steps * min(routing.requests, MOST_REQUESTS) * budget.scale)
            anneal(search, steps, stop_time, _HOT, _COLD, _REMOVED)
            routes = [route for route in routes_from(routing, search.best) if route]

        served = {node for route in routes for node in route}
        plan = Plan(
            instance.name,
            cutoff,
            slices=1,
            cost=sum(float(routing.distance[[DEPOT, *r], [*r, DEPOT]].sum()) for r in routes),
            vehicles=tuple(_legs(instance, routing, known, route) for route in routes),
            unserved=tuple(
                Unserved(request.id, "no way was found to serve it in time, even in hindsight")
                for node, request in enumerate(instance.requests, start=1)
                if node not in served
            ),
        )
        return Result(plan, trace=(), labels=tuple(range(len(routes))))


def _routing(instance: Instance) -> Routing:
    requests, fleet = instance.requests, instance.fleet
    distance = instance.metric.matrix(
        np.array([instance.depot.place, *(r.place for r in requests)], float)
    )
    size = np.array([0.0, *(request.size for request in requests)])
    distance.flags.writeable = size.flags.writeable = False  # as a snapshot's, to share its kernels
    return Routing(
        distance=distance,
        size=size,
        service=np.array([0.0, *(request.service for request in requests)]) * fleet.speed,
        start=np.zeros(1, np.uint16),
        room=np.array([fleet.capacity + SLACK]),
        time_left=np.array([(instance.depot.day + SLACK) * fleet.speed]),
        requests=len(requests),
        used=0,
        unused=min(fleet.vehicles or len(requests), len(requests)),
        unserved_price=unserved_price(distance),
        rounding=instance.metric.rounding,
    )


def _legs(instance: Instance, routing: Routing, known: Floats, route: list[int]) -> tuple[Leg, ...]:
    legs, here, ready = [], DEPOT, float(instance.depot.opens)
    for node in [*route, DEPOT]:
        request = instance.requests[node - 1] if node else None
        depart = max(ready, float(known[node]))
        arrive = depart + float(routing.distance[here, node]) / instance.fleet.speed
        legs.append(Leg(request.id if request else None, depart, depart, arrive))
        here, ready = node, arrive + (request.service if request else 0)
    return tuple(legs)
