"""A snapshot as kernels see it."""

from typing import NamedTuple

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.problem import Feature
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats, Nodes

EPSILON = 1e-9  # lets a load or a time that fits exactly survive rounding
BEYOND_THE_PAPER = tuple(Feature)  # what `Routing` cannot express


class Routing(NamedTuple):
    """Times are converted to the distance that a vehicle could drive in them.

    `start`, `room` and `time_left` have a row for each used vehicle and a last one that stands
    for any trip from the depot.
    """

    distance: Floats
    size: Floats
    service: Floats
    start: Nodes
    room: Floats
    time_left: Floats
    requests: int
    used: int
    unused: int
    unserved_price: float
    """More than serving any request could cost."""
    rounding: float
    """The most by which a distance may be off the true one."""


def routing_of(snapshot: Snapshot) -> Routing:
    used = snapshot.vehicles[: snapshot.used]
    loading, speed = snapshot.depot.loading, _speed(snapshot)
    ready = np.array([*(v.ready + loading * (v.start == 0) for v in used), snapshot.now + loading])
    return Routing(
        distance=snapshot.distances,
        size=snapshot.sizes,
        service=snapshot.services * speed,
        start=np.array([*(vehicle.start for vehicle in used), 0], dtype=np.uint16),
        room=np.array([*(vehicle.room for vehicle in used), snapshot.capacity]) + EPSILON,
        time_left=(snapshot.depot.closes - ready + EPSILON) * speed,
        requests=len(snapshot.requests),
        used=len(used),
        unused=len(snapshot.vehicles) - len(used),
        unserved_price=unserved_price(snapshot.distances),
        rounding=snapshot.metric.rounding,
    )


def _speed(snapshot: Snapshot) -> float:
    """The speed, or a matrix's mean speed. `serve_most` repairs routes that this makes late."""
    if snapshot.network.is_straight or not (snapshot.distances.any() and snapshot.times.any()):
        return snapshot.speed
    return float(snapshot.distances.sum() / snapshot.times.sum())


def unserved_price(distance: Floats) -> float:
    return 20 * float(distance[0].max()) or 1.0


@inline
def trip_length(distance: Floats, start: int, stops: Nodes) -> float:
    """Eq. 6 for one trip: from `start` through the stops to the depot."""
    length, here = 0.0, np.uint16(start)
    for stop in stops:
        length += distance[here, stop]
        here = stop
    return float(length + distance[0, here])
