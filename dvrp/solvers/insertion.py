"""Greedy insertion: a baseline, and the way every solver places what it could not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.positions import Positions
from dvrp.dispatch.vehicle import Route
from dvrp.problem.metric import Floats
from dvrp.solvers.detours import with_detour


@dataclass(frozen=True)
class Insertion:
    """Keep the last plan, and put the new requests, largest first, each where it adds least."""

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> list[list[int]]:
        return extend_last_plan(snapshot)


def last_plan(snapshot: Snapshot) -> list[Route]:
    """Without the triangle inequality, a cancellation can lengthen a route until it is late."""
    return [
        v.tidy(v.route) if v.route and snapshot.fits(v, v.route) else () for v in snapshot.vehicles
    ]


def extend_last_plan(snapshot: Snapshot) -> list[list[int]]:
    return complete(snapshot, last_plan(snapshot))


def served(routes: Sequence[Route]) -> int:
    return sum(node != DEPOT for route in routes for node in route)


def cut_to_fit(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> list[int]:
    """The longest start of the route that keeps every rule."""
    kept = list(route)
    while kept and not snapshot.fits(vehicle, kept):
        kept = vehicle.tidy(kept[:-1])
    return kept


def complete(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """A route for each vehicle, with every missing request added that fits anywhere."""
    full = [list(route) for route in routes[: len(snapshot.vehicles)]]
    full += [[] for _ in range(len(snapshot.vehicles) - len(full))]
    offers = None
    while missing := set(snapshot.requests).difference(*full):
        offers = offers or _Offers(snapshot, full)
        largest_first = sorted(missing, key=lambda node: (-snapshot.sizes[node], node))
        if not sum(offers.insert(node) for node in largest_first):
            if not (longer := with_detour(snapshot, full)):
                break
            full, offers = longer, None
    return [route and v.tidy(route) for v, route in zip(snapshot.vehicles, full, strict=True)]


class _Offers:
    """The positions of all routes, and of one idle vehicle of each type."""

    def __init__(self, snapshot: Snapshot, routes: list[list[int]]) -> None:
        self._snapshot, self._routes = snapshot, routes
        self._positions: dict[int, Floats] = {}
        self._idle: dict[int, list[int]] = {}
        busy: list[int] = []
        for index, vehicle in reversed(list(enumerate(snapshot.vehicles))):
            is_idle = vehicle.last is None and not routes[index]
            (self._idle.setdefault(vehicle.kind, []) if is_idle else busy).append(index)
        self._measure([*busy, *(idle[-1] for idle in self._idle.values())])

    def insert(self, node: int) -> bool:
        if not self._positions:
            return False
        costs = self._all.costs(self._snapshot, node)
        for position in self._cheapest_first(costs):
            index = int(self._owner[position])
            vehicle = self._snapshot.vehicles[index]
            longer = self._all.filled(position, self._routes[index], node)
            if self._snapshot.fits(vehicle, longer):
                self._routes[index], idle = longer, self._idle.get(vehicle.kind, [])
                if index in idle[-1:]:
                    idle.pop()
                self._measure([index, *(i for i in idle[-1:] if i not in self._positions)])
                return True
        return False

    def _cheapest_first(self, costs: Floats) -> list[int]:
        """On a tie a vehicle of its own beats a second trip, as it leaves more time in hand."""
        positions = np.flatnonzero(np.isfinite(costs))
        cost, owner, is_trip = (
            costs[positions],
            self._owner[positions],
            self._all.is_trip[positions] > 0,
        )
        trip_cost = np.full(len(self._routes), np.inf)
        trip_cost[owner[is_trip]] = cost[is_trip]
        goes_last = is_trip | (cost > trip_cost[owner])
        return list(positions[np.lexsort((is_trip, cost, owner, goes_last, cost.round(9)))])

    def _measure(self, indices: list[int]) -> None:
        for index in indices:
            vehicle = self._snapshot.vehicles[index]
            self._positions[index] = np.array(
                Positions.of(self._snapshot, vehicle, self._routes[index])
            )
        if self._positions:
            self._all = Positions(*np.concatenate(list(self._positions.values()), axis=1))
            self._owner = np.repeat(
                list(self._positions), [g.shape[1] for g in self._positions.values()]
            )
