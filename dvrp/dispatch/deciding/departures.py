"""When a vehicle sets out: by eq. 14 if decisions keep to the slices, or else when it is due."""

import math
from bisect import bisect_right
from itertools import takewhile
from typing import NamedTuple

from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle, first_trip
from dvrp.dispatch.state.policy import Policy, is_between_trips
from dvrp.problem.schedule import Schedule
from dvrp.problem.tolerance import EPSILON, exceeds


class Departure(NamedTuple):
    time: float
    """Infinite if a later slice is to decide."""
    is_now: bool
    """Whether the leg must be committed now."""
    stops: int = 1
    """How many stops are committed with it. With none, the leg only leads to the next stop."""


_LATER = Departure(math.inf, False)


def is_due(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> bool:
    """Eq. 14: its latest departure is within T_AC and one slice of when it is ready.

    Where time has a cost, the latest departure is the last one that costs nothing more.
    """
    if not snapshot.upcoming:
        return True
    depot, rules = snapshot.depot, snapshot.rules
    # In the paper's own terms, a time of return and shares of the day, so that ties fall as there.
    is_even = snapshot.slice == depot.day / rules.slices
    share = rules.commitment + (1 / rules.slices if is_even else snapshot.slice / depot.day)
    home = depot.closes - snapshot.schedule(vehicle, route).patience
    return home >= depot.closes - share * depot.day


def useful_start(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> float:
    """A trip waits for its windows at the depot, not at a door."""
    return snapshot.schedule(vehicle, route).useful_start(_visits_of_next_trip(route))


class BySlices:
    """A decision commits the legs that begin before the next one."""

    def __init__(self, snapshot: Snapshot, policy: Policy) -> None:
        self.snapshot, self.policy = snapshot, policy

    def next_leg(self, vehicle: Vehicle, route: Route, has_moved: bool, is_sent: bool) -> Departure:
        if self.snapshot.bundles and self.snapshot.is_pickup(route[0]):
            return self._for_bundle(vehicle, route)
        return self._for_stop(vehicle, route, has_moved, is_sent)

    def _for_bundle(self, vehicle: Vehicle, route: Route) -> Departure:
        """The vehicle leaves just in time, and its bundle stays open until it is picked up."""
        if not self._is_now(vehicle.ready):
            return Departure(vehicle.ready, False)
        timed = self.snapshot.schedule(vehicle, route)
        size = sum(1 for _ in takewhile(self.snapshot.is_pickup, route))
        spare = min(timed.waited[size - 1], timed.patience)
        start = timed.start + max(
            spare, min(timed.end - timed.start - timed.longest, timed.slack), 0
        )
        if self._is_now(timed.arrives[0] + timed.waited[size - 1]):
            return Departure(start, True, 2 * size)
        if timed.arrives[0] > timed.departs[0]:
            return Departure(start, self._is_now(start), 0)
        return Departure(start, self._is_now(start), 2 * size)

    def _is_now(self, time: float) -> bool:
        return time < self.snapshot.next_decision

    def _for_stop(
        self, vehicle: Vehicle, route: Route, has_moved: bool, is_sent: bool
    ) -> Departure:
        snapshot, is_resting = self.snapshot, is_between_trips(vehicle, route)
        may_wait = self.policy.may_wait(snapshot, vehicle, route, has_moved)
        if may_wait and not (
            is_sent or is_due(snapshot, vehicle, route) or self._is_at_risk(vehicle)
        ):
            return _LATER
        start = useful_start(snapshot, vehicle, route) if is_resting else vehicle.ready
        if self.policy.commits_whole_trips:
            can_postpone = may_wait and vehicle.ready >= snapshot.next_decision
            return Departure(start, not can_postpone or self._is_at_risk(vehicle))
        may_be_early = not is_resting and snapshot.earliest[route[0]] > vehicle.ready
        idle = snapshot.schedule(vehicle, route[:1]).waited[0] if may_be_early else 0.0
        return Departure(start, start + idle < snapshot.next_decision or self._is_at_risk(vehicle))

    def way_home(self, vehicle: Vehicle) -> Departure:
        """For a vehicle that has no more stops."""
        snapshot, stays_out = self.snapshot, self.policy.stays_out(self.snapshot, vehicle)
        if self.policy.commits_whole_trips and not stays_out:
            return Departure(vehicle.ready, True)
        is_free = vehicle.ready < snapshot.next_decision
        if is_free and (
            not stays_out or snapshot.next_decision + self._way_back(vehicle) > vehicle.closes
        ):
            return Departure(vehicle.ready, True)
        return _LATER

    def expected_start(
        self, vehicle: Vehicle, route: Route, has_moved: bool, is_sent: bool
    ) -> float:
        """When the next leg will begin if nothing more happens."""
        if (start := self.next_leg(vehicle, route, has_moved, is_sent).time) < math.inf:
            return start
        last_slice = self._last_slice_by(self._due(self.snapshot.schedule(vehicle, route)))
        return max(last_slice, useful_start(self.snapshot, vehicle, route))

    def _due(self, timed: Schedule) -> float:
        """The latest departure that costs nothing more, less T_AC."""
        return (
            timed.start + timed.patience - self.snapshot.rules.commitment * self.snapshot.depot.day
        )

    def _last_slice_by(self, time: float) -> float:
        slices = self.snapshot.upcoming
        return slices[index - 1] if (index := bisect_right(slices, time)) else self.snapshot.now

    def _is_at_risk(self, vehicle: Vehicle) -> bool:
        """Of being late if it waits and loses its stops: the direct way back can be slower."""
        if vehicle.last is None or (vehicle.is_at_depot and vehicle.end == DEPOT):
            return False
        back = max(vehicle.ready, self.snapshot.next_decision) + self._way_back(vehicle)
        return exceeds(back, vehicle.closes) or self._is_beyond_range(vehicle)

    def _is_beyond_range(self, vehicle: Vehicle) -> bool:
        """The direct way back can also be longer than the way by its stops."""
        limit = vehicle.max_distance
        return limit < math.inf and exceeds(self.snapshot.length(vehicle, ()), limit)

    def _way_back(self, vehicle: Vehicle) -> float:
        return vehicle.pace * sum(self.snapshot.network.along(self.snapshot.path(vehicle, ()))[1])


class ByEvents(BySlices):
    """A leg is committed as it begins, so the plan stays open until the last moment."""

    def _for_stop(
        self, vehicle: Vehicle, route: Route, has_moved: bool, is_sent: bool
    ) -> Departure:
        snapshot, is_resting = self.snapshot, is_between_trips(vehicle, route)
        may_wait = self.policy.may_wait(snapshot, vehicle, route, has_moved)
        if self.policy.commits_whole_trips and not (may_wait or vehicle.last is None):
            return Departure(vehicle.ready, True)
        if self._is_beyond_range(vehicle):
            return Departure(vehicle.ready, True)
        goes_on = not (is_resting or may_wait) and snapshot.earliest[route[0]] <= vehicle.ready
        start = vehicle.ready if goes_on else self._start(vehicle, route, is_sent)
        last_chance = math.inf if vehicle.last is None else vehicle.closes - self._way_back(vehicle)
        if last_chance < vehicle.ready:
            return self._at(vehicle.ready, at_once=True)
        return self._at(min(start, last_chance))

    def _start(self, vehicle: Vehicle, route: Route, is_sent: bool) -> float:
        snapshot, trip = self.snapshot, _visits_of_next_trip(route)
        timed = snapshot.schedule(vehicle, route)
        start = timed.useful_start(trip if is_between_trips(vehicle, route) else 1)
        # One that has only just been given a leg will be asked again when that leg is over.
        may_wait = self.policy.may_wait(snapshot, vehicle, route, has_moved=False)
        if is_sent or not (may_wait and snapshot.upcoming):
            return start
        # It keeps a little time in hand, but not at the cost of one more slice's search.
        due = min(timed.start + timed.patience - timed.in_hand(trip), self._due(timed))
        due = max(due, self._last_slice_by(self._due(timed)))
        return max(start, min(due, snapshot.upcoming[-1]))

    def way_home(self, vehicle: Vehicle) -> Departure:
        if not self.policy.stays_out(self.snapshot, vehicle):
            return self._at(vehicle.ready, self.policy.commits_whole_trips)
        last_chance = vehicle.closes - self._way_back(vehicle)
        return self._at(
            max(vehicle.ready, min(last_chance, max(self.snapshot.upcoming, default=-math.inf)))
        )

    def _at(self, start: float, at_once: bool = False) -> Departure:
        return Departure(start, at_once or self._is_now(start))

    def _is_now(self, time: float) -> bool:
        return time <= self.snapshot.now + EPSILON


def _visits_of_next_trip(route: Route) -> int:
    """With its return, and with any drive to the depot before it."""
    return len(first_trip(route[1:])) + 2 if route else 1
