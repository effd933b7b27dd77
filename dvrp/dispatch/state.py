"""What the dispatcher knows, as plain data."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from dvrp.dispatch.result import Decision
from dvrp.dispatch.settings import Budget, Rules
from dvrp.problem import Depot, Fleet, Leg, Metric, Request

Stop = int | None
"""A request by its position in `State.seen`, or None for the depot."""


@dataclass
class Driver:
    """A vehicle that has been out, at the end of its committed legs."""

    ready: float
    room: float
    at: Stop = None
    last: Stop = None
    """The last request that it was sent to."""
    legs: list[Leg] = field(default_factory=list)
    reported: int = 0
    """How many of the legs the user has been given."""


@dataclass
class State:
    name: str
    depot: Depot
    fleet: Fleet
    metric: Metric
    rules: Rules
    budget: Budget
    seed: int
    now: float
    decided: int = 0
    """How many decisions have been made."""
    ids: dict[str, None] = field(default_factory=dict)
    """Of all requests but the cancelled ones, as an ordered set."""
    announced: dict[str, Request] = field(default_factory=dict)
    """Requests that were added, but that no decision has seen yet."""
    seen: list[Request] = field(default_factory=list)
    pending: list[int] = field(default_factory=list)
    unserved: dict[str, str] = field(default_factory=dict)
    """The reason, by id."""
    reported: list[str] = field(default_factory=list)
    """The unserved requests that the user has been told of."""
    drivers: dict[int, Driver] = field(default_factory=dict)
    """By label, in the order they first left."""
    routes: dict[int, list[Stop]] = field(default_factory=dict)
    """The tentative routes, by label."""
    cost: float = 0.0
    seconds_spent: float = 0.0
    memory: dict[str, NDArray[Any]] = field(default_factory=dict)
    trace: list[Decision] = field(default_factory=list)

    def decision_time(self, index: int) -> float:
        return self.depot.opens + index * self.depot.day / self.rules.slices

    def place(self, stop: Stop) -> tuple[float, float]:
        return self.depot.place if stop is None else self.seen[stop].place

    def id_of(self, stop: Stop) -> str | None:
        return None if stop is None else self.seen[stop].id

    def distance(self, origin: Stop, target: Stop) -> float:
        return float(self.metric.between(self.place(origin), self.place(target)))

    def unused_vehicles(self) -> int:
        """How many unused vehicles the pending requests could employ."""
        if self.fleet.vehicles is None:
            return len(self.pending)
        return min(len(self.pending), self.fleet.vehicles - len(self.drivers))
