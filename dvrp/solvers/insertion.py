"""Cheapest insertion: a baseline, and the way every solver places what it could not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.snapshot import Route


@dataclass(frozen=True)
class Insertion:
    """Keep the last plan, and put each new request where it adds the least distance."""

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> list[list[int]]:
        return extend_last_plan(snapshot)


def last_plan(snapshot: Snapshot) -> list[Route]:
    """With rounded distances a cancellation can lengthen a route until it no longer fits."""
    return [v.route if v.route and snapshot.fits(v, v.route) else () for v in snapshot.vehicles]


def extend_last_plan(snapshot: Snapshot) -> list[list[int]]:
    return complete(snapshot, last_plan(snapshot))


def complete(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """A route for each vehicle, with every missing request added that fits anywhere."""
    full = [list(route) for route in routes]
    full += [[] for _ in range(len(snapshot.vehicles) - len(full))]
    while missing := set(snapshot.requests).difference(*full):
        largest_first = sorted(missing, key=lambda node: (-snapshot.sizes[node], node))
        if not sum(_insert(snapshot, full, node) for node in largest_first):
            break
    return full


def _insert(snapshot: Snapshot, routes: list[list[int]], node: int) -> bool:
    options = []
    tried_unused = False
    for index, (vehicle, route) in enumerate(zip(snapshot.vehicles, routes, strict=True)):
        if vehicle.last is None and not route:
            if tried_unused:
                continue
            tried_unused = True
        added, longer = _cheapest(snapshot, vehicle, route, node)
        # On a tie a vehicle of its own beats a second trip, as it leaves more time in hand.
        options.append((round(added, 9), longer.count(DEPOT) - route.count(DEPOT), index, longer))
    for added, _, index, longer in sorted(options):
        if np.isfinite(added) and snapshot.fits(snapshot.vehicles[index], longer):
            routes[index] = longer
            return True
    return False


def _cheapest(
    snapshot: Snapshot, vehicle: Vehicle, route: list[int], node: int
) -> tuple[float, list[int]]:
    """The least added distance within the capacity, and the route that has it."""
    before, after = [vehicle.start, *route], [*route, DEPOT]
    to_node = snapshot.distances[node]
    added = to_node[before] + to_node[after] - snapshot.distances[before, after]
    room = snapshot.room_left(vehicle, route)
    for gap in reversed(range(len(route))):
        if route[gap] != DEPOT:
            room[gap] = room[gap + 1]  # what the whole trip leaves
    added[np.array(room) + 1e-9 < snapshot.sizes[node]] = np.inf
    gap = int(added.argmin())
    if added[gap] <= 2 * to_node[DEPOT]:
        return float(added[gap]), [*route[:gap], node, *route[gap:]]
    return 2 * float(to_node[DEPOT]), [*route, DEPOT, node]
