"""Which way round a waiting vehicle goes, and when a busy fleet cannot afford to wait."""

from collections.abc import Sequence
from itertools import chain
from statistics import fmean

import numpy as np

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.dispatch.deciding.departures import useful_start
from dvrp.dispatch.model.settings import nearest_row
from dvrp.dispatch.model.vehicle import Route, first_trip
from dvrp.problem import Goods
from dvrp.solvers.insertion import served

_BY_CUTOFF = {0.5: 0.5, 0.6: 0.85, 0.7: 1.0}
_PRIOR = 0.1  # how much of a day's arrivals the morning's backlog counts for


def commitment_time(advance: float, cutoff: float) -> float:
    """T_AC with stock goods: `advance` at cut-off 0.7, and less where ordering closes sooner."""
    return round(advance * nearest_row(_BY_CUTOFF, cutoff), 9)


def far_end_first(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """Leave the stops near the depot for last: any vehicle can take those over on its way home."""
    if snapshot.goods is Goods.LOADED or snapshot.is_final or snapshot.features:
        return [list(route) for route in routes]
    plan, vehicles = [list(route) for route in routes], snapshot.vehicles
    trips = {i: first_trip(own) for i, own in enumerate(plan) if own and vehicles[i].is_at_depot}
    homes = [vehicles[index].home for index, trip in trips.items() for _ in trip]
    reach = iter(snapshot.network.between(homes, [*chain(*trips.values())])[0].tolist())
    has_windows = np.isfinite([snapshot.earliest, snapshot.latest]).any()
    is_reversible = snapshot.network.is_straight and not has_windows
    for index, trip in trips.items():
        if sum((len(trip) - 1 - 2 * place) * next(reach) for place in range(len(trip))) < 0:
            turned = [*trip[::-1], *plan[index][len(trip) :]]
            if is_reversible or _is_as_good(snapshot, vehicles[index], turned, plan[index]):
                plan[index] = turned
    return plan


def _is_as_good(snapshot: Snapshot, vehicle: Vehicle, turned: Route, route: Route) -> bool:
    is_as_short = snapshot.length(vehicle, turned) <= snapshot.length(vehicle, route) * (1 + 1e-9)
    return is_as_short and snapshot.fits(vehicle, turned)


def leaving(snapshot: Snapshot, routes: Sequence[Route], busy: float) -> Sequence[int]:
    """All go now on a day with no arrivals to wait for, and when the fleet is busy."""
    if snapshot.rules.cutoff == 0:
        return range(len(routes))
    if not is_fleet_busy(snapshot, routes, busy):
        return ()
    pairs = enumerate(zip(snapshot.vehicles, routes, strict=True))
    # But not those whose windows would keep them waiting until the next decision anyway.
    return [i for i, (v, r) in pairs if r and useful_start(snapshot, v, r) < snapshot.next_decision]


def is_fleet_busy(snapshot: Snapshot, routes: Sequence[Route], busy: float) -> bool:
    """Whether the planned and the expected work would fill the share `busy` of the time left."""
    if snapshot.fleet_size is None:
        return False
    pairs = list(zip(snapshot.vehicles, routes, strict=True))
    planned = sum(snapshot.schedule(v, route).duration for v, route in pairs if route)
    committed = sum(vehicle.ready - snapshot.now for vehicle in snapshot.vehicles)
    work = committed + planned / max(served(routes), 1) * (
        len(snapshot.requests) + expected_arrivals(snapshot)
    )
    ends = [v.called_out(v.ready).closes for v in snapshot.vehicles] or [snapshot.now]
    return work > busy * snapshot.fleet_size * (fmean(ends) - snapshot.now)


def expected_arrivals(snapshot: Snapshot) -> float:
    """The requests still to come, at the rate seen so far; early on, guessed from the backlog."""
    depot, cutoff = snapshot.depot, snapshot.rules.cutoff
    elapsed = (snapshot.now - depot.opens) / depot.day
    arrived = int((snapshot.seen.releases > depot.opens).sum())
    guess = (len(snapshot.seen.releases) - arrived) / max(1 - cutoff, 0.3)
    left = max(snapshot.last_order - snapshot.now, 0) / depot.day
    return (arrived + _PRIOR * guess) / (elapsed + _PRIOR) * left
