"""A day that does not go to plan."""

from dataclasses import replace

import pytest

from dvrp import (
    Depot,
    Dispatcher,
    Fleet,
    InputError,
    Instance,
    Pickup,
    Request,
    VehicleType,
    faults,
    simulate,
)
from dvrp.problem.delays import Delays
from dvrp.problem.reasons import ON_BOARD
from dvrp.solvers import Insertion
from dvrp.solvers.insertion import extend_last_plan

DEPOT = Depot(0, 0, opens=0, closes=500)
A = Request("A", 10, 0, 1, service=5, latest=10)
B = Request("B", 20, 0, 1, latest=200)
C = Request("C", 30, 0, 1, latest=50)
by_either = pytest.mark.parametrize("decide", ["events", "slices"])


def under_way(*requests, vehicles=1, now=5, **options):
    """Ordering closed at opening time, so the vehicles have left."""
    options = {"decide": "events", "goods": "loaded", "orders_until": 0} | options
    dispatcher = Dispatcher(DEPOT, Fleet(10, vehicles), Insertion(), **options)
    for request in requests:
        dispatcher.add(request)
    dispatcher.advance(now)
    return dispatcher


def stops(legs):
    return [leg.to for leg in legs]


def valid_plan(dispatcher):
    plan = dispatcher.finish().plan
    assert faults(dispatcher.instance, plan) == []
    return plan


@by_either
def test_a_delay_moves_the_legs_and_says_who_will_be_late(decide):
    dispatcher = under_way(A, B, decide=decide)
    dispatcher.delay(0, 7)
    update = dispatcher.advance(5)
    assert [(leg.to, leg.arrive, leg.delay) for leg in update.retimed[0]] == [("A", 17, 7)]
    assert stops(update.withdrawn[0]) == stops(update.legs[0]) == ["B", None]
    assert (update.late, dispatcher.eta("B")) == ({"A": 7}, 32)
    assert valid_plan(dispatcher).unserved == ()


def test_loaded_orders_are_put_in_the_order_that_is_least_late():
    slow, urgent = Request("slow", 10.5, 0, 1, service=30), Request("urgent", 11, 1, 1, latest=60)
    dispatcher = under_way(A, slow, urgent)
    dispatcher.delay(0, 1)
    assert stops(dispatcher.legs_of(0)) == ["A", "slow", "urgent", None]
    dispatcher.delay(0, 29)
    assert dispatcher.advance(5).late == {"A": 30}
    assert stops(dispatcher.legs_of(0)) == ["A", "urgent", "slow", None]


@by_either
def test_an_order_that_a_late_vehicle_would_miss_goes_to_another(decide):
    dispatcher = under_way(A, C, vehicles=2, goods="stock", decide=decide)
    assert dispatcher.legs_of(1) == ()
    dispatcher.delay(0, 40)
    assert dispatcher.advance(5).late == {"A": 40}
    assert [stops(legs) for legs in valid_plan(dispatcher).vehicles] == [["A", None], ["C", None]]


def test_a_small_delay_changes_no_other_vehicles_legs():
    west = Request("W", -40, 0, 10, latest=45)
    dispatcher = under_way(A, B, west, vehicles=2, decide="slices")
    label = next(label for label in (0, 1) if "A" in stops(dispatcher.legs_of(label)))
    dispatcher.delay(label, 1)
    update = dispatcher.advance(5)
    assert set(update.withdrawn) == set(update.legs) == {label}


def test_a_promise_is_kept_late_where_an_order_without_one_is_lost():
    for is_promised in (True, False):
        dispatcher = under_way(A, goods="stock", orders_until=400)
        (dispatcher.offer if is_promised else dispatcher.add)(C)
        dispatcher.advance(6)
        dispatcher.delay(0, 40)
        assert dispatcher.advance(6).late == {"A": 40} | ({"C": 25} if is_promised else {})
        assert len(valid_plan(dispatcher).unserved) == (not is_promised)


@pytest.mark.parametrize(("at", "eta"), [(12, 22), (15, 25), (21, 31)])
def test_the_next_leg_follows_when_the_driver_really_left(at, eta):
    dispatcher = under_way(A, B, now=at)
    dispatcher.finished("A", at)
    assert dispatcher.eta("B") == eta
    valid_plan(dispatcher)


def test_a_report_that_comes_late_keeps_the_leg_that_the_driver_has_begun():
    dispatcher = under_way(A, B, now=24)
    dispatcher.finished("A", 20)
    update = dispatcher.advance(24)
    assert [(leg.to, leg.depart) for leg in update.retimed[0]] == [("B", 20)]
    assert stops(update.withdrawn[0]) == [None]


@by_either
def test_a_breakdown_loses_what_is_on_board_and_hands_on_the_rest(decide):
    later = Request("later", 0, 20, 10, earliest=100)
    dispatcher = Dispatcher(DEPOT, Fleet(10, 1), Insertion(), goods="loaded", decide=decide)
    for request in (A, B, later):
        dispatcher.add(request)
    dispatcher.advance(20)
    dispatcher.break_down(0)
    assert dispatcher.add_vehicle(dispatcher.type_of(0)) == 1
    update = dispatcher.advance(20)
    assert [(entry.request, entry.reason) for entry in update.unserved] == [("B", ON_BOARD)]
    assert stops(update.withdrawn[0]) == ["B", None]
    assert [stops(legs) for legs in valid_plan(dispatcher).vehicles] == [["A"], ["later", None]]
    assert valid_plan(dispatcher).breakdowns[0].on_board == ("B",)


