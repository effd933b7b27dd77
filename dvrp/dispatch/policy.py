"""Commitment policies: where a vehicle may wait, and how much of its route is fixed at once."""

from abc import ABC, abstractmethod

from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.vehicle import Vehicle
from dvrp.problem import Goods, Instance
from dvrp.problem.tolerance import exceeds


class Policy(ABC):
    decides_until_closing = False
    """Otherwise all that is left is committed once ordering has closed."""

    @abstractmethod
    def may_wait(self, vehicle: Vehicle, has_moved: bool) -> bool:
        """Whether it may stay where it is until its route is due, having moved now or not."""

    @abstractmethod
    def can_postpone(self, snapshot: Snapshot, vehicle: Vehicle, stop: int, start: float) -> bool:
        """Whether the leg to this stop, begun at `start`, may be left to the next decision."""

    @abstractmethod
    def must_return(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        """Whether a vehicle on the road that has no more stops goes back to its depot now."""


class WholeTrips(Policy):
    """Loaded goods: a trip takes no more stops once it has left, so it is committed whole."""

    def may_wait(self, vehicle: Vehicle, has_moved: bool) -> bool:
        return vehicle.is_at_depot

    def can_postpone(self, snapshot: Snapshot, vehicle: Vehicle, stop: int, start: float) -> bool:
        return vehicle.is_at_depot and vehicle.ready >= snapshot.next_decision

    def must_return(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        return True


class LegByLeg(Policy):
    """Stock goods: only the legs that begin before the next decision are committed."""

    def can_postpone(self, snapshot: Snapshot, vehicle: Vehicle, stop: int, start: float) -> bool:
        may_be_early = not vehicle.is_at_depot and snapshot.earliest[stop] > vehicle.ready
        idle = snapshot.schedule(vehicle, [stop]).waited[0] if may_be_early else 0.0
        return start + idle >= snapshot.next_decision and not is_at_risk(snapshot, vehicle)


class WaitAnywhere(LegByLeg):
    """The paper's: a vehicle waits wherever it is, even when no more requests can come."""

    decides_until_closing = True

    def may_wait(self, vehicle: Vehicle, has_moved: bool) -> bool:
        return not has_moved

    def must_return(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        return vehicle.ready < snapshot.next_decision and _is_last_chance(snapshot, vehicle)


class WaitAtDepot(LegByLeg):
    """A planner's: nobody waits at a customer's door, unless going back would end their day."""

    def may_wait(self, vehicle: Vehicle, has_moved: bool) -> bool:
        return vehicle.is_at_depot and not has_moved

    def must_return(self, snapshot: Snapshot, vehicle: Vehicle) -> bool:
        is_free = vehicle.ready < snapshot.next_decision
        return is_free and (snapshot.reloads or _is_last_chance(snapshot, vehicle))


def policy_of(day: Instance) -> Policy:
    """A day that says when ordering closes is a planner's."""
    if day.goods is Goods.LOADED:
        return WholeTrips()
    return WaitAnywhere() if day.orders_until is None else WaitAtDepot()


def is_at_risk(snapshot: Snapshot, vehicle: Vehicle) -> bool:
    """Of being late if it waits and loses its stops: the direct way back can be the slower one."""
    if vehicle.is_at_depot:
        return False
    back = max(vehicle.ready, snapshot.next_decision) + _way_back(snapshot, vehicle)
    return exceeds(back, vehicle.closes)


def _is_last_chance(snapshot: Snapshot, vehicle: Vehicle) -> bool:
    return snapshot.next_decision + _way_back(snapshot, vehicle) > vehicle.closes


def _way_back(snapshot: Snapshot, vehicle: Vehicle) -> float:
    return snapshot.network.along([vehicle.start, vehicle.home])[1][0]
