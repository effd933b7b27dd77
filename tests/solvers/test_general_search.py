"""The general variant of the search, against the snapshot's own `fits` and `cost`."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
import pytest

from dvrp import DEPOT, Budget, Depot, Fleet, Instance, Pickup, Request, faults, generate, simulate
from dvrp.solvers import SISR, Hindsight
from dvrp.solvers.ruin.model.building import build_problem, last_routes
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search import large, long_tour
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.importing import import_solution, routes_of
from dvrp.solvers.ruin.search.steps import Moves
from dvrp.solvers.whole_day import WholeDay
from dvrp.suites.couriers import courier_day
from tests.helpers import SMALL, day, snapshots_of, with_fleet
from tests.wide_days import wide_day


@cache
def moments(**options):
    """Snapshots from the middle of days, with vehicles on the road, and of whole days."""
    found = []
    for seed in range(40):
        wide = wide_day(seed, 10, **options)
        found += [
            *snapshots_of(wide, slices=6, commitment=0.3)[1::2],
            WholeDay.of(wide, wide.requests, 1, SMALL),
        ]
    return [(own, problem) for own in found if (problem := problem_of(own)).general]


def problem_of(snapshot):
    return snapshot.problem() if isinstance(snapshot, WholeDay) else build_problem(snapshot)


def any_route(snapshot, rng):
    """Most pairs are whole and in order, so that the other rules decide."""
    route = []
    for node in rng.permutation(snapshot.requests)[: rng.integers(1, 5)].tolist():
        stops = snapshot.stops_of(node)[:: 1 if rng.random() < 0.95 else -1]
        for stop, place in zip(stops, np.sort(rng.integers(len(route) + 1, size=2)), strict=False):
            route.insert(place + stops.index(stop), stop)
    if rng.random() < 0.4:
        route.insert(rng.integers(len(route)), DEPOT)
    return route


def total(snapshot, routes):
    served = {node for route in routes for node in route}
    prizes = [snapshot.prizes[node] for node in snapshot.requests if node not in served]
    driving = sum(map(snapshot.cost, snapshot.vehicles, routes))
    return driving + sum(prize for prize in prizes if prize < math.inf)


def test_the_moments_have_every_state_of_a_vehicle():
    vehicles = [vehicle for snapshot, _ in moments() for vehicle in snapshot.vehicles]
    for name in ("carried", "must_unload", "has_served", "has_stock", "paid_until", "further"):
        assert {bool(getattr(vehicle, name)) for vehicle in vehicles} == {True, False}, name


def test_the_walk_keeps_exactly_the_routes_that_fit_and_knows_their_cost():
    rng, verdicts = np.random.default_rng(0), []
    for snapshot, problem in moments():
        for index in rng.integers(len(snapshot.vehicles), size=12).tolist():
            vehicle = snapshot.vehicles[index]
            route = vehicle.tidy(any_route(snapshot, rng))
            search = import_solution(problem, Routes.of([[]] * index + [route]))
            kept = routes_of(search, search.tours).lists()[index]
            assert not kept or snapshot.fits(vehicle, kept)
            assert search.tours.of["cost"][index] == pytest.approx(snapshot.cost(vehicle, kept))
            verdicts.append(snapshot.fits(vehicle, route))
            if verdicts[-1]:  # it may drop a visit to the depot that serves no purpose
                assert [*filter(None, kept)] == [*filter(None, route)]
                assert snapshot.cost(vehicle, kept) <= snapshot.cost(vehicle, route) + 1e-9
    assert 0.15 < np.mean(verdicts) < 0.85


def with_request(snapshot, route, node):
    """At any places in the route, and as a trip of its own at either end."""
    *pickup, _ = stops = snapshot.stops_of(node)
    yield from ([*route, DEPOT, *stops], [*stops, DEPOT, *route], [DEPOT, *stops, DEPOT, *route])
    for first, second in combinations_with_replacement(range(len(route) + 1), 2):
        yield [*route[:first], *pickup, *route[first:second], node, *route[second:]]


def test_the_screens_lose_no_cheapest_insertion():
    """They assume the triangle inequality, which the days' rounded lengths keep only nearly."""
    checked = missed = 0
    for snapshot, problem in moments(without=("matrix",)):
        routes = solve(problem, last_routes(snapshot), 20, 0).routes.lists()
        served = [node for node in snapshot.requests if any(node in route for route in routes)]
        if len(served) < len(snapshot.requests) or snapshot.prizes[node := served[0]] < math.inf:
            continue
        rest = [[stop for stop in own if stop not in snapshot.stops_of(node)] for own in routes]
        search = import_solution(problem, Routes.of(rest))
        rest = routes_of(search, search.tours).lists()
        least = min(
            snapshot.cost(vehicle, longer) - snapshot.cost(vehicle, route)
            for vehicle, route in zip(snapshot.vehicles, rest, strict=True)
            for longer in map(vehicle.tidy, with_request(snapshot, route, node))
            if snapshot.fits(vehicle, longer)
        )
        found = solve(problem, Routes.of(rest), 0, 0).cost - total(snapshot, rest)
        checked, missed = checked + 1, missed + (found > least + 1e-6)
    assert (checked > 30, missed) == (True, 0)


