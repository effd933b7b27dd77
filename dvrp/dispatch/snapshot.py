"""The present, as a solver sees it."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.settings import Budget, Rules
from dvrp.dispatch.vehicle import DEPOT, Route, Vehicle
from dvrp.problem import Depot, Forecast, Goods, Metric, Site
from dvrp.problem.metric import Floats
from dvrp.problem.network import Network
from dvrp.problem.schedule import Schedule, Visit, schedule
from dvrp.problem.tolerance import exceeds


@dataclass(frozen=True, slots=True)
class Seen:
    """Every request known so far, served or not, a row each in order of appearance."""

    points: Floats
    sizes: Floats
    services: Floats
    releases: Floats
    earliest: Floats
    latest: Floats
    sites: tuple[Site, ...]


@dataclass(frozen=True)
class Snapshot:
    """Everything that is known at one decision, and nothing else.

    Places are numbered as nodes: 0 is the depot and `requests` are 1 to n. The places of the
    vehicles on the road follow, and then any other depots. The arrays go by node.
    """

    now: float
    depot: Depot
    capacity: float
    """The largest vehicle's."""
    speed: float
    metric: Metric
    rules: Rules
    network: Network
    points: Floats
    """Coordinates on a plane."""
    sizes: Floats
    services: Floats
    earliest: Floats
    latest: Floats
    """When service may begin; infinite where there is no bound."""
    vehicles: tuple[Vehicle, ...]
    """Those already used, in the order they first left, then unused ones (n at most of a type)."""
    fleet_size: int | None
    reloads: bool
    """Whether a vehicle may make more than one trip."""
    goods: Goods
    seen: Seen
    keys: NDArray[np.int64]
    """Node i is row `keys[i - 1]` of `seen`. Nodes change between decisions; rows do not."""
    memory: dict[str, NDArray[Any]]
    """The solver's own arrays, kept from one decision to the next and saved with the day."""
    budget: Budget
    deadline: float | None
    """The `time.perf_counter()` at which a time limit for the whole day runs out."""
    upcoming: tuple[float, ...]
    """The times of the later decisions, up to the one at which ordering has closed."""
    is_first: bool
    is_final: bool
    """Whether every route is committed whole now, as there is nothing left to wait for."""
    last_order: float
    """The time after which no request is to come."""
    forecast: Forecast | None
    network_of: Callable[[Sequence[Site]], Network]
    """Travel among any sites, such as `network.sites` and those of the forecast."""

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

    @property
    def used(self) -> int:
        """How many vehicles have been out. They come first in `vehicles`."""
        return sum(vehicle.last is not None for vehicle in self.vehicles)

    @property
    def decisions_left(self) -> int:
        """This one included."""
        return len(self.upcoming) + 1

    @property
    def next_decision(self) -> float:
        return self.upcoming[0] if self.upcoming else math.inf

    @property
    def slice(self) -> float:
        """The time from one decision to the next."""
        even = self.depot.day / self.rules.slices
        gap = self.next_decision - self.now
        return even if not self.upcoming or math.isclose(gap, even) else gap

    @property
    def past_cutoff(self) -> bool:
        """Whether every request of the day is known."""
        return not exceeds(self.last_order, self.now)

    @property
    def share_known(self) -> float:
        """The share of the day's requests to expect to know by now, if they come evenly."""
        elapsed = (self.now - self.depot.opens) / self.depot.day
        return min(1 - self.rules.cutoff + elapsed, 1.0)

    def stop_time(self, share: float | None = None) -> float | None:
        """When to answer under a time limit: after a share of what is left, even by default."""
        if self.deadline is None:
            return None
        now = time.perf_counter()
        return now + (self.deadline - now) * (1 / self.decisions_left if share is None else share)

    def length(self, vehicle: Vehicle, route: Route) -> float:
        """The distance from the vehicle's place through the route and home."""
        return float(np.add.reduce(self.network.along(vehicle.path(route))[0]))

    def cost(self, vehicle: Vehicle, route: Route) -> float:
        fixed = vehicle.fixed_cost if any(route) else 0.0
        return fixed + vehicle.distance_cost * self.length(vehicle, route)

    def visits(self, vehicle: Vehicle, route: Route) -> list[Visit]:
        """One for each stop of the route, and one for the drive home."""
        path, home, stops = vehicle.path(route), vehicle.home, self._stops
        drives = self.network.along(path)[1]
        return [
            Visit(drive, latest=vehicle.closes)
            if node == home
            else Visit(drive, *stops[node], (), vehicle.loading if before == home else 0.0)
            for before, node, drive in zip(path, path[1:], drives, strict=False)
        ]

    def schedule(self, vehicle: Vehicle, route: Route) -> Schedule:
        return schedule(vehicle.ready, self.visits(vehicle, route), vehicle)

    def home_time(self, vehicle: Vehicle, route: Route) -> float:
        """When the vehicle is back if it leaves as early as it can."""
        return self.schedule(vehicle, route).end

    def room_left(self, vehicle: Vehicle, route: Route) -> list[float]:
        """The vehicle's room before the route and after each of its stops."""
        rooms = [vehicle.room]
        for node, size in zip(route, self.sizes[list(route)].tolist(), strict=True):
            rooms.append(vehicle.capacity if node == DEPOT else rooms[-1] - size)
        return rooms

    def fits(self, vehicle: Vehicle, route: Route) -> bool:
        """Whether the route keeps every rule: capacity (eq. 11), windows and hours (eq. 10)."""
        return (
            not exceeds(vehicle.capacity - min(self.room_left(vehicle, route)), vehicle.capacity)
            and (self.reloads or DEPOT not in vehicle.tidy(route))
            and self.schedule(vehicle, route).is_valid
        )

    @cached_property
    def _stops(self) -> list[tuple[float, float, float]]:
        columns = (self.earliest.tolist(), self.latest.tolist(), self.services.tolist())
        return list(zip(*columns, strict=True))
