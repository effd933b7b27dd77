"""The terms of a plan's cost."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan
from dvrp.problem.stops import Tour, tours_of


class Costs(NamedTuple):
    distance: float
    fixed: float
    """For the vehicles that go out."""
    hours: float
    """For the drivers' working time."""
    waits: float
    """For the time from each order's release until its delivery begins."""
    lateness: float
    prizes: float
    """Of the optional orders that are left out."""

    @property
    def total(self) -> float:
        return math.fsum(self)


def costs_of(day: Instance, plan: Plan) -> Costs:
    left_out = {entry.request for entry in plan.unserved}
    prizes = math.fsum(r.prize for r in day.requests if r.is_optional and r.id in left_out)
    return driving_costs(day, tours_of(day, plan), plan.cutoff)._replace(prizes=prizes)


def driving_costs(day: Instance, tours: Iterable[Tour], cutoff: float) -> Costs:
    used = [tour for tour in tours if tour.stops]
    stops = [stop for tour in used for stop in tour.stops]
    waits = (
        stop.begin - day.known_from(stop.request, cutoff)
        for stop in stops
        if stop.request and stop.is_delivery
    )
    return Costs(
        distance=math.fsum(
            kind.distance_cost * math.fsum(stop.length for stop in own) for kind, own in used
        ),
        fixed=math.fsum(tour.kind.fixed_cost for tour in used),
        hours=math.fsum(tour.kind.time_cost * tour.working_time for tour in used),
        waits=day.wait_cost and day.wait_cost * math.fsum(waits),
        lateness=day.late_cost * math.fsum(s.lateness for s in stops) if day.late_cost else 0.0,
        prizes=0.0,
    )
