"""A large day is begun by savings and searched in parts."""

import threading

import numpy as np
import pytest

from dvrp import Budget, faults, generate, simulate
from dvrp.solvers import SISR, Hindsight
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.progress import watching
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search import large
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.decomposition import joined, split
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.savings import savings_routes
from dvrp.solvers.ruin.search.steps import Moves
from dvrp.solvers.whole_day import WholeDay
from tests.days import rich_day
from tests.helpers import SMALL
from tests.solvers.test_search import random_problem, slow_total


@pytest.fixture
def workers(monkeypatch):
    """Makes small days count as large. Holds the threads that have searched a part."""
    seen, anneal = set(), large._anneal
    monkeypatch.setattr(large, "PART", 4)
    monkeypatch.setattr(large, "TOURS_IN_A_PART", 1)
    monkeypatch.setattr(large, "ROUNDS", 4)
    monkeypatch.setattr(large, "_anneal", lambda *a: seen.add(threading.get_ident()) or anneal(*a))
    return seen


def test_parts_hold_every_request_once_and_join_to_the_same_routes():
    for seed in range(40):
        problem = random_problem(seed, requests=30)
        whole = solve(problem, Routes.of(), 50, seed)
        parts = split(problem, whole.routes, 2, np.random.default_rng(seed))
        assert sorted(n for part in parts for n in part.nodes[1:]) == list(range(1, 31))
        assert joined(parts, [part.routes for part in parts], 5).lists() == whole.routes.lists()
        totals = np.sum([slow_total(part.problem, part.routes) for part in parts], axis=0)
        assert tuple(totals) == pytest.approx((whole.cost, whole.missing))


def test_a_plan_made_in_parts_costs_what_the_search_says(workers):
    for seed in range(20):
        problem, rng = random_problem(seed, requests=30), np.random.default_rng(seed)
        heats = {"hot": 1.0, "cold": 0.1, "moves": Moves()}
        solved = large.solve_any(problem, Routes.of(), Pace(600, None), rng, 2, **heats)
        assert (solved.cost, solved.missing) == pytest.approx(slow_total(problem, solved.routes))
    assert workers - {threading.get_ident()}


def test_a_search_too_short_to_pay_for_splitting_stays_whole(workers):
    problem, rng = random_problem(0, requests=30), np.random.default_rng(0)
    heats = {"hot": 1.0, "cold": 0.1, "moves": Moves()}
    solved = large.solve_any(problem, Routes.of(), Pace(29, None), rng, 2, **heats)
    assert (solved.cost, solved.missing) == pytest.approx(slow_total(problem, solved.routes))
    assert (solved.steps, workers) == (29, set())


def test_a_rich_day_in_parts_passes_the_checker(workers):
    for seed in range(12):
        instance = rich_day(seed, 30)
        assert faults(instance, Hindsight().plan_day(instance, budget=SMALL).plan) == [], seed
        assert faults(instance, simulate(instance, SISR(), slices=4, budget=SMALL).plan) == [], seed
    assert workers


def test_the_plan_is_the_same_on_any_number_of_cores(workers):
    instance, plans = generate(80), []
    for threads in (1, 3):
        workers.clear()
        plans.append(Hindsight(steps=100).plan_day(instance, budget=Budget(threads=threads)).plan)
        assert (len(workers) > 1) == (threads > 1)
    assert plans[0] == plans[1]


def test_savings_begin_a_large_day_far_better_than_insertion():
    instance = generate(1000)
    problem = WholeDay.of(instance, instance.requests, 0, Budget()).problem()
    routes = savings_routes(problem, Routes.of(), neighbours_of(problem))
    saved, inserted = (solve(problem, start, 0, 0) for start in (routes, Routes.of()))
    assert saved.routes.lists() == [route[1:] for route in routes.lists()]
    assert saved.cost < 0.8 * inserted.cost


def test_savings_share_trips_among_few_vehicles_where_each_costs_money():
    instance, counts = generate(300), []
    problem = WholeDay.of(instance, instance.requests, 0, Budget()).problem()
    problem.vehicles["closes"] *= 3
    for fixed_cost in (0, 100):
        problem.vehicles["fixed_cost"] = fixed_cost
        routes = savings_routes(problem, Routes.of(), neighbours_of(problem))
        counts.append(np.count_nonzero(np.diff(solve(problem, routes, 0, 0).routes.bounds)))
    assert counts[1] < counts[0] / 3


@pytest.mark.parametrize("requests", [30, 1000])
def test_a_search_reports_its_progress_as_it_goes(requests):
    shares = []
    with watching(shares.append):
        Hindsight(steps=25_000 / min(requests, 300)).plan_day(generate(requests))
    assert len(shares) > 3
    assert (shares, shares[-1]) == (sorted(shares), pytest.approx(1))
