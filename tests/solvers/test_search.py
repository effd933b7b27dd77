"""The ruin-and-recreate kernels, against a slow version built on the project's own schedule."""

import math
from itertools import groupby, pairwise

import numpy as np
import pytest

from dvrp import Metric, Site, faults, simulate
from dvrp.problem.network import Network
from dvrp.problem.schedule import Visit, schedule
from dvrp.solvers import SISR, Hindsight
from dvrp.solvers.policies.approximation import CostApproximation
from dvrp.solvers.ruin.model.problem import Problem, Routes, node_table, vehicle_table
from dvrp.solvers.ruin.model.travel_matrix import from_tables, travel_matrix_of
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.importing import import_solution, routes_of
from dvrp.solvers.ruin.search.marginal_costs import marginal_costs_of
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.steps import OVERLOADED, Moves
from tests.days import rich_day
from tests.helpers import SMALL


def random_problem(seed, is_metric=False, requests=14):
    """Whole numbers, so that much fits exactly. The seed also draws which rules there are."""
    rng = np.random.default_rng(seed)

    def some(low, high, otherwise, count=requests + 1):
        share = rng.choice([0, 0.6])
        return np.where(rng.random(count) < share, rng.integers(low, high, count), otherwise)

    places = requests + 4
    tables = rng.integers(1, 20, (2, places, places)) * (1 - np.eye(places))
    for via in range(places * is_metric):
        tables = np.minimum(tables, tables[:, :, via, None] + tables[:, None, via])
    earliest, release = some(0, 90, -np.inf), some(0, 50, -np.inf)
    nodes = node_table(
        requests,
        place=rng.integers(2, places, requests + 1),
        size=rng.integers(0, 7, requests + 1),
        service=rng.integers(0, 4, requests + 1),
        earliest=earliest,
        latest=np.maximum(earliest, 10) + some(0, 50, np.inf),
        not_before=some(0, 60, -np.inf),
        release=release,
        leave_by=np.maximum(release, 0) + some(0, 50, np.inf),
        prize=some(0, 30, np.inf),
    )
    kinds = vehicle_table(
        2,
        kind=[0, 1],
        start=[0, 1],
        depot=[0, 1],
        capacity=rng.integers(6, 20, 2),
        ready=some(0, 20, 0, 2),
        closes=rng.integers(70, 160, 2),
        max_duration=some(30, 90, np.inf, 2),
        loading=some(1, 6, 0, 2),
        fixed_cost=some(1, 30, 0, 2),
        distance_cost=rng.integers(1, 4, 2),
    )
    vehicles = kinds[[0, 0, 0, 1, 1]]
    on_road = vehicles[0]
    on_road.is_used, on_road.start, on_road.room, on_road.ready = True, 2, 5, 15
    on_road.fixed_cost, on_road.max_duration = 0, np.inf
    return Problem(nodes, vehicles, from_tables(*tables), reloads=bool(rng.random() < 0.7))


def slow_cost(problem, vehicle, route, is_timed=True):
    """Infinite if the route breaks a rule."""
    spec, travel = problem.vehicles[vehicle], problem.travel
    trips = [list(stops) for is_trip, stops in groupby(route, bool) if is_trip]
    if spec.start != spec.depot and not any(route[:1]):
        trips.insert(0, [])
    visits, length, here = [], 0.0, spec.start
    for trip in trips:
        nodes, is_home = problem.nodes[trip], here == spec.depot
        if nodes["size"].sum() > (spec.capacity if is_home else spec.room):
            return math.inf
        loading = spec.loading * is_home
        begins = nodes["release"].max(initial=-np.inf), nodes["leave_by"].min(initial=np.inf)
        visits.append(Visit(0, *begins))
        for node in nodes:
            drive, window = travel.drives[here, node.place], (node.earliest, node.latest)
            visits.append(Visit(drive, *window, node.service, (), loading, node.not_before))
            length, here, loading = length + travel.lengths[here, node.place], node.place, 0
        visits.append(Visit(travel.drives[here, spec.depot], latest=spec.closes))
        length, here = length + travel.lengths[here, spec.depot], spec.depot
    if (
        is_timed
        and any(route)
        and not (
            schedule(spec.ready, visits, spec).is_valid and (problem.reloads or len(trips) == 1)
        )
    ):
        return math.inf
    return spec.fixed_cost * any(route) + spec.distance_cost * length


def slow_total(problem, routes):
    left_out = np.delete(problem.nodes["prize"], [0, *routes.stops])
    cost = sum(slow_cost(problem, *pair) for pair in enumerate(routes.lists()))
    return cost + left_out[np.isfinite(left_out)].sum(), np.isinf(left_out).sum()


