"""Ruin and recreate for the greatest potential, with a falling threshold of acceptance."""

import numpy as np

from dvrp.solvers.acceptance.model import PERIODS, Routes, Search
from dvrp.solvers.acceptance.moves import (
    detour,
    exchange_tails,
    insert,
    may_serve,
    recreate,
    remove_string,
    reverse,
)
from dvrp.solvers.acceptance.potential import appraise, measure, potential
from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline, kernel

_REVERSE, _EXCHANGE = 0.2, 0.1  # shares of the steps; the others ruin and recreate
_SECOND_ROUTE, _AT_FOCUS, _BLINK = 0.6, 0.6, 0.15


@kernel
def begin(search: Search, unplaced: int) -> float:
    """Add so many of `removed` to the routes. Returns the potential, or -inf if they do not fit."""
    for vehicle in range(len(search.routes.counts)):
        measure(search.model, search.routes, vehicle)
    if not recreate(search, unplaced, 0.0):
        return -np.inf
    for vehicle in range(len(search.routes.counts)):
        appraise(search, vehicle)
        _copy(search.routes, search.kept, vehicle)
    return potential(search)


@kernel
def add(search: Search, node: int) -> float:
    """Insert it where the potential stays greatest, and return that; -inf if it fits nowhere."""
    model, routes = search.model, search.routes
    most, chosen, where = -np.inf, -1, 0
    for vehicle in range(len(routes.counts)):
        room = routes.spare[vehicle] - model.services[node]
        for position in range(
            routes.counts[vehicle] + 1 if may_serve(search, vehicle, node) else 0
        ):
            added = detour(search, vehicle, position, node)
            if added <= room:
                room = min(
                    room, added + model.terms.unit
                )  # far longer detours are not worth trying
                insert(search, vehicle, position, node)
                appraise(search, vehicle)
                value = potential(search)
                if value > most:
                    most, chosen, where = value, vehicle, position
                _copy(search.kept, routes, vehicle)
    if chosen >= 0:
        insert(search, chosen, where, node)
        appraise(search, chosen)
        _copy(routes, search.kept, chosen)
    return most


@kernel
def improve(search: Search, steps: int, heat: float, focus: int) -> float:
    """Leaves the best routes found, and returns their potential. Most steps are near `focus`."""
    routes, kept, fleet = search.routes, search.kept, len(search.routes.counts)
    current = most = potential(search)
    stops = 0
    for vehicle in range(fleet):
        stops += routes.counts[vehicle]
        _copy(routes, search.best, vehicle)
    for step in range(steps if stops else 0):
        is_whole, has_changed = _change(search, stops, focus), False
        for vehicle in range(fleet if is_whole else 0):
            if _differ(routes, kept, vehicle):
                appraise(search, vehicle)
                has_changed = True
        value = potential(search) if has_changed else -np.inf
        is_taken = value > current - heat * (1 - step / steps) * uniform(search.stream)
        for vehicle in range(fleet):
            if _differ(routes, kept, vehicle):
                _copy(routes if is_taken else kept, kept if is_taken else routes, vehicle)
        current = value if is_taken else current
        if current > most:
            most = current
            for vehicle in range(fleet):
                _copy(routes, search.best, vehicle)
    for vehicle in range(fleet):
        _copy(search.best, routes, vehicle)
        _copy(search.best, kept, vehicle)
    return most


@kernel
def _change(search: Search, stops: int, focus: int) -> bool:
    """False if the routes then lack a stop, or have one that their vehicle may not serve."""
    routes, stream, may_reassign = search.routes, search.stream, search.model.may_reassign
    vehicle, position = 0, below(stream, stops)
    while position >= routes.counts[vehicle]:
        vehicle, position = vehicle + 1, position - routes.counts[vehicle]
    if focus and uniform(stream) < _AT_FOCUS:
        for owner in range(len(routes.counts)):
            for place in range(routes.counts[owner]):
                if routes.stops[owner, place] == focus:
                    vehicle, position = owner, place

    kind, count = uniform(stream), routes.counts[vehicle]
    if kind < _REVERSE and count > 1:
        position = count - 1 if kind < _REVERSE / 3 else position  # often the whole tail
        end = below(stream, count)
        reverse(search, vehicle, min(position, end), max(position, end))
        return True
    if kind < _REVERSE + _EXCHANGE and may_reassign:
        other = below(stream, len(routes.counts))
        return other != vehicle and exchange_tails(search, vehicle, position, other)
    seed = routes.stops[vehicle, position]
    removed = remove_string(search, vehicle, position, 0)
    if may_reassign and uniform(stream) < _SECOND_ROUTE:
        other, position = _near(search, seed, vehicle)
        removed = remove_string(search, other, position, removed) if other >= 0 else removed
    return recreate(search, removed, _BLINK)


@inline
def _near(search: Search, node: int, but: int) -> tuple[int, int]:
    """The vehicle and the position of a stop near the node, on another route."""
    routes, least, chosen, where = search.routes, np.inf, -1, 0
    for vehicle in range(len(routes.counts)):
        for position in range(routes.counts[vehicle] if vehicle != but else 0):
            drive = search.model.times[node, routes.stops[vehicle, position]]
            if drive < least:
                drive *= 1 + uniform(search.stream)
            if drive < least:
                least, chosen, where = drive, vehicle, position
    return chosen, where


@inline
def _differ(one: Routes, other: Routes, vehicle: int) -> bool:
    is_changed = one.counts[vehicle] != other.counts[vehicle]
    for position in range(one.counts[vehicle]):
        is_changed |= one.stops[vehicle, position] != other.stops[vehicle, position]
    return bool(is_changed)


@kernel
def _copy(source: Routes, target: Routes, vehicle: int) -> None:
    for position in range(source.counts[vehicle]):
        target.stops[vehicle, position] = source.stops[vehicle, position]
    target.counts[vehicle] = source.counts[vehicle]
    target.spare[vehicle], target.worth[vehicle] = source.spare[vehicle], source.worth[vehicle]
    for period in range(PERIODS):
        row, copy = source.surplus[vehicle, period], target.surplus[vehicle, period]
        for place in range(len(row)):
            copy[place] = row[place]
