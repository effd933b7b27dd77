"""Requests that are within reach only by way of others, as on a matrix they can be.

No insertion of one request at a time finds such a trip, since each part of it is too slow.
"""

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.dispatch.deciding.reveal import out_of_reach
from dvrp.problem.metric import Floats


def with_detour(snapshot: Snapshot, routes: list[list[int]]) -> list[list[int]] | None:
    """The routes with one more trip, the quickest to such a request and back, if one fits."""
    if snapshot.network.is_straight:
        return None
    far = set(out_of_reach(snapshot))
    missing = sorted(set(snapshot.requests).difference(*routes))
    for node in (node for node in missing if snapshot.keys[node - 1] in far):
        for home in dict.fromkeys(vehicle.home for vehicle in snapshot.vehicles):
            for trip in _trips(snapshot, home, node):
                if longer := _with_trip(snapshot, routes, home, trip):
                    return longer
    return None


def _trips(snapshot: Snapshot, home: int, node: int) -> list[list[int]]:
    """Whichever half is chosen first has its pick of the stops, so both are tried."""
    times, services, stops = snapshot.times, snapshot.services, set(snapshot.requests)
    there, back = _way(times, services, home, node, stops), _way(times, services, node, home, stops)
    if not there and not back:
        return []
    if set(there).isdisjoint(back):
        return [[*there, node, *back]]
    return [
        [*there, node, *_way(times, services, node, home, stops.difference(there))],
        [*_way(times, services, home, node, stops.difference(back)), node, *back],
    ]


def _way(times: Floats, services: Floats, start: int, end: int, stops: set[int]) -> list[int]:
    """The stops in between on the quickest way, with their service, by Dijkstra's method."""
    is_open = np.zeros(len(times), bool)
    is_open[[*stops, end]] = True
    is_open[start] = False
    arrival, before = times[start].copy(), np.full(len(times), start)
    while (here := int(np.where(is_open, arrival, np.inf).argmin())) != end:
        is_open[here] = False
        onward = arrival[here] + services[here] + times[here]
        is_quicker = is_open & (onward < arrival)
        arrival[is_quicker], before[is_quicker] = onward[is_quicker], here
    way = []
    while (here := int(before[here])) != start:
        way.append(here)
    return way[::-1]


def _with_trip(
    snapshot: Snapshot, routes: list[list[int]], home: int, trip: list[int]
) -> list[list[int]] | None:
    """Its stops leave the routes that had them, which must still keep every rule."""
    vehicles, rest = snapshot.vehicles, list(routes)
    for index, route in enumerate(routes):
        if not set(trip).isdisjoint(route):
            rest[index] = vehicles[index].tidy([node for node in route if node not in trip])
            if not snapshot.fits(vehicles[index], rest[index]):
                return None
    tried = set()
    for index, (vehicle, route) in enumerate(zip(vehicles, rest, strict=True)):
        if vehicle.home == home and (alike := (vehicle, *route)) not in tried:
            tried.add(alike)
            for longer in map(vehicle.tidy, ([*route, DEPOT, *trip], [*trip, DEPOT, *route])):
                if snapshot.fits(vehicle, longer):
                    return [*rest[:index], longer, *rest[index + 1 :]]
    return None