def slow_margin(problem, routes, request):
    options = [math.inf]
    for vehicle, route in enumerate(routes):
        cost = slow_cost(problem, vehicle, route)
        if request in route:
            rest = [stop for stop in route if stop != request]
            fixed = 0 if any(rest) else problem.vehicles[vehicle]["fixed_cost"]
            return cost - slow_cost(problem, vehicle, rest, False) - fixed
        is_home = problem.vehicles[vehicle].start == problem.vehicles[vehicle].depot
        for position in range(len(route) + 1):
            is_at_depot = (
                position == len(route) or route[position] == 0 or (position == 0 and is_home)
            )
            for stops in [[request], [0, request, 0]][: 1 + is_at_depot]:
                options.append(
                    slow_cost(problem, vehicle, route[:position] + stops + route[position:]) - cost
                )
    return min(options)


@pytest.mark.parametrize("overloaded", [0.0, OVERLOADED])
@pytest.mark.parametrize("nearest", [0, 4])
def test_the_best_plan_keeps_every_rule_and_costs_what_the_search_says(nearest, overloaded):
    for seed in range(150):
        problem = random_problem(seed)
        moves = Moves(removed=4.0, nearest=nearest, exchange=0.4, alone=0.2, overloaded=overloaded)
        solved = solve(problem, Routes.of(), 600, seed, hot=2.0, moves=moves)
        served = solved.routes.stops[solved.routes.stops > 0]
        assert len(set(served)) == len(served)
        assert (solved.cost, solved.missing) == pytest.approx(slow_total(problem, solved.routes))


def test_with_an_outlook_the_steps_add_up_to_the_worth_of_the_plan():
    for seed in range(60):
        plain = random_problem(seed)
        problem = plain._replace(approximation=CostApproximation(0.25, 90.0, 6.0, 30.0, 8.0))
        solved = solve(problem, Routes.of(), 300, seed)
        assert solved.cost == pytest.approx(import_solution(problem, solved.routes).tally.cost)
        assert solved.cost < slow_total(plain, solved.routes)[0] < math.inf


def test_the_constant_time_test_finds_exactly_the_insertions_that_fit():
    for seed in range(80):
        problem = random_problem(seed, is_metric=True)
        if seed % 2:  # with `not_before` and one of the others, it errs on the safe side
            problem.nodes["not_before"] = -np.inf
        else:
            problem.nodes["leave_by"] = problem.vehicles["max_duration"] = np.inf
        solved = solve(problem, Routes.of(), 30, seed).routes.lists()
        routes = Routes.of([[stop for stop in route if stop % 3 != 1] for route in solved])
        search = import_solution(problem, routes)
        routes, requests = routes_of(search, search.tours), range(1, len(problem.nodes))
        expected = [slow_margin(problem, routes.lists(), request) for request in requests]
        marginals = marginal_costs_of(problem, routes)[1:]
        found = np.where(marginals["trip"], marginals["saving"], marginals["elsewhere"])
        assert found.tolist() == pytest.approx(expected), seed


def test_start_routes_are_mended_whatever_they_hold():
    for seed in range(100):
        problem, rng = random_problem(seed), np.random.default_rng(seed)
        start = Routes.of(rng.integers(-2, 18, (4, 7)).tolist())
        solved = solve(problem, start, 0, seed)
        assert (solved.cost, solved.missing) == pytest.approx(slow_total(problem, solved.routes))
        again = solve(problem, solved.routes, 0, seed)
        assert (again.missing, again.cost) <= (solved.missing, solved.cost)


def test_requests_that_pay_only_together_are_served_together():
    places = np.array([0, 0, 50, 51, 52, 53, -50])
    nodes = node_table(6, place=np.arange(7), prize=[0, 1, 30, 30, 30, 30, 60])
    problem = Problem(nodes, vehicle_table(3), from_tables(abs(places - places[:, None])))
    solved = solve(problem, Routes.of(), 200, seed=0)
    assert (sorted(solved.routes.stops), solved.cost) == ([1, 2, 3, 4, 5], 106 + 60)


@pytest.mark.parametrize("metric", Metric)
def test_a_large_day_has_the_right_lengths_and_neighbours_without_a_table(metric):
    places = np.random.default_rng(0).uniform(-60, 60, (500, 2))
    network = Network([Site(str(n), *place) for n, place in enumerate(places)], metric, 2.0)
    problem = Problem(
        node_table(499, place=np.arange(500)), vehicle_table(1), travel_matrix_of(network)
    )
    solved, neighbours = solve(problem, Routes.of(), 50, 0), neighbours_of(problem, 9)
    assert "distances" not in vars(network)
    table = network.distances
    assert solved.cost == pytest.approx(
        sum(table[leg] for leg in pairwise([0, *solved.routes.stops, 0]))
    )
    found = np.take_along_axis(table[1:], neighbours[1:].astype(int), axis=1)
    assert found == pytest.approx(np.sort(table[1:, 1:])[:, :9])


def test_any_rich_day_passes_the_checker():
    for seed in range(60):
        instance = rich_day(seed)
        assert faults(instance, Hindsight().plan_day(instance, budget=SMALL).plan) == [], seed
        assert faults(instance, simulate(instance, SISR(), slices=6, budget=SMALL).plan) == [], seed
