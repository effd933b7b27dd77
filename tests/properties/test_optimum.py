"""Tiny static days with any mix of the features, against a brute force."""

import math
from functools import cache

import pytest

from dvrp import DEPOT, Budget, faults, simulate
from dvrp.problem import Unserved
from dvrp.problem.driving import plan_of
from dvrp.solvers import SISR, Hindsight, PyVRP
from tests.days import rich_day
from tests.properties import brute


class Exhaustive:
    """Tries every route that the snapshot allows, so it is optimal if the snapshot is right."""

    def solve(self, snapshot, rng):
        ways = brute.every_route(snapshot.requests)
        routes = [tuple(stop or DEPOT for stop in route) for route in ways]

        @cache
        def options(v):
            return brute.options_of(
                routes,
                lambda route: snapshot.cost(v, route) if snapshot.fits(v, route) else math.inf,
            )

        return brute.cheapest_sharing(map(options, snapshot.vehicles))[2]


@pytest.mark.parametrize(
    "solver", [Exhaustive(), SISR(), PyVRP()], ids=lambda solver: type(solver).__name__
)
def test_the_cost_is_the_brute_force_optimum(solver):
    for seed in range(20):
        day = rich_day(seed, 4, static=True)
        plan = simulate(day, solver, slices=2, budget=Budget(0.1, threads=1)).plan
        assert faults(day, plan) == [], seed
        assert (4 - len(plan.unserved), plan.cost) == brute.optimum(day), seed


def test_hindsight_finds_the_brute_force_optimum():
    for seed in range(20):
        day = rich_day(seed, 4, static=True)
        plan = Hindsight().plan_day(day, budget=Budget(0.3)).plan
        assert (4 - len(plan.unserved), plan.cost) == brute.optimum(day), seed


def test_a_whole_route_gets_valid_times_exactly_if_some_start_suits_it():
    verdicts = set()
    for seed in range(12):
        day = rich_day(seed, 3, static=True)
        kind = day.fleet.kinds[-1]
        for route in brute.every_route(day.requests, day.fleet.reloads):
            left_out = [Unserved(r.id, "") for r in day.requests if r not in route]
            plan = plan_of(day, [(kind, route)], 1, left_out)
            is_valid = not faults(day, plan)
            assert (plan.cost if is_valid else math.inf) == brute.route_cost(day, kind, route), seed
            verdicts.add(is_valid)
    assert verdicts == {True, False}
