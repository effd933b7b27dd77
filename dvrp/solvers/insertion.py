"""Greedy insertion: a baseline, and the way every solver places what it could not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.model.inserting import Inserter
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem.errors import require_number
from dvrp.problem.features import RICH
from dvrp.solvers.detours import with_detour
from dvrp.solvers.policies.staffing import fewer_drivers


@dataclass(frozen=True, kw_only=True)
class Insertion:
    """Keep the last plan, and put the new requests, largest first, each where it adds least."""

    fleet_balance: float = 0.0
    """The share of the time for which a vehicle is already busy that counts against it."""

    accepts = RICH

    def __post_init__(self) -> None:
        require_number("fleet_balance", self.fleet_balance, 0, 100)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> list[list[int]]:
        routes = complete(snapshot, last_plan(snapshot), self.fleet_balance)
        return fewer_drivers(snapshot, routes) if snapshot.is_final else routes


def last_plan(snapshot: Snapshot) -> list[Route]:
    """Without the triangle inequality, a cancellation can lengthen a route until it is late."""
    return [
        v.tidy(v.route) if v.route and snapshot.still_fits(v) else () for v in snapshot.vehicles
    ]


def extend_last_plan(snapshot: Snapshot) -> list[list[int]]:
    return complete(snapshot, last_plan(snapshot))


def served(routes: Sequence[Route]) -> int:
    """The number of stops."""
    return sum(node != DEPOT for route in routes for node in route)


def cut_to_fit(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> list[int]:
    """The longest start of the route that keeps every rule."""
    kept = list(route)
    while kept and not snapshot.fits(vehicle, kept):
        kept = vehicle.tidy(kept[:-1])
    return kept


def complete(snapshot: Snapshot, routes: Sequence[Route], balance: float = 0.0) -> list[list[int]]:
    """A route for each vehicle, with every missing request added that fits anywhere."""
    full = [list(route) for route in routes[: len(snapshot.vehicles)]]
    full += [[] for _ in range(len(snapshot.vehicles) - len(full))]
    inserter = None
    while missing := set(snapshot.requests).difference(*full):
        inserter = inserter or Inserter(snapshot, full, balance)
        inserted = sum(
            map(inserter.insert, sorted(missing, key=lambda node: _rank(snapshot, node)))
        )
        full = inserter.routes
        if not inserted:
            if not (longer := with_detour(snapshot, full)):
                break
            full, inserter = longer, None
    return [route and v.tidy(route) for v, route in zip(snapshot.vehicles, full, strict=True)]


def _rank(snapshot: Snapshot, node: int) -> tuple[float, ...]:
    """Promised requests first and optional ones last; otherwise the largest first."""
    return not snapshot.promised[node], -snapshot.prizes[node], -snapshot.sizes[node], node
