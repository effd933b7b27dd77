"""From a group of requests to trips that keep to the closing time."""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.trips import Trips
from dvrp.solvers.kernels.types import Nodes


@inline
def cut_where_late(
    routing: Routing, row: int, stops: Nodes, trips: Trips, count: int
) -> tuple[int, float, int]:
    """Append a route to the first `count` trips. Where it would end late, a new trip takes over.

    Returns the new count, the length, and how many requests are late even on a trip of their own.
    """
    if len(stops) == 0 and row == routing.used:
        return count, 0.0, 0
    distance, home = routing.distance, routing.distance[0]
    length, late, elapsed, here, end = 0.0, 0, 0.0, routing.start[row], trips.bounds[count]
    for stop in stops:
        step = distance[here, stop] + routing.service[stop]
        if elapsed + step + home[stop] > routing.time_left[row]:
            if row < routing.used or end > trips.bounds[count]:
                length += home[here]
                count = _close(trips, count, row, elapsed + home[here], end)
                row, elapsed, here = routing.used, 0.0, np.uint16(0)
                step = home[stop] + routing.service[stop]
            late += step + home[stop] > routing.time_left[row]
        length, elapsed = length + distance[here, stop], elapsed + step
        trips.stops[np.uint64(end)] = here = stop
        end += 1
    return _close(trips, count, row, elapsed + home[here], end), length + home[here], late


@inline
def _close(trips: Trips, trip: int, row: int, duration: float, end: int) -> int:
    trips.row[trip], trips.duration[trip], trips.bounds[trip + 1] = row, duration, end
    return trip + 1


@inline
def least_length(routing: Routing, row: int, stops: Nodes) -> float:
    """A lower bound on the route's length: that of a trip through just two of its far stops."""
    from_start, home = routing.distance[routing.start[row]], routing.distance[0]
    far, least = np.uint16(0), 0.0
    for stop in stops:
        via = from_start[stop] + home[stop]
        far = stop if via > least else far
        least = via if via > least else least
    from_far = routing.distance[far]
    for stop in stops:
        ends = min(from_start[far] + home[stop], from_start[stop] + home[far])
        least = max(least, ends + from_far[stop])
    return least * (1 - 1e-6) - routing.rounding * (2 * len(stops) + 4)
