"""What every reader does last: apply the user's options, and blame bad values on their lines."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dvrp.formats.options import ReadOptions
from dvrp.formats.text.clock import DAY, Hours, parse_hours, parse_moment
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import parse_number
from dvrp.problem import (
    Clock,
    Depot,
    Fleet,
    Goods,
    InputError,
    Instance,
    Matrix,
    Metric,
    Request,
    VehicleType,
)


class Entry(NamedTuple):
    """A request as it was read, with the line that has its size."""

    line: int
    id: str
    x: float
    y: float
    size: float
    release: float
    service: float
    earliest: float = -math.inf
    latest: float = math.inf
    location: str | None = None


class Base(NamedTuple):
    """A depot as it was read."""

    x: float
    y: float
    id: str = "depot"
    loading: float = 0.0


class Stationed(NamedTuple):
    """A type of vehicle as it was read, with the id of its depot; by default the first."""

    kind: VehicleType
    depot: str | None = None


def assemble(
    name: str,
    depots: Sequence[Base],
    entries: Sequence[Entry],
    options: ReadOptions,
    *,
    capacity: float | None = None,
    vehicles: int | None = None,
    types: Sequence[Stationed] = (),
    reloads: bool = True,
    hours: Hours | None = None,
    metric: Metric = Metric.EUCLIDEAN,
    matrix: Matrix | None = None,
    goods: Goods = Goods.STOCK,
    clock: Clock | None = None,
    default_cutoff: float = 0.5,
) -> Instance:
    """The keywords are what the file says: `capacity` and `vehicles`, or else `types`."""
    hours = parse_hours(options.day) if options.day else hours
    if hours and hours.is_clock:
        if clock is None and any(entry.release for entry in entries):
            raise InputError("the releases are plain numbers, so give the day as such: --day 0-600")
        clock = clock or Clock()
    is_geographic = metric is Metric.GEOGRAPHIC
    if options.rounded or options.rounding:
        if is_geographic:
            raise InputError("rounded distances are for x and y, not for latitude and longitude")
        metric = Metric.DIMACS if options.rounding == "dimacs" else Metric.ROUNDED
    speed = options.speed / (60 if clock or is_geographic else 1) if options.speed else 1.0
    if matrix and options.speed:
        matrix = Matrix(matrix.ids, matrix.distances, matrix.distances / speed)
    opens, closes = (hours.opens, hours.closes) if hours else (0.0, 1e300)
    homes = {
        id_: Depot(
            x, y, opens, closes, loading if options.loading is None else options.loading, id_
        )
        for x, y, id_, loading in depots
    }
    if types:
        kinds = [replace(kind, depot=homes[home] if home else None) for kind, home in types]
        fleet = Fleet.of(kinds, speed, reloads)
    else:
        size = options.vehicles or vehicles
        fleet = Fleet(options.capacity or capacity or 0.0, size, speed, reloads)

    requests = []
    for line, *values in entries:
        with blaming(f"line {line}"):
            request = Request(*values)  # type: ignore[arg-type]
            fleet.require_room(request)
        if options.promise and request.latest == math.inf:
            due = max(request.release, opens) + options.promise
            request = replace(request, latest=max(due, request.earliest))
        requests.append(request)
    until = options.orders_until
    if isinstance(until, str) and clock:
        until = parse_moment(until, "--orders-until").minutes
        until += DAY * (until <= closes - DAY)
    elif isinstance(until, str):
        until = parse_number(until, "--orders-until")
    day = Instance(
        name,
        homes[depots[0].id],
        fleet,
        tuple(requests),
        metric,
        clock,
        default_cutoff,
        Goods(options.goods or goods),
        matrix,
        until,
    )
    return day if hours else _closing_at(day, _ample_closing(day))


def _ample_closing(day: Instance) -> float:
    """For a file with no closing time: long enough for one vehicle to make every trip singly."""
    stops = np.arange(len(day.requests)) + len(day.depots)
    home, network = np.zeros_like(stops), day.network(day.sites)
    driving = float(network.between(home, stops)[1].sum() + network.between(stops, home)[1].sum())
    work = driving + sum(request.service + day.depot.loading for request in day.requests)
    start = max([0.0, *(max(request.release, request.earliest) for request in day.requests)])
    return float(math.ceil(min(1.25 * (work + start), 1e300)) or 1)


def _closing_at(day: Instance, closes: float) -> Instance:
    types = tuple(
        replace(kind, depot=kind.depot and replace(kind.depot, closes=closes))
        for kind in day.fleet.types
    )
    return replace(
        day, depot=replace(day.depot, closes=closes), fleet=replace(day.fleet, types=types)
    )
