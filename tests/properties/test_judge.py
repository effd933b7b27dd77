"""PyVRP as an outside judge of our routes. Its model is built here, not by our solver."""

import numpy as np
import pyvrp

from dvrp import faults, simulate
from dvrp.problem import Unserved
from dvrp.problem.driving import plan_of
from dvrp.problem.stops import kinds_of
from dvrp.solvers import Insertion
from tests.days import rich_day
from tests.properties import brute


def halves(value):
    return int(np.clip(2 * value, 0, 10**6))


def judged(day, kind, route):
    """Whether PyVRP finds the route feasible, and its cost there."""
    depot = kind.depot or day.depot
    places = [depot, *day.requests]
    legs = np.array([[brute.leg(day, a, b) for b in places] for a in places])
    clients = [
        pyvrp.Client(
            place,
            [int(request.size)],
            service_duration=halves(request.service),
            tw_early=halves(request.earliest),
            tw_late=halves(request.latest),
            release_time=min(halves(request.release), halves(request.latest)),
        )
        for place, request in enumerate(day.requests, start=1)
    ]
    vehicle = pyvrp.VehicleType(
        capacity=[int(kind.capacity)],
        fixed_cost=halves(kind.fixed_cost),
        unit_distance_cost=halves(kind.distance_cost),
        tw_early=halves(max(kind.start, depot.opens)),
        tw_late=halves(min(kind.end, depot.closes)),
        shift_duration=halves(kind.max_duration),
        reload_depots=[0],
    )
    data = pyvrp.ProblemData(
        [pyvrp.Location(place.x, place.y) for place in places],
        clients,
        [pyvrp.Depot(0, service_duration=halves(depot.loading))],
        [vehicle],
        [legs[..., 0].astype(int)],
        [(2 * legs[..., 1]).astype(int)],
    )
    stops = [pyvrp.Activity(f"C{day.requests.index(stop)}" if stop else "D0") for stop in route]
    found = pyvrp.Route(data, stops, 0)
    return found.is_feasible(), (found.fixed_vehicle_cost() + found.distance_cost()) / 2


def test_pyvrp_accepts_the_plans_of_loaded_days_at_our_cost():
    for seed in range(25):
        day = rich_day(seed, having=["loaded"])
        plan, requests = simulate(day, Insertion(), slices=8).plan, {r.id: r for r in day.requests}
        verdicts = [
            judged(day, kind, [requests.get(leg.to) for leg in legs[:-1]])
            for kind, legs in zip(kinds_of(day, plan), plan.vehicles, strict=True)
        ]
        assert all(is_feasible for is_feasible, _ in verdicts), seed
        assert sum(cost for _, cost in verdicts) == plan.cost, seed


def test_pyvrp_and_the_checker_accept_and_refuse_the_same_routes():
    verdicts = set()
    for seed in range(12):
        day = rich_day(seed, 3, static=True, without=["single trips"])
        kind = day.fleet.kinds[-1]
        for route in brute.every_route([r for r in day.requests if r.latest > day.depot.opens]):
            left_out = [Unserved(r.id, "") for r in day.requests if r not in route]
            plan = plan_of(day, [(kind, route)], 1, left_out)
            assert (not faults(day, plan), plan.cost) == judged(day, kind, route), seed
            verdicts.add(not faults(day, plan))
    assert verdicts == {True, False}
