"""The last step of a decision: order the legs that cannot wait (eq. 14)."""

import math
from collections.abc import Mapping
from dataclasses import replace

from dvrp.dispatch.planning import Errand
from dvrp.dispatch.snapshot import DEPOT, Route, Snapshot, Vehicle, first_trip
from dvrp.dispatch.state import Driver, State
from dvrp.problem import Goods, Leg
from dvrp.problem.errors import exceeds
from dvrp.problem.schedule import schedule


def is_due(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> bool:
    """Eq. 14: its latest departure is within T_AC and one slice of when it is ready."""
    depot, rules = snapshot.depot, snapshot.rules
    # In the paper's own terms, a time of return and shares of the day, so that ties fall as there.
    is_even = snapshot.slice == depot.day / rules.slices
    share = rules.commitment + (1 / rules.slices if is_even else snapshot.slice / depot.day)
    home = depot.closes - snapshot.schedule(vehicle, route).slack
    return not snapshot.upcoming or home >= depot.closes - share * depot.day


def commit(state: State, snapshot: Snapshot, errands: Mapping[int, Errand]) -> None:
    """Due vehicles take the stops that they leave for before the next decision. The rest wait."""
    moved = {label: _go_on(state, snapshot, label, errands[label]) for label in sorted(errands)}
    for label, driver in state.drivers.items():
        is_done = driver.at is not None and label not in state.routes
        if is_done and _must_go_home(state, snapshot, moved[label]):
            _drive(state, snapshot, label, moved[label], DEPOT, moved[label].ready)


def _go_on(state: State, snapshot: Snapshot, label: int, errand: Errand) -> Vehicle:
    """Commit the stops that cannot wait. Returns the vehicle as it is after them."""
    vehicle, route, is_told_to_leave = errand
    for done, stop in enumerate(route):
        is_home, ahead = vehicle.start == vehicle.home, route[done:]
        may_stay = is_home or state.waits_to_the_end
        is_choice = may_stay and (not done or (is_home and snapshot.goods is Goods.LOADED))
        is_told = is_told_to_leave and not done  # a later trip waits until it is due
        if is_choice and not (
            is_told or is_due(snapshot, vehicle, ahead) or _is_at_risk(snapshot, vehicle)
        ):
            break
        start = useful_start(snapshot, vehicle, ahead) if is_home else vehicle.ready
        if _can_wait(snapshot, vehicle, stop, start):
            break
        vehicle = _drive(state, snapshot, label, vehicle, stop, start)
        del state.routes[label][0]
    else:
        state.routes.pop(label, None)
    return vehicle


def useful_start(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> float:
    """A trip waits for its windows at the depot, not at a door."""
    visits = len(first_trip(route)) + 1
    return snapshot.schedule(vehicle, route).useful_start(visits, vehicle.max_duration)


def _can_wait(snapshot: Snapshot, vehicle: Vehicle, stop: int, start: float) -> bool:
    """Whether a leg may be left to the next decision. A loaded trip is committed whole."""
    is_home = vehicle.start == vehicle.home
    if snapshot.goods is Goods.LOADED:
        return is_home and vehicle.ready >= snapshot.next_decision
    idle = 0.0 if is_home else snapshot.schedule(vehicle, [stop]).waited[0]
    return start + idle >= snapshot.next_decision and not _is_at_risk(snapshot, vehicle)


def _must_go_home(state: State, snapshot: Snapshot, vehicle: Vehicle) -> bool:
    """It waits at its last stop on the paper's days, and where going home would end its day."""
    waits_at_home = snapshot.reloads and not state.waits_to_the_end
    is_last_chance = snapshot.next_decision + _way_home(snapshot, vehicle) > vehicle.closes
    is_free = vehicle.ready < snapshot.next_decision
    return snapshot.goods is Goods.LOADED or (is_free and (waits_at_home or is_last_chance))


def _is_at_risk(snapshot: Snapshot, vehicle: Vehicle) -> bool:
    """Of being late if it waits and loses its stops: the direct way home can be the slower one."""
    back = max(vehicle.ready, snapshot.next_decision) + _way_home(snapshot, vehicle)
    return vehicle.start != vehicle.home and exceeds(back, vehicle.closes)


def _way_home(snapshot: Snapshot, vehicle: Vehicle) -> float:
    return float(snapshot.network.between(vehicle.start, vehicle.home)[1])


def _drive(
    state: State, snapshot: Snapshot, label: int, vehicle: Vehicle, stop: int, start: float
) -> Vehicle:
    """Commit one leg. Returns the vehicle as a later snapshot would show it."""
    if label not in state.drivers:
        state.drivers[label] = Driver(vehicle.ready, vehicle.room)
        state.cost += vehicle.fixed_cost
        closes = min(vehicle.closes, start + vehicle.max_duration)
        vehicle = replace(vehicle, closes=closes, max_duration=math.inf, fixed_cost=0.0)
    driver, node = state.drivers[label], stop or vehicle.home
    timed = schedule(start, snapshot.visits(vehicle, [stop])[:1])
    state.cost += vehicle.distance_cost * float(snapshot.network.between(vehicle.start, node)[0])
    if stop == DEPOT:
        driver.at, driver.room = None, vehicle.capacity
    else:
        driver.at = driver.last = int(snapshot.keys[stop - 1])
        driver.room -= state.seen[driver.at].size
        state.pending.remove(driver.at)
    driver.ready = timed.end
    driver.legs.append(Leg(state.id_of(driver.at), state.now, timed.departs[0], timed.arrives[0]))
    return replace(vehicle, start=node, ready=driver.ready, room=driver.room, last=driver.last)
