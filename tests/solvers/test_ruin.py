"""SISR, hindsight and the peer, against brute force and their own definitions."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations

import pytest

from dvrp import Budget, InputError, faults, generate, simulate
from dvrp.dispatch.measures import instability
from dvrp.solvers import SISR, Hindsight, PyVRP
from dvrp.solvers.policies.approximation import CostApproximation, StockLookAhead, approximation_of
from dvrp.solvers.ruin.model.building import build_problem
from dvrp.solvers.ruin.model.objective import approximate_length
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.steps import OVERLOADED, Moves
from tests.helpers import SMALL, awkward_day, day, snapshots_of, with_fleet


def optimum(snapshot):
    """Of a static day, by trying every split into trips and every order."""
    vehicle = snapshot.vehicles[0]

    @cache
    def best(nodes):
        trips = (
            (nodes[0], *rest) for n in range(len(nodes)) for rest in combinations(nodes[1:], n)
        )
        options = [
            snapshot.length(vehicle, order) + best(tuple(n for n in nodes if n not in trip))
            for trip in trips
            for order in permutations(trip)
            if snapshot.fits(vehicle, order)
        ]
        return min(options, default=0)

    return best(tuple(snapshot.requests))


@pytest.mark.parametrize("seed", range(3))
def test_small_static_days_are_solved_to_the_optimum(seed):
    instance = with_fleet(generate(6, seed=seed), capacity=45)
    expected = pytest.approx(optimum(snapshots_of(instance, cutoff=0)[0]))
    for solver in (SISR(), PyVRP()):
        assert simulate(instance, solver, cutoff=0, budget=Budget(0.3)).cost == expected
    assert Hindsight().plan_day(instance, cutoff=0).cost == expected


def test_a_trip_counts_for_less_the_longer_it_can_wait():
    approximation = CostApproximation(discount=0.2, wait_wanted=100.0, reward=8.0)
    values = [
        approximate_length.py_func(approximation, True, 10.0, time, 9.0)
        for time in (0, 50, 100, 300)
    ]
    assert values == pytest.approx([10, 9, 8, 8])


def test_on_the_road_only_time_and_room_together_are_rewarded():
    approximation = CostApproximation(
        0.2, wait_wanted=math.inf, reward=8.0, time_wanted=20.0, room_wanted=4.0
    )
    spares = [(0.0, 9.0), (50.0, 0.0), (10.0, 9.0), (50.0, 9.0)]
    values = [approximate_length.py_func(approximation, False, 12.0, *spare) for spare in spares]
    assert values == pytest.approx([12, 12, 12 - 8 * 0.75, 12 - 8])


def test_the_outlook_is_for_stock_goods_that_are_still_being_ordered():
    def discount(instance, **options):
        return approximation_of(snapshots_of(instance, **options)[0], StockLookAhead(0.3)).discount

    stock = day((1, 0, 1))
    assert discount(stock) == 0.3
    assert discount(stock, cutoff=0) == discount(replace(stock, goods="loaded")) == 0


def test_looking_ahead_splits_a_long_trip_that_would_leave_before_the_last_request_comes():
    """One trip to a and b is the shortest, but it has left a by the time that c comes beside a."""
    instance = day((20, 1, 1, 0, 30), (2, -2, 1, 0, 27), (20, 2, 1, 54, 1))
    options = {"cutoff": 0.6, "commitment": 0, "budget": SMALL}
    on, off = (simulate(instance, SISR(lookahead=flag), **options).cost for flag in (True, False))
    assert (round(on), round(off)) == (47, 81)


def test_looking_ahead_lowers_the_cost_of_generated_days():
    days = [generate(60, seed=seed) for seed in range(16)]
    options = {"cutoff": 0.7, "commitment": 0.1, "budget": SMALL}
    on, off = (
        sum(simulate(d, SISR(lookahead=flag), **options).cost for d in days)
        for flag in (True, False)
    )
    assert on < 0.995 * off


def test_a_group_of_parameters_takes_a_dict_of_changes_and_refuses_a_wrong_one():
    solver = SISR(loaded={"quorum": 0.5})
    assert solver.loaded == replace(SISR().loaded, quorum=0.5)
    assert len({solver, SISR()}) == 2
    with pytest.raises(InputError, match="stock has no parameter quorum; it has discount"):
        SISR(stock={"quorum": 0.5})


def test_little_is_searched_until_a_vehicle_is_about_to_leave():
    result = simulate(generate(50), SISR(), cutoff=0.7, budget=SMALL)
    left = min(legs[0].decided for legs in result.plan.vehicles)
    effort = {d.time: d.evaluations / max(d.pending, 20) for d in result.trace[:20]}
    first, second, *_ = effort.values()
    assert effort[left] == first == pytest.approx(second / 0.15, rel=0.02)


def test_a_price_on_moves_steadies_the_plan():
    free, priced = (
        sum(instability(simulate(generate(50), SISR(move_price=price), budget=SMALL))[0])
        for price in (0, 0.25)
    )
    assert priced < free / 2


def test_a_busy_fleet_serves_more_for_not_waiting():
    days = [with_fleet(generate(40, seed=seed), vehicles=2) for seed in range(6)]
    busy, patient = (
        sum(len(simulate(d, SISR(busy=share), budget=SMALL).plan.unserved) for d in days)
        for share in (0.7, 100)
    )
    assert busy < patient


@pytest.mark.parametrize("seed", range(18))
def test_hindsight_passes_the_checker(seed):
    instance = awkward_day(seed)
    assert faults(instance, Hindsight().plan_day(instance, cutoff=1, budget=SMALL).plan) == []


def costs_with_and_without_overloading(steps, **fleet):
    days = [with_fleet(generate(80, seed=seed), **fleet) for seed in range(12)]
    problems = [build_problem(snapshots_of(own, cutoff=0, slices=1)[0]) for own in days]
    return [
        sum(solve(p, Routes.of(), steps, 0, moves=Moves(overloaded=share)).cost for p in problems)
        for share in (OVERLOADED, 0.0)
    ]


@pytest.mark.parametrize("steps", [100, 1500])
def test_a_short_search_does_not_lose_its_way_among_overloaded_plans(steps):
    overloading, strict = costs_with_and_without_overloading(steps)
    assert overloading < 1.01 * strict


def test_overloading_on_the_way_finds_cheaper_plans_for_small_vehicles():
    overloading, strict = costs_with_and_without_overloading(10_000, capacity=70)
    assert overloading < strict
