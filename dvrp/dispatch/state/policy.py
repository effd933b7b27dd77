"""Commitment policies: where a vehicle may wait, and how much of its route is fixed at once."""

from abc import ABC, abstractmethod

from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle, first_trip
from dvrp.problem import Goods, Instance


class Policy(ABC):
    decides_until_closing = False
    """Otherwise nobody waits for more requests once ordering has closed."""
    commits_whole_trips = False
    """Otherwise a leg is committed only when it is about to begin."""

    @abstractmethod
    def may_wait(self, snapshot: Snapshot, vehicle: Vehicle, route: Route, has_moved: bool) -> bool:
        """Whether it may stay where it is until its route is due, having moved just now or not."""

    def stays_out(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        """Whether a vehicle with no more stops waits where it is, for as long as it can.

        One that ends away from its depot does, unless its waiting is paid.
        """
        return vehicle.end != DEPOT and not vehicle.time_cost


class WholeTrips(Policy):
    """Loaded goods: a trip takes no more stops once it has left, so it is committed whole."""

    commits_whole_trips = True

    def may_wait(self, snapshot: Snapshot, vehicle: Vehicle, route: Route, has_moved: bool) -> bool:
        return vehicle.is_at_depot or (is_between_trips(vehicle, route) and not has_moved)


class WaitAnywhere(Policy):
    """The paper's: a vehicle waits wherever it is, even when no more requests can come."""

    decides_until_closing = True

    def may_wait(self, snapshot: Snapshot, vehicle: Vehicle, route: Route, has_moved: bool) -> bool:
        return not has_moved

    def stays_out(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        return not vehicle.time_cost


class WaitAtDepot(Policy):
    """A planner's: nobody waits at a customer's door, unless going back would end their day."""

    def may_wait(self, snapshot: Snapshot, vehicle: Vehicle, route: Route, has_moved: bool) -> bool:
        return is_between_trips(vehicle, route) and not has_moved

    def stays_out(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        return not snapshot.reloads or super().stays_out(snapshot, vehicle)


class Couriers(WaitAtDepot):
    """With pairs, the next job may begin anywhere, so an idle vehicle stays where it is.

    A limited fleet sets out for a pickup at once, as time that it idles away is lost to later jobs.
    """

    def may_wait(self, snapshot: Snapshot, vehicle: Vehicle, route: Route, has_moved: bool) -> bool:
        has_pickup = any(node not in snapshot.requests for node in first_trip(route))
        is_urgent = has_pickup and snapshot.fleet_size is not None
        return not is_urgent and super().may_wait(snapshot, vehicle, route, has_moved)

    def stays_out(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        return not (snapshot.reloads and vehicle.time_cost)


_WHOLE_TRIPS, _WAIT_ANYWHERE, _WAIT_AT_DEPOT = WholeTrips(), WaitAnywhere(), WaitAtDepot()
_COURIERS = Couriers()


def policy_of(day: Instance, has_pairs: bool = False) -> Policy:
    """A day that says when ordering closes is a planner's."""
    if has_pairs:
        return _COURIERS
    if day.goods is Goods.LOADED:
        return _WHOLE_TRIPS
    return _WAIT_ANYWHERE if day.orders_until is None else _WAIT_AT_DEPOT


def is_between_trips(vehicle: Vehicle, route: Route) -> bool:
    """At its depot or its own start, or with an end of its own and about to fetch goods."""
    is_fetching = vehicle.end != DEPOT and bool(route) and route[0] == DEPOT
    return vehicle.is_at_depot or vehicle.last is None or is_fetching
