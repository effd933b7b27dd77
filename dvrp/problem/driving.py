"""Give times to routes that are known whole, as a `.sol` file's or hindsight's are."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Goods, Instance
from dvrp.problem.plan import Leg, Plan, Unserved
from dvrp.problem.schedule import Visit, schedule
from dvrp.problem.sites import Request

Stops = Sequence[Request | None]
"""In driving order, without the last drive home. None is a reload."""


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
    driven = [_drive(instance, kind, stops, cutoff) for kind, stops in used]
    return Plan(
        instance.name,
        cutoff,
        slices=1,
        cost=math.fsum(cost for _, cost in driven),
        vehicles=tuple(legs for legs, _ in driven),
        unserved=tuple(unserved),
        goods=instance.goods,
        types=tuple(kind.id for kind, _ in used) if instance.fleet.types else (),
    )


def _drive(
    instance: Instance, kind: VehicleType, stops: Stops, cutoff: float
) -> tuple[tuple[Leg, ...], float]:
    depot, clock, end = instance.shift(kind)
    trips = [list(filter(None, trip)) for is_trip, trip in groupby(stops, bool) if is_trip]
    path = [stop for trip in trips for stop in (*trip, None)]
    network = instance.network([depot.site, *((stop or depot).site for stop in path)])
    lengths, drives = network.between(range(len(path)), range(1, len(path) + 1))

    visits: list[Visit] = []
    for trip in trips:
        known = [instance.known_from(request, cutoff) for request in trip]
        if instance.goods is Goods.LOADED:
            known = [max(known)] * len(trip)
        for place, (r, since) in enumerate(zip(trip, known, strict=True)):
            loading = 0.0 if place else depot.loading
            drive = float(drives[len(visits)])
            visits.append(Visit(drive, r.earliest, r.latest, r.service, loading, since))
        visits.append(Visit(float(drives[len(visits)]), latest=end))

    legs: list[Leg] = []
    for trip in trips:
        ahead, count = visits[len(legs) :], len(trip) + 1
        start = schedule(clock, ahead, None if legs else kind).useful_start(count)
        timed = schedule(start, ahead[:count])
        for stop, depart, arrive in zip([*trip, None], timed.departs, timed.arrives, strict=True):
            decided = timed.departs[0] if instance.goods is Goods.LOADED else depart
            legs.append(Leg(stop.id if stop else None, decided, depart, arrive))
        clock = timed.end
    return tuple(legs), kind.fixed_cost + kind.distance_cost * math.fsum(lengths)
