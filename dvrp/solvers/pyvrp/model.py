"""A snapshot as PyVRP's problem, and routes to and from its solutions."""

from collections.abc import Sequence

import numpy as np
import pyvrp

from dvrp.dispatch import DEPOT, Snapshot, Vehicle
from dvrp.dispatch.vehicle import Route
from dvrp.problem import Future
from dvrp.problem.columns import table_in
from dvrp.solvers.pyvrp.fleet import groups_of, needs_reloads
from dvrp.solvers.pyvrp.units import Units, down, nearest, up

_PRIZE = 10  # for serving a request, in dearest trips to one alone


class Model:
    """Of some pending requests' `nodes`, and of a sampled future, whose nodes are negative."""

    def __init__(
        self,
        snapshot: Snapshot,
        start: Sequence[Route],
        nodes: Sequence[int],
        future: Future | None = None,
    ) -> None:
        self.snapshot, self.start, self.pending = snapshot, start, nodes
        self.units = units = Units.of(snapshot)
        self._orders, sites = _orders(snapshot, nodes), snapshot.network.sites
        network = snapshot.network
        if future is not None and snapshot.forecast is not None:
            drawn = future._replace(sites=len(sites) + np.arange(len(future.sites)))
            self._orders = Future._make(map(np.concatenate, zip(self._orders, drawn, strict=True)))
            further = (snapshot.forecast.sites[row] for row in future.sites)
            network = snapshot.network_of([*sites, *further])
        self.nodes = [*nodes, *range(-1, len(nodes) - len(self._orders.sites) - 1, -1)]
        """By client."""

        self._groups = groups_of(snapshot, start, self._orders.sizes)
        fleet = [snapshot.vehicles[group[0]] for group in self._groups]
        loading = {v.start: 0.0 for v in fleet} | {v.home: v.loading for v in fleet}
        self._depots = list(loading)
        lengths = nearest(network.distances, units.length)
        times = up(network.times, units.time).clip(max=units.horizon)
        reloads = needs_reloads(snapshot, start, nodes)
        types = [
            self._vehicle_type(v, len(group), int(lengths[v.start, v.home]), reloads)
            for v, group in zip(fleet, self._groups, strict=True)
        ]
        self.required = pyvrp.ProblemData(
            locations=[pyvrp.Location(x, y) for x, y in network.places.tolist()],
            clients=self._clients(prize=0),
            depots=[pyvrp.Depot(n, service_duration=up(t, units.time)) for n, t in loading.items()],
            vehicle_types=types,
            distance_matrices=[lengths],
            duration_matrices=[times],
        )

        homes, places = np.unique([v.home for v in fleet]), self._orders.sites
        out, back = lengths[np.ix_(homes, places)], lengths[np.ix_(places, homes)].T
        rate = max(kind.unit_distance_cost for kind in types)
        fixed = max(0, *(kind.fixed_cost for kind in types))
        self.prize = _PRIZE * (fixed + rate * int((out + back).max()) + 1)
        drive = float(rate * np.median(out) + 1)
        self.cost_of_time = drive / float(np.median(times[np.ix_(homes, places)]) + 1)
        self.cost_of_load = drive / float(up(self._orders.sizes, units.size).mean() + 1)
        """A median drive from the depot, for each unit of its time and of a mean request's size."""

    def optional(self) -> pyvrp.ProblemData:
        """The same problem, in which leaving a request out forgoes its prize."""
        return self.required.replace(clients=self._clients(self.prize))

    def solution(self, data: pyvrp.ProblemData, routes: Sequence[Route]) -> pyvrp.Solution:
        clients = {node: f"C{client}" for client, node in enumerate(self.nodes)}

        def driven(index: int, kind: int) -> pyvrp.Route:
            reload = f"D{self._depots.index(self.snapshot.vehicles[index].home)}"
            stops = [pyvrp.Activity(clients[node] if node else reload) for node in routes[index]]
            return pyvrp.Route(data, stops, kind)

        pairs = ((index, kind) for kind, group in enumerate(self._groups) for index in group)
        return pyvrp.Solution(data, [driven(*pair) for pair in pairs if routes[pair[0]]])

    def routes(self, solution: pyvrp.Solution) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in self.snapshot.vehicles]
        free = [iter(group) for group in self._groups]
        for route in solution.routes():
            stops = [self.nodes[stop.idx] if stop.is_client() else DEPOT for stop in route]
            index = next(free[route.vehicle_type()])
            routes[index] = self.snapshot.vehicles[index].tidy(stops[1:-1])
        return routes

    def _clients(self, prize: int) -> list[pyvrp.Client]:
        orders, units, now = self._orders, self.units, self.snapshot.now
        latest = down(orders.latest - now, units.time)
        columns = (
            orders.sites,
            up(orders.sizes, units.size),
            up(orders.services, units.time),
            np.minimum(up(orders.earliest - now, units.time), latest),
            latest,
            np.minimum(up(orders.releases - now, units.time), latest),
        )
        return [
            pyvrp.Client(place, [size], [], service, early, late, release, prize, not prize)
            for place, size, service, early, late, release in np.column_stack(columns).tolist()
        ]

    def _vehicle_type(
        self, vehicle: Vehicle, count: int, way_home: int, reloads: bool
    ) -> pyvrp.VehicleType:
        """An idle vehicle costs PyVRP nothing, though one on the road has to drive home.

        So that way home is taken off its fixed cost, which may then be negative.
        """
        units, now, home = self.units, self.snapshot.now, self._depots.index(vehicle.home)
        capacity = down(vehicle.capacity, units.size)
        closes = down(vehicle.closes - now, units.time)
        rate = round(vehicle.distance_cost * units.rate)
        return pyvrp.VehicleType(
            count,
            [capacity],
            start_depot=self._depots.index(vehicle.start),
            end_depot=home,
            fixed_cost=round(vehicle.fixed_cost * units.cost) - rate * way_home,
            unit_distance_cost=rate,
            tw_early=min(up(vehicle.ready - now, units.time), closes),
            tw_late=closes,
            shift_duration=down(vehicle.max_duration, units.time),
            initial_load=[capacity - down(vehicle.room, units.size)],
            reload_depots=[home] if reloads else [],
        )


def _orders(snapshot: Snapshot, nodes: Sequence[int]) -> Future:
    """Pending requests in the form of sampled ones, with their nodes as their sites."""
    at = np.array(nodes, np.int64)
    table = {name: values[at] for name, values in table_in(snapshot).items()}
    return Future(at, releases=np.full(len(at), snapshot.now), **table)
