"""Take in new requests, and give up on those that are out of reach."""

import math
from collections.abc import Container, Iterable
from dataclasses import replace

import numpy as np

from dvrp.dispatch.model.positions import could_end_with
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import Hold, Route, Vehicle
from dvrp.dispatch.state.state import State
from dvrp.problem import Request
from dvrp.problem.reasons import NO_VEHICLE_LEFT, why_unserved
from dvrp.problem.tolerance import TOLERANCE, exceeds


def reveal_due(state: State) -> range:
    """Requests whose release time has come join the pending ones. Returns their keys."""
    first, next_one = len(state.seen), state.arrivals.first()
    if next_one is None or exceeds(next_one.release, state.now):
        return range(first, first)
    soon = state.now + max(1, abs(state.now) * 1e-12)  # a quick test for most
    near = [request for request in state.announced.values() if request.release <= soon]
    for request in [request for request in near if not exceeds(request.release, state.now)]:
        reveal(state, request)
    return range(first, len(state.seen))


def reveal(state: State, request: Request) -> int:
    del state.announced[request.id]
    state.pending[key := len(state.seen)] = None
    if request.id in state.pinned_ahead:
        state.pinned[key] = state.pinned_ahead.pop(request.id)
    opens = state.day.depot.opens
    state.seen.append(request if request.release >= opens else replace(request, release=opens))
    return key


def out_of_reach(snapshot: Snapshot, routes: Iterable[Route] | None = None) -> list[int]:
    """The keys of unplanned requests that no vehicle can serve, even with nothing else to do.

    The routes are by default those of the last plan. Optional requests are not asked about, as a
    plan may leave out any number of them at every decision.
    """
    planned = set[int]().union(*routes or (vehicle.route for vehicle in snapshot.vehicles))
    planned.update(np.flatnonzero(np.isfinite(snapshot.prizes)).tolist())
    nodes = [node for node in snapshot.requests if node not in planned]
    if not nodes:
        return []
    unused = {vehicle.group: vehicle for vehicle in snapshot.vehicles[snapshot.used :]}
    for vehicle in (*unused.values(), *snapshot.vehicles[: snapshot.used]):
        if nodes:
            empty = _unladen(vehicle) if snapshot.features else vehicle
            within = set(could_end_with(snapshot, empty, (), nodes, -TOLERANCE))
            nodes = [node for node in nodes if node not in within]
    return [int(snapshot.keys[node - 1]) for node in nodes]


def _unladen(vehicle: Vehicle) -> Vehicle:
    further = tuple(Hold(hold.capacity, hold.room) for hold in vehicle.further)
    return replace(vehicle, carried=0.0, further=further)


def give_up(state: State, keys: Iterable[int], new: Container[int] = ()) -> None:
    """List pending requests as unserved. Those that are `new` have only just been seen."""
    for key in list(keys):
        state.give_up(key, reason_for(state, key, key in new))


def reason_for(state: State, key: int, is_new: bool) -> str:
    request, fleet, pin = state.seen[key], state.day.fleet, state.pinned.get(key)
    if len(state.broken) >= (fleet.vehicles or math.inf):
        return "every vehicle has broken down"
    if pin in state.broken or (state.broken and key in state.promised):
        return NO_VEHICLE_LEFT
    if pin is not None:
        return "the vehicle that it was pinned to had no time or room left for it"
    if state.by_events:
        return why_unserved(state.day, request, request.release)
    if not is_new:  # it outlasted a decision, so it did not come too late
        return why_unserved(state.day, request, state.day.depot.opens)
    return why_unserved(state.day, request, request.release, state.now)
