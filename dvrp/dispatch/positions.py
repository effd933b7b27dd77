"""Insertion positions: where in a route one more request could go, and at what cost."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.vehicle import DEPOT, Route, Vehicle
from dvrp.problem.metric import Floats
from dvrp.problem.tolerance import EPSILON, TOLERANCE


class Positions(NamedTuple):
    """A row for each leg of a route, then one for each moment at which a new trip could go."""

    place: Floats
    """Its index in the route."""
    is_trip: Floats
    before: Floats
    after: Floats
    length: Floats
    ready: Floats
    """When the vehicle can leave `before`."""
    deadline: Floats
    """When it must be at `after`."""
    room: Floats
    fixed_cost: Floats
    distance_cost: Floats

    @classmethod
    def of(cls, snapshot: Snapshot, vehicle: Vehicle, route: Route) -> Self:
        path, home, timed = vehicle.path(route), vehicle.home, snapshot.schedule(vehicle, route)
        lengths = snapshot.network.along(path)[0]
        room = snapshot.room_left(vehicle, route)
        for position in reversed(range(len(route))):
            if route[position] != DEPOT:
                room[position] = room[position + 1]  # what the whole trip leaves
        departs = [  # a leg from the depot to itself has had no need to load
            time + vehicle.loading if a == b == home else time
            for time, a, b in zip(timed.departs, path, path[1:], strict=False)
        ]
        legs = zip(path, path[1:], lengths, departs, timed.deadlines, room, strict=False)
        rows = [(position, False, *leg) for position, leg in enumerate(legs)]
        if snapshot.reloads and (route or vehicle.start != home):
            loaded = [time + vehicle.loading for time in (vehicle.ready, *timed.arrives)]
            back_by = [vehicle.ready + timed.slack, *timed.deadlines]
            rows += [
                (place, True, home, home, 0.0, loaded[place], back_by[place], vehicle.capacity)
                for place in reversed(range(len(path)))
                if path[place] == home
            ]
        costs = (0.0 if any(route) else vehicle.fixed_cost, vehicle.distance_cost)
        return cls(*np.array([(*row, *costs) for row in rows], float).T)

    def costs(self, snapshot: Snapshot, nodes: ArrayLike, margin: float = -2 * TOLERANCE) -> Floats:
        """What each node adds at each position: infinite if it lacks room, or `margin` in time.

        The longest working time is left to `Snapshot.fits`.
        """
        node = np.asarray(nodes)[..., None]
        length_in, drive_in = snapshot.network.between(self.before, node)
        length_out, drive_out = snapshot.network.between(node, self.after)
        begin = np.maximum(self.ready + drive_in, snapshot.earliest[node])
        is_open = (
            (snapshot.sizes[node] <= self.room + EPSILON)
            & (begin + margin <= snapshot.latest[node])
            & (begin + snapshot.services[node] + drive_out + margin <= self.deadline)
        )
        added = self.fixed_cost + self.distance_cost * (length_in + length_out - self.length)
        return np.where(is_open, added, np.inf)

    def filled(self, position: int, route: Route, node: int) -> list[int]:
        """The route with the node in that position."""
        place = int(self.place[position])
        trip = [DEPOT, node] if place > len(route) else [node, DEPOT]
        return [*route[:place], *(trip if self.is_trip[position] else [node]), *route[place:]]


def could_end_with(
    snapshot: Snapshot, vehicle: Vehicle, route: Route, nodes: Sequence[int], margin: float
) -> list[int]:
    """Those of `nodes` that the vehicle could serve last, directly or after reloading."""
    positions = Positions.of(snapshot, vehicle, route)
    last = Positions(*(column[len(route) : len(route) + 2] for column in positions))
    is_open = np.isfinite(last.costs(snapshot, nodes, margin)) & (last.place >= len(route))
    found = [
        nodes[row]
        for row, position in np.argwhere(is_open).tolist()
        if not vehicle.is_time_limited
        or snapshot.fits(vehicle, last.filled(position, route, nodes[row]))
    ]
    return list(dict.fromkeys(found))
