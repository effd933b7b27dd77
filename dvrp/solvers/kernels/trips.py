"""Trips, and how they are shared out when there are more of them than vehicles (eq. 11)."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Floats, Ints, Nodes

NOBODY = -1
_UNPLACED = -2


class Trips(NamedTuple):
    """Trip t visits `stops[bounds[t] : bounds[t + 1]]` and ends at the depot."""

    stops: Nodes
    bounds: Ints
    row: Ints
    """The row of `Routing` that it starts from."""
    duration: Floats
    owner: Ints
    """The vehicle that drives it, once `share_out` has run."""
    time_left: Floats
    """Scratch space, by vehicle."""


def empty_trips(routing: Routing) -> Trips:
    most = routing.requests + routing.used + 1
    return Trips(
        stops=np.zeros(most, np.uint16),
        bounds=np.zeros(most + 1, np.int64),
        row=np.zeros(most, np.int64),
        duration=np.zeros(most),
        owner=np.zeros(most, np.int64),
        time_left=np.zeros(routing.used + routing.unused),
    )


@inline
def count_unserved(routing: Routing, trips: Trips, count: int) -> int:
    """The requests on trips that nobody has time for. Every used vehicle must have a trip."""
    if count > routing.used + routing.unused:
        return share_out(routing, trips, count)
    unserved = 0
    for trip in range(count):
        if trips.row[trip] == routing.used and trips.duration[trip] > routing.time_left[-1]:
            unserved += trips.bounds[trip + 1] - trips.bounds[trip]
    return unserved


@kernel
def share_out(routing: Routing, trips: Trips, count: int) -> int:
    """Give out the trips from the depot, longest first, each to whoever has most time left.

    Returns how many requests are on trips that nobody has time for.
    """
    for vehicle in range(len(trips.time_left)):
        row = min(vehicle, routing.used)
        trips.time_left[vehicle] = routing.time_left[row]
    for trip in range(count):
        trips.owner[trip] = _UNPLACED
        if trips.row[trip] < routing.used:
            trips.owner[trip] = trips.row[trip]
            trips.time_left[trips.row[trip]] -= trips.duration[trip]

    unserved = 0
    for _ in range(count):
        trip = _longest_unplaced(trips, count)
        if trip < 0:
            break
        vehicle = _least_busy(trips.time_left)
        if trips.duration[trip] <= trips.time_left[vehicle]:
            trips.owner[trip] = vehicle
            trips.time_left[vehicle] -= trips.duration[trip]
        else:
            trips.owner[trip] = NOBODY
            unserved += trips.bounds[trip + 1] - trips.bounds[trip]
    return unserved


@inline
def _longest_unplaced(trips: Trips, count: int) -> int:
    longest, most = -1, -1.0
    for trip in range(count):
        if trips.owner[trip] == _UNPLACED and trips.duration[trip] > most:
            longest, most = trip, trips.duration[trip]
    return longest


@inline
def _least_busy(time_left: Floats) -> int:
    best = 0
    for vehicle in range(len(time_left)):
        if time_left[vehicle] >= time_left[best]:
            best = vehicle
    return best
