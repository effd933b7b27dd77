"""The peer on days with pairs, collections, skills, prizes and vehicles' own terms."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from dvrp import Budget, Fleet, InputError, VehicleType, faults, simulate
from dvrp.problem import Feature
from dvrp.problem.features import rich_features
from dvrp.solvers import Insertion, PyVRP
from dvrp.solvers.insertion import extend_last_plan
from dvrp.solvers.pyvrp.model import Model
from dvrp.solvers.pyvrp.penalties import Penalties
from dvrp.suites.couriers import courier_day
from tests.helpers import SMALL, Recorder, day, snapshots_of
from tests.wide_days import rules_of, wide_day

pytestmark = pytest.mark.filterwarnings("error")


def accepted_day(seed, **options):
    refused = {"wait cost", "late cost", "bundles", "last pickup"}
    return wide_day(seed, rules=rules_of(seed) - refused, **options)


def seen_in_full(instance):
    """Without the collections that PyVRP sees only in part."""
    has_ends = any(kind.end_at for kind in instance.fleet.types)
    requests = [
        replace(r, collect=0, collects=()) if has_ends or r.pickup else r for r in instance.requests
    ]
    return replace(instance, requests=requests)


def about(cost):
    """PyVRP's costs of a unit of distance and of time are whole numbers."""
    return pytest.approx(cost, rel=2e-3, abs=0.05)


def evaluated(now, routes):
    """By PyVRP: whether the routes are valid, and their cost with the prizes that they forgo."""
    model = Model(now, routes, now.requests)
    found = model.solution(model.required, routes)
    assert sorted(model.routes(found)) == sorted(routes)
    cost = found.distance_cost() + found.duration_cost() + found.fixed_vehicle_cost()
    is_valid = all(route.is_feasible() for route in found.routes())
    return is_valid, (cost + found.uncollected_prizes()) / model.units.cost


def test_pyvrp_finds_a_static_plan_valid_at_the_cost_that_the_checker_confirms():
    met = set()
    for seed in range(60):
        instance, recorder = (
            seen_in_full(accepted_day(seed, static=True, without=["decisions"])),
            Recorder(),
        )
        plan = simulate(instance, recorder, slices=1).plan
        if plan.vehicles:
            now = recorder.snapshots[0]
            assert faults(instance, plan) == [], seed
            out_of_reach = sum(r.prize for r in instance.requests if r.is_optional)
            out_of_reach -= now.prizes[np.isfinite(now.prizes)].sum()
            theirs = evaluated(now, extend_last_plan(now))
            assert theirs == (True, about(plan.cost - out_of_reach)), seed
            met |= rich_features(instance)
    assert met == PyVRP.accepts


def test_pyvrp_judges_and_prices_routes_as_we_do_in_the_middle_of_a_day():
    verdicts = Counter()
    for seed in range(40):
        rng = np.random.default_rng(seed)
        for now in snapshots_of(seen_in_full(accepted_day(seed)), slices=6, commitment=0.3):
            ours = extend_last_plan(now)
            for routes in (ours, with_one_moved(now, ours, rng)) if any(ours) else ():
                pairs = [(v, route) for v, route in zip(now.vehicles, routes, strict=True) if route]
                fits, (is_valid, cost) = (
                    all(now.fits(*pair) for pair in pairs),
                    evaluated(now, routes),
                )
                assert is_valid == fits, seed
                prizes = now.prizes[sorted(set(now.requests).difference(*routes))]
                added = sum(now.cost(v, route) - now.cost(v, ()) for v, route in pairs)
                added += prizes[np.isfinite(prizes)].sum()
                assert not fits or cost == about(added), seed
                verdicts[fits, bool(now.on_board.any())] += 1
    assert [count > 3 for count in verdicts.values()] == [True] * 4


def with_one_moved(now, routes, rng):
    """To the first trip of any vehicle that goes out. Goods on board stay where they are."""
    movable = [n for route in routes for n in route if n in now.requests and not now.on_board[n]]
    if not movable:
        return routes
    stops = now.stops_of(int(rng.choice(movable)))
    index = rng.choice([index for index, route in enumerate(routes) if route])
    routes = [[node for node in route if node not in stops] for route in routes]
    place = rng.integers(routes[index][:1] == [0], [*routes[index], 0, 0].index(0, 1) + 1)
    routes[index][place:place] = stops
    return [vehicle.tidy(route) for vehicle, route in zip(now.vehicles, routes, strict=True)]


@pytest.mark.parametrize("seed", range(25))
def test_any_day_gets_a_valid_plan(seed):
    instance = accepted_day(seed)
    assert faults(instance, simulate(instance, PyVRP(), slices=5, budget=SMALL).plan) == []


def test_no_penalty_for_a_barred_leg_can_overflow():
    """PyVRP's descent would then never end."""
    far = day((5, 0, 1), (0, 9, 1))
    vans = VehicleType("van", 10, max_distance=50, time_cost=2), VehicleType("cold", 10, skills="a")
    requests = [far.requests[0], replace(far.requests[1], skills="a")]
    now, *_ = snapshots_of(replace(far, fleet=Fleet.of(vans), requests=requests))
    model = Model(now, extend_last_plan(now), now.requests)
    longest = max(int(table.max()) for table in model.required.distance_matrices())
    highest = Penalties(model, False, 25, 5.0, None).max_cost_evaluator().dist_penalty(1, 0)
    assert 10**14 < longest * highest < 2**63 / 100


def test_it_improves_on_insertion_through_a_couriers_day():
    instance = courier_day(30)
    ours, plain = (simulate(instance, s, slices=20, budget=SMALL) for s in (PyVRP(), Insertion()))
    assert (ours.plan.unserved, faults(instance, ours.plan)) == ((), [])
    assert ours.cost < plain.cost


def test_it_takes_prizes_that_pay_for_a_trip_only_together():
    near = day((20, 0, 1), (21, 0, 1), (22, 0, 1), (-30, 0, 1))
    instance = replace(near, requests=[replace(r, prize=20) for r in near.requests])
    plan = simulate(instance, PyVRP(), cutoff=0, slices=1, budget=SMALL).plan
    assert ([entry.request for entry in plan.unserved], plan.cost) == (["d"], 44 + 20)


def test_fewer_vehicles_come_before_a_shorter_distance():
    instance = replace(courier_day(20, seed=1), default_cutoff=0)
    instance = replace(instance, fleet=replace(instance.fleet, reloads=False, speed=0.1))
    fewest = replace(instance, fewest_vehicles=True)
    short, few, first = (
        simulate(own, solver, slices=1, budget=Budget(0.2)).plan
        for own, solver in ((instance, PyVRP()), (fewest, PyVRP()), (fewest, Insertion()))
    )
    assert len(few.vehicles) < min(len(short.vehicles), len(first.vehicles))
    assert (few.unserved, few.cost > short.cost) == (short.unserved, True)


@pytest.mark.parametrize(
    ("cost", "feature"), [("wait_cost", Feature.WAIT_COST), ("late_cost", Feature.LATE_COST)]
)
def test_what_pyvrp_cannot_price_is_refused_by_name(cost, feature):
    with pytest.raises(InputError, match=f"PyVRP cannot plan {feature}"):
        simulate(replace(day((1, 1, 1)), **{cost: 1.0}), PyVRP())
