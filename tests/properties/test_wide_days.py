"""What must hold on days with any mix of pairs, collections, skills, prizes and costs of time."""

from dataclasses import replace
from itertools import combinations

import pytest

from dvrp import Budget, Depot, Fleet, Instance, Pickup, Request, VehicleType, faults, simulate
from dvrp.problem.features import RICH, rich_features
from dvrp.solvers import SISR, Hindsight, Insertion
from tests.helpers import SMALL
from tests.properties import brute
from tests.properties.test_any_day import assert_sees_no_future, live, saved_at_every_decision
from tests.wide_days import RULES, rules_of, wide_day

every_solver = pytest.mark.parametrize(
    "solver", [Insertion(), SISR()], ids=lambda solver: type(solver).__name__
)
pytestmark = pytest.mark.filterwarnings("error")
SEEDS = range(40)


def test_the_days_have_every_two_rules_together_and_every_feature():
    mixes = [rules_of(seed) for seed in SEEDS]
    assert all(any({*pair} <= mix for mix in mixes) for pair in combinations(RULES, 2))
    assert set().union(*(rich_features(wide_day(seed)) for seed in SEEDS)) == set(RICH)


@every_solver
def test_each_plan_passes_the_checker(solver):
    for seed in SEEDS:
        day, cutoff, commitment = wide_day(seed), (1, 1, 0.5, 0)[seed % 4], (None, 0, 0.3)[seed % 3]
        result = simulate(day, solver, cutoff=cutoff, commitment=commitment, slices=6, budget=SMALL)
        assert faults(day, result.plan) == [], seed


def test_each_plan_made_in_hindsight_passes_the_checker():
    for seed in SEEDS:
        day = wide_day(seed)
        plan = Hindsight().plan_day(day, cutoff=(1, 1, 0.5)[seed % 3], budget=SMALL).plan
        assert faults(day, plan) == [], seed


@pytest.mark.parametrize("is_hindsight", [False, True])
def test_a_tiny_static_day_reaches_the_brute_force_optimum(is_hindsight):
    """Without the triangle inequality a stop may be reachable only through two others."""
    budget = Budget(0.1, threads=1)
    for seed in SEEDS:
        day = wide_day(seed, 3, most_pairs=2, static=True, without=["matrix"])
        if is_hindsight:
            plan = Hindsight().plan_day(day, budget=budget).plan
        else:
            plan = simulate(day, SISR(), slices=2, budget=budget).plan
        left_out = {entry.request for entry in plan.unserved}
        served = sum(not r.is_optional and r.id not in left_out for r in day.requests)
        assert faults(day, plan) == [], seed
        assert (served, plan.cost) == brute.optimum(day), seed


@every_solver
def test_changing_what_is_not_yet_known_changes_no_earlier_decision(solver):
    assert_sees_no_future(solver, wide_day, lambda r: replace(r, pickup=None, service=9))


@every_solver
def test_a_saved_day_goes_on_exactly(solver):
    for seed in SEEDS[:10]:
        day = wide_day(seed)
        assert saved_at_every_decision(day, solver) == live(day, solver).finish(), seed


def test_a_courier_brings_in_what_it_has_collected_after_its_last_time_for_pickups():
    rider = VehicleType("rider", 5, end_at="anywhere", last_pickup=5)
    job = Request("a", 4, 0, 1, pickup=Pickup(2, 0), collect=1)
    day = Instance("day", Depot(0, 0, 0, 100), Fleet.of([rider], reloads=False), [job])
    plan = simulate(day, Insertion(), slices=6).plan
    assert (faults(day, plan), plan.cost) == ([], 8)


def test_a_vehicle_keeps_a_stop_without_which_its_way_home_is_beyond_its_range():
    day = wide_day(183)
    assert faults(day, simulate(day, SISR(), slices=6, budget=Budget(0.01)).plan) == []


@every_solver
def test_a_vehicle_may_have_no_limit_in_a_measure_that_limits_others(solver):
    days = [wide_day(seed, rules={"capacities", *rules_of(seed)}) for seed in SEEDS[:12]]
    for day in (day for day in days if len(day.fleet.types) > 1):
        *limited, last = day.fleet.types
        free = replace(day, fleet=day.fleet.with_types([*limited, replace(last, capacities=())]))
        assert faults(free, simulate(free, solver, slices=4, budget=SMALL).plan) == []
