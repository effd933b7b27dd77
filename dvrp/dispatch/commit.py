"""The last step of a decision: order the legs that cannot wait (eq. 14)."""

import math
from collections.abc import Collection

from dvrp.dispatch.state import Driver, State, Stop
from dvrp.problem import Leg


def due_time(state: State) -> float:
    """Eq. 14: a vehicle is due if its route would bring it home at or after this time."""
    return state.depot.closes - (state.rules.commitment + 1 / state.rules.slices) * state.depot.day


def commit(state: State, due: Collection[int]) -> None:
    """Due vehicles take the stops that they leave for before the next decision. The rest wait."""
    is_last = state.decided == state.rules.slices - 1
    next_decision = math.inf if is_last else state.decision_time(state.decided + 1)

    for label in sorted(due):
        route = state.routes[label]
        driver = state.drivers.setdefault(label, Driver(state.now, float(state.fleet.capacity)))
        while route and driver.ready < next_decision:
            _drive(state, driver, route.pop(0))
        if not route:
            del state.routes[label]

    for label, driver in state.drivers.items():
        if label in state.routes or driver.at is None or driver.ready >= next_decision:
            continue
        if next_decision + state.distance(driver.at, None) / state.fleet.speed > state.depot.closes:
            _drive(state, driver, None)


def _drive(state: State, driver: Driver, stop: Stop) -> None:
    length = state.distance(driver.at, stop)
    depart = max(driver.ready, state.now)
    arrive = depart + length / state.fleet.speed
    driver.legs.append(Leg(state.id_of(stop), state.now, depart, arrive))
    driver.at = stop
    state.cost += length
    if stop is None:
        driver.ready, driver.room = arrive, float(state.fleet.capacity)
    else:
        driver.ready = arrive + state.seen[stop].service
        driver.room -= state.seen[stop].size
        driver.last = stop
        state.pending.remove(stop)
