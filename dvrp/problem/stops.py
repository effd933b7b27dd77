"""A plan's legs with their places, windows and lengths looked up."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Action, Leg, Plan
from dvrp.problem.sites import Pickup, Request, Site


class Stop(NamedTuple):
    """Where a leg leads."""

    leg: Leg
    request: Request | None
    """The one that is picked up or delivered here."""
    origin: Site
    site: Site
    length: float
    drive: float
    """The usual time of the leg, at its vehicle's speed."""
    loading: float
    """The time at the depot before the leg, if it begins a trip."""
    is_continued: bool = False
    """Whether it is a pickup that shares its service time with the next one of its bundle."""

    @property
    def service(self) -> float:
        return task.service if (task := self.task) and not self.is_continued else 0.0

    @property
    def task(self) -> Request | Pickup | None:
        """Whichever has this stop's window and service."""
        return self.request and (self.request.pickup if self.is_pickup else self.request)

    @property
    def is_pickup(self) -> bool:
        return self.leg.action == Action.PICKUP

    @property
    def is_delivery(self) -> bool:
        return self.request is not None and not self.is_pickup

    @property
    def is_depot(self) -> bool:
        return self.leg.to is None and self.leg.action is None

    @property
    def begin(self) -> float:
        return max(self.leg.arrive, task.earliest) if (task := self.task) else self.leg.arrive

    @property
    def done(self) -> float:
        return self.begin + self.service

    @property
    def lateness(self) -> float:
        return max(self.begin - task.latest, 0.0) if (task := self.task) else 0.0


class Tour(NamedTuple):
    """One vehicle's day."""

    kind: VehicleType
    stops: list[Stop]

    @property
    def working_time(self) -> float:
        """From its first loading or drive to its last return, or with no end its last service."""
        stops = self.stops
        return stops[-1].done - (stops[0].leg.depart - stops[0].loading) if stops else 0.0


def kinds_of(instance: Instance, plan: Plan) -> list[VehicleType]:
    """The type of each of a valid plan's vehicles."""
    kinds = {kind.id: kind for kind in instance.fleet.kinds}
    return [kinds[id_] for id_ in plan.types] or [instance.fleet.kinds[0]] * len(plan.vehicles)


def tours_of(instance: Instance, plan: Plan) -> list[Tour]:
    requests = {request.id: request for request in instance.requests}
    pairs = zip(kinds_of(instance, plan), plan.vehicles, strict=True)
    return [tour_of(instance, kind, legs, requests) for kind, legs in pairs]


def tour_of(
    day: Instance, kind: VehicleType, legs: Sequence[Leg], requests: Mapping[str, Request]
) -> Tour:
    depot, sites = day.shift(kind).depot, [day.origin(kind)]
    for leg in legs:
        if leg.to is None:
            sites.append((day.destination(kind) if leg.action else None) or depot.site)
        else:
            request = requests[leg.to]
            sites.append((request.pickup if leg.action and request.pickup else request).site)
    lengths, drives = day.network(sites).along(range(len(sites)))

    stops: list[Stop] = []
    is_at_depot, pace = sites[0] == depot.site, day.fleet.pace(kind)
    for leg, origin, site, length, drive in zip(
        legs, sites, sites[1:], lengths, drives, strict=False
    ):
        served = None if leg.to is None or leg.action == Action.MOVE else requests[leg.to]
        loading = depot.loading if is_at_depot and served else 0.0
        if day.fleet.bundles and stops and stops[-1].is_pickup and leg.action == Action.PICKUP:
            stops[-1] = stops[-1]._replace(is_continued=True)
        stops.append(Stop(leg, served, origin, site, length, pace * drive, loading))
        is_at_depot = stops[-1].is_depot
    return Tour(kind, stops)
