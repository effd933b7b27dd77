"""The last step of a decision: order the legs that cannot wait (eq. 14)."""

from collections.abc import Mapping
from dataclasses import replace

from dvrp.dispatch.planning import Errand
from dvrp.dispatch.policy import is_at_risk
from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.state import Driver, State
from dvrp.dispatch.vehicle import DEPOT, Route, Vehicle, first_trip
from dvrp.problem import Leg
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
        if is_done and state.policy.must_return(snapshot, moved[label]):
            _drive(state, snapshot, label, moved[label], DEPOT, moved[label].ready)


def _go_on(state: State, snapshot: Snapshot, label: int, errand: Errand) -> Vehicle:
    """Commit the stops that cannot wait. Returns the vehicle as it is after them."""
    vehicle, route, is_told_to_leave = errand
    for done, stop in enumerate(route):
        is_told, ahead = is_told_to_leave and not done, route[done:]
        if state.policy.may_wait(vehicle, has_moved=done > 0) and not (
            is_told or is_due(snapshot, vehicle, ahead) or is_at_risk(snapshot, vehicle)
        ):
            break
        start = useful_start(snapshot, vehicle, ahead) if vehicle.is_at_depot else vehicle.ready
        if state.policy.can_postpone(snapshot, vehicle, stop, start):
            break
        vehicle = _drive(state, snapshot, label, vehicle, stop, start)
        del state.routes[label][0]
    else:
        state.routes.pop(label, None)
    return vehicle


def useful_start(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> float:
    """A trip waits for its windows at the depot, not at a door."""
    visits = len(first_trip(route)) + 1
    return snapshot.schedule(vehicle, route).useful_start(visits)


def _drive(
    state: State, snapshot: Snapshot, label: int, vehicle: Vehicle, stop: int, start: float
) -> Vehicle:
    """Commit one leg. Returns the vehicle as a later snapshot would show it."""
    if label not in state.drivers:
        state.drivers[label] = Driver(vehicle.ready, vehicle.room)
        state.cost += vehicle.fixed_cost
        vehicle = vehicle.called_out(start)
    driver, node = state.drivers[label], stop or vehicle.home
    timed = schedule(start, snapshot.visits(vehicle, [stop])[:1])
    state.cost += vehicle.distance_cost * snapshot.network.along([vehicle.start, node])[0][0]
    if stop == DEPOT:
        driver.at, driver.room = None, vehicle.capacity
    else:
        driver.at = driver.last = int(snapshot.keys[stop - 1])
        driver.room -= state.seen[driver.at].size
        del state.pending[driver.at]
    driver.ready = timed.end
    driver.legs.append(Leg(state.id_of(driver.at), state.now, timed.departs[0], timed.arrives[0]))
    return replace(vehicle, start=node, ready=driver.ready, room=driver.room, last=driver.last)
