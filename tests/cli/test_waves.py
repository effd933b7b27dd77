"""`dvrp waves`, under a judge of our own that speaks as the organisers' does."""

import json
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from dvrp import Depot, Dispatcher, Fleet, Request, faults, simulate
from dvrp.dispatch.deadline import UnderDeadline
from dvrp.formats.instances.waves import waves
from dvrp.problem.driving import plan_of
from dvrp.solvers import Insertion
from dvrp.suites.groceries import grocery_day
from tests.helpers import dvrp, start

STATIC = grocery_day(20, seed=1)
DAY = replace(WHOLE := waves(STATIC, seed=2), requests=WHOLE.requests[::5])
CHATTY = """
import os, time
from dvrp.solvers import Insertion

class Chatty(Insertion):
    def solve(self, snapshot, rng):
        os.write(1, b"thinking\\n")
        if snapshot.deadline:
            left = snapshot.stop_time(0.001) - time.perf_counter()
            print("given", left, len(snapshot.forecast.sites))
        return super().solve(snapshot, rng)
"""


def described(requests, now=0):
    rows = [0, *(int(request.site.id) - 1 for request in requests)]
    windows = [(0, STATIC.depot.closes), *((r.earliest, r.latest) for r in requests)]
    return {
        "request_idx": [0, *(int(request.id) for request in requests)],
        "customer_idx": rows,
        "coords": [[0, 0], *(request.place for request in requests)],
        "capacity": STATIC.fleet.capacity,
        "demands": [0, *(request.size for request in requests)],
        "service_times": [0, *(request.service for request in requests)],
        "time_windows": np.maximum(np.subtract(windows, now), 0).tolist(),
        "duration_matrix": STATIC.travel.times[np.ix_(rows, rows)].tolist(),
        "must_dispatch": [False] * len(rows),
    }


def judge(process, limit=60, error=None):
    """Plays `DAY`. Returns each trip with the time at which it left."""
    info = {"is_static": False, "dynamic_context": described(STATIC.requests), "epoch_tlim": limit}
    info |= {"start_epoch": 1, "end_epoch": len(DAY.decisions)}
    assert json.loads(process.stdout.readline()) == {"action": "reset", "data": None}
    waiting, trips = {request.id: request for request in DAY.requests}, []
    for now in DAY.decisions:
        known = described([r for r in waiting.values() if r.release <= now], now)
        observation = {"planning_starttime": now, "epoch_instance": known}
        reply = {"observation": observation, "done": False, "info": info}
        print(json.dumps(reply), file=process.stdin, flush=True)
        answer, info = json.loads(process.stdout.readline()), {"error": None}
        assert answer["action"] == "step"
        trips += [(now, [waiting.pop(str(id_)) for id_ in trip]) for trip in answer["data"]]
    reply = {"observation": None, "done": True, "info": {"error": error}}
    print(json.dumps(reply), file=process.stdin, flush=True)
    return trips


def test_it_plays_the_simulated_day_within_the_limit_and_says_nothing_else():
    Path("chatty.py").write_text(CHATTY)
    overrides = ("algo=chatty.Chatty", "budget.seconds=100000")
    with start("waves", *overrides, stdin=subprocess.PIPE) as process:
        trips = judge(process, limit=60)
        out, err = process.communicate(timeout=120)
    assert (process.returncode, out) == (0, "")

    held = [[replace(request, release=now) for request in trip] for now, trip in trips]
    plan = plan_of(DAY, [(DAY.fleet.kinds[0], trip) for trip in held], cutoff=1)
    assert (faults(DAY, plan), plan.cost) == ([], simulate(DAY, Insertion()).cost)
    given = [line.split()[1:] for line in err.splitlines() if line.startswith("given")]
    assert [(30 < float(left) < 60, sites) for left, sites in given] == [(True, "20")] * 6


def test_a_refusal_by_the_judge_is_a_failure():
    with start("waves", "algo=insertion", stdin=subprocess.PIPE) as process:
        judge(process, error="Time exceeded")
        _, err = process.communicate(timeout=120)
    assert process.returncode == 1
    assert "the judge says: Time exceeded" in err


@pytest.mark.parametrize(
    ("override", "reply", "cause"),
    [
        ("algo=hindsight", "", "needs the whole day"),
        ("algo=insertion", "", "no reply to `reset`"),
        ("algo=insertion", '{"info": {}}\n', "it lacks 'observation'"),
    ],
)
def test_what_cannot_be_played_is_refused(override, reply, cause, monkeypatch, capsys):
    Path("replies").write_text(reply)
    with Path("replies").open() as replies:
        monkeypatch.setattr("sys.stdin", replies)
        assert dvrp("waves", override) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(("urgent", "sent"), [((), []), ((1,), ["b"])])
def test_what_the_judge_calls_urgent_leaves_though_it_could_wait(urgent, sent):
    solver = UnderDeadline(Insertion())
    solver.urgent, solver.deadline = urgent, time.perf_counter() + 60
    dispatcher = Dispatcher(Depot(0, 0, 0, 100), Fleet(1, reloads=False), solver, goods="loaded")
    dispatcher.add(Request("a", 1, 0, 1))
    dispatcher.add(Request("b", 0, 1, 1))
    assert [legs[0].to for legs in dispatcher.advance().legs.values()] == sent
