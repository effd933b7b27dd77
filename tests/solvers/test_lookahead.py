"""Choosing which loaded trips leave now."""

import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from dvrp import Budget, Fleet, History, Request, VehicleType, faults, read, simulate
from dvrp.dispatch.model.settings import default_commitment
from dvrp.formats.instances.waves import waves
from dvrp.solvers import PSO, SISR, ContDVRP, Insertion, PyVRP
from dvrp.solvers.lookahead import prizes
from dvrp.solvers.lookahead.cost_allocation import costs_of_waiting
from dvrp.solvers.lookahead.scenarios import Scenarios
from dvrp.solvers.ruin.model.building import build_problem
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search.marginal_costs import marginal_costs_of
from dvrp.suites.groceries import grocery_day
from dvrp.suites.town import town_day
from tests.days import rich_day
from tests.helpers import ROOT, SMALL, Certain, Recorder, day, snapshots_of, with_fleet


def loaded(*rows, **options):
    return replace(day(*rows, **options), goods="loaded", default_cutoff=1)


def sent_first(instance, **options):
    plan = simulate(instance, SISR(), slices=10, budget=Budget(0.1, threads=1), **options).plan
    return {leg.to for legs in plan.vehicles for leg in legs if leg.to and leg.decided == 0}


@pytest.mark.parametrize(("x", "first"), [(-60, {"a", "b"}), (60, {"a"})])
def test_a_request_waits_only_if_others_are_to_come_near_it(x, first):
    """a must leave now. b would add 77 to its trip, and 120 on a trip of its own."""
    instance = loaded((20, 10, 1, 0, 0, 0, 25), (60, 0, 1), closes=1000)
    to_come = [Request(f"f{n}", x, n, 1, release=100) for n in range(1, 4)]
    assert sent_first(replace(instance, forecast=Certain(*to_come))) == first


def test_sending_a_vehicle_off_sends_only_its_first_trip():
    """a must leave now. The van's next trip waits for the three that come beside b."""
    beside_b = [(60, n, 1, 100) for n in range(1, 4)]
    instance = loaded((20, 10, 1, 0, 0, 0, 25), (60, 0, 1), *beside_b, vehicles=1, closes=1000)
    instance = replace(instance, forecast=Certain(*instance.requests[2:]))
    result = simulate(instance, SISR(), slices=10, budget=Budget(0.1, threads=1))
    assert result.cost == pytest.approx(2 * math.hypot(20, 10) + 63 + math.hypot(60, 3))


def promised(instance, minutes):
    requests = [replace(r, latest=max(r.release, 480) + minutes) for r in instance.requests]
    return replace(instance, requests=requests)


@pytest.mark.parametrize(("count", "reloads"), [(4, True), (None, True), (None, False)])
def test_with_fixed_costs_looking_ahead_is_cheaper_than_not(count, reloads):
    van = VehicleType("van", 60, count, fixed_cost=50, distance_cost=0.5)
    fleet = Fleet.of([van], speed=0.5, reloads=reloads)
    days = [replace(promised(town_day(40, seed=s, town=s), 150), fleet=fleet) for s in range(4)]
    ahead, myopic = (
        sum(
            simulate(d, SISR(lookahead=flag), slices=20, budget=Budget(0.1, threads=1)).cost
            for d in days
        )
        for flag in (True, False)
    )
    assert ahead < myopic


def test_waiting_does_not_call_out_a_vehicle_that_the_known_requests_do_without():
    """The van has to leave for a now, and is back too late to make a second trip for b.

    Beside the requests to come b would cost little driving, but they all need a second van.
    """
    instance = loaded((100, 0, 1, 0, 0, 0, 110), (100, 90, 1, 0, 0, 0, 300), closes=1000)
    fleet = Fleet.of([VehicleType("van", 10, 2, fixed_cost=500)])
    to_come = [Request(f"f{n}", 100, 90 + n, 1, release=100, latest=300) for n in range(1, 4)]
    instance = replace(instance, fleet=fleet, forecast=Certain(*to_come))
    assert sent_first(instance) == {"a", "b"}


@pytest.mark.parametrize("seed", range(2))
def test_the_bakery_takes_two_vehicles(seed):
    flags = {"speed": 30, "day": "06:30-15:30", "orders_until": "11:00"}
    bakery = read(ROOT / "examples/bakery.csv", fleet=ROOT / "examples/fleet.csv", **flags)
    plan = simulate(bakery, seed=seed, budget=Budget(0.3)).plan
    assert (len(plan.vehicles), plan.unserved) == (2, ())


def test_with_loaded_goods_only_the_papers_solvers_leave_early():
    instance = with_fleet(town_day(5), vehicles=3)
    ours = [SISR(), SISR(lookahead=False), PyVRP(), Insertion()]
    assert [default_commitment(solver, 1, instance) for solver in ours] == [0, 0, 0, 0]
    assert default_commitment(ContDVRP(PSO()), 1, instance) == 0.3


