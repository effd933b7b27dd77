"""How many drivers go out, and which of them gets a trip."""

from dataclasses import replace

import numpy as np
import pytest

from dvrp import Budget, Fleet, VehicleType, faults, generate, simulate
from dvrp.solvers import SISR, Hindsight
from dvrp.solvers.ruin.search.large import solve_any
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


def with_windows_and_fixed_cost(seed):
    """A vehicle has the time for several trips, and costs more than one of them."""
    plain, rng = generate(120, seed=seed), np.random.default_rng(seed)
    closes = 2.5 * plain.depot.closes
    requests = (
        replace(request, release=0, earliest=opens, latest=opens + closes / 4)
        for request, opens in zip(plain.requests, rng.uniform(0, 0.65 * closes, 120), strict=True)
    )
    fleet = Fleet.of([VehicleType("van", plain.fleet.capacity, None, fixed_cost=200)])
    depot = replace(plain.depot, closes=closes)
    return replace(plain, depot=depot, fleet=fleet, requests=tuple(requests))


@pytest.mark.parametrize("module", ["sisr", "hindsight"])
def test_dissolving_tours_saves_fixed_costs_that_annealing_alone_pays(module, monkeypatch):
    def totals():
        run = Hindsight().plan_day if module == "hindsight" else simulate
        days = [with_windows_and_fixed_cost(seed) for seed in range(4)]
        plans = [run(own, cutoff=0, budget=Budget(0.05)).plan for own in days]
        assert not any(map(faults, days, plans))
        assert not any(plan.unserved for plan in plans)
        return sum(len(plan.vehicles) for plan in plans), sum(plan.cost for plan in plans)

    vehicles, cost = totals()
    monkeypatch.setattr(f"dvrp.solvers.{module}.solve_cheapest", solve_any)
    more_vehicles, higher_cost = totals()
    assert vehicles < more_vehicles
    assert cost < higher_cost


@pytest.mark.parametrize(("fixed_cost", "vehicles", "cost"), [(30, 2, 100), (50, 1, 130)])
def test_a_smaller_fleet_is_kept_only_if_it_is_cheaper(fixed_cost, vehicles, cost):
    """One vehicle has to cross the town three times, and two would each keep to their side."""
    rows = [(10 * (-1) ** n, 0, 1, 0, 0, 30 * n + 10, 30 * n + 15) for n in range(4)]
    fleet = Fleet.of([VehicleType("van", 10, None, fixed_cost=fixed_cost)])
    plan = simulate(replace(day(*rows, closes=200), fleet=fleet), cutoff=0, budget=SMALL).plan
    assert (len(plan.vehicles), plan.cost) == (vehicles, cost)
