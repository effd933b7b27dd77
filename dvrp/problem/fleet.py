"""The vehicles: all alike, as in the paper, or of several types."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Final, Literal, Self

from dvrp.problem.errors import (
    InputError,
    require_flag,
    require_number,
    require_positive,
    require_span,
    require_text,
)
from dvrp.problem.goods import Amounts, settle_amounts, settle_words
from dvrp.problem.sites import Depot, Request, Site

ANYWHERE: Final = "anywhere"
"""As a vehicle's `end_at`: its day ends at its last stop."""


@dataclass(frozen=True, slots=True)
class VehicleType:
    """`count` vehicles that are alike: as many as are needed if it is None."""

    id: str
    capacity: float
    count: int | None = 1
    depot: Depot | None = None
    """Where they load, and by default start and end. None is the day's depot."""
    start: float = -math.inf
    end: float = math.inf
    """The shift. Their depot's hours bound it too."""
    max_duration: float = math.inf
    """The longest working time, from the first loading to the last return."""
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    time_cost: float = 0.0
    """For each unit of working time."""
    start_at: Site | None = None
    end_at: Site | Literal["anywhere"] | None = None
    speed: float | None = None
    """By default the fleet's. Every driving time, a matrix's too, is scaled to it."""
    max_distance: float = math.inf
    """The range, for the whole day."""
    capacities: Amounts = ()
    """In further measures. They have no limit in a measure that is not here."""
    skills: Sequence[str] = ()
    last_pickup: float = math.inf
    """No pickup begins later. What is on board by then is still delivered."""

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
        require_number(f"{self.id}: the cost of time", self.time_cost, 0)
        if not isinstance(self.start_at, Site | None):
            raise InputError(f"{self.id}: start_at is a dvrp.Site, not {self.start_at!r}")
        if not isinstance(self.end_at, Site | None) and self.end_at != ANYWHERE:
            raise InputError(f"{self.id}: end_at is a dvrp.Site or 'anywhere', not {self.end_at!r}")
        if self.speed is not None:
            require_positive(f"{self.id}: the speed", self.speed)
        if self.max_distance != math.inf:
            require_positive(f"{self.id}: the range", self.max_distance)
        if self.last_pickup != math.inf:
            require_number(f"{self.id}: the time of the last pickup", self.last_pickup)
        settle_amounts(self, "capacities", self.id)
        settle_words(self, "skills", self.id)

    def capacities_in(self, measures: Sequence[str]) -> list[float]:
        """Its `capacity`, and then its capacity in each of these further measures."""
        further = dict(self.capacities)
        return [self.capacity, *(further.get(measure, math.inf) for measure in measures)]

    def may_serve(self, request: Request) -> bool:
        """By its skills, and by the vehicles that the request allows."""
        is_allowed = not request.vehicles or self.id in request.vehicles
        return is_allowed and all(skill in self.skills for skill in request.skills)

    def has_room_for(self, request: Request) -> bool:
        measures = list(dict(self.capacities))
        needs = map(max, request.sizes_in(measures), request.collects_in(measures))
        return all(
            need <= room for need, room in zip(needs, self.capacities_in(measures), strict=True)
        )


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
    capacities: Amounts = ()
    """Of identical vehicles, in further measures."""
    measure: str = ""
    """What `capacity` is a measure of, such as weight. It is only shown."""
    bundles: bool = False
    """Whether all that is on board comes from one place, and is delivered before the next pickup.

    The pickups of such a bundle are one stop, which takes the service time of the last.
    """
    setup: float = 0.0
    """The time that every drive to another site takes besides, as for parking."""
    rounds_up: bool = False
    """Whether driving times are rounded up to whole units of time."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "types", tuple(self.types))
        require_positive("the capacity", self.capacity)
        require_positive("the speed", self.speed)
        for flag in ("reloads", "bundles", "rounds_up"):
            require_flag(flag, getattr(self, flag))
        require_number("the set-up time", self.setup, 0)
        if (self.setup or self.rounds_up) and any(self.pace(kind) != 1 for kind in self.types):
            raise InputError("set-up times and rounded drives need one speed for the whole fleet")
        settle_amounts(self, "capacities", "the fleet")
        if self.types and self.capacities:
            raise InputError("a mixed fleet's further capacities belong to its types")
        if self.vehicles is not None:
            require_number("the number of vehicles", self.vehicles, 1, whole=True)
        if self.types and (self.capacity, self.vehicles) != _totals(self.types):
            raise InputError("a mixed fleet's capacity and size are its types'; use Fleet.of")
        for id_, count in Counter(kind.id for kind in self.types).items():
            if count > 1:
                raise InputError(f"the id {id_} is used by {count} types of vehicle")

    @classmethod
    def of(
        cls,
        types: Iterable[VehicleType],
        speed: float = 1.0,
        reloads: bool = True,
        measure: str = "",
        **rules: Any,
    ) -> Self:
        """`rules` are the fields from `bundles` on."""
        if not (types := tuple(types)):
            raise InputError("a fleet needs at least one type of vehicle")
        return cls(*_totals(types), speed, reloads, types, measure=measure, **rules)

    def with_types(self, types: Iterable[VehicleType]) -> Self:
        """Other vehicles, under the same rules."""
        capacity, vehicles = _totals(types := tuple(types))
        return replace(self, capacity=capacity, vehicles=vehicles, types=types, capacities=())

    @property
    def kinds(self) -> tuple[VehicleType, ...]:
        """Its types, or the one that identical vehicles amount to."""
        return self.types or (
            VehicleType("driver", self.capacity, self.vehicles, capacities=self.capacities),
        )

    @property
    def measures(self) -> tuple[str, ...]:
        """Those beyond the first, in which some vehicle has a capacity."""
        holders = self.types or (self,)
        return tuple(sorted({name for holder in holders for name in dict(holder.capacities)}))

    def pace(self, kind: VehicleType) -> float:
        """What the day's driving times are multiplied by for this type."""
        return 1.0 if kind.speed is None else self.speed / kind.speed

    def require_room(self, request: Request) -> None:
        if request.size > self.capacity:
            raise InputError(
                f"request {request.id}: the size {request.size:g} is above "
                f"the capacity {self.capacity:g}"
            )
        if not (request.collect or request.sizes or request.collects):
            return
        measures = self.measures
        if lacking := sorted({*dict(request.sizes), *dict(request.collects)}.difference(measures)):
            raise InputError(f"request {request.id}: the fleet has no capacity in {lacking[0]}")
        largest = map(max, zip(*(kind.capacities_in(measures) for kind in self.kinds), strict=True))
        needs = map(max, request.sizes_in(measures), request.collects_in(measures))
        for name, need, room in zip(("collection", *measures), needs, largest, strict=True):
            if need > room:
                raise InputError(
                    f"request {request.id}: the {name} {need:g} is above the capacity {room:g}"
                )


def _totals(types: tuple[VehicleType, ...]) -> tuple[float, int | None]:
    counts = [kind.count for kind in types]
    vehicles = None if None in counts else sum(filter(None, counts))
    return max(kind.capacity for kind in types), vehicles
