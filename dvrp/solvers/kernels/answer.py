"""Convert between the dispatcher's routes and the kernels' trips."""

from collections.abc import Sequence
from itertools import groupby

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.solvers.insertion import complete, cut_to_fit, extend_last_plan, served
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.trips import NOBODY, Trips, share_out


def trips_of(route: Route) -> list[list[int]]:
    """A route cut at its reloads. The first trip, from where the vehicle is, may be empty."""
    trips = [list(stops) for reload, stops in groupby(route, DEPOT.__eq__) if not reload]
    return trips if route and route[0] != DEPOT else [[], *trips]


def last_trips(snapshot: Snapshot) -> list[list[int]]:
    """The last plan: each used vehicle's first trip, then all trips from the depot."""
    by_vehicle = [trips_of(vehicle.route) for vehicle in snapshot.vehicles]
    used = snapshot.used
    from_depot = [t for v, trips in enumerate(by_vehicle) for t in trips[v < used :] if t]
    return [trips[0] for trips in by_vehicle[:used]] + from_depot


def routes_of(routing: Routing, trips: Trips, count: int) -> list[list[int]]:
    """A route for each vehicle, without the trips that nobody has time for."""
    share_out(routing, trips, count)
    routes: list[list[int]] = [[] for _ in range(routing.used + routing.unused)]
    for trip in sorted(range(count), key=lambda trip: trips.row[trip]):
        stops = trips.stops[trips.bounds[trip] : trips.bounds[trip + 1]].tolist()
        if (owner := trips.owner[trip]) != NOBODY and stops:
            reloads = trips.row[trip] == routing.used and (owner < routing.used or routes[owner])
            routes[owner] += [DEPOT, *stops] if reloads else stops
    return routes


def serve_most(snapshot: Snapshot, found: Sequence[Route]) -> list[list[int]]:
    """Repair routes that break a rule or omit requests. Keep the last plan if it serves more."""
    pairs = zip(snapshot.vehicles, found, strict=False)
    routes = complete(snapshot, [route and cut_to_fit(snapshot, v, route) for v, route in pairs])
    if served(routes) == len(snapshot.requests):
        return routes
    return max(routes, extend_last_plan(snapshot), key=served)
