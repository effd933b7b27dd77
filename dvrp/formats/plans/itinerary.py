"""Each vehicle's day as its driver lives it: stop by stop, with the waits and the load."""

import math
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from dvrp.problem import Instance, Pickup, Plan, Request, Site, VehicleType
from dvrp.problem.figures import vehicle_names
from dvrp.problem.stops import Stop, Tour, tours_of
from dvrp.problem.tolerance import exceeds

Load = tuple[float, ...]
"""In the fleet's first measure, and then in each further one."""


class Purpose(StrEnum):
    START = "start"
    """The vehicle's own, which is not its depot. So is `END`."""
    DEPOT = "depot"
    PICKUP = "pickup"
    DELIVERY = "delivery"
    """An order's own place, where there may also be something to collect."""
    MOVE = "move"
    END = "end"


class Call(NamedTuple):
    """A vehicle waits from `arrive` to `begin`, works until `done`, and waits until `leave`.

    The work is the service, or at the depot the loading.
    """

    purpose: Purpose
    site: Site
    request: Request | None
    """For a move, the one at whose pickup it waits."""
    arrive: float
    begin: float
    done: float
    leave: float
    load: Load
    """On leaving."""
    loaded: tuple[str, ...] = ()
    """At the depot, the ids of the requests whose goods go on board."""

    @property
    def task(self) -> Request | Pickup | None:
        """Whichever has this call's window and service."""
        if self.request and self.purpose is Purpose.PICKUP:
            return self.request.pickup
        return self.request if self.purpose is Purpose.DELIVERY else None

    @property
    def lateness(self) -> float:
        task = self.task
        return self.begin - task.latest if task and exceeds(self.begin, task.latest) else 0.0


class Itinerary(NamedTuple):
    name: str
    kind: VehicleType
    calls: list[Call]
    """Where it starts, and then a call for each leg."""
    broke_down: float | None


def itineraries(instance: Instance, plan: Plan) -> list[Itinerary]:
    requests = {request.id: request for request in instance.requests}
    times = {breakdown.vehicle: breakdown.time for breakdown in plan.breakdowns}
    stranded = {breakdown.vehicle: breakdown.on_board for breakdown in plan.breakdowns}
    named = zip(vehicle_names(instance, plan), tours_of(instance, plan), strict=True)
    return [
        Itinerary(
            name,
            tour.kind,
            list(_calls(instance, tour, requests, stranded.get(index, ()))),
            times.get(index),
        )
        for index, (name, tour) in enumerate(named)
    ]


def _calls(
    day: Instance, tour: Tour, requests: dict[str, Request], stranded: Sequence[str]
) -> Iterator[Call]:
    stops = tour.stops
    loads = _loads(stops, [requests[id_] for id_ in stranded], day.fleet.measures)
    origin, leave = stops[0].origin, stops[0].leg.depart
    purpose = Purpose.DEPOT if origin == day.shift(tour.kind).depot.site else Purpose.START
    begin = leave - stops[0].loading
    yield Call(purpose, origin, None, begin, begin, leave, leave, *next(loads))

    for stop, onward in zip(stops, [*stops[1:], None], strict=True):
        leave = onward.leg.depart if onward else stop.done
        begin, done = min(stop.begin, leave), min(stop.done, leave)  # a driver may report sooner
        if onward and stop.is_depot:
            begin, done = max(leave - onward.loading, begin), leave
        request = requests.get(stop.leg.to or "")
        times = stop.leg.arrive, begin, done, leave
        yield Call(_purpose(stop), stop.site, request, *times, *next(loads))


def _purpose(stop: Stop) -> Purpose:
    if action := stop.leg.action:
        return Purpose(action.value)
    return Purpose.DEPOT if stop.is_depot else Purpose.DELIVERY


def _loads(
    stops: Sequence[Stop], stranded: Sequence[Request], measures: Sequence[str]
) -> Iterator[tuple[Load, tuple[str, ...]]]:
    """The `load` and the `loaded` of each call. A trip begins with all its goods from the depot.

    The last one also has those of the `stranded` requests, which a breakdown kept from their stops.
    """
    trips: list[list[Stop]] = [[]]
    for stop in stops:
        if stop.is_depot:
            trips.append([])
        else:
            trips[-1].append(stop)
    for trip in trips:
        carried = [stop.request for stop in trip if stop.request]
        carried += stranded if trip is trips[-1] else ()
        aboard = {r.id: r.sizes_in(measures) for r in carried if r.is_from_depot}
        yield _total(aboard, measures), tuple(aboard)
        for stop in trip:
            if request := stop.request:
                taken_on = request.sizes_in if stop.is_pickup else request.collects_in
                aboard[request.id] = taken_on(measures)
            yield _total(aboard, measures), ()


def _total(aboard: dict[str, list[float]], measures: Sequence[str]) -> Load:
    return tuple(map(math.fsum, zip([0.0] * (1 + len(measures)), *aboard.values(), strict=True)))
