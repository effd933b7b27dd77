"""Each vehicle's day as its driver lives it: stop by stop, with the waits."""

import math
from typing import NamedTuple

from dvrp.problem import Depot, Instance, Leg, Plan, Request
from dvrp.problem.figures import vehicle_names
from dvrp.problem.stops import kinds_of


class Call(NamedTuple):
    """A vehicle waits from `arrive` to `begin`, works until `done`, and waits until `leave`.

    The work is the service, or at the depot the loading.
    """

    place: Request | Depot
    arrive: float
    begin: float
    done: float
    leave: float
    rest: float
    """What is left of this trip's demand on leaving."""


class Itinerary(NamedTuple):
    name: str
    calls: list[Call]
    """The first and the last are at the vehicle's depot."""


def itineraries(instance: Instance, plan: Plan) -> list[Itinerary]:
    requests = {request.id: request for request in instance.requests}
    depots = [instance.shift(kind).depot for kind in kinds_of(instance, plan)]
    return [
        Itinerary(name, _calls(depot, legs, requests))
        for name, depot, legs in zip(
            vehicle_names(instance, plan), depots, plan.vehicles, strict=True
        )
    ]


def _calls(depot: Depot, legs: tuple[Leg, ...], requests: dict[str, Request]) -> list[Call]:
    """From the last backwards, so that each trip's demand adds up."""
    home, rest = legs[-1].arrive, 0.0
    calls = [Call(depot, home, home, home, home, rest)]
    for onward, before in zip(legs[::-1], [*legs[-2::-1], None], strict=True):
        rest = 0.0 if onward.to is None else math.fsum([rest, requests[onward.to].size])
        if before is None or before.to is None:
            begin = onward.depart - depot.loading
            arrive = before.arrive if before else begin
            calls.append(Call(depot, arrive, begin, onward.depart, onward.depart, rest))
        else:
            request = requests[before.to]
            begin = max(before.arrive, request.earliest)
            done = begin + request.service
            calls.append(Call(request, before.arrive, begin, done, onward.depart, rest))
    return calls[::-1]
