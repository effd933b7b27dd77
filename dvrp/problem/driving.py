"""Give times to routes that are known whole, as a `.sol` file's or hindsight's are."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from dvrp.problem.costs import costs_of
from dvrp.problem.fleet import VehicleType
from dvrp.problem.goods import Goods
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Action, Leg, Plan, Unserved
from dvrp.problem.schedule import Visit, schedule, visit_to
from dvrp.problem.sites import Request
from dvrp.problem.stops import Stop, tour_of


class PickupOf(NamedTuple):
    request: Request


Stops = Sequence[Request | PickupOf | None]
"""In driving order, without the last drive home. None is a visit to the depot."""


def plan_of(
    instance: Instance,
    routes: Iterable[tuple[VehicleType, Stops]],
    cutoff: float,
    unserved: Iterable[Unserved] = (),
) -> Plan:
    """Each trip leaves as soon as is useful, and nobody sets out for a request before it is known.

    Routes that break a rule give a plan that the checker refuses.
    """
    used = [(kind, stops) for kind, stops in routes if any(stops)]
    plan = Plan(
        instance.name,
        cutoff,
        slices=1,
        cost=0.0,
        vehicles=tuple(_timed_legs(instance, kind, stops, cutoff) for kind, stops in used),
        unserved=tuple(unserved),
        goods=instance.goods,
        types=tuple(kind.id for kind, _ in used) if instance.fleet.types else (),
    )
    return replace(plan, cost=costs_of(instance, plan).total)


def untimed(day: Instance, kind: VehicleType, route: Stops) -> list[Stop]:
    """The route with its way home, and without needless visits to the depot. Its times are 0."""
    depot, end = day.shift(kind).depot.site, day.destination(kind)
    reload, legs, requests = Leg(None, 0, 0, 0), list[Leg](), {}
    must_unload, is_at_depot = False, day.origin(kind) == depot
    for is_trip, trip in groupby(route, bool):
        if not is_trip:
            legs += [] if is_at_depot else [reload]
            continue
        must_unload = is_at_depot = False
        for stop in trip:
            assert stop is not None
            request = stop if isinstance(stop, Request) else stop.request
            action = None if stop is request else Action.PICKUP
            requests[request.id], must_unload = request, must_unload or request.collects_any
            legs.append(Leg(request.id, 0, 0, 0).marked(action))
    if legs[-1] is reload:
        legs.pop()
    legs += [reload] * (must_unload or end == depot)
    legs += [reload.marked(Action.END)] * (end not in (None, depot))
    return tour_of(day, kind, legs, requests).stops


def visits_of(
    day: Instance, kind: VehicleType, stops: Sequence[Stop], known: Callable[[Request], float]
) -> list[Visit]:
    """One for each stop, and a last one that holds the vehicle to the end of its shift."""
    visits, closes = [], day.shift(kind).end
    for _, run in groupby(stops, lambda stop: stop.is_depot):
        trip = list(run)
        goods = [known(s.request) for s in trip if s.request and s.request.is_from_depot]
        loaded = max(goods) if goods and day.goods is Goods.LOADED else day.depot.opens
        for stop in trip:
            if stop.request is None or stop.task is None:
                visits.append(Visit(stop.drive, latest=closes))
                continue
            task, release = stop.task, known(stop.request)
            wait_cost = day.wait_cost if stop.is_delivery else 0.0
            terms = visit_to(
                task.earliest, task.latest, stop.service, day.late_cost, (release, wait_cost)
            )
            visit = Visit(stop.drive, *terms, stop.loading, max(release, loaded))
            visits.append(visit.by(kind.last_pickup) if stop.is_pickup else visit)
    return [*visits, Visit(0.0, latest=closes)]


def _timed_legs(day: Instance, kind: VehicleType, route: Stops, cutoff: float) -> tuple[Leg, ...]:
    stops, clock = untimed(day, kind, route), day.shift(kind).start
    visits = visits_of(day, kind, stops, lambda request: day.known_from(request, cutoff))
    is_whole = day.goods is Goods.LOADED and not any(stop.is_pickup for stop in stops)
    ends = [index + 1 for index, stop in enumerate(stops[:-1]) if index and stop.is_depot]
    legs: list[Leg] = []
    for end in [*ends, len(stops)]:
        trip, ahead = stops[len(legs) : end], visits[len(legs) :]
        start = schedule(clock, ahead, None if legs else kind).useful_start(len(trip))
        timed = schedule(start, ahead[: len(trip)])
        loaded = timed.departs[min(trip[0].is_depot, len(trip) - 1)]
        for stop, depart, arrive in zip(trip, timed.departs, timed.arrives, strict=True):
            is_with_trip = is_whole and not (stop.request and not stop.request.is_from_depot)
            decided = min(loaded, depart) if is_with_trip else depart
            legs.append(replace(stop.leg, decided=decided, depart=depart, arrive=arrive))
        clock = timed.end
    return tuple(legs)
