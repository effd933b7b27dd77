"""Cut a giant tour into trips (section 4.1.2).

A tour lists the requests, and for each used vehicle v the marker `requests + 1 + v`.
"""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.trips import Trips
from dvrp.solvers.kernels.types import Nodes


@inline
def split(routing: Routing, tour: Nodes, trips: Trips) -> tuple[int, float]:
    """Fill each trip while capacity and time allow. A marker starts its vehicle's trip.

    Returns the number of trips and their length. Any trip that is late has one request.
    """
    distance, home = routing.distance, routing.distance[0]
    count, stops, length = 0, 0, 0.0
    here, elapsed, room, time_left = np.uint16(0), 0.0, -1.0, 0.0
    for gene in tour:
        is_marker = gene > routing.requests
        if (
            is_marker
            or routing.size[gene] > room
            or elapsed + (distance[here, gene] + routing.service[gene]) + home[gene] > time_left
        ):
            if count:
                trips.duration[count - 1] = elapsed + home[here]
            length += home[here]
            row = gene - routing.requests - 1 if is_marker else routing.used
            trips.bounds[count], trips.row[count] = stops, row
            count += 1
            here, elapsed = routing.start[row], 0.0
            room, time_left = routing.room[row], routing.time_left[row]
            if is_marker:
                continue
        length += distance[here, gene]
        elapsed += distance[here, gene] + routing.service[gene]
        room -= routing.size[gene]
        trips.stops[np.uint64(stops)] = here = gene
        stops += 1
    if count:
        trips.duration[count - 1] = elapsed + home[here]
    trips.bounds[count] = stops
    return count, float(length + home[here])
