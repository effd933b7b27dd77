"""Which driver gets a trip, where the cost is the same."""

from dataclasses import replace

import pytest

from dvrp import faults, simulate
from dvrp.solvers import SISR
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


@pytest.mark.parametrize(("vehicles", "trips"), [(2, [2, 2]), (5, [1, 1, 1, 1])])
def test_a_given_fleet_works_side_by_side(vehicles, trips):
    assert trips_by_driver(known_at_opening(day(*FULL_TRIPS, vehicles=vehicles))) == trips


def test_a_late_window_goes_to_a_driver_who_is_back_by_then():
    instance = known_at_opening(day(*FULL_TRIPS[:2], vehicles=5))
    early, late = instance.requests
    assert trips_by_driver(replace(instance, requests=[early, replace(late, earliest=50)])) == [2]


def test_a_late_order_goes_to_a_driver_who_has_come_back():
    instance = replace(day((10, 0, 10), (0, 10, 10, 50), vehicles=5), goods="loaded")
    assert trips_by_driver(instance, cutoff=1, commitment=1) == [2]
