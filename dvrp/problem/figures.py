"""What a planner wants to know of a plan."""

import math
from itertools import count
from statistics import fmean
from typing import NamedTuple

from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, Unserved
from dvrp.problem.stops import kinds_of, tours_of
from dvrp.problem.tolerance import exceeds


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
    on_time: int
    """The orders whose delivery began before its window ended."""
    lateness: float
    """Summed over the other deliveries."""
    refused: int


def figures_of(instance: Instance, plan: Plan) -> Figures:
    tours = [tour for tour in tours_of(instance, plan) if tour.stops]
    served = [(s, s.request) for tour in tours for s in tour.stops if s.request and s.is_delivery]
    waits = [stop.begin - instance.known_from(request, plan.cutoff) for stop, request in served]
    late = [stop.lateness for stop, request in served if exceeds(stop.begin, request.latest)]
    return Figures(
        orders=len(instance.requests),
        served=len(served),
        distance=sum((math.fsum(stop.length for stop in tour.stops) for tour in tours), 0.0),
        cost=plan.cost,
        vehicles=len(tours),
        working_time=sum((tour.working_time for tour in tours), 0.0),
        mean_wait=fmean(waits or [0]),
        longest_wait=max(waits or [0]),
        on_time=len(served) - len(late),
        lateness=math.fsum(late),
        refused=len(plan.refused),
    )


def failures(instance: Instance, plan: Plan) -> list[Unserved]:
    """The unserved orders that were not optional."""
    optional = {request.id for request in instance.requests if request.is_optional}
    return [entry for entry in plan.unserved if entry.request not in optional]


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
