"""The last step of a decision: order the legs that cannot wait (eq. 14)."""

import math
from collections.abc import Mapping

from dvrp.dispatch.planning import Errand
from dvrp.dispatch.snapshot import DEPOT, Route, Snapshot, Vehicle
from dvrp.dispatch.state import Driver, State
from dvrp.problem import Goods, Leg
from dvrp.problem.errors import exceeds
from dvrp.problem.schedule import schedule


def is_due(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> bool:
    """Eq. 14: its latest departure is within T_AC and one slice of when it is ready."""
    depot, rules = snapshot.depot, snapshot.rules
    is_even = snapshot.slice == depot.day / rules.slices
    share = rules.commitment + (1 / rules.slices if is_even else snapshot.slice / depot.day)
    # As the paper has it, in terms of the time at which the vehicle would be home.
    home = depot.closes - snapshot.schedule(vehicle, route).slack
    return not snapshot.upcoming or home >= depot.closes - share * depot.day


def commit(state: State, snapshot: Snapshot, errands: Mapping[int, Errand]) -> None:
    """Due vehicles take the stops that they leave for before the next decision. The rest wait."""
    for label, (vehicle, route, is_told_to_leave) in sorted(errands.items()):
        if route and (
            is_told_to_leave
            or is_due(snapshot, vehicle, route)
            or _could_be_stranded(snapshot, vehicle, vehicle.start, vehicle.ready)
        ):
            _set_out(state, snapshot, label, vehicle, route)

    nodes = {int(key): node for node, key in enumerate(snapshot.keys, start=1)}
    for label, driver in state.drivers.items():
        if label in state.routes or driver.at is None or driver.ready >= snapshot.next_decision:
            continue
        vehicle = errands[label].vehicle
        here, ready = nodes.get(driver.at, vehicle.start), max(driver.ready, state.now)
        length, drive = map(float, snapshot.network.between(here, vehicle.home))
        if snapshot.next_decision + drive > _closes(driver, vehicle):
            _add_leg(state, driver, vehicle, Leg(None, state.now, ready, ready + drive), length)
    served = {leg.to for driver in state.drivers.values() for leg in driver.legs}
    state.pending = [key for key in state.pending if state.seen[key].id not in served]


def _set_out(state: State, snapshot: Snapshot, label: int, vehicle: Vehicle, route: Route) -> None:
    """A trip leaves its depot as soon as is useful, and with loaded goods is committed whole."""
    path, visits, stops = vehicle.path(route), snapshot.visits(vehicle, route), state.routes[label]
    lengths = snapshot.network.between(path[:-1], path[1:])[0].tolist()
    driver = state.drivers.get(label) or Driver(vehicle.ready, vehicle.room)
    is_loaded, done = snapshot.goods is Goods.LOADED, 0
    for step, (here, visit, stop) in enumerate(zip(path, visits, [*stops, None], strict=False)):
        start = ready = max(driver.ready, state.now)
        if here == vehicle.home:
            trip = [*route[step:], DEPOT].index(DEPOT) + 1
            longest = math.inf if driver.legs else vehicle.max_duration
            start = schedule(ready, visits[step:]).useful_start(trip, longest)
        timed = schedule(start, [visit])

        if here == vehicle.home:
            can_wait = (ready if is_loaded else start) >= snapshot.next_decision
        elif is_loaded:
            can_wait = False
        elif step == len(route):
            break  # whether to go home is decided for all vehicles alike
        else:
            can_wait = ready + timed.waited[0] >= snapshot.next_decision and not _could_be_stranded(
                snapshot, vehicle, here, ready, driver
            )
        if can_wait:
            break

        if not driver.legs:
            state.drivers[label] = driver
            state.cost += vehicle.fixed_cost
        leg = Leg(state.id_of(stop), state.now, timed.departs[0], timed.arrives[0])
        _add_leg(state, driver, vehicle, leg, lengths[step])
        if stop is not None:
            driver.at = driver.last = stop
            driver.ready, driver.room = timed.end, driver.room - state.seen[stop].size
        done += 1
    del stops[:done]
    if not stops:
        del state.routes[label]


def _add_leg(state: State, driver: Driver, vehicle: Vehicle, leg: Leg, length: float) -> None:
    driver.legs.append(leg)
    state.cost += vehicle.distance_cost * length
    if leg.to is None:
        driver.at, driver.ready, driver.room = None, leg.arrive, vehicle.capacity


def _closes(driver: Driver | None, vehicle: Vehicle) -> float:
    """The snapshot's closing time, or an earlier one if the working time began since."""
    if driver is None or not driver.legs:
        return vehicle.closes
    return min(vehicle.closes, driver.legs[0].depart - vehicle.loading + vehicle.max_duration)


def _could_be_stranded(
    snapshot: Snapshot, vehicle: Vehicle, here: int, ready: float, driver: Driver | None = None
) -> bool:
    """If it waits and loses its stops: on a matrix the direct way home can be the slower one."""
    drive = float(snapshot.network.between(here, vehicle.home)[1])
    leaves = max(ready, snapshot.next_decision)
    return here != vehicle.home and exceeds(leaves + drive, _closes(driver, vehicle))
