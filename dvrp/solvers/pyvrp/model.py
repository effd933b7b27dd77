"""A snapshot as PyVRP's problem, and routes to and from its solutions."""

import math
from collections.abc import Sequence

import numpy as np
import pyvrp

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Future
from dvrp.solvers.pyvrp.fleet import Group, groups_of, needs_reloads
from dvrp.solvers.pyvrp.legs import Legs
from dvrp.solvers.pyvrp.loads import dimensions_of
from dvrp.solvers.pyvrp.scales import Scales
from dvrp.solvers.pyvrp.stops import Stops
from dvrp.solvers.pyvrp.units import Units, down, nearest, up

_NO_FUTURE = Future(np.zeros(0, np.int64), *np.zeros((len(Future._fields) - 1, 0)))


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
        network, future = snapshot.network, future or _NO_FUTURE
        if len(future.sites) and snapshot.forecast is not None:
            further = (snapshot.forecast.sites[row] for row in future.sites)
            network = snapshot.network_of([*network.sites, *further])
        self._stops = Stops(snapshot, nodes, future, units)
        sizes = np.append(snapshot.sizes[list(nodes)], future.sizes)
        self._groups = groups = groups_of(snapshot, start, sizes)
        self._dimensions = dimensions_of(snapshot, groups, future.sizes)
        self._legs = legs = Legs(snapshot, network, groups, units)

        # PyVRP spends a depot's service time whenever a vehicle leaves it.
        loading = {
            at: g.like.loading * g.loads_first for at, g in zip(legs.starts, groups, strict=True)
        }
        loading |= dict.fromkeys(legs.ends, 0.0) | {g.like.home: g.like.loading for g in groups}
        self._depots = list(loading)
        reloads = needs_reloads(snapshot, start, nodes)
        types = [self._vehicle_type(number, reloads) for number in range(len(groups))]
        self.scales = Scales.of(
            snapshot, network, units, types, self._stops.requests, self._dimensions
        )
        clients, shipments = self._stops.posed(self._dimensions, self._terms(may_fail=False))
        self.required = pyvrp.ProblemData(
            locations=[pyvrp.Location(x, y) for x, y in legs.places.tolist()],
            clients=clients,
            depots=[pyvrp.Depot(n, service_duration=up(t, units.time)) for n, t in loading.items()],
            vehicle_types=types,
            distance_matrices=legs.lengths,
            duration_matrices=legs.times,
            shipments=shipments,
        )
        """Only the requests that have a prize of their own may be left out."""

    @property
    def is_start_complete(self) -> bool:
        left_out = set(self.pending).difference(*self.start)
        return all(self.snapshot.prizes[node] < math.inf for node in left_out)

    def optional(self) -> pyvrp.ProblemData:
        """The same problem, in which any request that is not promised may be left out."""
        clients, shipments = self._stops.posed(self._dimensions, self._terms(may_fail=True))
        return self.required.replace(clients=clients, shipments=shipments)

    def solution(self, data: pyvrp.ProblemData, routes: Sequence[Route]) -> pyvrp.Solution:
        def driven(index: int, kind: int, group: Group) -> pyvrp.Route:
            reload = pyvrp.Activity(f"D{self._depots.index(group.like.home)}")
            nodes = routes[index][group.loads_first :]
            return pyvrp.Route(data, [self._stops.activities.get(n, reload) for n in nodes], kind)

        fleet = ((i, kind, group) for kind, group in enumerate(self._groups) for i in group.indices)
        return pyvrp.Solution(data, [driven(*vehicle) for vehicle in fleet if routes[vehicle[0]]])

    def routes(self, solution: pyvrp.Solution) -> list[list[int]]:
        routes: list[list[int]] = [[] for _ in self.snapshot.vehicles]
        nodes = {(stop.type, stop.idx): node for node, stop in self._stops.activities.items()}
        free = [iter(group.indices) for group in self._groups]
        for route in solution.routes():
            like, _, loads_first = self._groups[kind := route.vehicle_type()]
            stops = [nodes.get((stop.type, stop.idx), DEPOT) for stop in route]
            routes[next(free[kind])] = like.tidy(stops[not loads_first : -1])
        return routes

    def _terms(self, may_fail: bool) -> list[tuple[int, bool]]:
        """Each request's prize, and whether it is required."""
        prizes, usual = self.snapshot.prizes.tolist(), self.scales.prize
        promised = set(np.flatnonzero(self.snapshot.promised).tolist())
        kept = promised - promised.difference(*self.start)

        def terms(at: int) -> tuple[int, bool]:
            if at < len(prizes) and prizes[at] < math.inf:
                return round(min(prizes[at] * self.units.cost, usual / 2)), False
            return (usual, False) if may_fail and at not in kept else (0, True)

        return list(map(terms, self._stops.requests))

    def _vehicle_type(self, number: int, reloads: bool) -> pyvrp.VehicleType:
        """An idle vehicle costs PyVRP nothing, though one on the road has to drive home.

        So that way home is taken off its fixed cost, which may then be negative.
        """
        snapshot, units, now = self.snapshot, self.units, self.snapshot.now
        vehicle, indices, _ = self._groups[number]
        closes = down(vehicle.closes - now, units.time)
        ready = min(up(vehicle.ready - now, units.time), closes)
        rate, way_home = round(vehicle.distance_cost * units.rate), snapshot.length(vehicle, ())
        fixed = vehicle.fixed_cost
        if is_on_the_clock := bool(vehicle.time_cost) and vehicle.paid_until is not None:
            hours_home = snapshot.cost(vehicle, ()) - vehicle.distance_cost * way_home
            fixed += vehicle.time_cost * (vehicle.ready - (vehicle.paid_until or 0)) - hours_home
        kind = pyvrp.VehicleType(
            len(indices),
            [dimension.capacities[number] for dimension in self._dimensions],
            start_depot=self._depots.index(self._legs.starts[number]),
            end_depot=self._depots.index(self._legs.ends[number]),
            fixed_cost=round(fixed * units.cost) - rate * int(nearest(way_home, units.length)),
            unit_distance_cost=rate,
            unit_duration_cost=round(vehicle.time_cost * units.cost / units.time),
            profile=self._legs.profiles[number],
            tw_early=ready,
            start_late=ready if is_on_the_clock else closes,
            tw_late=closes,
            shift_duration=down(vehicle.max_duration, units.time),
            initial_load=[dimension.occupied[number] for dimension in self._dimensions],
            reload_depots=[self._depots.index(vehicle.home)] if reloads else [],
        )
        if vehicle.max_distance == math.inf:
            return kind
        return kind.replace(max_distance=down(vehicle.max_distance, units.length))
