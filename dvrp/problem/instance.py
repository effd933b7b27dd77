"""One day's work: a depot, a fleet and the requests (section 3.1)."""

from collections import Counter
from dataclasses import dataclass

from dvrp.problem.errors import InputError, require_number, require_positive
from dvrp.problem.metric import Metric

MAX_REQUESTS = 10_000
MAX_COORDINATE = 1e12  # squares and sums of distances stay far from overflow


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

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id:
            raise InputError(f"a request's id must be a non-empty string, not {self.id!r}")
        _require_place(f"request {self.id}", self.x, self.y)
        require_number(f"request {self.id}: the size", self.size, 0)
        require_number(f"request {self.id}: the release time", self.release)
        require_number(f"request {self.id}: the service time", self.service, 0)

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y


@dataclass(frozen=True, slots=True)
class Depot:
    """Where vehicles load, and the hours between which they may be out."""

    x: float
    y: float
    opens: float
    closes: float

    def __post_init__(self) -> None:
        _require_place("the depot", self.x, self.y)
        require_number("the depot's opening time", self.opens)
        require_number("the depot's closing time", self.closes)
        if self.closes <= self.opens:
            raise InputError(
                f"the depot must close after it opens, not open at {self.opens:g} "
                f"and close at {self.closes:g}"
            )

    @property
    def place(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def day(self) -> float:
        """The length of the working day."""
        return self.closes - self.opens

    def time_at(self, share: float) -> float:
        """The time by which this share of the day has passed."""
        return self.opens + share * self.day


@dataclass(frozen=True, slots=True)
class Fleet:
    """Identical vehicles: as many as are needed if `vehicles` is None."""

    capacity: float
    vehicles: int | None = None
    speed: float = 1.0
    """Units of distance in one unit of time."""

    def __post_init__(self) -> None:
        require_positive("the capacity", self.capacity)
        require_positive("the speed", self.speed)
        if self.vehicles is not None:
            require_number("the number of vehicles", self.vehicles, 1, whole=True)

    def require_room(self, request: Request) -> None:
        if request.size > self.capacity:
            raise InputError(
                f"request {request.id}: the size {request.size:g} is above "
                f"the capacity {self.capacity:g}"
            )


@dataclass(frozen=True, slots=True)
class Clock:
    """Marks a day whose times are minutes after midnight, to be shown as clock times."""

    midnight: str | None = None
    """That midnight in ISO 8601, if the orders came with dates."""


@dataclass(frozen=True)
class Instance:
    """A whole day, future included. Solvers never see one."""

    name: str
    depot: Depot
    fleet: Fleet
    requests: tuple[Request, ...]
    metric: Metric = Metric.EUCLIDEAN
    clock: Clock | None = None
    default_cutoff: float = 0.5
    """The cut-off to use when none is asked for."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "requests", tuple(self.requests))
        object.__setattr__(self, "metric", Metric(self.metric))
        if len(self.requests) > MAX_REQUESTS:
            raise InputError(f"{len(self.requests):,} requests; the limit is {MAX_REQUESTS:,}")
        for id_, count in Counter(request.id for request in self.requests).items():
            if count > 1:
                raise InputError(f"the id {id_} is used by {count} requests")
        for request in self.requests:
            self.fleet.require_room(request)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.requests)} requests>"

    def known_from(self, request: Request, cutoff: float) -> float:
        """When a request becomes known: at opening time if it comes after the cut-off (3.4.1).

        A cut-off of 1 means that there is none, even for a request made after closing time.
        """
        if cutoff < 1 and request.release > self.depot.time_at(cutoff):
            return self.depot.opens
        return max(request.release, self.depot.opens)
