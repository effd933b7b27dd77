"""From a vector to trips and their cost, for every encoding (section 4.1).

A vector holds a priority for each request (and, in a giant tour, for each used vehicle), then
the centres' coordinates. Either part may be absent.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.continuous.assignment import Assignment, assign, make_assignment
from dvrp.solvers.continuous.groups import Groups, empty_groups, key_by_sequence, requests_of
from dvrp.solvers.continuous.penalty import with_penalty
from dvrp.solvers.continuous.priorities import order_group, sort_by_priority
from dvrp.solvers.continuous.routes import cut_where_late, least_length
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.lanes import LANES
from dvrp.solvers.kernels.ordering import nearest_neighbour, two_opt
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.split import split
from dvrp.solvers.kernels.trips import Trips, empty_trips, share_out
from dvrp.solvers.kernels.types import Floats, Floats32, Ints, Nodes, Record

CACHED_ROUTE = np.dtype([("key", np.uint64), ("cost", np.float32), ("trips", np.int32)])
CACHE_ENTRIES = 2**15  # half a megabyte: a core's second-level cache
_ROW_CODE = np.uint64(0x9E3779B97F4A7C15)  # tells apart the same requests from other starts


class Decoder(NamedTuple):
    routing: Routing
    assignment: Assignment
    has_centres: bool
    has_priorities: bool
    expected_vehicles: int
    """Eq. 15, or 0 without the penalty."""
    groups: Groups
    trips: Trips
    cache: NDArray[Any]
    """The costs of recent routes. A cost depends only on its key, so this changes no result."""
    missed: Nodes
    """The groups whose costs were not in the cache."""
    least: Floats
    """A lower bound on the cost of each of those."""
    tour: Nodes
    spare: Nodes
    sort_keys: Ints
    """These three are scratch space."""


def make_decoder(
    routing: Routing, points: Floats, slots: int, k: int, priorities: int, expected_vehicles: int
) -> Decoder:
    most = routing.requests + routing.used + slots + 1
    assignment = make_assignment(routing, points, slots, k, priorities)
    groups = empty_groups(max(most, int(assignment.slot_mask) + 1), routing.requests)
    groups.of["row"] = np.minimum(np.arange(len(groups.of)), routing.used)
    return Decoder(
        routing=routing,
        assignment=assignment,
        has_centres=slots > 0,
        has_priorities=priorities > 0,
        expected_vehicles=expected_vehicles,
        groups=groups,
        trips=empty_trips(routing),
        cache=np.zeros(CACHE_ENTRIES, CACHED_ROUTE),
        missed=np.zeros(most, np.uint16),
        least=np.zeros(most),
        tour=np.zeros(routing.requests + routing.used, np.uint16),
        spare=np.zeros(LANES, np.uint16),
        sort_keys=np.zeros(most + LANES, np.int64),
    )


@inline
def evaluate(d: Decoder, vector: Floats32, bound: float) -> float:
    """The objective (eqs. 6 and 16), or infinity once it is sure to be at least `bound`."""
    groups, index_mask = d.groups, np.uint64(len(d.cache) - 1)
    cost, trips, missed = 0.0, 0, 0
    for index in range(_group(d, vector)):
        group = groups.of[index]
        group.key = key = group.key + _ROW_CODE * np.uint64(group.row + 1)
        cached = d.cache[key & index_mask]
        is_hit = cached.key == key
        cost, trips = cost + is_hit * cached.cost, trips + is_hit * cached.trips
        d.missed[np.uint64(missed)] = index
        missed += not is_hit

    least = 0.0
    for index in d.missed[:missed]:
        group = groups.of[index]
        d.least[index] = least_length(d.routing, group.row, requests_of(groups, group))
        least += d.least[index]
    for index in d.missed[:missed]:
        if cost + least >= bound:
            return np.inf
        group = groups.of[index]
        cached = d.cache[group.key & index_mask]
        cached.trips, length, late = _route(d, group, 0)
        cached.key, cached.cost = group.key, length + late * d.routing.unserved_price
        cost, trips, least = cost + cached.cost, trips + cached.trips, least - d.least[index]

    if trips > d.routing.used + d.routing.unused and cost < bound:
        return decode(d, vector)[1]
    return with_penalty(cost, trips, d.expected_vehicles)


@kernel
def decode(d: Decoder, vector: Floats32) -> tuple[int, float]:
    """Fill `d.trips`, without the cache. Returns the number of trips and the objective."""
    routing = d.routing
    count, cost, all_late = 0, 0.0, 0
    for group in range(_group(d, vector)):
        count, length, late = _route(d, d.groups.of[group], count)
        cost += np.float64(np.float32(length + late * routing.unserved_price))  # as it is cached
        all_late += late
    if count > routing.used + routing.unused:
        cost += routing.unserved_price * max(share_out(routing, d.trips, count) - all_late, 0)
    return count, with_penalty(cost, count, d.expected_vehicles)


@inline
def _group(d: Decoder, vector: Floats32) -> int:
    """Group the requests by vehicle, in order of priority if any. Returns the number of groups."""
    if not d.has_centres:
        return _split_tour(d, vector)
    count = assign(d.assignment, vector, d.groups, d.has_priorities)
    if d.has_priorities:
        for group in range(count):
            order_group(d.groups, d.groups.of[group], vector, d.spare, d.sort_keys)
    return count


@inline
def _split_tour(d: Decoder, vector: Floats32) -> int:
    groups, trips = d.groups, d.trips
    for gene in range(len(d.tour)):
        d.tour[gene] = gene + 1
    sort_by_priority(d.tour, vector, d.sort_keys)
    count, _ = split(d.routing, d.tour, trips)
    for trip in range(count):
        stops = trips.stops[trips.bounds[trip] : trips.bounds[trip + 1]]
        group = groups.of[trip]
        group.row, group.last = trips.row[trip], group.first + len(stops)
        for i in range(len(stops)):
            groups.paths[np.uint64(group.first + 1 + i)] = stops[i]
        key_by_sequence(groups, group)
    return count


@inline
def _route(d: Decoder, group: Record, count: int) -> tuple[int, float, int]:
    """Improve a group's order by 2-opt, and cut it into trips that end in time.

    2-opt starts from the order of the priorities or, without them, from nearest neighbour's.
    """
    path, size, row = d.groups.paths[group.first :], np.int64(group.last - group.first), group.row
    path[0], path[size + 1] = d.routing.start[row], 0
    if not d.has_priorities:
        nearest_neighbour(d.routing.distance, path, size)
    two_opt(d.routing.distance, path, size)
    return cut_where_late(d.routing, row, path[1 : size + 1], d.trips, count)
