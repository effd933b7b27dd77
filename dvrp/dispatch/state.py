"""What the dispatcher knows, as plain data."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from dvrp.dispatch.policy import Policy, policy_of
from dvrp.dispatch.result import Decision
from dvrp.dispatch.roster import Roster
from dvrp.dispatch.seen import SeenTable
from dvrp.dispatch.settings import Budget, Rules
from dvrp.problem import Instance, Leg, Request

Stop = int | None
"""A request by its position in `State.seen`, or None for a vehicle's depot."""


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
    day: Instance
    """The depots, the fleet and the kind of day, without any request."""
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
    pending: dict[int, None] = field(default_factory=dict)
    """Their positions in `seen`, as an ordered set."""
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

    @cached_property
    def decision_times(self) -> tuple[float, ...]:
        depot, slices = self.day.depot, self.rules.slices
        return self.day.decisions or tuple(
            depot.opens + index * depot.day / slices for index in range(slices)
        )

    @property
    def last_order(self) -> float:
        """After this no request is to come."""
        cutoff, until = self.day.depot.time_at(self.rules.cutoff), self.day.orders_until
        return cutoff if until is None else min(cutoff, until)

    @cached_property
    def policy(self) -> Policy:
        return policy_of(self.day)

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.day.fleet.kinds)

    @cached_property
    def table(self) -> SeenTable:
        """`seen` in columns. It is kept between decisions, and is not saved."""
        return SeenTable(self.seen)

    def id_of(self, stop: Stop) -> str | None:
        return None if stop is None else self.seen[stop].id
