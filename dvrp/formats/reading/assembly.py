"""What every reader does last: apply the user's options, and blame bad values on their lines."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from dvrp.formats.fleet.file import FleetFile
from dvrp.formats.reading.hours import with_hours
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.travel import with_travel
from dvrp.formats.text.clock import Hours, parse_hours
from dvrp.formats.text.files import blaming, in_other_file, note
from dvrp.formats.text.timeline import Timeline, parse_end
from dvrp.problem import (
    Clock,
    Depot,
    Fleet,
    Goods,
    InputError,
    Instance,
    Matrix,
    Metric,
    Pickup,
    Request,
    VehicleType,
)
from dvrp.problem.goods import Amounts

_ALWAYS = (-1e300, 1e300)  # the hours of a day until they are fitted to it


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
    pickup: Pickup | None = None
    collect: float = 0.0
    sizes: Amounts = ()
    collects: Amounts = ()
    skills: Sequence[str] = ()
    vehicles: Sequence[str] = ()
    prize: float = math.inf


class DepotEntry(NamedTuple):
    """A depot as it was read."""

    x: float
    y: float
    id: str = "depot"
    loading: float = 0.0
    opens: float = -math.inf
    closes: float = math.inf


class Stationed(NamedTuple):
    """A type of vehicle as it was read, with the id of its depot; by default the first."""

    kind: VehicleType
    depot: str | None = None
    source: str = "the fleet"
    """The file and the line to blame."""


def assemble(
    name: str,
    depots: Sequence[DepotEntry],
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
    timeline: Timeline | None = None,
    default_cutoff: float = 0.5,
    listings: Sequence[Sequence[str]] = (),
) -> Instance:
    """The keywords are what the file says: `capacity` and `vehicles`, or else `types`.

    A reader that has placed dates on the day gives its `timeline` in place of `hours`.
    `listings` are the sequences in which a matrix with no ids may have the places.
    """
    timeline = timeline or Timeline(parse_hours(options.day) if options.day else hours)
    if timeline.hours and timeline.hours.is_clock and not clock:
        if any(entry.release or entry.latest < math.inf for entry in entries):
            raise InputError("its times are plain numbers, so give the day as such: --day 0-600")
        clock = Clock()
    if options.fleet:
        file = FleetFile(options, metric is Metric.GEOGRAPHIC)
        types = _fleet_for(depots, file, timeline, bool(clock))
    metric = _metric(metric, options)
    speed = _speed(options, bool(clock), metric)
    if matrix and metric.rounding:
        matrix = matrix.rounded(metric)
    if matrix and options.speed:
        matrix = Matrix(matrix.ids, matrix.distances, matrix.distances / speed)

    homes = {depot_entry.id: _depot(depot_entry, options) for depot_entry in depots}
    if types:
        fleet = Fleet.of(_kinds(types, depots, homes, timeline, options), speed, reloads)
    else:
        size = options.vehicles or vehicles
        fleet = Fleet(options.capacity or capacity or 0.0, size, speed, reloads)
    requests = [request_of(entry, fleet) for entry in entries]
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
        _orders_until(options, timeline, bool(clock)),
    )
    # With types of vehicle, their depots' hours are in their shifts.
    own = (-math.inf, math.inf) if types else (depots[0].opens, depots[0].closes)
    day = with_travel(day, options, listings or [[site.id for site in day.sites]])
    return with_hours(day, *timeline.limits or own, options.promise)


def stationed(
    fleet: FleetFile,
    depot_entries: Mapping[str, DepotEntry],
    timeline: Timeline,
    is_clock: bool,
    load_unit: str = "",
) -> list[Stationed]:
    """`depot_entries` are by the names that the fleet's file has for them."""
    return [
        Stationed(kind, depot_entries[home].id, source)
        for kind, home, source in fleet.types(timeline, is_clock, load_unit)
    ]


def request_of(entry: Entry, fleet: Fleet | None = None) -> Request:
    with blaming(f"line {entry.line}"):
        request = Request(*entry[1:])
        if fleet:
            fleet.require_room(request)
    return request


def _fleet_for(
    depots: Sequence[DepotEntry], fleet: FleetFile, timeline: Timeline, is_clock: bool
) -> list[Stationed]:
    depot_entries = {depot_entry.id: depot_entry for depot_entry in depots}
    fleet.require_depots({"", *depot_entries}, f"the instance has {', '.join(depot_entries)}")
    return stationed(fleet, {"": depots[0], **depot_entries}, timeline, is_clock)


def _metric(own: Metric, options: ReadOptions) -> Metric:
    if not options.rounded and not options.rounding:
        return own
    if own is Metric.GEOGRAPHIC:
        raise InputError("rounded distances are for x and y, not for latitude and longitude")
    return Metric.DIMACS if options.rounding == "dimacs" else Metric.ROUNDED


def _speed(options: ReadOptions, is_clock: bool, metric: Metric) -> float:
    if options.speed:
        return options.speed / (60 if is_clock or metric is Metric.GEOGRAPHIC else 1)
    if is_clock and not options.times and not options.roads:
        note("no speed given: taking one unit of distance a minute")
    return 1.0


def _depot(depot_entry: DepotEntry, options: ReadOptions) -> Depot:
    loading = depot_entry.loading if options.loading is None else options.loading
    return Depot(depot_entry.x, depot_entry.y, *_ALWAYS, loading, depot_entry.id)


def _kinds(
    types: Sequence[Stationed],
    depots: Sequence[DepotEntry],
    homes: Mapping[str, Depot],
    timeline: Timeline,
    options: ReadOptions,
) -> list[VehicleType]:
    """All depots get the day's hours, so a depot's own become part of its vehicles' shifts."""
    if options.vehicles and len(types) > 1:
        raise InputError("--vehicles cannot say how many there are of each type; pass a --fleet")
    opens, closes = timeline.limits or _ALWAYS
    depot_entries, kinds = {depot_entry.id: depot_entry for depot_entry in depots}, []
    for kind, home, source in types:
        depot_entry = depot_entries[home] if home else depots[0]
        start, end = max(kind.start, depot_entry.opens), min(kind.end, depot_entry.closes)
        if min(end, closes) <= max(start, opens):
            with in_other_file(source):
                raise InputError(
                    f"the shift of {kind.id} lies outside the day or its depot's hours"
                )
        kinds.append(
            replace(
                kind,
                capacity=options.capacity or kind.capacity,
                count=options.vehicles or kind.count,
                depot=homes[home] if home else None,
                start=start,
                end=end,
            )
        )
    return kinds


def _orders_until(options: ReadOptions, timeline: Timeline, is_clock: bool) -> float | None:
    if options.orders_until is None:
        return None
    text = str(options.orders_until).removesuffix(".0")
    with blaming("--orders-until"):
        return timeline.deadline(parse_end(text, "the time", is_clock))
