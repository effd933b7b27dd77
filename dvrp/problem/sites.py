"""Where vehicles stop: requests and depots (section 3.1)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from dvrp.problem.errors import InputError, require_number, require_span, require_text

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

    def __post_init__(self) -> None:
        require_text("a request's id", self.id)
        _require_place(f"request {self.id}", self.x, self.y)
        require_number(f"request {self.id}: the size", self.size, 0)
        require_number(f"request {self.id}: the release time", self.release)
        require_number(f"request {self.id}: the service time", self.service, 0)
        require_span(f"request {self.id}: the window", self.earliest, self.latest)

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def site(self) -> Site:
        return Site(self.location or self.id, self.x, self.y)

    @property
    def has_window(self) -> bool:
        return self.earliest > -math.inf or self.latest < math.inf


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
