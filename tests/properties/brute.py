"""The best plan of a tiny static day, by trying all. It shares no timing with the product."""

import math
from functools import cache
from itertools import permutations, product

import numpy as np


def every_route(stops, reloads=True):
    """Each order of each subset, with or without a reload (None) between each two stops."""
    for size in range(1, len(stops) + 1):
        for first, *rest in permutations(stops, size):
            ways = [[(stop,), (None, stop)][: 1 + reloads] for stop in rest]
            yield from (sum(steps, (first,)) for steps in product(*ways))


def leg(day, a, b):
    """The distance and the time between two depots or requests of a day from `rich_day`."""
    if day.travel is None:
        length = math.floor(math.hypot(a.x - b.x, a.y - b.y) + 0.5)
        return length, length / day.fleet.speed
    cell = day.travel.ids.index(a.id), day.travel.ids.index(b.id)
    return day.travel.distances[cell], day.travel.times[cell]


def route_cost(day, kind, route, now=-math.inf):
    """Infinite unless the route keeps every rule from some start. All times are halves."""
    depot = kind.depot or day.depot
    first, last = max(now, day.depot.opens, depot.opens, kind.start), min(depot.closes, kind.end)
    clock = starts = np.arange(math.ceil(2 * first), 2 * last + 1) / 2
    here, load, length = depot, 0, 0
    for stop in [*route, None]:
        distance, drive = leg(day, here, stop or depot)
        clock = clock + drive + (depot.loading if here is depot else 0)
        here, load, length = stop or depot, load + stop.size if stop else 0, length + distance
        if load > kind.capacity:
            return math.inf
        if stop:
            begins = np.maximum(clock, stop.earliest)
            clock = np.where(begins > stop.latest, math.inf, begins + stop.service)
    is_valid = ((clock <= last) & (clock - starts <= kind.max_duration)).any()
    return kind.fixed_cost + kind.distance_cost * length if is_valid else math.inf


def cheapest_sharing(options):
    """Each vehicle's options are its (cost, route) by set of stops. Most stops, then least cost."""
    best = {frozenset(): (0, [])}
    for own in options:
        earlier, best = best, {}
        for (done, (cost, routes)), (stops, (more, route)) in product(earlier.items(), own.items()):
            if not done & stops and cost + more < best.get(done | stops, [math.inf])[0]:
                best[done | stops] = cost + more, [*routes, route]
    served = min(best, key=lambda stops: (-len(stops), best[stops][0]))
    return len(served), *best[served]


def options_of(routes, cost_of):
    dearest_first = sorted(((cost_of(route), route) for route in routes), key=lambda o: -o[0])
    valid = {frozenset(filter(None, r)): (cost, r) for cost, r in dearest_first if cost < math.inf}
    return valid | {frozenset(): (0, ())}


@cache
def optimum(day):
    """How many requests can be served, and the least cost of that."""
    routes, options = list(every_route(day.requests, day.fleet.reloads)), []
    for kind in day.fleet.kinds:
        own = options_of(routes, lambda route, kind=kind: route_cost(day, kind, route))
        options += [own] * (kind.count or len(day.requests))
    return cheapest_sharing(options)[:2]
