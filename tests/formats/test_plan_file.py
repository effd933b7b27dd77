import json
from dataclasses import replace

import pytest

from dvrp.formats.plans.drives import KeptDrives, drives_to_dict
from dvrp.formats.plans.plan_file import plan_from_dict, plan_to_dict
from dvrp.problem import Action, Breakdown, InputError, faults
from dvrp.problem.delays import Delays
from tests.problem.rider import DAY, LEGS, PLAN, driving, leg

EVENTFUL = driving(
    leg("meal", 0, 8, Action.MOVE, delay=-1),
    *LEGS[1:],
    refused=("far",),
    off_plan_from=0.0,
    delays=Delays(0.2, seed=4),
    breakdowns=(Breakdown(60, 0), Breakdown(9, None)),
)


def test_a_plan_comes_back_whole():
    stored = json.loads(json.dumps(plan_to_dict(EVENTFUL)))
    assert plan_from_dict(stored) == EVENTFUL
    actions = [leg.get("action") for leg in stored["vehicles"][0]["legs"]]
    assert (stored["format"], actions) == (3, ["move", "pickup", None, None, None, None, "end"])


def test_a_day_that_goes_to_plan_has_no_more_keys_than_before():
    stored = plan_to_dict(PLAN)
    assert list(stored)[-2:] == ["vehicles", "unserved"]
    assert list(stored["vehicles"][0]["legs"][2]) == ["to", "decided", "depart", "arrive"]


def one_leg(**keys):
    return {"vehicles": [{"legs": [{"decided": 0, "depart": 0, "arrive": 1, **keys}]}]}


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (one_leg(to="meal", action="fetch"), "must be pickup or move .* not 'fetch'"),
        (one_leg(to=None, action="pickup"), "not 'pickup'"),
        (one_leg(to="meal", delay="long"), "a leg's 'delay' must be a finite number"),
        ({"refused": ["meal"]}, "refuses request meal, but does not list it as unserved"),
        ({"off_plan_from": "noon"}, "'off_plan_from' must be a finite number"),
        ({"delays": {"variation": -1}}, "delays must be"),
        ({"delays": 0.2}, "not laid out as one"),
        ({"breakdowns": [{"time": 5, "vehicle": 1}]}, "a breakdown's vehicle must be"),
        ({"breakdowns": [{"vehicle": 0}]}, "lacks 'time'"),
    ],
)
def test_damage_is_named(damage, cause):
    with pytest.raises(InputError, match=cause):
        plan_from_dict(plan_to_dict(EVENTFUL) | damage)


def test_the_kept_drives_cover_pickups_and_own_ends():
    drives = KeptDrives(drives_to_dict(DAY, PLAN))
    drives.require_legs(DAY, PLAN)
    assert faults(replace(DAY, travel=drives), PLAN) == []
