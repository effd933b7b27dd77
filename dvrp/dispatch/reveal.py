"""The first step of a decision: take in new requests, and show the solver the present."""

import copy
from dataclasses import replace

import numpy as np

from dvrp.dispatch.snapshot import DEPOT, Seen, Snapshot, Vehicle
from dvrp.dispatch.state import State, Stop
from dvrp.problem.check import exceeds


def reveal(state: State) -> None:
    """Requests whose release time has come join the pending ones."""
    for request in list(state.announced.values()):
        if not exceeds(request.release, state.now):
            del state.announced[request.id]
            state.pending.append(len(state.seen))
            state.seen.append(replace(request, release=max(request.release, state.depot.opens)))


def give_up_on_unreachable(state: State) -> None:
    """List as unserved what no vehicle can serve by closing time, even with nothing else to do."""
    planned = {stop for route in state.routes.values() for stop in route}
    for key in [key for key in state.pending if key not in planned]:
        if exceeds(_earliest_return(state, key), state.depot.closes):
            state.pending.remove(key)
            state.unserved[state.seen[key].id] = _reason(state, key)


def _round_trip(state: State, key: int) -> float:
    return 2 * state.distance(None, key) / state.fleet.speed + state.seen[key].service


def _earliest_return(state: State, key: int) -> float:
    request, trip = state.seen[key], _round_trip(state, key)
    best = state.now + trip if state.unused_vehicles() else np.inf
    for driver in state.drivers.values():
        if best <= state.depot.closes:
            break
        ready = max(driver.ready, state.now)
        if exceeds(request.size, driver.room):
            best = min(best, ready + state.distance(driver.at, None) / state.fleet.speed + trip)
        else:
            drive = state.distance(driver.at, key) + state.distance(key, None)
            best = min(best, ready + drive / state.fleet.speed + request.service)
    return best


def _reason(state: State, key: int) -> str:
    trip = _round_trip(state, key)
    if exceeds(trip, state.depot.day):
        return "the trip there and back takes longer than the working day"
    if exceeds(_first_decision(state, key) + trip, state.depot.closes):
        return "it became known too late to serve it and be back by closing time"
    return "no vehicle had time left for it"


def _first_decision(state: State, key: int) -> float:
    return next((past.time for past in state.trace if past.known > key), state.now)


def take_snapshot(state: State, deadline: float | None) -> Snapshot:
    """The present, in arrays of the solver's own: nothing that it does to them reaches the day."""
    rows = np.array([(r.x, r.y, r.size, r.service, r.release) for r in state.seen], dtype=float)
    places, sizes, services, releases = rows[:, :2], *rows[:, 2:].T
    keys = np.array(state.pending, dtype=np.int64)
    on_road = [driver.at for driver in state.drivers.values() if driver.at is not None]
    node_places = np.vstack([state.depot.place, places[keys], places[on_road]])
    distances = state.metric.matrix(node_places)
    node_sizes, node_services = (np.pad(x[keys], (1, len(on_road))) for x in (sizes, services))
    for vetted_against in (distances, node_sizes, node_services):
        vetted_against.flags.writeable = False

    return Snapshot(
        now=state.now,
        depot=state.depot,
        capacity=float(state.fleet.capacity),
        speed=float(state.fleet.speed),
        metric=state.metric,
        rules=state.rules,
        points=state.metric.flatten(node_places, state.depot.place),
        sizes=node_sizes,
        services=node_services,
        distances=distances,
        vehicles=_vehicles(state, [None, *state.pending, *on_road]),
        fleet_size=state.fleet.vehicles,
        seen=Seen(state.metric.flatten(places, state.depot.place), sizes, services, releases),
        keys=keys,
        memory=copy.deepcopy(state.memory),
        budget=state.budget,
        deadline=deadline,
        decisions_left=state.rules.slices - state.decided,
    )


def _vehicles(state: State, stops: list[Stop]) -> tuple[Vehicle, ...]:
    node = {stop: index for index, stop in enumerate(stops)}
    routes = {label: tuple(node[stop] for stop in route) for label, route in state.routes.items()}
    used = [
        Vehicle(
            node[driver.at],
            max(driver.ready, state.now),
            driver.room,
            routes.pop(label, ()),
            driver.last,
        )
        for label, driver in state.drivers.items()
    ]
    unused = Vehicle(DEPOT, state.now, float(state.fleet.capacity))
    waiting = [replace(unused, route=routes[label]) for label in sorted(routes)]
    return (*used, *waiting, *[unused] * (state.unused_vehicles() - len(waiting)))
