"""Of plans that cost the same, the one that calls out fewer drivers."""

from bisect import insort
from collections import defaultdict
from collections.abc import Sequence

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Goods
from dvrp.problem.tolerance import exceeds

_HOSTS = 8  # in a final plan, the most drivers that a route is offered to


def fewer_drivers(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """Give an unused vehicle's route to a driver who goes out anyway, if that costs no more.

    In a final plan the route may wait until a driver from its depot is back. While more requests
    may come, it goes only to a driver of its own type who is back before it would leave.
    """
    plan, vehicles, is_final = list(map(list, routes)), snapshot.vehicles, snapshot.is_final
    if not snapshot.reloads or not (is_final or snapshot.goods is Goods.LOADED):
        return plan
    back: dict[int, list[tuple[float, int]]] = defaultdict(list)

    def hosts_for(index: int) -> list[tuple[float, int]]:
        return back[vehicles[index].home if is_final else vehicles[index].kind]

    def expect_back(index: int) -> None:
        if is_final or not plan[index]:  # until then, a planned trip may yet leave later
            insort(hosts_for(index), (snapshot.home_time(vehicles[index], plan[index]), index))

    for index in range(snapshot.used):
        expect_back(index)
    fresh = [i for i in range(snapshot.used, len(plan)) if plan[i] and vehicles[i].is_at_depot]
    starts = {i: _last_start(snapshot, vehicles[i], plan[i]) for i in fresh}
    for index in sorted(fresh, key=starts.__getitem__):
        hosts = hosts_for(index)
        for when, host in hosts[: _HOSTS if is_final else 1]:
            if when <= starts[index] and (longer := _taken_over(snapshot, plan, host, index)):
                hosts.remove((when, host))
                plan[host], plan[index], index = longer, [], host
                break
        expect_back(index)
    return plan


def _last_start(snapshot: Snapshot, vehicle: Vehicle, route: Route) -> float:
    timed = snapshot.schedule(vehicle, route)
    return timed.start + timed.slack if snapshot.is_final else timed.useful_start(1)


def _taken_over(snapshot: Snapshot, plan: list[list[int]], host: int, guest: int) -> list[int]:
    """The host's route and then the guest's, or nothing if that breaks a rule or costs more."""
    vehicle = snapshot.vehicles[host]
    longer = vehicle.tidy([*plan[host], DEPOT, *plan[guest]])
    if not snapshot.fits(vehicle, longer):
        return []
    apart = sum(snapshot.cost(snapshot.vehicles[index], plan[index]) for index in (host, guest))
    return [] if exceeds(snapshot.cost(vehicle, longer), apart) else longer
