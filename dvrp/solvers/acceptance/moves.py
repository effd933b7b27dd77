"""Ways to change routes. Each leaves the routes that it touches measured."""

import numpy as np

from dvrp.solvers.acceptance.model import Search
from dvrp.solvers.acceptance.potential import homeward_discount, measure, stop_at
from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline, kernel

_LONGEST_STRING = 5


@inline
def detour(search: Search, vehicle: int, position: int, node: int) -> float:
    model, routes = search.model, search.routes
    origin = stop_at(model, routes, vehicle, position - 1)
    target = stop_at(model, routes, vehicle, position)
    return float(
        model.times[origin, node] + model.times[node, target] - model.times[origin, target]
    )


@inline
def may_serve(search: Search, vehicle: int, node: int) -> bool:
    return bool(search.model.allowed[search.model.vehicles[vehicle].group, node])


@kernel
def insert(search: Search, vehicle: int, position: int, node: int) -> None:
    routes = search.routes
    for later in range(routes.counts[vehicle], position, -1):
        routes.stops[vehicle, later] = routes.stops[vehicle, later - 1]
    routes.stops[vehicle, position] = node
    routes.counts[vehicle] += 1
    measure(search.model, routes, vehicle)


@kernel
def remove_string(search: Search, vehicle: int, position: int, removed: int) -> int:
    """Take out a few stops around this one. Returns how many are out now."""
    stops, count = search.routes.stops[vehicle], search.routes.counts[vehicle]
    length = 1 + below(search.stream, min(count, _LONGEST_STRING))
    first = max(0, min(position - below(search.stream, length), count - length))
    for offset in range(length):
        search.removed[removed + offset] = stops[first + offset]
    for later in range(first, count - length):
        stops[later] = stops[later + length]
    search.routes.counts[vehicle] -= length
    measure(search.model, search.routes, vehicle)
    return int(removed + length)


@kernel
def recreate(search: Search, removed: int, blink: float) -> bool:
    """Put each back, in random order, where its time is worth least. False if one has no place."""
    model, routes = search.model, search.routes
    for left in range(removed, 0, -1):
        drawn = below(search.stream, left)
        node, search.removed[drawn] = search.removed[drawn], search.removed[left - 1]
        least, chosen, where = np.inf, -1, 0
        for vehicle in range(len(routes.counts)):
            spare, count = routes.spare[vehicle], routes.counts[vehicle]
            if spare < model.services[node] or not may_serve(search, vehicle, node):
                continue
            cushioned = spare + model.terms.cushion
            for position in range(count + 1):
                added = detour(search, vehicle, position, node) + model.services[node]
                if added > spare:
                    continue
                if position == count:
                    last, home = (
                        stop_at(model, routes, vehicle, count - 1),
                        model.vehicles[vehicle].home,
                    )
                    further = model.times[node, home] - model.times[last, home]
                    added -= further * homeward_discount(model, vehicle, spare)
                cost = added / (cushioned * (cushioned - min(added, spare)))
                if cost < least and uniform(search.stream) > blink:
                    least, chosen, where = cost, vehicle, position
        if chosen < 0:
            return False
        insert(search, chosen, where, node)
    return True


@kernel
def reverse(search: Search, vehicle: int, first: int, last: int) -> None:
    stops = search.routes.stops[vehicle]
    while first < last:
        stops[first], stops[last] = stops[last], stops[first]
        first, last = first + 1, last - 1
    measure(search.model, search.routes, vehicle)


@kernel
def exchange_tails(search: Search, one: int, cut: int, other: int) -> bool:
    """Give `other` the stops from `cut` on, at its best cut. False if that is not allowed."""
    model, kept = search.model, search.kept
    origin, target = stop_at(model, kept, one, cut - 1), kept.stops[one, cut]
    least, other_cut = np.inf, 0
    for position in range(kept.counts[other] + 1):
        before, after = (
            stop_at(model, kept, other, position - 1),
            stop_at(model, kept, other, position),
        )
        added = (
            model.times[origin, after] + model.times[before, target] - model.times[before, after]
        )
        if added < least:
            least, other_cut = added, position
    return _take_tail(search, one, cut, other, other_cut) and _take_tail(
        search, other, other_cut, one, cut
    )


@inline
def _take_tail(search: Search, taker: int, cut: int, giver: int, giver_cut: int) -> bool:
    routes, kept, is_allowed = search.routes, search.kept, True
    for offset in range(kept.counts[giver] - giver_cut):
        routes.stops[taker, cut + offset] = node = kept.stops[giver, giver_cut + offset]
        is_allowed &= may_serve(search, taker, node)
    routes.counts[taker] = cut + kept.counts[giver] - giver_cut
    measure(search.model, routes, taker)
    return is_allowed
