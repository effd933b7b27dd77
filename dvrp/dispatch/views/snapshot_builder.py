"""Build a snapshot: the dispatcher's state, or a part of it, as a solver may see it."""

import copy
from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from dvrp.dispatch.model.snapshot import Seen, Snapshot
from dvrp.dispatch.state.state import State, Stop, key_of
from dvrp.dispatch.views.node_table import node_table
from dvrp.dispatch.views.vehicle_table import VehicleTable, available, on_duty, singled_out
from dvrp.problem import Feature
from dvrp.problem.columns import table_of

_NOTHING_SEEN = Seen(np.zeros((0, 2)), sites=(), pickups=(), **table_of([]))


class View(NamedTuple):
    """A snapshot, with what ties it to the state."""

    snapshot: Snapshot
    labels: list[int]
    """Of its first vehicles. The others are spare, and get a label once they get a route."""
    stops: list[Stop]
    """By node."""

    def ids(self, state: State) -> list[str]:
        """Of each node's request, from node 1 on."""
        return [state.seen[key_of(stop)].id for stop in self.stops if stop is not None]


class Part(NamedTuple):
    """Some of the vehicles, with the requests of their routes."""

    labels: Collection[int]
    keys: Sequence[int] = ()
    """Further requests, which are in no route."""
    spare_kinds: Collection[int] = ()


def whole_view(state: State, deadline: float | None = None) -> View:
    unused = {*state.routes, *singled_out(state)}.difference(state.drivers, state.broken)
    kinds = np.flatnonzero(on_duty(state)).tolist()
    labels = [*available(state, set(kinds)), *sorted(unused)]
    return _view(state, labels, list(state.pending), kinds, deadline, is_for_solver=True)


def partial_view(
    state: State, part: Part, deadline: float | None = None, *, is_for_solver: bool = False
) -> View:
    """Its cost grows with the part, not with the day. Only a solver's has the day's past."""
    labels = sorted(part.labels)
    labels.sort(key=lambda label: label not in state.drivers)
    stops = (stop for label in labels for stop in state.routes.get(label, ()))
    keys = sorted({*part.keys, *(stop for stop in stops if stop is not None and stop >= 0)})
    return _view(state, labels, keys, part.spare_kinds, deadline, is_for_solver)


def _view(
    state: State,
    labels: list[int],
    keys: list[int],
    spare_kinds: Collection[int],
    deadline: float | None,
    is_for_solver: bool,
) -> View:
    """In arrays of the solver's own: nothing that it does to them reaches the day."""
    day, features, seen_sites = state.day, state.features, state.table.sites
    pairs = [key for key in keys if state.seen[key].pickup] if Feature.PAIRS in features else []
    pickups = [~key for key in pairs if key not in state.on_board]
    stops: list[Stop] = [None, *keys, *pickups]
    sites = [day.depot.site, *(seen_sites[key] for key in keys), *map(state.site_of, pickups)]

    fleet = VehicleTable(state, stops, sites, labels)
    spares = fleet.spares(spare_kinds, len(keys)) if spare_kinds else ()
    vehicles = (*map(fleet.vehicle, labels), *spares)
    if fleet.has_bindings:
        features |= {Feature.SKILLS}
    network_of = partial(day.network, margin=state.rules.margin)
    network, rows = network_of(sites), np.array(keys, dtype=np.int64)
    upcoming, is_final = upcoming_slices(state)
    snapshot = Snapshot(
        now=state.now,
        depot=day.depot,
        capacity=float(day.fleet.capacity),
        speed=network.speed,
        metric=day.metric,
        rules=state.rules,
        network=network,
        points=network.points() if is_for_solver else network.places,
        vehicles=vehicles,
        fleet_size=day.fleet.vehicles and day.fleet.vehicles - len(state.broken),
        reloads=day.fleet.reloads,
        goods=day.goods,
        seen=_seen(state) if is_for_solver else _NOTHING_SEEN,
        keys=rows,
        memory=copy.deepcopy(state.memory) if is_for_solver else {},
        budget=state.budget,
        deadline=deadline,
        upcoming=upcoming,
        is_first=state.decided == 0,
        is_final=is_final,
        last_order=state.last_order,
        forecast=day.forecast,
        network_of=network_of,
        fewest_vehicles=day.fewest_vehicles and state.rules.cutoff == 0,
        features=features,
        allowed=fleet.allowed(),
        wait_cost=float(day.wait_cost),
        late_cost=day.late_cost,
        bundles=day.fleet.bundles,
        **node_table(state, rows, stops, len(sites), bool(features)),
    )
    return View(snapshot, labels, stops)


def _seen(state: State) -> Seen:
    table, day = state.table, state.day
    columns = {name: values.copy() for name, values in table.columns.items()}
    points = day.metric.flatten(table.places.copy(), day.depot.place)
    return Seen(points, sites=tuple(table.sites), pickups=tuple(table.pickups), **columns)


def upcoming_slices(state: State) -> tuple[tuple[float, ...], bool]:
    """The later decisions that matter, and whether there is nothing left to wait for."""
    times = state.decision_times
    first = state.decided + (state.next_slice == state.now)
    if state.policy.decides_until_closing:
        return times[first:], False
    return (upcoming := times[first : state.final_slice + 1]), not upcoming
