"""Where vehicles stop: requests and depots (section 3.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dvrp.problem.errors import InputError, require_number, require_span, require_text
from dvrp.problem.goods import Amounts, settle_amounts, settle_words

MAX_COORDINATE = 1e12  # squares and sums of distances stay far from overflow


class Site(NamedTuple):
    """A place, as a source of travel times is asked about it."""

    id: str
    x: float
    y: float


def _require_place(owner: str, x: float, y: float) -> None:
    require_number(f"{owner}: x", x, -MAX_COORDINATE, MAX_COORDINATE)
    require_number(f"{owner}: y", y, -MAX_COORDINATE, MAX_COORDINATE)


@dataclass(frozen=True, slots=True)
class Pickup:
    """Where a request's goods are fetched, by the vehicle that then delivers them."""

    x: float
    y: float
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    location: str | None = None
    """Its id in a matrix."""

    def __post_init__(self) -> None:
        _require_place("a pickup", self.x, self.y)
        require_number("a pickup's service time", self.service, 0)
        require_span("a pickup's window", self.earliest, self.latest)

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def site(self) -> Site:
        return Site(self.location or "pickup", self.x, self.y)

    @property
    def has_window(self) -> bool:
        return self.earliest > -math.inf or self.latest < math.inf


@dataclass(frozen=True, slots=True)
class Request:
    """An order: where, how much, when it becomes known, and how long the stop takes."""

    id: str
    x: float
    y: float
    size: float
    release: float = 0.0
    service: float = 0.0
    earliest: float = -math.inf
    latest: float = math.inf
    """The window in which service may begin. A vehicle that is early waits."""
    location: str | None = None
    """Its id in a matrix, where that is not its own."""
    pickup: Pickup | None = None
    """Without one, its goods come from the depot."""
    collect: float = 0.0
    """What is taken on at the stop, and carried to the depot."""
    sizes: Amounts = ()
    collects: Amounts = ()
    """`size` and `collect` in the fleet's further measures."""
    skills: Sequence[str] = ()
    """Its vehicle must have them all."""
    vehicles: Sequence[str] = ()
    """The ids of the only types of vehicle that may serve it; any type may if there are none."""
    prize: float = math.inf
    """The cost of leaving it out. A finite prize makes it optional."""

    def __post_init__(self) -> None:
        require_text("a request's id", self.id)
        _require_place(f"request {self.id}", self.x, self.y)
        require_number(f"request {self.id}: the size", self.size, 0)
        require_number(f"request {self.id}: the release time", self.release)
        require_number(f"request {self.id}: the service time", self.service, 0)
        require_span(f"request {self.id}: the window", self.earliest, self.latest)
        self._settle_rich_fields()

    def _settle_rich_fields(self) -> None:
        owner = f"request {self.id}"
        if not isinstance(self.pickup, Pickup | None):
            raise InputError(f"{owner}: a pickup is a dvrp.Pickup, not {self.pickup!r}")
        if self.collect != 0:
            require_number(f"{owner}: what is collected", self.collect, 0)
        if self.prize != math.inf:
            require_number(f"{owner}: the prize", self.prize, 0)
        if (self.sizes, self.collects, self.skills, self.vehicles) != ((), (), (), ()):
            settle_amounts(self, "sizes", owner)
            settle_amounts(self, "collects", owner)
            settle_words(self, "skills", owner)
            settle_words(self, "vehicles", owner)

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def site(self) -> Site:
        return Site(self.location or self.id, self.x, self.y)

    @property
    def has_window(self) -> bool:
        return self.earliest > -math.inf or self.latest < math.inf

    @property
    def sites(self) -> tuple[Site, ...]:
        """Of its pickup, if it has one, and of its delivery."""
        return (self.pickup.site, self.site) if self.pickup else (self.site,)

    @property
    def is_optional(self) -> bool:
        return self.prize < math.inf

    @property
    def collects_any(self) -> bool:
        return bool(self.collect or (self.collects and any(dict(self.collects).values())))

    @property
    def is_from_depot(self) -> bool:
        """Whether it needs goods from the depot. A pair does not, nor does a mere collection."""
        if self.pickup:
            return False
        return bool(self.size or not self.collects_any or any(dict(self.sizes).values()))

    def sizes_in(self, measures: Sequence[str]) -> list[float]:
        """Its `size`, and then its size in each of these further measures."""
        return [self.size, *(dict(self.sizes).get(measure, 0.0) for measure in measures)]

    def collects_in(self, measures: Sequence[str]) -> list[float]:
        return [self.collect, *(dict(self.collects).get(measure, 0.0) for measure in measures)]


@dataclass(frozen=True, slots=True)
class Depot:
    """Where vehicles load, and the hours between which they may be out."""

    x: float
    y: float
    opens: float
    closes: float
    loading: float = 0.0
    """The time spent here before each trip."""
    id: str = "depot"

    def __post_init__(self) -> None:
        require_text("a depot's id", self.id)
        _require_place("the depot", self.x, self.y)
        require_number("the depot's opening time", self.opens)
        require_number("the depot's closing time", self.closes)
        require_number("the loading time", self.loading, 0)
        if self.closes <= self.opens:
            raise InputError(
                f"the depot must close after it opens, not open at {self.opens:g} "
                f"and close at {self.closes:g}"
            )

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def site(self) -> Site:
        return Site(self.id, self.x, self.y)

    @property
    def day(self) -> float:
        """The length of the working day."""
        return self.closes - self.opens

    def time_at(self, share: float) -> float:
        """The time by which this share of the day has passed."""
        return self.opens + share * self.day
