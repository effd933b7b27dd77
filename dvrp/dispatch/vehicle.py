"""A vehicle at one decision. Its fields are the columns of the table of vehicles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from dvrp.problem import Instance

DEPOT = 0
"""The depot's node. Within a route it means: go back to your own depot and reload."""

Route = Sequence[int]

_FROM_ITS_TYPE = ("capacity", "max_duration", "fixed_cost", "distance_cost")


def first_trip(route: Route) -> Route:
    """The stops before the first reload."""
    return route[: [*route, DEPOT].index(DEPOT)]


@dataclass(frozen=True, slots=True)
class Vehicle:
    start: int
    """The node that it stands at, or is committed to reach."""
    ready: float
    """When it can leave that node, or at its depot begin to load."""
    room: float
    """What it can deliver before it has to reload."""
    route: tuple[int, ...] = ()
    """What is left of its route in the last plan."""
    last: int | None = None
    """The last request that it was sent to, as a row of `Snapshot.seen`; None if unused."""
    kind: int = 0
    """Its type. Unused vehicles of one type are alike."""
    home: int = DEPOT
    """The node of its depot."""
    capacity: float = math.inf
    loading: float = 0.0
    """The time that it spends at its depot before each trip."""
    closes: float = math.inf
    """When it must be home. Once it has been out, this allows for its longest working time."""
    max_duration: float = math.inf
    fixed_cost: float = 0.0
    """These two bind only an unused vehicle."""
    distance_cost: float = 1.0
    time_cost: float = 0.0

    @classmethod
    def unused(cls, day: Instance, kind: int, home: int, now: float = -math.inf) -> Self:
        """One of this type that has not been out. `home` is the node of its depot."""
        spec = day.fleet.kinds[kind]
        depot, start, end = day.shift(spec)
        return cls(
            start=home,
            ready=max(float(start), now),
            room=float(spec.capacity),
            kind=kind,
            home=home,
            loading=float(depot.loading),
            closes=float(end),
            **{name: float(getattr(spec, name)) for name in _FROM_ITS_TYPE},  # type: ignore[arg-type]
        )

    def called_out(self, began: float) -> Self:
        """Once its work has begun, its fixed cost is paid and its working time is running."""
        closes = min(self.closes, began + self.max_duration)
        return replace(self, closes=closes, max_duration=math.inf, fixed_cost=0.0)

    @property
    def is_at_depot(self) -> bool:
        return self.start == self.home

    @property
    def is_time_limited(self) -> bool:
        """Whether a longest working time binds it, beyond its closing time."""
        return self.max_duration < math.inf

    def tidy(self, route: Route) -> list[int]:
        """The route without needless visits to the depot."""
        steps = zip([DEPOT if self.is_at_depot else self.start, *route], route, strict=False)
        kept = [node for before, node in steps if node != DEPOT or before != DEPOT]
        return kept[:-1] if kept and kept[-1] == DEPOT else kept

    def path(self, route: Route) -> list[int]:
        """The nodes that it passes, from where it is to its depot."""
        return [self.start, *(node or self.home for node in route), self.home]
