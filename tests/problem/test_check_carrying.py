"""The checker's rules for pairs, collections, skills and own ends, each broken alone."""

from dataclasses import replace

import pytest

from dvrp.problem import Action, Site, faults
from tests.problem.rider import (
    DAY,
    EMPTIES,
    LEGS,
    LUIGI,
    MEAL,
    PARCEL,
    PLAN,
    driving,
    leg,
    with_order,
    with_rider,
)

PICKUP, MOVE, END = Action
OUT, FETCH, PARCEL_LEG, MEAL_LEG, EMPTIES_LEG, BACK, TO_GARAGE = LEGS
ROAMER = with_rider(end_at="anywhere", max_distance=999)


def roaming(*legs):
    return ROAMER, driving(*legs, day=ROAMER)


def test_a_plan_that_keeps_every_rule_with_nothing_to_spare_is_valid():
    assert faults(DAY, PLAN) == []


@pytest.mark.parametrize(
    ("day", "plan", "fault"),
    [
        (with_rider(capacity=6.5), PLAN, "over its capacity at the pickup of request meal"),
        (with_order(PARCEL, sizes={"volume": 1.5}), PLAN, "capacity in volume at the pickup"),
        (with_order(EMPTIES, collect=8), PLAN, "over its capacity at request empties"),
        (with_order(EMPTIES, collects={"volume": 4}), PLAN, "in volume at request empties"),
        (with_order(PARCEL, collect=2), PLAN, "over its capacity at request empties"),
        (with_rider(skills=()), PLAN, "serves request meal without the skill cold"),
        (with_order(EMPTIES, vehicles=["lorry"]), PLAN, "empties, which does not allow it"),
        (with_rider(max_distance=47), PLAN, "drives 48, and its range is 47"),
        (with_order(MEAL, latest=22), PLAN, "reaches request meal after its window ends"),
        (
            with_order(MEAL, pickup=replace(LUIGI, latest=10.5)),
            PLAN,
            "reaches the pickup of request meal after its window ends",
        ),
        (
            with_order(MEAL, pickup=replace(LUIGI, earliest=12, latest=12)),
            PLAN,
            "leaves for request parcel before it is ready",
        ),
        (with_order(MEAL, pickup=replace(LUIGI, service=2)), PLAN, "before it is ready"),
        (with_order(MEAL, pickup=None), PLAN, "request meal has no pickup"),
        (
            with_rider(start_at=Site("home", -6, 0), max_distance=49),
            replace(PLAN, cost=56),
            "reaches the depot faster than it can drive",
        ),
        (DAY, driving(*LEGS[:-1]), "does not end its day at garage"),
        (DAY, replace(PLAN, cost=48), "the legs add up to 55"),
        (DAY, replace(PLAN, unserved=(), cost=48), "request far appears 0 times"),
        (*roaming(OUT, leg("meal", 7, 21)), "meal without having picked it up"),
        (*roaming(OUT, FETCH, PARCEL_LEG), "picks up request meal and does not deliver it"),
        (*roaming(leg("parcel", 0, 15)), "parcel without having loaded it at the depot"),
        (*roaming(*LEGS[:-2]), "does not bring what it collects at request empties"),
        (
            *roaming(leg("meal", 0, 9, PICKUP), leg("meal", 11, 21)),
            "is sent to request meal before that is known",
        ),
    ],
)
def test_each_broken_rule_is_named_and_nothing_else(day, plan, fault):
    (found,) = faults(day, plan)
    assert fault in found


def test_a_pair_stays_on_one_trip_of_one_vehicle():
    patient = with_order(MEAL, latest=99, skills=())
    via_depot = OUT, FETCH, leg(None, 12, 16), leg("meal", 18, 32), leg(None, 32, 49, END)
    handed_over = replace(
        driving(OUT, FETCH, leg("meal", 12, 22), day=patient),
        vehicles=((OUT, FETCH, leg(None, 12, 19, END)), (leg("meal", 20, 34), leg(None, 34, 48))),
        types=("Ana", "lorry"),
        cost=16 + 28 + 7,
    )
    for plan in (driving(*via_depot, day=patient), handed_over):
        kept, empty_handed = faults(patient, plan)
        assert "picks up request meal and does not deliver it on that trip" in kept
        assert "delivers request meal without having picked it up on that trip" in empty_handed


def test_goods_are_picked_up_once():
    day = with_order(MEAL, pickup=replace(LUIGI, latest=20), size=1, sizes={})
    legs = OUT, FETCH, leg("meal", 12, 12, PICKUP), leg("meal", 13, 23), leg(None, 23, 40, END)
    assert faults(day, driving(*legs, day=day)) == ["request meal is picked up 2 times"]


def test_what_is_collected_shares_the_room_with_what_is_still_to_be_delivered():
    def driven(*stops):
        return faults(*roaming(OUT, *stops))

    assert driven(leg("parcel", 7, 17), leg("empties", 18, 28), leg(None, 28, 48)) == []
    assert driven(leg("empties", 7, 27), leg("parcel", 27, 37), leg(None, 38, 48)) == [
        "vehicle 1 is over its capacity at request empties (eq. 11)",
        "vehicle 1 is over its capacity in volume at request empties (eq. 11)",
    ]


def test_a_vehicles_own_speed_holds_for_every_leg():
    assert len(faults(with_rider(speed=0.9), PLAN)) == len(LEGS)
    assert faults(with_rider(speed=2), driving(leg(None, 0, 2.5), *LEGS[1:])) == []


def test_a_pair_needs_no_depot_and_a_move_takes_nothing_on():
    moved = leg("meal", 0, 9, MOVE), leg("meal", 9, 9, PICKUP), leg("meal", 11, 21)
    assert faults(*roaming(*moved)) == []
    (found,) = faults(*roaming(moved[0], moved[2]))
    assert "without having picked it up" in found


def test_with_a_cost_of_lateness_a_window_is_no_limit():
    day = replace(with_order(MEAL, latest=20), late_cost=2)
    assert faults(day, replace(PLAN, cost=55 + 2 * 3)) == []
