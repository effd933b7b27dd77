"""Recreate: greedy insertion that now and then blinks and misses the best place."""

import numpy as np

from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.ordering import ONE
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.outlook import trip_value
from dvrp.solvers.ruin.search import ABSENT, Search, is_in_time, price_of, touch

BLINK_CHANCE = 0.01


@inline
def sort_absent(s: Search, count: int) -> None:
    """At random, largest first, farthest first or nearest first, with odds of 4 : 4 : 2 : 1."""
    rule, home = below(s.stream, 11), s.routing.distance[0]
    for i in range(count):
        request = s.absent[i]
        if rule < 4:
            key = uniform(s.stream)
        elif rule < 8:
            key = -s.routing.size[request]
        else:
            key = -home[request] if rule < 10 else home[request]
        place = i
        while place and s.order_key[place - 1] > key:
            s.order_key[place], s.absent[place] = s.order_key[place - 1], s.absent[place - 1]
            place -= 1
        s.order_key[place], s.absent[place] = key, request


@inline
def insert(s: Search, request: int, limit: float) -> float:
    """Put a request where it adds least, if that is below `limit`. Returns what it added."""
    routing, tours, outlook = s.routing, s.tours, s.outlook
    size, service = routing.size[request], routing.service[request]
    best_row, best_gap, least = ABSENT, 0, limit
    for row in range(tours.rows[0]):
        if size > tours.room[row] or (tours.size[row] == 0 and row >= routing.used):
            continue
        price = price_of(s, request, tours.owner[row])
        useful = (least - price) / outlook.waiting_weight
        gap, detour = _best_gap(
            s, request, row, min(useful, s.time_left[tours.owner[row]] - service)
        )
        if gap != ABSENT:
            length, duration, room = tours.length[row], tours.duration[row], tours.room[row]
            before = trip_value(routing, outlook, row, length, duration, room)
            length, duration, room = length + detour, duration + detour + service, room - size
            added = price + trip_value(routing, outlook, row, length, duration, room) - before
            if added < least:
                best_row, best_gap, least = row, gap, added

    length, room = 2 * routing.distance[0, request], routing.room[-1] - size
    alone = trip_value(routing, outlook, routing.used, length, length + service, room)
    if alone < least:
        row = _spare_row(s)
        vehicle = _vehicle_for(s, row, request)
        if vehicle != ABSENT and alone + price_of(s, request, vehicle) < least:
            touch(s, row)
            tours.owner[row] = vehicle
            best_row, best_gap, least = row, 0, alone + price_of(s, request, vehicle)
    if best_row != ABSENT:
        _put(s, request, best_row, np.uint64(best_gap))
    return least


@inline
def _best_gap(s: Search, request: int, row: int, least: float) -> tuple[Index, float]:
    """The place in a trip with the shortest detour below `least`, and that detour."""
    distance, to_request, path = s.routing.distance, s.routing.distance[request], s.tours.path[row]
    best: Index = ABSENT
    for gap in range(np.uint64(s.tours.size[row] + 1)):
        before, after = path[gap], path[gap + ONE]
        detour = to_request[before] + to_request[after] - distance[before, after]
        if detour < least and uniform(s.stream) > BLINK_CHANCE:
            place = np.int64(gap)
            if len(s.release) == 0 or is_in_time(s, s.tours.owner[row], row, place, request):
                best, least = place, detour
    return best, least


@inline
def _put(s: Search, request: int, row: int, gap: np.uint64) -> None:
    touch(s, row)
    tours, distance = s.tours, s.routing.distance
    path, carried = tours.path[row], np.uint16(request)
    before, after = path[gap], path[gap + ONE]
    detour = distance[request, before] + distance[request, after] - distance[before, after]
    for i in range(gap + ONE, np.uint64(tours.size[row] + 3)):
        path[i], carried = carried, path[i]
    tours.size[row] += 1
    tours.room[row] -= s.routing.size[request]
    tours.length[row] += detour
    tours.duration[row] += detour + s.routing.service[request]
    s.time_left[tours.owner[row]] -= detour + s.routing.service[request]
    s.row_of[request] = row


@inline
def _spare_row(s: Search) -> int:
    for row in range(s.routing.used, s.tours.rows[0]):
        if s.tours.size[row] == 0:
            return row
    s.tours.rows[0] += 1
    return int(s.tours.rows[0] - 1)


@inline
def _vehicle_for(s: Search, row: int, request: int) -> int:
    """Whoever has most time for a new trip to the request, if anyone has enough."""
    routing, best = s.routing, ABSENT
    most = 2 * routing.distance[0, request] + routing.service[request]
    for vehicle in range(len(s.time_left)):
        if s.time_left[vehicle] >= most and (
            len(s.release) == 0 or is_in_time(s, vehicle, row, 0, request)
        ):
            best, most = vehicle, s.time_left[vehicle]
            if vehicle >= routing.used and most > routing.time_left[-1] * (1 - 1e-9):
                break  # it is idle, so nobody has more
    return best
