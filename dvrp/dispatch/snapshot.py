"""The present, as a solver sees it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.settings import Budget, Rules
from dvrp.problem import Depot, Metric
from dvrp.problem.check import exceeds
from dvrp.problem.metric import Floats

DEPOT = 0
"""The depot's node. Within a route it means: go back and reload."""

Route = Sequence[int]


@dataclass(frozen=True, slots=True)
class Vehicle:
    start: int
    """The node that it stands at, or is committed to reach."""
    ready: float
    """When it can leave that node."""
    room: float
    """What it can deliver before it has to reload."""
    route: tuple[int, ...] = ()
    """What is left of its route in the last plan."""
    last: int | None = None
    """The last request that it was sent to, as a row of `Snapshot.seen`; None if unused."""


@dataclass(frozen=True, slots=True)
class Seen:
    """Every request known so far, served or not, a row each in order of appearance."""

    points: Floats
    sizes: Floats
    services: Floats
    releases: Floats


@dataclass(frozen=True)
class Snapshot:
    """Everything that is known at one decision, and nothing else.

    Places are numbered as nodes: 0 is the depot, `requests` are 1 to n, and the places of the
    vehicles on the road follow. `points`, `sizes`, `services` and `distances` go by node.
    """

    now: float
    depot: Depot
    capacity: float
    speed: float
    metric: Metric
    rules: Rules
    points: Floats
    """Coordinates on a plane."""
    sizes: Floats
    services: Floats
    distances: Floats
    vehicles: tuple[Vehicle, ...]
    """Those already used, in the order they first left, then unused ones (n at the most)."""
    fleet_size: int | None
    seen: Seen
    keys: NDArray[np.int64]
    """Node i is row `keys[i - 1]` of `seen`. Nodes change between decisions; rows do not."""
    memory: dict[str, NDArray[Any]]
    """The solver's own arrays, kept from one decision to the next and saved with the day."""
    budget: Budget
    deadline: float | None
    """The `time.perf_counter()` at which a time limit for the whole day runs out."""
    decisions_left: int
    """This one included."""

    @property
    def requests(self) -> range:
        """The nodes of the pending requests."""
        return range(1, len(self.keys) + 1)

    @property
    def used(self) -> int:
        """How many vehicles have been out. They come first in `vehicles`."""
        return sum(vehicle.last is not None for vehicle in self.vehicles)

    @property
    def slice(self) -> float:
        """The time from one decision to the next."""
        return self.depot.day / self.rules.slices

    @property
    def past_cutoff(self) -> bool:
        """Whether every request of the day is known."""
        return not exceeds(self.depot.time_at(self.rules.cutoff), self.now)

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
        return float(self.distances[[vehicle.start, *route], [*route, DEPOT]].sum())

    def home_time(self, vehicle: Vehicle, route: Route) -> float:
        """When the vehicle is back if it leaves as early as it can."""
        serving = float(self.services[list(route)].sum())
        return vehicle.ready + self.length(vehicle, route) / self.speed + serving

    def room_left(self, vehicle: Vehicle, route: Route) -> list[float]:
        """The vehicle's room before the route and after each of its stops."""
        rooms = [vehicle.room]
        for node, size in zip(route, self.sizes[list(route)].tolist(), strict=True):
            rooms.append(self.capacity if node == DEPOT else rooms[-1] - size)
        return rooms

    def fits(self, vehicle: Vehicle, route: Route) -> bool:
        """Whether the route keeps to the capacity (eq. 11) and the closing time (eq. 10)."""
        return not (
            exceeds(self.capacity - min(self.room_left(vehicle, route)), self.capacity)
            or exceeds(self.home_time(vehicle, route), self.depot.closes)
        )
