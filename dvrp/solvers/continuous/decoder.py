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
from dvrp.solvers.continuous.priorities import sort_by_priority
from dvrp.solvers.continuous.routes import cut_where_late, least_length
from dvrp.solvers.kernels.chance import scramble
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.lanes import LANES
from dvrp.solvers.kernels.ordering import nearest_neighbour, two_opt
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.split import split
from dvrp.solvers.kernels.trips import Trips, empty_trips, share_out
from dvrp.solvers.kernels.types import Floats, Floats32, Ints, Nodes

CACHED_ROUTE = np.dtype([("key", np.uint64), ("cost", np.float32), ("trips", np.int32)])
CACHE_ENTRIES = 2**15  # half a megabyte: a core's second-level cache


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
    sort_keys: Ints


def make_decoder(
    routing: Routing, points: Floats, slots: int, k: int, priorities: int, expected_vehicles: int
) -> Decoder:
    most = routing.requests + routing.used + slots + 1
    groups = empty_groups(most, routing.requests)
    groups.row[:] = np.minimum(np.arange(most), routing.used)
    return Decoder(
        routing=routing,
        assignment=make_assignment(routing, points, slots, k, priorities),
        has_centres=slots > 0,
        has_priorities=priorities > 0,
        expected_vehicles=expected_vehicles,
        groups=groups,
        trips=empty_trips(routing),
        cache=np.zeros(CACHE_ENTRIES, CACHED_ROUTE),
        missed=np.zeros(most, np.uint16),
        least=np.zeros(most),
        tour=np.zeros(routing.requests + routing.used, np.uint16),
        sort_keys=np.zeros(most + LANES, np.int64),
    )


@inline
def evaluate(d: Decoder, vector: Floats32, bound: float) -> float:
    """The objective (eqs. 6 and 16), or infinity once it is sure to be at least `bound`."""
    groups, index_mask = d.groups, np.uint64(len(d.cache) - 1)
    cost, trips, missed = 0.0, 0, 0
    for group in range(_group(d, vector)):
        groups.key[group] = key = scramble(groups.key[group] + np.uint64(groups.row[group] + 1))
        cached = d.cache[key & index_mask]
        is_hit = cached.key == key
        cost, trips = cost + is_hit * cached.cost, trips + is_hit * cached.trips
        d.missed[missed] = group
        missed += not is_hit

    least = 0.0
    for group in d.missed[:missed]:
        d.least[group] = least_length(d.routing, groups.row[group], requests_of(groups, group))
        least += d.least[group]
    for group in d.missed[:missed]:
        if cost + least >= bound:
            return np.inf
        cached = d.cache[groups.key[group] & index_mask]
        cached.trips, length, late = _route(d, group, 0)
        cached.key, cached.cost = groups.key[group], length + late * d.routing.unserved_price
        cost, trips, least = cost + cached.cost, trips + cached.trips, least - d.least[group]

    if trips > d.routing.used + d.routing.unused and cost < bound:
        return decode(d, vector)[1]
    return with_penalty(cost, trips, d.expected_vehicles)


@kernel
def decode(d: Decoder, vector: Floats32) -> tuple[int, float]:
    """Fill `d.trips`, without the cache. Returns the number of trips and the objective."""
    routing = d.routing
    count, cost, all_late = 0, 0.0, 0
    for group in range(_group(d, vector)):
        count, length, late = _route(d, group, count)
        cost += np.float64(np.float32(length + late * routing.unserved_price))  # as it is cached
        all_late += late
    if count > routing.used + routing.unused:
        cost += routing.unserved_price * max(share_out(routing, d.trips, count) - all_late, 0)
    return count, with_penalty(cost, count, d.expected_vehicles)


@inline
def _group(d: Decoder, vector: Floats32) -> int:
    """Group the requests by vehicle, in order of priority if any. Returns the number of groups."""
    count = assign(d.assignment, vector, d.groups) if d.has_centres else _split_tour(d, vector)
    if d.has_priorities and d.has_centres:
        for group in range(count):
            sort_by_priority(requests_of(d.groups, group), vector, d.sort_keys)
    if d.has_priorities:
        for group in range(count):
            key_by_sequence(d.groups, group)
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
        groups.row[trip], groups.size[trip] = trips.row[trip], len(stops)
        for i in range(len(stops)):
            groups.path[trip, i + 1] = stops[i]
    return count


@inline
def _route(d: Decoder, group: int, count: int) -> tuple[int, float, int]:
    """Improve a group's order by 2-opt, and cut it into trips that end in time.

    2-opt starts from the order of the priorities or, without them, from nearest neighbour's.
    """
    path, size, row = d.groups.path[group], np.int64(d.groups.size[group]), d.groups.row[group]
    path[0], path[size + 1] = d.routing.start[row], 0
    if not d.has_priorities:
        nearest_neighbour(d.routing.distance, path, size)
    two_opt(d.routing.distance, path, size)
    return cut_where_late(d.routing, row, path[1 : size + 1], d.trips, count)
