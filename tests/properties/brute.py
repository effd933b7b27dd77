"""The best plan of a tiny static day, by trying all. It shares no timing with the product."""

import math
from functools import cache
from itertools import groupby, permutations, product, zip_longest

import numpy as np

from dvrp.problem.driving import PickupOf


def every_route(stops, reloads=True):
    """Each order of each subset, with or without a reload (None) between each two stops."""
    for size in range(1, len(stops) + 1):
        for first, *rest in permutations(stops, size):
            ways = [[(stop,), (None, stop)][: 1 + reloads] for stop in rest]
            yield from (sum(steps, (first,)) for steps in product(*ways))


def trips_of(route):
    return [list(trip) for is_trip, trip in groupby(route, bool) if is_trip]


def keeps_pairs(trip):
    fetched = [stop.request for stop in trip if isinstance(stop, PickupOf)]
    paired = [stop for stop in trip if not isinstance(stop, PickupOf) and stop.pickup]
    return set(fetched) == set(paired) and all(
        trip.index(PickupOf(request)) < trip.index(request) for request in paired
    )


def may_carry(day, kind, trip, is_from_depot):
    """By skills, by where the goods are, and by the load at each stop."""
    orders, measures = [s for s in trip if not isinstance(s, PickupOf)], day.fleet.measures
    if not all(kind.may_serve(r) and (is_from_depot or not r.is_from_depot) for r in orders):
        return False
    loads = [sum(np.array(r.sizes_in(measures)) * (not r.pickup) for r in orders)]
    for stop in trip:
        if isinstance(stop, PickupOf):
            loads.append(loads[-1] + stop.request.sizes_in(measures))
        else:
            loads.append(loads[-1] - stop.sizes_in(measures) + stop.collects_in(measures))
    return (np.array(loads) <= kind.capacities_in(measures)).all()


def leg(day, a, b):
    """The distance and the time between two sites of a day from `rich_day` or `wide_day`."""
    if day.travel is None:
        length = math.floor(math.hypot(a.x - b.x, a.y - b.y) + 0.5)
        drive = length / day.fleet.speed
    else:
        cell = day.travel.ids.index(a.id), day.travel.ids.index(b.id)
        length, drive = day.travel.distances[cell], day.travel.times[cell]
    return length, (math.ceil(drive) if day.fleet.rounds_up else drive) + day.fleet.setup * (a != b)


def keeps_bundles(trip):
    """Between a request's pickup, or the depot, and its delivery, nothing comes from elsewhere."""
    for end, request in enumerate(trip):
        if isinstance(request, PickupOf) or not (request.pickup or request.is_from_depot):
            continue
        since = trip[trip.index(PickupOf(request)) if request.pickup else 0 : end]
        own, left = request.pickup and request.pickup.site, False
        for stop in since:
            left |= not isinstance(stop, PickupOf)
            if isinstance(stop, PickupOf) and (left or stop.request.pickup.site != own):
                return False
    return True


def route_cost(day, kind, route, now=-math.inf):
    """The least over all starts, or infinity if each breaks a rule. All times are halves."""
    depot, here, end = kind.depot or day.depot, day.origin(kind), day.destination(kind)
    trips, is_from_depot = trips_of(route), here == depot.site or route[0] is None
    if not all(may_carry(day, kind, t, is_from_depot or t is not trips[0]) for t in trips):
        return math.inf
    if day.fleet.bundles and not all(map(keeps_bundles, trips)):
        return math.inf
    collects = any(getattr(stop, "collects_any", False) for stop in trips[-1])
    ending = [depot.site] * (collects and end != depot.site) + [end] * (end is not None)

    first, last = max(now, day.depot.opens, depot.opens, kind.start), min(depot.closes, kind.end)
    clock = starts = np.arange(math.ceil(2 * first), 2 * last + 1) / 2
    length, charges = 0, 0
    for stop, following in zip_longest([*route, *ending], route[1:]):
        is_stop = stop is not None and stop not in ending
        task = stop.request.pickup if isinstance(stop, PickupOf) else stop
        site = task.site if is_stop else stop or depot.site
        distance, drive = leg(day, here, site) if here != site or is_stop else (0, 0)
        clock = clock + drive * day.fleet.pace(kind) + depot.loading * (here == depot.site)
        here, length = site, length + distance
        if not is_stop:
            continue
        begins = np.maximum(clock, task.earliest)
        lateness = np.maximum(begins - task.latest, 0)
        charges += (day.late_cost or 0) * lateness
        charges += day.wait_cost * (begins - day.depot.opens) if task is stop else 0
        is_missed = (lateness > 0) & (day.late_cost is None)
        is_missed |= (begins > kind.last_pickup) & (task is not stop)
        is_shared = day.fleet.bundles and task is not stop and isinstance(following, PickupOf)
        clock = np.where(is_missed, last + 1, begins + task.service * (not is_shared))
    is_valid = (clock <= last) & (clock - starts <= kind.max_duration)
    of_time = np.where(is_valid, charges + kind.time_cost * (clock - starts), math.inf)
    if length > kind.max_distance:
        return math.inf
    return kind.fixed_cost + kind.distance_cost * length + of_time.min(initial=math.inf)


def cheapest_sharing(options, prizes=None):
    """Each vehicle's options are its (cost, route) by set of stops.

    The best plan has the most stops without a prize, and then the least cost with the prizes of
    those that it leaves out.
    """
    best, prizes = {frozenset(): (0, [])}, prizes or {}
    for own in options:
        earlier, best = best, {}
        for (done, (cost, routes)), (stops, (more, route)) in product(earlier.items(), own.items()):
            if not done & stops and cost + more < best.get(done | stops, [math.inf])[0]:
                best[done | stops] = cost + more, [*routes, route]
    ends = [
        (len(stops - prizes.keys()), cost + sum(prizes[s] for s in prizes.keys() - stops), routes)
        for stops, (cost, routes) in best.items()
    ]
    return min(ends, key=lambda end: (-end[0], end[1]))


def options_of(routes, cost_of):
    dearest_first = sorted(((cost_of(route), route) for route in routes), key=lambda o: -o[0])
    valid = {
        frozenset(s for s in route if s and not isinstance(s, PickupOf)): (cost, route)
        for cost, route in dearest_first
        if cost < math.inf
    }
    return valid | {frozenset(): (0, ())}


@cache
def optimum(day):
    """How many requests without a prize can be served, and the least cost of that."""
    stops = [*day.requests, *(PickupOf(request) for request in day.requests if request.pickup)]
    routes = [
        r for r in every_route(stops, day.fleet.reloads) if all(map(keeps_pairs, trips_of(r)))
    ]
    options = []
    for kind in day.fleet.kinds:
        by_depot = [(None, *route) for route in routes if kind.start_at]
        own = options_of(routes + by_depot, lambda route, kind=kind: route_cost(day, kind, route))
        options += [own] * (kind.count or len(day.requests))
    return cheapest_sharing(options, {r: r.prize for r in day.requests if r.is_optional})[:2]
