"""Insertion positions: where in a route one more request could go, and at what cost."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp.dispatch.model.routing import RoutingProblem
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle
from dvrp.problem.metric import Floats
from dvrp.problem.schedule import Schedule
from dvrp.problem.tolerance import EPSILON, TOLERANCE

_NOWHERE = -1  # as `after`: the vehicle's day may end at the new stop


class Way(IntEnum):
    """How a request joins a route."""

    IN_A_TRIP = 0
    THEN_DEPOT = 1
    DEPOT_FIRST = 2


class Positions(NamedTuple):
    """A row for each leg of a route, then one for each moment at which a new trip could go.

    On a plain day they give the exact cost. With rich features they give a lower bound, and a
    position that they leave open may still break a rule.
    """

    place: Floats
    """Its index in the route."""
    way: Floats
    before: Floats
    after: Floats
    length: Floats
    """The distance that the two new legs replace."""
    ready: Floats
    """When the vehicle can leave `before`."""
    deadline: Floats
    """When it must be at `after`."""
    room: Floats
    trip: Floats
    """The number of its trip, which a pair's two positions must share."""
    fixed_cost: Floats
    distance_cost: Floats
    pace: Floats
    group: Floats

    @classmethod
    def of(cls, problem: RoutingProblem, vehicle: Vehicle, route: Route) -> Self:
        path, home, timed = (
            problem.path(vehicle, route),
            vehicle.home,
            problem.schedule(vehicle, route),
        )
        is_out = bool(route) or vehicle.last is not None
        lengths = problem.network.along(path)[0] if is_out else [0.0]
        room, trips = problem.room_left(vehicle, route), [0]
        for position in reversed(range(len(route))):
            if route[position] != DEPOT:
                room[position] = room[position + 1]  # what the whole trip leaves
            trips.append(trips[-1] + (route[position] == DEPOT))
        departs = [*timed.departs]
        for place, (a, b) in enumerate(zip(path, [*route, DEPOT], strict=False)):
            departs[place] += vehicle.loading * (a == home and b == DEPOT)  # no need to load so far
            if problem.bundles and place and problem.is_pickup(a):  # another may share its service
                departs[place] = max(timed.arrives[place - 1], problem.earliest[a])
        targets = [*path[1:-1], _NOWHERE if vehicle.end is None else path[-1]]
        legs = zip(
            path, targets, lengths, departs, timed.deadlines, room, trips[::-1], strict=False
        )
        rows = [(position, Way.IN_A_TRIP, *leg) for position, leg in enumerate(legs)]
        rows += [
            (*row, vehicle.capacity, -1)
            for row in _new_trips(problem, vehicle, route, targets, timed)
        ]
        own = (
            0.0 if any(route) else vehicle.fixed_cost,
            vehicle.distance_cost,
            vehicle.pace,
            vehicle.group,
        )
        return cls(*np.array([(*row, *own) for row in rows], float).T)

    def costs(
        self,
        problem: RoutingProblem,
        nodes: ArrayLike,
        margin: float = -2 * TOLERANCE,
        *,
        whole: bool = True,
    ) -> Floats:
        """What each node adds at each position: infinite if it lacks room, or `margin` in time.

        With `whole`, a request's pickup goes right before it. The longest working time is left to
        `fits`.
        """
        node, is_rich = np.asarray(nodes)[..., None], bool(problem.features)
        between, is_soft = problem.network.between, problem.late_cost is not None
        length, clock, before, is_open = np.zeros(1), self.ready, self.before, np.ones(1, bool)
        if is_rich:
            is_open = problem.allowed[self.group.astype(np.intp), node]
        if is_rich and whole and (has_pickup := problem.partners[node] > 0).any():
            pickup = problem.partners[node]
            length, drive = between(before, pickup)
            begin = np.maximum(clock + self.pace * drive, problem.earliest[pickup])
            is_open = is_open & (is_soft | (begin + margin <= problem.latest[pickup]))
            clock = np.where(has_pickup, begin + problem.services[pickup], clock)
            length, before = length * has_pickup, np.where(has_pickup, pickup, before)

        length_in, drive_in = between(before, node)
        length_out, drive_out = between(
            node, np.where(self.after < 0, node, self.after) if is_rich else self.after
        )
        begin = np.maximum(clock + self.pace * drive_in, problem.earliest[node])
        is_open = (
            is_open
            & (problem.deliveries[node, 0] <= self.room + EPSILON)
            & (is_soft | (begin + margin <= problem.latest[node]))
            & (begin + problem.services[node] + self.pace * drive_out + margin <= self.deadline)
        )
        added = self.fixed_cost + self.distance_cost * (
            length + length_in + length_out - self.length
        )
        if problem.wait_cost:
            added += (
                problem.wait_cost * (begin - problem.releases[node]) * (node <= len(problem.keys))
            )
        if problem.late_cost:
            added += problem.late_cost * np.maximum(begin - problem.latest[node], 0)
        return np.where(is_open, added, np.inf)

    def filled(self, position: int, route: Route, stops: Sequence[int]) -> list[int]:
        """The route with these stops in that position."""
        place, way = int(self.place[position]), self.way[position]
        stops = (
            [DEPOT] * int(way == Way.DEPOT_FIRST) + [*stops] + [DEPOT] * int(way == Way.THEN_DEPOT)
        )
        return [*route[:place], *stops, *route[place:]]


def _new_trips(
    problem: RoutingProblem, vehicle: Vehicle, route: Route, targets: list[int], timed: Schedule
) -> Iterator[tuple[float, ...]]:
    """The first columns of each position that needs one more visit to the depot."""
    home, end, path = vehicle.home, len(route), [vehicle.start, *targets]
    may_load = problem.reloads or not (vehicle.has_served or DEPOT in route)

    def by_way_of_depot(place: int, leaves: float) -> tuple[float, ...]:
        before, after = path[place], path[place + 1]
        (there,), (drive,) = problem.network.along([before, home])
        is_driven = after != _NOWHERE and (bool(route) or vehicle.last is not None)
        direct = problem.network.along([before, after])[0][0] if is_driven else 0.0
        ready = leaves + vehicle.pace * drive + vehicle.loading
        return place, Way.DEPOT_FIRST, home, after, direct - there, ready, timed.deadlines[place]

    if path[end] != home and (problem.reloads or (may_load and not route)):
        yield by_way_of_depot(end, timed.departs[end])
    if problem.reloads:
        loaded = [time + vehicle.loading for time in (vehicle.ready, *timed.arrives)]
        back_by = [vehicle.ready + timed.slack, *timed.deadlines]
        for place in reversed(range(end)):
            if path[place] == home:
                yield place, Way.THEN_DEPOT, home, home, 0.0, loaded[place], back_by[place]
    if problem.features and route and route[0] and not vehicle.has_stock and may_load:
        yield by_way_of_depot(0, vehicle.ready)


def could_end_with(
    problem: RoutingProblem, vehicle: Vehicle, route: Route, nodes: Sequence[int], margin: float
) -> list[int]:
    """Those of `nodes` that the vehicle could serve last, directly or after reloading."""
    positions = Positions.of(problem, vehicle, route)
    last = Positions(*(column[len(route) : len(route) + 2] for column in positions))
    is_open = np.isfinite(last.costs(problem, nodes, margin)) & (last.place >= len(route))
    is_exact, found = not (vehicle.is_time_limited or problem.features), dict[int, None]()
    for row, position in np.argwhere(is_open).tolist():
        if (node := nodes[row]) not in found and (
            is_exact or problem.fits(vehicle, last.filled(position, route, problem.stops_of(node)))
        ):
            found[node] = None
    return list(found)
