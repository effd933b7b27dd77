"""The vehicles: all alike, as in the paper, or of several types."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from dvrp.problem.errors import (
    InputError,
    require_flag,
    require_number,
    require_positive,
    require_span,
    require_text,
)
from dvrp.problem.sites import Depot, Request


@dataclass(frozen=True, slots=True)
class VehicleType:
    """`count` vehicles that are alike: as many as are needed if it is None."""

    id: str
    capacity: float
    count: int | None = 1
    depot: Depot | None = None
    """Where they start, reload and end; by default the day's depot."""
    start: float = -math.inf
    end: float = math.inf
    """The shift. Their depot's hours bound it too."""
    max_duration: float = math.inf
    """The longest working time, from the first loading to the last return."""
    fixed_cost: float = 0.0
    distance_cost: float = 1.0

    def __post_init__(self) -> None:
        require_text("a vehicle type's id", self.id)
        require_positive(f"{self.id}: the capacity", self.capacity)
        if self.count is not None:
            require_number(f"{self.id}: the count", self.count, 1, whole=True)
        require_span(f"{self.id}: the shift", self.start, self.end)
        if self.max_duration != math.inf:
            require_positive(f"{self.id}: the longest working time", self.max_duration)
        require_number(f"{self.id}: the fixed cost", self.fixed_cost, 0)
        require_number(f"{self.id}: the cost of distance", self.distance_cost, 0)


@dataclass(frozen=True, slots=True)
class Fleet:
    """Identical vehicles: as many as are needed if `vehicles` is None. `Fleet.of` mixes types."""

    capacity: float
    vehicles: int | None = None
    speed: float = 1.0
    """Units of distance in one unit of time."""
    reloads: bool = True
    """Whether a vehicle may make more than one trip."""
    types: tuple[VehicleType, ...] = ()
    """With these, `capacity` is their largest and `vehicles` their sum."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "types", tuple(self.types))
        require_positive("the capacity", self.capacity)
        require_positive("the speed", self.speed)
        require_flag("reloads", self.reloads)
        if self.vehicles is not None:
            require_number("the number of vehicles", self.vehicles, 1, whole=True)
        if self.types and (self.capacity, self.vehicles) != _totals(self.types):
            raise InputError("a mixed fleet's capacity and size are its types'; use Fleet.of")
        for id_, count in Counter(kind.id for kind in self.types).items():
            if count > 1:
                raise InputError(f"the id {id_} is used by {count} types of vehicle")

    @classmethod
    def of(cls, types: Iterable[VehicleType], speed: float = 1.0, reloads: bool = True) -> Self:
        if not (types := tuple(types)):
            raise InputError("a fleet needs at least one type of vehicle")
        return cls(*_totals(types), speed, reloads, types)

    @property
    def kinds(self) -> tuple[VehicleType, ...]:
        """Its types, or the one that identical vehicles amount to."""
        return self.types or (VehicleType("driver", self.capacity, self.vehicles),)

    def require_room(self, request: Request) -> None:
        if request.size > self.capacity:
            raise InputError(
                f"request {request.id}: the size {request.size:g} is above "
                f"the capacity {self.capacity:g}"
            )


def _totals(types: tuple[VehicleType, ...]) -> tuple[float, int | None]:
    counts = [kind.count for kind in types]
    vehicles = None if None in counts else sum(filter(None, counts))
    return max(kind.capacity for kind in types), vehicles
