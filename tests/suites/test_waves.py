"""The competition's day."""

import json
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from dvrp import InputError, faults, generate, read
from dvrp.formats.instances.waves import waves
from dvrp.problem.driving import plan_of
from dvrp.suites.euro import EURO
from dvrp.suites.groceries import grocery_day
from tests.helpers import dvrp, shared_file

STATIC = grocery_day(30, seed=0)


def test_the_forecast_holds_nothing_of_the_seed():
    one, other = waves(STATIC, 1), waves(STATIC, 2)
    assert one.requests != other.requests
    assert pickle.dumps(one.forecast) == pickle.dumps(other.forecast)
    assert replace(one, requests=(), forecast=None) == replace(other, requests=(), forecast=None)


def test_a_future_comes_at_the_epochs_and_can_be_served():
    day = waves(STATIC, 1)
    now, soon, later, *_ = day.decisions
    future = day.forecast.draw(np.random.default_rng(0), now, later)
    assert set(future.releases) == {soon, later}
    network = day.network([day.depot.site, *day.forecast.sites])
    assert (future.releases + network.times[0, future.sites + 1] <= future.latest).all()
    assert len(day.forecast.draw(np.random.default_rng(0), day.decisions[-1], np.inf).sites) == 0


@pytest.mark.parametrize(
    ("static", "cause"),
    [
        (generate(5), "no time windows"),
        (waves(STATIC, 1), "release times"),
        (replace(STATIC, depot=replace(STATIC.depot, closes=1000)), "open from 0 to 1000"),
    ],
)
def test_a_day_that_cannot_give_waves_is_refused(static, cause):
    with pytest.raises(InputError, match=cause):
        waves(static, 1)


@pytest.mark.parametrize("case", EURO.cases[:3], ids=lambda case: case.name)
def test_the_winners_answers_cost_what_was_published(case):
    day = read(shared_file(f"euro/{case.file}"), waves=case.waves)
    answer = json.loads(shared_file(f"euro/answers/kleopatra-{case.name}.json").read_text())
    trips = [[day.requests[n - 1] for n in trip] for trips in answer.values() for trip in trips]
    plan = plan_of(day, [(day.fleet.kinds[0], trip) for trip in trips], cutoff=1)
    (published,) = [f.avg for f in EURO.figures() if (f.instance, f.role) == (case.name, "winner")]
    assert (faults(day, plan), plan.cost) == ([], published)


def test_our_plan_passes_the_independent_check():
    file = min(shared_file("euro/training").iterdir())
    assert dvrp("solve", file, "algo=insertion", "--waves", 0, "--out", "plan.json") == 0
    assert dvrp("check", file, "plan.json") == 0
    command = [sys.executable, shared_file("tools/check_waves.py"), file, "0", "plan.json"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout
