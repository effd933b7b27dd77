"""Show a solver the present."""

import copy
import math
from collections import Counter
from dataclasses import replace

import numpy as np

from dvrp.dispatch.snapshot import DEPOT, Seen, Snapshot, Vehicle
from dvrp.dispatch.state import State
from dvrp.problem.errors import exceeds


def take_snapshot(state: State, deadline: float | None) -> Snapshot:
    """In arrays of the solver's own: nothing that it does to them reaches the day."""
    day = state.day
    rows = [(r.x, r.y, r.size, r.service, r.release, r.earliest, r.latest) for r in state.seen]
    table = np.array(rows, dtype=float).reshape(-1, 7)
    sizes, services, releases, earliest, latest = table[:, 2:].T
    sites, keys = tuple(r.site for r in state.seen), np.array(state.pending, dtype=np.int64)
    on_road = [driver.at for driver in state.drivers.values() if driver.at is not None]
    first, *others = (depot.site for depot in day.depots)
    network = day.network([first, *(sites[key] for key in (*state.pending, *on_road)), *others])

    def by_node(values: np.ndarray, elsewhere: float) -> np.ndarray:
        vetted_against = np.full(len(network.sites), elsewhere)
        vetted_against[1 : len(keys) + 1] = values[keys]
        vetted_against.flags.writeable = False
        return vetted_against

    upcoming, is_final = _upcoming(state)
    places = day.metric.flatten(table[:, :2], day.depot.place)
    return Snapshot(
        now=state.now,
        depot=day.depot,
        capacity=float(day.fleet.capacity),
        speed=float(day.fleet.speed),
        metric=day.metric,
        rules=state.rules,
        network=network,
        points=network.points(),
        sizes=by_node(sizes, 0.0),
        services=by_node(services, 0.0),
        earliest=by_node(earliest, -math.inf),
        latest=by_node(latest, math.inf),
        vehicles=_vehicles(state, on_road),
        fleet_size=day.fleet.vehicles,
        reloads=day.fleet.reloads,
        goods=day.goods,
        seen=Seen(places, sizes, services, releases, earliest, latest, sites),
        keys=keys,
        memory=copy.deepcopy(state.memory),
        budget=state.budget,
        deadline=deadline,
        upcoming=upcoming,
        is_first=state.decided == 0,
        is_final=is_final,
        last_order=state.last_order,
        forecast=day.forecast,
        network_of=day.network,
    )


def available(state: State) -> list[int]:
    """The labels of the used vehicles that can take more, in a snapshot's order."""
    reloads = state.day.fleet.reloads
    return [label for label, driver in state.drivers.items() if reloads or driver.at is not None]


def _upcoming(state: State) -> tuple[tuple[float, ...], bool]:
    """The later decisions that matter, and whether there is nothing left to wait for."""
    times = state.decision_times[state.decided :]
    if state.waits_to_the_end:
        return times[1:], False
    still_open = sum(exceeds(state.last_order, time) for time in times)
    return (upcoming := times[1 : still_open + 1]), not upcoming


def _vehicles(state: State, on_road: list[int]) -> tuple[Vehicle, ...]:
    day, kinds = state.day, state.day.fleet.kinds
    node = {stop: index for index, stop in enumerate([None, *state.pending, *on_road])}
    homes = {day.depot: DEPOT} | {d: len(node) + n for n, d in enumerate(day.depots[1:])}
    routes = {label: tuple(node[stop] for stop in route) for label, route in state.routes.items()}

    fresh = []
    for index, kind in enumerate(kinds):
        depot, start, end = day.shift(kind)
        fresh.append(
            Vehicle(
                start=homes[depot],
                ready=max(float(start), state.now),
                room=float(kind.capacity),
                kind=index,
                home=homes[depot],
                capacity=float(kind.capacity),
                loading=float(depot.loading),
                closes=float(end),
                max_duration=float(kind.max_duration),
                fixed_cost=float(kind.fixed_cost),
                distance_cost=float(kind.distance_cost),
            )
        )

    used = []
    for label in available(state):
        driver, like = state.drivers[label], fresh[label % len(kinds)]
        began = driver.legs[0].depart - like.loading
        used.append(
            replace(
                like,
                start=like.home if driver.at is None else node[driver.at],
                ready=max(driver.ready, state.now),
                room=driver.room,
                route=routes.pop(label, ()),
                last=driver.last,
                closes=min(like.closes, began + like.max_duration),
                max_duration=math.inf,
                fixed_cost=0.0,
            )
        )
    unused = [replace(fresh[label % len(kinds)], route=routes[label]) for label in sorted(routes)]
    out, waiting = (Counter(label % len(kinds) for label in own) for own in (state.drivers, routes))
    for index, kind in enumerate(kinds):
        left = len(state.pending) if kind.count is None else kind.count - out[index]
        unused += [fresh[index]] * (min(left, len(state.pending)) - waiting[index])
    return (*used, *unused)
