"""What is looked up about each type of vehicle at every decision, and so is worked out once."""

from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

from dvrp.dispatch.model.vehicle import DEPOT, Vehicle
from dvrp.problem import Depot, Instance, Site

_ELSEWHERE = -1


class Duty(NamedTuple):
    depot: Depot
    start: Site | None
    end: Site | None
    """These two are None unless they are places of the type's own."""
    unused: Vehicle
    """Before the day begins. Its nodes only tell whether it is at its depot."""
    columns: dict[str, Any]
    """The fields of `unused`."""


class Duties:
    def __init__(self, day: Instance) -> None:
        self.of = [_duty(day, kind) for kind in range(len(day.fleet.kinds))]
        self.measures = day.fleet.measures
        self.starts = np.array([duty.unused.ready for duty in self.of])
        self.last_pickups = np.array([duty.unused.last_pickup for duty in self.of])
        self.must_return = np.array([duty.unused.end is not None for duty in self.of])


def _duty(day: Instance, kind: int) -> Duty:
    spec = day.fleet.kinds[kind]
    depot, end = day.shift(spec).depot, day.destination(spec)
    start, own_end = (None if site == depot.site else site for site in (day.origin(spec), end))
    unused = Vehicle.unused(day, kind, DEPOT, start=start and _ELSEWHERE, end=end and DEPOT)
    columns = {field.name: getattr(unused, field.name) for field in fields(unused)}
    return Duty(depot, start, own_end, unused, columns)
