"""Bundles, moves and the prices of couriers' time."""

from dataclasses import replace
from itertools import pairwise

import pytest

from dvrp import Depot, Dispatcher, Fleet, Instance, Pickup, Request, VehicleType, faults, simulate
from dvrp.dispatch import InvalidPlanError
from dvrp.dispatch.simulator import dispatcher_for
from dvrp.problem import Action
from dvrp.problem.driving import PickupOf, plan_of
from dvrp.solvers import SISR, Insertion
from dvrp.suites.takeaways import takeaway_day
from tests.helpers import SMALL, Recorder

DAY = takeaway_day(40, minutes=200)


def parcel(id_, shop, release=0.0):
    return Request(id_, 20, 0, 1, release, pickup=Pickup(10, 0, location=shop))


def test_the_checker_refuses_a_mixed_bundle_and_a_late_pickup():
    a, b, c = parcel("a", "baker"), parcel("b", "baker"), parcel("c", "grocer")
    bike = VehicleType("bike", 9, last_pickup=25)
    day = Instance("day", Depot(0, 0, 0, 99), Fleet.of([bike], bundles=True), [])

    def found(*stops):
        own = replace(day, requests=[stop for stop in stops if isinstance(stop, Request)])
        return "; ".join(faults(own, plan_of(own, [(bike, stops)], 1)))

    assert found(PickupOf(a), PickupOf(b), a, b) == ""
    assert "c with request a of another bundle" in found(PickupOf(a), PickupOf(c), a, c)
    assert "b after the time for its last pickup" in found(PickupOf(a), a, PickupOf(b), b)


class Mover(Insertion):
    def reposition(self, snapshot, routes):
        idle = [index for index in range(snapshot.used) if not routes[index]]
        return dict.fromkeys(idle, 0)


@pytest.mark.parametrize("decide", ["events", "slices"])
@pytest.mark.parametrize(("max_distance", "moves"), [(40, 1), (99, 1), (39.5, 0)])
def test_an_idle_vehicle_waits_at_a_pickup_and_still_gets_home(decide, max_distance, moves):
    """Without bundles, and with a depot to return to. Out of range, no order is served at all."""
    fleet = Fleet.of([VehicleType("van", 9, max_distance=max_distance)])
    day = Instance("day", Depot(0, 0, 0, 200), fleet, [parcel("a", "baker")], wait_cost=1)
    plan = simulate(day, Mover(), cutoff=1, decide=decide).plan
    actions = [leg.action for legs in plan.vehicles for leg in legs]
    assert actions == ["pickup", None, "move", None] * moves
    assert faults(day, plan) == []


def test_a_move_that_would_end_the_day_too_late_is_not_made():
    order = Request("a", 1, 0, 1, pickup=Pickup(10, 0))
    day = Instance("day", Depot(0, 0, 0, 30), Fleet(9, 1), [order], wait_cost=1)
    plan = simulate(day, Mover(), cutoff=1).plan
    assert [leg.action for leg in plan.vehicles[0]] == ["pickup", None, None]


def test_a_move_of_a_busy_vehicle_is_refused():
    class Hasty(Insertion):
        def reposition(self, snapshot, routes):
            return {index: 0 for index, route in enumerate(routes) if route}

    with pytest.raises(InvalidPlanError, match="no idle vehicle"):
        simulate(DAY, Hasty())


def test_an_idle_courier_goes_back_to_where_the_orders_come_from():
    orders = [parcel(str(n), "baker", release=50.0 * n) for n in range(4)]
    bike = VehicleType("bike", 9, distance_cost=0, end_at="anywhere")
    day = Instance("day", Depot(10, 1, 0, 200), Fleet.of([bike]), orders, wait_cost=1)
    costs = [
        simulate(day, SISR(lookahead=looks), cutoff=1, decide="events", budget=SMALL).cost
        for looks in (True, False)
    ]
    assert costs == [11 + 3 * 10, 11 + 3 * 20]


def test_changing_later_orders_changes_no_earlier_leg():
    def until(moment, day):
        plan = simulate(day, decide="events").plan
        assert faults(day, plan) == []
        pairs = zip(plan.types, plan.vehicles, strict=True)
        return {(id_, leg) for id_, legs in pairs for leg in legs if leg.decided <= moment}, plan

    orders = [r if r.release <= 100 else replace(r, x=-r.x) for r in DAY.requests[:-5]]
    (legs, plan), (others, other) = until(100, DAY), until(100, replace(DAY, requests=orders))
    assert (legs == others, plan == other) == (True, False)
    assert {leg.action for _, leg in legs} == {None, Action.PICKUP, Action.MOVE}


def test_a_saved_day_goes_on_exactly():
    dispatcher = dispatcher_for(DAY, SISR(), decide="events")
    for request in DAY.requests:
        dispatcher.add(request)
    dispatcher.advance(93)
    assert Dispatcher.restore(dispatcher.save(), SISR()).finish() == dispatcher.finish()


def test_delays_and_breakdowns_leave_a_valid_day():
    plan = simulate(DAY, decide="events", delays=0.3, breakdowns=2).plan
    assert (faults(DAY, plan), len(plan.breakdowns)) == ([], 2)


def test_orders_that_come_between_few_slices_are_bundled_too():
    orders = [replace(request, release=request.release + 0.5) for request in DAY.requests]
    fleet = DAY.fleet.with_types(DAY.fleet.types[::3])
    day = replace(DAY, requests=orders, fleet=fleet, decisions=None)
    plan = simulate(day, decide="events", slices=5).plan
    actions = [[leg.action for leg in legs] for legs in plan.vehicles]
    assert any((Action.PICKUP, Action.PICKUP) in pairwise(own) for own in actions)
    assert faults(day, plan) == []


def test_a_decision_leaves_out_the_couriers_who_are_off_duty():
    recorder = Recorder()
    simulate(day := takeaway_day(20), recorder, decide="events")
    for now in recorder.snapshots:
        assert all(v.ready <= now.now + 92 and v.last_pickup >= now.now for v in now.vehicles)
    assert min(len(now.vehicles) for now in recorder.snapshots) < day.fleet.vehicles


def test_the_commitment_time_does_not_matter_with_bundles():
    plans = [simulate(DAY, Insertion(), commitment=share).plan for share in (0, 0.3)]
    assert plans[0] == plans[1]