def test_an_order_that_is_cancelled_after_a_breakdown_is_no_longer_on_board():
    dispatcher = Dispatcher(DEPOT, Fleet(10, 1), Insertion(), goods="loaded", orders_until=0)
    dispatcher.add(B)
    dispatcher.advance(1)
    dispatcher.break_down(0)
    assert "on board" in dispatcher.advance(1).unserved[0].reason
    dispatcher.cancel("B")
    assert valid_plan(dispatcher).breakdowns[0].on_board == ()


@pytest.mark.parametrize(("now", "is_lost"), [(5, False), (12, True)])
def test_a_pair_is_bound_to_its_vehicle_once_it_is_picked_up(now, is_lost):
    dispatcher = under_way(replace(B, pickup=Pickup(10, 0)), vehicles=2, now=now)
    dispatcher.break_down(0)
    assert len(valid_plan(dispatcher).unserved) == is_lost


def test_a_new_type_of_vehicle_takes_the_order_that_had_none():
    dispatcher = under_way(A, orders_until=400, now=0)
    dispatcher.add(Request("W", -10, 0, 1, latest=28, earliest=26))
    label = dispatcher.add_vehicle(VehicleType("bike", 2))
    assert (label, dispatcher.type_of(label).id) == (1, "bike")
    assert valid_plan(dispatcher).types == ("driver", "bike")


@by_either
def test_a_pinned_order_goes_to_that_vehicle_whatever_it_costs(decide):
    dispatcher = under_way(
        B, replace(B, id="next door"), vehicles=3, orders_until=400, decide=decide
    )
    dispatcher.pin("B", 2)
    dispatcher.add(replace(B, id="ahead", release=50))
    dispatcher.pin("ahead", 1)
    result = dispatcher.finish()
    served_by = {
        leg.to: own
        for own, legs in zip(result.labels, result.plan.vehicles, strict=True)
        for leg in legs
    }
    assert (served_by["B"], served_by["ahead"]) == (2, 1)


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        (lambda d: d.finished("Z", 5), "no request with the id Z"),
        (lambda d: d.finished("A", 6), "6 is in the future"),
        (lambda d: d.finished("A", -1), "had not yet set out"),
        (lambda d: d.finished("A", 5, pickup=True), "has no pickup"),
        (lambda d: d.delay(3, 1), "no vehicle with the label 3"),
        (lambda d: d.delay("0", 1), "no vehicle with the label '0'"),
        (lambda d: d.delay(0, -1), "a delay must be"),
        (lambda d: d.delay(2, 1), "vehicle 2 has already broken down"),
        (lambda d: d.break_down(2), "vehicle 2 has already broken down"),
        (lambda d: d.arrived(1), "not on its way"),
        (lambda d: d.pin("B", 1), "vehicle 0 has set out for it"),
        (lambda d: d.add_vehicle(VehicleType("driver", 3)), "another type of vehicle with the id"),
        (lambda d: d.add_vehicle(VehicleType("x", 3, end=4)), "its shift is over"),
        (lambda d: d.eta("Z"), "no request with the id Z"),
    ],
)
def test_a_report_that_makes_no_sense_changes_nothing(report, cause):
    dispatcher = under_way(A, B, vehicles=3)
    dispatcher.break_down(2)
    before = dispatcher.save()
    with pytest.raises(InputError, match=cause):
        report(dispatcher)
    assert dispatcher.save() == before


DAY = Instance("d", DEPOT, Fleet(10, 2), [A, B, C], goods="stock", default_cutoff=1)


@by_either
def test_simulated_drives_take_their_drawn_times_and_the_checker_holds_them_to_it(decide):
    plan = simulate(DAY, Insertion(), decide=decide, delays=0.5, seed=4).plan
    first = plan.vehicles[0][0]
    assert first.arrive - first.depart == pytest.approx(
        10 * Delays(0.5, 4).factor(DEPOT.site, A.site)
    )
    assert faults(DAY, plan) == []
    assert "faster than it can drive" in str(faults(DAY, replace(plan, delays=Delays(0.5, 5))))


def test_no_solver_sees_a_delay_before_it_happens():
    shown = []

    class Watching:
        def solve(self, snapshot, rng):
            shown.append((snapshot.now, snapshot.vehicles[0].ready))
            return extend_last_plan(snapshot)

    far = replace(DAY, requests=[Request("far", 100, 0, 1, latest=100), Request("next", 101, 0, 1)])
    seed = next(
        s for s in range(99) if Delays(0.5, s).factor(DEPOT.site, far.requests[0].site) > 1.5
    )
    simulate(far, Watching(), delays=0.5, seed=seed)
    assert {ready for now, ready in shown if 0 < now < 100} == {100}


def test_a_margin_makes_a_vehicle_leave_sooner():
    day = replace(DAY, requests=[replace(C, latest=310)], goods="loaded")
    plans = [simulate(day, Insertion(), decide="events", slices=5, margin=m).plan for m in (0, 0.5)]
    (usual, *_), (early, *_) = (plan.vehicles[0] for plan in plans)
    assert usual.depart - early.depart >= 15
    assert early.arrive - early.depart == pytest.approx(30)
