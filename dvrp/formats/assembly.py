"""What every reader does last: apply the user's options, and blame bad values on their lines."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dvrp.formats.options import ReadOptions
from dvrp.formats.text.clock import Hours, parse_hours
from dvrp.formats.text.files import blaming
from dvrp.problem import Clock, Depot, Fleet, InputError, Instance, Metric, Request


class Entry(NamedTuple):
    """A request as it was read, with the line that has its size."""

    line: int
    id: str
    x: float
    y: float
    size: float
    release: float
    service: float


def assemble(
    name: str,
    depot: tuple[float, float],
    entries: Sequence[Entry],
    options: ReadOptions,
    *,
    capacity: float,
    vehicles: int | None = None,
    hours: Hours | None = None,
    is_geographic: bool = False,
    clock: Clock | None = None,
    default_cutoff: float = 0.5,
) -> Instance:
    hours = parse_hours(options.day) if options.day else hours
    if hours and hours.is_clock:
        if clock is None and any(entry.release for entry in entries):
            raise InputError("the releases are plain numbers, so give the day as such: --day 0-600")
        clock = clock or Clock()
    if is_geographic and options.rounded:
        raise InputError("rounded distances are for x and y, not for latitude and longitude")
    plane = Metric.ROUNDED if options.rounded else Metric.EUCLIDEAN
    metric = Metric.GEOGRAPHIC if is_geographic else plane
    speed = options.speed / (60 if clock or is_geographic else 1) if options.speed else 1.0
    fleet = Fleet(options.capacity or capacity, options.vehicles or vehicles, speed)

    requests = []
    for line, *values in entries:
        with blaming(f"line {line}"):
            requests.append(Request(*values))  # type: ignore[arg-type]
            fleet.require_room(requests[-1])
    if hours is None:
        hours = _ample_hours(depot, requests, metric, speed)
    site = Depot(*depot, hours.opens, hours.closes)
    return Instance(name, site, fleet, tuple(requests), metric, clock, default_cutoff)


def _ample_hours(
    depot: tuple[float, float], requests: Sequence[Request], metric: Metric, speed: float
) -> Hours:
    """For a file with no closing time: long enough for one vehicle to make every trip singly."""
    reach = metric.between(depot, np.reshape([request.place for request in requests], (-1, 2)))
    work = 2 * float(reach.sum()) / speed + sum(request.service for request in requests)
    span = 1.25 * (work + max([0.0, *(request.release for request in requests)]))
    return Hours(0.0, float(math.ceil(min(span, 1e300)) or 1), is_clock=False)
