"""What a planner wants to know of a plan."""

import math
from itertools import count
from statistics import fmean
from typing import NamedTuple

from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan


class Figures(NamedTuple):
    """In the day's own units of distance and time."""

    orders: int
    served: int
    distance: float
    cost: float
    vehicles: int
    working_time: float
    """Summed over the drivers, from each one's first loading to the last return."""
    mean_wait: float
    longest_wait: float
    """From a served order's release, or from opening time, until its service begins."""


def figures_of(instance: Instance, plan: Plan) -> Figures:
    requests = {request.id: request for request in instance.requests}
    distance, working, waits = 0.0, 0.0, []
    for kind, legs in zip(kinds_of(instance, plan), plan.vehicles, strict=True):
        depot = instance.shift(kind).depot
        stops = [None if leg.to is None else requests[leg.to] for leg in legs]
        network = instance.network([(stop or depot).site for stop in [None, *stops]])
        distance += math.fsum(network.between(range(len(legs)), range(1, len(legs) + 1))[0])
        working += legs[-1].arrive - legs[0].depart + depot.loading if legs else 0
        waits += [
            max(leg.arrive, stop.earliest) - instance.known_from(stop, plan.cutoff)
            for leg, stop in zip(legs, stops, strict=True)
            if stop
        ]
    used, mean, longest = sum(map(bool, plan.vehicles)), fmean(waits or [0]), max(waits or [0])
    return Figures(len(requests), len(waits), distance, plan.cost, used, working, mean, longest)


def kinds_of(instance: Instance, plan: Plan) -> list[VehicleType]:
    """The type of each of a valid plan's vehicles."""
    kinds = {kind.id: kind for kind in instance.fleet.kinds}
    return [kinds[id_] for id_ in plan.types] or [instance.fleet.kinds[0]] * len(plan.vehicles)


def vehicle_names(instance: Instance, plan: Plan) -> list[str]:
    """A type's id, numbered where the fleet has several of it. Identical vehicles are 1, 2, ..."""
    kinds = kinds_of(instance, plan)
    if not instance.fleet.types:
        return [str(number) for number in range(1, len(kinds) + 1)]
    # A number is skipped where it would give the name of another row, as `Van` and `Van 1` do.
    taken = {kind.id.casefold() for kind in instance.fleet.types if kind.count == 1}
    numbers, names = {kind.id: count(1) for kind in kinds}, []
    for kind in kinds:
        numbered = (f"{kind.id} {number}" for number in numbers[kind.id])
        free = (name for name in numbered if name.casefold() not in taken)
        names.append(kind.id if kind.count == 1 else next(free))
    return names
