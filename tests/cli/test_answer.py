"""What `dvrp solve` says of prices, optional orders and days that go wrong."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import Request
from dvrp.lab.runs.remarks import remarks_on
from dvrp.lab.runs.setting import Setting
from dvrp.solvers import SISR
from tests.helpers import Certain, day, dvrp

DAY = "--capacity", 5, "--speed", 30, "--day", "08:00-18:00"
IDLE = (
    "id,x,y,demand,service,window\ndepot,0,0,0,,\nA,5,0,1,10,08:00-09:00\nB,6,0,1,10,16:00-17:00\n"
)
# Each is 16 minutes away, and comes a minute after a slice has begun.
URGENT = "id,x,y,demand,release\ndepot,0,0,0,\nA,8,0,1,09:01\nB,0,8,1,11:16\n"


def solve(orders, *words, algo="insertion"):
    Path("orders.csv").write_text(orders)
    return dvrp("solve", "orders.csv", *DAY, f"algo={algo}", "--out", "plan.json", *words)


def test_idle_hours_get_a_note_until_they_have_a_price(capsys):
    assert solve(IDLE) == 0
    out, err = capsys.readouterr()
    assert "idle for 6.8 of their 7.6 hours" in err
    assert "--hour-cost" in err
    assert "for distance" not in out

    assert solve(IDLE, "--hour-cost", 25) == 0
    out, err = capsys.readouterr()
    assert [line.split() for line in out.splitlines()[3:6]] == [
        ["Cost", "48.67"],
        ["for", "distance", "22.00"],
        ["for", "hours", "26.67"],
    ]
    assert "idle" not in err


def test_leaving_out_an_optional_order_is_no_failure(capsys):
    assert solve("id,x,y,demand,prize\ndepot,0,0,0,\nnear,1,0,1,\nfar,40,0,1,5\n") == 0
    out = capsys.readouterr().out
    assert "left out: far: it is optional" in out
    assert "for prizes lost" in out
    assert dvrp("run", "suite=orders.csv", "read.capacity=5", "algo=insertion", "seeds=1") == 0


def test_a_forecast_that_is_not_used_gets_a_note():
    def remarks(instance, solver):
        return list(remarks_on(Setting({}, 1, 40, 0, 1, None), solver, instance))

    plain = replace(day((1, 1, 1)), forecast=Certain(Request("next", 2, 2, 1, 50)))
    priced = replace(plain, wait_cost=1)
    (remark,) = remarks(priced, SISR())
    assert remark.startswith("the forecast is not used")
    assert remark.endswith("a cost of customers' waits")
    assert remarks(plain, SISR()) == remarks(replace(priced, forecast=None), SISR()) == []


@pytest.mark.parametrize(
    ("orders", "flags", "is_noted"),
    [
        (URGENT, "--hour-cost 9", True),
        (URGENT, "", False),
        (URGENT, "--hour-cost 9 algo.lookahead=false", False),
        (URGENT, "--hour-cost 9 cutoff=0", False),
        (IDLE, "--hour-cost 9", False),
    ],
)
def test_a_note_says_when_looking_ahead_steps_aside(orders, flags, is_noted, capsys):
    assert solve(orders, *flags.split(), "budget.scale=0.01", algo="sisr") == 0
    note = "looking ahead does not cover a cost of drivers' hours, so only"
    assert (note in capsys.readouterr().err) == is_noted


def test_a_day_that_only_collects_is_refused_with_the_way_to_read_it_as_deliveries(capsys):
    orders = "id,x,y,pickup_weight\ndepot,0,0,\nA,3,4,2\n"
    assert solve(orders, algo="ga") == 2
    assert "--column demand=pickup_weight" in capsys.readouterr().err
    assert solve(orders, "--column", "demand=pickup_weight", "budget.scale=0.01", algo="ga") == 0


def test_delays_with_no_window_get_a_note(capsys):
    solve(URGENT, "--delays", 0.1)
    assert "no delay can make one late" in capsys.readouterr().err


def test_orders_decide_by_events_unless_slices_are_asked_for(capsys):
    assert solve(URGENT, "--promise", 25) == 0
    assert "decide=events" in capsys.readouterr().out
    assert solve(URGENT, "--promise", 25, "--decide", "slices") == 3
    assert "deciding by events avoids that" in capsys.readouterr().out


def test_a_refusal_is_told_apart_from_other_unserved_orders(capsys):
    far = f"{URGENT}C,20,0,1,12:00\n"
    assert solve(far, "--promise", 25, "--answer", "at-once", "--keep-vehicle") == 3
    out = capsys.readouterr().out
    assert "refused: C: " in out
    assert ["Accepted", "66.7", "%"] in map(str.split, out.splitlines())


def test_a_day_that_went_wrong_is_stored_and_checked_as_it_happened(capsys):
    solve(URGENT, "--promise", 60, "--vehicles", 2, "--delays", 0.5, "--breakdowns", 1, "--seed", 2)
    assert "On time" in capsys.readouterr().out
    plan = json.loads(Path("plan.json").read_text())
    assert (plan["delays"], len(plan["breakdowns"])) == ({"variation": 0.5, "seed": 2}, 1)
    assert dvrp("check", "orders.csv", "plan.json") == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--margin -0.1", "margin must be"),
        ("--delays 0.2 delays=0.3", "twice"),
        ("--breakdowns -1", "breakdowns must be"),
        ("decide=often", "decide must be events or slices"),
        ("on_time=0.9", "that is for sweeps"),
    ],
)
def test_a_senseless_value_is_refused(capsys, words, cause):
    assert solve(URGENT, *words.split()) == 2
    assert cause in capsys.readouterr().err


def test_hindsight_takes_no_delays(capsys):
    assert solve(URGENT, "--delays", 0.2, algo="hindsight") == 2
    assert "takes no delays" in capsys.readouterr().err
