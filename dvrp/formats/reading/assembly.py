"""What every reader does last: apply the user's options, and blame bad values on their lines."""

import math
from collections.abc import Sequence
from functools import partial

from dvrp.formats.fleet.file import FleetFile, SiteOf
from dvrp.formats.reading.entries import DepotEntry, Entry, Order, Stationed
from dvrp.formats.reading.hours import with_hours
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.travel import with_travel
from dvrp.formats.reading.vehicles import ALWAYS, fleet_speed, kinds_of, stationed, with_flags
from dvrp.formats.text.clock import Hours, parse_hours
from dvrp.formats.text.files import blaming, listed
from dvrp.formats.text.timeline import Timeline, parse_end
from dvrp.formats.text.units import Scale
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
    Site,
)


def assemble(
    name: str,
    depots: Sequence[DepotEntry],
    entries: Sequence[Entry | Order],
    options: ReadOptions,
    *,
    capacity: float | None = None,
    vehicles: int | None = None,
    types: Sequence[Stationed] = (),
    reloads: bool = True,
    measure: str = "",
    site_of: SiteOf | None = None,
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
    `site_of` finds where vehicles end; by default that can only be a depot.
    """
    timeline = timeline or Timeline(parse_hours(options.day) if options.day else hours)
    if timeline.hours and timeline.hours.is_clock and not clock:
        if any(e.release or e.latest < math.inf for e in entries if isinstance(e, Entry)):
            raise InputError("its times are plain numbers, so give the day as such: --day 0-600")
        clock = Clock()
    scale = Scale(bool(clock), metric is Metric.GEOGRAPHIC)
    if file := FleetFile.named_in(options):
        types = _fleet_for(depots, file, timeline, scale)
    metric = _metric(metric, options)
    speed = fleet_speed(types, scale, options)
    if matrix and metric.rounding:
        matrix = matrix.rounded(metric)
    if matrix and speed != 1:
        matrix = Matrix(matrix.ids, matrix.distances, matrix.distances / speed)

    homes = {depot_entry.id: _depot(depot_entry, options) for depot_entry in depots}
    if types:
        fleet = Fleet.of(kinds_of(types, depots, homes, timeline, options), speed, reloads, measure)
    else:
        capacity, size = options.main_capacity or capacity or 0.0, options.vehicles or vehicles
        fleet = Fleet(capacity, size, speed, reloads, (), options.further_capacities, measure)
    if not any(each.source for each in types):  # a fleet's file has taken the flags as defaults
        fleet = with_flags(fleet, site_of or partial(_depots_site, depots), scale, options)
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
        wait_cost=options.wait_cost or 0.0,
        late_cost=options.late_cost,
    )
    # With types of vehicle, their depots' hours are in their shifts.
    own = (-math.inf, math.inf) if types else (depots[0].opens, depots[0].closes)
    day = with_travel(day, options, listings or [[site.id for site in day.sites]])
    return with_hours(day, *timeline.limits or own, options.promise)


def request_of(entry: Entry | Order, fleet: Fleet) -> Request:
    with blaming(f"line {entry.line}"):
        fleet.require_room(request := entry.request)
    return request


def _fleet_for(
    depots: Sequence[DepotEntry], fleet: FleetFile, timeline: Timeline, scale: Scale
) -> list[Stationed]:
    depot_entries = {depot_entry.id: depot_entry for depot_entry in depots}
    fleet.require_depots({"", *depot_entries}, f"the instance has {', '.join(depot_entries)}")
    homes = {"": depots[0], **depot_entries}
    return stationed(fleet, homes, partial(_depots_site, depots), timeline, scale)


def _depots_site(depots: Sequence[DepotEntry], name: str) -> Site:
    if site := next((depot.site for depot in depots if depot.id == name), None):
        return site
    raise InputError(f"{name!r} is no depot; the instance has {listed([d.id for d in depots])}")


def _metric(own: Metric, options: ReadOptions) -> Metric:
    if not options.rounded and not options.rounding:
        return own
    if own is Metric.GEOGRAPHIC:
        raise InputError("rounded distances are for x and y, not for latitude and longitude")
    return Metric.DIMACS if options.rounding == "dimacs" else Metric.ROUNDED


def _depot(depot_entry: DepotEntry, options: ReadOptions) -> Depot:
    loading = depot_entry.loading if options.loading is None else options.loading
    return Depot(depot_entry.x, depot_entry.y, *ALWAYS, loading, depot_entry.id)


def _orders_until(options: ReadOptions, timeline: Timeline, is_clock: bool) -> float | None:
    if options.orders_until is None:
        return None
    text = str(options.orders_until).removesuffix(".0")
    with blaming("--orders-until"):
        return timeline.deadline(parse_end(text, "the time", is_clock))
