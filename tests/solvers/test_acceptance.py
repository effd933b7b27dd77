"""Accepting by the price of time."""

from dataclasses import replace

import numpy as np
import pytest

from dvrp import Budget, Depot, Dispatcher, Fleet, Instance, Request, faults, simulate
from dvrp.problem.reasons import TOO_DEAR
from dvrp.solvers import SISR
from dvrp.solvers.acceptance import shaping
from dvrp.solvers.acceptance.model import PERIODS
from dvrp.suites.vienna_days import sample_day, stand_in_streets
from tests.helpers import Certain

LIVE = {"decide": "events", "answer": "at-once", "commitment": 1, "slices": 4}
LIVE["budget"] = Budget(0.05, threads=1)
BUSY = sample_day("V-0.2-CTD", stand_in_streets(), vehicles=3)


def answers_of(requests):
    """Each request is announced from the start, as in a simulation."""
    dispatcher = Dispatcher(
        BUSY.depot,
        BUSY.fleet,
        SISR(),
        **{name: getattr(BUSY, name) for name in ("metric", "travel", "forecast", "orders_until")},
        keep_vehicle=True,
        **LIVE,
    )
    for request in requests:
        dispatcher.add(request)
    answers = []
    for request in requests:
        dispatcher.advance(request.release)
        answers.append(dispatcher.eta(request.id))
    return answers, dispatcher.finish().plan


def test_changing_later_requests_changes_no_earlier_answer():
    early, late = BUSY.requests[:90], BUSY.requests[90:120]
    others = [replace(r, id=f"other {r.id}", release=r.release + 1, service=1) for r in late[::2]]
    (one, plan), (other, other_plan) = answers_of([*early, *late]), answers_of([*early, *others])
    assert one[:90] == other[:90]
    assert None in one[60:90]
    assert any(one[60:90])
    assert plan.vehicles != other_plan.vehicles


def test_on_an_overloaded_day_shaping_serves_more_and_every_promise_is_kept():
    plan, myopic = (simulate(BUSY, SISR(lookahead=ahead), **LIVE).plan for ahead in (True, False))
    assert faults(BUSY, plan) == []
    assert {entry.request for entry in plan.unserved} == set(plan.refused)
    assert TOO_DEAR in {entry.reason for entry in plan.unserved}
    assert [legs[0].depart for legs in plan.vehicles] == [0, 0, 0]
    assert len(plan.unserved) < len(myopic.unserved) - 10


@pytest.mark.parametrize("latest", [np.inf, 290], ids=["shaped", "with windows"])
@pytest.mark.parametrize(("expected", "is_served"), [(80, False), (3, True)])
def test_a_far_request_is_refused_only_if_many_near_ones_are_to_come(latest, expected, is_served):
    near = [Request(f"n{n}", 5, n % 3, 0, release=5 + 2 * n, service=5) for n in range(expected)]
    known = [Request(f"k{n}", 5, n, 0, service=5, latest=latest) for n in range(4)]
    far = Request("far", -40, 0, 0, release=1, service=5)
    day = Instance("day", Depot(0, 0, 0, 300), Fleet(1, 1), [*known, far], forecast=Certain(*near))
    plan = simulate(day, SISR(), cutoff=1, **LIVE).plan
    assert [entry.reason for entry in plan.unserved] == [TOO_DEAR] * (not is_served)


def test_an_idle_vehicle_sets_out_however_dear_its_first_request():
    many = [Request(f"n{n}", 40, n % 3, 0, release=5 + n, service=5) for n in range(200)]
    first = Request("first", 40, 0, 0, release=1, service=5, latest=290)
    day = Instance("day", Depot(0, 0, 0, 300), Fleet(1, 1), [first], forecast=Certain(*many))
    assert simulate(day, SISR(), cutoff=1, **LIVE).plan.unserved == ()


def test_the_surplus_is_that_of_the_best_leg_not_yet_begun(monkeypatch):
    searches, begin = [], shaping.begin
    monkeypatch.setattr(shaping, "begin", lambda s, n: searches.append(s) or begin(s, n))
    simulate(replace(BUSY, requests=BUSY.requests[:70]), SISR(potential={"choosy": 0}), **LIVE)
    search = next(s for s in searches if s.model.terms.now > 0)
    model, terms = search.model, search.model.terms
    for own, route, surplus in zip(
        model.vehicles, search.routes.lists(), search.routes.surplus, strict=True
    ):
        path = np.array([own.start, *route, own.home])
        a, b = path[:-1], path[1:]
        detours = model.there[a] + model.back[b] - model.times[a, b][:, None]
        gains = terms.limit - terms.service + terms.leeway - detours
        begins = own.ready + np.cumsum([0, *(model.times[a, b] + model.services[b])[:-1]])
        moments = terms.now + terms.period * (np.arange(200 * PERIODS) + 0.5) / 200
        slow = np.array([gains[begins > moment].max(0, initial=0) for moment in moments])
        assert surplus.max() > 1
        assert surplus == pytest.approx(slow.reshape(PERIODS, 200, -1).mean(1), abs=0.15)
