"""Each term of the cost, and the figures of punctuality, on a day worked out by hand."""

from dataclasses import replace

import pytest

from dvrp.formats.plans.figures import cost_terms, every_figure, stated
from dvrp.problem import Action, Unserved
from dvrp.problem.costs import Costs, costs_of
from dvrp.problem.driving import PickupOf, plan_of
from dvrp.problem.figures import failures
from tests.problem.rider import (
    DAY,
    EMPTIES,
    LEFT_OUT,
    LEGS,
    LUIGI,
    MEAL,
    PARCEL,
    PLAN,
    RIDER,
    driving,
    leg,
    with_order,
    with_rider,
)

PLAIN = Costs(distance=48, fixed=0, hours=0, waits=0, lateness=0, prizes=7)
TIGHT = with_order(MEAL, latest=20, pickup=replace(LUIGI, latest=10))


@pytest.mark.parametrize(
    ("day", "term"),
    [
        (with_rider(distance_cost=2), {"distance": 96}),
        (with_rider(fixed_cost=30), {"fixed": 30}),
        (with_rider(time_cost=0.5), {"hours": 0.5 * 52}),
        (replace(DAY, wait_cost=2), {"waits": 2 * (18 + (23 - 5) + 29)}),
        (replace(TIGHT, late_cost=10), {"lateness": 10 * (1 + 3)}),
        (with_order(PARCEL, prize=99), {}),
    ],
)
def test_each_price_changes_its_own_term_alone(day, term):
    assert costs_of(day, PLAN) == PLAIN._replace(**term)


def test_hours_run_from_the_first_loading_to_the_last_service_of_a_vehicle_with_no_end():
    day = with_rider(time_cost=1, start_at=None, end_at="anywhere")
    assert costs_of(day, driving(leg("parcel", 30, 40), day=day)).hours == 2 + 10 + 1


def test_a_known_route_gets_its_way_to_the_depot_and_to_its_end():
    plan = plan_of(DAY, [(RIDER, [None, PickupOf(MEAL), PARCEL, MEAL, EMPTIES])], 1, [LEFT_OUT])
    assert plan == PLAN


def test_only_the_terms_that_are_not_zero_are_stated_and_they_add_up():
    day = replace(with_rider(time_cost=0.5), late_cost=10)
    assert [(term.title, term.value) for term in cost_terms(day, PLAN)] == [
        ("for distance", 48),
        ("for hours", 26),
        ("for prizes lost", 7),
    ]
    assert cost_terms(with_order(DAY.requests[3], prize=0), PLAN) == []


def test_an_unserved_order_is_not_on_time_unless_it_was_optional():
    legs = (*LEGS[:3], leg("meal", 19, 30, delay=7), leg(None, 30, 47, Action.END))
    plan = driving(*legs, off_plan_from=20, refused=("empties",))
    assert failures(DAY, plan) == [Unserved("empties", "no time")]
    figures = [str(stated(DAY, plan)[name]) for name in ("on_time", "lateness", "accepted")]
    assert figures == ["33.3 %", "7.0", "75.0 %"]
    assert every_figure(DAY, PLAN)["on_time"].value == 100
    assert "on_time" not in stated(DAY, PLAN)
