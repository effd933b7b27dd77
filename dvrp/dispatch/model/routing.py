"""The routing problem of one moment: its nodes and vehicles, and what a route costs and may do."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.cargo import CargoRules
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle
from dvrp.problem import Feature
from dvrp.problem.metric import Floats
from dvrp.problem.network import Network
from dvrp.problem.schedule import Charge, Schedule, Visit, schedule, visit_to
from dvrp.problem.tolerance import exceeds

Flags = NDArray[np.bool_]
_UNSET: Any = None  # a column that is filled in as on a plain day, unless it is given


@dataclass(slots=True)
class _Walked:
    vehicle: Vehicle
    route: tuple[int, ...]
    path: list[int]
    lengths: list[float]
    drives: list[float]
    timed: Schedule | None = None


class _PlainProblem:
    """Places are numbered as nodes: 0 is the depot and `requests` are 1 to n.

    The pickups that are still to be made follow, then the places of the vehicles on the road, any
    other depots, and vehicles' own starts and ends. The arrays go by node.
    """

    network: Network
    sizes: Floats
    services: Floats
    earliest: Floats
    latest: Floats
    """When service may begin; infinite where there is no bound."""
    keys: NDArray[np.int64]
    """Node i is row `keys[i - 1]` of `seen`. Nodes change between decisions; rows do not."""
    vehicles: tuple[Vehicle, ...]
    """Those already used, in the order they first left, then unused ones (n at most of a type)."""
    reloads: bool
    """Whether a vehicle may make more than one trip."""


@dataclass(frozen=True, kw_only=True)
class RoutingProblem(_PlainProblem):
    features: frozenset[Feature] = frozenset()
    """The rich features that are in play. With none, a solver can ignore all that follows."""
    releases: Floats = _UNSET
    promised: Flags = _UNSET
    """Accepted or loaded. A plan that leaves one of these out is not adopted."""
    partners: NDArray[np.int64] = _UNSET
    """A pickup's delivery, and a delivery's pickup if that is still to be made; otherwise 0."""
    deliveries: Floats = _UNSET
    """By node and measure, the goods that come from the depot."""
    changes: Floats = _UNSET
    """By node and measure, all other changes of the load: above 0 for what is taken on."""
    from_depot: Flags = _UNSET
    """Needs goods that a vehicle takes on at its depot."""
    on_board: Flags = _UNSET
    """Its goods are in a vehicle, which must deliver them before it next visits its depot."""
    collects: Flags = _UNSET
    """After this stop the vehicle must visit its depot, wherever its day ends."""
    prizes: Floats = _UNSET
    """The cost of leaving a request out; infinite if it must be served."""
    allowed: Flags = _UNSET
    """By `Vehicle.group` and node: skills, allowed vehicles, goods on board and pinned orders."""
    wait_cost: float = 0.0
    late_cost: float | None = None
    bundles: bool = False
    """As in `Fleet`."""

    def __post_init__(self) -> None:
        if self.allowed is None:
            groups = 1 + max((vehicle.group for vehicle in self.vehicles), default=0)
            plain = plain_columns(self.sizes, len(self.keys), measures=1)
            plain["releases"] = np.full(len(self.sizes), -np.inf)
            plain["allowed"] = np.broadcast_to(True, (groups, len(self.sizes)))
            for name, values in plain.items():
                if getattr(self, name) is None:
                    object.__setattr__(self, name, values)

    @property
    def distances(self) -> Floats:
        """From the row's node to the column's. On a large day the table is dear to make."""
        return self.network.distances

    @property
    def times(self) -> Floats:
        return self.network.times

    @property
    def requests(self) -> range:
        """The nodes of the pending requests."""
        return range(1, len(self.keys) + 1)

    @cached_property
    def stops(self) -> range:
        """The nodes that a route may have: the requests, and then their pickups."""
        return range(1, len(self.keys) + 1 + int(np.count_nonzero(self.partners)) // 2)

    @cached_property
    def used(self) -> int:
        """How many vehicles have been out. They come first in `vehicles`."""
        return sum(1 for _ in takewhile(lambda vehicle: vehicle.last is not None, self.vehicles))

    def tentative_routes(self) -> list[list[int]]:
        """What is left of the last plan, for each vehicle."""
        return [vehicle.tidy(vehicle.route) for vehicle in self.vehicles]

    def stops_of(self, node: int) -> list[int]:
        """A request's pickup, if that is still to be made, and the request."""
        return [pickup, node] if (pickup := int(self.partners[node])) else [node]

    def is_pickup(self, node: int) -> bool:
        return node > len(self.keys)

    def path(self, vehicle: Vehicle, route: Route) -> list[int]:
        """The nodes that the vehicle passes, from where it is to where its day ends.

        A day that may end anywhere ends with a leg from its last stop to itself.
        """
        path = vehicle.path(route)
        if vehicle.end == DEPOT:
            return path
        if vehicle.end is None and not (vehicle.must_unload or self._has_collections):
            path[-1] = path[-2]
            return path
        last_trip = list(takewhile(bool, reversed(route)))
        has_collected = vehicle.must_unload and len(last_trip) == len(route)
        if not (has_collected or self.collects[last_trip].any()):
            path.pop()
        return [*path, path[-1] if vehicle.end is None else vehicle.end]

    def length(self, vehicle: Vehicle, route: Route) -> float:
        """The distance from the vehicle's place, through the route, to the end of its day."""
        if not route and vehicle.last is None:
            return 0.0
        return float(np.add.reduce(self._walked(vehicle, route).lengths))

    def cost(self, vehicle: Vehicle, route: Route) -> float:
        """All that the route adds to the day's cost."""
        if not (route or vehicle.end is not None or vehicle.must_unload):
            return 0.0
        fixed = vehicle.fixed_cost if any(route) else 0.0
        length = self.length(vehicle, route) if vehicle.distance_cost or not route else 0.0
        is_timed = vehicle.time_cost or self.wait_cost or self.late_cost
        of_time = self.schedule(vehicle, route).cost if is_timed and (route or length) else 0.0
        return fixed + vehicle.distance_cost * length + of_time

    def visits(self, vehicle: Vehicle, route: Route) -> list[Visit]:
        """One for each stop of the route, and then those of the way to the end of its day."""
        walked, home, tasks = self._walked(vehicle, route), vehicle.home, self._tasks
        path, drives, pace, closes = walked.path, walked.drives, vehicle.pace, vehicle.closes
        visits = [
            Visit(pace * drive, *tasks[node], vehicle.loading if before == home else 0.0)
            if node
            else Visit(pace * drive, latest=closes)
            for before, node, drive in zip(path, route, drives, strict=False)
        ]
        if self.bundles or vehicle.last_pickup < math.inf:
            pickups = [place for place, node in enumerate(route) if self.is_pickup(node)]
            for place in pickups:
                visits[place] = visits[place].by(vehicle.last_pickup)
                if self.bundles and place + 1 in pickups:
                    visits[place] = visits[place]._replace(service=0.0)
        return visits + [Visit(pace * drive, latest=closes) for drive in drives[len(route) :]]

    def schedule(self, vehicle: Vehicle, route: Route) -> Schedule:
        walked = self._walked(vehicle, route)
        if walked.timed is None:
            visits = self.visits(vehicle, route)
            walked.timed = schedule(vehicle.ready, visits, vehicle, vehicle.paid_until)
        return walked.timed

    def _walked(self, vehicle: Vehicle, route: Route) -> _Walked:
        """A decision asks several times about each route, so each vehicle's last one is kept.

        Spare vehicles are one object, and are told apart by their first stops.
        """
        stops = tuple(route)
        key = id(vehicle), () if vehicle.route else stops[:1]
        if (kept := self._last_walked.get(key)) is None or kept.route != stops:
            path = self.path(vehicle, route)
            kept = self._last_walked[key] = _Walked(vehicle, stops, path, *self.network.along(path))
        return kept

    def home_time(self, vehicle: Vehicle, route: Route) -> float:
        """When the vehicle is back if it leaves as early as it can."""
        return self.schedule(vehicle, route).end

    def room_left(self, vehicle: Vehicle, route: Route) -> list[float]:
        """Its room for goods from the depot, before the route and after each of its stops."""
        rooms, sizes = [vehicle.room], self.deliveries[:, 0] if self.features else self.sizes
        for node, size in zip(route, sizes[list(route)].tolist(), strict=True):
            rooms.append(vehicle.capacity if node == DEPOT else rooms[-1] - size)
        return rooms

    def fits(self, vehicle: Vehicle, route: Route) -> bool:
        """Whether the route keeps every rule, such as capacity (eq. 11) and the hours (eq. 10)."""
        return self.untimed_breach(vehicle, route) is None and (
            self.schedule(vehicle, route).is_valid
        )

    def still_fits(self, vehicle: Vehicle) -> bool:
        """As `fits`, for its route in the last plan, of which only time and range are in doubt."""
        if vehicle.max_distance < math.inf:
            return self.fits(vehicle, vehicle.route)
        return self.schedule(vehicle, vehicle.route).is_valid

    def untimed_breach(self, vehicle: Vehicle, route: Route) -> str | None:
        """The first rule, other than those of time, that the route breaks."""
        if not self.reloads and DEPOT in vehicle.tidy(route)[not vehicle.has_served :]:
            return "reloads, but a vehicle may make only one trip"
        if exceeds(
            vehicle.capacity - (room := min(self.room_left(vehicle, route))), vehicle.capacity
        ):
            return f"is {-room:g} over the capacity (eq. 11)"
        if not self.features:
            return None
        if not self.allowed[vehicle.group, list(route)].all():
            return "has a request that its vehicle may not serve"
        if vehicle.max_distance < math.inf and exceeds(
            self.length(vehicle, route), vehicle.max_distance
        ):
            return "is beyond its vehicle's range"
        return self._cargo.breach(vehicle, route)

    @cached_property
    def _last_walked(self) -> dict[tuple[int, tuple[int, ...]], _Walked]:
        """By the vehicle's identity, which holding the vehicle keeps from being used again."""
        return {}

    @cached_property
    def _tasks(self) -> list[tuple[float, float, float, tuple[Charge, ...]]]:
        rows = zip(*(c.tolist() for c in (self.earliest, self.latest, self.services)), strict=True)
        if not self.wait_cost and self.late_cost is None:
            return [(*row, ()) for row in rows]
        rates = [self.wait_cost * (node in self.requests) for node in range(len(self.sizes))]
        waits = zip(self.releases.tolist(), rates, strict=True)
        return [
            visit_to(earliest, latest, service, self.late_cost, wait)
            for (earliest, latest, service), wait in zip(rows, waits, strict=True)
        ]

    @cached_property
    def _has_collections(self) -> bool:
        return bool(self.collects.any())

    @cached_property
    def _cargo(self) -> CargoRules:
        goods = self.partners, self.from_depot, self.on_board
        sites = self.network.sites if self.bundles else ()
        return CargoRules(len(self.keys), goods, self.deliveries, self.changes, sites)


def plain_columns(sizes: Floats, requests: int, measures: int) -> dict[str, Any]:
    """The rich features' columns as a plain day has them."""
    nodes, flags = len(sizes), ("promised", "from_depot", "on_board", "collects")
    columns: dict[str, Any] = {
        "partners": np.zeros(nodes, np.int64),
        "prizes": np.full(nodes, np.inf),
        **{name: np.zeros((nodes, measures)) for name in ("deliveries", "changes")},
        **{name: np.zeros(nodes, bool) for name in flags},
    }
    columns["deliveries"][:, 0], columns["from_depot"][1 : requests + 1] = sizes, True
    return columns