@pytest.mark.parametrize("nearest", [0, 4])
def test_the_best_plan_keeps_every_rule_and_costs_what_the_search_says(nearest):
    moves = Moves(removed=4.0, nearest=nearest, exchange=0.4, alone=0.2)
    for seed, (snapshot, problem) in enumerate(moments()):
        solved = solve(problem, last_routes(snapshot), 300, seed, hot=2.0, moves=moves)
        routes = solved.routes.lists()
        assert all(snapshot.fits(v, r) for v, r in zip(snapshot.vehicles, routes, strict=True) if r)
        assert solved.cost == pytest.approx(total(snapshot, routes))
        assert set(np.flatnonzero(snapshot.promised)) <= set(solved.routes.stops)


def test_a_promise_outranks_any_number_of_other_requests_on_a_plain_day():
    tight = with_fleet(day((9, 0, 10), (1, 0, 3), (1, 0, 3), vehicles=1), reloads=False)
    snapshot = snapshots_of(tight, cutoff=0)[0]
    promised = replace(snapshot, promised=np.arange(len(snapshot.sizes)) == 1)
    plans = [solve(build_problem(own), Routes.of(), 200, 0).routes for own in (snapshot, promised)]
    assert [sorted(plan.stops) for plan in plans] == [[2, 3], [1]]


def test_only_a_day_with_rich_rules_other_than_prizes_needs_the_general_variant():
    days = [wide_day(1, rules=rules) for rules in ([], ["prizes"], ["pairs"])]
    problems = [WholeDay.of(own, own.requests, 1, SMALL).problem() for own in days]
    assert [problem.general is None for problem in problems] == [True, True, False]


def test_a_large_day_of_pairs_is_searched_in_parts(monkeypatch):
    parts, anneal = [], large._anneal
    monkeypatch.setattr(large, "PART", 10)
    monkeypatch.setattr(large, "TOURS_IN_A_PART", 1)
    monkeypatch.setattr(large, "_anneal", lambda *a: parts.append(a[-2]) or anneal(*a))
    busy = with_fleet(courier_day(120), vehicles=2)
    plan = Hindsight().plan_day(busy, budget=Budget(0.01, threads=1)).plan
    assert (len(parts) > 1, len(plan.unserved) > 0, faults(busy, plan)) == (True, True, [])


@pytest.mark.parametrize("is_hindsight", [False, True])
def test_where_vehicles_count_first_a_longer_plan_with_fewer_wins(is_hindsight):
    """One vehicle has to cross the town three times, and two would each keep to their side."""

    def job(n):
        x = 10 * (-1) ** n
        pickup = Pickup(x, 0, earliest=30 * n + 10, latest=30 * n + 15)
        return Request(str(n), x, 0, 1, latest=30 * n + 15, pickup=pickup)

    def planned(fewest):
        fleet, jobs = Fleet(5, 4, reloads=False), map(job, range(4))
        own = Instance("two sides", Depot(0, 0, 0, 200), fleet, jobs, fewest_vehicles=fewest)
        run = Hindsight().plan_day if is_hindsight else lambda d, **o: simulate(d, SISR(), **o)
        plan = run(own, cutoff=0, budget=SMALL).plan
        return len(plan.vehicles), plan.cost

    assert [planned(fewest) for fewest in (False, True)] == [(2, 40), (1, 80)]


def test_one_long_tour_is_annealed_by_turning_stretches_around(monkeypatch):
    places = np.random.default_rng(0).uniform(0, 100, (400, 2)).tolist()
    stops = [Request(str(n), *place, 0) for n, place in enumerate(places)]
    tour = Instance("tour", Depot(0, 0, 0, 1e5), Fleet(1, 1), stops)
    plan = Hindsight().plan_day(tour, cutoff=0, budget=Budget(0.01)).plan
    monkeypatch.setattr(long_tour, "FEWEST_STOPS", 1000)
    assert faults(tour, plan) == []
    assert plan.cost < 0.98 * Hindsight().plan_day(tour, cutoff=0, budget=Budget(0.01)).cost


def test_looking_ahead_steps_aside_on_a_day_with_rich_rules():
    for goods in ("stock", "loaded"):
        own = replace(generate(25), goods=goods, wait_cost=0.01)
        options = {"cutoff": 0.7, "commitment": 0.05, "slices": 8, "budget": SMALL}
        on, off = (simulate(own, SISR(lookahead=flag), **options).plan for flag in (True, False))
        assert on == off
