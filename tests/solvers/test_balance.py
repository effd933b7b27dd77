"""The baselines' way to spread the work over a fleet."""

from dataclasses import replace

import pytest

from dvrp import InputError, faults, simulate
from dvrp.solvers import Insertion, PyVRP
from tests.helpers import SMALL, day


def test_a_balance_gives_a_neighbour_to_the_idle_vehicle():
    instance = day((10, 0, 1), (10, 1, 1), vehicles=2)
    plans = [simulate(instance, Insertion(fleet_balance=own)).plan for own in (0, 1)]
    assert [len(plan.vehicles) for plan in plans] == [1, 2]


def test_an_optional_order_is_judged_by_its_own_cost_alone():
    instance = day((10, 0, 1), (10, 1, 1), (-40, 0, 1), vehicles=1)
    first, *others = instance.requests
    instance = replace(instance, requests=[first, *(replace(r, prize=3) for r in others)])
    plan = simulate(instance, Insertion(fleet_balance=5)).plan
    assert [entry.request for entry in plan.unserved] == ["c"]


@pytest.mark.parametrize("solver", [Insertion, PyVRP])
def test_it_accepts_more_where_an_idle_vehicle_would_lose_its_hours(solver):
    """Two long jobs come early and two late, and a vehicle has time for only one late one."""
    jobs = [(1, 0, 1, release, 40) for release in (1, 2, 51, 52)]
    instance = replace(day(*jobs, vehicles=2), orders_until=100)
    options = {"decide": "events", "answer": "at-once", "keep_vehicle": True, "commitment": 1}
    plans = [
        simulate(instance, solver(fleet_balance=own), cutoff=1, budget=SMALL, **options).plan
        for own in (0, 1)
    ]
    assert [(faults(instance, plan), len(plan.unserved)) for plan in plans] == [([], 1), ([], 0)]


@pytest.mark.parametrize("solver", [Insertion, PyVRP])
def test_a_negative_balance_is_refused(solver):
    with pytest.raises(InputError, match="fleet_balance"):
        solver(fleet_balance=-1)
