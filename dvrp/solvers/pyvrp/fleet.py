"""How much of the fleet PyVRP is shown. Each type and each reload slows its search."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem.metric import Floats


class Group(NamedTuple):
    """Vehicles that are alike now. They make one of PyVRP's types."""

    like: Vehicle
    indices: list[int]
    loads_first: bool
    """Whether they go to their depot before any stop. PyVRP never reloads an idle vehicle."""


def groups_of(snapshot: Snapshot, start: Sequence[Route], sizes: Floats) -> list[Group]:
    """With no more spare vehicles than could be of use."""
    groups: dict[tuple[Vehicle, bool], list[int]] = {}
    for index, vehicle in enumerate(snapshot.vehicles):
        key = _essence(snapshot, vehicle), _loads_first(snapshot, index, start[index])
        groups.setdefault(key, []).append(index)
    planned = sum(node <= len(snapshot.requests) for route in start for node in route)
    busy = sum(map(bool, start)) * len(sizes) / max(planned, 1)

    def of_use(group: list[int], capacity: float) -> list[int]:
        enough = 2 * max(busy, sizes.sum() / capacity) + 2
        return [index for rank, index in enumerate(group) if start[index] or rank < enough]

    return [
        Group(snapshot.vehicles[group[0]], of_use(group, like.capacity), loads_first)
        for (like, loads_first), group in groups.items()
    ]


def needs_reloads(snapshot: Snapshot, start: Sequence[Route], nodes: Sequence[int]) -> bool:
    """Not while a second trip could as well go to a spare vehicle, and not for pairs alone."""
    if snapshot.features:
        has_reload = any(DEPOT in route for route in start)
        uses_depot = bool(snapshot.from_depot.any() or snapshot.collects.any())
        return snapshot.reloads and (has_reload or uses_depot)
    return snapshot.reloads and (
        any(vehicle.kind or vehicle.fixed_cost for vehicle in snapshot.vehicles)
        or len(snapshot.vehicles) < min(2 * sum(map(bool, start)), len(nodes))
        or sorted(node for route in start for node in route) != sorted(nodes)
    )


def cargo_of(snapshot: Snapshot, vehicle: Vehicle) -> list[int]:
    """The requests whose goods it has on board."""
    return np.flatnonzero(snapshot.on_board & snapshot.allowed[vehicle.group]).tolist()


def _essence(snapshot: Snapshot, vehicle: Vehicle) -> Vehicle:
    """Without what sets it apart and makes no difference to a route."""
    is_committed = vehicle.last is not None and bool(snapshot.features)
    paid_until = vehicle.paid_until if vehicle.time_cost else None
    return replace(vehicle, route=(), last=0 if is_committed else None, paid_until=paid_until)


def _loads_first(snapshot: Snapshot, index: int, route: Route) -> bool:
    """Where only some requests need the depot, every other idle vehicle goes there."""
    vehicle = snapshot.vehicles[index]
    if route:
        return route[0] == DEPOT and not (vehicle.has_stock and snapshot.reloads)
    if vehicle.has_stock or (vehicle.has_served and not snapshot.reloads):
        return False
    needs = snapshot.from_depot[snapshot.requests]
    return bool(needs.all() or (needs.any() and index % 2))
