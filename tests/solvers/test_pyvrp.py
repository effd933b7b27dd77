"""The peer: its model of a snapshot, and its search on the days that are hard for it."""

from dataclasses import replace

import numpy as np
import pytest

from dvrp import Budget, InputError, Matrix, faults, generate, simulate
from dvrp.formats.instances.waves import waves
from dvrp.solvers import Insertion, PyVRP
from dvrp.solvers.insertion import extend_last_plan
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.pyvrp.model import Model
from dvrp.solvers.pyvrp.search import Search
from dvrp.suites.groceries import grocery_day
from tests.days import rich_day
from tests.helpers import SMALL, Certain, day, kilby_instances, snapshots_of, with_fleet

pytestmark = pytest.mark.filterwarnings("error")


def test_the_model_prices_a_plan_as_the_snapshot_does_even_with_vehicles_on_the_road():
    on_the_road = 0
    for seed in range(20):
        for now in snapshots_of(rich_day(seed), slices=6, commitment=0.5):
            if not any(routes := extend_last_plan(now)):
                continue
            model, pairs = (
                Model(now, routes, now.requests),
                list(zip(now.vehicles, routes, strict=True)),
            )
            found = model.solution(model.optional(), routes)
            ours = sum(now.cost(v, route) - now.cost(v, ()) for v, route in pairs if route)
            theirs = (found.distance_cost() + found.fixed_vehicle_cost()) / model.units.cost
            assert found.is_feasible(), seed
            assert theirs == pytest.approx(ours, rel=1e-3, abs=0.02), seed
            assert sorted(model.routes(found)) == sorted(routes), seed
            on_the_road += any(route and v.start != v.home for v, route in pairs)
    assert on_the_road > 5


def test_a_small_fleet_serves_more_than_insertion_finds_time_for():
    instance = with_fleet(generate(40, "clustered"), vehicles=1)
    ours, plain = (
        simulate(instance, solver, cutoff=0, slices=1, budget=Budget(0.1)).plan
        for solver in (PyVRP(), Insertion())
    )
    assert len(ours.unserved) < len(plain.unserved)


def test_two_vehicles_serve_27_of_c50():
    instance = with_fleet(next(i for i in kilby_instances() if i.name == "c50"), vehicles=2)
    assert len(simulate(instance, PyVRP()).plan.unserved) <= 50 - 27


def test_requests_become_optional_once_penalties_no_longer_lead_back_to_a_valid_plan(monkeypatch):
    monkeypatch.setattr("dvrp.solvers.pyvrp.penalties._LOST", 1)
    (now,) = snapshots_of(generate(12), cutoff=0, slices=1)
    asked, optional = [], Model.optional
    monkeypatch.setattr(Model, "optional", lambda model: asked.append(1) or optional(model))
    search = Search(np.random.default_rng(0), None, None, None, 5.0)
    routes = search.improve(Model(now, extend_last_plan(now), now.requests), Pace(30, None))
    assert (asked, search.iterations) == ([1], 30)
    assert sorted(node for route in routes for node in route if node) == list(now.requests)


def test_a_plan_that_fits_only_before_rounding_is_kept():
    tight = day((1, 1, 1 / 3), (2, 2, 1 / 3), (3, 3, 1 / 3), capacity=1, closes=6 * 2**0.5)
    plan = simulate(with_fleet(tight, vehicles=1), PyVRP(), budget=SMALL).plan
    assert plan.unserved == ()


def test_a_matrix_that_forbids_legs_by_huge_entries_is_still_searched():
    instance = generate(25)
    legs = np.array(instance.network(instance.sites).distances)
    legs[0, 1:4] = legs[5, 6:9] = 1e12
    instance = replace(instance, travel=Matrix([site.id for site in instance.sites], legs, legs))
    ours, plain = (
        simulate(instance, solver, cutoff=0, slices=1, budget=SMALL).plan
        for solver in (PyVRP(), Insertion())
    )
    assert (ours.unserved, faults(instance, ours)) == ((), [])
    assert ours.cost < plain.cost


def test_with_no_time_left_it_only_places_new_requests():
    result = simulate(generate(30), PyVRP(), budget=Budget(seconds=1e-9))
    assert (result.evaluations, result.plan.unserved) == (0, ())


def test_there_is_a_vote_at_every_decision_but_the_last(monkeypatch):
    whole = waves(grocery_day(30, 1), 1)
    instance, drawn = replace(whole, requests=whole.requests[::12]), []
    draw = instance.forecast.draw
    monkeypatch.setattr(instance.forecast, "draw", lambda *span: drawn.append(span) or draw(*span))
    simulate(instance, PyVRP(lookahead=False), budget=SMALL)
    assert drawn == []
    voting = simulate(instance, PyVRP(waves={"scenarios": 2}), budget=SMALL)
    assert {now for _, now, _ in drawn} == {d.time for d in voting.trace[:-1] if d.pending}
    assert (voting.plan.unserved, faults(instance, voting.plan)) == ((), [])


def test_the_vote_holds_back_a_request_that_others_will_join():
    """a must leave now, and b would fit its trip. Three more come beside b."""
    beside_b = [(60, n, 1, 100) for n in range(1, 4)]
    instance = day((20, 10, 1, 0, 0, 0, 25), (60, 0, 1), *beside_b, closes=1000)
    instance = replace(instance, goods="loaded", forecast=Certain(*instance.requests[2:]))
    options = {"cutoff": 1, "slices": 10, "budget": Budget(0.5)}
    costs = [simulate(instance, PyVRP(lookahead=flag), **options).cost for flag in (True, False)]
    assert [round(cost) for cost in costs] == [168, 246]


def test_the_first_releases_arguments_still_set_the_search():
    instance, options = generate(30), {"cutoff": 0, "slices": 1, "budget": Budget(0.02)}
    result = simulate(instance, PyVRP(3.0, 5, 1e5, 10), **options)
    assert (result.evaluations, faults(instance, result.plan)) == (3 * 30 * 40 * 0.02, [])
    with pytest.raises(InputError, match="history must be a whole number"):
        PyVRP(history=0.5)
