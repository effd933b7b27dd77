"""Best-cost route crossover: take requests out of a tour, and put each back at its cheapest."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.lanes import LANES, load, store
from dvrp.solvers.kernels.ordering import ONE
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.trips import Trips
from dvrp.solvers.kernels.types import Flags, Floats, Index, Ints, Nodes


class Child(NamedTuple):
    """Trips under repair. Row t of `path` is trip t's start, its stops and the depot."""

    path: Nodes
    stops: Ints
    row: Ints
    room: Floats
    time_left: Floats
    removed: Flags
    with_room: Nodes
    """Scratch space for the trips that could take a request."""
    tour: Nodes
    """The trips joined. Stops are moved a whole vector at a time, so it and `path` are padded."""


def empty_child(routing: Routing) -> Child:
    most = routing.requests + routing.used + 1
    return Child(
        path=np.zeros((most, routing.requests + 3 + LANES), np.uint16),
        stops=np.zeros(most, np.int64),
        row=np.zeros(most, np.int64),
        room=np.zeros(most),
        time_left=np.zeros(most),
        removed=np.zeros(routing.requests + 1, np.bool_),
        with_room=np.zeros(most, np.uint16),
        tour=np.zeros(most + LANES, np.uint16),
    )


@inline
def reinsert(
    routing: Routing, parent: Trips, count: int, requests: Nodes, child: Child, tour: Nodes
) -> None:
    """Write to `tour` the parent's trips with `requests`, in turn, at their cheapest places."""
    for request in requests:
        child.removed[request] = True
    kept = 0
    for trip in range(count):
        stops = parent.stops[parent.bounds[trip] : parent.bounds[trip + 1]]
        _open(routing, child, kept, parent.row[trip], stops)
        kept += child.stops[kept] > 0 or parent.row[trip] < routing.used
    for request in requests:
        child.removed[request] = False
        kept = _insert(routing, child, kept, request)

    _join(routing, child, kept)
    for gene in range(len(tour)):
        tour[gene] = child.tour[gene]


@inline
def _join(routing: Routing, child: Child, count: int) -> None:
    """Write the trips to `child.tour`. A trip from the depot overwrites its own marker."""
    gene = 0
    for trip in range(count):
        child.tour[np.uint64(gene)] = routing.requests + 1 + child.row[trip]
        gene += child.row[trip] < routing.used
        for start in range(0, child.stops[trip], LANES):
            store(child.tour, gene + start, load(child.path[trip], 1 + start))
        gene += child.stops[trip]


@inline
def _open(routing: Routing, child: Child, trip: int, row: int, stops: Nodes) -> None:
    """Make a trip of those of `stops` that are not removed."""
    path, end = child.path[trip], ONE
    path[0] = here = routing.start[row]
    room, time_left = routing.room[row], routing.time_left[row]
    for stop in stops:
        if not child.removed[stop]:
            room -= routing.size[stop]
            time_left -= routing.distance[here, stop] + routing.service[stop]
            path[end] = here = stop
            end += ONE
    path[end] = 0
    child.stops[trip], child.row[trip], child.room[trip] = end - ONE, row, room
    child.time_left[trip] = time_left - routing.distance[0, here]


@inline
def _insert(routing: Routing, child: Child, count: int, request: int) -> int:
    """Put a request where it fits and adds least, or on a new trip. Returns the number of trips."""
    distance, to_request = routing.distance, routing.distance[request]
    best_trip, best_gap, least = count, np.uint64(0), np.inf
    with_room = np.uint64(0)
    for trip in range(count):  # listed without a branch, as which trips have room is unpredictable
        child.with_room[with_room] = trip
        with_room += np.uint64(routing.size[request] <= child.room[trip])
    for trip in child.with_room[:with_room]:
        gap: Index = np.uint64(0)
        path, added = child.path[trip], np.inf
        before = path[0]
        for i in range(np.uint64(child.stops[trip] + 1)):
            after = path[i + ONE]
            detour = to_request[before] + to_request[after] - distance[before, after]
            before = after
            gap = i if detour < added else gap
            added = detour if detour < added else added
        if added < least and added + routing.service[request] <= child.time_left[trip]:
            best_trip, best_gap, least = trip, gap, added
    if best_trip == count:
        _open(routing, child, count, routing.used, child.path[count, :0])
        least, count = 2 * to_request[0], count + 1

    path, after_gap = child.path[best_trip], np.int64(best_gap) + 1
    start = after_gap + (child.stops[best_trip] + 1 - after_gap) // LANES * LANES
    while start >= after_gap:  # the rest of the path moves up by one, its end first
        store(path, start + 1, load(path, start))
        start -= LANES
    path[best_gap + ONE] = request
    child.stops[best_trip] += 1
    child.room[best_trip] -= routing.size[request]
    child.time_left[best_trip] -= least + routing.service[request]
    return count
