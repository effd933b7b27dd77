"""What must hold on days with any mix of the features, whichever solver plans them."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from dvrp import Dispatcher, History, faults, simulate
from dvrp.solvers import SISR, Hindsight, Insertion, PyVRP
from examples.nearest import Nearest
from tests.days import FEATURES, features_of, in_fractions, rich_day
from tests.helpers import SMALL

SOLVERS = [Insertion(), Nearest(), SISR(), PyVRP()]
every_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: type(solver).__name__)
pytestmark = pytest.mark.filterwarnings("error")
SEEDS = range(48)


def live(day, solver):
    kind = ("metric", "name", "goods", "travel", "orders_until", "decisions", "forecast")
    options = {name: getattr(day, name) for name in (*kind, "wait_cost", "late_cost")}
    dispatcher = Dispatcher(day.depot, day.fleet, solver, slices=6, budget=SMALL, **options)
    for request in day.requests:
        dispatcher.add(request)
    return dispatcher


def test_the_days_have_every_two_features_together():
    mixes = [features_of(seed) for seed in SEEDS]
    assert all(any({*pair} <= mix for mix in mixes) for pair in combinations(FEATURES, 2))


@every_solver
def test_each_plan_passes_the_checker(solver):
    for seed in SEEDS:
        day, cutoff, commitment = rich_day(seed), (1, 1, 0.5, 0)[seed % 4], (None, 0, 0.3)[seed % 3]
        result = simulate(day, solver, cutoff=cutoff, commitment=commitment, slices=6, budget=SMALL)
        assert faults(day, result.plan) == [], seed


@every_solver
def test_each_plan_passes_the_checker_where_no_time_is_round(solver):
    for seed in SEEDS[:24]:
        day = in_fractions(rich_day(seed))
        assert faults(day, live(day, solver).finish().plan) == [], seed


def test_a_request_that_fits_exactly_is_not_lost_to_rounding():
    for seed in SEEDS:
        whole = rich_day(seed, 1, static=True)
        plans = [live(day, SISR()).finish().plan for day in (whole, in_fractions(whole))]
        assert plans[0].unserved == plans[1].unserved, seed


def test_each_plan_made_in_hindsight_passes_the_checker():
    for seed in SEEDS:
        day = in_fractions(rich_day(seed)) if seed % 2 else rich_day(seed)
        plan = Hindsight().plan_day(day, cutoff=(1, 1, 0.5)[seed % 3], budget=SMALL).plan
        assert faults(day, plan) == [], seed


@every_solver
def test_cancelling_at_any_time_leaves_a_valid_day(solver):
    cancelled = 0
    for seed in SEEDS[:14]:
        day, rng = rich_day(seed, 12), np.random.default_rng(seed)
        dispatcher, gone = live(day, solver), set()
        while dispatcher.next_decision is not None:
            for stops in dispatcher.advance().tentative.values():
                for id_ in [stop for stop in stops if stop and rng.random() < 0.3]:
                    dispatcher.cancel(id_)
                    gone.add(id_)
        kept = replace(day, requests=[r for r in day.requests if r.id not in gone])
        assert faults(kept, dispatcher.finish().plan) == [], seed
        cancelled += len(gone)
    assert cancelled > 10


def until(moment, result):
    vehicles = zip(result.labels, result.plan.vehicles, strict=True)
    legs = [(label, leg) for label, own in vehicles for leg in own if leg.decided <= moment]
    return [decision for decision in result.trace if decision.time <= moment], legs


def assert_sees_no_future(solver, make_day, change):
    """Drops one of the requests that are not yet known, and changes the others."""
    changed = 0
    for seed in SEEDS[:8]:
        day = make_day(seed, 12)
        moment = day.depot.time_at(0.35)
        known = [r for r in day.requests if r.release <= moment]
        others = [change(r) for r in day.requests if r not in known]
        other = replace(day, requests=[*known, *others[1:]])
        one, two = (live(version, solver).finish() for version in (day, other))
        assert until(moment, one) == until(moment, two), seed
        changed += one.trace != two.trace
    assert changed > 4


@every_solver
def test_changing_what_is_not_yet_known_changes_no_earlier_decision(solver):
    assert_sees_no_future(solver, rich_day, lambda r: replace(r, x=-r.x, size=1, service=9))


@every_solver
def test_a_saved_day_goes_on_exactly(solver):
    for seed in SEEDS[:8]:
        day = in_fractions(rich_day(seed)) if seed % 2 else rich_day(seed)
        assert saved_at_every_decision(day, solver) == live(day, solver).finish(), seed


def saved_at_every_decision(day, solver):
    dispatcher, sources = live(day, solver), {"travel": day.travel, "forecast": day.forecast}
    while dispatcher.next_decision is not None:
        dispatcher.advance()
        dispatcher = Dispatcher.restore(dispatcher.save(), solver, **sources)
    return dispatcher.finish()


class Watched(History):
    draws = 0

    def draw(self, *arguments):
        self.draws += 1
        return super().draw(*arguments)


@pytest.mark.parametrize("solver", SOLVERS[2:], ids=lambda solver: type(solver).__name__)
def test_a_saved_day_with_a_forecast_goes_on_exactly_and_draws_from_it_again(solver):
    draws = 0
    for seed in SEEDS[:6]:
        without = ["orders until", *["few vehicles", "types"] * (seed % 2)]
        day = in_fractions(rich_day(seed, 8, having=["loaded"], without=without))
        past = [replace(request, release=day.depot.time_at(0.4)) for request in day.requests]
        saved, whole = (replace(day, forecast=Watched([past])) for _ in range(2))
        assert saved_at_every_decision(saved, solver) == live(whole, solver).finish(), seed
        assert saved.forecast.draws == whole.forecast.draws, seed
        draws += saved.forecast.draws
    assert draws > 10
