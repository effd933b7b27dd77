"""Which driver gets a trip, where the cost is the same."""

from dataclasses import replace

import pytest

from dvrp import Fleet, VehicleType, faults, simulate
from dvrp.solvers import SISR, Hindsight
from tests.helpers import SMALL, day

FULL_TRIPS = [(10, 0, 10), (0, 10, 10), (-10, 0, 10), (0, -10, 10)]  # 20 long, each


def trips_by_driver(instance, **options):
    plan = simulate(instance, SISR(lookahead=False), budget=SMALL, **options).plan
    assert (faults(instance, plan), plan.unserved) == ([], ())
    return sorted(sum(leg.to is None for leg in legs) for legs in plan.vehicles)


def known_at_opening(instance):
    return replace(instance, goods="loaded", orders_until=0)


@pytest.mark.parametrize(("closes", "trips"), [(100, [4]), (45, [2, 2]), (25, [1, 1, 1, 1])])
def test_a_fleet_with_no_limit_calls_out_as_few_drivers_as_the_hours_allow(closes, trips):
    assert trips_by_driver(known_at_opening(day(*FULL_TRIPS, closes=closes))) == trips


@pytest.mark.parametrize("vehicles", [2, 5])
def test_so_does_a_given_fleet(vehicles):
    assert trips_by_driver(known_at_opening(day(*FULL_TRIPS, vehicles=vehicles))) == [4]


def test_so_do_vans_that_each_have_a_name():
    fleet = Fleet.of(VehicleType(name, 10) for name in "ABC")
    assert trips_by_driver(known_at_opening(replace(day(*FULL_TRIPS), fleet=fleet))) == [4]


def test_so_does_hindsight_and_it_waits_for_each_release():
    instance = day(*((*trip, 20 * n) for n, trip in enumerate(FULL_TRIPS)), vehicles=5)
    for goods in ("stock", "loaded"):
        plan = Hindsight().plan_day(own := replace(instance, goods=goods), cutoff=1).plan
        assert (faults(own, plan), len(plan.vehicles), plan.cost) == ([], 1, 80)


def test_no_customer_is_kept_waiting_to_save_a_driver_if_waiting_costs():
    instance = known_at_opening(replace(day(*FULL_TRIPS), wait_cost=0.1))
    assert trips_by_driver(instance) == [1, 1, 1, 1]


def test_a_late_window_goes_to_a_driver_who_is_back_by_then():
    instance = known_at_opening(day(*FULL_TRIPS[:2], vehicles=5))
    early, late = instance.requests
    assert trips_by_driver(replace(instance, requests=[early, replace(late, earliest=50)])) == [2]


def test_a_late_order_goes_to_a_driver_who_has_come_back():
    instance = replace(day((10, 0, 10), (0, 10, 10, 50), vehicles=5), goods="loaded")
    assert trips_by_driver(instance, cutoff=1, commitment=1) == [2]
