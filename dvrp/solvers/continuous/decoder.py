"""From a vector to trips and their cost, for every encoding (section 4.1).

A vector holds a priority for each request (and, in a giant tour, for each used vehicle), then
the centres' coordinates. Either part may be absent.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.continuous.assignment import Assignment, Keys, assign, members
from dvrp.solvers.continuous.penalty import with_penalty
from dvrp.solvers.continuous.priorities import sort_by_priority
from dvrp.solvers.kernels.chance import scramble
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.ordering import nearest_neighbour, two_opt
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.split import split
from dvrp.solvers.kernels.trips import Trips, count_unserved
from dvrp.solvers.kernels.types import Floats, Floats32, Ints, Nodes

CACHED_ROUTE = np.dtype([("key", np.uint64), ("cost", np.float32), ("trips", np.int32)])


class Decoder(NamedTuple):
    routing: Routing
    assignment: Assignment
    slots: int
    """The vehicles planned for; 0 in a giant tour."""
    has_priorities: bool
    expected_vehicles: int
    """Eq. 15, or 0 without the penalty."""
    trips: Trips
    cache: NDArray[np.void]
    path: Nodes
    edge: Floats
    sort_keys: Ints
    missed: Ints
    missed_key: Keys
    missed_least: Floats
    listed: Nodes
    listed_bounds: Ints


@inline
def evaluate(d: Decoder, vector: Floats32, bound: float) -> float:
    """The objective (eqs. 6 and 16), or any value of at least `bound` once it is sure to lose."""
    if d.slots == 0:
        return decode(d, vector)[1]
    a, routing = d.assignment, d.routing
    cost, trips = 0.0, assign(a, vector)
    if trips:
        for node in d.path[: members(a, a.slot_mask, d.path)]:
            cost += _lone_cost(routing, node)

    missed, listed, least = 0, 0, 0.0
    for slot in range(d.slots):
        row, key, count = min(slot, routing.used), a.key[slot], -1
        if d.has_priorities:
            count = _in_priority_order(d, vector, slot, d.listed[listed:])
            key = _sequence_key(d.listed[listed : listed + count])
        key = scramble(key + np.uint64(row + 1))
        cached = d.cache[key & np.uint64(len(d.cache) - 1)]
        if cached.key == key:
            cost, trips = cost + cached.cost, trips + cached.trips
            continue
        if count < 0:
            count = members(a, slot, d.listed[listed:])
        d.missed[missed], d.missed_key[missed] = row, key
        d.missed_least[missed] = _least_length(routing, row, d.listed[listed : listed + count])
        least += d.missed_least[missed]
        missed, listed = missed + 1, listed + count
        d.listed_bounds[missed] = listed

    for miss in range(missed):
        if cost + least >= bound:
            return np.inf
        stops = d.listed[d.listed_bounds[miss] : d.listed_bounds[miss + 1]]
        cached = d.cache[d.missed_key[miss] & np.uint64(len(d.cache) - 1)]
        cached.trips, cached.cost = _add_route(d, d.missed[miss], stops, 0)
        cached.key = d.missed_key[miss]
        cost, trips = cost + cached.cost, trips + cached.trips
        least -= d.missed_least[miss]

    if trips > routing.used + routing.unused and cost < bound:
        return decode(d, vector)[1]  # the trips have to share vehicles
    return with_penalty(cost, trips, d.expected_vehicles)


@kernel
def decode(d: Decoder, vector: Floats32) -> tuple[int, float]:
    """Fill `d.trips`, with no cache. Returns the number of trips and the objective."""
    a, routing = d.assignment, d.routing
    count, cost = 0, 0.0
    if d.slots == 0:
        count, cost = _decode_tour(d, vector)
    else:
        assign(a, vector)
        for slot in range(d.slots):
            if d.has_priorities:
                stops = _in_priority_order(d, vector, slot, d.listed)
            else:
                stops = members(a, slot, d.listed)
            count, added = _add_route(d, min(slot, routing.used), d.listed[:stops], count)
            cost += np.float32(added)
        for lone in range(members(a, a.slot_mask, d.listed)):
            count, added = _add_route(d, routing.used, d.listed[lone : lone + 1], count)
            cost += np.float32(added)
    if count > routing.used + routing.unused:
        unserved = count_unserved(routing, d.trips, count) - _late_trips(d, count)
        cost += routing.unserved_price * unserved
    return count, with_penalty(cost, count, d.expected_vehicles)


@inline
def _decode_tour(d: Decoder, vector: Floats32) -> tuple[int, float]:
    genes = len(vector)
    for gene in range(genes):
        d.path[gene] = gene + 1
    sort_by_priority(d.path[:genes], vector, d.sort_keys)
    pieces, _ = split(d.routing, d.path[:genes], d.trips)
    for stop in range(d.routing.requests):
        d.listed[stop] = d.trips.stops[stop]
    for piece in range(pieces):
        d.missed[piece], d.listed_bounds[piece + 1] = d.trips.row[piece], d.trips.bounds[piece + 1]
    count, cost = 0, 0.0
    for piece in range(pieces):
        stops = d.listed[d.listed_bounds[piece] : d.listed_bounds[piece + 1]]
        count, added = _add_route(d, d.missed[piece], stops, count)
        cost += np.float32(added)
    return count, cost


@inline
def _add_route(d: Decoder, row: int, stops: Nodes, count: int) -> tuple[int, float]:
    """Order the stops, and append them to the first `count` trips: the new count, and the cost.

    Where a trip would end late it is cut, and the rest leaves from the depot.
    """
    routing, trips, path = d.routing, d.trips, d.path
    if len(stops) == 0 and row == routing.used:
        return count, 0.0
    distance, home = routing.distance, routing.distance[0]
    path[0], path[len(stops) + 1] = routing.start[row], 0
    for stop in range(len(stops)):
        path[stop + 1] = stops[stop]
    if not d.has_priorities:
        nearest_neighbour(distance, path, len(stops))
    two_opt(distance, path, len(stops), d.edge)

    cost, elapsed, here, end = 0.0, 0.0, path[0], trips.bounds[count]
    for stop in path[1 : len(stops) + 1]:
        step = distance[here, stop] + routing.service[stop]
        if elapsed + step + home[stop] > routing.time_left[row]:
            if row < routing.used or end > trips.bounds[count]:
                cost += home[here]
                trips.row[count], trips.duration[count] = row, elapsed + home[here]
                count += 1
                trips.bounds[count] = end
                row, elapsed, here = routing.used, 0.0, np.uint16(0)
                step = home[stop] + routing.service[stop]
            if step + home[stop] > routing.time_left[row]:
                cost += routing.unserved_price
        cost, elapsed = cost + distance[here, stop], elapsed + step
        trips.stops[np.uint64(end)] = here = stop
        end += 1
    trips.row[count], trips.duration[count], trips.bounds[count + 1] = row, elapsed + home[here], end
    return count + 1, cost + home[here]


@inline
def _late_trips(d: Decoder, count: int) -> int:
    late = 0
    for trip in range(count):
        if d.trips.row[trip] == d.routing.used:
            late += d.trips.duration[trip] > d.routing.time_left[-1]
    return late


@inline
def _lone_cost(routing: Routing, node: int) -> float:
    away = routing.distance[0, node]
    is_late = (away + routing.service[node]) + away > routing.time_left[-1]
    return np.float32(is_late * routing.unserved_price + away + away)


@inline
def _least_length(routing: Routing, row: int, stops: Nodes) -> float:
    from_start, home = routing.distance[routing.start[row]], routing.distance[0]
    least = 0.0
    for stop in stops:
        least = max(least, from_start[stop] + home[stop])
    return least * 0.999


@inline
def _in_priority_order(d: Decoder, vector: Floats32, slot: int, out: Nodes) -> int:
    count = members(d.assignment, slot, out)
    sort_by_priority(out[:count], vector, d.sort_keys)
    return count


@inline
def _sequence_key(stops: Nodes) -> np.uint64:
    key = np.uint64(0)
    for stop in stops:
        key = (key + np.uint64(stop)) * np.uint64(0x9E3779B97F4A7C15)
    return key
