"""One day's work: a depot, a fleet and the requests (section 3.1)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from dvrp.problem.errors import InputError, require_number
from dvrp.problem.fleet import Fleet, VehicleType
from dvrp.problem.forecast import Forecast
from dvrp.problem.goods import Goods
from dvrp.problem.metric import Metric
from dvrp.problem.network import Network
from dvrp.problem.sites import Depot, Request, Site
from dvrp.problem.tolerance import exceeds
from dvrp.problem.travel import Matrix, Travel

MAX_REQUESTS = 10_000


@dataclass(frozen=True, slots=True)
class Clock:
    """Marks a day whose times are minutes after midnight, to be shown as clock times."""

    midnight: str | None = None
    """That midnight in ISO 8601, if the orders came with dates."""


class Shift(NamedTuple):
    """Where and when a type of vehicle works on one day."""

    depot: Depot
    start: float
    end: float


@dataclass(frozen=True)
class Instance:
    """A whole day, future included. Solvers never see one."""

    name: str
    depot: Depot
    """Its hours are the day's. A type of vehicle may have another."""
    fleet: Fleet
    requests: tuple[Request, ...]
    metric: Metric = Metric.EUCLIDEAN
    clock: Clock | None = None
    default_cutoff: float = 0.5
    """The cut-off to use when none is asked for."""
    goods: Goods = Goods.STOCK
    travel: Travel | None = None
    """In place of `metric` and the fleet's speed. Places may then all be at 0, 0."""
    orders_until: float | None = None
    """When ordering closes. From then on nobody waits for more."""
    decisions: tuple[float, ...] | None = None
    """The times of the decisions, in place of evenly spaced slices."""
    forecast: Forecast | None = None
    wait_cost: float = 0.0
    """For each unit of time from a request's release until its delivery begins."""
    late_cost: float | None = None
    """For each unit of time past a `latest`, which is then no hard limit."""
    fewest_vehicles: bool = False
    """Whether, with the whole day known, fewer vehicles are better than a lower cost."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "requests", tuple(self.requests))
        object.__setattr__(self, "metric", Metric(self.metric))
        if self.goods not in tuple(Goods):
            raise InputError(f"the goods must be loaded or stock, not {self.goods!r}")
        object.__setattr__(self, "goods", Goods(self.goods))
        if len(self.requests) > MAX_REQUESTS:
            raise InputError(f"{len(self.requests):,} requests; the limit is {MAX_REQUESTS:,}")
        for id_, count in Counter(request.id for request in self.requests).items():
            if count > 1:
                raise InputError(f"the id {id_} is used by {count} requests")
        for request in self.requests:
            self.fleet.require_room(request)
        require_number("the cost of waiting", self.wait_cost, 0)
        if self.late_cost is not None:
            require_number("the cost of lateness", self.late_cost, 0)
        self._require_hours()
        self._require_sources()

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {len(self.requests)} requests>"

    @property
    def depots(self) -> tuple[Depot, ...]:
        """The day's own depot, then the others of the fleet."""
        return tuple(dict.fromkeys([self.depot, *(k.depot for k in self.fleet.types if k.depot)]))

    @property
    def sites(self) -> list[Site]:
        """The depots' sites, then the requests', then any pickups' and vehicles' own."""
        sites = [stop.site for stops in (self.depots, self.requests) for stop in stops]
        further = [request.pickup.site for request in self.requests if request.pickup]
        further += [
            site
            for kind in self.fleet.types
            for site in (kind.start_at, kind.end_at)
            if isinstance(site, Site)
        ]
        known = set(sites) if further else ()
        return sites + [site for site in dict.fromkeys(further) if site not in known]

    @property
    def has_coordinates(self) -> bool:
        return self.travel is None or any(site.x or site.y for site in self.sites)

    def shift(self, kind: VehicleType) -> Shift:
        depot = kind.depot or self.depot
        return Shift(depot, max(kind.start, depot.opens), min(kind.end, depot.closes))

    def origin(self, kind: VehicleType) -> Site:
        """Where a type of vehicle starts its day."""
        return kind.start_at or (kind.depot or self.depot).site

    def destination(self, kind: VehicleType) -> Site | None:
        """Where it ends its day; None if that is wherever its last stop is."""
        if kind.end_at is None:
            return (kind.depot or self.depot).site
        return kind.end_at if isinstance(kind.end_at, Site) else None

    def network(self, sites: Sequence[Site], margin: float = 0.0) -> Network:
        fleet = self.fleet
        return Network(
            sites, self.metric, fleet.speed, self.travel, margin, fleet.setup, fleet.rounds_up
        )

    def known_from(self, request: Request, cutoff: float) -> float:
        """When a request becomes known: at opening time if it comes after the cut-off (3.4.1).

        A cut-off of 1 means that there is none, even for a request made after closing time.
        """
        if cutoff < 1 and request.release > self.depot.time_at(cutoff):
            return self.depot.opens
        return max(request.release, self.depot.opens)

    def is_after_ordering(self, request: Request, cutoff: float = 1.0) -> bool:
        """Whether it came after ordering closed.

        A request that the cut-off moves to the morning counts as ordered by opening time.
        """
        ordered = min(request.release, self.known_from(request, cutoff))
        return self.orders_until is not None and exceeds(ordered, self.orders_until)

    def _require_hours(self) -> None:
        if self.orders_until is not None:
            require_number("the time at which ordering closes", self.orders_until)
        if self.decisions is not None:
            object.__setattr__(self, "decisions", times := tuple(self.decisions))
            for time in times:
                require_number("a decision's time", time, self.depot.opens, self.depot.closes)
            if not times or any(later <= time for time, later in pairwise(times)):
                raise InputError("the decisions must be one or more times, in rising order")
        for kind in self.fleet.types:
            if (shift := self.shift(kind)).end <= shift.start:
                raise InputError(f"{kind.id}: the shift lies outside its depot's hours")

    def _require_sources(self) -> None:
        if not isinstance(self.travel, Travel | None):
            raise InputError(f"travel is an object with a table method, not {self.travel!r}")
        if not isinstance(self.forecast, Forecast | None):
            raise InputError(f"a forecast has sites and a draw method; not {self.forecast!r}")
        if isinstance(self.travel, Matrix):
            self.travel.rows([*self.sites, *(self.forecast.sites if self.forecast else ())])
