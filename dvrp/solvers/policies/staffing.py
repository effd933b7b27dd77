"""Of plans that cost the same, the one that calls out fewer drivers."""

import heapq
from collections.abc import Sequence

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.vehicle import Route
from dvrp.problem import Goods


def fewer_drivers(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """Give an unused vehicle's route to one of its type that goes out anyway, if that is back.

    Nobody is served later for it, so a given fleet still works side by side. Only the last plan of
    a fleet with no limit lets a trip wait for a driver, as it is to show how many the day needs.
    """
    plan, vehicles = [list(route) for route in routes], snapshot.vehicles
    if not snapshot.reloads or not (snapshot.is_final or snapshot.goods is Goods.LOADED):
        return plan
    may_wait = snapshot.is_final and snapshot.fleet_size is None
    back: dict[int, list[tuple[float, int]]] = {vehicle.kind: [] for vehicle in vehicles}

    def expect_back(index: int) -> None:
        if snapshot.is_final or not plan[index]:  # until then, a planned trip may yet leave later
            when = snapshot.home_time(vehicles[index], plan[index])
            heapq.heappush(back[vehicles[index].kind], (when, index))

    for index in range(snapshot.used):
        expect_back(index)
    fresh = [index for index in range(snapshot.used, len(plan)) if plan[index]]
    starts = {i: _last_start(snapshot, vehicles[i], plan[i], may_wait) for i in fresh}
    for index in sorted(fresh, key=starts.__getitem__):
        hosts = back[vehicles[index].kind]
        if hosts and hosts[0][0] <= starts[index]:
            host = hosts[0][1]
            longer = vehicles[host].tidy([*plan[host], DEPOT, *plan[index]])
            if snapshot.fits(vehicles[host], longer):
                heapq.heappop(hosts)
                plan[host], plan[index], index = longer, [], host
        expect_back(index)
    return plan


def _last_start(snapshot: Snapshot, vehicle: Vehicle, route: Route, may_wait: bool) -> float:
    timed = snapshot.schedule(vehicle, route)
    return timed.start + timed.slack if may_wait else timed.useful_start(1)
