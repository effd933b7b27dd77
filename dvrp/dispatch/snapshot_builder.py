"""Build a snapshot: the dispatcher's state at one decision, as a solver may see it."""

import copy
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from dvrp.dispatch.snapshot import Seen, Snapshot
from dvrp.dispatch.state import State
from dvrp.dispatch.vehicle import DEPOT, Vehicle
from dvrp.problem.columns import COLUMNS
from dvrp.problem.tolerance import exceeds


def take_snapshot(state: State, deadline: float | None) -> Snapshot:
    """In arrays of the solver's own: nothing that it does to them reaches the day."""
    day = state.day
    seen, places, sites = state.table.copy()
    keys = np.array(list(state.pending), dtype=np.int64)
    on_road = [driver.at for driver in state.drivers.values() if driver.at is not None]
    first, *others = (depot.site for depot in day.depots)
    network = day.network([first, *(sites[key] for key in (*state.pending, *on_road)), *others])

    by_node: dict[str, Any] = {}
    for column in COLUMNS:
        if column.field != "release":  # a pending request's has passed
            values = by_node[column.array] = np.full(len(network.sites), column.blank)
            values[1 : len(keys) + 1] = seen[column.array][keys]
            values.flags.writeable = False  # the solver's answer is vetted against it

    upcoming, is_final = _upcoming(state)
    return Snapshot(
        now=state.now,
        depot=day.depot,
        capacity=float(day.fleet.capacity),
        speed=float(day.fleet.speed),
        metric=day.metric,
        rules=state.rules,
        network=network,
        points=network.points(),
        vehicles=_vehicles(state, on_road),
        fleet_size=day.fleet.vehicles,
        reloads=day.fleet.reloads,
        goods=day.goods,
        seen=Seen(day.metric.flatten(places, day.depot.place), sites=sites, **seen),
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
        **by_node,
    )


def available(state: State) -> list[int]:
    """The labels of the used vehicles that can take more, in a snapshot's order."""
    reloads = state.day.fleet.reloads
    return [label for label, driver in state.drivers.items() if reloads or driver.at is not None]


def _upcoming(state: State) -> tuple[tuple[float, ...], bool]:
    """The later decisions that matter, and whether there is nothing left to wait for."""
    times = state.decision_times[state.decided :]
    if state.policy.decides_until_closing:
        return times[1:], False
    still_open = sum(exceeds(state.last_order, time) for time in times)
    return (upcoming := times[1 : still_open + 1]), not upcoming


def _vehicles(state: State, on_road: list[int]) -> tuple[Vehicle, ...]:
    day, roster = state.day, state.roster
    node = {stop: index for index, stop in enumerate([None, *state.pending, *on_road])}
    depots = {day.depot: DEPOT} | {d: len(node) + n for n, d in enumerate(day.depots[1:])}
    routes = {label: tuple(node[stop] for stop in route) for label, route in state.routes.items()}
    fresh = [
        Vehicle.unused(day, kind, depots[day.shift(spec).depot], state.now)
        for kind, spec in enumerate(roster.types)
    ]

    used = []
    for label in available(state):
        driver, like = state.drivers[label], fresh[roster.kind_of(label)]
        used.append(
            replace(
                like.called_out(driver.legs[0].depart - like.loading),
                start=like.home if driver.at is None else node[driver.at],
                ready=max(driver.ready, state.now),
                room=driver.room,
                route=routes.pop(label, ()),
                last=driver.last,
            )
        )
    unused = [
        replace(fresh[roster.kind_of(label)], route=routes[label]) for label in sorted(routes)
    ]
    out, waiting = (Counter(map(roster.kind_of, labels)) for labels in (state.drivers, routes))
    for kind, spec in enumerate(roster.types):
        left = len(state.pending) if spec.count is None else spec.count - out[kind]
        unused += [fresh[kind]] * (min(left, len(state.pending)) - waiting[kind])
    return (*used, *unused)
