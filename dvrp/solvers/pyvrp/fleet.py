"""How much of the fleet PyVRP is shown. Each type and each reload slows its search."""

from collections.abc import Sequence
from dataclasses import replace

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.dispatch.vehicle import Route
from dvrp.problem.metric import Floats


def groups_of(snapshot: Snapshot, start: Sequence[Route], sizes: Floats) -> list[list[int]]:
    """The indices of vehicles that are alike now, and no more spare ones than could be of use."""
    groups: dict[Vehicle, list[int]] = {}
    for index, vehicle in enumerate(snapshot.vehicles):
        groups.setdefault(replace(vehicle, route=(), last=None), []).append(index)
    busy = sum(map(bool, start)) * len(sizes) / max(sum(map(len, start)), 1)

    def of_use(group: list[int], capacity: float) -> list[int]:
        enough = 2 * max(busy, sizes.sum() / capacity) + 2
        return [index for rank, index in enumerate(group) if start[index] or rank < enough]

    return [of_use(group, like.capacity) for like, group in groups.items()]


def needs_reloads(snapshot: Snapshot, start: Sequence[Route], nodes: Sequence[int]) -> bool:
    """Not while a second trip could as well go to a spare vehicle."""
    return snapshot.reloads and (
        any(vehicle.kind or vehicle.fixed_cost for vehicle in snapshot.vehicles)
        or len(snapshot.vehicles) < min(2 * sum(map(bool, start)), len(nodes))
        or sorted(node for route in start for node in route) != sorted(nodes)
    )
