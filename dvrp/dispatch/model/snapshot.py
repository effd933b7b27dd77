"""The present, as a solver sees it."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.routing import RoutingProblem
from dvrp.dispatch.model.settings import Budget, Rules
from dvrp.dispatch.model.vehicle import Vehicle
from dvrp.problem import Depot, Forecast, Goods, Metric, Pickup, Site
from dvrp.problem.metric import Floats
from dvrp.problem.network import Network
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
    pickups: tuple[Pickup | None, ...] = ()


@dataclass(frozen=True)
class Snapshot(RoutingProblem):
    """Everything that is known at one decision, and nothing else.

    It is the routing problem of that moment, with the day's clock and past, and a budget.
    `routing.py` describes the fields of that problem. Their order here is that of the releases.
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
    vehicles: tuple[Vehicle, ...]
    fleet_size: int | None
    reloads: bool
    goods: Goods
    seen: Seen
    keys: NDArray[np.int64]
    memory: dict[str, NDArray[Any]]
    """The solver's own arrays, kept from one decision to the next and saved with the day."""
    budget: Budget
    deadline: float | None
    """The `time.perf_counter()` at which a time limit for the whole day runs out."""
    upcoming: tuple[float, ...]
    """The times of the later decisions, up to the one at which ordering has closed."""
    is_first: bool
    is_final: bool
    """Whether no vehicle waits for more requests any longer."""
    last_order: float
    """The time after which no request is to come."""
    forecast: Forecast | None
    network_of: Callable[[Sequence[Site]], Network]
    """Travel among any sites, such as `network.sites` and those of the forecast."""
    fewest_vehicles: bool = False
    """Whether a plan with fewer vehicles is better than any with more."""
    may_refuse: bool = False
    """In a call of a solver's `answer`: whether the customer is waiting for a yes or a no."""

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