def test_a_single_van_leaves_early_if_it_will_be_needed_later():
    instance = loaded((100, 0, 1), vehicles=1, closes=1020)
    rush = [Request(f"f{n}", -100, 0, 10, release=200) for n in range(3)]
    calm = Certain(Request("f", 100, 1, 1, release=200))
    assert sent_first(replace(instance, forecast=Certain(*rush))) == {"a"}
    assert sent_first(replace(instance, forecast=calm)) == set()


def waiting_costs(soon, **weights):
    """Of three neighbours on one trip, and of a lonely request on another."""
    snapshot = snapshots_of(loaded((10, 0, 1), (10, 1, 1), (11, 0, 1), (-10, 0, 1)))[0]
    problem, routes = build_problem(snapshot), [[1, 3, 2], [4]]
    marginals = marginal_costs_of(problem, Routes.of(routes))[1:]
    costs = costs_of_waiting(problem.nodes[1:], marginals, soon, replace(SISR().waves, **weights))
    return costs, sum(map(snapshot.length, snapshot.vehicles, routes))


@pytest.mark.parametrize(("own", "elsewhere"), [(1, 0), (0, 1)])
def test_each_view_of_a_plan_adds_up_to_its_cost(own, elsewhere):
    costs, length = waiting_costs(0, detour=own, common_later=own, elsewhere=elsewhere)
    assert costs.sum() == pytest.approx(length)


def test_a_lonely_request_pays_most():
    assert waiting_costs(0)[0].argmax() == 3


def test_waiting_costs_more_for_a_request_whose_trip_must_leave_soon():
    (urgent, _), (relaxed, _) = waiting_costs(np.inf), waiting_costs(0)
    assert (urgent[:3] > relaxed[:3]).all()


def test_scenarios_are_studied_on_threads_and_give_the_same_plan_on_any_number(monkeypatch):
    threads = set()

    def watched(*arguments):
        threads.add(threading.current_thread())
        return marginal_costs_of(*arguments)

    monkeypatch.setattr(prizes, "marginal_costs_of", watched)
    instance = with_fleet(town_day(25), vehicles=2)
    alone = simulate(instance, slices=8, budget=Budget(0.2, threads=1))
    assert threads == {threading.main_thread()}
    assert simulate(instance, slices=8, budget=Budget(0.2, threads=3)) == alone
    assert len(threads) > 1


def test_looking_ahead_beats_sending_trips_when_due_which_beats_sending_all_at_once():
    instance = waves(grocery_day(40, 0), 0)
    ahead, when_due, at_once = (
        simulate(instance, SISR(lookahead=flag), commitment=share, budget=SMALL)
        for flag, share in [(True, None), (False, None), (False, 1)]
    )
    assert faults(instance, ahead.plan) == []
    assert ahead.cost < 0.95 * when_due.cost
    assert when_due.cost < at_once.cost


@pytest.mark.parametrize("history", [None, History([town_day(30, seed=9).requests])])
def test_scenarios_do_not_depend_on_requests_that_are_not_released(history):
    instance = replace(town_day(30), forecast=history)
    other = replace(instance, requests=[r for r in instance.requests if r.release <= 600])
    drawn = []
    for own in (instance, other):
        snapshot = next(s for s in snapshots_of(own) if s.now == 600)
        drawn.append(Scenarios(snapshot).draw(np.random.default_rng(0), 600, 99))
    assert len(drawn[0]) > 0
    assert drawn[0].tolist() == drawn[1].tolist()


@pytest.mark.parametrize("seed", range(15))
def test_no_known_request_is_lost_by_waiting(seed):
    """All are known at opening time, but the solver is not told that no more will come."""
    instance = rich_day(seed, 6, having=["loaded"], without=["matrix", "asymmetry"], static=True)
    waiting = Recorder(SISR())
    waiting.times_trips = True
    at_once = simulate(instance, SISR(), cutoff=1, slices=8, budget=Budget(0.1)).plan
    still_open = replace(instance, orders_until=None)
    plan = simulate(still_open, waiting, cutoff=1, slices=8, budget=Budget(0.1, threads=1)).plan
    assert not waiting.snapshots or waiting.snapshots[0].upcoming or instance.decisions
    assert len(plan.unserved) <= len(at_once.unserved)


def test_a_time_limit_replaces_the_budget():
    instance = with_fleet(town_day(20), vehicles=2)
    result = simulate(instance, slices=5, budget=Budget(scale=1e9, seconds=0.05))
    assert faults(instance, result.plan) == []
    assert 0 < result.evaluations < 10**8


def test_without_looking_ahead_even_a_busy_fleet_leaves_only_when_it_is_due():
    instance = loaded((10, 0, 1), *[(1, 0, 1, n) for n in range(1, 9)], vehicles=1, closes=1000)
    plan = simulate(instance, SISR(lookahead=False), slices=10, commitment=0, budget=SMALL).plan
    assert plan.vehicles[0][0].decided == 900
