"""What the dispatcher knows, as plain data."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.result import Decision, Stops
from dvrp.dispatch.model.settings import EVENTS, Budget, Rules
from dvrp.dispatch.state.duty import Duties
from dvrp.dispatch.state.policy import Policy, policy_of
from dvrp.dispatch.state.roster import Roster
from dvrp.dispatch.state.seen import Arrivals, SeenTable
from dvrp.problem import Action, Breakdown, Feature, Goods, InputError, Instance, Leg, Request, Site
from dvrp.problem.features import rich_features
from dvrp.problem.stops import Tour, tour_of
from dvrp.problem.tolerance import exceeds

Stop = int | None
"""A request by its *key*, which is its position in `State.seen`, or its pickup as `~key`.

None is a vehicle's depot.
"""


def key_of(stop: int) -> int:
    """The request that a delivery or a pickup belongs to."""
    return stop if stop >= 0 else ~stop


@dataclass
class Driver:
    """A vehicle that has been out, at the end of its committed legs."""

    ready: float
    legs: list[Leg] = field(default_factory=list)
    distance: float = 0.0
    reported: int = 0
    """How many of the legs the user has been given."""
    finished: int = 0
    left: float = -math.inf
    """How many of them the driver has said are over, and when the last of those was."""

    @property
    def is_at_depot(self) -> bool:
        return self.legs[-1].to is None and self.legs[-1].action is None


@dataclass
class State:
    day: Instance
    """The depots, the fleet and the kind of day, without any request."""
    rules: Rules
    budget: Budget
    seed: int
    now: float
    decided: int = 0
    """How many of the slices' decisions have been made."""
    ids: dict[str, None] = field(default_factory=dict)
    """Of all requests but the cancelled ones, as an ordered set."""
    announced: dict[str, Request] = field(default_factory=dict)
    """Requests that were added, but that no decision has seen yet."""
    seen: list[Request] = field(default_factory=list)
    pending: dict[int, None] = field(default_factory=dict)
    """The keys of those whose delivery is not committed, as an ordered set."""
    unseen: dict[str, Request] = field(default_factory=dict)
    """Those that were given up before any decision saw them."""
    unserved: dict[str, str] = field(default_factory=dict)
    """The reason, by id."""
    reported: list[str] = field(default_factory=list)
    """The unserved requests that the user has been told of."""
    drivers: dict[int, Driver] = field(default_factory=dict)
    """By label, in the order they first left."""
    routes: dict[int, list[Stop]] = field(default_factory=dict)
    """The tentative routes, by label."""
    on_board: dict[int, int] = field(default_factory=dict)
    """For pending requests whose goods have been loaded or picked up, the label."""
    cost: float = 0.0
    seconds_spent: float = 0.0
    memory: dict[str, NDArray[Any]] = field(default_factory=dict)
    trace: list[Decision] = field(default_factory=list)

    # What happens between the slices. Requests go by key, and vehicles by label.
    events: int = 0
    """How many orders and reports have been dealt with between them."""
    wakes: dict[int, float] = field(default_factory=dict)
    """When to look at a vehicle again, to commit its next legs."""
    sent: dict[int, None] = field(default_factory=dict)
    """The vehicles that are to leave as soon as is useful, though they could wait."""
    settled: int | None = None
    """What `events` was when the solver last planned with every request known."""
    promised: dict[int, None] = field(default_factory=dict)
    refused: dict[str, None] = field(default_factory=dict)
    kept: dict[int, int] = field(default_factory=dict)
    """Promised requests that keep the vehicle of their answer, unless it breaks down."""
    pinned: dict[int, int] = field(default_factory=dict)
    pinned_ahead: dict[str, int] = field(default_factory=dict)
    """By id, for requests that are only announced."""

    # What reports have changed.
    off_plan_from: float | None = None
    broken: dict[int, float] = field(default_factory=dict)
    """When each of these vehicles broke down."""
    stranded: dict[int, list[str]] = field(default_factory=dict)
    """The ids of the requests that each had on board then."""
    joined: dict[int, int] = field(default_factory=dict)
    """See `Roster.joined`."""
    held: dict[int, float] = field(default_factory=dict)
    """When a vehicle that was delayed at a standstill can go on."""
    extended: dict[int, float] = field(default_factory=dict)
    """By stop, the new end of a window that can no longer be kept."""
    overtime: dict[int, float] = field(default_factory=dict)
    """The new end of a day that can no longer end in time."""
    recalled: dict[int, list[Leg]] = field(default_factory=dict)
    """Legs that the user was given, and that were changed or taken back since."""
    disturbed: dict[int, None] = field(default_factory=dict)
    """The vehicles whose times a report has changed since the user last heard."""

    @cached_property
    def decision_times(self) -> tuple[float, ...]:
        depot, slices = self.day.depot, self.rules.slices
        return self.day.decisions or tuple(
            depot.opens + index * depot.day / slices for index in range(slices)
        )

    @property
    def next_slice(self) -> float | None:
        return self.decision_times[self.decided] if self.decided < self.rules.slices else None

    @property
    def by_events(self) -> bool:
        return self.rules.decide == EVENTS

    @property
    def last_order(self) -> float:
        """After this no request is to come."""
        cutoff, until = self.day.depot.time_at(self.rules.cutoff), self.day.orders_until
        return cutoff if until is None else min(cutoff, until)

    @cached_property
    def final_slice(self) -> int:
        """The first at which ordering has closed."""
        return sum(exceeds(self.last_order, time) for time in self.decision_times)

    @property
    def features(self) -> frozenset[Feature]:
        """The rich features of the day and of the requests seen so far."""
        return self._day_features | self.table.features

    @property
    def policy(self) -> Policy:
        return policy_of(self.day, Feature.PAIRS in self.table.features)

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.day.fleet.kinds, self.joined)

    @cached_property
    def duties(self) -> Duties:
        return Duties(self.day)

    @cached_property
    def table(self) -> SeenTable:
        """`seen` in columns. It is kept between decisions, and is not saved."""
        return SeenTable(self.seen)

    @cached_property
    def arrivals(self) -> Arrivals:
        return Arrivals(self.announced)

    @cached_property
    def _day_features(self) -> frozenset[Feature]:
        return rich_features(self.day)

    def change_day(self, **changes: Any) -> None:
        self.day = replace(self.day, **changes)
        for derived in ("roster", "duties", "_day_features"):
            vars(self).pop(derived, None)

    def random(self) -> np.random.Generator:
        """For the solver. It follows from what is saved, so a restored day goes on exactly."""
        return np.random.default_rng(
            [self.seed, self.decided, *([self.events] if self.events else [])]
        )

    @property
    def has_vehicles_out(self) -> bool:
        return not all(driver.is_at_depot for driver in self.drivers.values()) or any(
            kind.end_at for kind in self.roster.types
        )

    def tentative_routes(self) -> dict[int, Stops]:
        return {label: tuple(map(self.id_of, self.routes[label])) for label in sorted(self.routes)}

    def tour(self, label: int) -> Tour:
        legs = self.drivers[label].legs
        requests = {
            leg.to: self.seen[self.table.keys[leg.to]] for leg in legs if leg.to is not None
        }
        return tour_of(self.day, self.roster.type_of(label), legs, requests)

    def id_of(self, stop: Stop) -> str | None:
        return None if stop is None else self.seen[stop if stop >= 0 else ~stop].id

    def request(self, id_: str) -> Request:
        return self.announced.get(id_) or self.unseen.get(id_) or self.seen[self.table.keys[id_]]

    def stop_of(self, leg: Leg) -> Stop:
        """Where a leg leads. None is the depot, or with `Action.END` the vehicle's own end."""
        if leg.to is None:
            return None
        return ~self.table.keys[leg.to] if leg.action else self.table.keys[leg.to]

    def site_of(self, stop: int) -> Site:
        request = self.seen[key_of(stop)]
        return request.pickup.site if stop < 0 and request.pickup else request.site

    def place_of(self, label: int) -> Site:
        """Where a vehicle is once it has driven its committed legs."""
        if label not in self.drivers:
            return self.day.origin(self.roster.type_of(label))
        leg = self.drivers[label].legs[-1]
        if (stop := self.stop_of(leg)) is not None:
            return self.site_of(stop)
        kind = self.roster.type_of(label)
        own_end = self.day.destination(kind) if leg.action == Action.END else None
        return own_end or self.day.shift(kind).depot.site

    def breakdown(self, label: int, index: int | None) -> Breakdown:
        """For a plan in which the vehicle has this index."""
        return Breakdown(self.broken[label], index, tuple(self.stranded.get(label, ())))

    def is_loaded(self, key: int) -> bool:
        """Whether the request's own goods go on board at the depot."""
        return self.day.goods is Goods.LOADED and self.seen[key].is_from_depot

    def vehicle_for(self, key: int) -> int | None:
        """The only vehicle that may serve a pending request, if it is bound to one."""
        return self.on_board.get(key, self.pinned.get(key, self.kept.get(key)))

    def forget(self, key: int) -> None:
        """The request is no longer pending, and no longer in any tentative route."""
        del self.pending[key]
        for by_key in (self.on_board, self.promised, self.kept, self.pinned):
            by_key.pop(key, None)

    def give_up(self, key: int, reason: str) -> None:
        self.unserved[self.seen[key].id] = reason
        self.forget(key)

    def set_route(self, label: int, route: list[Stop]) -> None:
        """A vehicle with no request to serve has no route."""
        while route and route[-1] is None:
            route.pop()
        if route:
            self.routes[label] = route
        else:
            self.routes.pop(label, None)
            self.sent.pop(label, None)

    def require_request(self, id_: str) -> None:
        if not isinstance(id_, str) or id_ not in self.ids:
            raise InputError(f"there is no request with the id {id_}")

    def require_working(self, label: int) -> None:
        if isinstance(label, bool) or not isinstance(label, Integral) or label not in self.roster:
            raise InputError(f"there is no vehicle with the label {label!r}")
        if label in self.broken:
            raise InputError(f"vehicle {label} has already broken down")

    def legs_to(self, id_: str) -> tuple[int | None, list[int]]:
        """The vehicle that has been sent to a request, and the indices of its legs to it."""
        for label, driver in self.drivers.items():
            legs = enumerate(driver.legs)
            if own := [i for i, leg in legs if leg.to == id_ and leg.action != Action.MOVE]:
                return label, own
        return None, []

    def unplanned(self) -> list[int]:
        """The keys of the pending requests that are in no tentative route."""
        planned = {stop for route in self.routes.values() for stop in route}
        return [key for key in self.pending if key not in planned]

    def label_of(self, key: int) -> int | None:
        """The vehicle whose tentative route has the request."""
        return next((label for label, route in self.routes.items() if key in route), None)

    def unplan(self, key: int) -> int | None:
        """Take a request out of its tentative route. Returns that route's label."""
        if (label := self.label_of(key)) is not None:
            self.set_route(label, [stop for stop in self.routes[label] if stop not in (key, ~key)])
        return label
