"""A vehicle at one decision. Its fields are the columns of the table of vehicles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from dvrp.problem import Instance

DEPOT = 0
"""The depot's node. Within a route it means: go back to your own depot and reload."""

NO_REQUEST = -1
"""As `Vehicle.last`: it has been out, but only to its depot or to a place to wait."""

Route = Sequence[int]

_FROM_ITS_TYPE = (
    "capacity",
    "max_duration",
    "fixed_cost",
    "distance_cost",
    "time_cost",
    "max_distance",
    "last_pickup",
)


def first_trip(route: Route) -> Route:
    """The stops before the first reload."""
    return route[: [*route, DEPOT].index(DEPOT)]


def working_until(closes: float) -> dict[str, Any]:
    """The columns of a vehicle whose hours have no other limit than this."""
    return {"closes": closes, "max_duration": math.inf}


class Hold(NamedTuple):
    """A vehicle's load in one measure."""

    capacity: float
    room: float
    """For more goods from the depot on this trip. They count as on board since it began."""
    carried: float = 0.0
    """What it has picked up, collected or loaded for particular requests, and still has."""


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
    """Its type, as an index of the fleet's."""
    home: int = DEPOT
    """The node of its depot."""
    capacity: float = math.inf
    loading: float = 0.0
    """The time that it spends at its depot before each trip."""
    closes: float = math.inf
    """When its day must end. Once it has been out, this allows for its longest working time."""
    max_duration: float = math.inf
    fixed_cost: float = 0.0
    """These two bind only an unused vehicle."""
    distance_cost: float = 1.0

    # The rest matter only to a solver that `accepts` the features which they belong to.
    group: int = 0
    """Its row of `Snapshot.allowed`. Unused vehicles of one group are alike."""
    end: int | None = DEPOT
    """The node at which its day ends: DEPOT is its own depot, and None is anywhere."""
    pace: float = 1.0
    """What driving times are multiplied by."""
    max_distance: float = math.inf
    """What is left of its range."""
    time_cost: float = 0.0
    paid_until: float | None = None
    """Once it has been out, more work is paid from this time on, waiting included."""
    further: tuple[Hold, ...] = ()
    """Its load in the fleet's further measures."""
    carried: float = 0.0
    has_stock: bool = True
    """Whether it can deliver more goods from the depot without going there first."""
    must_unload: bool = False
    """Whether it has collected goods, which it must bring to its depot."""
    last_pickup: float = math.inf

    @classmethod
    def unused(
        cls,
        day: Instance,
        kind: int,
        home: int,
        now: float = -math.inf,
        start: int | None = None,
        end: int | None = DEPOT,
    ) -> Self:
        """One of this type that has not been out. It starts at its depot, `home`, by default."""
        spec = day.fleet.kinds[kind]
        depot, opens, closes = day.shift(spec)
        capacities = spec.capacities_in(day.fleet.measures)[1:] if day.fleet.measures else ()
        amounts: dict[str, Any] = {name: float(getattr(spec, name)) for name in _FROM_ITS_TYPE}
        return cls(
            start=home if start is None else start,
            ready=max(float(opens), now),
            room=float(spec.capacity),
            kind=kind,
            home=home,
            loading=float(depot.loading),
            closes=float(closes),
            group=kind,
            end=end,
            pace=day.fleet.pace(spec),
            further=tuple(Hold(float(limit), float(limit)) for limit in capacities),
            has_stock=start in (None, home),
            **amounts,
        )

    def called_out(self, began: float, **changes: Any) -> Self:
        return replace(self, **self.once_out(began), **changes)

    def once_out(self, began: float) -> dict[str, Any]:
        """Once its work has begun, its fixed cost is paid and its working time is running."""
        return working_until(min(self.closes, began + self.max_duration)) | {"fixed_cost": 0.0}

    @property
    def holds(self) -> tuple[Hold, ...]:
        """Its load in each measure."""
        return (Hold(self.capacity, self.room, self.carried), *self.further)

    @property
    def is_at_depot(self) -> bool:
        return self.start == self.home

    @property
    def has_served(self) -> bool:
        """If not, going to its depot first is no second trip."""
        return self.last not in (None, NO_REQUEST)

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
        """The nodes that it passes, from where it is to its depot. See also `Snapshot.path`."""
        return [self.start, *([n or self.home for n in route] if self.home else route), self.home]
